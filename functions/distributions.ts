import { call } from "./call";

/**
 * Fits a stable law to a sample, and returns alpha, beta, sigma and mu.
 * @customfunction STABLEFIT
 * @cancelable
 * @param sample A column or a row of returns or other values.
 * @param [method] The estimator.
 * @param [options] Further settings, such as "form=S0; output=summary".
 */
export function stableFit(
  sample: any[][],
  method: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("STABLEFIT", [sample, method, options], invocation);
}

/**
 * The density of a stable law.
 * @customfunction STABLE_PDF
 * @cancelable
 * @param x The point.
 * @param alpha The tail index, up to 2 for the normal law.
 * @param beta The skewness, from -1 to 1.
 * @param [sigma] The scale.
 * @param [mu] The location.
 * @param [options] Further settings, such as "form=S0; log=true".
 */
export function stablePdf(
  x: any[][],
  alpha: any[][],
  beta: any[][],
  sigma: any[][],
  mu: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("STABLE_PDF", [x, alpha, beta, sigma, mu, options], invocation);
}

/**
 * The distribution function of a stable law.
 * @customfunction STABLE_CDF
 * @cancelable
 * @param x The point.
 * @param alpha The tail index, up to 2 for the normal law.
 * @param beta The skewness, from -1 to 1.
 * @param [sigma] The scale.
 * @param [mu] The location.
 * @param [options] Further settings, such as "tail=upper; log=true".
 */
export function stableCdf(
  x: any[][],
  alpha: any[][],
  beta: any[][],
  sigma: any[][],
  mu: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("STABLE_CDF", [x, alpha, beta, sigma, mu, options], invocation);
}

/**
 * The quantile of a stable law.
 * @customfunction STABLE_INV
 * @cancelable
 * @param probability The probability below the quantile.
 * @param alpha The tail index, up to 2 for the normal law.
 * @param beta The skewness, from -1 to 1.
 * @param [sigma] The scale.
 * @param [mu] The location.
 * @param [options] Further settings, such as "tail=upper; form=S0".
 */
export function stableInv(
  probability: any[][],
  alpha: any[][],
  beta: any[][],
  sigma: any[][],
  mu: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("STABLE_INV", [probability, alpha, beta, sigma, mu, options], invocation);
}

/**
 * Random numbers from a stable law. Equal seeds give equal draws.
 * @customfunction STABLE_RAND
 * @cancelable
 * @param n The number of rows.
 * @param alpha The tail index, up to 2 for the normal law.
 * @param beta The skewness, from -1 to 1.
 * @param [sigma] The scale.
 * @param [mu] The location.
 * @param [options] Further settings, such as "seed=2; columns=3".
 */
export function stableRand(
  n: any[][],
  alpha: any[][],
  beta: any[][],
  sigma: any[][],
  mu: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("STABLE_RAND", [n, alpha, beta, sigma, mu, options], invocation);
}
