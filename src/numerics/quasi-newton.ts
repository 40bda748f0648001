import { dot } from "./statistics";

/** Returns the value at x and fills in its gradient. Outside its domain it returns infinity. */
export type SmoothObjective = (x: Float64Array, gradient: Float64Array) => number;

export interface QuasiNewtonSettings {
  /** The search ends when a full step promises to lower the objective by less than this. */
  tolerance: number;
  iterations: number;
  /** A guess of the inverse Hessian at a point, by rows and positive definite. */
  inverseHessian: (x: Float64Array) => Float64Array;
  onIteration?: (iteration: number) => void;
}

interface Point {
  x: Float64Array;
  value: number;
  gradient: Float64Array;
}

/** The method of Broyden, Fletcher, Goldfarb and Shanno, for many parameters and a known gradient. */
export function minimiseWithGradient(
  f: SmoothObjective,
  start: Float64Array,
  settings: QuasiNewtonSettings,
): { x: Float64Array; value: number; converged: boolean } {
  let point = pointAt(f, start);
  const result = (converged: boolean): ReturnType<typeof minimiseWithGradient> => ({
    x: point.x,
    value: point.value,
    converged,
  });
  if (!Number.isFinite(point.value)) return result(false);
  let inverse = settings.inverseHessian(start);
  let fresh = true;
  for (let iteration = 0; iteration < settings.iterations; iteration++) {
    settings.onIteration?.(iteration);
    const direction = times(inverse, point.gradient).map((entry) => -entry);
    const slope = dot(direction, point.gradient);
    if (slope <= 0 && -slope / 2 < settings.tolerance) return result(true);
    const next = slope < 0 ? lineSearch(f, point, direction, slope) : undefined;
    if (!next && fresh) break;
    if (next) update(inverse, point, next);
    else inverse = settings.inverseHessian(point.x);
    fresh = !next;
    point = next ?? point;
  }
  return result(false);
}

function pointAt(f: SmoothObjective, x: Float64Array): Point {
  const gradient = new Float64Array(x.length);
  return { x, value: f(x, gradient), gradient };
}

function times(matrix: Float64Array, x: Float64Array): Float64Array {
  return x.map((_, i) => dot(x, matrix.subarray(i * x.length)));
}

/** A step that meets Wolfe's weak conditions, or failing that the last one that descended. */
function lineSearch(
  f: SmoothObjective,
  from: Point,
  direction: Float64Array,
  slope: number,
): Point | undefined {
  let [short, long, length] = [0, Infinity, 1];
  let found: Point | undefined;
  for (let attempt = 0; attempt < 30; attempt++) {
    const trial = pointAt(
      f,
      from.x.map((entry, i) => entry + length * direction[i]),
    );
    if (trial.value - from.value <= 1e-4 * length * slope) {
      if (dot(trial.gradient, direction) >= 0.9 * slope) return trial;
      [found, short] = [trial, length];
    } else long = length;
    length = long === Infinity ? 3 * length : short + (long - short) / 3;
  }
  return found;
}

function update(inverse: Float64Array, from: Point, to: Point): void {
  const step = to.x.map((entry, i) => entry - from.x[i]);
  const change = to.gradient.map((entry, i) => entry - from.gradient[i]);
  const curvature = dot(step, change);
  if (!(curvature > 0)) return;
  const image = times(inverse, change);
  const weight = 1 + dot(change, image) / curvature;
  for (let i = 0, at = 0; i < step.length; i++) {
    for (let j = 0; j < step.length; j++, at++)
      inverse[at] +=
        (weight * step[i] * step[j] - image[i] * step[j] - step[i] * image[j]) / curvature;
  }
}
