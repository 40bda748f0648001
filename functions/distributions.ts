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

/**
 * Fits a normal inverse Gaussian, hyperbolic or generalised hyperbolic law to a sample.
 * @customfunction GH_FIT
 * @cancelable
 * @param sample A column or a row of returns or other values.
 * @param [family] The laws to choose from.
 * @param [options] Further settings, such as "data=prices; output=summary".
 */
export function ghFit(
  sample: any[][],
  family: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("GH_FIT", [sample, family, options], invocation);
}

/**
 * The density of a generalised hyperbolic law.
 * @customfunction GH_PDF
 * @cancelable
 * @param x The point.
 * @param lambda The kind of law: -0.5 or "nig", 1 or "hyperbolic", or any other number.
 * @param alpha How fast the tails fall.
 * @param beta The skewness, smaller in size than alpha.
 * @param [delta] The scale of the peak.
 * @param [mu] The location.
 * @param [options] Further settings, such as "log=true".
 */
export function ghPdf(
  x: any[][],
  lambda: any[][],
  alpha: any[][],
  beta: any[][],
  delta: any[][],
  mu: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("GH_PDF", [x, lambda, alpha, beta, delta, mu, options], invocation);
}

/**
 * The distribution function of a generalised hyperbolic law.
 * @customfunction GH_CDF
 * @cancelable
 * @param x The point.
 * @param lambda The kind of law: -0.5 or "nig", 1 or "hyperbolic", or any other number.
 * @param alpha How fast the tails fall.
 * @param beta The skewness, smaller in size than alpha.
 * @param [delta] The scale of the peak.
 * @param [mu] The location.
 * @param [options] Further settings, such as "tail=upper; log=true".
 */
export function ghCdf(
  x: any[][],
  lambda: any[][],
  alpha: any[][],
  beta: any[][],
  delta: any[][],
  mu: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("GH_CDF", [x, lambda, alpha, beta, delta, mu, options], invocation);
}

/**
 * The quantile of a generalised hyperbolic law.
 * @customfunction GH_INV
 * @cancelable
 * @param probability The probability below the quantile.
 * @param lambda The kind of law: -0.5 or "nig", 1 or "hyperbolic", or any other number.
 * @param alpha How fast the tails fall.
 * @param beta The skewness, smaller in size than alpha.
 * @param [delta] The scale of the peak.
 * @param [mu] The location.
 * @param [options] Further settings, such as "tail=upper".
 */
export function ghInv(
  probability: any[][],
  lambda: any[][],
  alpha: any[][],
  beta: any[][],
  delta: any[][],
  mu: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("GH_INV", [probability, lambda, alpha, beta, delta, mu, options], invocation);
}

/**
 * Random numbers from a generalised hyperbolic law. Equal seeds give equal draws.
 * @customfunction GH_RAND
 * @cancelable
 * @param n The number of rows.
 * @param lambda The kind of law: -0.5 or "nig", 1 or "hyperbolic", or any other number.
 * @param alpha How fast the tails fall.
 * @param beta The skewness, smaller in size than alpha.
 * @param [delta] The scale of the peak.
 * @param [mu] The location.
 * @param [options] Further settings, such as "seed=2; columns=3".
 */
export function ghRand(
  n: any[][],
  lambda: any[][],
  alpha: any[][],
  beta: any[][],
  delta: any[][],
  mu: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("GH_RAND", [n, lambda, alpha, beta, delta, mu, options], invocation);
}

/**
 * Anderson-Darling and Kolmogorov tests of a stable and a normal law, with bootstrap p-values.
 * @customfunction STABLE_TEST
 * @cancelable
 * @param sample A column or a row of returns or other values.
 * @param [options] Further settings, such as "replications=199; method=ml; data=prices".
 */
export function stableTest(
  sample: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("STABLE_TEST", [sample, options], invocation);
}

/**
 * The index of a power tail, by Hill's estimator and by log-log regression.
 * @customfunction TAIL_INDEX
 * @cancelable
 * @param sample A column or a row of returns or other values.
 * @param [options] Further settings, such as "tail=lower; tail_size=100; output=hill".
 */
export function tailIndex(
  sample: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("TAIL_INDEX", [sample, options], invocation);
}
