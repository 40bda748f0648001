import type { Random } from "../../numerics/random";

/** A point of the unit cube as the logarithms of its coordinates, which resolve both corners. */
export type LogPoint = Float64Array;

/** A one-parameter Archimedean family. */
export interface ArchimedeanFamily {
  /**
   * Maps a strength of dependence in (−1, 1), roughly Kendall's tau, onto the whole range of θ.
   * Zero is independence, which the members below need not handle.
   */
  theta: (strength: number) => number;
  /** Whether two variables may depend negatively. More than two never may. */
  allowsNegative: boolean;
  logDensity: (theta: number, dimension: number) => (point: LogPoint) => number;
  sampler(theta: number, random: Random): (point: LogPoint) => void;
}

/** log Σ cₖ xᵏ for positive coefficients, without overflow at high degree. */
export function logPolynomial(coefficients: Float64Array, logX: number): number {
  const degree = coefficients.length - 1;
  const x = Math.exp(-Math.abs(logX));
  let value = 0;
  for (let k = 0; k <= degree; k++) value = value * x + coefficients[logX > 0 ? k : degree - k];
  return Math.log(value) + degree * Math.max(logX, 0);
}
