import { NoAnswer } from "../../../numerics/failure";
import type { Job } from "../../../numerics/job";
import { quantile } from "../../../numerics/statistics";
import { fitKogonWilliams, fitKoutrouvelis, fitMoments } from "./characteristic";
import { inForm, type StableForm } from "./law";
import { fitLikelihood, type StableEstimate } from "./likelihood";
import { fitMcCulloch, LOWEST_FITTED_ALPHA, mccullochEntry, tooHeavy } from "./mcculloch";

export const STABLE_METHODS = [
  "ml",
  "koutrouvelis",
  "kogon-williams",
  "mcculloch",
  "moments",
] as const;

export type StableMethod = (typeof STABLE_METHODS)[number];

/** The estimators of Borak, Härdle and Weron (2005), section 1.4. */
export function fitStable(
  ascending: Float64Array,
  method: StableMethod,
  form: StableForm,
  job: Job,
  entry = mccullochEntry,
): StableEstimate {
  const interquartile = quantile(ascending, 0.75) - quantile(ascending, 0.25);
  if (interquartile === 0) {
    throw new NoAnswer("Half of the values or more are equal, so no stable law fits them.");
  }
  if (method === "ml") {
    const rough = { sigma: interquartile / 2, mu: quantile(ascending, 0.5) };
    return fitLikelihood(ascending, fitKogonWilliams(ascending, rough), form, job);
  }
  job.progress(0, "Matching quantiles");
  const first = fitMcCulloch(ascending, entry);
  const refine = {
    koutrouvelis: fitKoutrouvelis,
    "kogon-williams": fitKogonWilliams,
    moments: fitMoments,
  };
  const law = method === "mcculloch" ? first : refine[method](ascending, first);
  if (!(law.alpha > LOWEST_FITTED_ALPHA)) throw tooHeavy();
  return { law: inForm(law, form), errors: {} };
}
