import { convolve } from "../../../numerics/spectrum";
import { mean } from "../../../numerics/statistics";
import type { LongGarchFit } from "./fit";
import { lagWeights, restingLevels, totalWeight, type LongGarch } from "./model";

/** The expected variance of each of the next returns. */
export function longForecasts(fit: LongGarchFit, horizon: number): Float64Array {
  const { model, residuals, variances } = fit;
  const squares = residuals.map((z, t) => z * z * variances[t]);
  const resting = restingLevels(model, mean(squares));
  const weights = lagWeights(model, squares.length + horizon);
  const excess = squares.map((square) => square - resting.square);
  const known = convolve(excess, weights, weights.length).subarray(squares.length);
  const forecasts = new Float64Array(horizon).fill(fit.nextVariance);
  for (let k = 1; k < horizon; k++) {
    let variance = resting.variance + known[k];
    for (let j = 1; j <= k; j++) variance += weights[j] * (forecasts[k - j] - resting.square);
    forecasts[k] = variance;
  }
  return forecasts;
}

/** What the forecasts tend to, if anything. */
export function longRunOf(model: LongGarch): number | undefined {
  const { form, constant, phi, beta, d } = model;
  if (form === "figarch") return d < 1 && phi < 1 ? constant : undefined;
  const total = totalWeight(model);
  return total < 1 ? constant / (1 - beta) / (1 - total) : undefined;
}

/**
 * For each step from one, and each return, the variance that was forecast that many rows before.
 * Each step further back takes off what the surprise e² − h of one more row had added.
 */
export function* pastLongForecasts(fit: LongGarchFit, steps: number): Iterable<Float64Array> {
  const { model, residuals, variances } = fit;
  const weights = lagWeights(model, steps + 1);
  const responses = weights.slice();
  let forecasts = variances;
  for (let k = 1; k <= steps; k++) {
    yield forecasts;
    for (let j = 1; j < k; j++) responses[k] += weights[j] * responses[k - j];
    forecasts = forecasts.map((forecast, t) =>
      t < k ? NaN : forecast - responses[k] * (residuals[t - k] ** 2 - 1) * variances[t - k],
    );
  }
}
