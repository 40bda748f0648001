import { addOuterProduct, cholesky, solveCholesky } from "../../../numerics/cholesky";
import { dot, sum } from "../../../numerics/statistics";
import { pointAt, type Points } from "../firms";
import { notConverged, type Labels, type Solution } from "./problem";

// The 1-norm SVM, min Σ cost ξ + ‖w‖₁, through its dual linear programme:
//   maximise Σα, with Σ α y x + s = 0, Σ α y = 0, 0 ≤ α ≤ cost and −1 ≤ s ≤ 1.
// That has one equation per feature however many firms there are, and its multipliers are w and b.
// Every variable is scaled to [0, 1], and Mehrotra's predictor-corrector method solves it.

const GAP = 1e-10;

/** Maximise gainsᵀx, with Ax = target and 0 ≤ x ≤ 1. The points are the columns of A. */
interface Programme {
  columns: Points;
  gains: Float64Array;
  target: Float64Array;
}

interface Iterate {
  x: Float64Array;
  /** 1 − x, kept apart because it would lose its digits near the bound. */
  room: Float64Array;
  multipliers: Float64Array;
  /** The prices of the bounds at 0 and at 1. */
  floor: Float64Array;
  ceiling: Float64Array;
}

function dualProgramme(points: Points, { signs, costs }: Labels): Programme {
  const width = points.width + 1;
  const count = signs.length + points.width;
  const values = new Float64Array(count * width);
  const gains = new Float64Array(count);
  gains.set(costs);
  signs.forEach((sign, i) => {
    pointAt(points, i).forEach((x, f) => (values[i * width + f] = sign * costs[i] * x));
    values[i * width + points.width] = sign * costs[i];
  });
  for (let f = 0; f < points.width; f++) values[(signs.length + f) * width + f] = 2;
  const target = new Float64Array(width).fill(1, 0, points.width);
  return { columns: { count, width, values }, gains, target };
}

function times({ count, width, values }: Points, x: Float64Array): Float64Array {
  const out = new Float64Array(width);
  for (let i = 0; i < count; i++) {
    for (let f = 0; f < width; f++) out[f] += x[i] * values[i * width + f];
  }
  return out;
}

function transposedTimes({ count, width, values }: Points, y: Float64Array): Float64Array {
  const out = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    for (let f = 0; f < width; f++) out[i] += y[f] * values[i * width + f];
  }
  return out;
}

/** The Newton step that changes the products x·floor and room·ceiling by the given amounts. */
function newtonSteps(
  { columns, gains, target }: Programme,
  { x, room, multipliers, floor, ceiling }: Iterate,
): (atFloor: Float64Array, atCeiling: Float64Array) => Iterate {
  const { width } = columns;
  const ease = x.map((_, i) => 1 / (floor[i] / x[i] + ceiling[i] / room[i]));
  const normal = new Float64Array(width * width);
  ease.forEach((weight, i) => addOuterProduct(normal, pointAt(columns, i), weight));
  // Collinear features make the matrix singular as the weights of their slacks vanish.
  for (let f = 0; f < width; f++) normal[f * width + f] *= 1 + 1e-13;
  const factor = cholesky(normal, width);
  if (!factor) throw notConverged();
  const unmet = times(columns, x).map((value, f) => target[f] - value);
  const unpriced = transposedTimes(columns, multipliers).map(
    (value, i) => gains[i] - value + floor[i] - ceiling[i],
  );
  return (atFloor, atCeiling) => {
    const push = ease.map((e, i) => e * (unpriced[i] + atFloor[i] / x[i] - atCeiling[i] / room[i]));
    const change = solveCholesky(
      factor,
      times(columns, push).map((value, f) => value - unmet[f]),
    );
    const move = transposedTimes(columns, change).map((value, i) => push[i] - ease[i] * value);
    return {
      x: move,
      room: move.map((value) => -value),
      multipliers: change,
      floor: move.map((value, i) => (atFloor[i] - floor[i] * value) / x[i]),
      ceiling: move.map((value, i) => (atCeiling[i] + ceiling[i] * value) / room[i]),
    };
  };
}

/** Goes along the step, at most the given share of the way to the nearest bound. */
function advance(from: Iterate, step: Iterate, share: number): Iterate {
  const reach = (part: keyof Iterate): number =>
    step[part].reduce(
      (least, change, i) =>
        change < 0 ? Math.min(least, (-share * from[part][i]) / change) : least,
      1,
    );
  const primal = Math.min(reach("x"), reach("room"));
  const dual = Math.min(reach("floor"), reach("ceiling"));
  const moved = (part: keyof Iterate, length: number): Float64Array =>
    from[part].map((value, i) => value + length * step[part][i]);
  return {
    x: moved("x", primal),
    room: moved("room", primal),
    multipliers: moved("multipliers", dual),
    floor: moved("floor", dual),
    ceiling: moved("ceiling", dual),
  };
}

function complementarity({ x, room, floor, ceiling }: Iterate): number {
  return dot(x, floor) + dot(room, ceiling);
}

/** The weights of the features, exactly zero for those left out. Points beyond the labels are ignored. */
export function solveOneNorm(points: Points, labels: Labels): Solution {
  const programme = dualProgramme(points, labels);
  const { columns, gains } = programme;
  const firms = labels.signs.length;
  const cushion = sum(gains) / firms;
  let at: Iterate = {
    x: gains.map(() => 0.5),
    room: gains.map(() => 0.5),
    multipliers: new Float64Array(columns.width),
    floor: gains.map(() => cushion),
    ceiling: gains.map((gain) => gain + cushion),
  };
  for (let round = 0; round < 200; round++) {
    const { x, room, floor, ceiling, multipliers } = at;
    const gap = complementarity(at);
    const losses = transposedTimes(columns, multipliers)
      .subarray(0, firms)
      .map((margin, i) => Math.max(0, gains[i] - margin));
    const weights = multipliers.slice(0, -1);
    const value = sum(losses) + sum(weights.map(Math.abs));
    if (gap < GAP * value && Math.abs(value - dot(gains, x)) < 1e-6 * value) {
      // Of a weight and the distance of its slack from a bound, one vanishes at the optimum.
      const isOut = (weight: number, f: number): boolean =>
        Math.abs(weight) < value * Math.min(x[firms + f], room[firms + f]) * 1e-3;
      return {
        weights: weights.map((weight, f) => (isOut(weight, f) ? 0 : weight)),
        bias: multipliers[points.width],
      };
    }
    const stepFor = newtonSteps(programme, at);
    const predictor = stepFor(
      x.map((value, i) => -value * floor[i]),
      room.map((value, i) => -value * ceiling[i]),
    );
    const aim = ((complementarity(advance(at, predictor, 1)) / gap) ** 3 * gap) / (2 * x.length);
    const corrector = stepFor(
      x.map((value, i) => aim - value * floor[i] - predictor.x[i] * predictor.floor[i]),
      room.map((value, i) => aim - value * ceiling[i] - predictor.room[i] * predictor.ceiling[i]),
    );
    at = advance(at, corrector, 0.995);
  }
  throw notConverged();
}
