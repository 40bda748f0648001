import { partOf, type Job } from "../../numerics/job";
import { Random } from "../../numerics/random";
import { mean } from "../../numerics/statistics";
import { calibrate, populationWeights, probabilityOf, type Calibration } from "./calibration";
import { importanceOf, type Importance, type Scoring } from "./drivers";
import { indices, type Firms } from "./firms";
import type { RatedSample } from "./grades";
import { stratifiedFolds, withoutFolds } from "./sampling";
import { trainEach, type Tuning } from "./svm/machine";
import { gridFor, gridSize, prepare, tune, type Choice, type Recipe } from "./tuning";
import {
  linearForecasts,
  meanPowerCurve,
  performanceOf,
  svmForecasts,
  type FoldScores,
  type Forecast,
  type Performance,
  type Rival,
} from "./validation";

export interface RatingSettings {
  folds: number;
  seed: number;
  calibration: Calibration["kind"];
  /** The default rate of the firms to be rated, where it is not the sample's. */
  prior?: number;
}

export interface Rating extends Scoring {
  tuning: Tuning;
  calibration: Calibration;
  /** Every firm as scored by a machine that did not see it. */
  outOfFold: RatedSample;
  validation: Record<Rival, { performance: Performance; curve: Float64Array }>;
  importance: Importance[];
}

/** The firms of each class, over all folds, on which importance is measured. */
const IMPORTANCE_FIRMS = 250;

function crossValidate(
  firms: Firms,
  folds: number[][],
  recipe: Recipe,
  choice: Choice,
  job: Job,
): (FoldScores & { importance: Importance[] })[] {
  return folds.map((fold, k) => {
    job.progress(k / folds.length, "Validating");
    const { preparation, task } = prepare(firms, withoutFolds(folds, k), fold, recipe);
    const grid = gridFor(task, recipe);
    const tunings = [...new Set([choice.overall, choice.byFold[k]])].map((place) => grid[place]);
    const [final, own = final] = trainEach(task, tunings, recipe, "rough");
    const scoring = { preparation, machine: final.machine() };
    const importance = importanceOf(scoring, firms, fold, IMPORTANCE_FIRMS / folds.length);
    return { own: own.heldOut, final: final.heldOut, importance };
  });
}

/** The rating model of Härdle, Moro and Schäfer: an SVM's score, calibrated and validated out of fold. */
export function fitRating(
  firms: Firms,
  recipe: Recipe,
  settings: RatingSettings,
  job: Job,
): Rating {
  const { defaulted } = firms;
  const random = new Random(settings.seed);
  const folds = stratifiedFolds(firms, indices(defaulted.length), settings.folds, random);
  const tuned = gridSize(recipe) > 1 ? 0.45 : 0;
  const choice = tune(firms, folds, recipe, partOf(job, 0, tuned));
  const results = crossValidate(firms, folds, recipe, choice, partOf(job, tuned, 0.85));

  job.progress(0.85, "Comparing with logit and discriminant analysis");
  const linear = folds.map((fold, k) =>
    linearForecasts(firms, withoutFolds(folds, k), fold, recipe.balance),
  );
  const judged = (forecasts: Forecast[]): Rating["validation"][Rival] => ({
    performance: performanceOf(forecasts),
    curve: meanPowerCurve(forecasts),
  });
  const validation = {
    svm: judged(svmForecasts(firms, folds, results, settings.calibration)),
    logit: judged(linear.map((fold) => fold.logit)),
    discriminant: judged(linear.map((fold) => fold.discriminant)),
  };

  job.progress(0.9, "Fitting all firms");
  const { preparation, task } = prepare(firms, folds.flat(), [], recipe);
  const tuning = gridFor(task, recipe)[choice.overall];
  const machine = trainEach(task, [tuning], recipe, "exact")[0].machine();

  const scores = new Float64Array(defaulted.length);
  folds.forEach((fold, k) => fold.forEach((row, i) => (scores[row] = results[k].final[i])));
  const rate = settings.prior ?? mean(defaulted);
  const calibration = calibrate(scores, defaulted, settings.calibration, rate);
  const pds = scores.map((score) => probabilityOf(calibration, score));
  const outOfFold = { scores, pds, defaulted, weights: populationWeights(defaulted, rate) };
  const importance = firms.ratios.map((_, j) => ({
    accuracyLoss: mean(results.map((fold) => fold.importance[j].accuracyLoss)),
    meanEffect: mean(results.map((fold) => fold.importance[j].meanEffect)),
  }));
  return { preparation, machine, tuning, calibration, outOfFold, validation, importance };
}
