import type { Job } from "../../../numerics/job";
import type { Random } from "../../../numerics/random";
import { sum } from "../../../numerics/statistics";
import type { GarchFit } from "../garch/fit";
import { ShockDensity } from "./density";
import { expectedCovariances, type Bekk } from "./model";
import { BekkPath } from "./simulate";

// The comparison of density forecasts in Fengler and Herwartz (2002), section 10.3.

/** A model with the covariance that it gave each row. */
interface Filtered {
  model: Bekk;
  covariances: Float64Array;
}

/** Log densities of the sum of the returns over the horizon, by the first row in that sum. */
export interface Comparison {
  joint: Float64Array;
  separate: Float64Array;
}

interface Plan {
  horizon: number;
  draws: number;
}

/** A standard GARCH model is a BEKK model of one series. */
function asBekk({ model, variances }: GarchFit): Filtered {
  const [c, a, g] = [model.omega, model.alpha, model.beta].map((x) =>
    Float64Array.of(Math.sqrt(x)),
  );
  const mu = Float64Array.of(model.mu);
  return { model: { size: 1, mu, c, a, g, df: model.df }, covariances: variances };
}

/** The expected deviation of each series' sum of shocks. */
function deviations({ model, covariances }: Filtered, row: number, horizon: number): Float64Array {
  const { size } = model;
  const first = covariances.subarray(row * size * size, (row + 1) * size * size);
  const path = expectedCovariances(model, first, horizon);
  return model.mu.map((_, i) => Math.sqrt(sum(path.map((matrix) => matrix[i * size + i]))));
}

/**
 * The log density of the sum of the shocks from a row on. It is the mean weight of paths that are
 * steered to that sum, which needs no kernel, and is exact where the covariance does not move.
 */
export function sumDensity(
  { model, covariances }: Filtered,
  { horizon, draws }: Plan,
  random: Random,
): (row: number, total: ArrayLike<number>) => number {
  const { size, df } = model;
  const [path, density] = [new BekkPath(model, random), new ShockDensity(size, df)];
  const rest = new Float64Array(size);
  const logs = new Float64Array(horizon === 1 ? 1 : draws);
  return (row, total) => {
    let largest = -Infinity;
    for (let draw = 0; draw < logs.length; draw++) {
      path.start(covariances, row * size * size);
      let weight = 0;
      for (let steps = horizon; steps > 1; steps--) weight += path.stepTowards(total, steps);
      for (let i = 0; i < size; i++) rest[i] = total[i] - path.total[i];
      logs[draw] = weight + density.logAt(rest, path.covariance);
      largest = Math.max(largest, logs[draw]);
    }
    return largest + Math.log(sum(logs.map((log) => Math.exp(log - largest))) / logs.length);
  };
}

/** Against independent GARCH models, whose forecasts are rescaled to the same variances. */
export function compareForecasts(
  series: Float64Array[],
  bekk: Filtered,
  singles: GarchFit[],
  plan: Plan,
  random: Random,
  job: Job,
): Comparison {
  const { horizon } = plan;
  const rivals = singles.map(asBekk);
  const [jointAt, ...singleAt] = [bekk, ...rivals].map((each) => sumDensity(each, plan, random));
  const [joint, separate] = [0, 1].map(() => new Float64Array(series[0].length - horizon + 1));
  for (let row = 0; row < joint.length; row++) {
    job.progress(row / joint.length, "Comparing forecasts");
    const outcome = series.map((values) => sum(values.subarray(row, row + horizon)));
    const shocks = outcome.map((total, i) => total - horizon * bekk.model.mu[i]);
    joint[row] = jointAt(row, shocks);
    const wanted = deviations(bekk, row, horizon);
    rivals.forEach((rival, i) => {
      const stretch = wanted[i] / deviations(rival, row, horizon)[0];
      const shock = (outcome[i] - horizon * rival.model.mu[0]) / stretch;
      separate[row] += singleAt[i](row, [shock]) - Math.log(stretch);
    });
  }
  return { joint, separate };
}

/** The share of wins of the joint model among the last `window` forecasts, and NaN before that many. */
export function successRatios({ joint, separate }: Comparison, window: number): Float64Array {
  const won = (row: number): number => Number(row >= 0 && joint[row] > separate[row]);
  let wins = 0;
  return joint.map((_, row) => {
    wins += won(row) - won(row - window);
    return row + 1 < window ? NaN : wins / window;
  });
}
