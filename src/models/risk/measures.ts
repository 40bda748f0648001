import { quantile } from "../../numerics/statistics";

/** Both measures are positive for a loss. */
export interface Risk {
  level: number;
  valueAtRisk: number;
  shortfall: number;
}

export interface TailRisk extends Risk {
  /** Monte Carlo standard errors. */
  valueAtRiskError: number;
  shortfallError: number;
}

/** How many of the largest of `count` losses the measures need. The least of them is the value at risk. */
export function tailSize(count: number, level: number): number {
  // The product may come out a rounding error above a whole number.
  return count - Math.ceil(count * level - 1e-7) + 1;
}

/** The measures of `count` equally likely losses, from all or the largest of them in ascending order. */
export function sampleRisk(losses: Float64Array, level: number, count = losses.length): Risk {
  const at = losses.length - tailSize(count, level);
  const valueAtRisk = losses[at];
  let excess = 0;
  for (let i = at + 1; i < losses.length; i++) excess += (losses[i] - valueAtRisk) / count;
  return { level, valueAtRisk, shortfall: valueAtRisk + excess / (1 - level) };
}

/** Value at risk and expected shortfall of independent simulated losses, in ascending order. */
export function tailRisk(losses: Float64Array, level: number): TailRisk {
  const n = losses.length;
  const risk = sampleRisk(losses, level);
  const excess = (risk.shortfall - risk.valueAtRisk) * (1 - level);
  let square = 0;
  for (let i = n - tailSize(n, level); i < n; i++)
    square += (losses[i] - risk.valueAtRisk) ** 2 / n;
  // Order statistics two deviations of the binomial count away span four standard errors.
  const reach = 2 * Math.sqrt((level * (1 - level)) / n);
  return {
    ...risk,
    valueAtRiskError: (quantile(losses, level + reach) - quantile(losses, level - reach)) / 4,
    shortfallError: Math.sqrt((square - excess * excess) / n) / (1 - level),
  };
}

/** Sums each asset's part of the scenarios in the tail, so that the parts add up to the shortfall. */
export class ShortfallSplit {
  private readonly beyond: Float64Array;
  private readonly atEdge: Float64Array;
  private beyondCount = 0;
  private edgeCount = 0;
  private count = 0;

  constructor(
    private readonly risk: Risk,
    assets: number,
  ) {
    this.beyond = new Float64Array(assets);
    this.atEdge = new Float64Array(assets);
  }

  add(losses: Float64Array, byAsset: Float64Array[]): void {
    this.count += losses.length;
    losses.forEach((loss, i) => {
      if (loss < this.risk.valueAtRisk) return;
      const onEdge = loss === this.risk.valueAtRisk;
      const sums = onEdge ? this.atEdge : this.beyond;
      byAsset.forEach((parts, j) => (sums[j] += parts[i]));
      if (onEdge) this.edgeCount++;
      else this.beyondCount++;
    });
  }

  contributions(): Float64Array {
    const tail = this.count * (1 - this.risk.level);
    const edgeWeight = (tail - this.beyondCount) / this.edgeCount;
    return this.beyond.map((sum, j) => (sum + edgeWeight * this.atEdge[j]) / tail);
  }
}
