import type { Job } from "../../numerics/job";
import { dot, sum } from "../../numerics/statistics";
import { flagsAt, indices, type Firms } from "./firms";
import { accuracyRatio } from "./power";
import {
  centreOf,
  encode,
  fitPreparation,
  whitened,
  whiteningOf,
  type Preparation,
  type Transform,
} from "./preparation";
import { favouringRare, inProportion, withoutFolds } from "./sampling";
import type { Kernel } from "./svm/kernel";
import { trainEach, type Learner, type Task, type Tuning } from "./svm/machine";

export const KERNELS = ["gaussian", "anisotropic", "linear", "polynomial"] as const;

/** All that decides a machine. What is undefined is tuned. */
export interface Recipe extends Learner {
  kernel: (typeof KERNELS)[number];
  transform: Transform;
  c?: number;
  gamma?: number;
  degree: number;
}

/** Gamma times the features' total variance. The grids run from the simplest machine up. */
const WIDTHS = [0.125, 0.5, 2];
const CAPACITIES = {
  standard: [0.25, 1, 4, 16],
  smooth: [0.03, 0.3, 3, 30],
  /** Times the total variance. */
  linear: [0.1, 1, 5, 25],
  /** Times the number of firms and a feature's deviation. */
  l1: [10, 40, 160, 640],
};

/** Tuning looks at no more firms than this. A smooth machine has a column for each firm. */
const TUNING_FIRMS = { usual: 2500, smooth: 500 };

/**
 * The size of the training sets in tuning. Beyond it c falls as the firms grow in number, so that
 * the final machine weighs the margin against the mean loss as the chosen candidate did.
 */
const REFERENCE_FIRMS = 1500;

/** Prepares the firms by what the training rows alone say. */
export function prepare(
  { ratios, defaulted }: Firms,
  training: number[],
  heldOut: number[],
  recipe: Recipe,
): { preparation: Preparation; task: Task } {
  const preparation = fitPreparation(ratios, training, recipe.transform);
  let points = encode(preparation, ratios, training.concat(heldOut));
  if (recipe.kernel === "anisotropic") {
    preparation.whitening = whiteningOf(points, training.length);
    points = whitened(points, preparation.whitening);
  }
  return { preparation, task: { points, defaulted: flagsAt(defaulted, training) } };
}

export function gridSize({ kernel, c, gamma }: Recipe): number {
  const widths = kernel === "linear" || gamma !== undefined ? 1 : WIDTHS.length;
  return widths * (c === undefined ? CAPACITIES.standard.length : 1);
}

/** The mean squared distance of the training points from their centre, or from the origin. */
function spreadOf({ points, defaulted }: Task, centred: boolean): number {
  const centre = centreOf(points, defaulted.length);
  const deviations = points.values
    .subarray(0, defaulted.length * points.width)
    .map((x, at) => x - centre[at % points.width]);
  const variance = dot(deviations, deviations) / defaulted.length;
  return variance + (centred ? 0 : dot(centre, centre)) || 1;
}

/** The candidates, scaled to the task so that a place in the grid means the same in every fold. */
export function gridFor(task: Task, recipe: Recipe): Tuning[] {
  const { method, kernel, degree } = recipe;
  const spread = spreadOf(task, kernel !== "polynomial");
  const gammas = recipe.gamma ? [recipe.gamma] : WIDTHS.map((width) => width / spread);
  const kernels = gammas.map((gamma): Kernel =>
    kernel === "polynomial" ? { kind: kernel, gamma, degree } : { kind: "gaussian", gamma },
  );
  const firms = task.defaulted.length;
  const size = Math.max(1, firms / REFERENCE_FIRMS);
  const [levels, unit] =
    method === "l1"
      ? [CAPACITIES.l1, firms * Math.sqrt(spread / (task.points.width || 1))]
      : kernel === "linear"
        ? [CAPACITIES.linear, size * spread]
        : [CAPACITIES[method === "standard" ? "standard" : "smooth"], size];
  const capacities = levels.map((c) => c / unit);
  return (kernel === "linear" ? [{ kind: kernel }] : kernels).flatMap((each) =>
    (recipe.c ? [recipe.c] : capacities).map((c) => ({ kernel: each, c })),
  );
}

/** The held-out scores of every candidate. */
export function gridScores(
  firms: Firms,
  training: number[],
  heldOut: number[],
  recipe: Recipe,
): Float64Array[] {
  const { task } = prepare(firms, training, heldOut, recipe);
  return trainEach(task, gridFor(task, recipe), recipe, "rough").map((fit) => fit.heldOut);
}

export function tuningFolds(firms: Firms, folds: number[][], recipe: Recipe): number[][] {
  const isSquare = recipe.method === "smooth" && recipe.kernel !== "linear";
  const most = Math.floor(TUNING_FIRMS[isSquare ? "smooth" : "usual"] / folds.length);
  const sample = recipe.balance ? favouringRare : inProportion;
  return folds.map((fold) => sample(firms.defaulted, fold, most));
}

/** The first of the highest, so that a tie goes to the simpler machine. */
export function bestOf(merits: number[]): number {
  const highest = Math.max(...merits);
  return merits.findIndex((merit) => merit >= highest - 1e-12);
}

export interface Choice {
  /** The place in the grid for the final machine. */
  overall: number;
  /** For each fold, the place that is chosen without any of its firms. */
  byFold: number[];
}

/**
 * Nested cross-validation. The machine trained without folds j and k scores j for the choice of
 * fold k, and k for that of fold j, so that five folds need ten training sets and not twenty.
 */
export function tune(firms: Firms, allFolds: number[][], recipe: Recipe, job: Job): Choice {
  const size = gridSize(recipe);
  if (size === 1) return { overall: 0, byFold: allFolds.map(() => 0) };
  const folds = tuningFolds(firms, allFolds, recipe);
  const merits = folds.map(() => indices(size).fill(0));
  const pairs = folds.flatMap((_, k) => indices(k).map((j) => [j, k]));
  pairs.forEach(([j, k], done) => {
    job.progress(done / pairs.length, "Tuning");
    const [first, second] = [j, k].map((fold) => flagsAt(firms.defaulted, folds[fold]));
    const training = withoutFolds(folds, j, k);
    gridScores(firms, training, folds[j].concat(folds[k]), recipe).forEach((scores, place) => {
      merits[k][place] += accuracyRatio(scores.subarray(0, first.length), first);
      merits[j][place] += accuracyRatio(scores.subarray(first.length), second);
    });
  });
  const totals = indices(size).map((place) => sum(merits.map((merit) => merit[place])));
  return { overall: bestOf(totals), byFold: merits.map(bestOf) };
}
