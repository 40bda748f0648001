import { counted, listed, notAvailable, shown, type CellError, type Range } from "../../cells/cell";
import type { Entry } from "../../cells/result";
import { probabilityOf } from "../../models/credit/calibration";
import { explainer, scoreFunction } from "../../models/credit/drivers";
import { firmAt, indices, type Ratio } from "../../models/credit/firms";
import { gradeIndex } from "../../models/credit/grades";
import type { Job } from "../../numerics/job";
import { mean } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { exampleSample } from "./example-firms";
import { rateOptions, readFirmsToRate } from "./firms-to-rate";
import { GRAPHICS } from "./literature";
import { svmFormat } from "./svm-format";
import { scoringOf } from "./svm-model";
import type { SvmModel } from "./svm-schema";

const DRIVERS = 3;

interface Rated {
  model: SvmModel;
  ratios: Ratio[];
  /** For each row its score, or why it has none. */
  scores: (number | CellError)[];
}

const pdsOf = ({ model, scores }: Rated): number[] =>
  scores
    .filter((score) => typeof score === "number")
    .map((s) => probabilityOf(model.calibration, s));

function effectRows(
  { model, ratios, scores }: Rated,
  width: number,
  job: Job,
  rowOf: (effects: Float64Array) => Entry[],
): Entry[][] {
  const explain = explainer(scoringOf(model));
  return scores.map((score, row) => {
    if (row % 64 === 0) job.progress(row / scores.length, "Finding the drivers");
    if (typeof score !== "number") return new Array<Entry>(width).fill(score);
    return rowOf(explain(firmAt(ratios, row)).effects);
  });
}

function warningsOf({ model, ratios, scores }: Rated): string[] {
  const having = (test: (value: number, j: number) => boolean): string[] =>
    ratios
      .filter(({ values }, j) =>
        values.some((x, row) => typeof scores[row] === "number" && test(x, j)),
      )
      .map(({ name }) => shown(name));
  const newGaps = having((value, j) => Number.isNaN(value) && model.columns[j].gaps === 0);
  const newLevels = having((value, j) => value === -1 && model.columns[j].levels !== undefined);
  const refusals = scores.flatMap((score) =>
    typeof score !== "number" && score.error === "#VALUE!" ? [score.message] : [],
  );
  return [
    refusals.length > 0 && `Did not rate ${counted(refusals.length, "firm")}. ${refusals[0]}`,
    newGaps.length > 0 &&
      `The fit saw no gaps in ${listed(newGaps, 5)}; these were filled with the typical value.`,
    newLevels.length > 0 &&
      `The fit did not see some categories of ${listed(newLevels, 5)}; these count as none of the known ones.`,
  ].filter((warning) => warning !== false);
}

export const svmRate = defineMethod({
  name: "SVM_RATE",
  title: "Rate firms with a model",
  group: "Rate companies",
  keywords:
    "svm company credit rating score default probability pd grade predict apply drivers reasons",
  details: [
    "Gives each firm its score, default probability and grade, from a model of QF.SVM_FIT. A higher score is riskier.",
    "Columns are matched by header, in any order, and others are ignored. Without headers, select the model's ratios in their order.",
    "A ratio's effect is how far the score lies above what it would be with that ratio at its typical value. Unless the kernel is linear, effects do not add up to the score.",
    "The firms of the fit itself get flattering ratings here. The fit's output out_of_fold has fair ones.",
  ],
  literature: [GRAPHICS],
  options: rateOptions,
  inputs: {
    model: svmFormat.input,
    // How the range is read depends on the model's ratios.
    ratios: {
      read: (_: string, range: Range) => range,
      describe: (range: Range) =>
        `${counted(range.length, "row")}, ${counted(range[0].length, "column")}`,
    },
  },
  arguments: ["model", "ratios"],
  maxCells: 3_200_000,

  compute({ model, ratios: range }, settings, job): Rated {
    const { ratios, rowCount, refused } = readFirmsToRate("ratios", range, model, settings);
    const score = scoreFunction(scoringOf(model));
    const scores = indices(rowCount).map((row) => {
      if (row % 256 === 0) job.progress(row / rowCount, "Rating");
      const [firm, refusal] = [firmAt(ratios, row), refused.get(row)];
      if (refusal) return { error: refusal.code, message: refusal.message };
      if (firm.every(Number.isNaN)) return notAvailable("This row has no ratios.");
      const found = score(firm);
      return Number.isFinite(found)
        ? found
        : notAvailable("The ratios are too large to be scored.");
    });
    return { model, ratios, scores };
  },

  plain: "ratings",
  headline: { firms: "Firms rated", mean_pd: "Mean probability" },
  tables: {
    ratings: {
      help: "One row for each row of the input.",
      columns: ["score", "pd", "grade"],
      rows: ({ model: { calibration, scale }, scores }) =>
        scores.map((score) => {
          if (typeof score !== "number") return [score, score, score];
          const pd = probabilityOf(calibration, score);
          return [score, pd, scale.names[gradeIndex(scale, pd)]];
        }),
    },
    drivers: {
      help: "The three ratios that move each firm's score most. A positive effect makes it riskier.",
      columns: indices(DRIVERS).flatMap((k) => [`driver_${k + 1}`, `effect_${k + 1}`]),
      rows: (fit, job) =>
        effectRows(fit, 2 * DRIVERS, job, (effects) => {
          const order = indices(effects.length)
            .filter((j) => effects[j] !== 0)
            .sort((a, b) => Math.abs(effects[b]) - Math.abs(effects[a]));
          return indices(DRIVERS).flatMap((k) =>
            k < order.length ? [fit.ratios[order[k]].name, effects[order[k]]] : [null, null],
          );
        }),
    },
    effects: {
      help: "The effect of every ratio on each firm's score.",
      header: ({ ratios }) => ratios.map(({ name }) => name),
      rows: (fit, job) => effectRows(fit, fit.ratios.length, job, (effects) => Array.from(effects)),
    },
  },
  values: {
    firms: { help: "The firms rated.", value: (fit) => pdsOf(fit).length },
    skipped: { help: "The rows not rated.", value: (fit) => fit.scores.length - pdsOf(fit).length },
    mean_pd: { help: "The mean default probability.", value: (fit) => mean(pdsOf(fit)) },
  },
  warnings: warningsOf,

  example: {
    note: "Simulated firms, rated by a model that was fitted to others.",
    arguments: () => ({ model: { from: "SVM_FIT" }, ratios: exampleSample(12, 4).ratios }),
  },
});
