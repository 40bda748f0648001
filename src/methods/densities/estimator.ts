import { counted, listed, wrongInput } from "../../cells/cell";
import { timeColumnOption } from "../../cells/chain-columns";
import { inYears, matches } from "../../cells/chain-expiry";
import { choiceOption, numberOption, type Settings } from "../../cells/option";
import {
  betweenExpiries,
  INTERPOLATIONS,
  ofOneExpiry,
  type Blend,
} from "../../models/densities/between";
import { fitConstrained } from "../../models/densities/constrained";
import type { DensityEstimate, Expiry, Fitted } from "../../models/densities/estimate";
import { fitLocalSmile } from "../../models/densities/local-smile";
import { fitLognormal } from "../../models/densities/lognormal";
import { observationsOf } from "../../models/densities/observations";
import { fitSobolev, SHAPES } from "../../models/densities/sobolev";
import { fitSpline } from "../../models/densities/spline-density";
import { splineEstimate } from "../../models/densities/spline-table";
import { fitTree } from "../../models/densities/tree-density";
import { TREE_METHODS } from "../../models/surfaces/tree";
import { partOf, type Job } from "../../numerics/job";

const METHODS = [
  "spline",
  "rookley",
  "smile",
  "constrained",
  "sobolev",
  "tree",
  "lognormal",
] as const;

/** The options of every function that estimates densities from chains. */
export const estimatorOptions = {
  method: choiceOption(METHODS, { help: "The estimator.", default: "spline" }),
  ebbs: choiceOption(["global", "local"], {
    help: "Whether the bandwidth that is chosen from the data is one for all strikes, or one for each.",
    otherwise: "global",
    only: { method: ["rookley", "smile"] },
  }),
  bandwidth: numberOption({
    help: "Half the width of the smoothing window, as a share of the forward.",
    otherwise: "chosen by EBBS",
    above: 0,
    slip: (width) =>
      width > 5
        ? "is too wide for a share of the forward. Divide points by the forward."
        : undefined,
    only: { method: ["rookley", "smile"] },
  }),
  covariance: choiceOption(["independent", "intraday"], {
    help: "Whether trades have independent errors, or the density moves through the day.",
    otherwise: "intraday for repeated trades with their times",
    only: { method: ["constrained"] },
  }),
  time_column: { ...timeColumnOption, only: { method: ["constrained"] } },
  shape: choiceOption(SHAPES, {
    help: "Whether the density must fall in its tails, need only be positive, or must have one hump.",
    default: "tails",
    only: { method: ["sobolev"] },
  }),
  bound: numberOption({
    help: "The limit on the squared Sobolev norm. A smaller one is smoother.",
    otherwise: "by cross-validation",
    above: 0,
    only: { method: ["sobolev"] },
  }),
  tree: choiceOption(TREE_METHODS, {
    help: "Whose implied binomial tree.",
    default: "barle_cakici",
    only: { method: ["tree"] },
  }),
  steps: numberOption({
    help: "The steps of the tree.",
    default: 40,
    whole: true,
    min: 2,
    max: 300,
    only: { method: ["tree"] },
  }),
};

export const interpolationOptions = {
  interpolation: choiceOption(INTERPOLATIONS, {
    help: "Between two expiries, whether their densities are stretched to one variance before they are mixed.",
    default: "scaled",
  }),
};

export type EstimatorSettings = Settings<typeof estimatorOptions>;

const MOST_STRIKES = 2000;

export function fitExpiry(expiry: Expiry, settings: EstimatorSettings, job: Job): Fitted {
  const strikes = new Set(expiry.quotes.map(({ strike }) => strike)).size;
  if (strikes > MOST_STRIKES) {
    throw wrongInput(
      "chain",
      `found ${counted(strikes, "strike")} for this expiry, but the limit is ${counted(MOST_STRIKES, "strike")}.`,
    );
  }
  const { method, ebbs, bandwidth } = settings;
  if (ebbs && bandwidth)
    throw wrongInput("ebbs", "it chooses a bandwidth, but one is given. Keep one of the two.");
  if (method === "spline")
    return { estimate: splineEstimate(fitSpline(expiry.quotes, expiry, job), expiry) };
  const observations = observationsOf(expiry);
  const { list } = observations;
  switch (method) {
    case "rookley":
    case "smile":
      return fitLocalSmile(expiry, list, {
        constrained: method === "smile",
        bandwidth: bandwidth ?? ebbs ?? "global",
      });
    case "constrained":
      return fitConstrained(expiry, observations, settings.covariance);
    case "sobolev":
      return fitSobolev(expiry, observations, settings);
    case "tree":
      return fitTree(expiry, list, { method: settings.tree, steps: settings.steps }, job);
    case "lognormal":
      return fitLognormal(expiry, list);
  }
}

/** The density of one expiry, such as `priceChain` or `priceExpiries` returns, by any method. */
export function estimateDensity(
  expiry: Expiry,
  settings: EstimatorSettings,
  job: Job,
): DensityEstimate {
  return fitExpiry(expiry, settings, job).estimate;
}

/** From the expiry that matches the maturity, or the two around it. Expiries come nearest first. */
export function densityAtMaturity<E extends Expiry>(
  expiries: E[],
  maturity: number,
  settings: EstimatorSettings & Settings<typeof interpolationOptions>,
  job: Job,
): Blend<E> {
  const distance = (expiry: E): number => Math.abs(expiry.maturity - maturity);
  const nearest = expiries.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  if (matches(nearest.maturity, maturity))
    return ofOneExpiry(nearest, estimateDensity(nearest, settings, job));
  const far = expiries.findIndex((expiry) => expiry.maturity > maturity);
  if (far <= 0) {
    throw wrongInput(
      "maturity",
      `${inYears(maturity)} is not between the chain's usable expiries, ${listed(expiries.map((expiry) => inYears(expiry.maturity)))}.`,
    );
  }
  const fits = expiries.slice(far - 1, far + 1).map((expiry, i) => ({
    expiry,
    estimate: estimateDensity(expiry, settings, partOf(job, i / 2, (i + 1) / 2)),
  }));
  return betweenExpiries(fits, maturity, settings.interpolation);
}
