import { clamp } from "../../numerics/elementary";
import { InputError } from "../../numerics/failure";
import { minimiseOnGrid } from "../../numerics/minimise-scalar";
import { rootOrEnd } from "../../numerics/roots";
import {
  ARCHIMEDEAN,
  generatorOf,
  kendallTau,
  logCdf,
  logDensity,
  unrotatedPoint,
  type Archimedean,
  type ArchimedeanName,
  type Rotation,
} from "./archimedean";
import { leastSquaresTargets, sampleTaus } from "./empirical";
import type { LogPoint } from "./family";

export const FIT_METHODS = ["ml", "tau", "least_squares"] as const;
export type FitMethod = (typeof FIT_METHODS)[number];

export interface ArchimedeanCopula extends Archimedean {
  /** Least squares stands in for maximum likelihood where that has no answer. */
  method: FitMethod;
  /** The best fit lies at an end of the range of θ, which mostly means that the family is wrong. */
  onBoundary: boolean;
  /** −∞ if the family has no likelihood, or an observation lies outside the copula's support. */
  logLikelihood: number;
}

/** The search is over asinh(θ − θ₀), out to θ = 7e11: perfect dependence to twelve digits. */
const FURTHEST = 28;
const STOPS = [-8, -3, -1.5, -0.5, 0, 0.5, 1.5, 3, 8];
const TOLERANCE = 1e-8;
const AT_END = 1e-6;

/** The range of θ on a scale where equal steps are about equally hard to tell apart. */
function searchScale(
  family: ArchimedeanName,
  dimension: number,
): { from: number; to: number; thetaAt: (x: number) => number } {
  const { range, independence } = ARCHIMEDEAN[family];
  const ends = range(dimension);
  if (!ends) throw new InputError(`copula: ${family} cannot join ${dimension} variables.`);
  const origin = independence ?? ends[0];
  const [from, to] = ends.map((end) => clamp(Math.asinh(end - origin), -FURTHEST, FURTHEST));
  const thetaAt = (x: number): number => {
    const end = x === from ? ends[0] : x === to ? ends[1] : NaN;
    return Number.isFinite(end) ? end : origin + Math.sinh(x);
  };
  return { from, to, thetaAt };
}

interface Solution {
  theta: number;
  onBoundary: boolean;
}

function minimiseOverTheta(
  family: ArchimedeanName,
  dimension: number,
  loss: (theta: number) => number,
): Solution & { value: number } {
  const { from, to, thetaAt } = searchScale(family, dimension);
  const inner = STOPS.filter((x) => x > from + 0.01 && x < to - 0.01);
  // A point beside a finite end settles at once that the end is best.
  const beside = (end: number, by: number): number[] =>
    Math.abs(end) < FURTHEST ? [end + by] : [];
  const middle = inner.length ? inner : [(from + to) / 2];
  const grid = [from, ...beside(from, AT_END / 10), ...middle, ...beside(to, -AT_END / 10), to];
  const { x, value } = minimiseOnGrid((at) => loss(thetaAt(at)), grid, TOLERANCE);
  // Rounding blurs the criterion well before the search ends.
  const onBoundary = x - from < AT_END || to - x < AT_END || Math.abs(x) > FURTHEST - 3;
  return { theta: thetaAt(x), onBoundary, value };
}

/** The power with which the density meets the edge of its support. Below zero it is unbounded. */
export function edgePower(family: ArchimedeanName, theta: number, dimension: number): number {
  return (generatorOf(family, theta).edge ?? Infinity) - dimension;
}

function logLikelihoodOf(family: ArchimedeanName, theta: number, points: LogPoint[]): number {
  if (ARCHIMEDEAN[family].singular) return -Infinity;
  const density = logDensity(family, theta, points[0].length);
  let total = 0;
  for (let i = 0; i < points.length && total > -Infinity; i++) total += density(points[i]);
  return total;
}

/** Undefined where the likelihood is zero for all θ, or rises into the θ at which it is unbounded. */
function byLikelihood(family: ArchimedeanName, points: LogPoint[]): Solution | undefined {
  const dimension = points[0].length;
  if (ARCHIMEDEAN[family].singular) return undefined;
  const { theta, onBoundary, value } = minimiseOverTheta(family, dimension, (trial) =>
    edgePower(family, trial, dimension) < 0 ? Infinity : -logLikelihoodOf(family, trial, points),
  );
  const found =
    Number.isFinite(value) && (onBoundary || edgePower(family, theta, dimension) > 1e-4);
  return found ? { theta, onBoundary } : undefined;
}

function byLeastSquares(family: ArchimedeanName, points: LogPoint[]): Solution {
  const targets = leastSquaresTargets(points);
  const { theta, onBoundary } = minimiseOverTheta(family, points[0].length, (trial) => {
    const generator = generatorOf(family, trial);
    const miss = (point: LogPoint, i: number): number =>
      Math.exp(logCdf(generator, point)) - targets[i];
    return points.reduce((total, point, i) => total + miss(point, i) ** 2, 0);
  });
  return { theta, onBoundary };
}

/** Matches the mean of Kendall's tau over all pairs. */
function byTau(family: ArchimedeanName, points: LogPoint[]): Solution {
  const { tau } = sampleTaus(points).overall;
  const { from, to, thetaAt } = searchScale(family, points[0].length);
  const direction = Math.sign(kendallTau(family, thetaAt(to)) - kendallTau(family, thetaAt(from)));
  const excess = (x: number): number => direction * (kendallTau(family, thetaAt(x)) - tau);
  const x = rootOrEnd(excess, from, to, 1e-13);
  return { theta: thetaAt(x), onBoundary: x === from || x === to };
}

/** From points of the unrotated copula, which several families can share. */
export function fitToPoints(
  family: ArchimedeanName,
  rotation: Rotation,
  points: LogPoint[],
  asked: FitMethod,
): ArchimedeanCopula {
  const solve = { ml: byLikelihood, tau: byTau, least_squares: byLeastSquares }[asked];
  const found = solve(family, points);
  const { theta, onBoundary } = found ?? byLeastSquares(family, points);
  const method = found ? asked : "least_squares";
  const logLikelihood = logLikelihoodOf(family, theta, points);
  return { family, rotation, theta, method, onBoundary, logLikelihood };
}

/** From one row of normal scores per observation. */
export function fitArchimedean(
  family: ArchimedeanName,
  rotation: Rotation,
  scores: Float64Array[],
  method: FitMethod = "ml",
): ArchimedeanCopula {
  const points = scores.map((row) => unrotatedPoint(rotation, row));
  return fitToPoints(family, rotation, points, method);
}
