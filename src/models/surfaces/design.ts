import type { SparseChain } from "../../numerics/sparse";
import type { Basis } from "./basis";

/**
 * All that a fit needs of the quotes. For a surface with coefficients c, the criterion of a day is
 * squares − 2 cᵀ cross + cᵀ gram c, so after these sums the number of quotes costs nothing.
 */
export interface Design {
  basis: Basis;
  /** The quotes of each day. */
  counts: Int32Array;
  squares: Float64Array;
  /** Days by elements of the basis. */
  cross: SparseChain;
  /** Days by pairs of elements. A pair stands once for both of its places in the matrix. */
  gram: SparseChain;
  pairs: { first: Int32Array; second: Int32Array };
  /**
   * Overwrites the coefficients of `size` functions with the solution of their normal equations.
   * Each pair has a packed lower triangle in `blocks`. `stiffness` weighs the roughness penalty.
   */
  solve(system: FunctionSystem, coefficients: Float64Array): void;
}

export interface FunctionSystem {
  size: number;
  blocks: Float64Array;
  right: Float64Array;
  stiffness: number;
  /** Whether places without data must settle too, which an iterative solver otherwise lets lag. */
  thorough: boolean;
}

/** The place of entry (i, j) of a symmetric matrix in its packed lower triangle. */
export function packed(i: number, j: number): number {
  return i >= j ? ((i * (i + 1)) >> 1) + j : ((j * (j + 1)) >> 1) + i;
}

export function dailyCounts(starts: Int32Array): Int32Array {
  return starts.slice(1).map((end, day) => end - starts[day]);
}
