import type { Job } from "../../../numerics/job";
import type { Belief } from "./belief";
import { bind, type BoundSystem, type Setting } from "./bind";
import { chartOf } from "./coordinates";
import { filter, type Filtering } from "./filter";
import { picking } from "./model";
import { standardised } from "./residuals";
import { maximise, type Maximum, type Problem } from "./search";
import { smooth } from "./smoother";
import { startKinds } from "./start";
import type { MatrixName, System, SystemData } from "./system";
import { stateUnits } from "./units";

export function settingOf(system: System, data: SystemData): Setting {
  const periods = data.series[0].length;
  return { system, data, periods, starts: startKinds(system), units: stateUnits(system, data) };
}

/** Why a system has no fit: one of its matrices, an observation without variance, or the search. */
export type Obstacle = MatrixName | "no_variance" | "too_few" | "no_maximum";

export function fitSystem(setting: Setting, job: Job): Maximum | Obstacle {
  const chart = chartOf(setting);
  const trial = (unknowns: number[]): Filtering | Obstacle => {
    const model = bind(setting, unknowns);
    return typeof model === "string" ? model : (filter(model) ?? "no_variance");
  };
  let first: Filtering | Obstacle = "no_maximum";
  for (const x of chart.starts) if (typeof first === "string") first = trial(chart.parameters(x));
  if (typeof first === "string") return first;
  const count = chart.coordinates.length;
  if (count === 0) return { estimates: [], errors: [], undetermined: [] };
  if (first.counted < count + 3) return "too_few";
  const problem: Problem = {
    ...chart,
    logLikelihood(unknowns, sink) {
      const model = bind(setting, unknowns);
      if (typeof model === "string") return -Infinity;
      return filter(model, { error: sink })?.logLikelihood ?? -Infinity;
    },
  };
  return maximise(problem, chart.starts, job) ?? "no_maximum";
}

/** An estimate and its standard error for each period; NaN where there is none. */
export interface Path {
  means: Float64Array;
  errors: Float64Array;
}

export interface Paths {
  logLikelihood: number;
  /** The observations in it, and those with the ones that settle the diffuse states. */
  counted: number;
  used: number;
  /** For each state. */
  filtered: Path[];
  smoothed: Path[];
  /** For each series: its forecast from the period before, and its part without noise given all data. */
  predicted: Path[];
  signals: Path[];
  residuals: Float64Array[];
}

function emptyPaths(count: number, periods: number): Path[] {
  const blank = (): Float64Array => new Float64Array(periods).fill(NaN);
  return Array.from({ length: count }, () => ({ means: blank(), errors: blank() }));
}

function record(
  path: Path,
  t: number,
  belief: Belief,
  weights: Float64Array,
  shift = 0,
  noise = 0,
): void {
  const { mean, variance } = belief.estimate(weights);
  path.errors[t] = Math.sqrt(variance + noise);
  path.means[t] = mean + shift;
}

/** Filters and smooths. The paths are those of the first `shown` states. */
export function pathsOf(
  model: BoundSystem,
  series: Float64Array[],
  shown: number,
): Paths | undefined {
  const { periods, matrices } = model;
  const [size, count] = [model.units.length, series.length];
  const [filtered, smoothed] = [emptyPaths(shown, periods), emptyPaths(shown, periods)];
  const [predicted, signals] = [emptyPaths(count, periods), emptyPaths(count, periods)];
  const residuals = series.map((values) => values.map(() => NaN));
  const picks = filtered.map((_, j) => picking(j, size));
  const loadings = series.map((_, i) => matrices.loading.at(0).subarray(i * size, (i + 1) * size));

  function recordSeries(paths: Path[], t: number, belief: Belief, noise?: Float64Array): void {
    matrices.loading.at(t);
    const intercepts = matrices.intercept.at(t);
    paths.forEach((path, i) =>
      record(path, t, belief, loadings[i], intercepts[i], noise?.[i * count + i]),
    );
  }

  const filtering = filter(model, {
    predicted(t, belief) {
      const noise = matrices.noise_variance.at(t);
      recordSeries(predicted, t, belief, noise);
      const errors = series.map((values, i) => values[t] - predicted[i].means[t]);
      const seen = [...errors.keys()].filter(
        (i) => !Number.isNaN(errors[i] + predicted[i].errors[t]),
      );
      if (seen.length === 1) residuals[seen[0]][t] = errors[seen[0]] / predicted[seen[0]].errors[t];
      if (seen.length < 2) return;
      const covariance = belief
        .covariance(seen.map((i) => loadings[i]))
        .map((row, a) => row.map((entry, b) => entry + noise[seen[a] * count + seen[b]]));
      standardised(
        seen.map((i) => errors[i]),
        covariance,
      ).forEach((residual, a) => (residuals[seen[a]][t] = residual));
    },
    filtered: (t, belief) => filtered.forEach((path, j) => record(path, t, belief, picks[j])),
  });
  if (!filtering) return undefined;
  smooth(model, (t, belief) => {
    smoothed.forEach((path, j) => record(path, t, belief, picks[j]));
    recordSeries(signals, t, belief);
  });
  const { logLikelihood, counted, last } = filtering;
  const used = counted + last.diffuse.rank;
  return { logLikelihood, counted, used, filtered, smoothed, predicted, signals, residuals };
}
