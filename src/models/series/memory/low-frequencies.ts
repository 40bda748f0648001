import { normalCdf, normalPdf } from "../../../numerics/normal";
import { bracketIncreasing, findRoot, rootOrEnd } from "../../../numerics/roots";
import { dot, fitLine, mean, sum } from "../../../numerics/statistics";
import type { Test } from "../autocorrelation";

// What the first m ordinates of a periodogram say of d: section 2.1 of Härdle and Mungo.

export interface MemoryEstimate extends Test {
  d: number;
  error: number;
}

/** ⌊nᵃ⌋, also where the power is whole and rounds to just under that. */
export function wholePower(n: number, exponent: number): number {
  return Math.floor(n ** exponent + 1e-9);
}

export const usualFrequencies = (n: number): number => wholePower(n, 0.6);

/** Of a standardised series. An ordinate that is zero but for rounding has no logarithm. */
export const hasSilentFrequency = (ordinates: Float64Array): boolean =>
  ordinates.some((ordinate) => !(ordinate > 1e-24));

function centredLogs(ordinates: Float64Array): Float64Array {
  const logs = ordinates.map((_, j) => Math.log(j + 1));
  const centre = mean(logs);
  return logs.map((log) => log - centre);
}

function tested(d: number, error: number, statistic = d / error): MemoryEstimate {
  return { d, error, statistic, p: 2 * normalCdf(-Math.abs(statistic)) };
}

/** Geweke and Porter-Hudak's regression for n values, without the `trim` lowest frequencies. */
export function logPeriodogram(ordinates: Float64Array, n: number, trim = 0): MemoryEstimate {
  const y = ordinates.subarray(trim).map(Math.log);
  const x = y.map((_, j) => 2 * Math.log(2 * Math.sin((Math.PI * (trim + j + 1)) / n)));
  const centre = mean(x);
  const spread = sum(x.map((entry) => (entry - centre) ** 2));
  return tested(-fitLine(x, y).slope, Math.PI / Math.sqrt(6 * spread));
}

/**
 * Robinson's Gaussian semiparametric estimate. Its criterion is convex, so the slope has one root.
 * The statistic is the signed root of the likelihood ratio, since d over its error rejects too often.
 */
export function localWhittle(ordinates: Float64Array): MemoryEstimate {
  const logs = centredLogs(ordinates);
  const flattened = (d: number): Float64Array =>
    ordinates.map((ordinate, j) => ordinate * Math.exp(2 * d * logs[j]));
  const slope = (d: number): number => {
    const weights = flattened(d);
    return dot(weights, logs) / sum(weights);
  };
  const d = findRoot(slope, bracketIncreasing(slope, 0, 0.5), 1e-13);
  const ratio = 2 * ordinates.length * Math.log(sum(ordinates) / sum(flattened(d)));
  return tested(d, 0.5 / Math.sqrt(dot(logs, logs)), Math.sign(d) * Math.sqrt(Math.max(ratio, 0)));
}

/**
 * Negative under long memory. The two-sided p-value takes the ordinates as independent and
 * exponential, since at usual m the statistic is still far from its normal limit.
 */
export function lobatoRobinson(ordinates: Float64Array): Test {
  const logs = centredLogs(ordinates);
  const ratio = dot(logs, ordinates) / sum(ordinates);
  const p = 2 * smallerTail(logs.map((log) => log - ratio));
  return { statistic: Math.sqrt(ordinates.length) * ratio, p };
}

/** The smaller of the chances that Σ aⱼEⱼ is above and below zero, by Lugannani and Rice. */
function smallerTail(ascending: Float64Array): number {
  const [lowest, highest] = [ascending[0], ascending[ascending.length - 1]];
  if (!(lowest < 0 && highest > 0)) return 0;
  const tilted = (s: number): Float64Array => ascending.map((a) => a / (1 - s * a));
  const inside = 1 - 1e-9;
  const saddle = rootOrEnd((s) => sum(tilted(s)), inside / lowest, inside / highest, 1e-15);
  const at = tilted(saddle);
  const deviation = Math.sqrt(dot(at, at));
  const u = saddle * deviation;
  const w = Math.sign(u) * Math.sqrt(2 * sum(ascending.map((a) => Math.log1p(-saddle * a))));
  if (Math.abs(u) < 1e-3) {
    // At the mean the formula is 0/0, and its limit holds the skewness.
    const shift = sum(at.map((a) => (a / deviation) ** 3)) / 3;
    return 0.5 - normalPdf(0) * Math.abs(u + shift);
  }
  const tail = normalCdf(-Math.abs(w)) + normalPdf(w) * (1 / Math.abs(u) - 1 / Math.abs(w));
  return Math.max(0, Math.min(tail, 1 - tail));
}
