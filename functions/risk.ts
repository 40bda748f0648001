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

/**
 * Delta-normal value at risk of a portfolio, from a full, mapped or exponentially weighted covariance matrix.
 * @customfunction VAR_NORMAL
 * @cancelable
 * @param prices A history of prices with one column per asset, with or without dates and headers.
 * @param positions The money or the weight in each asset, with or without the assets' names.
 * @param [level] The confidence level, such as 0.99, or a range of levels.
 * @param [options] Further settings, such as "volatility=ewma; mapping=diagonal; index=DAX; output=es".
 */
export function varNormal(
  prices: any[][],
  positions: any[][],
  level: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("VAR_NORMAL", [prices, positions, level, options], invocation);
}

/**
 * Backtests a value at risk method over a moving window: each day's profit, forecast and exceedance.
 * @customfunction VAR_BACKTEST
 * @cancelable
 * @param prices A history of prices with one column per asset, with or without dates and headers.
 * @param positions The money or the weight in each asset, with or without the assets' names.
 * @param [level] The confidence level, such as 0.99, or a range of levels.
 * @param [options] Further settings, such as "model=historical; volatility=ewma; window=500; output=summary".
 */
export function varBacktest(
  prices: any[][],
  positions: any[][],
  level: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("VAR_BACKTEST", [prices, positions, level, options], invocation);
}

/**
 * Tests value at risk forecasts against profits: Kupiec, Christoffersen, the Basel traffic light and calibration.
 * @customfunction VAR_TEST
 * @cancelable
 * @param pnl Each day's profit, negative for a loss, with or without dates.
 * @param value_at_risk The value at risk that was forecast for each of those days, positive for a loss.
 * @param [level] The confidence level of the forecasts, such as 0.99.
 * @param [options] Further settings, such as "period=quarter; output=kupiec_p".
 */
export function varTest(
  pnl: any[][],
  value_at_risk: any[][],
  level: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("VAR_TEST", [pnl, value_at_risk, level, options], invocation);
}
