import { NoAnswer } from "../../../numerics/failure";
import { mean } from "../../../numerics/statistics";
import { valuesAt } from "../firms";
import { RowCache } from "./kernel";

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
const SHRINK_EVERY = 100;
/** Fewer firms than this are not worth shrinking. */
const FEWEST_TO_SHRINK = 100;
/** The cache of one shrunken problem. */
const PART_BYTES = 20e6;

/** One entry for each firm of a problem. */
interface Variables {
  /** Its place in the kernel of the whole problem. */
  firms: Int32Array;
  beta: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  diagonal: Float64Array;
  /** y − Kβ. At the optimum it equals the bias wherever β is free. */
  residual: Float64Array;
}

/**
 * The dual of the soft-margin SVM in β = yα: minimise ½βᵀKβ − yᵀβ, with Σβ = 0 and β in a box.
 * Each step raises one β and lowers another, chosen by the second-order rule of Fan, Chen and Lin.
 */
class Dual {
  /** Infinite at that bound and else zero. Adding it is far quicker than an unpredictable branch. */
  private readonly atLower: Float64Array;
  private readonly atUpper: Float64Array;
  /** The firm with the highest residual among those whose β can rise. */
  private rising = -1;
  private highest = -Infinity;
  /** The lowest residual among those whose β can fall. */
  private lowest = Infinity;

  constructor(
    private readonly variables: Variables,
    private readonly kernel: RowCache,
    private readonly wholeKernel = kernel,
  ) {
    this.atLower = new Float64Array(variables.beta.length);
    this.atUpper = new Float64Array(variables.beta.length);
    variables.beta.forEach((value, t) => this.assign(t, value));
    this.findExtremes();
  }

  /** The budget counts the steps of a problem and of all its parts. */
  solve(tolerance: number, budget: { steps: number }): void {
    const count = this.variables.beta.length;
    for (let steps = 1; !(this.highest - this.lowest < tolerance); steps++) {
      if (budget.steps-- <= 0 || !Number.isFinite(this.highest - this.lowest)) throw notConverged();
      const open = steps % SHRINK_EVERY === 0 && count >= FEWEST_TO_SHRINK && this.unsettled();
      // A firm may have been set aside too early, so a part is not solved to the last digit at once.
      const enough = Math.max(tolerance, (this.highest - this.lowest) / 100);
      if (open && open.length <= count / 2) this.solvePart(open, enough, budget);
      else this.step();
    }
  }

  /** The mean over the free firms, or without any the middle of the interval that is optimal. */
  bias(): number {
    const free = this.variables.residual.filter((_, t) => this.atLower[t] + this.atUpper[t] === 0);
    return free.length > 0 ? mean(free) : (this.highest + this.lowest) / 2;
  }

  private step(): void {
    const { atLower, atUpper, rising: i } = this;
    const { beta, lower, upper, residual, diagonal } = this.variables;
    const rowI = this.kernel.row(i);
    const j = this.partner(i, rowI);
    const rowJ = this.kernel.row(j);
    const curvature = Math.max(diagonal[i] + diagonal[j] - 2 * rowI[j], TINY_CURVATURE);
    const roomI = upper[i] - beta[i];
    const roomJ = beta[j] - lower[j];
    const move = Math.min((residual[i] - residual[j]) / curvature, roomI, roomJ);
    this.assign(i, move === roomI ? upper[i] : beta[i] + move);
    this.assign(j, move === roomJ ? lower[j] : beta[j] - move);

    // This repeats `findExtremes`, to pass over the firms only once.
    let rising = -1;
    let highest = -Infinity;
    let lowest = Infinity;
    for (let t = 0; t < residual.length; t++) {
      const value = (residual[t] -= move * (rowI[t] - rowJ[t]));
      if (value - atUpper[t] > highest) {
        highest = value;
        rising = t;
      }
      if (value + atLower[t] < lowest) lowest = value;
    }
    this.rising = rising;
    this.highest = highest;
    this.lowest = lowest;
  }

  private partner(i: number, row: Float32Array): number {
    const { atLower, highest } = this;
    const { residual, diagonal } = this.variables;
    const own = diagonal[i];
    let best = -1;
    let bestGain = 0;
    for (let t = 0; t < residual.length; t++) {
      const slope = highest - residual[t] - atLower[t];
      // Rounding may leave the curvature between like firms just under zero.
      const curvature = Math.abs(own + diagonal[t] - 2 * row[t]) + TINY_CURVATURE;
      if (slope * Math.abs(slope) > bestGain * curvature) {
        best = t;
        bestGain = (slope * slope) / curvature;
      }
    }
    if (best < 0) throw notConverged();
    return best;
  }

  /** The firms that are not at a bound, or that a step might move off it. */
  private unsettled(): number[] {
    const { atLower, atUpper, highest, lowest } = this;
    const { residual } = this.variables;
    const open: number[] = [];
    for (let t = 0; t < residual.length; t++) {
      if (residual[t] - atUpper[t] >= lowest || residual[t] + atLower[t] <= highest) open.push(t);
    }
    return open;
  }

  /** Shrinking: solves for some firms alone, packed into a problem of their own. */
  private solvePart(open: number[], tolerance: number, budget: { steps: number }): void {
    const { firms, beta, lower, upper, diagonal, residual } = this.variables;
    const part = {
      firms: new Int32Array(valuesAt(firms, open)),
      beta: valuesAt(beta, open),
      lower: valuesAt(lower, open),
      upper: valuesAt(upper, open),
      diagonal: valuesAt(diagonal, open),
      residual: valuesAt(residual, open),
    };
    const gather = (k: number, row: Float32Array): void => {
      const whole = this.wholeKernel.row(part.firms[k]);
      for (let t = 0; t < row.length; t++) row[t] = whole[part.firms[t]];
    };
    const kernel = new RowCache(open.length, gather, PART_BYTES);
    new Dual(part, kernel, this.wholeKernel).solve(tolerance, budget);
    open.forEach((i, k) => {
      const change = part.beta[k] - beta[i];
      if (change === 0) return;
      const row = this.kernel.row(i);
      for (let t = 0; t < residual.length; t++) residual[t] -= change * row[t];
      this.assign(i, part.beta[k]);
    });
    this.findExtremes();
  }

  private assign(t: number, value: number): void {
    const { beta, lower, upper } = this.variables;
    beta[t] = value;
    this.atLower[t] = value <= lower[t] ? Infinity : 0;
    this.atUpper[t] = value >= upper[t] ? Infinity : 0;
  }

  private findExtremes(): void {
    [this.rising, this.highest, this.lowest] = [-1, -Infinity, Infinity];
    this.variables.residual.forEach((value, t) => {
      if (value - this.atUpper[t] > this.highest) [this.rising, this.highest] = [t, value];
      this.lowest = Math.min(this.lowest, value + this.atLower[t]);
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
  { signs, costs }: Labels,
  tolerance: number,
): Solution {
  const variables = {
    firms: Int32Array.from(signs.keys()),
    beta: new Float64Array(signs.length),
    lower: costs.map((cost, i) => Math.min(0, signs[i] * cost)),
    upper: costs.map((cost, i) => Math.max(0, signs[i] * cost)),
    diagonal,
    residual: signs.slice(),
  };
  const dual = new Dual(variables, kernel);
  dual.solve(tolerance, { steps: Math.max(2e6, 200 * signs.length) });
  const bias = dual.bias();
  if (!variables.residual.every(Number.isFinite) || !Number.isFinite(bias)) throw notConverged();
  return { weights: variables.beta, bias };
}
