import { clamp } from "../../../numerics/elementary";
import { leastSquares, type Regression } from "../../../numerics/least-squares";
import { minimiseSquares, type Box, type SquaresMinimum } from "../../../numerics/marquardt";
import { withPartial } from "../autocorrelation";
import type { Arfima } from "./arfima";
import type { Predictor } from "./arfima-likelihood";

// The search runs over d and the partial autocorrelations of both polynomials. Those fill a box, and
// each point of it is a stationary and invertible model.

/** No inverse root is larger, so that the covariances are sums of bounded length. */
export const LARGEST_ROOT = 0.999;
/** Maxima this far below the best, in log likelihood, may still overtake it in the exact fit. */
const RIVAL = 3;

export interface Orders {
  p: number;
  q: number;
}

export type Interval = [lowest: number, highest: number];

export function modelAt([d, ...partials]: number[], { p }: Orders): Arfima {
  const polynomial = (part: number[], sign: number): number[] =>
    part.reduce(withPartial, []).map((entry, i) => sign * entry * LARGEST_ROOT ** (i + 1));
  return { d, ar: polynomial(partials.slice(0, p), 1), ma: polynomial(partials.slice(p), -1) };
}

export function boxOf({ p, q }: Orders, [lowest, highest]: Interval): Box {
  const partials = (end: number): number[] => Array<number>(p + q).fill(end);
  return { lowest: [lowest, ...partials(-1)], highest: [highest, ...partials(1)] };
}

export interface Profile {
  /** Of the innovations on those of the trend, which is generalised least squares. */
  regression: Regression;
  deviations: Float64Array;
  /** The residuals times the deviations' geometric mean. Their least squares is the likelihood's maximum. */
  scaled: Float64Array;
}

/** The likelihood with the trend and the variance at their best. */
export function profile(predict: Predictor, model: Arfima): Profile | undefined {
  const { errors, deviations } = predict(model);
  const regression = leastSquares(errors.slice(1), errors.slice(0, 1));
  if (!regression) return undefined;
  const scale = Math.exp(sumOfLogs(deviations) / deviations.length);
  const scaled = regression.residuals[0].slice();
  for (let t = 0; t < scaled.length; t++) scaled[t] *= scale;
  return { regression, deviations, scaled };
}

/** With one logarithm for many terms. */
function sumOfLogs(values: Float64Array): number {
  let total = 0;
  let product = 1;
  for (let t = 0; t < values.length; t++) {
    product *= values[t];
    if (product < 1e100) continue;
    total += Math.log(product);
    product = 1;
  }
  return total + Math.log(product);
}

export function scaledResiduals(predict: Predictor, orders: Orders, x: number[]): Float64Array {
  return profile(predict, modelAt(x, orders))?.scaled ?? Float64Array.of(NaN);
}

/** The share of the sum of squares that is worth this much log likelihood. */
export const gainOf = (logLikelihood: number, count: number): number => (2 * logLikelihood) / count;

/** The ends of a search from each start, the best first. */
export function descend(
  predict: Predictor,
  orders: Orders,
  range: Interval,
  starts: number[][],
  gain: number,
): SquaresMinimum[] {
  const settings = { ...boxOf(orders, range), iterations: 200, floor: 0, gain };
  const residuals = (x: number[]): Float64Array => scaledResiduals(predict, orders, x);
  return starts
    .map((start) => minimiseSquares(residuals, start.with(0, clamp(start[0], ...range)), settings))
    .filter(({ value }) => value >= 0)
    .sort((a, b) => a.value - b.value);
}

/**
 * The distinct good maxima for all orders up to the given, by p and then q. Each model starts from
 * those nested in it, and from where a large root stands in for a part of d, which is often a
 * second maximum.
 */
export function searchOrders(
  predict: Predictor,
  count: number,
  most: Orders,
  range: Interval,
  onProgress: (share: number) => void,
): SquaresMinimum[][][] {
  const found: SquaresMinimum[][][] = [];
  for (let p = 0; p <= most.p; p++) {
    found.push([]);
    for (let q = 0; q <= most.q; q++) {
      onProgress((p * (most.q + 1) + q) / ((most.p + 1) * (most.q + 1)));
      const d = found[0][0]?.[0]?.x[0] ?? (range[0] + range[1]) / 2;
      const plain = [d, ...Array<number>(p + q).fill(0)];
      const starts = [
        p + q === 0 && plain,
        p > 0 && found[p - 1][q][0]?.x.toSpliced(p, 0, 0),
        q > 0 && found[p][q - 1][0]?.x.concat(0),
        p > 0 && plain.with(0, d - 0.7).with(1, 0.9),
        q > 0 && plain.with(0, d + 0.5).with(p + 1, 0.7),
        p > 0 &&
          q > 0 &&
          plain
            .with(0, d - 0.2)
            .with(1, 0.97)
            .with(p + 1, 0.9),
      ].filter((start) => Array.isArray(start));
      const ends = descend(predict, { p, q }, range, starts, gainOf(1e-3, count));
      const isNew = ({ x }: SquaresMinimum, k: number): boolean =>
        ends.slice(0, k).every((other) => x.some((at, i) => Math.abs(at - other.x[i]) > 0.05));
      const isRival = ({ value }: SquaresMinimum): boolean =>
        value <= ends[0].value * Math.exp(gainOf(RIVAL, count));
      found[p].push(ends.filter((end, k) => isNew(end, k) && isRival(end)));
    }
  }
  return found;
}
