import { call } from "./call";

/**
 * The volatility of returns, over the longest recent interval in which it looks constant.
 * @customfunction VOL_ADAPTIVE
 * @cancelable
 * @param returns One series of returns, in decimals or percent, with or without dates and a header.
 * @param [options] Further settings, such as "data=prices; output=next_volatility".
 */
export function volAdaptive(
  returns: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("VOL_ADAPTIVE", [returns, options], invocation);
}

/**
 * Value at risk of a portfolio, from an adaptive volatility and a generalised hyperbolic law.
 * @customfunction VAR_GHADA
 * @cancelable
 * @param prices A history of prices with one column per asset, with or without dates and headers.
 * @param positions The money or the weight in each asset, with or without the assets' names.
 * @param [level] The confidence level, such as 0.99, or a range of levels.
 * @param [options] Further settings, such as "family=hyperbolic; window=500; horizon=10; output=es".
 */
export function varGhada(
  prices: any[][],
  positions: any[][],
  level: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("VAR_GHADA", [prices, positions, level, options], invocation);
}

/**
 * Value at risk of a portfolio, from the independent components of its returns.
 * @customfunction VAR_ICA
 * @cancelable
 * @param prices A history of prices with one column per asset, with or without dates and headers.
 * @param positions The money or the weight in each asset, with or without the assets' names.
 * @param [level] The confidence level, such as 0.99, or a range of levels.
 * @param [options] Further settings, such as "family=hyperbolic; window=500; output=contributions".
 */
export function varIca(
  prices: any[][],
  positions: any[][],
  level: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("VAR_ICA", [prices, positions, level, options], invocation);
}
