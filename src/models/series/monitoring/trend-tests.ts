import betainc from "@stdlib/math-base-special-betainc";
import { KERNELS } from "../../../numerics/local-polynomial";
import { normalCdf } from "../../../numerics/normal";
import { dot, fitLine, mean, standardDeviation, sum } from "../../../numerics/statistics";
import { fisherTail } from "../../../numerics/test-tails";
import { windowSums } from "../../../numerics/window-sums";
import { autocorrelations } from "../autocorrelation";

// The tests of Andriyashin, Benko, Härdle, Timofeev and Ziegenhagen. Each is prepared for one
// length, since a running test meets thousands of windows of that length. All are two-sided.

export interface Verdict {
  statistic: number;
  p: number;
  /** 1 for a rise and −1 for a fall. */
  direction: number;
}

export type TrendTest = (y: Float64Array) => Verdict;

export const SLOPE_KERNELS = ["uniform", "epanechnikov", "quartic"] as const;
export type SlopeKernel = (typeof SLOPE_KERNELS)[number];

const FLAT: Verdict = { statistic: 0, p: 1, direction: 0 };

/** Less their mean. Equal values give exact zeros. */
function centre(y: Float64Array, into: Float64Array): Float64Array {
  for (let t = 0; t < y.length; t++) into[t] = y[t] - y[0];
  const average = mean(into);
  for (let t = 0; t < y.length; t++) into[t] -= average;
  return into;
}

/**
 * The t-test of the slope. A kernel favours the latest values; y is then regressed on the weights
 * that the weighted slope gives to it, which keeps the test exact for normal values.
 */
export function slopeTest(n: number, kernel: SlopeKernel = "uniform"): TrendTest {
  const times = Float64Array.from({ length: n }, (_, t) => t + 1 - n);
  const weights = times.map((t) => (kernel === "uniform" ? 1 : KERNELS[kernel](t / n)));
  const middle = dot(weights, times) / sum(weights);
  const regressor = times.map((t, i) => weights[i] * (t - middle));
  const square = dot(regressor, regressor);
  const centred = new Float64Array(n);
  return (y) => {
    const slope = dot(regressor, centre(y, centred)) / square;
    if (slope === 0) return FLAT;
    let errors = 0;
    for (let t = 0; t < n; t++) errors += (centred[t] - slope * regressor[t]) ** 2;
    const statistic = slope * Math.sqrt((square * (n - 2)) / errors);
    return { statistic, p: fisherTail(statistic ** 2, 1, n - 2), direction: Math.sign(slope) };
  };
}

/** The last third, two thirds and all must show one direction, each at a third of the level. */
export function threeSlopesTest(n: number, kernel?: SlopeKernel): TrendTest {
  const sizes = [1, 2, 3].map((thirds) => Math.round((thirds * n) / 3));
  const tests = sizes.map((size) => slopeTest(size, kernel));
  return (y) => {
    const verdicts = tests.map((test, i) => test(y.subarray(n - sizes[i])));
    const weakest = verdicts.reduce((a, b) => (b.p > a.p ? b : a));
    const agree = verdicts.every(({ direction }) => direction === weakest.direction);
    return { ...weakest, p: agree ? Math.min(3 * weakest.p, 1) : 1 };
  };
}

/**
 * The variance of the noise around a smooth mean: the least mean square of the errors with which
 * Nadaraya-Watson predicts each value from the others, over bandwidths of 2, 4, 8 and so on.
 */
function noiseVariance(n: number): (centred: Float64Array) => number {
  const ones = new Float64Array(n).fill(1);
  const smoothers = Array.from({ length: Math.ceil(Math.log2(n)) + 1 }, (_, i) => {
    const h = 2 ** (i + 1);
    return { h, shares: windowSums(ones, h - 1, h ** -2).map((total) => 1 / (total - 1)) };
  });
  const sums = new Float64Array(n);
  return (y) => {
    let least = Infinity;
    for (const { h, shares } of smoothers) {
      windowSums(y, h - 1, 1 / (h * h), sums);
      let errors = 0;
      for (let t = 0; t < n; t++) errors += (y[t] - (sums[t] - y[t]) * shares[t]) ** 2;
      least = Math.min(least, errors);
    }
    return least / n;
  };
}

/** That the first `split` values have the mean of the others. */
export function changePointTest(n: number, split = Math.floor(n / 2)): TrendTest {
  const varianceOf = noiseVariance(n);
  const centred = new Float64Array(n);
  return (y) => {
    centre(y, centred);
    const jump = mean(centred.subarray(split)) - mean(centred.subarray(0, split));
    if (jump === 0) return FLAT;
    const statistic = (((split * (n - split)) / n) * jump * jump) / varianceOf(centred);
    return { statistic, p: fisherTail(statistic, 1, n - 2), direction: Math.sign(jump) };
  };
}

/** The number of values before the one jump of the mean that fits best. */
export function likeliestChange(y: Float64Array): number {
  const n = y.length;
  let partial = 0;
  const gains = centre(y, y.slice())
    .subarray(0, -1)
    .map((value, t) => (partial += value) ** 2 / ((t + 1) * (n - t - 1)));
  return 1 + gains.reduce((best, gain, t) => (gain > gains[best] ? t : best), 0);
}

/** Around one line before `change` and another after it, since a bend or a jump would pass for some. */
export function noiseAutocorrelation(y: Float64Array, change: number): number {
  const noise = y.slice();
  for (const part of [noise.subarray(0, change), noise.subarray(change)]) {
    const times = part.map((_, t) => t);
    const { intercept, slope } = fitLine(times, part);
    part.set(part.map((value, t) => (part.length > 1 ? value - intercept - slope * t : 0)));
  }
  return standardDeviation(noise) > 1e-9 * standardDeviation(y) ? autocorrelations(noise, 1)[0] : 0;
}

/** Merges y[from, to) into ascending order, and counts the pairs that stood the other way. */
function sortCountingFalls(y: Float64Array, spare: Float64Array, from: number, to: number): number {
  if (to - from < 2) return 0;
  const middle = (from + to) >>> 1;
  let falls = sortCountingFalls(y, spare, from, middle) + sortCountingFalls(y, spare, middle, to);
  for (let i = from; i < middle; i++) spare[i] = y[i];
  for (let left = from, right = middle, at = from; left < middle; at++) {
    if (right < to && y[right] < spare[left]) {
      y[at] = y[right++];
      falls += middle - left;
    } else y[at] = spare[left++];
  }
  return falls;
}

/** The chance of at most so many falling pairs among n distinct values in random order. */
function fallsDistribution(n: number): Float64Array {
  let chances = Float64Array.of(1);
  for (let size = 2; size <= n; size++) {
    const before = chances;
    chances = Float64Array.from(
      { length: before.length + size - 1 },
      (_, falls) => sum(before.subarray(Math.max(falls - size + 1, 0), falls + 1)) / size,
    );
  }
  let total = 0;
  return chances.map((chance) => (total += chance));
}

const MOST_EXACT = 50;

/** Rising less falling pairs. Exact for short series without ties, else normal with their variance. */
export function mannKendallTest(n: number): TrendTest {
  const exact = n <= MOST_EXACT ? fallsDistribution(n) : undefined;
  const [ordered, spare] = [new Float64Array(n), new Float64Array(n)];
  const spread = (size: number): number => (size * (size - 1) * (2 * size + 5)) / 18;
  const pairs = (n * (n - 1)) / 2;
  return (y) => {
    ordered.set(y);
    const falls = sortCountingFalls(ordered, spare, 0, n);
    let [tied, variance] = [0, spread(n)];
    for (let first = 0, next = 1; next <= n; next++) {
      if (next < n && ordered[next] === ordered[first]) continue;
      tied += ((next - first) * (next - first - 1)) / 2;
      variance -= spread(next - first);
      first = next;
    }
    const statistic = pairs - tied - 2 * falls;
    if (statistic === 0) return FLAT;
    const tail =
      exact && !tied
        ? exact[Math.min(falls, pairs - falls)]
        : normalCdf(-Math.abs(statistic) / Math.sqrt(variance));
    return { statistic, p: Math.min(2 * tail, 1), direction: Math.sign(statistic) };
  };
}

/** The rises from each value of the first half to its partner in the second: an exact sign test. */
export function coxStuartTest(n: number): TrendTest {
  const lag = Math.ceil(n / 2);
  return (y) => {
    let [rises, falls] = [0, 0];
    for (let t = lag; t < n; t++) {
      if (y[t] > y[t - lag]) rises++;
      else if (y[t] < y[t - lag]) falls++;
    }
    const [fewer, more] = [Math.min(rises, falls), Math.max(rises, falls)];
    const p = fewer === more ? 1 : Math.min(2 * betainc(0.5, more, fewer + 1, true, false), 1);
    return { statistic: rises, p, direction: Math.sign(rises - falls) };
  };
}

export const TREND_TESTS = [
  "slope",
  "three_slopes",
  "change_point",
  "mann_kendall",
  "cox_stuart",
] as const;

/** In the order of `TREND_TESTS`. */
export function trendTests(
  n: number,
  { kernel, split }: { kernel?: SlopeKernel; split?: number },
): TrendTest[] {
  return [
    slopeTest(n, kernel),
    threeSlopesTest(n, kernel),
    changePointTest(n, split),
    mannKendallTest(n),
    coxStuartTest(n),
  ];
}
