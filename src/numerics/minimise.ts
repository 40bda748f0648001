import { EigenvalueDecomposition, Matrix } from "ml-matrix";

export type Objective = (x: number[]) => number;

export interface Minimum {
  x: number[];
  value: number;
  hessian: number[][];
  converged: boolean;
}

export interface NewtonSettings {
  /** The search ends when a full step promises to lower the objective by less than this. */
  tolerance: number;
  /** Step of the central differences. */
  step?: number;
  onIteration?: (iteration: number) => void;
}

const MAX_ITERATIONS = 200;

/**
 * Newton's method with numerical derivatives, for a few parameters that are each of order one.
 * The objective may be infinite outside its domain.
 */
export function minimise(f: Objective, start: number[], settings: NewtonSettings): Minimum {
  let x = start;
  let value = f(x);
  let step = settings.step ?? 2e-4;
  let hessian: number[][] = [];
  for (let iteration = 0; iteration < MAX_ITERATIONS && step > 1e-9; iteration++) {
    settings.onIteration?.(iteration);
    const local = differences(f, x, value, step);
    hessian = local.hessian;
    if (!hessian.flat().every(Number.isFinite)) {
      step /= 4;
      continue;
    }
    const direction = descentDirection(local.gradient, hessian);
    const promised = -0.5 * direction.reduce((sum, d, i) => sum + d * local.gradient[i], 0);
    const next = lineSearch(f, x, value, direction, promised < settings.tolerance ? 1 : 30);
    if (next) ({ x, value } = next);
    if (promised < settings.tolerance) return { x, value, hessian, converged: true };
    // A failed or tiny step means that the differences were too coarse for the curvature here.
    if (!next || next.length < 1e-3) step /= 4;
  }
  return { x, value, hessian, converged: false };
}

function differences(
  f: Objective,
  x: number[],
  value: number,
  step: number,
): { gradient: number[]; hessian: number[][] } {
  const moved = (by: number, i: number, j = i): number =>
    f(x.map((entry, k) => (k === i || k === j ? entry + by : entry)));
  const up = x.map((_, i) => moved(step, i));
  const down = x.map((_, i) => moved(-step, i));
  const bend = x.map((_, i) => up[i] - 2 * value + down[i]);
  const hessian = x.map((_, i) => x.map(() => bend[i] / step ** 2));
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < i; j++) {
      const diagonal = moved(step, i, j) - 2 * value + moved(-step, i, j);
      hessian[i][j] = hessian[j][i] = (diagonal - bend[i] - bend[j]) / (2 * step ** 2);
    }
  }
  return { gradient: x.map((_, i) => (up[i] - down[i]) / (2 * step)), hessian };
}

/** Newton's step, made to descend along negative curvature and kept short along flat directions. */
function descentDirection(gradient: number[], hessian: number[][]): number[] {
  const eigen = new EigenvalueDecomposition(new Matrix(hessian), { assumeSymmetric: true });
  const direction = gradient.map(() => 0);
  eigen.realEigenvalues.forEach((curvature, k) => {
    const axis = eigen.eigenvectorMatrix.getColumn(k);
    const slope = axis.reduce((sum, entry, i) => sum + entry * gradient[i], 0);
    const length = -slope / Math.max(Math.abs(curvature), 2 * Math.abs(slope), 1e-12);
    axis.forEach((entry, i) => (direction[i] += length * entry));
  });
  return direction;
}

function lineSearch(
  f: Objective,
  from: number[],
  current: number,
  direction: number[],
  attempts: number,
): { x: number[]; value: number; length: number } | undefined {
  for (let attempt = 0; attempt < attempts; attempt++) {
    const length = 2 ** -attempt;
    const x = from.map((entry, i) => entry + length * direction[i]);
    const value = f(x);
    if (value < current) return { x, value, length };
  }
  return undefined;
}

/**
 * Maps the whole line onto a closed interval. Each end becomes an ordinary stationary point,
 * so an unconstrained search reaches a minimum on the boundary as fast as one inside.
 */
export function folded(
  lowest: number,
  highest: number,
): { toBounded: (free: number) => number; toFree: (bounded: number) => number } {
  const width = highest - lowest;
  return {
    toBounded: (free) => Math.min(highest, lowest + width * Math.sin(free / 2) ** 2),
    toFree: (bounded) => 2 * Math.asin(Math.sqrt((bounded - lowest) / width)),
  };
}
