import type { Job } from "../../../numerics/job";
import { bind } from "../state-space/bind";
import { filter } from "../state-space/filter";
import { fitSystem, settingOf } from "../state-space/fit";
import { picking } from "../state-space/model";
import type { System, Term } from "../state-space/system";
import { emptyPath, type CoefficientPath, type RegressionData } from "./regression";

/** (15.1) and (15.8), with a diagonal Σ and a diffuse start. */
function randomWalkSystem(size: number): System {
  const all = [...Array(size).keys()];
  const diagonal = (entry: (i: number) => Term): Term[][] =>
    all.map((i) => all.map((j) => (i === j ? entry(i) : 0)));
  return {
    states: all.map(String),
    matrices: {
      transition: diagonal(() => 1),
      state_constant: [all.map(() => 0)],
      state_variance: diagonal((unknown) => ({ unknown })),
      loading: [all.map((column) => ({ column }))],
      intercept: [[0]],
      noise_variance: [[{ unknown: size }]],
      start_mean: [all.map(() => 0)],
      start_variance: diagonal(() => 0),
    },
    starts: all.map(() => "diffuse"),
    unknowns: [...all, size].map((k) => ({ name: String(k) })),
  };
}

/**
 * Coefficients that follow random walks, filtered with the variances that fit the first `training`
 * observations best. Undefined if those give none.
 */
export function randomWalkPath(
  data: RegressionData,
  training: number,
  job: Job,
): CoefficientPath | undefined {
  const { response, regressors } = data;
  const early = settingOf(randomWalkSystem(regressors.length), {
    series: [response.subarray(0, training)],
    columns: regressors.map((values) => values.subarray(0, training)),
  });
  const best = fitSystem(early, job);
  if (typeof best === "string") return undefined;
  const whole = { series: [response], columns: regressors };
  const model = bind({ ...early, data: whole, periods: response.length }, best.estimates);
  if (typeof model === "string") return undefined;
  const path = emptyPath(data);
  const picks = regressors.map((_, j) => picking(j, regressors.length));
  const filtering = filter(model, {
    filtered(t, belief) {
      if (t < training - 1) return;
      picks.forEach((pick, j) => {
        const { mean, variance } = belief.estimate(pick);
        [path.estimates[j][t], path.errors[j][t]] = [mean, Math.sqrt(variance)];
      });
      path.lengths[t] = t + 1;
    },
  });
  return filtering && path;
}
