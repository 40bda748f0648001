import { logAddExp, logOneMinusExp } from "../../numerics/elementary";

// The pieces that generators are made of, each exact also where its inner value under- or overflows.

/** Below e to this power, log(1 + x) and eˣ − 1 are x. */
const NEGLIGIBLE = -37;

/** log(1 − u). */
export function logComplement(logU: number): number {
  return logOneMinusExp(-logU);
}

/** log |eˣ − 1|. */
export function logExpm1(x: number): number {
  return Math.max(x, 0) + logOneMinusExp(Math.abs(x));
}

/** log(1 − e⁻ᵗ). */
export function logSaturation(logT: number): number {
  return logT < NEGLIGIBLE ? logT : logOneMinusExp(Math.exp(logT));
}

/** log(eᵗ − 1). */
export function logGrowth(logT: number): number {
  return Math.exp(logT) + logSaturation(logT);
}

/** log(−log(1 − u)), the inverse of `logSaturation`. */
export function logHazard(logU: number): number {
  return logU < NEGLIGIBLE ? logU : Math.log(-logComplement(logU));
}

/** log(log(1 + x)), the inverse of `logGrowth`. */
export function logLog1p(logX: number): number {
  return logX < NEGLIGIBLE ? logX : Math.log(logAddExp(0, logX));
}

/**
 * The derivative after the n-th turns the polynomial P into
 * (constant + linear·y)P + (first·y + second·y²)P′ + drift·(nP − yP′).
 */
export interface Recurrence {
  constant?: number;
  drift?: number;
  linear?: number;
  first?: number;
  second?: number;
}

/**
 * log P(sign·y) as a function of log y, after `steps` derivatives from P = 1. Under positive
 * dependence all terms are positive, unlike those of the usual sums of Stirling numbers.
 */
export function derivativePolynomial(
  steps: number,
  { constant = 0, drift = 0, linear = 0, first = 0, second = 0 }: Recurrence,
  sign = 1,
): (logY: number) => number {
  const coefficients = new Float64Array(steps + 1);
  coefficients[0] = 1;
  let logScale = 0;
  for (let n = 0; n < steps; n++) {
    let largest = 0;
    for (let k = n + 1; k >= 0; k--) {
      const raised = k && sign * (linear + second * (k - 1)) * coefficients[k - 1];
      coefficients[k] = (constant + drift * (n - k) + first * k) * coefficients[k] + raised;
      largest = Math.max(largest, Math.abs(coefficients[k]));
    }
    if (largest === 0) return () => -Infinity;
    for (let k = 0; k <= n + 1; k++) coefficients[k] /= largest;
    logScale += Math.log(largest);
  }
  const lowest = coefficients.findIndex(Boolean);
  const terms = coefficients.slice(lowest, coefficients.findLastIndex(Boolean) + 1);
  return (logY) => logScale + (lowest && lowest * logY) + logPolynomial(terms, logY);
}

/** log Σ cₖ xᵏ without overflow at high degree, or −∞ if the sum is not positive. */
export function logPolynomial(coefficients: Float64Array, logX: number): number {
  const degree = coefficients.length - 1;
  if (degree === 0) return Math.log(Math.max(coefficients[0], 0));
  const x = Math.exp(-Math.abs(logX));
  let value = 0;
  for (let k = 0; k <= degree; k++) value = value * x + coefficients[logX > 0 ? k : degree - k];
  return Math.log(Math.max(value, 0)) + degree * Math.max(logX, 0);
}
