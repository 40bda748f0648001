import { call } from "./call";

/**
 * Fits a mean-reverting diffusion, and estimates its drift and diffusion without a model too.
 * @customfunction DIFFUSION_FIT
 * @cancelable
 * @param series Levels such as yields, spreads or an index, with or without dates and a header.
 * @param [model] ou (Ornstein-Uhlenbeck), geometric_ou or cir; ou if left out.
 * @param [options] Further settings, such as "detrend=epanechnikov; output=curves".
 */
export function diffusionFit(
  series: any[][],
  model: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("DIFFUSION_FIT", [series, model, options], invocation);
}

/**
 * The empirical likelihood test of whether a diffusion model has the right drift.
 * @customfunction DIFFUSION_TEST
 * @cancelable
 * @param series Levels such as yields, spreads or an index, with or without dates and a header.
 * @param [model] ou (Ornstein-Uhlenbeck), geometric_ou, cir or given; ou if left out.
 * @param [options] Further settings, such as "bandwidths=0.05 0.1; output=p_value".
 */
export function diffusionTest(
  series: any[][],
  model: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("DIFFUSION_TEST", [series, model, options], invocation);
}
