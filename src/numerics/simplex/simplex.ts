import { ExactPivoter } from "./exact";
import { FloatingPivoter } from "./floating";
import { LostAccuracy, type Pivoter, type Programme } from "./programme";

export const ARITHMETICS = ["quick", "careful", "exact"] as const;

export type Arithmetic = (typeof ARITHMETICS)[number];

/**
 * Solves many linear programmes with few rows and shared columns: minimise c·z subject to A z ≤ b,
 * or = b in chosen rows, and z ≥ 0. Variable i is the slack of row i, and the caller's columns
 * follow from `rows` on. Costs should be scaled so that a minimum under 1 in size counts as small.
 */
export class Simplex implements Programme {
  count: number;
  readonly columns: Float64Array;
  readonly costs: Float64Array;
  readonly right: Float64Array;
  readonly barred: Uint8Array;
  readonly basic: Int32Array;
  readonly values: Float64Array;
  readonly duals: Float64Array;

  private readonly floating: FloatingPivoter;
  private pivoter: Pivoter;

  constructor(
    readonly rows: number,
    capacity: number,
    private readonly equalities: readonly number[] = [],
  ) {
    this.count = rows;
    this.columns = new Float64Array((rows + capacity) * rows);
    for (let i = 0; i < rows; i++) this.columns[i * rows + i] = 1;
    this.costs = new Float64Array(rows + capacity);
    this.barred = new Uint8Array(rows + capacity);
    this.right = new Float64Array(rows);
    this.basic = new Int32Array(rows);
    this.values = new Float64Array(rows);
    this.duals = new Float64Array(rows);
    this.pivoter = this.floating = new FloatingPivoter(this);
  }

  setColumn(variable: number, column: Float64Array): void {
    for (let i = 0; i < this.rows; i++) this.columns[variable * this.rows + i] = column[i];
    this.count = Math.max(this.count, variable + 1);
  }

  valueOf(variable: number): number {
    const place = this.basic.indexOf(variable);
    return place < 0 ? 0 : this.values[place];
  }

  /** Runs steps that begin with `start`, and again in slower arithmetic while a check fails. */
  run<T>(steps: () => T, arithmetic: Arithmetic = "quick"): T {
    this.floating.careful = arithmetic === "careful";
    this.pivoter = arithmetic === "exact" ? new ExactPivoter(this) : this.floating;
    try {
      return steps();
    } catch (error) {
      if (!(error instanceof LostAccuracy)) throw error;
      return this.run(steps, arithmetic === "quick" ? "careful" : "exact");
    }
  }

  /** Clears the costs and finds a feasible point, if there is one, without the variable `omitted`. */
  start(right: Float64Array, omitted = -1): boolean {
    const { rows, basic, barred, count } = this;
    this.right.set(right);
    this.costs.fill(0, 0, count);
    barred.fill(0, 0, count);
    for (const row of this.equalities) barred[row] = 1;
    if (omitted >= 0) barred[omitted] = 1;
    for (let i = 0; i < rows; i++) basic[i] = right[i] < 0 || barred[i] ? -1 - i : i;
    return this.pivoter.findFeasible();
  }

  /** Goes on from the present point under the present costs. False if there is no lower bound. */
  minimise(): boolean {
    return this.pivoter.minimise();
  }

  /** Confines later steps to the points that are optimal now, and clears the costs. */
  keepOptimal(): void {
    this.pivoter.barCostly();
    this.costs.fill(0, 0, this.count);
  }
}
