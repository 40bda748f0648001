import { fractionalWeights } from "../../../numerics/fractional";
import { dot } from "../../../numerics/statistics";
import { armaFilter, inverseArmaFilter, unitImpulse } from "./arfima";
import type { ArfimaFit } from "./arfima-fit";
import { factorStart, FractionalNoise, startEffect, trendColumns } from "./arfima-likelihood";

export interface Forecasts {
  values: Float64Array;
  errors: Float64Array;
}

/**
 * The best linear forecasts from the finite sample, with the parameters taken as known. `last` is
 * the last value, from which forecast differences add up.
 */
export function forecastArfima(fit: ArfimaFit, last: number, horizon: number): Forecasts {
  const { model, series, differences } = fit;
  const { ar, ma } = model;
  const n = series.length;
  const sigma = fit.sigma.estimate;
  const trend = new Float64Array(n + horizon);
  trendColumns(fit.trend.length, trend.length).forEach((column, i) =>
    column.forEach((entry, t) => (trend[t] += fit.trend[i].estimate * entry)),
  );
  const addedUp = (steps: Float64Array): Float64Array =>
    differences ? armaFilter([1], [], steps) : steps;

  const noise = new FractionalNoise(model.d, n + horizon);
  const effect = startEffect(model, noise);
  const centred = series.map((value, t) => (value - trend[t]) / sigma);
  const white = noise.whiten(inverseArmaFilter(ar, ma, centred));
  const { states, middle } = factorStart(effect, [white.subarray(0, n)]);
  const rowOf = (columns: Float64Array[], t: number): number[] =>
    columns.map((column) => column[t]);
  for (let t = n; t < white.length; t++) white[t] = dot(rowOf(effect.columns, t), states[0]);
  const steps = armaFilter(ar, ma, noise.colour(white))
    .subarray(n)
    .map((value, h) => value + trend[n + h] / sigma);

  // The coming shocks, and what is still unknown of the start.
  const response = (shocks: Float64Array): Float64Array =>
    addedUp(armaFilter(ar, ma, noise.colour(shocks, n)));
  const variances = new Float64Array(horizon);
  for (let k = 0; k < horizon; k++)
    response(unitImpulse(horizon, k)).forEach((value, h) => (variances[h] += value * value));
  const ofStart = effect.columns.map((column) => response(column.subarray(n)));
  const errors = variances.map((variance, h) => {
    const row = rowOf(ofStart, h);
    const spread = row.map((_, i) => dot(row, middle.subarray(i * row.length)));
    return sigma * Math.sqrt(variance + dot(row, spread));
  });
  return { values: addedUp(steps).map((value) => sigma * value + differences * last), errors };
}

/** What is left of a shock of one, from its own row on. */
export function impulseResponse({ model, differences }: ArfimaFit, steps: number): Float64Array {
  return armaFilter(model.ar, model.ma, fractionalWeights(-model.d - differences, steps + 1));
}
