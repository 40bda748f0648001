import { NoAnswer } from "../../../numerics/failure";
import type { RowCache } from "./kernel";

/** A score is the bias plus the weighted sum of some columns: kernel values or features. */
export interface Solution {
  weights: Float64Array;
  bias: number;
}

/** The firms to learn from: +1 for a default and −1 for a sound one, and the cost of each error. */
export interface Labels {
  signs: Float64Array;
  costs: Float64Array;
}

/** Stands in for the curvature between two equal firms. */
const TINY_CURVATURE = 1e-12;
const SHRINK_EVERY = 1000;

/**
 * The dual of the soft-margin SVM in β = yα: minimise ½βᵀKβ − yᵀβ, with Σβ = 0 and β in a box.
 * Each step raises one β and lowers another, chosen by the second-order rule of Fan, Chen and Lin.
 */
class Dual {
  readonly beta: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  /** y − Kβ, kept current for the active firms. At the optimum it is the bias where β is free. */
  private readonly residual: Float64Array;
  /** The part of Kβ that comes from firms at their cost, for all firms, to make unshrinking cheap. */
  private readonly bounded: Float64Array;
  private readonly active: Int32Array;
  private activeCount: number;
  /** The firm with the highest residual among those whose β can rise. */
  private rising = -1;
  private highest = -Infinity;
  /** The lowest residual among those whose β can fall. */
  private lowest = Infinity;

  constructor(
    private readonly kernel: RowCache,
    private readonly diagonal: Float64Array,
    private readonly labels: Labels,
  ) {
    const { signs, costs } = labels;
    this.beta = new Float64Array(signs.length);
    this.lower = costs.map((cost, i) => Math.min(0, signs[i] * cost));
    this.upper = costs.map((cost, i) => Math.max(0, signs[i] * cost));
    this.residual = signs.slice();
    this.bounded = new Float64Array(signs.length);
    this.active = Int32Array.from(signs, (_, i) => i);
    this.activeCount = signs.length;
    this.findExtremes();
  }

  get violation(): number {
    return this.highest - this.lowest;
  }

  step(): void {
    const { beta, lower, upper, residual, active, activeCount, diagonal } = this;
    const i = this.rising;
    const rowI = this.kernel.row(i);
    const j = this.partner(i, rowI);
    const rowJ = this.kernel.row(j);
    const curvature = Math.max(diagonal[i] + diagonal[j] - 2 * rowI[j], TINY_CURVATURE);
    const [roomI, roomJ] = [upper[i] - beta[i], beta[j] - lower[j]];
    const move = Math.min((residual[i] - residual[j]) / curvature, roomI, roomJ);
    this.assign(i, move === roomI ? upper[i] : beta[i] + move, rowI);
    this.assign(j, move === roomJ ? lower[j] : beta[j] - move, rowJ);

    let [rising, highest, lowest] = [-1, -Infinity, Infinity];
    for (let k = 0; k < activeCount; k++) {
      const t = active[k];
      const value = (residual[t] -= move * (rowI[t] - rowJ[t]));
      if (value > highest && beta[t] < upper[t]) {
        highest = value;
        rising = t;
      }
      if (value < lowest && beta[t] > lower[t]) lowest = value;
    }
    [this.rising, this.highest, this.lowest] = [rising, highest, lowest];
  }

  /** Sets aside the firms at a bound that no step would now choose. */
  shrink(): void {
    const { beta, lower, upper, residual, active, highest, lowest } = this;
    let kept = 0;
    for (const t of active.subarray(0, this.activeCount)) {
      const settled =
        (beta[t] === upper[t] && residual[t] > highest) ||
        (beta[t] === lower[t] && residual[t] < lowest);
      if (!settled) active[kept++] = t;
    }
    this.activeCount = kept;
  }

  unshrink(): void {
    const { beta, residual, active, bounded } = this;
    const { signs, costs } = this.labels;
    const count = beta.length;
    if (this.activeCount === count) return;
    for (let t = 0; t < count; t++) {
      active[t] = t;
      residual[t] = signs[t] - bounded[t];
    }
    for (let i = 0; i < count; i++) {
      if (beta[i] === 0 || Math.abs(beta[i]) === costs[i]) continue;
      const row = this.kernel.row(i);
      for (let t = 0; t < count; t++) residual[t] -= beta[i] * row[t];
    }
    this.activeCount = count;
    this.findExtremes();
  }

  /** The mean over the free firms, or without any the middle of the interval that is optimal. */
  bias(): number {
    const free = this.residual.filter(
      (_, t) => this.beta[t] > this.lower[t] && this.beta[t] < this.upper[t],
    );
    if (free.length === 0) return (this.highest + this.lowest) / 2;
    return free.reduce((total, value) => total + value) / free.length;
  }

  private partner(i: number, row: Float32Array): number {
    const { beta, lower, residual, active, activeCount, diagonal, highest } = this;
    const own = diagonal[i];
    let [best, bestGain] = [-1, 0];
    for (let k = 0; k < activeCount; k++) {
      const t = active[k];
      const slope = highest - residual[t];
      const curvature = own + diagonal[t] - 2 * row[t];
      if (slope * slope > bestGain * curvature && slope > 0 && beta[t] > lower[t]) {
        const gain = (slope * slope) / Math.max(curvature, TINY_CURVATURE);
        if (gain > bestGain) [best, bestGain] = [t, gain];
      }
    }
    return best;
  }

  private assign(i: number, value: number, row: Float32Array): void {
    const { beta, bounded } = this;
    const cost = this.labels.costs[i];
    const change =
      (Math.abs(value) === cost ? value : 0) - (Math.abs(beta[i]) === cost ? beta[i] : 0);
    beta[i] = value;
    if (change !== 0) for (let t = 0; t < bounded.length; t++) bounded[t] += change * row[t];
  }

  private findExtremes(): void {
    [this.rising, this.highest, this.lowest] = [-1, -Infinity, Infinity];
    this.residual.forEach((value, t) => {
      if (value > this.highest && this.beta[t] < this.upper[t]) {
        [this.rising, this.highest] = [t, value];
      }
      if (value < this.lowest && this.beta[t] > this.lower[t]) this.lowest = value;
    });
  }
}

export function notConverged(): NoAnswer {
  return new NoAnswer(
    'c: the SVM did not converge. Use a smaller c, or ratios of one scale ("transform=rank").',
  );
}

/** Sequential minimal optimisation with shrinking. The kernel's rows may go on beyond the labels. */
export function solveSmo(
  kernel: RowCache,
  diagonal: Float64Array,
  labels: Labels,
  tolerance: number,
): Solution {
  const dual = new Dual(kernel, diagonal, labels);
  const count = labels.signs.length;
  const period = Math.min(SHRINK_EVERY, Math.ceil(count / 4));
  let rechecked = false;
  for (let steps = 1; steps <= Math.max(2e6, 200 * count); steps++) {
    if (dual.violation < tolerance) dual.unshrink();
    if (dual.violation < tolerance) {
      const bias = dual.bias();
      if (Number.isFinite(bias)) return { weights: dual.beta, bias };
      break;
    }
    if (!Number.isFinite(dual.violation)) break;
    dual.step();
    if (steps % period !== 0 || dual.violation < tolerance) continue;
    // Firms that were set aside early get one more look when the end is near.
    if (!rechecked && dual.violation < 10 * tolerance) {
      rechecked = true;
      dual.unshrink();
    }
    dual.shrink();
  }
  throw notConverged();
}
