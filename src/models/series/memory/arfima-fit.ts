import { partOf, type Job } from "../../../numerics/job";
import type { SquaresMinimum } from "../../../numerics/marquardt";
import { periodogram } from "../../../numerics/spectrum";
import { dot, mean, standardDeviation } from "../../../numerics/statistics";
import { summitNear, type Summit } from "./arfima-errors";
import { conditionalPredictor, exactPredictor } from "./arfima-likelihood";
import {
  boxOf,
  descend,
  gainOf,
  profile,
  searchOrders,
  type Interval,
  type Orders,
} from "./arfima-search";
import { differencesOf, standardised } from "./description";
import { hasSilentFrequency, localWhittle, usualFrequencies } from "./low-frequencies";

/** The range of d in a stationary fit, and in a fit to differences. They overlap around ½. */
export const D_RANGES: Interval[] = [
  [-0.499, 0.499],
  [0.25, 1.499],
];

export const LOWEST_IF_PERSISTENT = -0.25;

export type Criterion = "aic" | "bic";

export interface ArfimaSettings {
  /** The orders that are compared. */
  fewest: Orders;
  most: Orders;
  criterion: Criterion;
  method: "likelihood" | "least_squares";
  /** How many of a constant and a slope the series moves around. */
  terms: number;
  differences?: number;
  fixedD?: number;
  lowestD?: number;
  robust: boolean;
}

export interface Candidate extends Orders, Record<Criterion, number> {
  d: number;
  logLikelihood: number;
}

export interface Estimated {
  estimate: number;
  error: number;
}

/** Its model is that of the differences, if they were taken, so their number adds to its d. */
export interface ArfimaFit extends Summit {
  differences: number;
  /** The series or its differences, and the coefficients of the trend that is left in it. */
  series: Float64Array;
  trend: Estimated[];
  sigma: Estimated;
  /** The errors of one-step forecasts, and the same over their deviations. */
  residuals: Float64Array;
  standardResiduals: Float64Array;
  chosen: Candidate;
  /** With NaN where a search did not converge. */
  candidates: Candidate[];
}

function ordersBetween(fewest: Orders, most: Orders): Orders[] {
  const all = [];
  for (let p = fewest.p; p <= most.p; p++)
    for (let q = fewest.q; q <= most.q; q++) all.push({ p, q });
  return all;
}

const penalty = (criterion: Criterion, count: number): number =>
  criterion === "aic" ? 2 : Math.log(count);

/** A way to fit: to the series or to its differences, with the range of the series' own d. */
interface Side {
  differences: number;
  range: Interval;
}

/**
 * A root next to the unit circle acts as a difference, so d − 1 or d + 1 can fit as well as d. The
 * lowest frequencies tell them apart: differences are tried only if these allow a d of ½, and if
 * they show long memory, d is not negative by more than an error of estimation.
 */
function sidesToTry(
  values: Float64Array,
  { differences, fixedD, lowestD }: ArfimaSettings,
): Side[] {
  if (fixedD !== undefined)
    return [{ differences: Number(fixedD >= 0.5), range: [fixedD, fixedD] }];
  const ordinates = periodogram(standardised(values), usualFrequencies(values.length));
  const { d, error } = hasSilentFrequency(ordinates) ? { d: 0, error: 0 } : localWhittle(ordinates);
  const lowest = lowestD ?? (d > 2 * error ? LOWEST_IF_PERSISTENT : -Infinity);
  const sides = D_RANGES.map(([from, to], k): Side => ({
    differences: k,
    range: [Math.max(from, lowest), to],
  }));
  if (differences !== undefined) return [sides[differences]];
  return d + 2 * error > 0.5 ? sides : [sides[0]];
}

/** Least squares is quick and holds on both sides of ½, so it settles the side and finds the starts. */
function survey(
  values: Float64Array,
  settings: ArfimaSettings,
  job: Job,
): Side & { starts: SquaresMinimum[][][] } {
  const { fewest, most, terms, criterion } = settings;
  const n = values.length;
  const sides = sidesToTry(values, settings);
  const surveys = sides.map((side, k) => {
    const { differences } = side;
    const [lowest, highest] = side.range;
    const range: Interval = [differences && sides.length > 1 ? 0.5 : lowest, highest];
    // A series that wanders starts from a level of its own.
    const predict = conditionalPredictor(values, Math.max(terms, differences));
    const starts = searchOrders(predict, n, most, range, (share) =>
      job.progress((k + share) / sides.length, "Searching"),
    );
    const scores = ordersBetween(fewest, most).map(
      ({ p, q }) =>
        n * Math.log(starts[p][q][0]?.value ?? Infinity) + (p + q) * penalty(criterion, n),
    );
    return { ...side, starts, score: Math.min(...scores) };
  });
  return surveys.reduce((best, other) => (other.score < best.score ? other : best));
}

/** Undefined if no search converged, or the model leaves no noise. */
export function fitArfima(
  values: Float64Array,
  settings: ArfimaSettings,
  job: Job,
): ArfimaFit | undefined {
  const { criterion, robust } = settings;
  const [level, unit] = [settings.terms ? mean(values) : 0, standardDeviation(values)];
  const scaled = values.map((value) => (value - level) / unit);
  const { differences, starts, range: ownRange } = survey(scaled, settings, partOf(job, 0, 0.4));

  const terms = Math.max(0, settings.terms - differences);
  const series = differences ? differencesOf(scaled) : scaled;
  const n = series.length;
  const predictor = settings.method === "likelihood" ? exactPredictor : conditionalPredictor;
  const predict = predictor(series, terms);
  const range = ownRange.map((end) => end - differences) as Interval;
  const candidateOf = (orders: Orders, d: number, squares: number): Candidate => {
    const logLikelihood =
      -n * (0.5 * Math.log((2 * Math.PI * Math.E * squares) / n) + Math.log(unit));
    const fitted = orders.p + orders.q + terms + 1 + Number(settings.fixedD === undefined);
    const score = (name: Criterion): number => fitted * penalty(name, n) - 2 * logLikelihood;
    return { ...orders, d: d + differences, logLikelihood, aic: score("aic"), bic: score("bic") };
  };

  const all = ordersBetween(settings.fewest, settings.most);
  const ends = all.map((orders, k) => {
    job.progress(0.4 + (0.5 * k) / all.length, "Fitting");
    const from = starts[orders.p][orders.q].map(({ x }) => x.with(0, x[0] - differences));
    return descend(predict, orders, range, from, gainOf(1e-4, n)).find(
      ({ converged }) => converged,
    );
  });
  const candidates = all.map((orders, k) =>
    candidateOf(orders, ends[k]?.x[0] ?? NaN, ends[k]?.value ?? NaN),
  );
  const best = candidates.indexOf(bestCandidate(candidates, criterion));
  const end = ends[best];
  if (!end || end.value < 1e-16 * n) return undefined;

  const summit = summitNear(predict, all[best], boxOf(all[best], range), end.x, robust);
  const found = profile(predict, summit.model);
  if (!found) return undefined;
  const { coefficients, inverseGram, residuals } = found.regression;
  const sigma = Math.sqrt(dot(residuals[0], residuals[0]) / n);
  const standardResiduals = residuals[0].map((residual) => residual / sigma);
  const kurtosis = robust ? mean(standardResiduals.map((z) => z ** 4)) : 3;
  const chosen = candidateOf(all[best], summit.model.d, dot(found.scaled, found.scaled));
  return {
    ...summit,
    ...{ differences, standardResiduals, chosen },
    series: differences ? differencesOf(values) : values,
    trend: Array.from(coefficients[0], (coefficient, i) => ({
      estimate: unit * coefficient + (i + differences === 0 ? level : 0),
      error: unit * sigma * Math.sqrt(inverseGram[i][i]),
    })),
    sigma: { estimate: unit * sigma, error: unit * sigma * Math.sqrt((kurtosis - 1) / (4 * n)) },
    residuals: residuals[0].map((residual, t) => unit * residual * found.deviations[t]),
    candidates: candidates.with(best, chosen),
  };
}

export function bestCandidate(candidates: Candidate[], criterion: Criterion): Candidate {
  return candidates.reduce((best, other) =>
    other[criterion] < best[criterion] || Number.isNaN(best[criterion]) ? other : best,
  );
}
