import { notAvailable } from "../../cells/cell";
import type { Entry } from "../../cells/result";
import { gradeIndex } from "../../models/credit/grades";
import { fitRating } from "../../models/credit/rating";
import { validateByYear } from "../../models/credit/validation";
import { partOf } from "../../numerics/job";
import { defineMethod } from "../define";
import { exampleSample } from "./example-firms";
import { GRAPHICS, PREDICTING, SMOOTH } from "./literature";
import { assembleSample, MOST_RATIOS, sampleInputs } from "./sample";
import { svmFormat } from "./svm-format";
import { svmModel } from "./svm-model";
import { recipeFor, svmOptions } from "./svm-options";
import { mapFirms, svmPlots } from "./svm-plots";

export const svmFit = defineMethod({
  name: "SVM_FIT",
  title: "Fit a rating model",
  group: "Rate companies",
  keywords:
    "svm support vector machine company credit rating default probability pd bankruptcy insolvency scoring grades logit",
  details: [
    `Learns a score from the ratios of firms that did and did not default, by a support vector machine. A higher score is riskier. The result is a model, with which QF.SVM_RATE rates other firms. Up to ${MOST_RATIOS} ratios.`,
    "The flag may be 1 and 0, 1 and −1, TRUE and FALSE, or words. Ratios may have outliers and gaps, and text is read as categories. A gap is filled with the median, and marked by an indicator where a ratio has five or more. Names, years, dates and the flag itself are not used as ratios.",
    'The capacity and the width of the kernel are tuned unless they are given. The validation repeats the preparation and the tuning inside each fold. "transform=none; balance=false" gives the textbook SVM.',
    "Default probabilities are fitted to out-of-fold scores, and average the sample's default rate. If the sample has more defaults than the firms to be rated, give their rate as prior. Probabilities hold for the horizon of the flag; the default scale of grades is for one year.",
  ],
  literature: [PREDICTING, GRAPHICS, SMOOTH],
  options: svmOptions,
  inputs: sampleInputs,
  arguments: ["ratios", "defaults"],
  maxCells: 3_200_000,

  compute({ ratios, defaults }, settings, job) {
    const sample = assembleSample(ratios, defaults, settings);
    const { firms, years, rows, rowCount } = sample;
    const recipe = recipeFor(settings, firms);
    const { folds, seed, prior, pd_curve: calibration } = settings;
    const share = years ? 0.5 : 1;
    const rating = fitRating(
      firms,
      recipe,
      { folds, seed, prior, calibration },
      partOf(job, 0, share),
    );
    const byYear = years
      ? validateByYear(firms, years, recipe, { calibration, seed }, partOf(job, share, 1))
      : [];
    const { scores, pds } = rating.outOfFold;
    const model = svmModel(sample, recipe, settings, rating, byYear);
    return { model, rows, rowCount, scores, pds, drawn: mapFirms(sample) };
  },

  plain: "model",
  headline: { accuracy_ratio: "Accuracy ratio", logit_accuracy_ratio: "Logit, to compare" },
  tables: {
    model: svmFormat.cells,
    ...svmFormat.tables,
    out_of_fold: {
      help: "Each row of the input, as rated by a machine that did not see it.",
      columns: ["score", "pd", "grade"],
      rows({ model: { scale }, rows, rowCount, scores, pds }) {
        const unused = notAvailable("This row has no flag or no ratios.");
        const table = new Array<Entry[]>(rowCount).fill([unused, unused, unused]);
        rows.forEach(
          (row, i) => (table[row] = [scores[i], pds[i], scale.names[gradeIndex(scale, pds[i])]]),
        );
        return table;
      },
    },
  },
  values: svmFormat.values,
  warnings: ({ model }) => model.cautions,
  plots: ({ model, drawn }, settings) => svmPlots(model, drawn, settings),
  report: {
    tables: ["validation", "grades", "calibration", "importance", "preparation", "coefficients"],
    usage: { name: "SVM_RATE", arguments: () => ({}) },
  },

  example: {
    note: "Simulated firms, with gaps in one ratio and a category.",
    arguments: () => exampleSample(200),
  },
});
