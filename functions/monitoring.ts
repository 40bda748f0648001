import { call } from "./call";

/**
 * A Shewhart, EWMA or CUSUM chart, which signals when the mean of a series has changed.
 * @customfunction CONTROL_CHART
 * @cancelable
 * @param series The values to watch, such as returns, with or without dates and a header.
 * @param [chart] shewhart, ewma, cusum or crosier; ewma if left out.
 * @param [options] Further settings, such as "training=250; target_arl=1000; output=alarms".
 */
export function controlChart(
  series: any[][],
  chart: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("CONTROL_CHART", [series, chart, options], invocation);
}

/**
 * The run lengths, delays and critical value of a control chart.
 * @customfunction CONTROL_ARL
 * @cancelable
 * @param chart shewhart, ewma, cusum or crosier.
 * @param [shift] One or more changes of the mean, in standard deviations. From 0 to 4 if left out.
 * @param [options] Further settings, such as "critical=4" or "target_arl=370; output=critical".
 */
export function controlArl(
  chart: any[][],
  shift: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("CONTROL_ARL", [chart, shift, options], invocation);
}

/**
 * Slope, change point, Mann-Kendall and Cox-Stuart tests for a trend, with a running alarm.
 * @customfunction TREND_TEST
 * @cancelable
 * @param series One series, with or without dates and a header.
 * @param [options] Further settings, such as "window=50; output=running".
 */
export function trendTest(
  series: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("TREND_TEST", [series, options], invocation);
}
