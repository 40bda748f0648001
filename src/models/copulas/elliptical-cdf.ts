import gammaln from "@stdlib/math-base-special-gammaln";
import { adaptiveIntegral } from "../../numerics/adaptive-integral";
import { clamp } from "../../numerics/elementary";
import { normalCdf, normalPdf, normalQuantile } from "../../numerics/normal";
import { Random } from "../../numerics/random";
import { mean, standardDeviation } from "../../numerics/statistics";
import { studentLogConstant } from "../../numerics/student";
import { studentScoreMap, type ScoreMap } from "../distributions/margin";
import type { Probability } from "./archimedean-cdf";
import type { Elliptical } from "./copula";
import { aboveLowerBound, factorOf, latentCdf, latentQuantile, sizeOf } from "./elliptical-law";

const SHIFTS = 12;
const MOST_POINTS = 2 ** 13;
/** The lattice is refined until three standard errors are within this share of the result. */
const AIM = 1e-4;

/** For coordinates above 0, of which at least two are below 1. */
export function ellipticalCdf(copula: Elliptical): (u: Float64Array) => Probability {
  const { df } = copula;
  const size = sizeOf(copula);
  const same = (x: number): number => x;
  const maps: ScoreMap[] = [];
  const mapAt = (step: number): ScoreMap =>
    (maps[step] ??=
      df === Infinity ? { toScore: same, fromScore: same } : studentScoreMap(df + step));
  return (u) => {
    // The tightest limit comes first, which leaves the least to the later, cruder steps.
    const order = Array.from(u.keys())
      .filter((j) => u[j] < 1)
      .sort((a, b) => u[a] - u[b]);
    const limits = order.map((j) => latentQuantile(u[j], df));
    const correlation = Float64Array.from(
      order.flatMap((a) => order.map((b) => copula.correlation[a * size + b])),
    );
    const rho = correlation[1];
    const common = rho >= 0 && correlation.every((r) => r === rho || r === 1);
    if (order.length > 3 && common) return { value: equicorrelated(limits, rho, df) };
    if (order.length > 3) return byLattice(limits, factorOf(correlation), df, mapAt);
    if (order.length === 3) return { value: trivariate(limits, correlation, df) };
    const bound = Math.max(u[order[1]] - 1 + u[order[0]], 0);
    return { value: bound + aboveLowerBound(limits[0], limits[1], rho, df) };
  };
}

/** Given the first variable, the others are normal again, or t with one more degree of freedom. */
function trivariate([first, ...others]: number[], r: Float64Array, df: number): number {
  const spreads = [r[1], r[2]].map((rho) => Math.sqrt((1 - rho) * (1 + rho)));
  const partial = clamp((r[5] - r[1] * r[2]) / (spreads[0] * spreads[1]), -1 + 1e-16, 1 - 1e-16);
  const constant = df === Infinity ? -Math.log(2 * Math.PI) / 2 : studentLogConstant(df);
  const integrand = (s: number): number => {
    const x = Math.sinh(s);
    const deviance = df === Infinity ? x * x : (df + 1) * Math.log1p((x * x) / df);
    const weight = Math.exp(constant - deviance / 2) * Math.cosh(s);
    if (weight === 0) return 0;
    const scale = df === Infinity ? 1 : Math.sqrt((df + x * x) / (df + 1));
    const [a, b] = others.map((limit, j) => (limit - r[j + 1] * x) / (spreads[j] * scale));
    const bound =
      a + b > 0 ? latentCdf(Math.min(a, b), df + 1) - latentCdf(-Math.max(a, b), df + 1) : 0;
    return weight * (bound + aboveLowerBound(a, b, partial, df + 1));
  };
  const end = Math.asinh(first);
  const start = Math.min(end, 0) - 3 - 36 / df;
  // Under strong correlation the conditional chance steps within a thin layer, around each of these.
  const steps = others.flatMap((limit, j) => {
    const width = spreads[j] * (df === Infinity ? 1 : Math.hypot(1, limit));
    const layer = width < 0.1 ? [-1000, -100, -10, 0, 10, 100, 1000] : [0];
    return layer.map((k) => Math.asinh((limit + k * width) / r[j + 1]));
  });
  const inner = [...steps, end - 1, end - 0.05].filter((s) => s > start && s < end);
  return adaptiveIntegral(integrand, [start, ...inner.sort((a, b) => a - b), end], 1e-9);
}

/** The variables are independent given a common normal factor and, for t, their common scale. */
function equicorrelated(limits: number[], rho: number, df: number): number {
  const [loading, spread] = [Math.sqrt(rho), Math.sqrt(1 - rho)];
  const givenScale = (scale: number): number => {
    const integrand = (factor: number): number => {
      let chance = normalPdf(factor);
      for (let j = 0; j < limits.length && chance > 0; j++)
        chance *= normalCdf((limits[j] * scale - loading * factor) / spread);
      return chance;
    };
    const step = [-8, 0, 8].map((k) => (limits[0] * scale + k * spread) / loading);
    const inner = [-12, -4, 0, ...step.filter((factor) => factor > -38 && factor < 9)];
    return adaptiveIntegral(integrand, [-38, ...inner.sort((a, b) => a - b), 9], 1e-9);
  };
  if (df === Infinity) return givenScale(1);
  const constant = Math.LN2 + (df / 2) * Math.log(df / 2) - gammaln(df / 2);
  const integrand = (y: number): number =>
    Math.exp(constant + df * (y - Math.exp(2 * y) / 2)) * givenScale(Math.exp(y));
  // Over the logarithm of the scale, whose likeliest value falls as the limits do.
  const centre = -Math.log1p(Math.min(limits[0], 0) ** 2 / df) / 2;
  const width = 1 / Math.sqrt(2 * df);
  const breakpoints = [centre - 36 / df - 9 * width, centre - 4 * width, centre, 9 * width];
  return adaptiveIntegral(integrand, breakpoints, 1e-8);
}

/** Genz's (1992) separation of variables, over Richtmyer's lattice with fixed random shifts. */
function byLattice(
  limits: number[],
  lower: Float64Array,
  df: number,
  mapAt: (step: number) => ScoreMap,
): Probability {
  const size = limits.length;
  const strides = primes(size).map(Math.sqrt);
  const random = new Random(1);
  const shifts = Array.from({ length: SHIFTS }, () => strides.map(() => random.uniform()));
  const maps = limits.map((_, i) => mapAt(i));
  const drawn = new Float64Array(size);
  const chanceAt = (point: number, shift: number[]): number => {
    let chance = 1;
    let square = 0;
    for (let i = 0; i < size; i++) {
      let rest = limits[i];
      for (let k = 0; k < i; k++) rest -= lower[i * size + k] * drawn[k];
      const scale = df === Infinity ? 1 : Math.sqrt((df + square) / (df + i));
      const share = normalCdf(maps[i].toScore(rest / (lower[i * (size + 1)] * scale)));
      chance *= share;
      if (i === size - 1 || chance < 1e-290) break;
      const folded = Math.abs(2 * ((point * strides[i] + shift[i]) % 1) - 1);
      drawn[i] = scale * maps[i].fromScore(normalQuantile(share * clamp(folded, 1e-15, 1 - 1e-15)));
      square += drawn[i] ** 2;
    }
    return chance;
  };
  const totals = new Float64Array(SHIFTS);
  for (let done = 0, count = 256; ; done = count, count *= 2) {
    shifts.forEach((shift, s) => {
      for (let point = done; point < count; point++) totals[s] += chanceAt(point, shift);
    });
    const value = mean(totals) / count;
    const error = (3 * standardDeviation(totals)) / Math.sqrt(SHIFTS - 1) / count;
    if (error <= AIM * value || count >= MOST_POINTS) return { value, error };
  }
}

function primes(count: number): number[] {
  const found: number[] = [];
  for (let n = 2; found.length < count; n++) if (found.every((p) => n % p)) found.push(n);
  return found;
}
