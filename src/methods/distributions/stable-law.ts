import { choiceOption, numberOption, required } from "../../cells/option";
import {
  stableLogDensity,
  stableLogProbability,
  stableQuantile,
  stableSampler,
} from "../../models/distributions/stable/distribution";
import { LOWEST_ALPHA } from "../../models/distributions/stable/standard";
import { defineCellwise } from "../cellwise";
import { defineMethod } from "../define";
import { drawGrid, drawOptions, drawOutputs, DRAWS_HELP, rowsArgument } from "./draws";
import {
  fromLog,
  LOG_HELP,
  logArgumentOption,
  logProbabilityOf,
  logResultOption,
  pointArgument,
  probabilityArgument,
  TAIL_HELP,
  tailOption,
} from "./law-options";

export const formOption = choiceOption(["S1", "S0"], {
  help: "The parameterisation. In S1, mu is the mean when alpha > 1. In S0, mu stays near the mode and is continuous at alpha = 1.",
  default: "S1",
});

export const STABLE_CHAPTER =
  "Borak, Härdle and Weron (2005), Stable Distributions, in Statistical Tools for Finance and Insurance.";

const law = {
  alpha: required(
    numberOption({ help: "The tail index; 2 is the normal law.", min: LOWEST_ALPHA, max: 2 }),
  ),
  beta: required(numberOption({ help: "The skewness.", min: -1, max: 1 })),
  sigma: numberOption({
    help: "The scale. At alpha = 2 the standard deviation is √2 sigma.",
    default: 1,
    above: 0,
  }),
  mu: numberOption({ help: "The location.", default: 0 }),
};

const about = {
  group: "Fit distributions" as const,
  keywords: "levy pareto cauchy heavy fat tails",
  literature: [STABLE_CHAPTER],
};

const INTEGRALS =
  "Zolotarev's integrals are evaluated in a form that loses no digits in the tails, near alpha = 1 or at beta = ±1.";
const points = (): { x: number[][]; alpha: number; beta: number } => ({
  x: Array.from({ length: 41 }, (_, i) => [(i - 20) / 4]),
  alpha: 1.5,
  beta: 0.5,
});

export const stablePdf = defineCellwise({
  ...about,
  name: "STABLE_PDF",
  title: "Stable density",
  details: [INTEGRALS, LOG_HELP],
  arguments: { x: pointArgument, ...law },
  options: { form: formOption, log: logResultOption },
  values: {
    density: {
      help: "The density at x.",
      value: (inputs) => fromLog(stableLogDensity(inputs.x, inputs), inputs.log),
    },
  },
  example: { note: "A skewed stable density from −5 to 5.", arguments: points },
});

export const stableCdf = defineCellwise({
  ...about,
  name: "STABLE_CDF",
  title: "Stable distribution function",
  details: [INTEGRALS, TAIL_HELP],
  arguments: { x: pointArgument, ...law },
  options: {
    form: formOption,
    tail: tailOption,
    log: logResultOption,
  },
  values: {
    probability: {
      help: "The probability of the tail at x.",
      value: (inputs) => fromLog(stableLogProbability(inputs.x, inputs, inputs.tail), inputs.log),
    },
  },
  example: { note: "A skewed stable distribution function from −5 to 5.", arguments: points },
});

export const stableInv = defineCellwise({
  ...about,
  name: "STABLE_INV",
  title: "Stable quantile",
  details: [
    "The inverse of STABLE_CDF, found by a root search on the logarithm of the smaller tail.",
  ],
  arguments: {
    probability: probabilityArgument,
    ...law,
  },
  options: {
    form: formOption,
    tail: tailOption,
    log: logArgumentOption,
  },
  values: {
    quantile: {
      help: "The point at which the tail has that probability.",
      value: (inputs) => stableQuantile(logProbabilityOf(inputs), inputs, inputs.tail),
    },
  },
  example: {
    note: "Quantiles of a skewed stable law.",
    arguments: () => ({
      probability: [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99].map((p) => [p]),
      alpha: 1.5,
      beta: 0.5,
    }),
  },
});

export const stableRand = defineMethod({
  ...about,
  name: "STABLE_RAND",
  title: "Stable random numbers",
  details: ["Draws by the method of Chambers, Mallows and Stuck.", DRAWS_HELP],
  options: { n: rowsArgument, ...law, form: formOption, ...drawOptions },
  inputs: {},
  arguments: ["n", "alpha", "beta", "sigma", "mu"],
  maxCells: 0,
  compute: (_, settings) => drawGrid(settings, (random) => stableSampler(settings, random)),
  ...drawOutputs,
  example: {
    note: "Simulated draws with heavy tails.",
    arguments: () => ({ n: 200, alpha: 1.7, beta: 0.3 }),
  },
});
