import * as v from "valibot";
import { ratiosOf, TRANSFORMS } from "../../models/credit/preparation";
import { SVM_METHODS } from "../../models/credit/svm/machine";
import { KERNELS } from "../../models/credit/tuning";
import { RIVALS } from "../../models/credit/validation";
import { doubles } from "../model-format";

// Format 1 of the SVM model.

const finite = v.pipe(v.number(), v.finite());
const positive = v.pipe(finite, v.gtValue(0));
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
/** A figure that is only shown, and may not exist. */
const figure = v.union([v.number(), v.nan()]);

const ascends = (values: ArrayLike<number>): boolean =>
  values.length > 0 && Array.from(values).every((x, i) => i === 0 || x > values[i - 1]);

const feature = v.union([
  v.pipe(
    v.object({ kind: v.literal("rank"), ratio: count, knots: doubles(), ranks: doubles() }),
    v.check(({ knots, ranks }) => ascends(knots) && knots.length === ranks.length),
  ),
  v.object({
    kind: v.literal("winsor"),
    ...{ ratio: count, low: finite, high: finite, centre: finite, scale: positive },
  }),
  v.object({ kind: v.literal("scaled"), ratio: count, centre: finite, scale: positive }),
  v.object({ kind: v.literal("level"), ratio: count, level: count }),
  v.object({
    kind: v.literal("gap"),
    ratios: v.pipe(v.array(count), v.nonEmpty()),
    height: finite,
  }),
]);

const kernel = v.variant("kind", [
  v.object({ kind: v.literal("gaussian"), gamma: positive }),
  v.object({
    kind: v.literal("polynomial"),
    gamma: positive,
    degree: v.pipe(count, v.maxValue(5)),
  }),
  v.object({ kind: v.literal("linear") }),
]);

const calibration = v.union([
  v.pipe(
    v.object({ kind: v.literal("monotone"), scores: doubles(), pds: doubles() }),
    v.check(
      ({ scores, pds }) =>
        ascends(scores) && scores.length === pds.length && pds.every((pd) => pd >= 0 && pd <= 1),
    ),
  ),
  v.object({
    kind: v.literal("logistic"),
    slope: v.pipe(finite, v.minValue(0)),
    intercept: finite,
  }),
]);

const performance = v.object({
  ...{ firms: count, defaults: count, accuracyRatio: figure },
  ...{ missedDefaults: figure, falseAlarms: figure, brier: figure },
});

const bucket = v.object({
  ...{ firms: count, defaults: count },
  ...{ meanScore: figure, meanPd: figure, defaultRate: figure },
});

const column = v.object({
  ...{ name: v.string(), position: v.pipe(count, v.minValue(1)), gaps: count, zeros: count },
  levels: v.optional(v.pipe(v.array(v.string()), v.maxLength(100))),
});

const content = v.object({
  columns: v.pipe(v.array(column), v.nonEmpty(), v.maxLength(1000)),
  hasHeader: v.boolean(),
  width: count,
  leftOut: v.array(v.object({ name: v.string(), reason: v.string() })),
  preparation: v.object({
    typical: doubles(),
    features: v.pipe(v.array(feature), v.maxLength(10_000)),
    whitening: v.optional(v.array(doubles())),
  }),
  /** The centres are singles, two in the eight bytes of each double. */
  machine: v.object({ kernel, centres: doubles(), weights: doubles(), bias: finite }),
  calibration,
  scale: v.pipe(
    v.object({ names: v.array(v.string()), limits: v.array(positive) }),
    v.check(
      ({ names, limits }) =>
        names.length === limits.length && ascends(limits) && limits.at(-1) === 1,
    ),
  ),
  settings: v.object({
    ...{ method: v.picklist(SVM_METHODS), kernel: v.picklist(KERNELS), c: positive },
    ...{ transform: v.picklist(TRANSFORMS), balance: v.boolean(), smoothing: positive },
    ...{ tuned: v.array(v.string()), folds: count, seed: count, prior: positive },
  }),
  sample: v.object({ firms: count, defaults: count, skipped: count, defaultValue: v.string() }),
  validation: v.object(v.entriesFromList(RIVALS, v.object({ performance, curve: doubles() }))),
  years: v.array(v.object({ year: finite, ...v.entriesFromList(RIVALS, performance) })),
  grades: v.array(bucket),
  groups: v.array(bucket),
  importance: v.array(v.object({ accuracyLoss: figure, meanEffect: figure, alone: figure })),
  cautions: v.array(v.string()),
});

export type SvmModel = v.InferOutput<typeof content>;

export function featureCount({ features, whitening }: SvmModel["preparation"]): number {
  return (whitening ?? features).length;
}

function partsAgree(model: SvmModel): boolean {
  const { columns, preparation, machine } = model;
  const { typical, features, whitening = [] } = preparation;
  return (
    typical.length === columns.length &&
    model.importance.length === columns.length &&
    model.grades.length === model.scale.names.length &&
    features.flatMap(ratiosOf).every((ratio) => ratio < columns.length) &&
    whitening.every((row) => row.length === features.length) &&
    machine.centres.length === Math.ceil((machine.weights.length * featureCount(preparation)) / 2)
  );
}

export const svmSchema = v.pipe(content, v.check(partsAgree));
