import betaincinv from "@stdlib/math-base-special-betaincinv";
import { adaptiveIntegral } from "../../../numerics/adaptive-integral";
import { multinomial } from "../../../numerics/discrete";
import { clamp } from "../../../numerics/elementary";
import { normalCdf, normalPdf, normalQuantile } from "../../../numerics/normal";
import type { Random } from "../../../numerics/random";
import { mean, sum } from "../../../numerics/statistics";
import { defaultCorrelation, parameterAtJoint, type Pair } from "./joint-default";

// One-period transition rates of Höse, Huschens and Wania, section 4.1.

/** A row for each rating at the start, and a column for each at the end, best first. */
export type Rows = number[][];

export function addRows(rows: Rows): number[] {
  const total = rows[0].map(() => 0);
  for (const row of rows) for (let k = 0; k < row.length; k++) total[k] += row[k];
  return total;
}

/** From one matrix for each period to, for each rating, one row for each period. */
export function byRating(periods: Rows[]): Rows[] {
  return periods[0].map((_, j) => periods.map((counts) => counts[j]));
}

/** Equation (4.4). NaN where nobody started. */
export function ratesOf(counts: number[]): number[] {
  const total = sum(counts);
  return counts.map((count) => count / total);
}

/** Equation (4.8), with both infinite ends: a move to k is a driver between the k-th and the next. */
export function thresholdsOf(counts: number[]): number[] {
  const total = sum(counts);
  return Array.from({ length: counts.length + 1 }, (_, k) => {
    const [better, worse] = [sum(counts.slice(0, k)), sum(counts.slice(k))];
    return better <= worse ? normalQuantile(better / total) : -normalQuantile(worse / total);
  });
}

/** The chance that a driver lies between two thresholds, given the factor that all drivers share. */
function chanceGiven(low: number, high: number, correlation: number, factor: number): number {
  const shift = Math.sqrt(correlation) * factor;
  const spread = Math.sqrt(1 - correlation);
  const [from, to] = [(low - shift) / spread, (high - shift) / spread];
  return from > 0 ? normalCdf(-from) - normalCdf(-to) : normalCdf(to) - normalCdf(from);
}

/** Equation (4.7). The covariance of two indicators is the variance of their chance given the factor. */
function migrationCorrelation(
  low: number,
  high: number,
  rate: number,
  correlation: number,
): number {
  if (correlation === 0) return 0;
  const variance = (factor: number): number =>
    normalPdf(factor) * (chanceGiven(low, high, correlation, factor) - rate) ** 2;
  const steps = [low, high].map((threshold) => clamp(threshold / Math.sqrt(correlation), -9, 9));
  const breakpoints = [-12, -4, 0, 4, 12, ...steps].sort((a, b) => a - b);
  return adaptiveIntegral(variance, breakpoints, 1e-9, 1e-24) / (rate * (1 - rate));
}

export interface Rate {
  count: number;
  obligors: number;
  rate: number;
  error: number;
  /** NaN for a rate of 0 or 1. */
  correlation: number;
  /** The independent obligors that would give this error. */
  effective: number;
}

/**
 * One rating's pooled rates. Equation (4.9) holds within a period; each period has a factor of its
 * own, so only pairs from the same one are correlated.
 */
export function pooledRates(periods: Rows, assetCorrelation: number): Rate[] {
  const counts = addRows(periods);
  const obligors = sum(counts);
  const pairs = sum(periods.map(sum).map((n) => n * (n - 1)));
  const thresholds = thresholdsOf(counts);
  return ratesOf(counts).map((rate, k) => {
    const correlation =
      rate > 0 && rate < 1
        ? migrationCorrelation(thresholds[k], thresholds[k + 1], rate, assetCorrelation)
        : NaN;
    const effective = obligors / (1 + ((correlation || 0) * pairs) / obligors);
    const error = Math.sqrt((rate * (1 - rate)) / effective);
    return { count: counts[k], obligors, rate, error, correlation, effective };
  });
}

/** Clopper and Pearson's, at the effective number of obligors. Unlike ±2 errors, it is not empty at a rate of 0. */
export function rateLimits({ rate, effective }: Rate, level: number): [number, number] {
  if (Number.isNaN(rate)) return [NaN, NaN];
  const [hits, misses, outside] = [rate * effective, (1 - rate) * effective, (1 - level) / 2];
  return [
    rate === 0 ? 0 : betaincinv(outside, hits, misses + 1),
    rate === 1 ? 1 : betaincinv(outside, hits + 1, misses, true),
  ];
}

/** Draws every rating's rows anew at its pooled rates: equation (4.18), with a factor for each period. */
export function countSampler(ratings: Rows[], correlation: number, random: Random): () => Rows[] {
  const sizes = ratings.map((periods) => periods.map(sum));
  const pooled = ratings.map(addRows);
  const thresholds = pooled.map(thresholdsOf);
  const weights = (j: number, factor: number): number[] =>
    correlation === 0
      ? pooled[j]
      : pooled[j].map(
          (count, k) =>
            count && chanceGiven(thresholds[j][k], thresholds[j][k + 1], correlation, factor),
        );
  return () => {
    const factors = sizes[0].map(() => random.normal());
    return sizes.map((ofRating, j) =>
      ofRating.map((n, t) => multinomial(random, n, weights(j, factors[t]))),
    );
  };
}

/**
 * The default correlation that one rating's defaults show from period to period, by moments, and the
 * asset correlation that gives it. Neither goes below 0.
 */
export function observedCorrelations(periods: Rows): [number, number] | undefined {
  const cohorts = periods
    .map((row) => ({ n: sum(row), lost: row[row.length - 1] }))
    .filter(({ n }) => n > 1);
  const single = mean(cohorts.map(({ n, lost }) => lost / n));
  if (cohorts.length < 3 || !(single > 0 && single < 1)) return undefined;
  const joint = mean(cohorts.map(({ n, lost }) => (lost * (lost - 1)) / (n * (n - 1))));
  if (joint <= single ** 2) return [0, 0];
  const pair: Pair = { first: single, second: single, copula: "gaussian" };
  return [defaultCorrelation(pair, joint), parameterAtJoint(pair, joint)];
}
