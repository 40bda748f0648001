import { cholesky, whiten } from "../cholesky";
import { NoAnswer } from "../failure";
import { dot } from "../statistics";
import { DualMethod } from "./dual";
import {
  gradientAt,
  largestSize,
  type QuadraticProgramme,
  type ScaledProgramme,
  scaleProgramme,
} from "./programme";

export type { Constraint, QuadraticProgramme } from "./programme";

/** Hx + g is the sum of the rows, each times its multiplier. */
export interface QuadraticSolution {
  x: Float64Array;
  /** ½xᵀHx + gᵀx. */
  value: number;
  /** The places of the inequalities that bind, ascending. Their rows are independent. */
  active: number[];
  equalityMultipliers: Float64Array;
  /** Zero for an inequality that does not bind. */
  multipliers: Float64Array;
}

/** A scaled Hessian whose inverse has a root with larger entries counts as singular. */
const LARGEST_ROOT = 1e5;
const RIDGE = 1e-9;
const STATIONARY = 1e-12;
const MOST_ROUNDS = 100;

/** The columns of L⁻ᵀ, where LLᵀ is the matrix. */
function inverseRoot(matrix: Float64Array, size: number): Float64Array[] | undefined {
  const lower = cholesky(matrix, size);
  if (!lower) return undefined;
  const columns = Array.from({ length: size }, () => new Float64Array(size));
  for (let i = 0; i < size; i++) {
    const row = new Float64Array(size);
    row[i] = 1;
    whiten(lower, row);
    for (let j = i; j < size; j++) columns[j][i] = row[j];
  }
  return columns;
}

/**
 * For a singular Hessian: a ridge draws x to the last round's answer, until it no longer pulls.
 * Of many minima this finds one near the shortest.
 */
function solveProximally(programme: ScaledProgramme): DualMethod {
  const size = programme.linear.length;
  const hessian = programme.hessian.map((entry, at) => entry + (at % (size + 1) ? 0 : RIDGE));
  const root = inverseRoot(hessian, size);
  if (!root) throw new NoAnswer("The criterion of the constrained fit is not convex.");
  let centre: Float64Array = new Float64Array(size);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const linear = programme.linear.map((entry, j) => entry - RIDGE * centre[j]);
    const solved = new DualMethod({ ...programme, hessian, linear }, root).solve();
    const pull = RIDGE * largestSize(solved.x.map((value, j) => value - centre[j]));
    if (pull <= STATIONARY * Math.max(largestSize(linear), largestSize(solved.x))) return solved;
    centre = solved.x;
  }
  throw new NoAnswer("The criterion of the constrained fit has no minimum.");
}

function allFinite({ hessian, linear, constraints }: ScaledProgramme): boolean {
  return (
    [hessian, linear, ...constraints.map(({ row }) => row)].every((entries) =>
      entries.every(Number.isFinite),
    ) && constraints.every(({ bound }) => bound < Infinity)
  );
}

/**
 * Solves a dense convex quadratic programme, in any units, in some n³ steps. Constraints may repeat
 * or imply each other. Throws NoAnswer if they contradict each other or leave no minimum.
 */
export function solveQuadratic(programme: QuadraticProgramme): QuadraticSolution {
  const scaled = scaleProgramme(programme);
  if (!allFinite(scaled)) throw new NoAnswer("The constrained fit left the range of numbers.");
  const { equalityCount, units, lengths, linear } = scaled;
  const root = inverseRoot(scaled.hessian, units.length);
  const { x, active, multipliers } = root?.every((column) => largestSize(column) < LARGEST_ROOT)
    ? new DualMethod(scaled, root).solve()
    : solveProximally(scaled);
  const all = new Float64Array(lengths.length);
  active.forEach((i, j) => (all[i] = multipliers[j] / lengths[i]));
  return {
    x: x.map((value, j) => value * units[j]),
    value: (dot(x, gradientAt(scaled, x)) + dot(x, linear)) / 2,
    active: active
      .map((i) => i - equalityCount)
      .filter((i) => i >= 0)
      .sort((a, b) => a - b),
    equalityMultipliers: all.slice(0, equalityCount),
    multipliers: all.slice(equalityCount).map((value) => Math.max(value, 0)),
  };
}
