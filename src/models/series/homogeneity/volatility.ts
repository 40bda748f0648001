import type { Job } from "../../../numerics/job";
import { estimatesOver, ROOT_OF_NORMAL, type IntervalEstimates } from "../adaptive-volatility";
import {
  findIntervals,
  type Grid,
  type Homogeneity,
  type LocalModel,
  type Pair,
} from "./intervals";

const SPREAD = ROOT_OF_NORMAL.deviation / ROOT_OF_NORMAL.mean;

/**
 * Section 15.3.4 of Mercurio (2002): the test (15.6) on the means (15.12) of √|shock|, each with its
 * own deviation. The pair is the one that has forecast best so far.
 */
export function twoThresholdVolatility(
  shocks: Float64Array,
  settings: Grid & { pairs: Pair[]; training: number },
  job: Job,
): IntervalEstimates & { homogeneity: Homogeneity } {
  const { step, pairs, training } = settings;
  const sums = new Float64Array(shocks.length + 1);
  shocks.forEach((shock, t) => (sums[t + 1] = sums[t] + Math.sqrt(Math.abs(shock))));
  const theta = (end: number, length: number): number => (sums[end] - sums[end - length]) / length;
  const model: LocalModel = {
    observations: shocks.length,
    coefficients: 1,
    fit(end, steps, records) {
      for (let k = 0, length = step; k < steps; k++, length += step) {
        // Prices that stood still say nothing of the volatility.
        const estimate = theta(end, length) || NaN;
        records[3 * k] = estimate;
        records[3 * k + 1] = estimate / Math.sqrt(length);
        records[3 * k + 2] = SPREAD;
      }
    },
    error: (t, records, at) => (t < training ? NaN : Math.sqrt(Math.abs(shocks[t])) - records[at]),
  };
  const homogeneity = findIntervals(model, settings, { pairs, horizon: 1, memory: Infinity }, job);
  const lengthAt = (end: number): number => homogeneity.lengths[end] || end;
  return { ...estimatesOver(shocks, training, lengthAt, theta), homogeneity };
}
