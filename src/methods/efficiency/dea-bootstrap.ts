import { counted, notAvailable, textOf, wrongInput } from "../../cells/cell";
import { seedOption } from "../../cells/market-options";
import { numberOption } from "../../cells/option";
import { bootstrapScores, type Bootstrap } from "../../models/efficiency/bootstrap";
import { mean, sorted } from "../../numerics/statistics";
import { defineMethod } from "../define";
import type { Plot } from "../plot";
import { EXAMPLE_NOTE, exampleTable, sidesOf } from "./example";
import { radialModel, radialOptions } from "./model-options";
import { numbersAmong, scoreWarnings } from "./scored";
import { sideInputs, sideOptions } from "./sides";
import { MOST_CELLS, readStudy, sampleOf, type Study } from "./study";
import { byRow, entryOf, studyValues } from "./unit-rows";

/** Units times draws. */
const MOST_SCORES = 20_000_000;
const FEWEST_IN_TAIL = 2;

function checkDraws(draws: number, level: number, units: number): void {
  const needed = Math.ceil((2 * FEWEST_IN_TAIL) / (1 - level) - 1e-6);
  if (draws < needed) {
    throw wrongInput(
      "draws",
      `${counted(draws, "draw")} are too few for the level ${level}. Add "draws=${needed}" or more.`,
    );
  }
  if (draws * units > MOST_SCORES) {
    throw wrongInput(
      "draws",
      `units × draws is ${counted(draws * units, "score")}, but the limit is ${counted(MOST_SCORES, "score")}. Use fewer draws.`,
    );
  }
}

const corrections = ({ units }: Bootstrap): Exclude<Bootstrap["units"][number], string>[] =>
  units.filter((unit) => typeof unit !== "string");

function intervalPlot({ study, units, scores }: Bootstrap & { study: Study }): Plot {
  const ranked = units
    .flatMap((unit, i) => (typeof unit === "string" ? [] : [{ ...unit, i }]))
    .sort((a, b) => b.corrected - a.corrected);
  const x = ranked.map((_, place) => place + 1);
  const labels = ranked.map(({ i }) => textOf(study.labels[study.rows[i]]));
  return {
    title: "Corrected scores and their limits",
    x: { title: "rank" },
    y: { title: "efficiency" },
    traces: [
      { name: "DEA", style: "points", x, y: ranked.map(({ i }) => Number(scores[i])), labels },
      { name: "corrected", style: "line", x, y: ranked.map(({ corrected }) => corrected), labels },
      {
        ...{ name: "limits", style: "dashed", x: [...x, NaN, ...x] },
        y: [...ranked.map(({ lower }) => lower), NaN, ...ranked.map(({ upper }) => upper)],
      },
    ],
  };
}

export const deaBootstrap = defineMethod({
  name: "DEA_BOOTSTRAP",
  title: "Bootstrap DEA scores",
  group: "Compare efficiency",
  keywords: "dea efficiency bias correction confidence interval simar wilson resampling",
  details: [
    "The sample's frontier lies inside the true one, so DEA scores are too high. This resamples the units' distances from the frontier, smoothed by a kernel, and gives each unit a corrected score and a confidence interval. All of them lie between 0 and the unit's DEA score.",
    "It assumes that inefficiency has the same law at every size and mix, and that the data has no noise. Its intervals cover the truth less often than their level says, above all in small samples. The correction adds noise of its own: Simar and Wilson advise it only where the bias exceeds 0.58 standard errors.",
  ],
  literature: [
    "Simar and Wilson (1998), Sensitivity Analysis of Efficiency Scores: How to Bootstrap in Nonparametric Frontier Models.",
    "Simar and Wilson (2008), Statistical Inference in Nonparametric Frontier Models: Recent Developments and Perspectives.",
  ],
  options: {
    ...radialOptions,
    level: numberOption({
      help: "The confidence of the intervals. A value under 0.5 means one minus it.",
      default: 0.95,
      above: 0,
      below: 1,
    }),
    draws: numberOption({
      help: "The number of resamples.",
      default: 2000,
      whole: true,
      min: 20,
      max: 100_000,
    }),
    seed: seedOption,
    bandwidth: numberOption({
      help: "The width of the kernel, on the scale of one over efficiency.",
      otherwise: "Silverman's rule on the inefficient units",
      above: 0,
    }),
    ...sideOptions,
  },
  inputs: sideInputs,
  arguments: ["inputs", "outputs"],
  maxCells: MOST_CELLS,

  compute({ inputs, outputs }, settings, job) {
    const model = radialModel(settings);
    const study = readStudy(inputs, outputs, model, settings);
    const level = Math.max(settings.level, 1 - settings.level);
    checkDraws(settings.draws, level, study.rows.length);
    const bootstrap = bootstrapScores(sampleOf(study), model, { ...settings, level }, job);
    return { study, model, level, ...bootstrap };
  },

  plain: "intervals",
  headline: { mean_efficiency: "Mean DEA score", mean_corrected: "Mean corrected score" },
  values: {
    mean_efficiency: {
      help: "The mean of the DEA scores.",
      value: ({ scores }) => mean(numbersAmong(scores)),
    },
    mean_corrected: {
      help: "The mean of the corrected scores.",
      value: (fit) => mean(sorted(corrections(fit).map(({ corrected }) => corrected))),
    },
    monte_carlo_error: {
      help: "The largest Monte Carlo error of a corrected score. It falls with the root of the draws.",
      value: (fit) => sorted(corrections(fit).map(({ monteCarloError }) => monteCarloError)).at(-1),
    },
    ...studyValues,
    level: { help: "The confidence of the intervals.", value: ({ level }) => level },
    bandwidth: { help: "The width of the kernel.", value: ({ bandwidth }) => bandwidth },
  },
  tables: {
    intervals: {
      help: "Each unit's DEA score, that score less its bias, the deviation of its resampled scores, and the confidence limits.",
      columns: ["unit", "efficiency", "corrected", "bias", "std_error", "lower", "upper"],
      rows({ study, units, scores }) {
        const plain = byRow(study, scores);
        return byRow(study, units).map((unit, row) => {
          const start = [study.labels[row], entryOf(plain[row])];
          if (typeof unit === "string")
            return [...start, ...Array.from({ length: 5 }, () => notAvailable(unit))];
          const { corrected, standardError, lower, upper } = unit;
          return [...start, corrected, Number(plain[row]) - corrected, standardError, lower, upper];
        });
      },
    },
  },
  warnings: scoreWarnings,
  plots: (fit) => [intervalPlot(fit)],
  example: {
    note: EXAMPLE_NOTE,
    arguments: () => sidesOf(exampleTable(16)),
    options: "draws=200",
  },
});
