import { counted, wrongInput } from "../../cells/cell";
import { seedOption } from "../../cells/market-options";
import { numberOption, required } from "../../cells/option";
import { copulaSampler } from "../../models/copulas/copula";
import { clamp } from "../../numerics/elementary";
import { normalCdf } from "../../numerics/normal";
import { Random } from "../../numerics/random";
import { defineMethod } from "../define";
import { ABOUT_COPULAS, FAMILIES_HELP, THETA_HELP } from "./about";
import { lawTitle, MOST_PLOTTED, scatterPlot, surfacePlot } from "./copula-plots";
import { lawOptions, lawValues, matrixSize, MOST_VARIABLES, readLaw } from "./law-options";

const MOST_NUMBERS = 2_000_000;
const NAMES = ["u1", "u2"];

function rowsIn(draws: Float64Array, dimension: number, most = Infinity): Float64Array[] {
  const length = Math.min(draws.length / dimension, most);
  return Array.from({ length }, (_, i) => draws.subarray(i * dimension, (i + 1) * dimension));
}

export const copulaRand = defineMethod({
  ...ABOUT_COPULAS,
  name: "COPULA_RAND",
  title: "Copula random numbers",
  details: [
    `Each row is one draw, and each column is uniform between 0 and 1. Pass a column through a quantile function to give it another law. Equal seeds give equal draws, so two formulas need different seeds to be independent. One call gives at most ${counted(MOST_NUMBERS, "number")}.`,
    FAMILIES_HELP,
    THETA_HELP,
  ],
  options: {
    n: required(numberOption({ help: "The number of rows.", whole: true, min: 1, max: 1_000_000 })),
    ...lawOptions,
    columns: numberOption({
      help: "The number of variables.",
      otherwise: "2, or the size of the correlation matrix",
      whole: true,
      min: 2,
      max: MOST_VARIABLES,
    }),
    seed: seedOption,
  },
  inputs: {},
  arguments: ["n", "family", "theta"],
  maxCells: 0,

  compute(_, settings, job) {
    const { n, seed } = settings;
    const dimension = settings.columns ?? matrixSize(settings) ?? 2;
    if (n * dimension > MOST_NUMBERS) {
      throw wrongInput(
        "n",
        `${counted(n, "row")} of ${dimension} columns exceed the limit of ${counted(MOST_NUMBERS, "number")}.`,
      );
    }
    const law = readLaw(settings, dimension);
    const draw = copulaSampler(law, new Random(seed));
    const scores = new Float64Array(n * dimension);
    for (let i = 0; i < n; i++) {
      if (i % 10_000 === 0) job.progress(i / n, "Drawing");
      draw(scores.subarray(i * dimension, (i + 1) * dimension));
    }
    // A quantile function would fail at 1.
    const draws = scores.map((z) => clamp(normalCdf(z), Number.MIN_VALUE, 1 - 2 ** -53));
    return { law, dimension, draws };
  },

  plain: "draws",
  tables: {
    draws: {
      help: "The random points, without a header.",
      rows: ({ draws, dimension }) => rowsIn(draws, dimension).map((row) => Array.from(row)),
    },
  },
  values: lawValues,
  plots: ({ law, draws, dimension }) => [
    scatterPlot(`Draws of the ${lawTitle(law)}`, rowsIn(draws, dimension, MOST_PLOTTED), NAMES),
    surfacePlot(law, "pdf", NAMES),
  ],
  example: {
    note: "Simulated pairs that are low together more often than high together.",
    arguments: () => ({ n: 500, family: "clayton", theta: 3 }),
  },
});
