import { clamp, evenlySpaced } from "../../../numerics/elementary";
import { CubicBasis, splineValue, type LocalBasis } from "../../../numerics/spline";
import { intervalOf } from "./quoted-smile";
import type { SmilePoint } from "./smile-point";

/**
 * log(σ²τ) as a cubic spline in u = asinh(x / deviation), where x is the log moneyness. Smiles of all
 * maturities look alike in u, and a straight line there is a wing that follows a power law.
 */
export interface SmileSpline {
  maturity: number;
  deviation: number;
  knots: Float64Array;
  coefficients: Float64Array;
}

export type SmileAxis = Pick<SmileSpline, "deviation" | "knots">;

/** A function of the log moneyness, and its first two derivatives. */
export type Jet<T = number> = [T, T, T];

const KNOT_STEP = 0.25;
const FEWEST_INTERVALS = 4;
const WIDENING = 1.5;

/** Even knots over the quoted part of u, and ever wider ones from there to ±end. */
export function smileKnots([from, to]: [number, number], end: number): Float64Array {
  const count = Math.max(Math.ceil((to - from) / KNOT_STEP), FEWEST_INTERVALS);
  const first = WIDENING * Math.max((to - from) / count, KNOT_STEP / 4);
  const wing = (start: number, side: number): number[] => {
    const knots = [start];
    for (let step = first; side * knots[knots.length - 1] < end; step *= WIDENING)
      knots.push(knots[knots.length - 1] + side * step);
    return [...knots.slice(1), ...[1, 2, 3].map((i) => knots[knots.length - 1] + side * i)];
  };
  return Float64Array.of(
    ...wing(from, -1).reverse(),
    ...evenlySpaced(from, to, count + 1),
    ...wing(to, 1),
  );
}

/** The rows that give log(σ²τ) and its derivatives at x. Beyond the knots the smile is flat. */
export function splineRows({ deviation, knots }: SmileAxis, x: number): Jet<LocalBasis> {
  const basis = new CubicBasis(knots);
  const free = Math.asinh(x / deviation);
  const u = clamp(free, knots[3], knots[basis.size]);
  const stretch = u === free ? 1 / Math.hypot(x, deviation) : 0;
  const [level, { first, values: slope }, { values: bend }] = [0, 1, 2].map((d) => basis.at(u, d));
  return [
    level,
    { first, values: slope.map((value) => value * stretch) },
    { first, values: bend.map((value, i) => (value - x * stretch * slope[i]) * stretch ** 2) },
  ];
}

/** σ²τ. */
export function totalVariance(rows: Jet<LocalBasis>, coefficients: Float64Array): Jet {
  const w = Math.exp(splineValue(rows[0], coefficients));
  const slope = splineValue(rows[1], coefficients);
  return [w, w * slope, w * (splineValue(rows[2], coefficients) + slope * slope)];
}

export function mixed(early: Jet, late: Jet, share: number): Jet {
  const rest = 1 - share;
  return [
    rest * early[0] + share * late[0],
    rest * early[1] + share * late[1],
    rest * early[2] + share * late[2],
  ];
}

/** At a fixed moneyness σ²τ is linear between expiries, and from zero to the first. */
export function splinePoint(
  smiles: SmileSpline[],
  moneyness: number,
  maturity: number,
): SmilePoint {
  const x = Math.log(moneyness);
  const { index, share } = intervalOf(smiles, maturity);
  const [early, late] = [smiles[index - 1], smiles[index]].map((smile): Jet =>
    smile ? totalVariance(splineRows(smile, x), smile.coefficients) : [0, 0, 0],
  );
  const [w, rise, bend] = mixed(early, late, share);
  const growth =
    (late[0] - early[0]) / (smiles[index].maturity - (smiles[index - 1]?.maturity ?? 0));
  const volatility = Math.sqrt(w / maturity);
  const slope = (volatility * rise) / (2 * w);
  const curvature = (volatility * bend) / (2 * w) - slope ** 2 / volatility;
  return {
    moneyness,
    maturity,
    volatility,
    slope: slope / moneyness,
    curvature: (curvature - slope) / moneyness ** 2,
    termSlope: (growth - volatility ** 2) / (2 * volatility * maturity),
  };
}
