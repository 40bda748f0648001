import { call } from "./call";

/**
 * Fits a multivariate GARCH model (BEKK), with its covariance path, forecasts and scenarios.
 * @customfunction BEKK_FIT
 * @cancelable
 * @param returns Returns with one column per asset, with or without dates and headers.
 * @param [options] Further settings, such as "model=diagonal; errors=t; output=correlation".
 */
export function bekkFit(
  returns: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("BEKK_FIT", [returns, options], invocation);
}

/**
 * Estimates by deconvolution how volatility depends on the last shock and the last volatility, without a formula.
 * @customfunction GARCH_NONPARAMETRIC
 * @cancelable
 * @param returns One series of returns, with or without dates and a header. For model=regression, two columns.
 * @param [options] Further settings, such as "model=asymmetric; output=news_impact".
 */
export function garchNonparametric(
  returns: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("GARCH_NONPARAMETRIC", [returns, options], invocation);
}
