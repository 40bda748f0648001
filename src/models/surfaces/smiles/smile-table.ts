import { evenlySpaced } from "../../../numerics/elementary";
import type { DensityTable } from "../../densities/density-table";
import { smileDensity, smileTail, type SmilePoint } from "./smile-point";
import { splinePoint, type SmileSpline } from "./smile-spline";

/** The mass that the grid may leave out on each side. */
const NEGLIGIBLE = 1e-9;
const POINTS = 301;
const SEARCH_STEP = 0.05;

/** The density that a smile implies, on a grid that is densest at the forward. */
export function smileTable(smile: SmileSpline, reach: number, forward: number): DensityTable {
  const { deviation, maturity } = smile;
  const pointAt = (u: number): SmilePoint =>
    splinePoint([smile], Math.exp(deviation * Math.sinh(u)), maturity);
  const [from, to] = ([-1, 1] as const).map((side) => {
    const last = Math.asinh(reach / deviation) - SEARCH_STEP;
    let u = 1;
    while (u < last && smileTail(pointAt(side * u), side) > NEGLIGIBLE) u += SEARCH_STEP;
    return side * u;
  });
  const points = Array.from(evenlySpaced(from, to, POINTS), pointAt);
  return {
    strikes: Float64Array.from(points, ({ moneyness }) => moneyness * forward),
    density: Float64Array.from(points, (point) => smileDensity(point) / forward),
    cdf: Float64Array.from(points, (point) => smileTail(point, -1)),
  };
}
