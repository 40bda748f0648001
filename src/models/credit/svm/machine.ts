import { dot, sum } from "../../../numerics/statistics";
import { indices, pickPoints, pointAt, type Points } from "../firms";
import { favouringRare } from "../sampling";
import {
  applyKernel,
  kernelDiagonal,
  kernelRows,
  measure,
  measureRows,
  type Kernel,
  type RowCache,
} from "./kernel";
import { solveOneNorm } from "./one-norm";
import { solveSmo, type Labels, type Solution } from "./smo";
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
  const heldOut = new Float64Array(points.count - defaulted.length).fill(bias);
  for (let k = 0; k < support.length && heldOut.length > 0; k++) {
    const row = rows.row(support[k]).subarray(defaulted.length);
    for (let t = 0; t < row.length; t++) heldOut[t] += weights[k] * row[t];
  }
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

/** Trains with one kernel for any c, and keeps what the values of c can share. */
function trainerFor(
  task: Task,
  kernel: Kernel,
  { method, balance, smoothing, basis }: Learner,
  precision: Precision,
  measures?: RowCache,
): (c: number) => Trained {
  const { points, defaulted } = task;
  const labels = (c: number): Labels => labelsOf(defaulted, c, balance);
  if (method === "l1") return (c) => fromFeatures(task, solveOneNorm(points, labels(c)));
  const all = indices(defaulted.length);
  if (method === "standard") {
    const rows = kernelRows(kernel, points, measures);
    const diagonal = kernelDiagonal(kernel, points);
    const tolerance = TOLERANCES[precision].smo;
    return (c) =>
      fromKernel(task, kernel, rows, all, solveSmo(rows, diagonal, labels(c), tolerance));
  }
  const settings = { smoothing, tolerance: TOLERANCES[precision].newton };
  let start: Solution | undefined;
  if (kernel.kind === "linear" && method === "smooth") {
    const columns = indices(points.width).map((f) =>
      Float64Array.from(all, (i) => points.values[i * points.width + f]),
    );
    return (c) => {
      start = solveSmooth(columns, labels(c), { ...settings, start });
      return fromFeatures(task, start);
    };
  }
  const centres = method === "reduced" ? reducedSet(defaulted, basis) : all;
  const rows = kernelRows(kernel, points, measures, Infinity);
  const columns = centres.map((i) => rows.row(i));
  return (c) => {
    start = solveSmooth(columns, labels(c), { ...settings, start });
    return fromKernel(task, kernel, rows, centres, start);
  };
}

/** One machine for each tuning. Neighbours that hold the same kernel object share its values. */
export function trainEach(
  task: Task,
  tunings: Tuning[],
  learner: Learner,
  precision: Precision,
): Trained[] {
  const { kernel: first } = tunings[0];
  const several = tunings.some(({ kernel }) => kernel !== first);
  const measures = several ? measureRows(first.kind, task.points) : undefined;
  let train: (c: number) => Trained;
  return tunings.map(({ kernel, c }, i) => {
    if (kernel !== tunings[i - 1]?.kernel) {
      train = trainerFor(task, kernel, learner, precision, measures);
    }
    return train(c);
  });
}

/** Scores a point, and then points near it at the cost of only the features that differ. */
export class Scorer {
  private point: Float64Array = new Float64Array(0);
  private readonly measures: Float64Array;
  private readonly work: Float64Array;

  constructor(private readonly machine: Machine) {
    this.measures = new Float64Array(machine.centres.count);
    this.work = new Float64Array(machine.centres.count);
  }

  score(point: Float64Array): number {
    this.point = point;
    measure(this.machine.kernel.kind, point, this.machine.centres, this.measures);
    return this.total(this.measures);
  }

  /** The score of a variant of the point that was last scored. */
  variant(other: Float64Array): number {
    const { point, work } = this;
    const { kernel, centres } = this.machine;
    const { count, width, values } = centres;
    const changed = indices(width).filter((f) => other[f] !== point[f]);
    // Taking a wild value out of a sum would leave only its rounding error.
    if (changed.length > width / 3 || changed.some((f) => Math.abs(point[f]) > 1e3)) {
      measure(kernel.kind, other, centres, work);
      return this.total(work);
    }
    work.set(this.measures);
    for (const f of changed) {
      const change = other[f] - point[f];
      const isDistance = kernel.kind === "gaussian";
      const constant = isDistance ? change * (other[f] + point[f]) : 0;
      const slope = isDistance ? -2 * change : change;
      for (let k = 0; k < count; k++) work[k] += constant + slope * values[k * width + f];
    }
    return this.total(work);
  }

  private total(measures: Float64Array): number {
    const { kernel, weights, bias } = this.machine;
    applyKernel(kernel, measures, this.work);
    return bias + dot(weights, this.work);
  }
}
