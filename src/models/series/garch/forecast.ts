import { normalCdf } from "../../../numerics/normal";
import { mean } from "../../../numerics/statistics";
import type { GarchFit } from "./fit";
import { meanSize, persistence } from "./model";

/** log E exp(weight × news), where news is what a shock adds to the exponential form's log variance. */
function logMeanGrowth({ model, residuals }: GarchFit, weight: number): number {
  const [a, b] = [weight * model.alpha, weight * model.gamma];
  const side = (rate: number): number => Math.exp((rate * rate) / 2) * normalCdf(rate);
  // Under Student's t this mean is infinite, so it is taken over the residuals.
  const growth =
    model.df === undefined
      ? side(a + b) + side(a - b)
      : mean(residuals.map((z) => Math.exp(a * Math.abs(z) + b * z)));
  return Math.log(growth) - a * meanSize(model.df);
}

/** The expected variance of each of the next returns. */
export function forecastVariances(fit: GarchFit, horizon: number): Float64Array {
  const { model, nextVariance } = fit;
  const forecasts = new Float64Array(horizon).fill(nextVariance);
  let logCentre = Math.log(nextVariance);
  let logGrowth = 0;
  for (let k = 1; k < horizon; k++) {
    if (model.form === "exponential") {
      logCentre = model.omega + model.beta * logCentre;
      logGrowth += logMeanGrowth(fit, model.beta ** (k - 1));
      forecasts[k] = Math.exp(logCentre + logGrowth);
    } else forecasts[k] = model.omega + persistence(model) * forecasts[k - 1];
  }
  return forecasts;
}

/** Beyond this many steps the exponential form's sum is not worth taking. */
const MOST_STEPS = 20_000;

/** What the forecasts tend to, if anything. */
export function longRunVariance(fit: GarchFit): number | undefined {
  const { form, omega } = fit.model;
  const lasting = persistence(fit.model);
  if (Math.abs(lasting) >= 1) return undefined;
  if (form !== "exponential") return omega / (1 - lasting);
  const steps = Math.log(1e-12) / Math.log(Math.abs(lasting));
  if (steps > MOST_STEPS) return undefined;
  let logVariance = omega / (1 - lasting);
  for (let k = 0; k <= steps; k++) logVariance += logMeanGrowth(fit, lasting ** k);
  return Math.exp(logVariance);
}

/** For each step from one, and each return, the variance that was forecast that many rows before. */
export function* pastForecasts(fit: GarchFit, steps: number): Iterable<Float64Array> {
  const { model, variances, nextVariance } = fit;
  const latest = forecastVariances(fit, steps);
  for (let k = 0; k < steps; k++) {
    // Forecasts from two rows differ by what lasts of the difference in their variances.
    const lasting = persistence(model) ** k;
    yield variances.map((_, t) => {
      if (t < k) return NaN;
      return model.form === "exponential"
        ? latest[k] * (variances[t - k] / nextVariance) ** lasting
        : latest[k] + lasting * (variances[t - k] - nextVariance);
    });
  }
}
