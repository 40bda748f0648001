import { NoAnswer } from "../../numerics/failure";
import { partOf, type Job } from "../../numerics/job";
import { median, sum } from "../../numerics/statistics";
import type { Market, MergedQuote } from "../options/chain";
import { fitPenalised, type PenalisedFit, type Problem } from "./penalised-fit";
import { SplinePricer, type Candidate } from "./spline-pricer";
import { splineShape } from "./spline-shape";
import { pricingTargets, type Targets } from "./targets";

/** The log density of k = log(price / forward) / deviation, as a cubic spline. */
export interface SplineDensity {
  forward: number;
  deviation: number;
  knots: Float64Array;
  coefficients: Float64Array;
  /** The effective number of parameters; a lognormal has one. */
  freedom: number;
  /** Strikes whose quotes were given little weight, because the others contradict them. */
  outliers: number[];
}

export interface SplineFit {
  density: SplineDensity;
  problem: Problem;
  fit: PenalisedFit;
  /** The least size of an error, in units of the targets' noise. */
  leastError: number;
}

/** Residuals beyond this many robust deviations lose weight. */
const OUTLYING = 4;
/** No market's prices fit this closely, relative to the price at the money. */
const EXACT = 1e-5;
/** Added to the criterion for each hump, since readers take a hump for a finding. */
const HUMP_COST = 8;
const PENALTY_STEPS = 24;

/**
 * A state price density by penalised least squares on option prices. Its logarithm is a spline, so
 * it is smooth and positive, and the penalty draws it towards a lognormal. The weight of the penalty
 * is chosen by the Bayesian information criterion.
 */
export function fitSpline(quotes: MergedQuote[], market: Market, job: Job): SplineFit {
  const found = pricingTargets(quotes, market);
  const { targets, deviation, leastError } = found;
  const shape = splineShape(found);
  const strikes = Float64Array.from(targets, ({ strike }) => strike);
  const pricer = new SplinePricer(shape.basis, deviation, strikes);
  const lognormal = pricer.candidate(shape.basis.quadratic(0, -deviation / 2, -0.5));
  const problem: Problem = { pricer, shape, targets, trust: strikes.map(() => 1) };

  let fit: PenalisedFit | undefined;
  for (let round = 0; lognormal && round < 4; round++) {
    fit = bestSmoothing(
      problem,
      lognormal,
      found,
      partOf(job, 1 - 0.5 ** round, 1 - 0.5 ** (round + 1)),
    );
    if (!fit) break;
    const trust = trustIn(problem, fit, leastError);
    if (round === 3 || trust.every((weight, i) => Math.abs(weight - problem.trust[i]) < 0.3)) break;
    problem.trust = trust;
  }
  if (!fit || isHopeless(problem, fit, deviation)) {
    throw new NoAnswer(
      "chain: no density fits these quotes. Check the spot and the rate, and that calls and puts are not swapped.",
    );
  }
  const distrusted = targets.filter((_, i) => problem.trust[i] < 0.25);
  const density = {
    forward: market.forward,
    deviation,
    knots: shape.basis.knots,
    coefficients: fit.candidate.coefficients,
    freedom: fit.freedom,
    outliers: [...new Set(distrusted.map(({ strike }) => strike * market.forward))],
  };
  return { density, problem, fit, leastError: found.unrounded ? 0 : leastError };
}

/** To other prices of the same options, with the same knots, trust and penalty. */
export function refitSpline(
  { density, problem, fit }: SplineFit,
  quotes: MergedQuote[],
  market: Market,
): SplineDensity {
  const { targets } = pricingTargets(quotes, market);
  const { candidate } = fitPenalised({ ...problem, targets }, fit.candidate, fit.lambda);
  return { ...density, coefficients: candidate.coefficients };
}

export function pricedCount({ targets, trust }: Problem): number {
  return sum(trust.filter((_, i) => !targets[i].capOnly));
}

/** Half of the quotes are missed by more than a quarter of the price at the money. */
function isHopeless({ targets }: Problem, { residuals }: PenalisedFit, deviation: number): boolean {
  const misses = residuals.map((r, i) => Math.abs(r) * targets[i].noise);
  return median(misses.filter((_, i) => !targets[i].capOnly)) > 0.1 * deviation;
}

/** Lowers the penalty step by step from a near lognormal, each fit starting from the one before. */
function bestSmoothing(
  problem: Problem,
  lognormal: Candidate,
  { leastError, unrounded }: Targets,
  job: Job,
): PenalisedFit | undefined {
  const { targets, trust } = problem;
  const priced = trust.map((weight, i) => (targets[i].capOnly ? 0 : weight));
  const count = pricedCount(problem);
  const signal = sum(
    priced.map((weight, i) => weight * (targets[i].value / targets[i].noise) ** 2),
  );
  let best: { fit: PenalisedFit; score: number } | undefined;
  let lowest = Infinity;
  let start = lognormal;
  for (let step = 0; step < PENALTY_STEPS; step++) {
    job.progress(step / PENALTY_STEPS, "Fitting the density");
    const fit = fitPenalised(problem, start, signal * 10 ** (-step / 2));
    start = fit.candidate;
    if (!fit.converged) continue;
    const spare = count - fit.freedom;
    if (unrounded && spare > 1.5 && fit.misfit < spare * EXACT ** 2) return fit;
    const variance = Math.max(fit.misfit / Math.max(spare, 0.5), leastError ** 2);
    const criterion =
      fit.misfit / variance + count * Math.log(variance) + Math.log(count + 4) * fit.freedom;
    const score = criterion + HUMP_COST * problem.pricer.humps(fit.candidate);
    if (!best || score < best.score) best = { fit, score };
    lowest = Math.min(lowest, criterion);
    if (criterion > lowest + 10 && !unrounded) break;
  }
  return best?.fit;
}

function trustIn(
  { targets }: Problem,
  { residuals }: PenalisedFit,
  leastError: number,
): Float64Array {
  const sizes = residuals.filter((_, i) => !targets[i].capOnly).map(Math.abs);
  const reach = OUTLYING * Math.max(1.5 * median(sizes), leastError);
  return residuals.map((r) => Math.min(1, (reach / Math.abs(r)) ** 2));
}
