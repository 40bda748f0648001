import { cholesky, whiten } from "../../../numerics/cholesky";
import { clamp } from "../../../numerics/elementary";
import { NoAnswer } from "../../../numerics/failure";
import { unwatched, type Job } from "../../../numerics/job";
import { folded, minimise, type Minimum } from "../../../numerics/minimise";
import { quantile } from "../../../numerics/statistics";
import { fitLaplace } from "./laplace";
import {
  GH_SUBFAMILIES,
  ghLogDensity,
  LAMBDA_OF,
  rescaledGh,
  type GhLaw,
  type GhSubfamily,
} from "./law";

export const GH_FAMILIES = [...GH_SUBFAMILIES, "general"] as const;
export type GhFamily = (typeof GH_FAMILIES)[number];

/** Where the search ended on its border: δι at its top or bottom, the skew, or λ. */
export type GhBound = "normal" | "peaked" | "skew" | "lambda";

export interface GhEstimate {
  law: GhLaw;
  logLikelihood: number;
  bounds: GhBound[];
  /** None for a fixed λ, and none at all on a bound. */
  errors: Partial<GhLaw>;
}

/** The range of δι, from a Laplace, variance gamma or Student law to a normal one. */
const SHAPE_RANGE = { lowest: 1e-3, highest: 1e4 };
export const LARGEST_FITTED_LAMBDA = 20;
const MOST_SKEW = 0.999;

// The likelihood is close to quadratic in the steepness (1 + δι)^−½, and flat in δι itself.
const steepnessOf = (shape: number): number => 1 / Math.sqrt(1 + shape);
const steepness = folded(steepnessOf(SHAPE_RANGE.highest), steepnessOf(SHAPE_RANGE.lowest));
const skewness = folded(-MOST_SKEW, MOST_SKEW);
const lambdaRange = folded(-LARGEST_FITTED_LAMBDA, LARGEST_FITTED_LAMBDA);
/** Stretches the folded λ, so that its unit step is of the size of the others. */
const LAMBDA_UNIT = 0.1;

/**
 * α, β, δ and μ move almost in lockstep, so the search runs over a centre, a log spread, the
 * steepness and a skew instead. With w the mode of log W and c = √(λ² + δ²ι²) its curvature there,
 * the centre is μ + βw, the squared spread w + β²w²/c, and the squared skew the second term's share.
 */
function lawAt([centre, logSpread, steep, skewed, free]: number[], fixed?: number): GhLaw {
  const lambda = fixed ?? lambdaRange.toBounded(LAMBDA_UNIT * free);
  const shape = steepness.toBounded(steep) ** -2 - 1;
  const skew = skewness.toBounded(skewed);
  const curvature = Math.hypot(lambda, shape);
  const mode = Math.exp(2 * logSpread) * (1 - skew * skew);
  const sum = lambda < 0 ? (shape * shape) / (curvature - lambda) : curvature + lambda;
  const iota = Math.sqrt(sum / mode);
  const beta = skew * Math.sqrt(curvature / (mode * (1 - skew * skew)));
  const [alpha, delta] = [Math.hypot(iota, beta), shape / iota];
  return { lambda, alpha, beta, delta, mu: centre - beta * mode };
}

function ghLogLikelihood(sample: Float64Array, law: GhLaw): number {
  const logDensity = ghLogDensity(law);
  let total = 0;
  for (let i = 0; i < sample.length; i++) total += logDensity(sample[i]);
  return total;
}

function boundsAt(x: number[]): GhBound[] {
  // A folded parameter is at its lowest where the cosine is 1, and at its highest where it is −1.
  const [steep, skew, lambda] = [x[2], x[3], LAMBDA_UNIT * x[4]].map(Math.cos);
  const end = 1 - 1e-5;
  const reached = {
    normal: steep > end,
    peaked: steep < -end,
    skew: Math.abs(skew) > end,
    lambda: Math.abs(lambda) > end,
  };
  return (["normal", "peaked", "skew", "lambda"] as const).filter((bound) => reached[bound]);
}

interface Candidate {
  law: GhLaw;
  loss: number;
  bounds: GhBound[];
  converged: boolean;
  minimum?: Minimum;
}

function descend(sample: Float64Array, start: number[], job: Job, lambda?: number): Candidate {
  const loss = (x: number[]): number => -ghLogLikelihood(sample, lawAt(x, lambda));
  const minimum = minimise(loss, start, {
    tolerance: 1e-10 * Math.max(sample.length, 1000),
    onIteration: (i) => job.progress(1 - 0.8 ** i, "Maximising the likelihood"),
  });
  const { x, value, converged } = minimum;
  return { law: lawAt(x, lambda), loss: value, bounds: boundsAt(x), converged, minimum };
}

/** From the moments of a normal inverse Gaussian law, with the wildest values drawn in. */
function firstGuess(sample: Float64Array): number[] {
  const tame = sample.map((x) => clamp(x, -8, 8));
  const centre = tame.reduce((sum, x) => sum + x, 0) / tame.length;
  const [second, third, fourth] = [2, 3, 4].map(
    (k) => tame.reduce((sum, x) => sum + (x - centre) ** k, 0) / tame.length,
  );
  const shape = 3 / clamp(fourth / second ** 2 - 3, 0.3, 4);
  const skew = clamp((third / second ** 1.5 / 3) * Math.sqrt(shape), -0.6, 0.6);
  return [0, 0, steepness.toFree(steepnessOf(shape)), skewness.toFree(skew)];
}

function subfamily(sample: Float64Array, lambda: number, job: Job): Candidate[] {
  const smooth = descend(sample, firstGuess(sample), job, lambda);
  const law = lambda === LAMBDA_OF.hyperbolic ? fitLaplace(sample) : undefined;
  if (!law) return [smooth];
  return [
    smooth,
    { law, loss: -ghLogLikelihood(sample, law), bounds: ["peaked"], converged: true },
  ];
}

/** The likelihood is flat in λ and may have two humps, so both subfamilies serve as starts. */
function wholeFamily(sample: Float64Array, job: Job): Candidate[] {
  const guess = firstGuess(sample);
  return Object.values(LAMBDA_OF).flatMap((lambda) => {
    const nested = subfamily(sample, lambda, job);
    const [{ bounds, minimum }] = nested;
    // A folded bound is a stationary point, which a search that starts there would never leave.
    const start = bounds.length || !minimum ? guess : minimum.x;
    const free = descend(sample, [...start, lambdaRange.toFree(lambda) / LAMBDA_UNIT], job);
    // With λ ≤ ½ the density at μ, and so the likelihood, grows without end as δ shrinks.
    const spike = free.bounds.includes("peaked") && Math.abs(free.law.lambda) <= 0.5;
    return spike ? [{ ...free, converged: false }] : [free, ...nested.slice(1)];
  });
}

/** Maximum likelihood, with errors from the observed information. */
export function fitGh(ascending: Float64Array, family: GhFamily, job: Job = unwatched): GhEstimate {
  const centre = quantile(ascending, 0.5);
  const unit = (quantile(ascending, 0.75) - quantile(ascending, 0.25)) / 1.35;
  if (unit === 0) {
    throw new NoAnswer(
      "Half of the values or more are equal, so no generalised hyperbolic law fits them.",
    );
  }
  const sample = ascending.map((x) => (x - centre) / unit);
  const fixed = family === "general" ? undefined : LAMBDA_OF[family];
  const found = fixed === undefined ? wholeFamily(sample, job) : subfamily(sample, fixed, job);
  const [best] = found.sort((a, b) => a.loss - b.loss);
  if (!best.converged) {
    const other = family === "nig" ? "hyperbolic" : "nig";
    throw new NoAnswer(
      "The likelihood has no clear maximum for this sample, as happens with few or many equal " +
        `values. Try "family=${other}".`,
    );
  }
  const { law, loss, bounds, minimum } = best;
  return {
    law: rescaledGh(law, centre, unit),
    logLikelihood: -loss - sample.length * Math.log(unit),
    bounds,
    errors: minimum && !bounds.length ? standardErrors(minimum, unit, fixed) : {},
  };
}

/**
 * The law to take risks from. Where nearly half of the values are alike, the normal inverse Gaussian
 * shrinks onto them until it meets its bound, and would show no risk at all.
 */
export function fitGhTails(ascending: Float64Array, family: GhSubfamily): GhLaw {
  const { law, bounds } = fitGh(ascending, family);
  if (family === "hyperbolic" || !bounds.includes("peaked")) return law;
  throw new NoAnswer("The fitted law has shrunk onto the many values that are alike.");
}

/** By the delta method. */
function standardErrors({ x, hessian }: Minimum, unit: number, fixed?: number): Partial<GhLaw> {
  const lower = cholesky(Float64Array.from(hessian.flat()), x.length);
  if (!lower) return {};
  const step = 1e-6;
  const [up, down] = [step, -step].map((by) => x.map((_, i) => lawAt(x.with(i, x[i] + by), fixed)));
  const error = (name: keyof GhLaw): number => {
    const gradient = Float64Array.from(x, (_, i) => (up[i][name] - down[i][name]) / (2 * step));
    return Math.sqrt(whiten(lower, gradient));
  };
  return {
    ...(fixed === undefined && { lambda: error("lambda") }),
    alpha: error("alpha") / unit,
    beta: error("beta") / unit,
    delta: error("delta") * unit,
    mu: error("mu") * unit,
  };
}
