import { call } from "./call";

/**
 * Simple or log returns from prices, with their dates and headers.
 * @customfunction RETURNS
 * @cancelable
 * @param prices Prices with one column per asset, with or without dates and headers.
 * @param [options] Further settings, such as "log=true".
 */
export function returns(
  prices: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("RETURNS", [prices, options], invocation);
}

/**
 * Fits a GARCH model of volatility to returns, with its path and forecasts.
 * @customfunction GARCH_FIT
 * @cancelable
 * @param returns One series of returns, in decimals or percent, with or without dates and a header.
 * @param [options] Further settings, such as "model=threshold; errors=t; output=forecast".
 */
export function garchFit(
  returns: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("GARCH_FIT", [returns, options], invocation);
}

/**
 * A vector autoregression, with forecasts, tests and impulse responses.
 * @customfunction VECTOR_AR
 * @cancelable
 * @param series One column per series, with or without dates and headers.
 * @param [lags] The number of lags. Chosen by the AIC if left out.
 * @param [options] Further settings, such as "output=forecast; horizon=5".
 */
export function vectorAr(
  series: any[][],
  lags: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("VECTOR_AR", [series, lags, options], invocation);
}

/**
 * The ADF, KPSS and ERS tests of whether a series has a unit root.
 * @customfunction UNIT_ROOT
 * @cancelable
 * @param series One column per series, with or without dates and headers.
 * @param [options] Further settings, such as "trend=linear; lags=4".
 */
export function unitRoot(
  series: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("UNIT_ROOT", [series, options], invocation);
}
