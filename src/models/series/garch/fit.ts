import { unwatched, type Job } from "../../../numerics/job";
import { folded, minimise } from "../../../numerics/minimise";
import { minimiseOnGrid } from "../../../numerics/minimise-scalar";
import { mean, standardDeviation } from "../../../numerics/statistics";
import type { Filtered } from "../ewma";
import {
  garchResiduals,
  garchVariances,
  logLikelihood,
  rescaled,
  type Garch,
  type GarchForm,
} from "./model";

export interface GarchSettings {
  form: GarchForm;
  errors: "normal" | "t";
  zeroMean: boolean;
}

export interface GarchFit extends Filtered {
  model: Garch;
  /** One for each return. */
  variances: Float64Array;
  logLikelihood: number;
}

/** At the lower end the variance barely exists; at the upper one the law is all but normal. */
export const GARCH_DF = { lowest: 2.05, highest: 1000 };
export const HIGHEST_ALPHA = 4;

const inverseDf = folded(1 / GARCH_DF.highest, 1 / GARCH_DF.lowest);
const reaction = folded(0, HIGHEST_ALPHA);
const memory = folded(0, 1);
const logMemory = folded(-1, 1);

/** Short samples often have a local maximum for long memory and another for none. */
const STARTS = [
  { alpha: 0.1, beta: 0.8 },
  { alpha: 0.02, beta: 0.97 },
  { alpha: 0.2, beta: 0.1 },
];
const SEARCH = { tolerance: 1e-10, step: 1e-4 };
/** A parameter this near its bound is put on it. */
const ON_BOUND = 1e-9;

/** Minus the log-likelihood, for returns in units of their deviation. */
function garchLoss(returns: Float64Array): (model: Garch) => number {
  const variances = new Float64Array(returns.length + 1);
  return (model) => {
    const total = logLikelihood(model, returns, garchVariances(model, returns, variances));
    return Number.isFinite(total) ? -total : Infinity;
  };
}

/** The search's coordinates: omega, alpha and beta, then gamma and df where they exist. */
function toFree({ form, omega, alpha, beta, gamma, df }: Garch): number[] {
  const shape = df === undefined ? [] : [inverseDf.toFree(1 / df)];
  if (form === "exponential") return [omega, alpha, logMemory.toFree(beta), gamma, ...shape];
  const falling = form === "threshold" ? [reaction.toFree(alpha + gamma)] : [];
  return [Math.sqrt(omega), reaction.toFree(alpha), memory.toFree(beta), ...falling, ...shape];
}

function fromFree({ form, df: hasDf }: Garch, mu: number, x: number[]): Garch {
  const df = hasDf && 1 / inverseDf.toBounded(x[form === "standard" ? 3 : 4]);
  if (form === "exponential")
    return { form, mu, omega: x[0], alpha: x[1], beta: logMemory.toBounded(x[2]), gamma: x[3], df };
  const alpha = reaction.toBounded(x[1]);
  const gamma = form === "threshold" ? reaction.toBounded(x[3]) - alpha : 0;
  return { form, mu, omega: x[0] ** 2, alpha, beta: memory.toBounded(x[2]), gamma, df };
}

type Loss = (model: Garch) => number;

function searchAtMean(loss: Loss, start: Garch): Garch | undefined {
  const at = (x: number[]): Garch => fromFree(start, start.mu, x);
  const { x, converged } = minimise((free) => loss(at(free)), toFree(start), SEARCH);
  return converged ? at(x) : undefined;
}

function searchAll(loss: Loss, start: Garch): Garch | undefined {
  const at = (x: number[]): Garch => fromFree(start, x[x.length - 1], x);
  const { x, converged } = minimise((free) => loss(at(free)), [...toFree(start), start.mu], SEARCH);
  return converged ? at(x) : undefined;
}

/** |z| puts a kink in the likelihood wherever mu passes a return, so mu gets a search of its own. */
function searchInTurn(loss: Loss, start: Garch, count: number): Garch | undefined {
  const offsets = [-2, -1, -0.5, 0, 0.5, 1, 2].map((errors) => errors / Math.sqrt(count));
  let model = searchAtMean(loss, start);
  for (let round = 0; model && round < 200; round++) {
    const current = model;
    const grid = offsets.map((offset) => current.mu + offset);
    const { x: mu, value } = minimiseOnGrid((mu) => loss({ ...current, mu }), grid, 1e-8);
    if (loss(current) - value < SEARCH.tolerance) return current;
    model = searchAtMean(loss, { ...current, mu });
  }
  return undefined;
}

function onBounds(model: Garch): Garch {
  const snapped = (value: number, ...bounds: number[]): number =>
    bounds.find((bound) => Math.abs(value - bound) < ON_BOUND) ?? value;
  const df = model.df && 1 / snapped(1 / model.df, 1 / GARCH_DF.lowest, 1 / GARCH_DF.highest);
  if (model.form === "exponential") return { ...model, beta: snapped(model.beta, -1, 1), df };
  const alpha = snapped(model.alpha, 0, HIGHEST_ALPHA);
  const gamma = snapped(model.alpha + model.gamma, 0, HIGHEST_ALPHA) - alpha;
  return {
    ...model,
    omega: snapped(model.omega, 0),
    alpha,
    beta: snapped(model.beta, 0, 1),
    gamma,
    df,
  };
}

/**
 * By maximum likelihood, from returns in any units, oldest first. Undefined where the likelihood
 * has no clear maximum, as with few returns or many equal ones.
 */
export function fitGarch(
  returns: Float64Array,
  settings: GarchSettings,
  job: Job = unwatched,
): GarchFit | undefined {
  const { form, errors, zeroMean } = settings;
  const unit = standardDeviation(returns);
  const scaled = returns.map((value) => value / unit);
  const loss = garchLoss(scaled);
  const found = STARTS.flatMap(({ alpha, beta }, i) => {
    job.progress(i / STARTS.length, "Maximising the likelihood");
    const start: Garch = {
      form,
      mu: zeroMean ? 0 : mean(scaled),
      ...(form === "exponential"
        ? { omega: 0, alpha: 2 * alpha, beta: alpha + beta }
        : { omega: 1 - alpha - beta, alpha, beta }),
      gamma: 0,
      df: errors === "t" ? 8 : undefined,
    };
    if (zeroMean) return searchAtMean(loss, start) ?? [];
    const model =
      form === "exponential" ? searchInTurn(loss, start, scaled.length) : searchAll(loss, start);
    return model ?? [];
  });
  const best = found
    .map(onBounds)
    .sort((a, b) => loss(a) - loss(b))
    // Along a run of equal returns the likelihood grows without end as the variance vanishes.
    .find((model) => garchVariances(model, scaled).every((variance) => variance > 1e-8));
  if (!best) return undefined;
  const model = rescaled(best, unit);
  const variances = garchVariances(model, returns);
  return {
    model,
    variances: variances.subarray(0, -1),
    nextVariance: variances[returns.length],
    residuals: garchResiduals(model, returns, variances),
    logLikelihood: -loss(best) - returns.length * Math.log(unit),
  };
}
