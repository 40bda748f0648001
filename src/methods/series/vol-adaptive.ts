import { notAvailable } from "../../cells/cell";
import { choiceOption, numberOption } from "../../cells/option";
import { adaptiveVolatility, ROOT_OF_NORMAL } from "../../models/series/adaptive-volatility";
import { pairsOf } from "../../models/series/homogeneity/intervals";
import { twoThresholdVolatility } from "../../models/series/homogeneity/volatility";
import { NoAnswer } from "../../numerics/failure";
import { Random } from "../../numerics/random";
import { mean } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { rounded, weekday } from "../example-data";
import { adaptiveOptions, adaptiveSettings, pairOptions } from "./adaptive-options";
import {
  pathRows,
  plotted,
  returnSeries,
  returnSeriesInput,
  returnSeriesOptions,
  returnSeriesValues,
  returnSeriesWarnings,
  timeAxis,
} from "./return-series";

const NO_FORECAST = notAvailable(
  "There is no forecast here: the returns before are too few, or all 0.",
);

const known = (value: number): number | typeof NO_FORECAST =>
  Number.isNaN(value) ? NO_FORECAST : value;

export const volAdaptive = defineMethod({
  name: "VOL_ADAPTIVE",
  title: "Adaptive volatility",
  group: "Forecast volatility",
  keywords: "locally constant local homogeneity change point regime window spokoiny ghada forecast",
  details: [
    "Takes the volatility to be constant over the recent past, and finds how far back that holds. For each row an interval grows backwards until a test finds that its older and newer parts differ; the volatility is the root mean square of the returns in it. So it is steady in calm times, and jumps after a break.",
    'Each row shows the forecast from the returns before it, per row and in their units; "output=next_volatility" is the one for the row after the last. The threshold is chosen on the whole series, so give it yourself for a path that owes nothing to later data.',
    "The paper uses interval_step=5, which reacts faster, but takes a few quiet days for a new regime.",
    '"test=parts" is the test of Applied Quantitative Finance, which compares the interval with each of its first and last parts and has two thresholds. These are chosen anew for each row, from earlier rows only. That chapter also has "average=roots".',
  ],
  literature: [
    "Chen, Härdle and Jeong (2008), Nonparametric Risk Management with Generalized Hyperbolic Distributions.",
    "Mercurio (2002), Locally Time Homogeneous Time Series Modeling, in Applied Quantitative Finance.",
    "Mercurio and Spokoiny (2004), Statistical Inference for Time-Inhomogeneous Volatility Models.",
  ],
  options: {
    test: choiceOption(["split", "parts"], {
      help: "Whether the two sides of a split are compared, or the whole interval and its parts.",
      default: "split",
    }),
    ...adaptiveOptions,
    threshold: { ...adaptiveOptions.threshold, only: { test: ["split"] } },
    ...pairOptions({ lambda: [0.5, 1, 2, 4], mu: [0.5, 1, 2, 4] }, { test: ["parts"] }),
    training: numberOption({
      help: "The first returns, which get no forecast and so do not judge the threshold.",
      otherwise: "interval_step",
      whole: true,
      min: 2,
    }),
    average: choiceOption(["squares", "roots"], {
      help: "What is averaged over the interval. roots takes √|return|, which outliers sway less, but which is right only for normal returns and too low for heavy tails.",
      default: "squares",
    }),
    ...returnSeriesOptions,
  },
  inputs: { returns: returnSeriesInput },
  arguments: ["returns"],
  maxCells: 1_100_000,

  compute({ returns }, settings, job) {
    const adaptive = adaptiveSettings(settings);
    const training = settings.training ?? adaptive.step;
    const series = returnSeries(
      "returns",
      returns,
      Math.max(training, adaptive.step) + adaptive.step,
    );
    const pairs = pairsOf(settings.lambda, settings.mu);
    const path =
      settings.test === "split"
        ? adaptiveVolatility(series.values, adaptive, training, job)
        : twoThresholdVolatility(series.values, { ...adaptive, pairs, training }, job);
    const fromRoots = (theta: number): number => (theta / ROOT_OF_NORMAL.mean) ** 2;
    const volatility = settings.average === "roots" ? path.thetas.map(fromRoots) : path.volatility;
    const split = "tried" in path ? path : undefined;
    const parts = "homogeneity" in path ? path.homogeneity : undefined;
    return {
      ...{ volatility, series, training, lengths: path.lengths },
      split: split && {
        threshold: split.threshold,
        tried: split.tried,
        errors: split.forecastErrors,
      },
      parts: parts && {
        pairs,
        last: pairs[parts.chosen[series.values.length]],
        errors: parts.forecastErrors,
      },
      forecastError: split
        ? Math.min(...split.forecastErrors)
        : mean(
            series.values
              .map((value, t) => (Math.sqrt(Math.abs(value)) - path.thetas[t]) ** 2)
              .filter((square) => square >= 0),
          ),
    };
  },

  plain: "volatility",
  headline: { next_volatility: "Next volatility", next_interval: "Its interval" },
  values: {
    next_volatility: {
      help: "The forecast for the row after the last.",
      value: ({ volatility }) => known(volatility[volatility.length - 1]),
    },
    next_interval: {
      help: "The number of returns behind it.",
      value: ({ lengths }) => known(lengths[lengths.length - 1]),
    },
    mean_interval: {
      help: "The mean number of returns behind a forecast.",
      value: ({ lengths }) => known(mean(lengths.filter((length) => length > 0))),
    },
    threshold: { help: "The threshold used.", value: ({ split }) => split?.threshold },
    threshold_deviations: {
      help: "The same in standard deviations for normal returns; the papers' η.",
      value: ({ split }) =>
        split && (split.threshold * ROOT_OF_NORMAL.mean) / ROOT_OF_NORMAL.deviation,
    },
    test: { help: "The test, unless it is the usual one.", value: ({ parts }) => parts && "parts" },
    lambda: {
      help: "The one behind the last forecast, with test=parts.",
      value: ({ parts }) => parts?.last.lambda,
    },
    mu: {
      help: "The one behind the last forecast, with test=parts.",
      value: ({ parts }) => parts?.last.mu,
    },
    forecast_error: {
      help: "The mean squared error in forecasting √|return|, by which the threshold is chosen.",
      value: ({ forecastError }) => forecastError,
    },
    training: { help: "The returns before the first forecast.", value: ({ training }) => training },
    ...returnSeriesValues,
  },
  tables: {
    volatility: {
      help: "For each row of the input, the volatility forecast a row before, the return over it, and the length of its interval.",
      columns: ["date", "return", "volatility", "residual", "interval"],
      rows({ series, volatility, lengths }) {
        const residuals = series.values.map((value, t) => value / volatility[t]);
        return pathRows(series, [volatility, residuals, lengths]).map((row) =>
          row.map((entry) => (typeof entry === "number" ? known(entry) : entry)),
        );
      },
    },
    thresholds: {
      help: "The forecast error of each threshold that was tried.",
      columns: ["threshold", "forecast_error"],
      rows({ split }) {
        if (!split) throw new NoAnswer('output: with "test=parts", ask for "output=pairs".');
        return Array.from(split.tried, (x, k) => [x, split.errors[k]]);
      },
    },
    pairs: {
      help: "With test=parts, the forecast error of each pair of thresholds if it were kept throughout.",
      columns: ["lambda", "mu", "forecast_error"],
      rows({ parts }) {
        if (!parts) throw new NoAnswer('output: only "test=parts" has pairs of thresholds.');
        return parts.pairs.map(({ lambda, mu }, k) => [lambda, mu, parts.errors[k]]);
      },
    },
  },
  warnings: ({ series }) => returnSeriesWarnings(series),
  plots({ series, volatility, lengths }) {
    const { axis, x } = timeAxis(series);
    const [path, intervals] = [volatility, lengths].map((all) => plotted(all.subarray(0, -1)));
    const sizes = plotted(series.values).map(Math.abs);
    return [
      {
        title: "Volatility",
        x: axis,
        y: { title: "per row" },
        traces: [
          { name: "size of the return", style: "points", x, y: sizes },
          { name: "volatility", style: "line", tone: "second", x, y: path },
        ],
      },
      {
        title: "Interval of constant volatility",
        x: axis,
        y: { title: "returns" },
        traces: [{ name: "length", style: "line", x, y: intervals }],
      },
    ];
  },

  example: {
    note: "Simulated daily returns whose volatility jumps from 1% to 3%, and back to 1.5%.",
    arguments() {
      const random = new Random(2);
      const volatility = (day: number): number => (day < 240 ? 0.01 : day < 420 ? 0.03 : 0.015);
      const row = (_: unknown, day: number): [string, number] => [
        weekday(day),
        rounded(volatility(day) * random.normal(), 6),
      ];
      return { returns: [["date", "return"], ...Array.from({ length: 600 }, row)] };
    },
  },
});
