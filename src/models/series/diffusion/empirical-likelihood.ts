import { chiSquareTail } from "../../../numerics/test-tails";

// The goodness-of-fit test of Chen, Härdle and Kleinow for the mean of y given x.

/** −2 log of the empirical likelihood ratio for a mean of zero: (12.15) and (12.16). */
export function logLikelihoodRatio(u: Float64Array): number {
  let [lowest, highest] = [0, 0];
  for (let i = 0; i < u.length; i++) {
    if (u[i] < lowest) lowest = u[i];
    if (u[i] > highest) highest = u[i];
  }
  if (lowest === 0 || highest === 0) return lowest === highest ? 0 : Infinity;
  // Newton's method for the multiplier, kept between the poles and on the side of the root.
  let [left, right] = [-1 / highest, -1 / lowest];
  let lambda = 0;
  for (let iteration = 0; iteration < 200; iteration++) {
    let [slope, curvature] = [0, 0];
    for (let i = 0; i < u.length; i++) {
      const term = u[i] / (1 + lambda * u[i]);
      slope += term;
      curvature += term * term;
    }
    // This ratio is what the statistic can still gain.
    if ((slope * slope) / curvature < 1e-13) break;
    if (slope > 0) left = lambda;
    else right = lambda;
    const next = lambda + slope / curvature;
    lambda = next > left && next < right ? next : (left + right) / 2;
  }
  let [logarithm, product] = [0, 1];
  for (let i = 0; i < u.length; i++) {
    product *= 1 + lambda * u[i];
    if (product > 1e-100 && product < 1e100) continue;
    logarithm += Math.log(product);
    product = 1;
  }
  return Math.max(2 * (logarithm + Math.log(product)), 0);
}

export interface Sample {
  /** Scaled so that the test looks at [0, 1]. */
  x: Float64Array;
  y: Float64Array;
  /** The mean of each y under the null hypothesis. */
  expected: Float64Array;
}

export const TEST_KERNELS = ["quartic", "epanechnikov"] as const;
export type TestKernel = (typeof TEST_KERNELS)[number];

export interface Bin {
  x: number;
  count: number;
  /** The kernel averages of y and of its expectation. */
  estimate: number;
  model: number;
  ratio: number;
}

export interface LikelihoodTest {
  bins: Bin[];
  statistic: number;
  /** From the chi-square law. NaN without any bin. */
  p: number;
}

/** In a window with fewer values the ratio is far from chi-square, and often infinite. */
export const FEWEST_IN_BIN = 20;

/** For samples of up to n values. The windows lie at the middles of ⌊1 / 2h⌋ bins, and do not overlap. */
export function likelihoodTester(
  n: number,
  kernel: TestKernel,
): (sample: Sample, h: number) => LikelihoodTest {
  // The values of each window are chained together, so that one pass finds them all.
  const earlier = new Int32Array(n);
  const weights = new Float64Array(n);
  const terms = new Float64Array(n);
  return ({ x, y, expected }, h) => {
    const size = Math.floor(1 / (2 * h) + 1e-9);
    const latest = new Int32Array(size).fill(-1);
    for (let i = 0; i < x.length; i++) {
      if (!(x[i] >= 0 && x[i] < 1)) continue;
      const bin = Math.floor(x[i] * size);
      const u = (x[i] - (bin + 0.5) / size) / h;
      const weight = 1 - u * u;
      if (weight <= 0) continue;
      weights[i] = kernel === "quartic" ? weight * weight : weight;
      earlier[i] = latest[bin];
      latest[bin] = i;
    }
    const bins: Bin[] = [];
    latest.forEach((last, bin) => {
      let [count, mass, estimate, model] = [0, 0, 0, 0];
      for (let i = last; i >= 0; i = earlier[i]) {
        mass += weights[i];
        estimate += weights[i] * y[i];
        model += weights[i] * expected[i];
      }
      model /= mass;
      for (let i = last; i >= 0; i = earlier[i]) terms[count++] = weights[i] * (y[i] - model);
      if (count < FEWEST_IN_BIN) return;
      const ratio = logLikelihoodRatio(terms.subarray(0, count));
      bins.push({ x: (bin + 0.5) / size, count, estimate: estimate / mass, model, ratio });
    });
    const statistic = bins.reduce((total, { ratio }) => total + ratio, 0);
    const p = statistic === Infinity ? 0 : chiSquareTail(statistic, bins.length);
    return { bins, statistic, p: bins.length ? p : NaN };
  };
}
