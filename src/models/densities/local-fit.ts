import { NoAnswer } from "../../numerics/failure";
import { millsRatio } from "../../numerics/normal";
import { solveQuadratic, type Constraint } from "../../numerics/quadratic/quadratic";
import { cholesky, solveCholesky } from "../../numerics/cholesky";
import { dot } from "../../numerics/statistics";
import { timeValue } from "../options/black";
import {
  convexity,
  smileDensity,
  smileTail,
  type SmilePoint,
} from "../surfaces/smiles/smile-point";

// What the smile says at one moneyness κ = strike / forward, with the forward as one and undiscounted.

/** The implied σ√T, and its first two derivatives by κ. */
type LocalFit = ArrayLike<number>;

export interface Implied {
  density: number;
  /** The mass on each side, and the put and the call. */
  below: number;
  above: number;
  put: number;
  call: number;
}

/** With a maturity of one, a volatility is the whole deviation. */
function pointOf(moneyness: number, fit: LocalFit): SmilePoint {
  const [volatility, slope, curvature] = [fit[0], fit[1], fit[2]];
  return { moneyness, maturity: 1, volatility, slope, curvature, termSlope: 0 };
}

/** The density over the Black-Scholes vega: the braces in (11) of Benko et al. (2007). */
function densityPerVega(moneyness: number, fit: LocalFit): number {
  return convexity(pointOf(moneyness, fit)) / (moneyness ** 2 * fit[0]);
}

/** Rookley's (1997) formulas, rewritten from spot over strike to strike over forward. */
export function impliedBySmile(moneyness: number, fit: LocalFit): Implied {
  const point = pointOf(moneyness, fit);
  const value = Math.sqrt(moneyness) * timeValue(Math.abs(Math.log(moneyness)), fit[0]);
  return {
    density: smileDensity(point),
    below: smileTail(point, -1),
    above: smileTail(point, 1),
    put: value + Math.max(moneyness - 1, 0),
    call: value + Math.max(1 - moneyness, 0),
  };
}

/** Each is negative where there is arbitrage: the density and the two masses, over the vega. */
function margins(moneyness: number, point: LocalFit): number[] {
  const d2 = -Math.log(moneyness) / point[0] - point[0] / 2;
  const bound = (z: number): number => millsRatio(Math.min(z, 6)) / moneyness;
  return [densityPerVega(moneyness, point), bound(-d2) + point[1], bound(d2) - point[1]];
}

export const allowsArbitrage = (moneyness: number, point: LocalFit): boolean =>
  margins(moneyness, point).some((margin) => margin < 0);

/**
 * The local fit that loses least while free of arbitrage, (9) of Benko et al., by a sequence of
 * quadratic programmes. `covariance` holds the rows of the free fit's (XᵀWX)⁻¹.
 */
export function withoutArbitrage(
  moneyness: number,
  free: Float64Array,
  covariance: Float64Array[],
): Float64Array {
  const lower = cholesky(Float64Array.from(covariance.flatMap((row) => [...row])), 3);
  if (!lower) throw new NoAnswer('chain: the smile cannot be fitted. Give a wider "bandwidth=".');
  const units = [0, 1, 2].map((j) => free.map((_, i) => Number(i === j)));
  const hessian = Float64Array.from(units.flatMap((unit) => [...solveCholesky(lower, unit)]));
  let point = free;
  for (let round = 0; round < 60; round++) {
    const here = point;
    const moved = here.map((value, j) => value - free[j]);
    const inequalities = margins(moneyness, here).map((margin, c): Constraint => {
      const row = here.map((_, j) => {
        const step = 1e-5 * here[0] ** (1 - j);
        const at = (sign: number): number =>
          margins(
            moneyness,
            here.map((value, i) => value + sign * step * units[j][i]),
          )[c];
        return (at(1) - at(-1)) / (2 * step);
      });
      return { row, bound: dot(row, moved) - margin };
    });
    inequalities.push({ row: units[0], bound: here[0] / 2 - free[0] });
    const { x } = solveQuadratic({ hessian, linear: new Float64Array(3), inequalities });
    // Full steps can circle, since the constraints' curvature is left out.
    const share = round < 10 ? 1 : 0.5;
    point = here.map((value, j) => value + share * (x[j] - moved[j]));
    if (point.every((value, j) => Math.abs(value - here[j]) < 1e-7 * here[0] ** (1 - j))) {
      point[2] -= Math.min(densityPerVega(moneyness, point), 0);
      return point;
    }
  }
  throw new NoAnswer('chain: the constrained smile did not settle. Give a wider "bandwidth=".');
}
