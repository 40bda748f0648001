import { counted, notAvailable, wrongInput } from "../../cells/cell";
import { choiceOption, numberOption } from "../../cells/option";
import type { Entry } from "../../cells/result";
import { seriesOptions } from "../../cells/series";
import { completeRows, readTimeSeries, type TimeSeries } from "../../cells/time-series";
import {
  CRITERIA,
  largestRoot,
  termsOf,
  TRENDS,
  type VectorAr,
} from "../../models/series/vector-ar";
import {
  continuePath,
  forecastCovariances,
  generalisedResponses,
} from "../../models/series/vector-ar-paths";
import {
  archTest,
  breuschGodfrey,
  granger,
  jarqueBera,
  portmanteau,
} from "../../models/series/vector-ar-tests";
import { NoAnswer } from "../../numerics/failure";
import { fisherTail } from "../../numerics/test-tails";
import { defineMethod } from "../define";
import {
  exampleSeries,
  fitWithLags,
  gapWarnings,
  intervalOption,
  intervalWidth,
  lagsOption,
  MOST_LAGS,
} from "./autoregression";
import { forecastPlot, responsePlot } from "./autoregression-plots";

const MOST_SERIES = 20;
const TOO_FEW = notAvailable("There are too few observations for this test.");

function coefficientRows(model: VectorAr, names: string[]): Entry[][] {
  const { coefficients, covariance, inverseGram, lags, trend, freedom } = model;
  const regressors = [
    ...["constant", "time"].slice(0, termsOf(trend)).map((name) => [name, 0]),
    ...Array.from({ length: lags }, (_, i) => names.map((name) => [name, i + 1])).flat(),
  ];
  return names.flatMap((name, i) =>
    regressors.map((regressor, j) => {
      const error = Math.sqrt(covariance[i * names.length + i] * inverseGram[j][j]);
      const t = coefficients[i][j] / error;
      return [name, ...regressor, coefficients[i][j], error, t, fisherTail(t * t, 1, freedom)];
    }),
  );
}

function grangerRows(model: VectorAr, names: string[]): Entry[][] {
  if (names.length < 2) throw new NoAnswer("output: Granger's test needs at least two series.");
  return names.flatMap((name, cause) => {
    const others = names.map((_, i) => i).filter((i) => i !== cause);
    const groups = [...others.map((i) => [i]), ...(others.length > 1 ? [others] : [])];
    return groups.map((effects) => {
      const { f, above, below, p, wald } = granger(model, cause, effects);
      const effect = effects.length > 1 ? "all others" : names[effects[0]];
      return [name, effect, f, above, below, p, wald.statistic, wald.p];
    });
  });
}

export const vectorAr = defineMethod({
  name: "VECTOR_AR",
  title: "Vector autoregression",
  group: "Model a time series",
  keywords: "var model lags forecast granger causality impulse response portmanteau multivariate",
  details: [
    "Each series is regressed on the past of all, by least squares. The series are taken as they are, so give returns or differences where the levels wander; UNIT_ROOT tests for that.",
    "Forecast intervals and the bands of impulse responses assume normal errors of constant variance, and the forecast intervals take the coefficients as known. The residual tests say how far to trust that.",
    "An impulse is one standard deviation of a series' error, with the other errors moving as they usually do with it. So the responses do not depend on the order of the columns.",
  ],
  literature: [
    "Brüggemann, Härdle, Mungo and Trenkler (2008), VAR Modeling for Dynamic Loadings Driving Volatility Strings.",
  ],
  options: {
    lags: lagsOption("chosen by the criterion"),
    criterion: choiceOption(CRITERIA, {
      help: "What chooses the lags: the criterion of Akaike, of Hannan and Quinn, or of Schwarz.",
      otherwise: "aic",
    }),
    max_lags: numberOption({
      help: "The most lags that are compared.",
      otherwise: "12, or fewer in a short sample",
      whole: true,
      min: 1,
      max: MOST_LAGS,
    }),
    trend: choiceOption(TRENDS, { help: "The deterministic terms.", default: "constant" }),
    horizon: numberOption({
      help: "The steps of the forecasts and the impulse responses.",
      default: 10,
      whole: true,
      min: 1,
      max: 250,
    }),
    level: intervalOption,
    test_lags: numberOption({
      help: "The lags of both tests for autocorrelation.",
      otherwise: "20 for the portmanteau test, 4 for Breusch and Godfrey's",
      whole: true,
      min: 1,
      max: 100,
    }),
    ...seriesOptions,
  },
  inputs: { series: { read: readTimeSeries, describe: (data: TimeSeries) => data.description } },
  arguments: ["series", "lags"],
  maxCells: 500_000,

  compute({ series: { names, values: given } }, settings) {
    if (names.length > MOST_SERIES)
      throw wrongInput(
        "series",
        `found ${counted(names.length, "series", "series")}, but the limit is ${MOST_SERIES}.`,
      );
    const { lags, max_lags: most, criterion = "aic", trend } = settings;
    if (lags !== undefined && settings.criterion)
      throw wrongInput("criterion", "it chooses the lags, but those are given. Leave one out.");
    const { values, skipped, inside } = completeRows(given);
    const { model, scores } = fitWithLags("series", values, { lags, most, criterion, trend });
    const chosenBy = lags === undefined ? criterion : undefined;
    return { names, model, scores, skipped, inside, chosenBy, root: largestRoot(model) };
  },

  plain: "coefficients",
  headline: { lags: "Lags", largest_root: "Largest root" },
  tables: {
    coefficients: {
      help: "The coefficients of each equation, with p-values from Student's t.",
      columns: ["equation", "regressor", "lag", "estimate", "std_error", "t_statistic", "p_value"],
      rows: ({ model, names }) => coefficientRows(model, names),
    },
    selection: {
      help: "The criteria by number of lags, all on the same observations. The lowest is best.",
      columns: ["lags", ...CRITERIA],
      rows: ({ scores }) => scores.map(({ lags, aic, hq, bic }) => [lags, aic, hq, bic]),
    },
    forecast: {
      help: "The forecasts with their intervals.",
      columns: ["step", "series", "forecast", "std_error", "lower", "upper"],
      rows({ model, names }, _, { horizon, level }) {
        const covariances = forecastCovariances(model, horizon);
        return continuePath(model, horizon).flatMap((values, step) =>
          values.map((value, i) => {
            const error = Math.sqrt(covariances[step][i][i]);
            const margin = intervalWidth(level) * error;
            return [step + 1, names[i], value, error, value - margin, value + margin];
          }),
        );
      },
    },
    residual_tests: {
      help: "Tests for autocorrelation, non-normality and ARCH. A small p-value says that it is there.",
      columns: ["test", "lags", "statistic", "df", "p_value"],
      rows({ model }, _, { test_lags: given }) {
        if (given !== undefined && given <= model.lags)
          throw wrongInput(
            "test_lags",
            `the portmanteau test needs more than the model's ${model.lags}.`,
          );
        const [long, short] = [given ?? Math.max(20, model.lags + 8), given ?? 4];
        const tests = [
          ["portmanteau", long, portmanteau(model, long)],
          ["breusch_godfrey", short, breuschGodfrey(model, short)],
          ["jarque_bera", 0, jarqueBera(model)],
          ["arch", 1, archTest(model)],
        ] as const;
        return tests.map(([name, lags, test]) => [
          name,
          lags,
          ...(test ? [test.statistic, test.df, test.p] : [TOO_FEW, TOO_FEW, TOO_FEW]),
        ]);
      },
    },
    granger: {
      help: "Granger's tests. A small p-value says that the past of the cause helps to forecast the effect.",
      columns: [
        "cause",
        "effect",
        "f_statistic",
        "df1",
        "df2",
        "p_value",
        "chi_square",
        "chi_square_p_value",
      ],
      rows: ({ model, names }) => grangerRows(model, names),
    },
    impulse_responses: {
      help: "The generalised responses to a shock of one standard deviation, with their bands.",
      columns: ["impulse", "response", "step", "estimate", "std_error", "lower", "upper"],
      rows: ({ model, names }, _, { horizon, level }) =>
        generalisedResponses(model, horizon).flatMap(({ impulse, response, values, errors }) =>
          values.map((value, step) => {
            const margin = intervalWidth(level) * errors[step];
            return [
              names[impulse],
              names[response],
              step,
              value,
              errors[step],
              value - margin,
              value + margin,
            ];
          }),
        ),
    },
    covariance: {
      help: "The covariance matrix of the errors.",
      header: ({ names }) => ["series", ...names],
      rows: ({ model, names }) =>
        names.map((name, i) => [
          name,
          ...names.map((_, j) => model.covariance[i * names.length + j]),
        ]),
    },
    residuals: {
      help: "The residuals, oldest first, by the number of their observation among the complete rows.",
      header: ({ names }) => ["observation", ...names],
      rows: ({ model: { residuals, lags } }) =>
        Array.from(residuals[0], (_, t) => [lags + t + 1, ...residuals.map((errors) => errors[t])]),
    },
  },
  values: {
    lags: { help: "The number of lags.", value: ({ model }) => model.lags },
    criterion: { help: "What chose them.", value: ({ chosenBy }) => chosenBy },
    max_lags: { help: "The most lags that were compared.", value: ({ scores }) => scores.length },
    largest_root: {
      help: "The largest modulus of the companion matrix's eigenvalues. Under 1, the model is stable.",
      value: ({ root }) => root,
    },
    observations: {
      help: "The observations in each equation, without the first lags.",
      value: ({ model }) => model.residuals[0].length,
    },
    skipped: { help: "The rows left out for a gap.", value: ({ skipped }) => skipped },
  },
  warnings: ({ model, root, inside }) => [
    ...gapWarnings(inside),
    // A random walk's estimated root falls this far short of one in about 5% of samples.
    ...(root > 1 - 14 / model.series[0].length
      ? [
          `The largest root is ${root.toFixed(4)}, so the series may not be stationary, and then the tests do not hold. Check with UNIT_ROOT, and use returns or differences.`,
        ]
      : []),
  ],
  plots({ model, names }, { horizon, level }) {
    const shown = names.slice(0, 3);
    const responses = generalisedResponses(model, horizon);
    return [
      ...shown.map((name, i) => forecastPlot(model, i, name, horizon, level)),
      ...responses
        .filter(({ impulse, response }) => impulse === 0 && response < shown.length)
        .map((response) => responsePlot(response, names, level)),
    ];
  },

  report: { tables: ["selection", "forecast", "residual_tests", "granger", "impulse_responses"] },
  example: {
    note: "Three simulated daily series, of which the first leads the second.",
    arguments: () => ({ series: exampleSeries() }),
  },
});
