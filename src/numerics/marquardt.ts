import { cholesky, solveCholesky } from "./cholesky";
import { clamp } from "./elementary";
import { dot } from "./statistics";

export type Residuals = (x: number[]) => Float64Array;

export interface Box {
  lowest: number[];
  highest: number[];
}

export interface MarquardtSettings extends Box {
  iterations: number;
  /** A sum of squares that is as good as zero. */
  floor: number;
  /** The search ends when a step lowers the sum by less than this share; 1e-10 if left out. */
  gain?: number;
}

export interface SquaresMinimum {
  x: number[];
  /** The sum of squares. */
  value: number;
  converged: boolean;
}

const DIFFERENCE = 1e-6;
/** The search also ends where this many steps gain less than this share, as along a flat valley. */
const [CREEPING_STEPS, CREEPING_GAIN] = [10, 1e-5];

/** One column for each parameter, by one-sided differences that stay in the box. */
export function jacobian(f: Residuals, x: number[], at: Float64Array, box: Box): Float64Array[] {
  return x.map((entry, j) => {
    const step = entry + DIFFERENCE > box.highest[j] ? -DIFFERENCE : DIFFERENCE;
    const column = f(x.with(j, entry + step)).slice();
    for (let i = 0; i < column.length; i++) column[i] = (column[i] - at[i]) / step;
    return column;
  });
}

/** Levenberg and Marquardt's least squares within a box, for parameters that are each of order one. */
export function minimiseSquares(
  f: Residuals,
  start: number[],
  settings: MarquardtSettings,
): SquaresMinimum {
  const { lowest, highest, iterations, floor, gain = 1e-10 } = settings;
  let x = start;
  let residuals = f(x);
  let value = dot(residuals, residuals);
  let damping = 1e-3;
  const history: number[] = [];
  while (value > floor) {
    if (history.push(value) > iterations) return { x, value, converged: false };
    if ((history.at(-CREEPING_STEPS) ?? Infinity) < value * (1 + CREEPING_GAIN)) break;
    const columns = jacobian(f, x, residuals, settings);
    const gradient = columns.map((column) => dot(column, residuals));
    const free = x.flatMap((entry, j) =>
      (gradient[j] > 0 ? entry > lowest[j] : entry < highest[j]) ? [j] : [],
    );
    const size = free.length;
    const gram = Float64Array.from(
      free.flatMap((i) => free.map((j) => dot(columns[i], columns[j]))),
    );
    const scale = Math.max(0, ...gram);
    const before = value;
    for (let growth = 2; value === before && damping < 1e8; growth *= 2) {
      const damped = gram.map((entry, at) => (at % (size + 1) ? entry : entry + damping * scale));
      const lower = cholesky(damped, size);
      const step =
        lower &&
        solveCholesky(
          lower,
          free.map((j) => -gradient[j]),
        );
      const next = [...x];
      if (step) free.forEach((j, k) => (next[j] = clamp(x[j] + step[k], lowest[j], highest[j])));
      const trial = f(next);
      const sum = dot(trial, trial);
      if (sum < value) [x, residuals, value, damping] = [next, trial, sum, damping / 5];
      else damping *= growth;
    }
    if (before - value <= gain * before) break;
  }
  return { x, value, converged: true };
}
