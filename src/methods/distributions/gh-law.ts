import { ghDistribution } from "../../models/distributions/hyperbolic/distribution";
import { ghLogDensity } from "../../models/distributions/hyperbolic/law";
import { ghSampler } from "../../models/distributions/hyperbolic/sampler";
import { NoAnswer } from "../../numerics/failure";
import { defineCellwise } from "../cellwise";
import { defineMethod } from "../define";
import { drawGrid, drawOptions, drawOutputs, DRAWS_HELP, rowsArgument } from "./draws";
import { checkedGh, GHADA_PAPER, ghParameters } from "./gh-parameters";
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

const about = {
  group: "Fit distributions" as const,
  keywords: "generalized hyperbolic nig normal inverse gaussian variance gamma laplace fat tails",
  literature: [GHADA_PAPER],
};

const PARAMETERS =
  "The parameters are those that GH_FIT returns, in its order. delta = 0 gives the variance gamma and Laplace laws, and with a negative lambda, alpha = |beta| gives Student's t and its skewed form.";

const EXAMPLE_LAW = { lambda: -0.5, alpha: 1.5, beta: -0.4, delta: 1.3, mu: 0.3 };
const points = (): typeof EXAMPLE_LAW & { x: number[][] } => ({
  x: Array.from({ length: 41 }, (_, i) => [(i - 20) / 4]),
  ...EXAMPLE_LAW,
});

export const ghPdf = defineCellwise({
  ...about,
  name: "GH_PDF",
  title: "Generalised hyperbolic density",
  details: [PARAMETERS, LOG_HELP],
  arguments: { x: pointArgument, ...ghParameters },
  options: { log: logResultOption },
  values: {
    density: {
      help: "The density at x.",
      value(inputs) {
        const logDensity = ghLogDensity(checkedGh(inputs))(inputs.x);
        if (logDensity < Infinity) return fromLog(logDensity, inputs.log);
        throw new NoAnswer(
          "x: with delta = 0 and lambda up to 0.5, the density is infinite at mu.",
        );
      },
    },
  },
  example: { note: "A skewed normal inverse Gaussian density from −5 to 5.", arguments: points },
});

export const ghCdf = defineCellwise({
  ...about,
  name: "GH_CDF",
  title: "Generalised hyperbolic distribution function",
  details: [PARAMETERS, TAIL_HELP],
  arguments: { x: pointArgument, ...ghParameters },
  options: { tail: tailOption, log: logResultOption },
  values: {
    probability: {
      help: "The probability of the tail at x.",
      value: (inputs) =>
        fromLog(
          ghDistribution(checkedGh(inputs)).logProbability(inputs.x, inputs.tail),
          inputs.log,
        ),
    },
  },
  example: {
    note: "A skewed normal inverse Gaussian distribution function from −5 to 5.",
    arguments: points,
  },
});

export const ghInv = defineCellwise({
  ...about,
  name: "GH_INV",
  title: "Generalised hyperbolic quantile",
  details: [
    "The inverse of GH_CDF, found by a root search on the logarithm of the smaller tail.",
    PARAMETERS,
  ],
  arguments: { probability: probabilityArgument, ...ghParameters },
  options: { tail: tailOption, log: logArgumentOption },
  values: {
    quantile: {
      help: "The point at which the tail has that probability.",
      value(inputs) {
        const [law, logP] = [checkedGh(inputs), logProbabilityOf(inputs)];
        if (logP < 0 && logP > -Infinity) return ghDistribution(law).quantile(logP, inputs.tail);
        throw new NoAnswer("probability: this law is unbounded, so it must not be 0 or 1.");
      },
    },
  },
  example: {
    note: "Quantiles of a skewed normal inverse Gaussian law.",
    arguments: () => ({
      probability: [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99].map((p) => [p]),
      ...EXAMPLE_LAW,
    }),
  },
});

export const ghRand = defineMethod({
  ...about,
  name: "GH_RAND",
  title: "Generalised hyperbolic random numbers",
  details: [
    "Draws a normal variable whose variance is itself drawn, by Devroye's method.",
    DRAWS_HELP,
    PARAMETERS,
  ],
  literature: [
    GHADA_PAPER,
    "Devroye (2014), Random Variate Generation for the Generalized Inverse Gaussian Distribution.",
  ],
  options: { n: rowsArgument, ...ghParameters, ...drawOptions },
  inputs: {},
  arguments: ["n", "lambda", "alpha", "beta", "delta", "mu"],
  maxCells: 0,
  compute: (_, settings) => drawGrid(settings, (random) => ghSampler(checkedGh(settings), random)),
  ...drawOutputs,
  example: {
    note: "Simulated draws from a skewed normal inverse Gaussian law.",
    arguments: () => ({ n: 200, ...EXAMPLE_LAW }),
  },
});
