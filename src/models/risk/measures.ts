import { quantile } from "../../numerics/statistics";

export interface TailRisk {
  level: number;
  valueAtRisk: number;
  shortfall: number;
  /** Monte Carlo standard errors. */
  valueAtRiskError: number;
  shortfallError: number;
}

/** Value at risk and expected shortfall of independent simulated losses, in ascending order. */
export function tailRisk(losses: Float64Array, level: number): TailRisk {
  const n = losses.length;
  // The product may come out a rounding error above a whole number.
  const at = Math.ceil(n * level - 1e-7) - 1;
  const valueAtRisk = losses[at];
  let excess = 0;
  let square = 0;
  for (let i = at + 1; i < n; i++) {
    excess += (losses[i] - valueAtRisk) / n;
    square += (losses[i] - valueAtRisk) ** 2 / n;
  }
  // Order statistics two deviations of the binomial count away span four standard errors.
  const reach = 2 * Math.sqrt((level * (1 - level)) / n);
  return {
    level,
    valueAtRisk,
    shortfall: valueAtRisk + excess / (1 - level),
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
    private readonly risk: TailRisk,
    assets: number,
  ) {
    this.beyond = new Float64Array(assets);
    this.atEdge = new Float64Array(assets);
  }

  add(loss: number, assetLosses: Float64Array): void {
    this.count++;
    if (loss < this.risk.valueAtRisk) return;
    const onEdge = loss === this.risk.valueAtRisk;
    const sums = onEdge ? this.atEdge : this.beyond;
    assetLosses.forEach((part, j) => (sums[j] += part));
    if (onEdge) this.edgeCount++;
    else this.beyondCount++;
  }

  contributions(): Float64Array {
    const tail = this.count * (1 - this.risk.level);
    const edgeWeight = (tail - this.beyondCount) / this.edgeCount;
    return this.beyond.map((sum, j) => (sum + edgeWeight * this.atEdge[j]) / tail);
  }
}
