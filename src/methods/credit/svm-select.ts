import { counted, listed, shown, wrongInput } from "../../cells/cell";
import { seedOption } from "../../cells/market-options";
import { findName } from "../../cells/names";
import { choiceOption, columnOption, numberOption, type Option } from "../../cells/option";
import { SELECTIONS, selectRatios, type Step } from "../../models/credit/selection";
import { bestOf } from "../../models/credit/tuning";
import { sum } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { exampleSample } from "./example-firms";
import { GRAPHICS, SMOOTH } from "./literature";
import { assembleSample, sampleInputs, sampleOptions, sampleWarnings, type Sample } from "./sample";
import { transformOption } from "./svm-options";

/** Fits times the square of their firms: somewhat more than the paper's own experiment. */
const MOST_WORK = 6e10;

const whole = (help: string, fallback: number, min: number, max: number): Option<number> =>
  numberOption({ help, default: fallback, whole: true, min, max });

const options = {
  method: choiceOption(SELECTIONS, {
    help: "forward adds the ratio that raises the median accuracy ratio most. l1 ranks by the weights of the 1-norm SVM. incremental adds the ratio farthest from the span of those chosen.",
    default: "forward",
  }),
  count: whole("How many ratios to choose, at most.", 8, 1, 100),
  draws: whole("The pairs of training and validation sets. The paper has 100.", 20, 1, 1000),
  sample: whole("The most firms of each class in one set. The paper has 500.", 100, 3, 5000),
  radius: numberOption({
    help: "Of the anisotropic kernel of the SVM that judges a set of ratios.",
    default: 4,
    min: 1e-4,
    max: 1e4,
  }),
  c: numberOption({ help: "The capacity of that SVM.", default: 1, min: 1e-9, max: 1e9 }),
  l1_c: numberOption({
    help: "The capacity of the 1-norm SVM.",
    otherwise: "doubled from a low one until enough ratios enter",
    min: 1e-9,
    max: 1e9,
    only: { method: ["l1"] },
  }),
  start: {
    ...columnOption("The first ratio."),
    reading: false,
    otherwise: "the best alone",
    only: { method: ["incremental"] },
  },
  transform: transformOption,
  seed: seedOption,
  ...sampleOptions,
};

function startOf({ columns }: Sample, given: string): number {
  const names = columns.map(({ name }) => name);
  const name = findName(given, names);
  const found = columns.findIndex((c) => (name ? c.name === name : String(c.position) === given));
  if (found >= 0) return found;
  throw wrongInput(
    "start",
    `${shown(given)} is not among the ratios, ${listed(names.map(shown))}.`,
  );
}

const bestStep = (steps: Step[]): number => bestOf(steps.map(({ accuracy }) => accuracy.median));

export const svmSelect = defineMethod({
  name: "SVM_SELECT",
  title: "Choose ratios for a rating",
  group: "Rate companies",
  keywords:
    "svm variable feature selection forward lasso 1-norm incremental accuracy ratio default",
  details: [
    "Chooses ratios one at a time. Each set is judged by the median accuracy ratio of an SVM over random pairs of disjoint training and validation sets, with as many defaults as sound firms.",
    "control is the accuracy ratio with a random number in place of the step's ratio. A ratio that does not beat it adds nothing.",
    "The best of many candidates looks better than it is. For a fair figure, choose on some firms and validate on others.",
  ],
  literature: [GRAPHICS, SMOOTH],
  options,
  inputs: sampleInputs,
  arguments: ["ratios", "defaults"],
  maxCells: 3_200_000,

  compute({ ratios, defaults }, settings, job) {
    const sample = assembleSample(ratios, defaults, settings);
    const { firms, columns, defaultValue } = sample;
    const { method, count, draws } = settings;
    const defaulters = sum(firms.defaulted);
    const size = Math.min(2 * settings.sample, defaulters, firms.defaulted.length - defaulters);
    const steps = Math.min(count, columns.length);
    const fits =
      draws * (method === "forward" ? steps * columns.length : 2 * steps + columns.length);
    if (fits * size ** 2 > MOST_WORK || draws * size * columns.length > 2e7) {
      throw wrongInput(
        "draws",
        `${counted(fits, "fit")} to ${counted(size, "firm")} each are beyond the limit. Use fewer draws, a smaller sample or a lower count.`,
      );
    }
    const start = settings.start === undefined ? undefined : startOf(sample, settings.start);
    const selection = selectRatios(firms, { ...settings, start, l1Capacity: settings.l1_c }, job);
    const names = columns.map(({ name }) => name);
    const counts = { firms: firms.defaulted.length, defaults: defaulters };
    return { ...selection, ...counts, names, defaultValue, cautions: sampleWarnings(sample) };
  },

  plain: "selection",
  headline: { best_count: "Best number of ratios", accuracy_ratio: "Their accuracy ratio" },
  tables: {
    selection: {
      help: "The ratios in the order chosen, with the median and quartiles of the accuracy ratio up to each. criterion is that median, the size of the weight, or the distance.",
      columns: [
        "step",
        "ratio",
        "accuracy_ratio",
        "lower_quartile",
        "upper_quartile",
        "control",
        "criterion",
      ],
      rows: ({ steps, names }) =>
        steps.map(({ ratio, accuracy: { median, lower, upper }, control, criterion }, k) => [
          ...[k + 1, names[ratio]],
          ...[median, lower, upper, control, criterion],
        ]),
    },
    candidates: {
      help: "Every ratio that was open at each step, with its criterion.",
      columns: ["step", "ratio", "criterion"],
      rows: ({ steps, names }) =>
        steps.flatMap(({ candidates }, k) =>
          candidates
            .toSorted((a, b) => b.criterion - a.criterion)
            .map(({ ratio, criterion }) => [k + 1, names[ratio], criterion]),
        ),
    },
  },
  values: {
    best_count: {
      help: "The step with the highest accuracy ratio.",
      value: ({ steps }) => bestStep(steps) + 1,
    },
    accuracy_ratio: {
      help: "The median accuracy ratio at that step.",
      value: ({ steps }) => steps[bestStep(steps)].accuracy.median,
    },
    best_ratios: {
      help: "The ratios up to that step, as ratio_columns takes them.",
      value: ({ steps, names }) =>
        steps
          .slice(0, bestStep(steps) + 1)
          .map(({ ratio }) => names[ratio].replace(/^column_(?=\d+$)/, "").replace(/\s+/g, "_"))
          .join(" "),
    },
    firms: { help: "The firms used.", value: ({ firms }) => firms },
    defaults: { help: "The defaults among them.", value: ({ defaults }) => defaults },
    default_value: {
      help: "The flag that was taken to mark a default.",
      value: (fit) => fit.defaultValue,
    },
    sample: { help: "The firms of each class in one set.", value: ({ sample }) => sample },
    l1_c: { help: "The capacity of the 1-norm SVM.", value: ({ l1Capacity }) => l1Capacity },
  },
  warnings: ({ cautions }) => cautions,
  plots({ steps, names }) {
    const x = steps.map((_, k) => k + 1);
    const y = steps.map(({ accuracy }) => accuracy.median);
    return [
      {
        title: "Accuracy as ratios are added",
        x: { title: "ratios" },
        y: { title: "median accuracy ratio" },
        traces: [
          { name: "chosen", style: "line", x, y, labels: steps.map(({ ratio }) => names[ratio]) },
          { name: "control", style: "dashed", x, y: steps.map(({ control }) => control) },
        ],
      },
    ];
  },
  report: { tables: ["candidates"] },

  example: {
    note: "Simulated firms. Cash has no bearing on their defaults.",
    arguments: () => exampleSample(600),
  },
});
