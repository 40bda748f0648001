import { addOuterProduct, cholesky, solveCholesky } from "../../../numerics/cholesky";
import { dot } from "../../../numerics/statistics";
import { indices, thinned } from "../firms";
import type { Row } from "./loops";
import { notConverged, type Labels, type Solution } from "./problem";

// The smooth SVM, (4) and (5) of Härdle, Lee, Schäfer and Yeh: with Z the columns and a column of
// ones, minimise ½ Σ cost p(1 − y Zu, α)² + ½ ‖u‖², by Newton's method with Armijo's step.

export interface SmoothSettings {
  /** The α of the smooth plus function. */
  smoothing: number;
  /** The share of the objective that one more step may still promise. */
  tolerance: number;
  start?: Solution;
}

/** Beyond this, factorising a Hessian costs more than the iterations that it saves. */
const MOST_PRECONDITIONED = 600;
const ROWS_PER_COLUMN = 4;

/** Zu for the first `count` rows. The last entry of u belongs to the ones. */
function times(columns: Row[], u: Float64Array, count: number): Float64Array {
  const out = new Float64Array(count).fill(u[columns.length]);
  let j = 0;
  for (; j + 4 <= columns.length; j += 4) {
    const [a, b, c, d] = columns.slice(j, j + 4);
    const ua = u[j];
    const ub = u[j + 1];
    const uc = u[j + 2];
    const ud = u[j + 3];
    for (let i = 0; i < count; i++) out[i] += ua * a[i] + ub * b[i] + uc * c[i] + ud * d[i];
  }
  for (; j < columns.length; j++) {
    const column = columns[j];
    for (let i = 0; i < count; i++) out[i] += u[j] * column[i];
  }
  return out;
}

/** u + Zᵀv. */
function plusTransposed(u: Float64Array, columns: Row[], v: Float64Array): Float64Array {
  const out = u.slice();
  let j = 0;
  for (; j + 4 <= columns.length; j += 4) {
    const [a, b, c, d] = columns.slice(j, j + 4);
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let i = 0; i < v.length; i++) {
      const weight = v[i];
      first += weight * a[i];
      second += weight * b[i];
      third += weight * c[i];
      fourth += weight * d[i];
    }
    [first, second, third, fourth].forEach((total, k) => (out[j + k] += total));
  }
  for (; j < columns.length; j++) out[j] += dot(v, columns[j]);
  for (let i = 0; i < v.length; i++) out[columns.length] += v[i];
  return out;
}

/** p(x, α), in a form that does not overflow. */
function smoothPlus(x: number, alpha: number): number {
  const sharp = alpha * Math.abs(x);
  return Math.max(x, 0) + (sharp > 40 ? 0 : Math.log1p(Math.exp(-sharp)) / alpha);
}

/** The Cholesky factor of the Hessian, or for many firms that of a sample of each class. */
function preconditioner(
  columns: Row[],
  curvatures: Float64Array,
  signs: Float64Array,
): Float64Array | undefined {
  const size = columns.length + 1;
  if (size > MOST_PRECONDITIONED) return undefined;
  const hessian = new Float64Array(size * size);
  const row = new Float64Array(size).fill(1);
  for (const sign of [-1, 1]) {
    const curved = indices(signs.length).filter((i) => signs[i] === sign && curvatures[i] > 1e-9);
    const sample = thinned(curved, Math.max(1000, ROWS_PER_COLUMN * size));
    for (const i of sample) {
      for (let j = 0; j < columns.length; j++) row[j] = columns[j][i];
      addOuterProduct(hessian, row, (curvatures[i] * curved.length) / sample.length);
    }
  }
  for (let j = 0; j < size; j++) hessian[j * size + j] = hessian[j * size + j] * (1 + 1e-12) + 1;
  return cholesky(hessian, size);
}

/** Solves (I + Zᵀ diag(curvatures) Z) d = −gradient by conjugate gradients, to about one per cent. */
function newtonDirection(
  columns: Row[],
  curvatures: Float64Array,
  gradient: Float64Array,
  factor: Float64Array | undefined,
): { direction: Float64Array; iterations: number } {
  const precondition = (x: Float64Array): Float64Array =>
    factor ? solveCholesky(factor, x) : x.slice();
  const direction = new Float64Array(gradient.length);
  const residual = gradient.map((g) => -g);
  let search = precondition(residual);
  let size = dot(residual, search);
  const enough = size * (factor ? 1e-3 : 1e-6);
  let iterations = 0;
  for (; size > enough && iterations < 500; iterations++) {
    const moved = times(columns, search, curvatures.length);
    for (let i = 0; i < moved.length; i++) moved[i] *= curvatures[i];
    const image = plusTransposed(search, columns, moved);
    const step = size / dot(search, image);
    for (let j = 0; j < direction.length; j++) {
      direction[j] += step * search[j];
      residual[j] -= step * image[j];
    }
    const next = precondition(residual);
    const nextSize = dot(residual, next);
    const keep = nextSize / size;
    search = search.map((x, j) => next[j] + keep * x);
    size = nextSize;
  }
  return { direction, iterations };
}

/** The columns may go on beyond the labels. */
export function solveSmooth(
  columns: Row[],
  { signs, costs }: Labels,
  { smoothing, tolerance, start }: SmoothSettings,
): Solution {
  const count = signs.length;
  const objective = (u: Float64Array, scores: Float64Array): number => {
    let total = dot(u, u);
    for (let i = 0; i < count; i++) {
      total += costs[i] * smoothPlus(1 - signs[i] * scores[i], smoothing) ** 2;
    }
    return total / 2;
  };
  let u = new Float64Array(columns.length + 1);
  if (start) u.set([...start.weights, start.bias]);
  let scores = times(columns, u, count);
  let value = objective(u, scores);
  const [slopes, curvatures] = [new Float64Array(count), new Float64Array(count)];
  let factor: Float64Array | undefined;
  let stale = true;

  for (let round = 0; round < 200 && Number.isFinite(value); round++) {
    for (let i = 0; i < count; i++) {
      const shortfall = 1 - signs[i] * scores[i];
      const plus = smoothPlus(shortfall, smoothing);
      const rise = 1 / (1 + Math.exp(-smoothing * shortfall));
      slopes[i] = -signs[i] * costs[i] * plus * rise;
      curvatures[i] = costs[i] * rise * (rise + smoothing * plus * (1 - rise));
    }
    const gradient = plusTransposed(u, columns, slopes);
    if (stale) factor = preconditioner(columns, curvatures, signs);
    const { direction, iterations } = newtonDirection(columns, curvatures, gradient, factor);
    stale = iterations > 12;
    const promised = -dot(gradient, direction);
    if (promised <= tolerance * value) return { weights: u.slice(0, -1), bias: u[columns.length] };

    const moved = times(columns, direction, count);
    for (let step = 1; ; step /= 2) {
      if (step < 1e-12) throw notConverged();
      const nextU = u.map((x, j) => x + step * direction[j]);
      const nextScores = scores.map((x, i) => x + step * moved[i]);
      const nextValue = objective(nextU, nextScores);
      if (!(nextValue <= value - 1e-4 * step * promised)) continue;
      [u, scores, value] = [nextU, nextScores, nextValue];
      break;
    }
  }
  throw notConverged();
}
