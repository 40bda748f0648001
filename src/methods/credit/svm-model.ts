import { counted } from "../../cells/cell";
import type { Scoring } from "../../models/credit/drivers";
import { indices, type Ratio } from "../../models/credit/firms";
import { buckets, gradeIndex, type Bucket, type RatedSample } from "../../models/credit/grades";
import { accuracyRatio } from "../../models/credit/power";
import type { Rating } from "../../models/credit/rating";
import type { Recipe } from "../../models/credit/tuning";
import type { YearPerformance } from "../../models/credit/validation";
import { clamp } from "../../numerics/elementary";
import { countBelow, mean, sorted, sum } from "../../numerics/statistics";
import { sampleWarnings, type Sample } from "./sample";
import type { SvmSettings } from "./svm-options";
import { featureCount, type SvmModel } from "./svm-schema";

/** Halves a model. Two finite singles side by side always read as a finite double. */
function packSingles(values: Float64Array): Float64Array {
  const packed = new Float64Array(Math.ceil(values.length / 2));
  const view = new DataView(new ArrayBuffer(packed.byteLength));
  values.forEach((value, i) => view.setFloat32(4 * i, value, true));
  return packed.map((_, i) => view.getFloat64(8 * i, true));
}

function unpackSingles(packed: Float64Array, length: number): Float64Array {
  const view = new DataView(new ArrayBuffer(packed.byteLength));
  packed.forEach((value, i) => view.setFloat64(8 * i, value, true));
  return new Float64Array(length).map((_, i) => view.getFloat32(4 * i, true));
}

export function scoringOf({ preparation, machine }: SvmModel): Scoring {
  const [count, width] = [machine.weights.length, featureCount(preparation)];
  const centres = { count, width, values: unpackSingles(machine.centres, count * width) };
  return { preparation, machine: { ...machine, centres } };
}

/** Groups of equal size by score, up to ten. Tied firms stay together. */
function scoreGroups(rated: RatedSample): Bucket[] {
  const ascending = sorted(rated.scores);
  const count = clamp(Math.floor(ascending.length / 15), 2, 10);
  const groupOf = (firm: number): number =>
    Math.floor((count * countBelow(ascending, rated.scores[firm])) / ascending.length);
  return buckets(rated, count, groupOf).filter(({ firms }) => firms > 0);
}

function powerAlone({ values, levels }: Ratio, defaulted: Uint8Array): number {
  const known = (_: number, i: number): boolean => !Number.isNaN(values[i]);
  return levels ? NaN : accuracyRatio(values.filter(known), defaulted.filter(known));
}

function cautionsOf(sample: Sample, { validation }: Rating, years: YearPerformance[]): string[] {
  const { firms, defaults, accuracyRatio: svm } = validation.svm.performance;
  // The standard error of the accuracy ratio of a score that knows nothing.
  const chance = Math.sqrt((firms + 1) / (3 * defaults * (firms - defaults)));
  const better = (["logit", "discriminant"] as const).find(
    (rival) => validation[rival].performance.accuracyRatio > svm + 0.02,
  );
  const weak = svm < 2.5 * chance;
  return [
    ...sampleWarnings(sample),
    svm > 0.99 && "The ranking is all but perfect. Check that no ratio gives the flag away.",
    weak &&
      "The cross-validated accuracy ratio is no better than chance may give. Do not rely on the ratings.",
    !weak && better !== undefined && `The ${better} model ranks these firms better than the SVM.`,
    sample.years !== undefined &&
      years.length === 0 &&
      "No year has enough defaults before it to be forecast.",
  ].filter((caution) => caution !== false);
}

export function svmModel(
  sample: Sample,
  recipe: Recipe,
  settings: SvmSettings,
  rating: Rating,
  years: YearPerformance[],
): SvmModel {
  const { columns, hasHeader, width, leftOut, skipped, defaultValue } = sample;
  const { ratios, defaulted } = sample.firms;
  const { preparation, machine, calibration, validation, outOfFold } = rating;
  const { method, kernel, transform, balance, smoothing } = recipe;
  const { scale, folds, seed, prior = mean(defaulted) } = settings;
  const shape = kernel === "anisotropic" ? "radius" : "gamma";
  const tuned = [
    ...(recipe.c ? [] : ["c"]),
    ...(recipe.gamma || kernel === "linear" ? [] : [shape]),
  ];
  return {
    ...{ columns, hasHeader, width, leftOut, preparation, calibration, scale, validation, years },
    machine: { ...machine, centres: packSingles(machine.centres.values) },
    settings: {
      ...{ method, kernel, transform, balance, smoothing },
      ...{ c: rating.tuning.c, tuned, folds, seed, prior },
    },
    sample: { firms: defaulted.length, defaults: sum(defaulted), skipped, defaultValue },
    grades: buckets(outOfFold, scale.names.length, (firm) =>
      gradeIndex(scale, outOfFold.pds[firm]),
    ),
    groups: scoreGroups(outOfFold),
    importance: rating.importance.map((row, j) => ({
      ...row,
      alone: powerAlone(ratios[j], defaulted),
    })),
    cautions: cautionsOf(sample, rating, years),
  };
}

/** The ratios, the most important first. */
export function byImportance({ importance }: SvmModel): number[] {
  return indices(importance.length).sort(
    (a, b) => importance[b].meanEffect - importance[a].meanEffect,
  );
}

export function sizeOf({ columns, sample }: SvmModel): string {
  return `${counted(columns.length, "ratio")}, ${counted(sample.firms, "firm")}`;
}
