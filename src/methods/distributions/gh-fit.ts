import { choiceOption } from "../../cells/option";
import { sampleOptions } from "../../cells/sample";
import { ghDistribution } from "../../models/distributions/hyperbolic/distribution";
import {
  fitGh,
  GH_FAMILIES,
  LARGEST_FITTED_LAMBDA,
  type GhBound,
  type GhEstimate,
} from "../../models/distributions/hyperbolic/fit";
import { ghLogDensity, ghMoments, type GhLaw } from "../../models/distributions/hyperbolic/law";
import { ghSampler } from "../../models/distributions/hyperbolic/sampler";
import { Random } from "../../numerics/random";
import { defineMethod, type Estimate } from "../define";
import { rounded, weekday } from "../example-data";
import { fitPlots } from "./fit-plots";
import { GHADA_PAPER } from "./gh-parameters";
import {
  ascendingSample,
  normalLogLikelihood,
  sampleInput,
  sampleValues,
  zerosWarning,
} from "./sample";

const FEWEST = 20;

function parameter(name: keyof GhLaw, help: string): Estimate<GhEstimate> {
  return { help, estimate: ({ law }) => law[name], error: ({ errors }) => errors[name] };
}

function boundInWords(bound: GhBound, { lambda, delta }: GhLaw): string {
  if (bound === "normal") return "The tails are no heavier than the normal law's.";
  if (bound === "skew") return "One tail is as thin, beside the other, as the family allows.";
  if (bound === "lambda") return `lambda is on its bound of ±${LARGEST_FITTED_LAMBDA}.`;
  if (delta === 0) return "delta is 0, so this is a Laplace law.";
  if (lambda > 0) return "delta is next to 0, so this is a variance gamma law.";
  return "alpha is next to |beta|, so this is a Student law with a power tail.";
}

export const ghFit = defineMethod({
  name: "GH_FIT",
  title: "Fit a generalised hyperbolic law",
  group: "Fit distributions",
  keywords: "generalized nig normal inverse gaussian heavy fat tails maximum likelihood returns",
  details: [
    "These laws have a sharper peak and heavier tails than the normal, but unlike stable laws a finite variance. The tails fall like exp(−(alpha ∓ beta)|x|), delta scales the peak, and mu locates it. The normal inverse Gaussian law (nig) has lambda = −0.5, and the hyperbolic lambda = 1.",
    "The fit is by maximum likelihood, with standard errors from the observed information. The general family also fits lambda, which even thousands of values determine poorly: compare the aic before you prefer it.",
    "Pass the five estimates to GH_PDF, GH_CDF, GH_INV or GH_RAND in the same order.",
  ],
  literature: [GHADA_PAPER],
  options: {
    family: choiceOption(GH_FAMILIES, { help: "The laws to choose from.", default: "nig" }),
    ...sampleOptions,
  },
  inputs: { sample: sampleInput },
  arguments: ["sample", "family"],
  maxCells: 1_100_000,

  compute({ sample }, { family }, job) {
    const data = ascendingSample(sample, FEWEST);
    return { ...fitGh(data.ascending, family, job), ...data, family };
  },

  plain: "parameters",
  estimates: {
    lambda: parameter("lambda", "The kind of law; fitted only in the general family."),
    alpha: parameter("alpha", "How fast the tails fall."),
    beta: parameter("beta", "The skewness."),
    delta: parameter("delta", "The scale of the peak."),
    mu: parameter("mu", "The location."),
  },
  values: {
    mean: { help: "Of the fitted law.", value: ({ law }) => ghMoments(law).mean },
    std_deviation: { help: "Of the fitted law.", value: ({ law }) => ghMoments(law).deviation },
    log_likelihood: { help: "Of the fitted law.", value: ({ logLikelihood }) => logLikelihood },
    normal_log_likelihood: normalLogLikelihood,
    aic: {
      help: "Akaike's criterion; lower is better.",
      value: ({ logLikelihood, family }) => 2 * ((family === "general" ? 5 : 4) - logLikelihood),
    },
    ...sampleValues,
  },
  warnings: (fit) =>
    [
      fit.ascending.length < 200 && "With under 200 values the estimates are rough.",
      fit.bounds.length > 0 &&
        "The fit is on the edge of its family, so there are no standard errors.",
      ...fit.bounds.map((bound) => boundInWords(bound, fit.law)),
      zerosWarning(fit, "sharpens the peak", fit.bounds.includes("peaked") ? 0.01 : 0.05),
    ].filter((warning) => warning !== false),
  plots: ({ ascending, law, family }) =>
    fitPlots(ascending, { name: family, logDensity: ghLogDensity(law), ...ghDistribution(law) }),

  example: {
    note: "Simulated daily returns from a normal inverse Gaussian law with alpha 100, beta −15 and delta 0.01.",
    arguments() {
      const law = { lambda: -0.5, alpha: 100, beta: -15, delta: 0.01, mu: 0.0018 };
      const draw = ghSampler(law, new Random(5));
      const rows = Array.from({ length: 1000 }, (_, day) => [weekday(day), rounded(draw(), 6)]);
      return { sample: [["date", "return"], ...rows] };
    },
  },
});
