import { call } from "./call";

/**
 * Value at risk of a portfolio, by Monte Carlo simulation of a fitted copula.
 * @customfunction VAR_COPULA
 * @cancelable
 * @param prices A history of prices with one column per asset, with or without dates and headers.
 * @param positions The money or the weight in each asset, with or without the assets' names.
 * @param [level] The confidence level, such as 0.99, or a range of levels.
 * @param [options] Further settings, such as "copula=t; margins=t; volatility=ewma; horizon=10; output=es".
 */
export function varCopula(
  prices: any[][],
  positions: any[][],
  level: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("VAR_COPULA", [prices, positions, level, options], invocation);
}

/**
 * Value at risk of a portfolio, by historical simulation: plain, mean-adjusted or volatility-updated.
 * @customfunction VAR_HISTORICAL
 * @cancelable
 * @param prices A history of prices with one column per asset, with or without dates and headers.
 * @param positions The money or the weight in each asset, with or without the assets' names.
 * @param [level] The confidence level, such as 0.99, or a range of levels.
 * @param [options] Further settings, such as "window=250; volatility=ewma; mean=zero; output=es".
 */
export function varHistorical(
  prices: any[][],
  positions: any[][],
  level: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("VAR_HISTORICAL", [prices, positions, level, options], invocation);
}
