import { counted, wrongInput } from "../../cells/cell";
import { garchErrors, type GarchParameter } from "../../models/series/garch/errors";
import { fitGarch, type GarchFit, type GarchSettings } from "../../models/series/garch/fit";
import {
  forecastVariances,
  longRunVariance,
  pastForecasts,
} from "../../models/series/garch/forecast";
import type { ByParameter } from "../../models/series/garch/information";
import { GARCH_FORMS } from "../../models/series/garch/model";
import { longGarchErrors } from "../../models/series/long-garch/errors";
import { fitLongGarch, type LongGarchFit } from "../../models/series/long-garch/fit";
import {
  longForecasts,
  longRunOf,
  pastLongForecasts,
} from "../../models/series/long-garch/forecast";
import { LONG_FORMS, type LongForm } from "../../models/series/long-garch/model";
import type { Job } from "../../numerics/job";

// One face for the models of GARCH_FIT, with short memory and with long.

export const GARCH_MODELS = [...GARCH_FORMS, ...LONG_FORMS] as const;
export type ParameterName = GarchParameter | "variance" | "phi" | "d" | "amplitude";
export type AnyGarchFit = GarchFit | LongGarchFit;

export type Estimated = AnyGarchFit & {
  estimates: ByParameter<ParameterName>;
  errors: ByParameter<ParameterName>;
};

type Settings = Omit<GarchSettings, "form"> & {
  form: (typeof GARCH_MODELS)[number];
  robust: boolean;
};

const MOST_WITH_LONG_MEMORY = 200_000;

function isLongForm(form: string): form is LongForm {
  return LONG_FORMS.some((each) => each === form);
}

export function hasLongMemory(fit: AnyGarchFit): fit is LongGarchFit {
  return isLongForm(fit.model.form);
}

/** Undefined where the likelihood has no clear maximum. */
export function estimate(
  returns: Float64Array,
  settings: Settings,
  job: Job,
): Estimated | undefined {
  const { form } = settings;
  if (isLongForm(form)) return estimateLong(returns, { ...settings, form }, job);
  const fit = fitGarch(returns, { ...settings, form }, job);
  if (!fit) return undefined;
  const { mu, omega, alpha, beta, gamma, df } = fit.model;
  return {
    ...fit,
    estimates: { mu, omega, alpha, beta, df, ...(form !== "standard" && { gamma }) },
    errors: garchErrors(fit.model, returns, settings),
  };
}

function estimateLong(
  returns: Float64Array,
  settings: Settings & { form: LongForm },
  job: Job,
): Estimated | undefined {
  if (returns.length > MOST_WITH_LONG_MEMORY) {
    throw wrongInput(
      "returns",
      `found ${counted(returns.length, "return")}, but with model=${settings.form} the limit is ${counted(MOST_WITH_LONG_MEMORY, "return")}. Select less.`,
    );
  }
  const fit = fitLongGarch(returns, settings, job);
  if (!fit) return undefined;
  const named = (of: ReturnType<typeof longGarchErrors>): ByParameter<ParameterName> => {
    const { mu, constant, phi, beta, d, amplitude, df } = of;
    const own =
      settings.form === "figarch" ? { variance: constant } : { omega: constant, amplitude };
    return { mu, phi, beta, d, df, ...own };
  };
  const errors = longGarchErrors(fit.model, returns, settings);
  return { ...fit, estimates: named(fit.model), errors: named(errors) };
}

export function comingVariances(fit: AnyGarchFit, horizon: number): Float64Array {
  return hasLongMemory(fit) ? longForecasts(fit, horizon) : forecastVariances(fit, horizon);
}

export function pastVariances(fit: AnyGarchFit, steps: number): Iterable<Float64Array> {
  return hasLongMemory(fit) ? pastLongForecasts(fit, steps) : pastForecasts(fit, steps);
}

export function limitingVariance(fit: AnyGarchFit): number | undefined {
  return hasLongMemory(fit) ? longRunOf(fit.model) : longRunVariance(fit);
}
