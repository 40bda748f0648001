import type { GrowingRegression } from "../../../numerics/growing-regression";

export interface Estimate {
  mean: number;
  variance: number;
}

const OPEN: Estimate = { mean: NaN, variance: NaN };

/**
 * The law of a state given some observations, in the augmented form of de Jong (1991): its mean is
 * linear in the diffuse first states, which a regression estimates.
 */
export class Belief {
  /** For each state, how its mean follows each diffuse state, and then its mean if those are 0. */
  means: Float64Array;
  /** Given the diffuse states. */
  readonly variance: Float64Array;
  readonly size: number;
  readonly width: number;
  private readonly reduced: Float64Array;

  constructor(
    readonly units: Float64Array,
    readonly diffuse: GrowingRegression,
  ) {
    this.size = units.length;
    this.width = diffuse.size + 1;
    this.means = new Float64Array(this.size * this.width);
    this.variance = new Float64Array(this.size * this.size);
    this.reduced = new Float64Array(this.width);
  }

  /** Of a weighted sum of the states. NaN while the observations leave it open. */
  estimate(weights: Float64Array): Estimate {
    const { size, width, means, reduced, units } = this;
    let unit = 0;
    for (let k = 0; k < width; k++) reduced[k] = 0;
    for (let i = 0; i < size; i++) {
      const weight = weights[i];
      if (weight === 0) continue;
      unit += (weight * units[i]) ** 2;
      for (let k = 0; k < width; k++) reduced[k] += weight * means[i * width + k];
    }
    const leverage = this.diffuse.reduce(reduced, 1 / unit);
    if (!(leverage < Infinity)) return OPEN;
    const variance = Math.max(0, this.product(weights, weights) + leverage);
    return { mean: reduced[width - 1], variance };
  }

  /** Of weighted sums that are not open. */
  covariance(sums: Float64Array[]): number[][] {
    const { diagonal } = this.diffuse;
    const reduced = sums.map((weights) => {
      this.estimate(weights);
      return this.reduced.slice();
    });
    return sums.map((first, i) =>
      sums.map((second, j) =>
        diagonal.reduce(
          (total, weight, k) => (weight ? total + (reduced[i][k] * reduced[j][k]) / weight : total),
          this.product(first, second),
        ),
      ),
    );
  }

  private product(first: Float64Array, second: Float64Array): number {
    const { size, variance } = this;
    let total = 0;
    for (let i = 0; i < size; i++) {
      if (first[i] === 0) continue;
      for (let j = 0; j < size; j++) total += first[i] * variance[i * size + j] * second[j];
    }
    return total;
  }
}
