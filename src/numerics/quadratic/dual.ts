import { NoAnswer } from "../failure";
import { dot } from "../statistics";
import { ActiveFactors } from "./active-set";
import { gradientAt, largestSize, type ScaledProgramme } from "./programme";

// Shortfalls are shares of the size of x.
const MET = 1e-13;
/** Rounding can leave this much on a constraint that the active ones imply. */
const IMPLIED = 1e-9;
const STEPS_PER_CONSTRAINT = 50;

/**
 * The dual active-set method of Goldfarb and Idnani (1983). It starts from the free minimum and
 * takes in the worst broken constraint, so it needs no feasible start and ends on an exact face.
 */
export class DualMethod {
  readonly x: Float64Array;
  /** The places of the active constraints, and their multipliers. */
  readonly active: number[] = [];
  multipliers: number[] = [];
  private readonly factors: ActiveFactors;
  /** Constraints that need no look while the active ones stay. */
  private readonly implied = new Set<number>();
  private stepsLeft: number;

  /** `root` holds the columns of a J with JJᵀ = H⁻¹. */
  constructor(
    private readonly programme: ScaledProgramme,
    root: Float64Array[],
  ) {
    this.x = new Float64Array(root.length);
    this.factors = new ActiveFactors(root.map((column) => column.slice()));
    this.stepsLeft = STEPS_PER_CONSTRAINT * (programme.constraints.length + 1);
  }

  solve(): this {
    this.refine();
    for (let i = 0; i < this.programme.equalityCount; i++) this.takeIn(i);
    do {
      for (let i = this.worstBroken(); i >= 0; i = this.worstBroken()) this.takeIn(i);
      this.refine();
    } while (this.worstBroken() >= 0);
    return this;
  }

  private shortfall(i: number): number {
    const { row, bound } = this.programme.constraints[i];
    return bound - dot(row, this.x);
  }

  private get size(): number {
    return Math.max(largestSize(this.x), largestSize(this.programme.linear));
  }

  private worstBroken(): number {
    const { constraints, equalityCount } = this.programme;
    let [worst, most] = [-1, MET * this.size];
    for (let i = equalityCount; i < constraints.length; i++) {
      const shortfall = this.shortfall(i);
      if (shortfall > most && !this.implied.has(i) && !this.active.includes(i))
        [worst, most] = [i, shortfall];
    }
    return worst;
  }

  /** Steps towards a constraint, and lets go of each active one whose multiplier reaches zero. */
  private takeIn(i: number): void {
    const { factors, x } = this;
    for (let multiplier = 0; this.stepsLeft-- > 0;) {
      const projected = factors.project(this.programme.constraints[i].row);
      const [free, shortfall] = [factors.freeSquare(projected), this.shortfall(i)];
      if (free === 0 && multiplier === 0 && Math.abs(shortfall) <= IMPLIED * this.size) {
        this.implied.add(i);
        return;
      }
      const weights = factors.weights(projected);
      const [leaving, partial] = this.firstToLeave(weights);
      const full = free > 0 ? shortfall / free : Infinity;
      const step = Math.min(full, partial);
      if (step === Infinity) throw new NoAnswer("The constraints contradict each other.");
      if (free > 0) factors.moveFreely(x, projected, step);
      this.multipliers = this.multipliers.map((value, j) => value - step * weights[j]);
      multiplier += step;
      if (full <= partial) {
        factors.add(projected);
        this.active.push(i);
        this.multipliers.push(multiplier);
        return this.restore();
      }
      factors.drop(leaving);
      this.active.splice(leaving, 1);
      this.multipliers.splice(leaving, 1);
      this.implied.clear();
    }
    throw new NoAnswer("The constrained fit did not converge.");
  }

  /** The active inequality whose multiplier runs out first, and the step at which it does. */
  private firstToLeave(weights: Float64Array): [place: number, step: number] {
    const noise = MET * largestSize(weights);
    let first: [number, number] = [-1, Infinity];
    weights.forEach((weight, j) => {
      if (this.active[j] < this.programme.equalityCount || weight <= noise) return;
      const step = Math.max(this.multipliers[j], 0) / weight;
      if (step < first[1]) first = [j, step];
    });
    return first;
  }

  /** A long step leaves the active constraints off by its rounding. */
  private restore(): void {
    this.factors.restore(
      this.x,
      this.active.map((i) => this.shortfall(i)),
    );
  }

  /** A Newton step on the present face, from what is left of the optimality conditions. */
  private refine(): void {
    const { factors, programme, x } = this;
    const left = gradientAt(programme, x);
    this.active.forEach((i, j) => {
      const { row } = programme.constraints[i];
      for (let k = 0; k < left.length; k++) left[k] -= this.multipliers[j] * row[k];
    });
    const projected = factors.project(left);
    factors.moveFreely(x, projected, -1);
    factors.weights(projected).forEach((weight, j) => (this.multipliers[j] += weight));
    this.restore();
  }
}
