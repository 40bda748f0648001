import { mean } from "../../../numerics/statistics";
import { valuesAt } from "../firms";
import { notConverged, type Labels, type Solution } from "./problem";
import { cacheBytes, cacheSize, RowCache } from "./rows";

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
  /** The highest residual among the firms whose β can rise, and the lowest where it can fall. */
  private readonly extremes: Float64Array;
  /** The firm with that highest one. */
  private rising = -1;

  constructor(
    private readonly variables: Variables,
    private readonly kernel: RowCache,
    private readonly wholeKernel = kernel,
  ) {
    this.atLower = kernel.space.take(Float64Array, variables.beta.length);
    this.atUpper = kernel.space.take(Float64Array, variables.beta.length);
    this.extremes = kernel.space.take(Float64Array, 2);
    variables.beta.forEach((value, t) => this.assign(t, value));
    this.findExtremes();
  }

  private get highest(): number {
    return this.extremes[0];
  }

  private get lowest(): number {
    return this.extremes[1];
  }

  /** The budget counts the steps of a problem and of all its parts. */
  solve(tolerance: number, budget: { steps: number }): void {
    const count = this.variables.beta.length;
    for (let steps = 1; !(this.highest - this.lowest < tolerance); steps++) {
      if (budget.steps-- <= 0 || !Number.isFinite(this.highest - this.lowest)) throw notConverged();
      const open = steps % SHRINK_EVERY === 0 && count >= FEWEST_TO_SHRINK && this.unsettled();
      // A firm may have been set aside too early, so a part is not solved to the last digit at once.
      const enough = Math.max(tolerance, (this.highest - this.lowest) / 100);
      if (!open || open.length > count / 2) this.step();
      else this.kernel.space.briefly(() => this.solvePart(open, enough, budget));
    }
  }

  /** The mean over the free firms, or without any the middle of the interval that is optimal. */
  bias(): number {
    const free = this.variables.residual.filter((_, t) => this.atLower[t] + this.atUpper[t] === 0);
    return free.length > 0 ? mean(free) : (this.highest + this.lowest) / 2;
  }

  private step(): void {
    const { atLower, atUpper, extremes, highest, rising: i } = this;
    const { advance, partner } = this.kernel.space.loops;
    const { beta, lower, upper, residual, diagonal } = this.variables;
    const rowI = this.kernel.row(i);
    const count = residual.length;
    const j = partner(
      residual,
      highest,
      rowI,
      diagonal,
      diagonal[i],
      TINY_CURVATURE,
      atLower,
      count,
    );
    if (j < 0) throw notConverged();
    const rowJ = this.kernel.row(j);
    const curvature = Math.max(diagonal[i] + diagonal[j] - 2 * rowI[j], TINY_CURVATURE);
    const roomI = upper[i] - beta[i];
    const roomJ = beta[j] - lower[j];
    const move = Math.min((residual[i] - residual[j]) / curvature, roomI, roomJ);
    this.assign(i, move === roomI ? upper[i] : beta[i] + move);
    this.assign(j, move === roomJ ? lower[j] : beta[j] - move);
    this.rising = advance(residual, move, rowI, rowJ, atLower, atUpper, extremes, count);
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
    const { space } = this.kernel;
    const part = {
      firms: space.take(Int32Array, open.length),
      beta: valuesAt(beta, open),
      lower: valuesAt(lower, open),
      upper: valuesAt(upper, open),
      diagonal: space.copyOf(valuesAt(diagonal, open)),
      residual: space.copyOf(valuesAt(residual, open)),
    };
    part.firms.set(valuesAt(firms, open));
    const kernel = new RowCache(space, cacheSize(open.length, open.length, PART_BYTES), (k, row) =>
      space.loops.gather(this.wholeKernel.row(part.firms[k]), part.firms, row, open.length),
    );
    new Dual(part, kernel, this.wholeKernel).solve(tolerance, budget);
    open.forEach((i, k) => {
      const change = part.beta[k] - beta[i];
      if (change === 0) return;
      space.loops.addMultiple(residual, -change, this.kernel.row(i), residual.length);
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

  /** By a step of no length. */
  private findExtremes(): void {
    const { atLower, atUpper, extremes } = this;
    const { space } = this.kernel;
    const { residual } = this.variables;
    const count = residual.length;
    this.rising = space.briefly(() => {
      const none = space.take(Float32Array, count).fill(0);
      return space.loops.advance(residual, 0, none, none, atLower, atUpper, extremes, count);
    });
  }
}

/** The most that `solveSmo` takes of the workspace. Each part is at most half of the one before. */
export function smoBytes(count: number): number {
  const half = Math.floor(count / 2);
  if (count < FEWEST_TO_SHRINK) return 40 * count;
  return 40 * count + cacheBytes(cacheSize(half, half, PART_BYTES)) + smoBytes(half);
}

/** Sequential minimal optimisation with shrinking. The kernel's rows may go on beyond the labels. */
export function solveSmo(
  kernel: RowCache,
  diagonal: Float64Array,
  { signs, costs }: Labels,
  tolerance: number,
): Solution {
  const { space } = kernel;
  return space.briefly(() => {
    const variables = {
      firms: Int32Array.from(signs.keys()),
      beta: new Float64Array(signs.length),
      lower: costs.map((cost, i) => Math.min(0, signs[i] * cost)),
      upper: costs.map((cost, i) => Math.max(0, signs[i] * cost)),
      diagonal: space.copyOf(diagonal.subarray(0, signs.length)),
      residual: space.copyOf(signs),
    };
    const dual = new Dual(variables, kernel);
    dual.solve(tolerance, { steps: Math.max(2e6, 200 * signs.length) });
    const bias = dual.bias();
    if (!variables.residual.every(Number.isFinite) || !Number.isFinite(bias)) throw notConverged();
    return { weights: variables.beta, bias };
  });
}
