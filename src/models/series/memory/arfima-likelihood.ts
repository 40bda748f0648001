import gammaln from "@stdlib/math-base-special-gammaln";
import { fractionalDifference, fractionalWeights } from "../../../numerics/fractional";
import { convolver } from "../../../numerics/spectrum";
import { armaFilter, inverseArmaFilter, unitImpulse, type Arfima } from "./arfima";

// The exact Gaussian likelihood in O(n log n). Undoing the ARMA part leaves fractional noise u, plus
// the effect of r = max(p, q) unknown sums s of values before the sample. One convolution whitens u.
// What is left has the covariance I + U M Uᵀ of rank 2r, which a Kalman recursion factors.

const noiseVariance = (d: number): number => Math.exp(gammaln(1 - 2 * d) - 2 * gammaln(1 - d));

/**
 * Fractional noise with d below ½. By Hosking (1981), the error of predicting uₜ from all before it
 * is (1 − L)ᵈ (b u)ₜ / bₜ, with bₜ = Γ(t + 1 − d) / Γ(t + 1).
 */
export class FractionalNoise {
  /** Of the prediction errors. */
  readonly deviations: Float64Array;
  private readonly taper: Float64Array;
  private readonly difference: (values: Float64Array) => Float64Array;

  constructor(
    readonly d: number,
    readonly length: number,
  ) {
    this.taper = fractionalWeights(d - 1, length);
    this.deviations = new Float64Array(length);
    for (let t = 0, variance = noiseVariance(d); t < length; t++) {
      this.deviations[t] = Math.sqrt(variance);
      variance *= 1 - (d / (t + 1 - d)) ** 2;
    }
    this.difference = convolver(fractionalWeights(d, length));
  }

  whiten(noise: Float64Array): Float64Array {
    const { taper, deviations, length } = this;
    const tapered = new Float64Array(length);
    for (let t = 0; t < noise.length; t++) tapered[t] = noise[t] * taper[t];
    const white = this.difference(tapered);
    for (let t = 0; t < length; t++) white[t] /= taper[t] * deviations[t];
    return white;
  }

  /** Undoes `whiten`, for shocks that are zero before the row `from` and are given from there on. */
  colour(white: Float64Array, from = 0): Float64Array {
    const { taper, deviations, d } = this;
    const tapered = white.map((shock, t) => shock * taper[from + t] * deviations[from + t]);
    return fractionalDifference(tapered, -d).map((value, t) => value / taper[from + t]);
  }
}

/** The lags after which the autoregression has forgotten its start. */
function reachOf(ar: number[]): number {
  for (let length = 64; ; length *= 2) {
    const ending = armaFilter(ar, [], unitImpulse(length)).subarray(-8);
    if (length > 100_000 || ending.every((value) => Math.abs(value) < 1e-16)) return length;
  }
}

/** A term of a sum: `weight` times the series x or its noise u at a time. */
type Term = { of: "x" | "u"; time: number; weight: number };

/**
 * Cov(uₜ₊ₕ, uₜ), Cov(uₜ₊ₕ, xₜ) and Cov(xₜ₊ₕ, xₜ), each with h = 0 at `origin`. The ARMA filter run
 * backwards over the first gives the second, and forwards over that the third, so unlike in
 * Sowell's formula roots may repeat.
 */
function covariances(
  { d, ar, ma }: Arfima,
  lags: number,
): Record<"uu" | "ux" | "xx", Float64Array> & { origin: number } {
  const origin = reachOf(ar) + 2 * (ar.length + ma.length);
  const uu = new Float64Array(2 * origin + lags);
  for (let h = 0, value = noiseVariance(d); origin + h < uu.length; h++) {
    uu[origin + h] = value;
    if (h <= origin) uu[origin - h] = value;
    value *= (h + d) / (h + 1 - d);
  }
  const ux = armaFilter(ar, ma, uu.slice().reverse()).reverse();
  return { uu, ux, xx: armaFilter(ar, ma, ux.subarray(0, origin + ar.length + 1)), origin };
}

/** The columns of U, and M by rows. */
export interface StartEffect {
  columns: Float64Array[];
  middle: Float64Array;
}

/**
 * With Θ⁻¹Φ x = u + G s and C = Cov(u, s), the covariance beside that of u is
 * G Cᵀ + C Gᵀ + G Cov(s) Gᵀ. So U is (G, C) whitened.
 */
export function startEffect(model: Arfima, noise: FractionalNoise): StartEffect {
  const { ar, ma } = model;
  const { length } = noise;
  const order = Math.max(ar.length, ma.length);
  const { uu, ux, xx, origin } = covariances(model, length);
  const sums = Array.from({ length: order }, (_, k): Term[] => [
    ...ar.slice(k).map((weight, i) => ({ of: "x" as const, time: -1 - i, weight })),
    ...ma.slice(k).map((weight, j) => ({ of: "u" as const, time: -1 - j, weight })),
  ]);
  const between = (a: Term, b: Term): number =>
    a.of === "x" && b.of === "u"
      ? between(b, a)
      : a.weight *
        b.weight *
        (a.of === "x" ? xx : b.of === "x" ? ux : uu)[origin + a.time - b.time];

  const size = 2 * order;
  const middle = new Float64Array(size * size);
  sums.forEach((first, k) => {
    sums.forEach((second, l) => {
      for (const a of first) for (const b of second) middle[k * size + l] += between(a, b);
    });
    middle[k * size + order + k] = middle[(order + k) * size + k] = 1;
  });
  const effects = sums.map((_, k) => inverseArmaFilter([], ma, unitImpulse(length, k)));
  const withNoise = sums.map((terms) => {
    const column = new Float64Array(length);
    for (const { of, time, weight } of terms) {
      const lagged = (of === "x" ? ux : uu).subarray(origin - time);
      for (let t = 0; t < length; t++) column[t] += weight * lagged[t];
    }
    return column;
  });
  return { columns: [...effects, ...withNoise].map((column) => noise.whiten(column)), middle };
}

export interface Innovations {
  /** For each series, the errors of predicting it one step ahead, over their deviations. */
  errors: Float64Array[];
  deviations: Float64Array;
}

/** Factors I + U M Uᵀ row by row. It returns M and the weights of U's columns given all the rows. */
export function factorStart(
  { columns, middle: prior }: StartEffect,
  whitened: Float64Array[],
): Innovations & { states: Float64Array[]; middle: Float64Array } {
  const size = columns.length;
  const middle = prior.slice();
  const [row, gain] = [new Float64Array(size), new Float64Array(size)];
  const states = whitened.map(() => new Float64Array(size));
  const errors = whitened.map((series) => new Float64Array(series.length));
  const deviations = new Float64Array(whitened[0].length);
  for (let t = 0; t < deviations.length; t++) {
    for (let i = 0; i < size; i++) row[i] = columns[i][t];
    let variance = 1;
    for (let i = 0; i < size; i++) {
      let total = 0;
      for (let j = 0; j < size; j++) total += middle[i * size + j] * row[j];
      gain[i] = total;
      variance += total * row[i];
    }
    const shrink = 1 / (deviations[t] = Math.sqrt(variance));
    for (let i = 0; i < size; i++) gain[i] *= shrink;
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++) middle[i * size + j] -= gain[i] * gain[j];
    for (let k = 0; k < states.length; k++) {
      const state = states[k];
      let error = whitened[k][t];
      for (let i = 0; i < size; i++) error -= row[i] * state[i];
      errors[k][t] = error *= shrink;
      for (let i = 0; i < size; i++) state[i] += gain[i] * error;
    }
  }
  return { errors, deviations, states, middle };
}

/** Keeps the results for the last two values of d, since a search often moves only the others. */
function recent<T>(compute: (d: number) => T): (d: number) => T {
  let kept: { d: number; result: T }[] = [];
  return (d) => {
    const entry = kept.find((other) => other.d === d) ?? { d, result: compute(d) };
    kept = [entry, ...kept.filter((other) => other !== entry).slice(0, 1)];
    return entry.result;
  };
}

/** The innovations of a series, and then of each of its regressors. */
export type Predictor = (model: Arfima) => Innovations;

/** The regressors are the first `terms` of a constant and the row's number. */
export function trendColumns(terms: number, length: number): Float64Array[] {
  return Array.from({ length: terms }, (_, power) => fractionalWeights(-1 - power, length));
}

export function exactPredictor(series: Float64Array, terms: number): Predictor {
  const all = [series, ...trendColumns(terms, series.length)];
  const noiseOf = recent((d) => new FractionalNoise(d, series.length));
  return (model) => {
    const noise = noiseOf(model.d);
    const whitened = all.map((x) => noise.whiten(inverseArmaFilter(model.ar, model.ma, x)));
    const { errors, deviations } = factorStart(startEffect(model, noise), whitened);
    for (let t = 0; t < deviations.length; t++) deviations[t] *= noise.deviations[t];
    return { errors, deviations };
  };
}

/** Beran's least squares, which takes all before the sample as zero. It holds for any d. */
export function conditionalPredictor(series: Float64Array, terms: number): Predictor {
  const { length } = series;
  const convolved = convolver(series);
  const differenced = recent((d) => [
    convolved(fractionalWeights(d, length)),
    ...Array.from({ length: terms }, (_, power) => fractionalWeights(d - 1 - power, length)),
  ]);
  const deviations = new Float64Array(length).fill(1);
  return ({ d, ar, ma }) => ({
    errors: differenced(d).map((x) => inverseArmaFilter(ar, ma, x)),
    deviations,
  });
}
