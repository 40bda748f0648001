import type { Random } from "../../numerics/random";

/** A point of the unit cube as the logarithms of its coordinates, which resolve both corners. */
export type LogPoint = Float64Array;

/**
 * The copula C(u) = ψ(Σ φ(uⱼ)), where ψ is the inverse of φ. Arguments and results are logarithms,
 * since φ spans far more than the range of doubles under strong dependence.
 */
export interface Generator {
  logPhi: (logU: number) => number;
  /** log |φ′(u)|. */
  logSlope: (logU: number) => number;
  logPsi: (logT: number) => number;
  /** log |ψ⁽ⁿ⁾(t)|, or −∞ where that derivative has not the sign that a copula needs. */
  logDerivative: (order: number) => (logT: number) => number;
  /**
   * Where ψ reaches zero, it is scaled to do so at t = 1, like (1 − t) to this power. The members
   * above need not handle t ≥ 1 then.
   */
  edge?: number;
}

export interface TailDependence {
  lower: number;
  upper: number;
  /** Of one variable's lower tail on the other's upper tail. */
  opposite: number;
}

/** A one-parameter Archimedean family. */
export interface ArchimedeanFamily {
  /** In Table 4.1 of Nelsen (1999). */
  number: number;
  /** The θ that give a copula of this many variables, ends included; undefined if none do. */
  range: (dimension: number) => [lowest: number, highest: number] | undefined;
  /** The θ of independence, which the members below need not handle. */
  independence?: number;
  /** Its members put mass on a curve, so it has no likelihood. */
  singular?: boolean;
  generator: (theta: number) => Generator;
  /** Those left out are zero. */
  tails?: (theta: number) => Partial<TailDependence>;
  /** Draws by the frailty method of Marshall and Olkin (1988), for θ above independence. */
  sampler?: (theta: number, random: Random) => (point: LogPoint) => void;
}

/**
 * Negative dependence makes the terms of ψ⁽ⁿ⁾ alternate, which costs digits. Beyond this many
 * variables so little of it is possible that it is not offered where that is so.
 */
export const MOST_WITH_ALTERNATING_TERMS = 10;

/**
 * How far θ may go from `safe` towards `unsafe` before one of the first `dimension` derivatives of
 * ψ takes the wrong sign (McNeil and Nešlehová 2009). In these families that happens first at t = 0.
 */
export function monotoneLimit(
  generator: (theta: number) => Generator,
  dimension: number,
  safe: number,
  unsafe: number,
): number {
  if (dimension === 2) return unsafe;
  for (let step = 0; step < 60; step++) {
    const middle = (safe + unsafe) / 2;
    const { logDerivative } = generator(middle);
    let order = 3;
    while (order <= dimension && logDerivative(order)(-700) > -Infinity) order++;
    if (order > dimension) safe = middle;
    else unsafe = middle;
  }
  // Rounding must not keep out a limit that is a plain number, such as −½.
  return Number(safe.toPrecision(12));
}

export const pairsOnly =
  (lowest: number, highest: number): ArchimedeanFamily["range"] =>
  (dimension) =>
    dimension === 2 ? [lowest, highest] : undefined;

/** Of every family whose φ vanishes at u = 1 like (1 − u)^θ. */
export function upperTail(theta: number): number {
  return -2 * Math.expm1((Math.LN2 * (1 - theta)) / theta);
}
