import { NoAnswer } from "../../../numerics/failure";
import { unwatched, type Job } from "../../../numerics/job";
import type { LocalBasis } from "../../../numerics/spline";
import { dot, sum } from "../../../numerics/statistics";
import { solveBanded } from "../../../numerics/symmetric";
import { ARBITRAGE, checkPoints, tightMargins, type CheckPoint, type Margin } from "./margins";
import { centralDeviation, type QuotedSmile } from "./quoted-smile";
import { fitSmile, type SmileFit } from "./smile-fit";
import type { Jet, SmileSpline } from "./smile-spline";

export interface SplineSurface {
  smiles: SmileSpline[];
  /** The surface is free of arbitrage for a log moneyness up to this size. */
  reach: number;
  /** For each smile, the places of the quotes that the others contradict. */
  outliers: number[][];
}

interface State {
  smiles: SmileFit[];
  margins: Margin[];
  /** For each smile, half the gradient of its misfit. */
  pulls: Float64Array[];
  loss: number;
}

/** The weight of the barrier at one check point, against a χ². */
const BARRIER = 0.02;
const SETTLED = 1e-4;
const MOST_STEPS = 1000;
/** Check points between two knots. Where the finer set finds a dip, the fit is made again with it. */
const DENSITY = { fitted: 4, verified: 12 };
const MOST_ATTEMPTS = 6;

function reachOf(quoted: QuotedSmile[]): number {
  const ends = quoted.flatMap(({ moneyness }) => [moneyness[0], moneyness[moneyness.length - 1]]);
  return Math.max(
    3,
    ...ends.map((moneyness) => Math.abs(Math.log(moneyness)) + 0.5),
    ...quoted.map((smile) => 12 * centralDeviation(smile)),
  );
}

/**
 * The smiles of all expiries, as near to their own fits as they can be without butterfly or calendar
 * arbitrage. Gauss-Newton steps start from flat smiles, which have none, and a barrier keeps it so.
 * It also keeps the density and the forward variance off zero, where local volatility would run wild.
 */
export function fitSplineSurface(
  quoted: QuotedSmile[],
  smoothing = 1,
  job: Job = unwatched,
): SplineSurface {
  const reach = reachOf(quoted);
  const fits = quoted.map((smile) => fitSmile(smile, reach, smoothing));
  const points = checkPoints(fits, reach, DENSITY.fitted);
  const finer = checkPoints(fits, reach, DENSITY.verified);
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const smiles = minimum(fits, points, job);
    if (!smiles) break;
    const missed = tightMargins(smiles, finer).filter(({ size }) => !(size > ARBITRAGE / 2));
    if (missed.length === 0) {
      return {
        smiles: smiles.map(({ maturity, deviation, knots, coefficients }) => ({
          maturity,
          deviation,
          knots,
          coefficients,
        })),
        reach,
        outliers: fits.map(({ outliers }) => outliers),
      };
    }
    points.push(...new Set(missed.map(({ point }) => point)));
  }
  throw new NoAnswer(
    "chain: no surface without arbitrage was found near these quotes. CHAIN_CHECK shows where they allow it.",
  );
}

function minimum(fits: SmileFit[], points: CheckPoint[], job: Job): SmileFit[] | undefined {
  if (tightMargins(fits, points).length === 0) return fits;
  let state = stateOf(flatSmiles(fits), fits, points);
  for (let count = 0; count < MOST_STEPS; count++) {
    job.progress(count / (count + 30), "Removing arbitrage");
    const { steps, promise } = newtonStep(state);
    if (promise < SETTLED * (1 + state.loss / 10)) return state.smiles;
    const { smiles, loss } = state;
    for (let length = 1; ; length /= 2) {
      if (!(length * promise > 1e-14 * loss)) return undefined;
      const moved = smiles.map((smile, j) => ({
        ...smile,
        coefficients: smile.coefficients.map((value, i) => value - length * steps[j][i]),
      }));
      state = stateOf(moved, fits, points);
      if (state.loss < loss - 0.1 * length * promise) break;
    }
  }
  return undefined;
}

function flatSmiles(fits: SmileFit[]): SmileFit[] {
  let level = -Infinity;
  return fits.map((fit, j) => {
    const least = j > 0 ? level + Math.log(fit.maturity / fits[j - 1].maturity) / 2 : level;
    level = Math.max(2 * Math.log(fit.deviation), least);
    return { ...fit, coefficients: fit.coefficients.map(() => level) };
  });
}

function stateOf(smiles: SmileFit[], fits: SmileFit[], points: CheckPoint[]): State {
  const margins = tightMargins(smiles, points);
  const gaps = smiles.map(({ coefficients }, j) =>
    coefficients.map((value, i) => value - fits[j].coefficients[i]),
  );
  const pulls = gaps.map((gap, j) =>
    gap.map((_, i) => dot(gap, fits[j].precision.subarray(i * gap.length))),
  );
  const misfit = sum(gaps.map((gap, j) => dot(gap, pulls[j])));
  const barrier = sum(margins.map(({ size }) => (size > 0 ? (1 / size - 1) ** 2 : Infinity)));
  return { smiles, margins, pulls, loss: misfit + BARRIER * barrier };
}

/** Each margin joins two neighbouring smiles, so the system is banded. */
function newtonStep({ smiles, margins, pulls }: State): { steps: Float64Array[]; promise: number } {
  const sizes = pulls.map(({ length }) => length);
  const starts = sizes.map((_, j) => sum(sizes.slice(0, j)));
  const total = sum(sizes);
  const hessian = new Float64Array(total * total);
  const gradient = new Float64Array(total);
  smiles.forEach(({ precision }, j) => {
    const [start, size] = [starts[j], sizes[j]];
    gradient.set(pulls[j], start);
    for (let i = 0; i < size; i++)
      hessian.set(precision.subarray(i * size, (i + 1) * size), (start + i) * total + start);
  });
  for (const { point, size, early, late } of margins) {
    const places: number[] = [];
    const slopes: number[] = [];
    const add = (rows: Jet<LocalBasis>, by: Jet, start: number): void => {
      for (let k = 0; k < 4; k++) {
        places.push(start + rows[0].first + k);
        slopes.push(
          by[0] * rows[0].values[k] + by[1] * rows[1].values[k] + by[2] * rows[2].values[k],
        );
      }
    };
    if (point.early) add(point.early, early, starts[point.index - 1]);
    add(point.late, late, starts[point.index]);
    const push = (BARRIER * (size - 1)) / size ** 3;
    const stiffness = (BARRIER * (3 - 2 * size)) / size ** 4;
    places.forEach((place, a) => {
      gradient[place] += push * slopes[a];
      for (let b = 0; b <= a; b++)
        hessian[place * total + places[b]] += stiffness * slopes[a] * slopes[b];
    });
  }
  const step = gradient.slice();
  solveBanded(hessian, 2 * Math.max(...sizes), step);
  return {
    steps: starts.map((start, j) => step.subarray(start, start + sizes[j])),
    promise: dot(step, gradient),
  };
}
