import { call } from "./call";

/**
 * Moments, quantiles, and tests for normality, autocorrelation and clustered volatility.
 * @customfunction DESCRIBE
 * @cancelable
 * @param series One column per series, with or without dates and headers.
 * @param [options] Further settings, such as "data=prices; output=autocorrelations".
 */
export function describeSeries(
  series: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("DESCRIBE", [series, options], invocation);
}

/**
 * Tests a series for long memory, and estimates its Hurst coefficient and memory parameter d.
 * @customfunction LONG_MEMORY
 * @cancelable
 * @param series One series, with or without dates and a header.
 * @param [options] Further settings, such as "data=prices; transform=absolute".
 */
export function longMemory(
  series: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("LONG_MEMORY", [series, options], invocation);
}

/**
 * Fits a fractionally integrated ARMA model to a series with long memory, and forecasts it.
 * @customfunction ARFIMA_FIT
 * @cancelable
 * @param series One series, with or without dates and a header.
 * @param [p] The order of the autoregression. Chosen by the AIC if left out.
 * @param [q] The order of the moving average. Chosen by the AIC if left out.
 * @param [options] Further settings, such as "data=values; output=forecast".
 */
export function arfimaFit(
  series: any[][],
  p: any[][],
  q: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("ARFIMA_FIT", [series, p, q, options], invocation);
}

/**
 * Random paths of fractional Brownian motion, or their steps.
 * @customfunction FBM_RAND
 * @cancelable
 * @param n The number of rows.
 * @param hurst The Hurst coefficient, between 0 and 1. Brownian motion has 0.5.
 * @param [options] Further settings, such as "columns=5; seed=2; output=noise".
 */
export function fbmRand(
  n: any[][],
  hurst: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("FBM_RAND", [n, hurst, options], invocation);
}

/**
 * Backtests a pairs trade that bets on a reversal when the spread of two prices breaks its recent range.
 * @customfunction PAIRS_BACKTEST
 * @cancelable
 * @param prices Two columns of prices, with or without dates and headers.
 * @param [window] The rows over which the range is taken, or several such numbers. 50 if left out.
 * @param [costs] The costs as a share of each purchase and sale, or several. 0.5% if left out.
 * @param [options] Further settings, such as "delay=1; output=trades".
 */
export function pairsBacktest(
  prices: any[][],
  window: any[][],
  costs: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("PAIRS_BACKTEST", [prices, window, costs, options], invocation);
}
