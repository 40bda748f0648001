import { NoAnswer } from "../../numerics/failure";
import type { Job } from "../../numerics/job";
import { Random } from "../../numerics/random";
import { dot, quantile, sorted, sum } from "../../numerics/statistics";
import { flagsAt, indices, shuffled, type Firms, type Points } from "./firms";
import { accuracyRatio } from "./power";
import {
  encode,
  fitPreparation,
  ratiosOf,
  whitened,
  whiteningOf,
  type Feature,
  type Transform,
} from "./preparation";
import { randomGroups } from "./sampling";
import { labelsOf, trainEach } from "./svm/machine";
import { solveOneNorm } from "./svm/one-norm";
import { bestOf } from "./tuning";

export const SELECTIONS = ["forward", "l1", "incremental"] as const;

export interface SelectionSettings {
  method: (typeof SELECTIONS)[number];
  count: number;
  draws: number;
  /** The most firms of each class in a training set, and in a validation set. */
  sample: number;
  radius: number;
  /** Of the SVM that judges a set of ratios. */
  c: number;
  /** Of the 1-norm SVM. */
  l1Capacity?: number;
  /** The first ratio of the incremental method. */
  start?: number;
  transform: Transform;
  seed: number;
}

/** The quartiles of the accuracy ratio over the draws. */
export interface Spread {
  lower: number;
  median: number;
  upper: number;
  /** The independent features, summed over the draws. A copy of a ratio adds none. */
  dimensions: number;
}

export interface Candidate {
  ratio: number;
  /** What the method ranks by: the median accuracy ratio, the size of the weight, or the distance. */
  criterion: number;
  accuracy?: Spread;
}

export interface Step extends Candidate {
  accuracy: Spread;
  /** The median accuracy ratio with a random number in place of this step's ratio. */
  control: number;
  candidates: Candidate[];
}

export interface Selection {
  steps: Step[];
  sample: number;
  l1Capacity?: number;
}

/** A training set and then a validation set, with a random number as the last feature. */
interface Draw {
  features: Feature[];
  points: Points;
  training: Uint8Array;
  validation: Uint8Array;
}

const FEWEST_IN_SAMPLE = 3;

function columnOf({ count, width, values }: Points, feature: number): Float64Array {
  return new Float64Array(count).map((_, i) => values[i * width + feature]);
}

/** Disjoint sets with as many defaults as sound firms. Every candidate is judged on the same ones. */
function drawSets(firms: Firms, classes: number[][][], settings: SelectionSettings): Draw[] {
  const { draws, sample, transform, seed } = settings;
  const random = new Random(seed);
  return indices(draws).map(() => {
    const orders = classes.map((groups) => shuffled(groups, random).map(([row]) => row));
    const [training, validation] = [0, sample].map((from) =>
      orders.flatMap((order) => order.slice(from, from + sample)),
    );
    const preparation = fitPreparation(firms.ratios, training, transform);
    const { count, width, values } = encode(preparation, firms.ratios, training.concat(validation));
    const padded = new Float64Array(count * (width + 1));
    for (let i = 0; i < count; i++) {
      padded.set(values.subarray(i * width, (i + 1) * width), i * (width + 1));
      padded[i * (width + 1) + width] = random.normal();
    }
    return {
      features: preparation.features,
      points: { count, width: width + 1, values: padded },
      training: flagsAt(firms.defaulted, training),
      validation: flagsAt(firms.defaulted, validation),
    };
  });
}

/** Section 4 of Härdle, Moro and Schäfer: an SVM with the anisotropic kernel on each draw. */
function judge(
  draws: Draw[],
  ratios: number[],
  { radius, c }: SelectionSettings,
  withNoise = false,
): Spread {
  const tuning = { kernel: { kind: "gaussian", gamma: 0.5 / radius ** 2 }, c } as const;
  const learner = { method: "standard", balance: false, smoothing: 0 } as const;
  let dimensions = 0;
  const accuracies = draws.map(({ features, points, training, validation }) => {
    const kept = indices(points.width).filter((f) =>
      f < features.length ? ratiosOf(features[f]).some((j) => ratios.includes(j)) : withNoise,
    );
    const width = kept.length;
    const values = new Float64Array(points.count * width).map(
      (_, at) => points.values[Math.floor(at / width) * points.width + kept[at % width]],
    );
    const own = { count: points.count, width, values };
    const task = { points: whitened(own, whiteningOf(own, training.length)), defaulted: training };
    dimensions += task.points.width;
    return accuracyRatio(trainEach(task, [tuning], learner, "rough")[0].heldOut, validation);
  });
  const [lower, median, upper] = [0.25, 0.5, 0.75].map((p) => quantile(sorted(accuracies), p));
  return { lower, median, upper, dimensions };
}

/** Each ratio's weight in the 1-norm SVM. Without a capacity, the least that lets `count` ratios in. */
function oneNormWeights(
  { ratios, defaulted }: Firms,
  rows: number[],
  { transform, count, l1Capacity }: SelectionSettings,
): { weights: number[]; c: number } {
  const preparation = fitPreparation(ratios, rows, transform);
  const points = encode(preparation, ratios, rows);
  const weightsAt = (c: number): number[] => {
    const solution = solveOneNorm(points, labelsOf(flagsAt(defaulted, rows), c, true));
    const weights = ratios.map(() => 0);
    preparation.features.forEach((feature, f) => {
      // The first stands for all that share their gaps, or they would crowd out the other ratios.
      weights[ratiosOf(feature)[0]] += Math.abs(solution.weights[f]);
    });
    return weights;
  };
  if (l1Capacity) return { weights: weightsAt(l1Capacity), c: l1Capacity };
  for (let level = 4; ; level *= 2) {
    const c = level / rows.length;
    const weights = weightsAt(c);
    if (weights.filter(Boolean).length >= count || level >= 4096) return { weights, c };
  }
}

/** The root mean square distance of each ratio from the span of the chosen ones. */
function distancesFromSpan(
  { ratios }: Firms,
  rows: number[],
  transform: Transform,
): (chosen: number[]) => number[] {
  const preparation = fitPreparation(ratios, rows, transform);
  const points = encode(preparation, ratios, rows);
  const residuals = preparation.features.flatMap((feature, f) => {
    const values = columnOf(points, f);
    return feature.kind === "gap"
      ? []
      : { ratio: feature.ratio, values, size: dot(values, values) };
  });
  const left = ({ values, size }: (typeof residuals)[number]): number =>
    dot(values, values) > 1e-16 * size ? dot(values, values) : 0;
  return (chosen) => {
    for (const taken of residuals.filter(({ ratio }) => chosen.includes(ratio))) {
      const [direction, length] = [taken.values.slice(), left(taken)];
      for (const { values } of length > 0 ? residuals : []) {
        const share = dot(values, direction) / length;
        for (let i = 0; i < values.length; i++) values[i] -= share * direction[i];
      }
    }
    return ratios.map((_, j) =>
      Math.sqrt(sum(residuals.filter(({ ratio }) => ratio === j).map(left)) / rows.length),
    );
  };
}

export function selectRatios(firms: Firms, given: SelectionSettings, job: Job): Selection {
  const classes = randomGroups(firms, indices(firms.defaulted.length), new Random(given.seed));
  const sample = Math.min(given.sample, ...classes.map((groups) => groups.length >> 1));
  if (sample < FEWEST_IN_SAMPLE) {
    throw new NoAnswer(
      `defaults: too few firms. Selection needs ${2 * FEWEST_IN_SAMPLE} different firms of each class. Select more firms.`,
    );
  }
  const settings = { ...given, sample, count: Math.min(given.count, firms.ratios.length) };
  const { method, count, start } = settings;
  const rows = classes.flat(2);
  const draws = drawSets(firms, classes, settings);
  const oneNorm = method === "l1" ? oneNormWeights(firms, rows, settings) : undefined;
  const distances =
    method === "incremental" ? distancesFromSpan(firms, rows, settings.transform) : undefined;

  const steps: Step[] = [];
  while (steps.length < count) {
    const chosen = steps.map(({ ratio }) => ratio);
    const isFirst = chosen.length === 0;
    const open = indices(firms.ratios.length).filter((j) =>
      isFirst && start !== undefined ? j === start : !chosen.includes(j),
    );
    const sizes = oneNorm?.weights ?? distances?.(chosen);
    const byAccuracy = !sizes || (distances && isFirst);
    const judged = open.map((ratio, k): Candidate => {
      job.progress((steps.length + k / open.length) / count, `Choosing ratio ${steps.length + 1}`);
      const accuracy = byAccuracy ? judge(draws, [...chosen, ratio], settings) : undefined;
      return { ratio, accuracy, criterion: sizes?.[ratio] ?? accuracy?.median ?? NaN };
    });
    const spanned = steps.at(-1)?.accuracy.dimensions ?? -1;
    const candidates = judged.filter(({ accuracy }) => !accuracy || accuracy.dimensions > spanned);
    if (candidates.length === 0) break;
    const best = candidates[bestOf(candidates.map((c) => c.accuracy?.median ?? c.criterion))];
    if (!byAccuracy && best.criterion === 0) break;
    steps.push({
      ...best,
      accuracy: best.accuracy ?? judge(draws, [...chosen, best.ratio], settings),
      control: judge(draws, chosen, settings, true).median,
      candidates,
    });
  }
  if (steps.length === 0) {
    throw new NoAnswer("l1_c: the 1-norm SVM gives every ratio a weight of zero. Raise l1_c.");
  }
  return { steps, sample, l1Capacity: oneNorm?.c };
}
