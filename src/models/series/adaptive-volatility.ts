import gammaln from "@stdlib/math-base-special-gammaln";
import { evenlySpaced } from "../../numerics/elementary";
import { partOf, unwatched, type Job } from "../../numerics/job";
import type { Filtered } from "./ewma";

// Locally constant volatility (Mercurio and Spokoiny 2004), by the procedure (10) to (15) of
// Chen, Härdle and Jeong (2008), with their power γ = ½.

export interface AdaptiveSettings {
  /** The paper's m₀: an interval starts this long, and grows by as much. */
  step: number;
  /** The paper's η′. Undefined: the one with the least forecast error (15) on these shocks. */
  threshold: number | undefined;
  /** No interval grows beyond this. */
  longest: number;
}

/**
 * With the paper's step of 5, a few quiet days pass for a change of regime and the forecast
 * collapses. Past 250 returns an interval gains little precision, and its cost grows as the square.
 */
export const ADAPTIVE_DEFAULTS = { step: 20, threshold: undefined, longest: 250 };

/** The thresholds among which the best is sought. */
export const THRESHOLDS = evenlySpaced(50, 200, 151).map((x) => x / 100);

const rootMean = (2 ** 0.25 * Math.exp(gammaln(0.75))) / Math.sqrt(Math.PI);

/** Of √|Z| for a standard normal Z: the papers' C and D. */
export const ROOT_OF_NORMAL = {
  mean: rootMean,
  deviation: Math.sqrt(Math.sqrt(2 / Math.PI) - rootMean ** 2),
};

export interface IntervalEstimates {
  /**
   * Entry t is the forecast (10) for shock t from the earlier ones; the last is for the next step.
   * NaN at the start, and where the interval holds only zeros.
   */
  volatility: Float64Array;
  /** θ̂ of (12), and the length of the interval, behind each forecast. */
  thetas: Float64Array;
  lengths: Float64Array;
}

export interface AdaptivePath extends IntervalEstimates {
  threshold: number;
  /** The thresholds that were tried, and the mean of (15) for each. */
  tried: Float64Array;
  forecastErrors: Float64Array;
}

/** Finds the intervals of homogeneity that end at any one time, for many thresholds at once. */
class Intervals {
  /** Running sums of √|shock|. */
  private readonly sums: Float64Array;
  private readonly inverse: Float64Array;
  private readonly inversePower: Float64Array;

  constructor(
    shocks: Float64Array,
    private readonly settings: AdaptiveSettings,
  ) {
    this.sums = new Float64Array(shocks.length + 1);
    shocks.forEach((shock, t) => (this.sums[t + 1] = this.sums[t] + Math.sqrt(Math.abs(shock))));
    const reach = Math.min(settings.longest, shocks.length);
    this.inverse = new Float64Array(reach + 1).map((_, m) => 1 / m);
    this.inversePower = this.inverse.map((x) => x * Math.sqrt(x));
  }

  /** Over the `length` shocks before `end`. */
  theta(end: number, length: number): number {
    return (this.sums[end] - this.sums[end - length]) * this.inverse[length];
  }

  /** Writes the longest accepted length for each of the ascending thresholds. */
  search(end: number, thresholds: Float64Array, lengths: Int32Array): void {
    const { step } = this.settings;
    const reach = Math.min(this.settings.longest, end);
    let accepted = Math.min(step, reach);
    let open = 0;
    while (open < thresholds.length && accepted + step <= reach) {
      // Prices that stood still say nothing of the volatility, so such an interval must grow.
      if (this.theta(end, accepted) > 0) {
        const statistic = this.statistic(end, accepted + step, thresholds[open]);
        while (open < thresholds.length && statistic > thresholds[open]) lengths[open++] = accepted;
      }
      accepted += step;
    }
    lengths.fill(accepted, open);
  }

  /** The least threshold, from `floor` up, at which no split in the middle third meets (14). */
  private statistic(end: number, length: number, floor: number): number {
    const { sums, inverse, inversePower } = this;
    const first = sums[end - length];
    const last = sums[end];
    let largest = floor;
    for (let late = Math.ceil(length / 3); 3 * late < 2 * length; late++) {
      const early = length - late;
      const before = sums[end - late] - first;
      const after = last - sums[end - late];
      const gap = Math.abs(before * inverse[early] - after * inverse[late]);
      const noise = before * inversePower[early] + after * inversePower[late];
      if (gap > largest * noise) largest = gap / noise;
    }
    return largest;
  }
}

function forecastErrorsOf(
  shocks: Float64Array,
  intervals: Intervals,
  thresholds: Float64Array,
  from: number,
  job: Job,
): Float64Array {
  const errors = new Float64Array(thresholds.length);
  const lengths = new Int32Array(thresholds.length);
  for (let t = from; t < shocks.length; t++) {
    if (t % 1024 === 0) job.progress(t / shocks.length, "Choosing the threshold");
    intervals.search(t, thresholds, lengths);
    const actual = Math.sqrt(Math.abs(shocks[t]));
    for (let k = 0, length = 0, error = 0; k < errors.length; k++) {
      if (lengths[k] !== length) error = actual - intervals.theta(t, (length = lengths[k]));
      errors[k] += error * error;
    }
  }
  return errors.map((total) => total / (shocks.length - from));
}

function rootMeanSquare(shocks: Float64Array, from: number, to: number): number {
  let total = 0;
  for (let t = from; t < to; t++) total += shocks[t] * shocks[t];
  return Math.sqrt(total / (to - from));
}

export function estimatesOver(
  shocks: Float64Array,
  training: number,
  lengthAt: (end: number) => number,
  thetaOf: (end: number, length: number) => number,
): IntervalEstimates {
  const [volatility, thetas, lengths] = [0, 1, 2].map(() =>
    new Float64Array(shocks.length + 1).fill(NaN),
  );
  for (let t = training; t <= shocks.length; t++) {
    const length = lengthAt(t);
    const theta = thetaOf(t, length);
    if (theta === 0) continue;
    thetas[t] = theta;
    lengths[t] = length;
    volatility[t] = rootMeanSquare(shocks, t - length, t);
  }
  return { volatility, thetas, lengths };
}

/** The first `training` shocks only start the intervals: they get no forecast. */
export function adaptiveVolatility(
  shocks: Float64Array,
  settings: AdaptiveSettings,
  training = Math.min(settings.step, shocks.length - 1),
  job: Job = unwatched,
): AdaptivePath {
  const intervals = new Intervals(shocks, settings);
  const tried = settings.threshold === undefined ? THRESHOLDS : Float64Array.of(settings.threshold);
  const forecastErrors = forecastErrorsOf(shocks, intervals, tried, training, partOf(job, 0, 0.8));
  const best = forecastErrors.indexOf(Math.min(...forecastErrors));
  const [chosen, found] = [tried.subarray(best, best + 1), new Int32Array(1)];
  const lengthAt = (end: number): number => {
    intervals.search(end, chosen, found);
    return found[0];
  };
  return {
    ...estimatesOver(shocks, training, lengthAt, (end, length) => intervals.theta(end, length)),
    ...{ threshold: chosen[0], tried, forecastErrors },
  };
}

/**
 * As `ewmaFilter`, with a residual for every shock. Where there is no forecast, the mean square of
 * all the shocks stands in.
 */
export function adaptiveFilter(
  shocks: Float64Array,
  settings: AdaptiveSettings = ADAPTIVE_DEFAULTS,
): Filtered {
  const { volatility } = adaptiveVolatility(shocks, settings);
  const overall = rootMeanSquare(shocks, 0, shocks.length);
  return {
    residuals: shocks.map((shock, t) => shock / (volatility[t] || overall)),
    nextVariance: (volatility[shocks.length] || overall) ** 2,
  };
}
