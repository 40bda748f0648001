import { counted, notAvailable, wrongInput } from "../../cells/cell";
import { choiceOption } from "../../cells/option";
import { readSample, sampleOptions, type Sample } from "../../cells/sample";
import { stableSampler } from "../../models/distributions/stable/distribution";
import { fitStable, STABLE_METHODS } from "../../models/distributions/stable/fit";
import {
  stableLogLikelihood,
  type StableEstimate,
  type StableParameter,
} from "../../models/distributions/stable/likelihood";
import { simpleReturns } from "../../models/series/returns";
import { Random } from "../../numerics/random";
import { sorted, standardDeviation } from "../../numerics/statistics";
import { defineMethod, type Estimate } from "../define";
import { rounded, weekday } from "../example-data";
import { formOption, STABLE_CHAPTER } from "./stable-law";
import { densityPlot, tailPlot } from "./stable-plots";

const FEWEST = 10;

function parameter(name: StableParameter, help: string): Estimate<StableEstimate> {
  return { help, estimate: ({ law }) => law[name], error: ({ errors }) => errors[name] };
}

export const stableFit = defineMethod({
  name: "STABLEFIT",
  title: "Fit a stable law",
  group: "Distributions",
  keywords: "levy pareto heavy fat tails index alpha maximum likelihood returns estimate",
  details: [
    "Stable laws generalise the normal law to heavy tails and skew. alpha is the tail index: 2 is normal, and daily returns mostly give 1.5 to 1.9. beta is the skewness, sigma the scale and mu the location.",
    "ml maximises the exact likelihood and is the most precise; its standard errors come from the observed information. koutrouvelis, kogon-williams and moments regress on the characteristic function, and mcculloch matches five quantiles. These four give no standard errors.",
    'Near alpha = 1 the S1 location runs off to infinity unless beta is 0, so use "form=S0" there. At alpha = 2, beta has no effect and is reported as 0.',
  ],
  literature: [STABLE_CHAPTER],
  options: {
    method: choiceOption(STABLE_METHODS, { help: "The estimator.", default: "ml" }),
    form: formOption,
    ...sampleOptions,
  },
  inputs: { sample: { read: readSample, describe: ({ description }: Sample) => description } },
  arguments: ["sample", "method"],
  maxCells: 2_200_000,

  compute({ sample }, { method, form }, job) {
    const ascending = sorted(sample.arePrices ? simpleReturns(sample.values) : sample.values);
    const n = ascending.length;
    if (n < FEWEST)
      throw wrongInput(
        "sample",
        `found ${counted(n, "value")}, but a fit needs at least ${FEWEST}.`,
      );
    if (ascending[0] === ascending[n - 1]) {
      throw wrongInput(
        "sample",
        `all ${n} values are ${ascending[0]}, but a fit needs values that vary.`,
      );
    }
    const estimate = fitStable(ascending, method, form, job);
    const logLikelihood = stableLogLikelihood(ascending, estimate.law);
    return {
      ...estimate,
      ascending,
      logLikelihood,
      skipped: sample.skipped,
      fromPrices: sample.arePrices,
    };
  },

  plain: "parameters",
  estimates: {
    alpha: parameter("alpha", "The tail index."),
    beta: parameter("beta", "The skewness."),
    sigma: parameter("sigma", "The scale."),
    mu: parameter("mu", "The location."),
  },
  values: {
    log_likelihood: {
      help: "Of the fitted law.",
      value: ({ logLikelihood }) =>
        logLikelihood === -Infinity
          ? notAvailable('Some values lie outside the fitted law\'s range. Use "method=ml".')
          : logLikelihood,
    },
    normal_log_likelihood: {
      help: "Of the best normal law, for comparison.",
      value: ({ ascending }) =>
        -ascending.length *
        (Math.log(standardDeviation(ascending)) + 0.5 * Math.log(2 * Math.PI * Math.E)),
    },
    observations: { help: "The values used.", value: ({ ascending }) => ascending.length },
    skipped: { help: "The rows with a missing value.", value: ({ skipped }) => skipped },
    data: {
      help: "What was fitted.",
      value: ({ fromPrices }) =>
        fromPrices ? "simple returns of the prices" : "the values as given",
    },
  },
  warnings({ law, ascending }) {
    const zeros = ascending.filter((value) => value === 0).length;
    return [
      ascending.length < 100 && "With under 100 values the estimates are rough.",
      law.alpha === 2 &&
        "alpha is on its bound: the best stable law is the normal, where beta has no effect.",
      Math.abs(law.beta) === 1 && "beta is on its bound.",
      law.form === "S1" &&
        Math.abs(law.alpha - 1) < 0.1 &&
        'Near alpha = 1, mu is ill determined in the form S1. Use "form=S0".',
      zeros > 0.1 * ascending.length &&
        `${zeros} values are exactly 0, which draws alpha down. If they are gaps, add "zeros=missing".`,
    ].filter((warning) => warning !== false);
  },
  plots: ({ ascending, law }) => [
    densityPlot(ascending, law),
    ...tailPlot(ascending, law, "lower"),
    ...tailPlot(ascending, law, "upper"),
  ],

  example: {
    note: "Simulated daily returns from a stable law with alpha 1.7, beta −0.2 and sigma 0.006.",
    arguments() {
      const draw = stableSampler(
        { alpha: 1.7, beta: -0.2, sigma: 0.006, mu: 0.0003, form: "S1" },
        new Random(5),
      );
      return {
        sample: [
          ["date", "return"],
          ...Array.from({ length: 1000 }, (_, day) => [weekday(day), rounded(draw(), 6)]),
        ],
      };
    },
  },
});
