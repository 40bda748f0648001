import { counted, wrongInput } from "../../../cells/cell";
import { choiceOption, flagOption, numberOption, type Settings } from "../../../cells/option";
import { pairsOf, type Pair } from "../../../models/series/homogeneity/intervals";
import { randomWalkPath } from "../../../models/series/homogeneity/random-walk";
import {
  adaptivePath,
  dependentRegressor,
  forecastsOf,
  recursivePath,
  rollingPath,
  type CoefficientPath,
  type RegressionData,
} from "../../../models/series/homogeneity/regression";
import { NoAnswer } from "../../../numerics/failure";
import { partOf, type Job } from "../../../numerics/job";
import { pairOptions } from "../adaptive-options";
import {
  namesOf,
  refuseConstant,
  regressionColumns,
  regressionOptions,
  valuesIn,
  type Frame,
  type Timeline,
} from "./timeline";

export const ESTIMATORS = ["adaptive", "rolling", "recursive", "kalman"] as const;

export type Estimator = (typeof ESTIMATORS)[number];

const MOST_COEFFICIENTS = 20;
/** Multiplications in the search for intervals. */
const MOST_WORK = 3e10;

export const estimatorOptions = {
  method: choiceOption(ESTIMATORS, {
    help: "Least squares over the interval of homogeneity, a fixed window or all rows so far; or coefficients that follow random walks.",
    default: "adaptive",
  }),
  constant: flagOption({ help: "Whether the regression has a constant.", default: true }),
  ...pairOptions({ lambda: [2], mu: [4] }),
  interval_step: numberOption({
    help: "An interval starts with this many rows, and grows by as many; the chapter's m₀.",
    default: 30,
    whole: true,
    min: 2,
    max: 1000,
  }),
  longest_interval: numberOption({
    help: "No interval holds more rows than this.",
    default: 1500,
    whole: true,
    min: 4,
    max: 100_000,
  }),
  sigma: numberOption({
    help: "The standard deviation of the noise, if it is known.",
    otherwise: "that of the residuals in the interval on trial",
    above: 0,
  }),
  tuning_window: numberOption({
    help: "The number of latest forecasts that choose among several thresholds.",
    otherwise: "200",
    whole: true,
    min: 1,
  }),
  horizon: numberOption({
    help: "A forecast uses the coefficients of this many rows before, with the regressors of its own row.",
    default: 1,
    whole: true,
    min: 1,
    max: 1000,
  }),
  window: numberOption({
    help: "The rows of the rolling regression.",
    default: 250,
    whole: true,
    min: 2,
    max: 10_000,
  }),
  training: numberOption({
    help: "The first rows, to which the variances of the random walks are fitted.",
    default: 350,
    whole: true,
    min: 10,
    max: 10_000,
  }),
  ...regressionOptions,
};

type EstimatorSettings = Settings<typeof estimatorOptions>;

export interface Estimated extends CoefficientPath {
  forecasts: Float64Array;
}

export interface RegressionFit {
  names: string[];
  responseName: string;
  data: RegressionData;
  /** Of the complete rows. */
  frame: Frame;
  skipped: number;
  notes: string[];
  method: Estimator;
  own: Estimated;
  /** Those that the rows suffice for. The Kalman filter needs a search, so it waits until it is asked for. */
  all: Partial<Record<Estimator, Estimated>>;
  /** The thresholds, and the place among them of each row's. */
  tuning?: { pairs: Pair[]; chosen: Int32Array; forecastErrors: number[] };
}

function refuseUnfit(data: RegressionData, names: string[], settings: EstimatorSettings): void {
  const { method, interval_step: step, longest_interval: longest, window, training } = settings;
  const [size, count] = [names.length, data.response.length];
  if (size === 0)
    throw wrongInput("data", "without a constant, a regression needs a second column. Select one.");
  if (size > MOST_COEFFICIENTS)
    throw wrongInput(
      "data",
      `the regression has ${size} coefficients, but the limit is ${MOST_COEFFICIENTS}.`,
    );
  for (const [name, rows] of Object.entries({ interval_step: step, window })) {
    if (rows <= size)
      throw wrongInput(
        name,
        `${rows} rows are too few for ${counted(size, "coefficient")}. Use more.`,
      );
  }
  if (longest < 2 * step)
    throw wrongInput(
      "longest_interval",
      `at ${longest} an interval of ${step} cannot grow. Make it at least twice interval_step.`,
    );
  const [fewest, lower] = {
    adaptive: [2 * step, "interval_step"],
    rolling: [window, "window"],
    recursive: [size + 1],
    kalman: [training, "training"],
  }[method];
  if (count < Number(fewest))
    throw wrongInput(
      "data",
      `found ${counted(count, "complete row")}, but this needs at least ${fewest}. Select more${lower ? `, or lower "${lower}"` : ""}.`,
    );
  const steps = Math.min(longest, count) / step;
  if (count * steps * size * (2 * size * size + steps * settings.lambda.length) > MOST_WORK)
    throw wrongInput(
      "data",
      `${counted(count, "row")} are too many for intervals of up to ${Math.floor(steps)} steps. Lower "longest_interval", or raise "interval_step".`,
    );
  const dependent = dependentRegressor(data);
  if (dependent !== undefined)
    throw wrongInput(
      "data",
      `${names[dependent]} never changes, or follows from the other regressors. Leave it out.`,
    );
}

export function fitRegression(
  timeline: Timeline,
  settings: EstimatorSettings,
  job: Job,
): RegressionFit {
  const { method, constant, horizon, window, training, sigma } = settings;
  const columns = regressionColumns(timeline, settings);
  refuseConstant(timeline, columns.response);
  const given = [columns.response, ...columns.regressors].map((column) =>
    valuesIn(timeline, column),
  );
  const { rows, dates } = timeline.frame;
  const complete = [...rows.keys()].filter((t) =>
    given.every((values) => !Number.isNaN(values[t])),
  );
  const pick = (values: ArrayLike<number>): Float64Array =>
    Float64Array.from(complete, (t) => values[t]);
  const [response, ...regressors] = given.map(pick);
  const data = {
    response,
    regressors: constant ? [response.map(() => 1), ...regressors] : regressors,
  };
  const [responseName, ...others] = namesOf(
    [columns.response, ...columns.regressors],
    ["date", "interval", "constant"],
  );
  const names = constant ? ["constant", ...others] : others;
  refuseUnfit(data, names, settings);
  const pairs = pairsOf(settings.lambda, settings.mu);
  if (settings.tuning_window !== undefined && pairs.length === 1)
    throw wrongInput(
      "tuning_window",
      'it chooses among several thresholds. Give some, like "lambda=2 4 6 8; mu=2 4 6 8".',
    );

  const grid = { step: settings.interval_step, longest: settings.longest_interval };
  const search = { ...grid, pairs, horizon, sigma, memory: settings.tuning_window ?? 200 };
  const count = response.length;
  const adaptive =
    count >= 2 * grid.step ? adaptivePath(data, search, partOf(job, 0, 0.8)) : undefined;
  const paths = {
    adaptive: adaptive?.path,
    rolling: count >= window ? rollingPath(data, window) : undefined,
    recursive: recursivePath(data),
    kalman: method === "kalman" ? randomWalkPath(data, training, partOf(job, 0.8, 1)) : undefined,
  };
  const all: RegressionFit["all"] = {};
  for (const name of ESTIMATORS) {
    const path = paths[name];
    if (path) all[name] = { ...path, forecasts: forecastsOf(data, path, horizon) };
  }
  const own = all[method];
  if (!own)
    throw new NoAnswer(
      `training: the first ${training} rows do not determine the variances of the random walks. Use more.`,
    );
  const homogeneity = method === "adaptive" ? adaptive?.homogeneity : undefined;
  return {
    ...{ names, responseName, data, method, own, all, notes: timeline.warnings },
    frame: { ...timeline.frame, rows: complete.map((t) => rows[t]), dates: dates && pick(dates) },
    skipped: rows.length - count,
    tuning: homogeneity && {
      pairs,
      chosen: homogeneity.chosen.slice(1),
      forecastErrors: homogeneity.forecastErrors,
    },
  };
}

/** The forecasts of every method that the rows suffice for. */
export function allForecasts(
  { all, data }: RegressionFit,
  { training, horizon }: EstimatorSettings,
  job: Job,
): [Estimator, Float64Array][] {
  const known = ESTIMATORS.flatMap((name): [Estimator, Float64Array][] =>
    all[name] ? [[name, all[name].forecasts]] : [],
  );
  const path =
    !all.kalman && data.response.length > training && randomWalkPath(data, training, job);
  return path ? [...known, ["kalman", forecastsOf(data, path, horizon)]] : known;
}
