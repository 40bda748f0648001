import { call } from "./call";

/**
 * Value at risk of an option portfolio from its deltas and gammas, under normal risk factors.
 * @customfunction VAR_DELTA_GAMMA
 * @cancelable
 * @param delta The change in value per unit of each risk factor, with or without the factors' names.
 * @param gamma The matrix of second derivatives, or just its diagonal.
 * @param covariance The covariance matrix of the changes in the risk factors over one period.
 * @param [level] The confidence level, such as 0.99, or a range of levels.
 * @param [options] Further settings, such as "method=cornish_fisher; order=6" or "method=monte_carlo; sampling=importance" or "output=es".
 */
export function varDeltaGamma(
  delta: any[][],
  gamma: any[][],
  covariance: any[][],
  level: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("VAR_DELTA_GAMMA", [delta, gamma, covariance, level, options], invocation);
}

/**
 * Value at risk of bonds by historical simulation, split into benchmark and spread risk.
 * @customfunction VAR_SPREAD
 * @cancelable
 * @param yields A history of the bonds' zero yield curve, with one column per maturity under headers like 6M and 10Y.
 * @param benchmark The history of the riskless curve, with the same maturities.
 * @param bonds A table with the columns maturity and face, and perhaps name, coupon and frequency. One number is the maturity of a zero bond with face 1.
 * @param [level] The confidence level, such as 0.99, or a range of levels.
 * @param [options] Further settings, such as "units=percent; volatility=ewma; output=split".
 */
export function varSpread(
  yields: any[][],
  benchmark: any[][],
  bonds: any[][],
  level: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("VAR_SPREAD", [yields, benchmark, bonds, level, options], invocation);
}
