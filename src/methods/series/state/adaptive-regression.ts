import { notAvailable, type Range } from "../../../cells/cell";
import { seriesOptions } from "../../../cells/series";
import { autocorrelations } from "../../../models/series/autocorrelation";
import { presentOf } from "../../../models/series/state-space/units";
import { NoAnswer } from "../../../numerics/failure";
import { Random } from "../../../numerics/random";
import { mean, quantile, sorted } from "../../../numerics/statistics";
import { defineMethod } from "../../define";
import { rounded, weekday } from "../../example-data";
import type { Plot, Trace } from "../../plot";
import { plotted } from "../return-series";
import { frameAxis } from "./path-plots";
import {
  allForecasts,
  ESTIMATORS,
  estimatorOptions,
  fitRegression,
  type RegressionFit,
} from "./regression-fit";
import { alignedRows, timelineInput } from "./timeline";

const NONE = notAvailable("This row has a gap, or the rows so far give no estimate.");
const PLOTTED_COEFFICIENTS = 6;
const TONES = {
  adaptive: "first",
  rolling: "second",
  recursive: "quiet",
  kalman: "third",
} as const;

const last = (path: ArrayLike<number>): number => path[path.length - 1];

const errorsOf = ({ data, own }: RegressionFit, forecasts = own.forecasts): Float64Array =>
  data.response.map((actual, t) => actual - forecasts[t]);

function tuningOf({ tuning }: RegressionFit): NonNullable<RegressionFit["tuning"]> {
  if (!tuning) throw new NoAnswer('output: only "method=adaptive" has thresholds.');
  return tuning;
}

function comparisonRows(fit: RegressionFit, all: [string, Float64Array][]): (string | number)[][] {
  const entrants = all
    .map(([name, forecasts]) => ({ name, errors: errorsOf(fit, forecasts) }))
    .filter(({ errors }) => presentOf(errors).length > 0);
  const shared = (_: number, t: number): boolean =>
    entrants.every(({ errors }) => !Number.isNaN(errors[t]));
  return entrants.map(({ name, errors }) => {
    const own = errors.filter(shared);
    return [
      name,
      Math.sqrt(mean(own.map((error) => error ** 2))),
      mean(own.map(Math.abs)),
      mean(own),
      own.length,
    ];
  });
}

/** Figure 15.5, and the length of the interval. */
function plotsOf({ frame, names, all, own, method }: RegressionFit): Plot[] {
  const { axis, x } = frameAxis(frame);
  const drawn = [...ESTIMATORS.filter((name) => name !== method && name !== "kalman"), method];
  const coefficient = (name: string, j: number): Plot => {
    // From its first few rows a recursive estimate can be so wild that it would flatten the rest.
    const errors = sorted(presentOf(own.errors[j]));
    const widest = 2 * quantile(errors, 0.99);
    const traces = drawn.flatMap((estimator): Trace[] => {
      const path = all[estimator];
      const y = path?.estimates[j].map((value, t) =>
        estimator === "recursive" && !(path.errors[j][t] <= widest) ? NaN : value,
      );
      return y?.some(Number.isFinite)
        ? [{ name: estimator, style: "line", tone: TONES[estimator], x, y: plotted(y) }]
        : [];
    });
    return {
      title: name === "constant" ? "The constant" : `Coefficient of ${name}`,
      x: axis,
      y: { title: "estimate" },
      traces,
    };
  };
  const interval: Plot = {
    title: "Interval of homogeneity",
    x: axis,
    y: { title: "rows" },
    traces: [{ name: "length", style: "line", x, y: plotted(own.lengths) }],
  };
  return [
    ...names.slice(0, PLOTTED_COEFFICIENTS).map(coefficient),
    ...(method === "adaptive" ? [interval] : []),
  ];
}

function exampleBasket(): Range {
  const random = new Random(6);
  let [euro, yen] = [1.1, 0.9];
  const rows = Array.from({ length: 420 }, (_, day) => {
    [euro, yen] = [euro, yen].map((rate) => rounded(rate * Math.exp(0.012 * random.normal()), 4));
    const [dollars, euros, yens] = day < 220 ? [0.5, 0.3, 0.2] : [0.35, 0.5, 0.13];
    return [
      weekday(day),
      rounded(dollars + euros * euro + yens * yen + 0.001 * random.normal(), 5),
      euro,
      yen,
    ];
  });
  return [["date", "pegged", "euro", "yen"], ...rows];
}

export const adaptiveRegression = defineMethod({
  name: "ADAPTIVE_REGRESSION",
  title: "Regression with changing coefficients",
  group: "Model a time series",
  keywords:
    "adaptive rolling recursive least squares window local homogeneity time varying beta hedge ratio currency basket structural break",
  details: [
    "Regresses the first column on the others, and takes the coefficients to be constant over the recent past. For each row an interval grows backwards until its estimate differs too much from that of one of its first or last parts. So the estimate uses many rows in calm times, and few after a break.",
    'No row uses a later one. "output=comparison" sets the forecasts beside those of a rolling window, of all rows so far, and of a Kalman filter with coefficients that follow random walks; "method" shows any of these in full.',
    'To let past forecasts choose the thresholds, as the chapter does for a currency basket, give "lambda=2 4 6 8; mu=2 4 6 8".',
    "The test and the standard errors assume independent noise of constant variance, and the standard errors take the interval as given.",
  ],
  literature: [
    "Mercurio (2002), Locally Time Homogeneous Time Series Modeling, in Applied Quantitative Finance.",
  ],
  options: { ...estimatorOptions, ...seriesOptions },
  inputs: { data: timelineInput },
  arguments: ["data", "method"],
  maxCells: 1_000_000,

  compute: ({ data }, settings, job) => fitRegression(data, settings, job),

  plain: "coefficients",
  headline: { last_interval: "Last interval", forecast_rmse: "Forecast error" },
  tables: {
    coefficients: {
      help: "For each row, the coefficients from the rows up to it, their standard errors, and the number of rows behind them.",
      header: ({ names }) => [
        "date",
        ...names,
        ...names.map((name) => `${name}_std_error`),
        "interval",
      ],
      rows: ({ frame, own }) =>
        alignedRows(frame, [...own.estimates, ...own.errors, own.lengths], NONE),
    },
    latest: {
      help: "The coefficients of the last row.",
      columns: ["regressor", "estimate", "std_error"],
      rows: ({ names, own }) =>
        names.map((name, j) => [name, last(own.estimates[j]), last(own.errors[j])]),
    },
    forecasts: {
      help: "For each row, its forecast from earlier coefficients and its own regressors.",
      columns: ["date", "actual", "forecast", "error"],
      rows: (fit) =>
        alignedRows(fit.frame, [fit.data.response, fit.own.forecasts, errorsOf(fit)], NONE),
    },
    comparison: {
      help: "The forecast errors of each method that the rows suffice for, on the rows that all of them forecast.",
      columns: ["method", "rmse", "mean_absolute_error", "mean_error", "forecasts"],
      rows: (fit, job, settings) => comparisonRows(fit, allForecasts(fit, settings, job)),
    },
    thresholds: {
      help: "For each row, the thresholds that found its interval.",
      columns: ["date", "lambda", "mu"],
      rows(fit) {
        const { pairs, chosen } = tuningOf(fit);
        const used = (name: "lambda" | "mu"): Float64Array =>
          fit.own.lengths.map((length, t) => (length ? pairs[chosen[t]][name] : NaN));
        return alignedRows(fit.frame, [used("lambda"), used("mu")], NONE);
      },
    },
    pairs: {
      help: "The forecast error of each pair of thresholds if it were kept throughout.",
      columns: ["lambda", "mu", "rmse"],
      rows(fit) {
        const { pairs, forecastErrors } = tuningOf(fit);
        return pairs.map(({ lambda, mu }, k) => [lambda, mu, Math.sqrt(forecastErrors[k])]);
      },
    },
  },
  values: {
    response: { help: "The column that is explained.", value: ({ responseName }) => responseName },
    last_interval: {
      help: "The rows behind the last estimate.",
      value: ({ own }) => last(own.lengths),
    },
    mean_interval: {
      help: "The mean number of rows behind an estimate.",
      value: ({ own }) => mean(presentOf(own.lengths)),
    },
    forecast_rmse: {
      help: "The root mean square of the method's forecast errors.",
      value: (fit) => Math.sqrt(mean(presentOf(errorsOf(fit)).map((error) => error ** 2))),
    },
    lambda: {
      help: "The one used for the last row.",
      value: ({ tuning }) => tuning?.pairs[last(tuning.chosen)].lambda,
    },
    mu: {
      help: "The one used for the last row.",
      value: ({ tuning }) => tuning?.pairs[last(tuning.chosen)].mu,
    },
    observations: { help: "The rows used.", value: ({ data }) => data.response.length },
    skipped: { help: "The rows left out for a gap.", value: ({ skipped }) => skipped },
  },
  warnings(fit) {
    const errors = presentOf(errorsOf(fit));
    // Signs, so that the few large errors after a break do not decide.
    const signs = errors.map(Math.sign);
    const lagged = errors.length >= 30 && autocorrelations(signs, 1)[0] > 0.5;
    return [
      ...fit.notes,
      ...(lagged
        ? [
            "The forecast errors run in long streaks, so the standard errors are too small and the test rejects too soon. Levels that wander do this; try changes or returns.",
          ]
        : []),
    ];
  },
  plots: plotsOf,

  report: { tables: ["latest", "comparison"] },
  example: {
    note: "A simulated currency that is pegged to a basket of dollar, euro and yen, whose weights change after 220 days.",
    arguments: () => ({ data: exampleBasket() }),
    options: "training=100",
  },
});
