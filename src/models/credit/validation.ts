import type { Job } from "../../numerics/job";
import { Random } from "../../numerics/random";
import { countBelow, mean, sorted, sum } from "../../numerics/statistics";
import { calibrate, probabilityOf, type Calibration } from "./calibration";
import { flagsAt, indices, type Firms } from "./firms";
import { fitDiscriminant, fitLogit, logistic, logit, logOddsOf } from "./linear-models";
import { accuracyRatio, defaultsFound, FIRM_SHARES } from "./power";
import { encode, fitPreparation } from "./preparation";
import { tryFolds, withoutFolds } from "./sampling";
import { trainEach } from "./svm/machine";
import { bestOf, gridFor, gridScores, gridSize, prepare, tuningFolds, type Recipe } from "./tuning";

export const RIVALS = ["svm", "logit", "discriminant"] as const;
export type Rival = (typeof RIVALS)[number];

/** What a model says of firms that it has not seen. It expects a default where the score is positive. */
export interface Forecast {
  scores: Float64Array;
  pds: Float64Array;
  defaulted: Uint8Array;
}

export interface Performance {
  firms: number;
  defaults: number;
  accuracyRatio: number;
  /** The share of the defaults that were taken for sound. */
  missedDefaults: number;
  /** The share of the sound firms that were taken for defaults. */
  falseAlarms: number;
  brier: number;
}

/** The most recent years that are forecast, and the folds that tune and calibrate for each. */
const MOST_YEARS = 10;
const YEAR_FOLDS = 3;

/** The accuracy ratio is the mean over the folds, since scores of different fits do not compare. */
export function performanceOf(forecasts: Forecast[]): Performance {
  let [firms, defaults, missed, alarms, squares] = [0, 0, 0, 0, 0];
  for (const { scores, pds, defaulted } of forecasts) {
    defaulted.forEach((flag, i) => {
      firms++;
      defaults += flag;
      if (flag && scores[i] <= 0) missed++;
      if (!flag && scores[i] > 0) alarms++;
      squares += (pds[i] - flag) ** 2;
    });
  }
  return {
    firms,
    defaults,
    accuracyRatio: mean(forecasts.map(({ scores, defaulted }) => accuracyRatio(scores, defaulted))),
    missedDefaults: missed / defaults,
    falseAlarms: alarms / (firms - defaults),
    brier: squares / firms,
  };
}

export function meanPowerCurve(forecasts: Forecast[]): Float64Array {
  const curves = forecasts.map(({ scores, defaulted }) => defaultsFound(scores, defaulted));
  return FIRM_SHARES.map((_, i) => mean(curves.map((curve) => curve[i])));
}

/** The papers' robust logit and discriminant analysis, on ratios cut at their 5% and 95% quantiles. */
export function linearForecasts(
  firms: Firms,
  training: number[],
  heldOut: number[],
  balance: boolean,
): Record<"logit" | "discriminant", Forecast> {
  const preparation = fitPreparation(firms.ratios, training, "winsor");
  const [known, unknown] = [training, heldOut].map((rows) =>
    encode(preparation, firms.ratios, rows),
  );
  const flags = flagsAt(firms.defaulted, training);
  // A balanced SVM draws its line where the odds are those of the sample.
  const cut = balance ? logit(mean(flags)) : 0;
  const forecast = (logOdds: Float64Array): Forecast => ({
    scores: logOdds.map((odds) => odds - cut),
    pds: logOdds.map(logistic),
    defaulted: flagsAt(firms.defaulted, heldOut),
  });
  return {
    logit: forecast(logOddsOf(fitLogit(known, flags, 1), unknown)),
    discriminant: forecast(logOddsOf(fitDiscriminant(known, flags), unknown)),
  };
}

/** A fold's scores under the tuning chosen without it, and under that of the final machine. */
export interface FoldScores {
  own: Float64Array;
  final: Float64Array;
}

/** Each fold's probabilities come from a curve that was fitted to the other folds. */
export function svmForecasts(
  firms: Firms,
  folds: number[][],
  scores: FoldScores[],
  kind: Calibration["kind"],
): Forecast[] {
  return scores.map(({ own, final }, k) => {
    const others = scores.flatMap((fold, j) => (j === k ? [] : Array.from(fold.final)));
    const flags = flagsAt(firms.defaulted, withoutFolds(folds, k));
    const curve = calibrate(Float64Array.from(others), flags, kind);
    // The curve is on the scale of the final tuning, to which the ranks carry the fold's own scores.
    const [from, to] = [sorted(own), sorted(final)];
    const pds = own.map((score) => probabilityOf(curve, to[countBelow(from, score)]));
    return { scores: own, pds, defaulted: flagsAt(firms.defaulted, folds[k]) };
  });
}

/** Tunes, calibrates and trains on the folds, and forecasts the later firms. */
function forecastAhead(
  firms: Firms,
  folds: number[][],
  later: number[],
  recipe: Recipe,
  kind: Calibration["kind"],
): Forecast {
  const merits = indices(gridSize(recipe)).fill(0);
  const sample = merits.length > 1 ? tuningFolds(firms, folds, recipe) : [];
  sample.forEach((fold, k) => {
    const flags = flagsAt(firms.defaulted, fold);
    gridScores(firms, withoutFolds(sample, k), fold, recipe).forEach(
      (scores, place) => (merits[place] += accuracyRatio(scores, flags)),
    );
  });
  const scoresOf = (training: number[], heldOut: number[]): Float64Array => {
    const { task } = prepare(firms, training, heldOut, recipe);
    return trainEach(task, [gridFor(task, recipe)[bestOf(merits)]], recipe, "rough")[0].heldOut;
  };
  const outOfFold = folds.flatMap((fold, k) => Array.from(scoresOf(withoutFolds(folds, k), fold)));
  const flags = flagsAt(firms.defaulted, folds.flat());
  const curve = calibrate(Float64Array.from(outOfFold), flags, kind);
  const scores = scoresOf(folds.flat(), later);
  const pds = scores.map((score) => probabilityOf(curve, score));
  return { scores, pds, defaulted: flagsAt(firms.defaulted, later) };
}

export interface YearPerformance extends Record<Rival, Performance> {
  year: number;
}

/** Each year is forecast from all the years before it, once those hold enough of both classes. */
export function validateByYear(
  firms: Firms,
  years: Float64Array,
  recipe: Recipe,
  settings: { calibration: Calibration["kind"]; seed: number },
  job: Job,
): YearPerformance[] {
  const rows = indices(years.length);
  const tested = [...new Set(sorted(years).filter(Number.isFinite))].slice(1).slice(-MOST_YEARS);
  const work = tested.map((year) => years.filter((other) => other < year).length);
  return tested.flatMap((year, t) => {
    job.progress(sum(work.slice(0, t)) / sum(work), `Forecasting ${year}`);
    const before = rows.filter((row) => years[row] < year);
    const folds = tryFolds(firms, before, YEAR_FOLDS, new Random(settings.seed));
    if (!folds) return [];
    const later = rows.filter((row) => years[row] === year);
    const linear = linearForecasts(firms, folds.flat(), later, recipe.balance);
    return {
      year,
      svm: performanceOf([forecastAhead(firms, folds, later, recipe, settings.calibration)]),
      logit: performanceOf([linear.logit]),
      discriminant: performanceOf([linear.discriminant]),
    };
  });
}
