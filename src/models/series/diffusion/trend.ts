import { evenlySpaced } from "../../../numerics/elementary";
import { dot, mean, standardDeviation, sum } from "../../../numerics/statistics";
import { windowSums } from "../../../numerics/window-sums";
import { autocorrelations } from "../autocorrelation";
import { changesOf } from "./parametric";

// The average growth of an index, after Härdle, Kleinow, Korostelev, Logeay and Platen.

export const TREND_KERNELS = ["epanechnikov", "rectangle"] as const;
export type TrendKernel = (typeof TREND_KERNELS)[number];

export interface Smoother {
  kernel: TrendKernel;
  /** One for the whole series, or several at evenly spaced times from its start to its end. */
  bandwidths: number[];
}

export function kernelSums(y: Float64Array, kernel: TrendKernel, h: number): Float64Array {
  return windowSums(y, h, kernel === "rectangle" ? 0 : h ** -2);
}

/** The kernel average, which near the ends is a local line, so that steady growth leaves no trace. */
function localLine(y: Float64Array, kernel: TrendKernel, h: number): Float64Array {
  const n = y.length;
  const trend = kernelSums(y, kernel, h);
  const weights = kernelSums(new Float64Array(2 * h + 1).fill(1), kernel, h);
  for (let t = h; t < n - h; t++) trend[t] /= weights[h];
  const times = weights.map((_, t) => t);
  const [firsts, seconds] = [times, times.map((t) => t * t)].map((x) => kernelSums(x, kernel, h));
  for (const place of [(t: number) => t, (t: number) => n - 1 - t]) {
    const moments = times.map((t) => t * y[place(t)]);
    const products = kernelSums(moments, kernel, h);
    for (let t = 0; t < h; t++) {
      const [time, level] = [firsts[t] / weights[t], trend[place(t)] / weights[t]];
      const slope = (products[t] - firsts[t] * level) / (seconds[t] - firsts[t] * time);
      trend[place(t)] = level + slope * (t - time);
    }
  }
  return trend;
}

/** Between the times of two bandwidths, the trend passes from that of one to that of the next. */
export function trendOf(y: Float64Array, { kernel, bandwidths }: Smoother): Float64Array {
  const distinct = [...new Set(bandwidths)];
  const computed = distinct.map((h) => localLine(y, kernel, h));
  if (distinct.length === 1) return computed[0];
  const trends = bandwidths.map((h) => computed[distinct.indexOf(h)]);
  return y.map((_, t) => {
    const place = (t / (y.length - 1)) * (trends.length - 1);
    const i = Math.min(Math.floor(place), trends.length - 2);
    return (i + 1 - place) * trends[i][t] + (place - i) * trends[i + 1][t];
  });
}

export function residualsOf(y: Float64Array, smoother: Smoother): Float64Array {
  const residuals = trendOf(y, smoother);
  for (let t = 0; t < y.length; t++) residuals[t] = y[t] - residuals[t];
  return residuals;
}

/** The trend took a part of the diffusion with it. The first term of the paper's series returns it. */
export function restored(residuals: Float64Array, smoother: Smoother): Float64Array {
  const path = trendOf(residuals, smoother);
  for (let t = 0; t < path.length; t++) path[t] += residuals[t];
  return path;
}

/** The residuals whose windows are whole. */
export function interior(residuals: Float64Array, { bandwidths }: Smoother): Float64Array {
  const widest = Math.max(...bandwidths);
  return residuals.subarray(widest, -widest);
}

export interface MomentEstimates {
  /** The mean square of the changes. */
  variation: number;
  /** The speed from the variance, and from the fall of the autocorrelations. */
  fromVariance: number;
  fromAutocorrelation: number;
}

/** With a single lag, the two estimates of the speed would be all but the same. */
export const LAGS = 10;

/** Formulas (14), (15) and (18), for a directly observed Ornstein-Uhlenbeck process. */
export function momentEstimates(x: Float64Array): MomentEstimates {
  const changes = changesOf(x);
  const variation = dot(changes, changes) / changes.length;
  const all = autocorrelations(x, LAGS);
  const faded = all.findIndex((r) => r < 0.1);
  const logs = all.subarray(0, faded < 0 ? LAGS : Math.max(faded, 1)).map(Math.log);
  const lags = logs.map((_, i) => i + 1);
  return {
    variation,
    fromVariance: variation / (2 * standardDeviation(x) ** 2),
    fromAutocorrelation: -dot(lags, logs) / dot(lags, lags),
  };
}

/** What (23) and (24) take off both speeds: c_K / h. */
export function asymptoticCorrection({ kernel, bandwidths }: Smoother): number {
  return (kernel === "rectangle" ? 1 : 1.8) * mean(bandwidths.map((h) => 1 / h));
}

/** Rule (25): of 12 bandwidths from n / 50 to n / 6, the one at which the two speeds agree best. */
export function balancedBandwidth(y: Float64Array, kernel: TrendKernel): number {
  const [least, most] = [Math.max(y.length / 50, 5), y.length / 6].map(Math.log);
  const candidates = Array.from(evenlySpaced(least, most, 12), (x) => Math.round(Math.exp(x)));
  const gaps = candidates.map((h) => {
    const speeds = momentEstimates(residualsOf(y, { kernel, bandwidths: [h] }));
    return Math.abs(speeds.fromVariance - speeds.fromAutocorrelation) || Infinity;
  });
  return candidates[gaps.indexOf(Math.min(...gaps))];
}

/** One bandwidth for each tenth of a window, and their mean where no window fits around the time. */
export function flexibleBandwidths(y: Float64Array, kernel: TrendKernel, window: number): number[] {
  const count = Math.ceil((10 * y.length) / window) + 1;
  const starts = Array.from(evenlySpaced(0, y.length - 1, count), (t) =>
    Math.round(t - window / 2),
  );
  const own = starts.map((start) =>
    start >= 0 && start + window <= y.length
      ? balancedBandwidth(y.subarray(start, start + window), kernel)
      : 0,
  );
  const usual = Math.round(sum(own) / own.filter(Boolean).length);
  return own.map((h) => h || usual);
}
