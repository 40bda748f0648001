import { clamp } from "./elementary";

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function dot(x: ArrayLike<number>, y: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i] * y[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** With divisor n, as maximum likelihood has it. */
export function standardDeviation(values: Float64Array): number {
  const centre = mean(values);
  // Squares of values in very large or very small units would leave the range of doubles.
  const unit = values.reduce((largest, x) => Math.max(largest, Math.abs(x - centre)), 0);
  return unit && unit * Math.sqrt(mean(values.map((x) => ((x - centre) / unit) ** 2)));
}

export function correlation(x: Float64Array, y: Float64Array): number {
  const [xCentre, yCentre] = [mean(x), mean(y)];
  const dx = x.map((value) => value - xCentre);
  const dy = y.map((value) => value - yCentre);
  return dot(dx, dy) / Math.sqrt(dot(dx, dx) * dot(dy, dy));
}

export function sorted(values: ArrayLike<number>): Float64Array {
  return Float64Array.from(values).sort();
}

/** Hazen's quantile: the i-th of n ascending values stands at (i − ½) / n. */
export function quantile(ascending: Float64Array, p: number): number {
  const last = ascending.length - 1;
  const position = clamp(p * ascending.length - 0.5, 0, last);
  const below = Math.floor(position);
  const gap = ascending[Math.min(below + 1, last)] - ascending[below];
  return ascending[below] + (position - below) * gap;
}

export function median(values: ArrayLike<number>): number {
  return quantile(sorted(values), 0.5);
}

/** How many of the ascending values are below x, or with `orEqual` not above it. */
export function countBelow(ascending: ArrayLike<number>, x: number, orEqual = false): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < x || (orEqual && ascending[middle] === x)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The rank of x among the ascending values, from one, with ties given their average. */
export function midRank(ascending: Float64Array, x: number): number {
  return (countBelow(ascending, x) + countBelow(ascending, x, true) + 1) / 2;
}

export interface Histogram {
  centres: Float64Array;
  /** Scaled by the whole sample, so values outside the bins lower it. */
  density: Float64Array;
}

export function histogram(
  ascending: Float64Array,
  from: number,
  to: number,
  bins: number,
): Histogram {
  const width = (to - from) / bins;
  const upTo = (edge: number): number => countBelow(ascending, from + edge * width, edge === bins);
  const centres = Float64Array.from({ length: bins }, (_, i) => from + (i + 0.5) * width);
  const density = centres.map((_, i) => (upTo(i + 1) - upTo(i)) / (ascending.length * width));
  return { centres, density };
}

export interface Line {
  intercept: number;
  slope: number;
}

/** The least-squares line of y on x. */
export function fitLine(
  x: Float64Array,
  y: Float64Array,
  weights: Float64Array = x.map(() => 1),
): Line {
  const total = sum(weights);
  const [xCentre, yCentre] = [dot(weights, x) / total, dot(weights, y) / total];
  const leverage = x.map((value, i) => weights[i] * (value - xCentre));
  const slope =
    sum(y.map((value, i) => leverage[i] * (value - yCentre))) /
    sum(x.map((value, i) => leverage[i] * (value - xCentre)));
  return { intercept: yCentre - slope * xCentre, slope };
}
