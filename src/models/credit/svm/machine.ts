import { dot, sum } from "../../../numerics/statistics";
import { indices, pickPoints, pointAt, type Points } from "../firms";
import { favouringRare } from "../sampling";
import { kernelDiagonal, type Kernel } from "./kernel";
import { withSpace, type Row, type Space } from "./loops";
import { solveOneNorm } from "./one-norm";
import type { Labels, Solution } from "./problem";
import { cacheBytes, cacheSize, kernelRows, measureRows, rowsBytes, type RowCache } from "./rows";
import { smoBytes, solveSmo } from "./smo";
import { solveSmooth } from "./smooth";

export const SVM_METHODS = ["standard", "smooth", "reduced", "l1"] as const;

export interface Learner {
  method: (typeof SVM_METHODS)[number];
  /** Both classes weigh the same in the loss. */
  balance: boolean;
  smoothing: number;
  /** The size of the reduced set. */
  basis?: number;
}

export interface Tuning {
  kernel: Kernel;
  c: number;
}

/** A score function: bias + Σ weight K(centre, x). A linear one has its w as the only centre. */
export interface Machine {
  kernel: Kernel;
  centres: Points;
  weights: Float64Array;
  bias: number;
}

/** The firms to learn from come first among the points, and those to be scored follow. */
export interface Task {
  points: Points;
  defaulted: Uint8Array;
}

export interface Trained {
  /** Made on demand, since tuning needs only the scores. */
  machine(): Machine;
  heldOut: Float64Array;
}

export const MOST_DEFAULT_BASIS = 400;
const TOLERANCES = { rough: { smo: 1e-3, newton: 1e-6 }, exact: { smo: 1e-5, newton: 1e-12 } };
export type Precision = keyof typeof TOLERANCES;

export function labelsOf(defaulted: Uint8Array, c: number, balance: boolean): Labels {
  const rate = sum(defaulted) / defaulted.length;
  const signs = Float64Array.from(defaulted, (flag) => 2 * flag - 1);
  const costs = signs.map((sign) => (balance ? c / (2 * (sign > 0 ? rate : 1 - rate)) : c));
  return { signs, costs };
}

function linearMachine({ weights, bias }: Solution): Machine {
  const centres = { count: 1, width: weights.length, values: weights };
  return { kernel: { kind: "linear" }, centres, weights: Float64Array.of(1), bias };
}

function fromFeatures({ points, defaulted }: Task, solution: Solution): Trained {
  const heldOut = new Float64Array(points.count - defaulted.length).map(
    (_, t) => solution.bias + dot(solution.weights, pointAt(points, defaulted.length + t)),
  );
  return { machine: () => linearMachine(solution), heldOut };
}

function fromKernel(
  { points, defaulted }: Task,
  kernel: Kernel,
  rows: RowCache,
  basis: number[],
  solution: Solution,
): Trained {
  const support = basis.filter((_, k) => solution.weights[k] !== 0);
  const weights = solution.weights.filter((weight) => weight !== 0);
  const { bias } = solution;
  const { space } = rows;
  const heldOut = space.briefly(() => {
    const scores = space.take(Float64Array, points.count - defaulted.length).fill(bias);
    for (let k = 0; k < support.length && scores.length > 0; k++) {
      const row = rows.row(support[k]).subarray(defaulted.length);
      space.loops.addMultiple(scores, weights[k], row, scores.length);
    }
    return scores.slice();
  });
  const machine = (): Machine => {
    const centres = pickPoints(points, support);
    if (kernel.kind !== "linear") return { kernel, centres, weights, bias };
    const w = new Float64Array(points.width);
    weights.forEach((weight, k) => pointAt(centres, k).forEach((x, f) => (w[f] += weight * x)));
    return linearMachine({ weights: w, bias });
  };
  return { machine, heldOut };
}

/** The paper's reduced set: the rarer class and as many of the other. */
function reducedSet(defaulted: Uint8Array, basis: number | undefined): number[] {
  const rare = Math.min(sum(defaulted), defaulted.length - sum(defaulted));
  const size = basis ?? Math.min(2 * rare, MOST_DEFAULT_BASIS);
  return favouringRare(defaulted, indices(defaulted.length), size);
}

/** The linear machines that need no kernel, for one c after another. */
function trainOnFeatures(
  task: Task,
  tunings: Tuning[],
  learner: Learner,
  precision: Precision,
): Trained[] {
  const { points, defaulted } = task;
  const labels = tunings.map(({ c }) => labelsOf(defaulted, c, learner.balance));
  if (learner.method === "l1")
    return labels.map((each) => fromFeatures(task, solveOneNorm(points, each)));
  const columns = indices(points.width).map((f) =>
    new Float64Array(defaulted.length).map((_, i) => points.values[i * points.width + f]),
  );
  const solve = smoothSolver(columns, learner, precision);
  return labels.map((each) => fromFeatures(task, solve(each)));
}

/** Each solution is the start of the next. */
function smoothSolver(
  columns: Row[],
  { smoothing }: Learner,
  precision: Precision,
): (labels: Labels) => Solution {
  const tolerance = TOLERANCES[precision].newton;
  let start: Solution | undefined;
  return (labels) => (start = solveSmooth(columns, labels, { smoothing, tolerance, start }));
}

function trainOnKernels(
  task: Task,
  tunings: Tuning[],
  learner: Learner,
  precision: Precision,
): Trained[] {
  const { points, defaulted } = task;
  const { method, basis, balance } = learner;
  const centres = method === "reduced" ? reducedSet(defaulted, basis) : indices(defaulted.length);
  const bounded = cacheSize(centres.length, points.count);
  // Newton's method holds all its columns at once.
  const size = method === "standard" ? bounded : { ...bounded, capacity: centres.length };
  const kernels = [...new Set(tunings.map(({ kernel }) => kernel))];
  const shared = kernels.length > 1;

  const trainWith = (space: Space, kernel: Kernel, measures?: RowCache): Trained[] => {
    const rows = kernelRows(space, kernel, points, size, measures);
    const diagonal = kernelDiagonal(kernel, points);
    const solve =
      method === "standard"
        ? (labels: Labels): Solution => solveSmo(rows, diagonal, labels, TOLERANCES[precision].smo)
        : smoothSolver(
            centres.map((i) => rows.row(i)),
            learner,
            precision,
          );
    return tunings
      .filter((tuning) => tuning.kernel === kernel)
      .map(({ c }) =>
        fromKernel(task, kernel, rows, centres, solve(labelsOf(defaulted, c, balance))),
      );
  };

  const caches = cacheBytes(size) + (shared ? cacheBytes(bounded) : 0);
  const solver = method === "standard" ? smoBytes(defaulted.length) : 0;
  return withSpace(caches + solver + rowsBytes(points) + 8 * points.count, (space) => {
    const measures = shared ? measureRows(space, kernels[0].kind, points, bounded) : undefined;
    return kernels.flatMap((kernel) => space.briefly(() => trainWith(space, kernel, measures)));
  });
}

/**
 * One machine for each tuning. The kernels are of one kind, and tunings that hold the same kernel
 * object, whose values they share, are neighbours.
 */
export function trainEach(
  task: Task,
  tunings: Tuning[],
  learner: Learner,
  precision: Precision,
): Trained[] {
  const { method } = learner;
  const onFeatures =
    method === "l1" || (method === "smooth" && tunings[0].kernel.kind === "linear");
  return (onFeatures ? trainOnFeatures : trainOnKernels)(task, tunings, learner, precision);
}
