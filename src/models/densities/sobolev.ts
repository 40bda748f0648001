import { addOuterProduct, cholesky, solveCholesky, whiten } from "../../numerics/cholesky";
import { evenlySpaced } from "../../numerics/elementary";
import { InputError } from "../../numerics/failure";
import {
  solveQuadratic,
  type Constraint,
  type QuadraticSolution,
} from "../../numerics/quadratic/quadratic";
import { rootOrEnd } from "../../numerics/roots";
import { splineValue } from "../../numerics/spline";
import { dot, sum } from "../../numerics/statistics";
import { gridBetween, gridStep } from "./density-table";
import { estimateOfTable, type Expiry, type Fitted } from "./estimate";
import { groupByStrike, valuesOf, type Observations, type StrikeGroups } from "./observations";
import { SobolevBasis } from "./sobolev-basis";
import { fallingBeyond, noArbitrage, slopes, tailSlopes, type Problem } from "./sobolev-shape";
import { withTails } from "./tails";

export const SHAPES = ["tails", "convex", "unimodal"] as const;

export interface SobolevSettings {
  shape: (typeof SHAPES)[number];
  /** Of the squared norm. Cross-validation chooses one that is left out. */
  bound: number | undefined;
}

export interface SobolevFit extends Fitted {
  groups: StrikeGroups;
  /** The fit under the shape to be tested at each strike, if the observations had these values. */
  smoothed: (values: Float64Array) => Float64Array;
}

const FEWEST_STRIKES = 5;
const INTERVALS = 32;
/** The multipliers of the bound that are tried, as powers of ten of the total weight. */
const POWERS = evenlySpaced(-5, -16, 34);
/** Plain cross-validation now and then smooths far too little. This is the remedy of Kim and Gu (2004). */
const FREEDOM_COST = 1.4;
/** The shape test smooths this much less, or it would reject for the bias of smoothing. */
const TEST_POWERS = 2;

function problemOf(groups: StrikeGroups, deviation: number): Problem {
  const { strikes } = groups;
  const [first, last] = [strikes[0], strikes[strikes.length - 1]];
  const scaled = (moneyness: number): number => (moneyness - first) / (last - first);
  // Knots lie closest where the mass is.
  const [from, to] = [first, last].map((k) => Math.asinh(Math.log(k) / (2 * deviation)));
  const breaks = evenlySpaced(from, to, INTERVALS + 1).map((t) =>
    scaled(Math.exp(2 * deviation * Math.sinh(t))),
  );
  const basis = new SobolevBasis(
    Float64Array.of(0, 0, 0, ...breaks.with(0, 0).with(-1, 1), 1, 1, 1),
  );
  const rows = Array.from(strikes, (strike) => basis.row(scaled(strike)));
  return { basis, groups, rows, scaled, deviation };
}

function hessianOf({ basis, groups, rows }: Problem, power: number): Float64Array {
  const multiplier = sum(groups.weights) * 10 ** power;
  const hessian = basis.gram.map((entry) => multiplier * entry);
  rows.forEach((row, j) => addOuterProduct(hessian, row, groups.weights[j]));
  return hessian;
}

const callsOf = ({ groups }: Problem, values: Float64Array): Float64Array =>
  groups.means(values).map((value, j) => value + Math.max(1 - groups.strikes[j], 0));

function pullOf({ basis, groups, rows }: Problem, calls: Float64Array): Float64Array {
  const pull = new Float64Array(basis.size);
  rows.forEach((row, j) => row.forEach((x, c) => (pull[c] += x * groups.weights[j] * calls[j])));
  return pull;
}

/** Generalised cross-validation over the strikes, of the fit without shape constraints. */
function crossValidation(problem: Problem, calls: Float64Array, power: number): number {
  const lower = cholesky(hessianOf(problem, power), problem.basis.size);
  if (!lower) return Infinity;
  const coefficients = solveCholesky(lower, pullOf(problem, calls));
  const { weights } = problem.groups;
  const leverages = problem.rows.map((row, j) => weights[j] * whiten(lower, row.slice()));
  const squares = problem.rows.map(
    (row, j) => weights[j] * (calls[j] - dot(row, coefficients)) ** 2,
  );
  const spare = calls.length - FREEDOM_COST * sum(leverages);
  return spare > 0.1 ? sum(squares) / spare ** 2 : Infinity;
}

/** Yatchew and Härdle's least squares on call prices in a Sobolev ball, under shape constraints. */
export function fitSobolev(
  expiry: Expiry,
  { list, deviation }: Observations,
  { shape, bound }: SobolevSettings,
): SobolevFit {
  const groups = groupByStrike(list, ({ spare }) => !spare, FEWEST_STRIKES);
  const problem = problemOf(groups, deviation);
  const { basis, rows, scaled } = problem;
  const calls = callsOf(problem, valuesOf(list));
  const always = noArbitrage(problem);
  const beyond = shape === "convex" ? [] : fallingBeyond(problem);
  const solve = (hessian: Float64Array, extra: Constraint[], y = calls): QuadraticSolution =>
    solveQuadratic({
      hessian,
      linear: pullOf(problem, y).map((entry) => -entry),
      inequalities: [...always, ...extra],
    });
  const shaped = (hessian: Float64Array): Constraint[] => {
    if (shape !== "unimodal") return shape === "tails" ? tailSlopes(problem) : [];
    // The paper puts the mode at the spot, which is wrong even for its own example.
    const modes = Array.from({ length: basis.cubic.size }, (_, j) => slopes(problem, j, j));
    const losses = modes.map((extra) => solve(hessian, [...beyond, ...extra]).value);
    return modes[losses.indexOf(Math.min(...losses))];
  };
  const normOf = (x: Float64Array): number =>
    x.reduce((total, xi, i) => {
      const row = basis.gram.subarray(i * basis.size, i * basis.size + i + 1);
      return total + xi * (2 * dot(row, x) - row[i] * xi);
    }, 0);
  const normAt = (power: number): number => {
    const hessian = hessianOf(problem, power);
    return normOf(solve(hessian, [...beyond, ...shaped(hessian)]).x);
  };

  const power = bound === undefined ? bestPower(problem, calls) : powerWithin(bound, normAt);
  const hessian = hessianOf(problem, power);
  const tested = shaped(hessian);
  const extra = [...beyond, ...tested];
  const { x } = solve(hessian, extra);
  const { forward } = expiry;
  const [from, to] = [0, rows.length - 1].map((j) =>
    Number((forward * groups.strikes[j]).toPrecision(12)),
  );
  const width = (to - from) / forward;
  const densityOf = (coefficients: Float64Array, at: Float64Array): Float64Array =>
    at.map((strike) => {
      const curvature = splineValue(basis.cubic.at(scaled(strike / forward)), coefficients);
      // The coefficients are not negative, but for rounding.
      return Math.max(curvature, 0) / (width ** 2 * forward);
    });
  const strikes = gridBetween(from, to, gridStep(forward, deviation), 1200);
  const slope = strikes.map((strike) => dot(basis.row(scaled(strike / forward), 1), x) / width);
  let reached = 0;
  const cdf = slope.map((value) => (reached = Math.max(reached, value - slope[0])));
  const table = withTails(
    { strikes, density: densityOf(x, strikes), cdf },
    [
      { mass: 1 + slope[0], value: forward * (dot(rows[0], x) - 1) + from },
      { mass: -slope[slope.length - 1], value: forward * dot(rows[rows.length - 1], x) },
    ],
    forward,
    deviation,
  );
  const rough = hessianOf(problem, Math.max(power - TEST_POWERS, POWERS[POWERS.length - 1]));
  return {
    estimate: { ...estimateOfTable(table, expiry, deviation, [from, to]), bound: normOf(x) },
    groups,
    again: (values, at) => densityOf(solve(hessian, extra, callsOf(problem, values)).x, at),
    smoothed(values) {
      const coefficients = solve(rough, tested, callsOf(problem, values)).x;
      return groups.strikes.map((k, j) => dot(rows[j], coefficients) - Math.max(1 - k, 0));
    },
  };
}

function bestPower(problem: Problem, calls: Float64Array): number {
  const scores = POWERS.map((power) => crossValidation(problem, calls, power));
  // Too few strikes give no finite score, and so the smoothest fit.
  return POWERS[scores.indexOf(Math.min(...scores))];
}

/** The multiplier at which the fit reaches the edge of the ball, or the least if it never does. */
function powerWithin(bound: number, normAt: (power: number) => number): number {
  const [largest, least] = [POWERS[0], POWERS[POWERS.length - 1]];
  const smallest = normAt(largest);
  if (bound < smallest) {
    throw new InputError(
      `bound: ${bound} leaves no room for these prices. Give at least ${Number((1.01 * smallest).toPrecision(3))}, or leave it out.`,
    );
  }
  return rootOrEnd((power) => Math.log(bound / normAt(power)), least, largest, 1e-7);
}
