import gammaln from "@stdlib/math-base-special-gammaln";
import { studentLogConstant } from "../../../numerics/student";

export const GARCH_FORMS = ["standard", "threshold", "exponential"] as const;
export type GarchForm = (typeof GARCH_FORMS)[number];

/**
 * A return is mu + e, with e = √h z and z of unit variance. The next variance h′ is
 * - standard and threshold: h′ = omega + (alpha + gamma [e < 0]) e² + beta h;
 * - exponential: log h′ = omega + alpha (|z| − E|z|) + gamma z + beta log h.
 */
export interface Garch {
  form: GarchForm;
  mu: number;
  omega: number;
  alpha: number;
  beta: number;
  /** Zero in the standard form. */
  gamma: number;
  /** Of Student's t; undefined for normal errors. */
  df: number | undefined;
}

/** E|z| */
export function meanSize(df: number | undefined): number {
  if (df === undefined) return Math.sqrt(2 / Math.PI);
  return Math.sqrt((df - 2) / Math.PI) * Math.exp(gammaln((df - 1) / 2) - gammaln(df / 2));
}

/** The step from a variance, and the shock that came with it, to the next variance. */
export function garchUpdate(model: Garch): (variance: number, shock: number) => number {
  const { form, omega, alpha, beta, gamma } = model;
  if (form !== "exponential") {
    return (variance, shock) =>
      omega + (shock < 0 ? alpha + gamma : alpha) * shock * shock + beta * variance;
  }
  const level = omega - alpha * meanSize(model.df);
  return (variance, shock) => {
    const z = shock / Math.sqrt(variance);
    return Math.exp(level + alpha * Math.abs(z) + gamma * z + beta * Math.log(variance));
  };
}

/** How much of a change in the variance, or in its logarithm, is expected to last one more step. */
export function persistence({ form, alpha, beta, gamma }: Garch): number {
  return form === "exponential" ? beta : alpha + gamma / 2 + beta;
}

/**
 * The variance of each return, and lastly of the one to come. Before the first return the variance
 * is the shocks' mean square and the shock an average one, as in Fiorentini et al. (1996).
 */
export function garchVariances(
  model: Garch,
  returns: Float64Array,
  variances: Float64Array = new Float64Array(returns.length + 1),
): Float64Array {
  const { form, mu, omega, beta } = model;
  const square = meanSquare(returns, mu);
  if (form !== "exponential") {
    variances[0] = omega + persistence(model) * square;
    fillQuadratic(returns, variances, Float64Array.of(mu, omega, model.alpha, beta, model.gamma));
    return variances;
  }
  const update = garchUpdate(model);
  variances[0] = Math.exp(omega + beta * Math.log(square));
  for (let t = 0; t < returns.length; t++) variances[t + 1] = update(variances[t], returns[t] - mu);
  return variances;
}

function meanSquare(returns: Float64Array, mu: number): number {
  let total = 0;
  for (let t = 0; t < returns.length; t++) total += (returns[t] - mu) * (returns[t] - mu);
  return total / returns.length;
}

/** `garchUpdate` written out, and without its unpredictable branch, since a fit spends its time here. */
function fillQuadratic(returns: Float64Array, variances: Float64Array, terms: Float64Array): void {
  const mu = terms[0];
  const omega = terms[1];
  const alpha = terms[2];
  const beta = terms[3];
  const halfGamma = terms[4] / 2;
  let variance = variances[0];
  for (let t = 0; t < returns.length; t++) {
    const shock = returns[t] - mu;
    const news = omega + shock * (alpha * shock + halfGamma * (shock - Math.abs(shock)));
    variances[t + 1] = variance = news + beta * variance;
  }
}

/** Each shock over the volatility that was forecast for it. */
export function garchResiduals(
  { mu }: Pick<Garch, "mu">,
  returns: Float64Array,
  variances: Float64Array,
): Float64Array {
  return returns.map((value, t) => (value - mu) / Math.sqrt(variances[t]));
}

/** Logarithms are the costly part, so one is taken for this many factors. They must be near one. */
const BLOCK = 16;

/** Of the returns from `from` up to `to`, which are in units of about one deviation. */
export function logLikelihood(
  { mu, df }: Pick<Garch, "mu" | "df">,
  returns: Float64Array,
  variances: Float64Array,
  from = 0,
  to = returns.length,
): number {
  let logVariances = 0;
  let misfit = 0;
  let squares = 0;
  const weight = df === undefined ? 0 : 1 / (df - 2);
  for (let start = from; start < to; start += BLOCK) {
    let product = 1;
    let kernels = 1;
    const end = Math.min(start + BLOCK, to);
    for (let t = start; t < end; t++) {
      const shock = returns[t] - mu;
      const square = (shock * shock) / variances[t];
      product *= variances[t];
      kernels *= 1 + weight * square;
      squares += square;
    }
    logVariances += Math.log(product);
    if (weight > 0) misfit += Math.log(kernels);
  }
  if (df === undefined)
    return -0.5 * ((to - from) * Math.log(2 * Math.PI) + logVariances + squares);
  const constant = studentLogConstant(df) + 0.5 * Math.log(df * weight);
  return (to - from) * constant - 0.5 * (logVariances + (df + 1) * misfit);
}

/** The same model for the returns times `factor`. */
export function rescaled(model: Garch, factor: number): Garch {
  const omega =
    model.form === "exponential"
      ? model.omega + 2 * (1 - model.beta) * Math.log(factor)
      : model.omega * factor * factor;
  return { ...model, mu: model.mu * factor, omega };
}
