import { placeInBlocks } from "../simd/blocks";
import { padded } from "../simd/workspace";
import { ExactPivoter } from "./exact";
import { FloatingPivoter } from "./floating";
import { headStartBytes } from "./head-start";
import { withSpace } from "./loops";
import { pricingBytes } from "./pricing";
import { LostAccuracy, type Guide, type Pivoter, type Programme } from "./programme";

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
  readonly blocks: Float64Array;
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
    readonly guide?: Guide,
  ) {
    this.count = rows;
    this.columns = new Float64Array((rows + capacity) * rows);
    this.blocks = new Float64Array(padded(rows + capacity) * rows);
    for (let i = 0; i < rows; i++)
      this.columns[i * rows + i] = this.blocks[placeInBlocks(i, rows) + 8 * i] = 1;
    this.costs = new Float64Array(rows + capacity);
    this.barred = new Uint8Array(rows + capacity);
    this.right = new Float64Array(rows);
    this.basic = new Int32Array(rows);
    this.values = new Float64Array(rows);
    this.duals = new Float64Array(rows);
    this.pivoter = this.floating = new FloatingPivoter(this);
  }

  /** It counts from the next `start`. */
  setColumn(variable: number, column: Float64Array): void {
    const { rows, columns, blocks } = this;
    const place = placeInBlocks(variable, rows);
    for (let i = 0; i < rows; i++) columns[variable * rows + i] = blocks[place + 8 * i] = column[i];
    this.count = Math.max(this.count, variable + 1);
  }

  valueOf(variable: number): number {
    const place = this.basic.indexOf(variable);
    return place < 0 ? 0 : this.values[place];
  }

  /** Runs steps that begin with `start`, and again in slower arithmetic while a check fails. */
  run<T>(steps: () => T, arithmetic: Arithmetic = "quick"): T {
    this.pivoter = arithmetic === "exact" ? new ExactPivoter(this) : this.floating;
    try {
      return withSpace(pricingBytes(this) + headStartBytes(this), (space) => {
        this.floating.prepare(space, arithmetic === "careful");
        return steps();
      });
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
