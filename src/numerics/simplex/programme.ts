/**
 * Minimise c·z subject to A z = b and z ≥ 0, with the present solution. The first `rows` columns of
 * A are the identity: the slacks.
 */
export interface Programme {
  readonly rows: number;
  /** How many columns are in use. */
  count: number;
  /** One column after another. */
  readonly columns: Float64Array;
  /** The same columns in blocks, for the passes over them all. */
  readonly blocks: Float64Array;
  readonly guide?: Guide;
  readonly costs: Float64Array;
  readonly right: Float64Array;
  /** Variables that may not enter the basis. */
  readonly barred: Uint8Array;
  /** The variable in each place of the basis, or −1 − i for the artificial one of row i. */
  readonly basic: Int32Array;
  /** The value in each place of the basis. */
  readonly values: Float64Array;
  /** The change in the minimum per unit of each right-hand side. */
  readonly duals: Float64Array;
}

/** What the caller knows of the solution. It changes the path to the minimum, and nothing else. */
export interface Guide {
  readonly vector: Float64Array;
  /**
   * Replaces each column's inner product with the vector by its appeal: a guess at how far its
   * variable can rise, which is never negative. The reduced costs are weighed by it.
   */
  toAppeal(products: Float64Array): void;
}

/** The steps of the simplex method, in one kind of arithmetic. */
export interface Pivoter {
  /** From a basis of slacks and artificial variables, finds a feasible point if there is one. */
  findFeasible(): boolean;
  /** Goes on from the present point under the present costs. False if there is no lower bound. */
  minimise(): boolean;
  /** Bars the variables that would raise the cost, and so are zero at every optimum. */
  barCostly(): void;
}

/** Floating point could not vouch for its answer. */
export class LostAccuracy extends Error {}

/** The reduced cost as a share of its terms, which no change of units alters. */
export function relativeCost(programme: Programme, variable: number, cost: number): number {
  const { rows, columns, duals } = programme;
  let reduced = cost;
  let terms = Math.abs(cost);
  for (let i = 0, at = variable * rows; i < rows; i++, at++) {
    const term = duals[i] * columns[at];
    reduced -= term;
    terms += Math.abs(term);
  }
  return reduced === 0 ? 0 : reduced / terms;
}

/** Numbers from 1 to 2 that stand in no simple ratio, for breaking ties. */
export function uneven(index: number): number {
  return 1 + (Math.sqrt(index + 2.3) % 1);
}
