import type { LocalFit } from "../../../numerics/local-polynomial";
import { solveQuadratic, type Constraint } from "../../../numerics/quadratic/quadratic";
import { dot } from "../../../numerics/statistics";
import { invertInPlace } from "../../../numerics/symmetric";
import { convexity, type SmilePoint } from "./smile-point";

// (15) and (16) of Benko, Fengler, Härdle and Kopa (2007): the local polynomials of one moneyness
// at all maturities, fitted together under the conditions of no arbitrage.

/** The unknowns of each maturity: σ, its two derivatives by moneyness, and those by maturity. */
const ORDERS = [
  [0, 0],
  [1, 0],
  [2, 0],
  [0, 1],
  [1, 1],
];
const LEAST_VOLATILITY = 1e-3;
const MOST_ROUNDS = 200;
const SETTLED = 1e-10;

function pointOf(moneyness: number, maturity: number, values: Float64Array): SmilePoint {
  const [volatility, slope, curvature, termSlope = 0] = values;
  return { moneyness, maturity, volatility, slope, curvature, termSlope };
}

/** By quadratic programmes in which the density is linearised. Undefined if they do not settle. */
export function constrainedPoints(
  moneyness: number,
  maturities: number[],
  fits: LocalFit[],
  hasTerm: boolean,
): SmilePoint[] | undefined {
  const orders = hasTerm ? ORDERS : [[0], [1], [2]];
  const width = orders.length;
  const size = width * fits.length;
  const free = Float64Array.from(fits.flatMap((fit) => orders.map((order) => fit.estimate(order))));
  const pointsOf = (x: Float64Array): SmilePoint[] =>
    maturities.map((maturity, l) =>
      pointOf(moneyness, maturity, x.subarray(l * width, (l + 1) * width)),
    );
  const linear = linearConditions(maturities, width);
  const allowed = linear.every(({ row, bound }) => dot(row, free) >= bound);
  if (allowed && pointsOf(free).every((point) => convexity(point) >= 0)) return pointsOf(free);

  const hessian = new Float64Array(size * size);
  fits.forEach((fit, l) => {
    const gram = Float64Array.from(fit.inverseGram(orders).flatMap((row) => [...row]));
    invertInPlace(gram, width);
    for (let i = 0; i < width; i++)
      hessian.set(gram.subarray(i * width, (i + 1) * width), (l * width + i) * size + l * width);
  });
  const pull = free.map((_, i) => -dot(free, hessian.subarray(i * size)));
  const solve = (inequalities: Constraint[]): Float64Array =>
    solveQuadratic({ hessian, linear: pull, inequalities }).x;
  let x = solve(linear);
  let [stride, lastMove] = [1, Infinity];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const densities = pointsOf(x).map((point, l) => densityCondition(point, l * width, size));
    const next = solve([...linear, ...densities]);
    const moves = maturities.map((_, l) => Math.abs(next[l * width] - x[l * width]));
    const move = Math.max(...moves);
    if (move < SETTLED && pointsOf(next).every((point) => convexity(point) > -100 * SETTLED))
      return pointsOf(next);
    // Full steps can cycle where the condition is strongly curved.
    if (move > 0.9 * lastMove) stride = Math.max(stride / 2, 0.1);
    lastMove = move;
    x = x.map((value, i) => value + stride * (next[i] - value));
  }
  return undefined;
}

/** σ is positive, and σ²τ grows: within each polynomial, and from each maturity to the next. */
function linearConditions(maturities: number[], width: number): Constraint[] {
  const condition = (bound: number, ...terms: [place: number, factor: number][]): Constraint => {
    const row = new Float64Array(width * maturities.length);
    for (const [place, factor] of terms) row[place] = factor;
    return { row, bound };
  };
  return maturities.flatMap((maturity, l) => {
    const at = l * width;
    const conditions = [condition(LEAST_VOLATILITY, [at, 1])];
    if (width > 3) conditions.push(condition(0, [at, 1], [at + 3, 2 * maturity]));
    if (l > 0)
      conditions.push(
        condition(0, [at, 1], [at - width, -Math.sqrt(maturities[l - 1] / maturity)]),
      );
    return conditions;
  });
}

/** The tangent of `convexity` at the point, which must not be negative. */
function densityCondition(point: SmilePoint, at: number, size: number): Constraint {
  const { moneyness, maturity, volatility, slope, curvature } = point;
  const root = Math.sqrt(maturity);
  const unit = moneyness * root;
  const d1 = (volatility * root) / 2 - Math.log(moneyness) / (volatility * root);
  const d2 = d1 - volatility * root;
  const tangent = [
    unit ** 2 * curvature -
      (2 * unit * slope * d2 + (unit * slope) ** 2 * (d1 * d1 + d2 * d2)) / volatility,
    2 * unit * d1 * (1 + unit * d2 * slope),
    unit ** 2 * volatility,
  ];
  const row = new Float64Array(size);
  row.set(tangent, at);
  return { row, bound: dot(tangent, [volatility, slope, curvature]) - convexity(point) };
}
