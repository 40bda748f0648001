import { counted, wrongInput } from "../../cells/cell";
import { seedOption } from "../../cells/market-options";
import { choiceOption, flagOption, numberOption, required } from "../../cells/option";
import {
  stableLogDensity,
  stableLogProbability,
  stableQuantile,
  stableSampler,
} from "../../models/distributions/stable/distribution";
import { LOWEST_ALPHA } from "../../models/distributions/stable/standard";
import { NoAnswer } from "../../numerics/failure";
import { Random } from "../../numerics/random";
import { defineCellwise } from "../cellwise";
import { defineMethod } from "../define";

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

const x = required(numberOption({ help: "The point." }));
const tail = choiceOption(["lower", "upper"], {
  help: "Whether the probability is that below or above the point. Both are computed directly.",
  default: "lower",
});

const about = {
  group: "Distributions" as const,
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
  details: [
    INTEGRALS,
    'Where the density is too small for a cell, "log=true" still gives its logarithm.',
  ],
  arguments: { x, ...law },
  options: { form: formOption, log: flagOption({ help: "Return the logarithm.", default: false }) },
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
  details: [
    INTEGRALS,
    'For a small upper tail use "tail=upper", since one minus the result would lose its digits.',
  ],
  arguments: { x, ...law },
  options: {
    form: formOption,
    tail,
    log: flagOption({ help: "Return the logarithm.", default: false }),
  },
  values: {
    probability: {
      help: "The probability of the tail at x.",
      value: (inputs) => fromLog(stableLogProbability(inputs.x, inputs, inputs.tail), inputs.log),
    },
  },
  example: { note: "A skewed stable distribution function from −5 to 5.", arguments: points },
});

function fromLog(logValue: number, log: boolean): number {
  if (log && logValue === -Infinity)
    throw new NoAnswer("x: the value there is zero, which has no logarithm.");
  return log ? logValue : Math.exp(logValue);
}

export const stableInv = defineCellwise({
  ...about,
  name: "STABLE_INV",
  title: "Stable quantile",
  details: [
    "The inverse of STABLE_CDF, found by a root search on the logarithm of the smaller tail.",
  ],
  arguments: {
    probability: required(numberOption({ help: "The probability of the tail." })),
    ...law,
  },
  options: {
    form: formOption,
    tail,
    log: flagOption({ help: "The probability is given as its logarithm.", default: false }),
  },
  values: {
    quantile: {
      help: "The point at which the tail has that probability.",
      value(inputs) {
        const logP = inputs.log ? inputs.probability : Math.log(inputs.probability);
        if (logP <= 0) return stableQuantile(logP, inputs, inputs.tail);
        const rule = inputs.log
          ? "the logarithm of a probability is at most 0"
          : "it must be from 0 to 1";
        throw wrongInput("probability", `found ${inputs.probability}, but ${rule}.`);
      },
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

const MOST_DRAWS = 1_000_000;

export const stableRand = defineMethod({
  ...about,
  name: "STABLE_RAND",
  title: "Stable random numbers",
  details: [
    "Draws by the method of Chambers, Mallows and Stuck. Equal seeds give equal draws, so two formulas need different seeds to be independent.",
    `One call gives at most ${counted(MOST_DRAWS, "draw")}.`,
  ],
  options: {
    n: required(
      numberOption({ help: "The number of rows.", whole: true, min: 1, max: MOST_DRAWS }),
    ),
    ...law,
    form: formOption,
    columns: numberOption({
      help: "The number of columns.",
      default: 1,
      whole: true,
      min: 1,
      max: 16_384,
    }),
    seed: seedOption,
  },
  inputs: {},
  arguments: ["n", "alpha", "beta", "sigma", "mu"],
  maxCells: 0,
  compute(_, settings) {
    const { n, columns } = settings;
    if (n * columns > MOST_DRAWS) {
      throw wrongInput(
        "n",
        `${counted(n, "row")} of ${columns} columns exceed the limit of ${counted(MOST_DRAWS, "draw")}.`,
      );
    }
    return {
      n,
      columns,
      draws: Float64Array.from(
        { length: n * columns },
        stableSampler(settings, new Random(settings.seed)),
      ),
    };
  },
  plain: "draws",
  tables: {
    draws: {
      help: "The random numbers, without a header.",
      rows: ({ n, columns, draws }) =>
        Array.from({ length: n }, (_, i) =>
          Array.from({ length: columns }, (_, j) => draws[j * n + i]),
        ),
    },
  },
  plots: ({ n, draws }) => {
    const y = draws.slice(0, Math.min(n, 2000));
    return [
      {
        title: "The first draws",
        x: { title: "row" },
        y: { title: "draw" },
        traces: [{ name: "draw", style: "line", x: y.map((_, i) => i + 1), y }],
      },
    ];
  },
  example: {
    note: "Simulated draws with heavy tails.",
    arguments: () => ({ n: 200, alpha: 1.7, beta: 0.3 }),
  },
});
