import { NoAnswer } from "../../numerics/failure";
import { millsRatio, normalCdf, normalPdf } from "../../numerics/normal";
import { solveQuadratic, type Constraint } from "../../numerics/quadratic/quadratic";
import { cholesky, solveCholesky } from "../../numerics/cholesky";
import { dot } from "../../numerics/statistics";
import { timeValue } from "../options/black";

// What the smile says at one moneyness κ = strike / forward, with the forward as one and undiscounted.

/** The implied σ√T, and its first two derivatives by κ. */
export type SmilePoint = ArrayLike<number>;

export interface Implied {
  density: number;
  /** The mass on each side, and the put and the call. */
  below: number;
  above: number;
  put: number;
  call: number;
}

/** The density over the Black-Scholes vega: the braces in (11) of Benko et al. (2007). */
function convexity(moneyness: number, point: SmilePoint): number {
  const [deviation, slope] = [point[0], point[1]];
  const d1 = -Math.log(moneyness) / deviation + deviation / 2;
  const skew = 2 / moneyness + (d1 - deviation) * slope;
  return (1 / moneyness ** 2 + d1 * slope * skew) / deviation + point[2];
}

/** Rookley's (1997) formulas, rewritten from spot over strike to strike over forward. */
export function impliedBySmile(moneyness: number, point: SmilePoint): Implied {
  const deviation = point[0];
  const d1 = -Math.log(moneyness) / deviation + deviation / 2;
  const vega = normalPdf(d1);
  const value = Math.sqrt(moneyness) * timeValue(Math.abs(Math.log(moneyness)), deviation);
  return {
    density: vega * convexity(moneyness, point),
    below: normalCdf(deviation - d1) + vega * point[1],
    above: normalCdf(d1 - deviation) - vega * point[1],
    put: value + Math.max(moneyness - 1, 0),
    call: value + Math.max(1 - moneyness, 0),
  };
}

/** Each is negative where there is arbitrage: the density and the two masses, over the vega. */
function margins(moneyness: number, point: SmilePoint): number[] {
  const d2 = -Math.log(moneyness) / point[0] - point[0] / 2;
  const bound = (z: number): number => millsRatio(Math.min(z, 6)) / moneyness;
  return [convexity(moneyness, point), bound(-d2) + point[1], bound(d2) - point[1]];
}

export const allowsArbitrage = (moneyness: number, point: SmilePoint): boolean =>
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
      point[2] -= Math.min(convexity(moneyness, point), 0);
      return point;
    }
  }
  throw new NoAnswer('chain: the constrained smile did not settle. Give a wider "bandwidth=".');
}
