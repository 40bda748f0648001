import { call } from "./call";

/**
 * The Kalman filter, smoother and likelihood fit of a state-space model, for series that may have gaps.
 * @customfunction KALMAN
 * @cancelable
 * @param series One column per series or regressor, with or without dates and headers.
 * @param [model] local_level, local_trend, smooth_trend, regression, arima or factor; or a range of matrices with ? for each unknown.
 * @param [options] Further settings, such as "season=12; output=smoothed".
 */
export function kalman(
  series: any[][],
  model: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("KALMAN", [series, model, options], invocation);
}

/**
 * A price index from sales of houses or other goods that all differ, adjusted for their characteristics.
 * @customfunction PRICE_INDEX
 * @cancelable
 * @param sales One row per sale, with headers: a date, a price, and any characteristics.
 * @param [options] Further settings, such as "period=month; log_columns=lot floor".
 */
export function priceIndex(
  sales: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("PRICE_INDEX", [sales, options], invocation);
}

/**
 * Regression coefficients for each row, over the longest recent interval in which they look constant.
 * @customfunction ADAPTIVE_REGRESSION
 * @cancelable
 * @param data The response and then the regressors, one column each, with or without dates and headers.
 * @param [method] adaptive, rolling, recursive or kalman.
 * @param [options] Further settings, such as "window=120; output=comparison".
 */
export function adaptiveRegression(
  data: any[][],
  method: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("ADAPTIVE_REGRESSION", [data, method, options], invocation);
}
