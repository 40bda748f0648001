import { notAvailable } from "../../cells/cell";
import { choiceOption } from "../../cells/option";
import { sampleOptions } from "../../cells/sample";
import { fitStable, STABLE_METHODS } from "../../models/distributions/stable/fit";
import {
  stableLogLikelihood,
  type StableEstimate,
  type StableParameter,
} from "../../models/distributions/stable/likelihood";
import { defineMethod, type Estimate } from "../define";
import {
  ascendingSample,
  normalLogLikelihood,
  sampleInput,
  sampleValues,
  zerosWarning,
} from "./sample";
import { stableExample } from "./stable-example";
import { formOption, STABLE_CHAPTER } from "./stable-law";
import { stablePlots } from "./stable-plots";

const FEWEST = 10;

function parameter(name: StableParameter, help: string): Estimate<StableEstimate> {
  return { help, estimate: ({ law }) => law[name], error: ({ errors }) => errors[name] };
}

export const stableFit = defineMethod({
  name: "STABLEFIT",
  title: "Fit a stable law",
  group: "Fit distributions",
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
  inputs: { sample: sampleInput },
  arguments: ["sample", "method"],
  maxCells: 2_200_000,

  compute({ sample }, { method, form }, job) {
    const data = ascendingSample(sample, FEWEST);
    const { ascending } = data;
    const estimate = fitStable(ascending, method, form, job);
    const logLikelihood = stableLogLikelihood(ascending, estimate.law);
    return { ...estimate, ...data, logLikelihood };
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
    normal_log_likelihood: normalLogLikelihood,
    ...sampleValues,
  },
  warnings(fit) {
    const { law, ascending } = fit;
    return [
      ascending.length < 100 && "With under 100 values the estimates are rough.",
      law.alpha === 2 &&
        "alpha is on its bound: the best stable law is the normal, where beta has no effect.",
      Math.abs(law.beta) === 1 && "beta is on its bound.",
      law.form === "S1" &&
        Math.abs(law.alpha - 1) < 0.1 &&
        'Near alpha = 1, mu is ill determined in the form S1. Use "form=S0".',
      zerosWarning(fit, "draws alpha down"),
    ].filter((warning) => warning !== false);
  },
  plots: ({ ascending, law }) => stablePlots(ascending, law),

  example: stableExample,
});
