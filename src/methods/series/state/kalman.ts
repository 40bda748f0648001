import { listed, notAvailable, type Range } from "../../../cells/cell";
import { viewOption } from "../../../cells/option";
import type { Entry } from "../../../cells/result";
import { seriesOptions } from "../../../cells/series";
import { ljungBox } from "../../../models/series/autocorrelation";
import type { Path } from "../../../models/series/state-space/fit";
import { jarqueBera } from "../../../models/series/state-space/residuals";
import { presentOf } from "../../../models/series/state-space/units";
import { NoAnswer } from "../../../numerics/failure";
import { Random } from "../../../numerics/random";
import { sum } from "../../../numerics/statistics";
import { defineMethod, type TableOutput } from "../../define";
import { rounded, weekday } from "../../example-data";
import { intervalOption, intervalWidth } from "../autoregression";
import { fitKalman, kalmanOptions, type KalmanFit } from "./kalman-fit";
import { kalmanPlots } from "./kalman-plots";
import { UNKNOWN_NAMES } from "./system-input";
import { systemRows } from "./system-output";
import { alignedRows, timelineInput } from "./timeline";

const TEST_LAGS = 10;
const OPEN = notAvailable("The data gives no value here.");
const NO_ERROR = notAvailable("This estimate is on a boundary, or the data does not determine it.");
const TOO_FEW = notAvailable("There are too few residuals for this test.");

function pathTable(
  help: string,
  of: "states" | "series",
  pathsIn: (fit: KalmanFit) => Path[],
): TableOutput<KalmanFit> {
  return {
    help,
    header(fit) {
      const names = of === "states" ? fit.stated.system.states : fit.stated.series;
      return ["date", ...pathsIn(fit).flatMap((_, j) => [names[j], `${names[j]}_std_error`])];
    },
    rows: (fit) =>
      alignedRows(
        fit.frame,
        pathsIn(fit).flatMap(({ means, errors }) => [means, errors]),
        OPEN,
      ),
  };
}

function residualTests({ residuals, stated }: KalmanFit): { name: string; tests?: number[] }[] {
  return residuals.map(presentOf).map((values, i) => {
    const name = stated.series[i];
    if (values.length < 2 * TEST_LAGS) return { name };
    const [lagged, normal] = [ljungBox(values, TEST_LAGS), jarqueBera(values)];
    return { name, tests: [lagged.statistic, lagged.p, normal.statistic, normal.p] };
  });
}

function warningsOf(fit: KalmanFit): string[] {
  const names = (test: (k: number) => boolean): string[] =>
    fit.stated.system.unknowns.filter((_, k) => test(k)).map(({ name }) => name);
  const open = names((k) => fit.undetermined[k]);
  const zero = names((k) => fit.estimates[k] === 0 && !fit.undetermined[k]);
  const lagged = residualTests(fit).filter(({ tests }) => tests && tests[1] < 0.01);
  return [
    ...fit.notes,
    open.length > 0 &&
      `The data does not determine ${listed(open)}: other values fit as well. Fix one of them.`,
    zero.length > 0 &&
      `The best fit has 0 for ${listed(zero)}, and the standard errors take that as known.`,
    fit.errors.length > open.length + zero.length &&
      fit.errors.every(Number.isNaN) &&
      "The best fit lies on the edge of what the model allows, so there are no standard errors. Try a simpler model.",
    lagged.length > 0 &&
      `The residuals of ${listed(
        lagged.map(({ name }) => name),
        4,
      )} are autocorrelated, so the model misses something.`,
  ].filter((warning) => warning !== false);
}

function exampleSeries(): Range {
  const random = new Random(5);
  let [level, slope] = [100, 0.2];
  const rows = Array.from({ length: 160 }, (_, day) => {
    level += slope + 0.5 * random.normal();
    slope += 0.06 * random.normal();
    const price = rounded(level + 1.5 * random.normal(), 2);
    return [weekday(day), (day >= 70 && day < 85) || day % 23 === 11 ? null : price];
  });
  return [["date", "price"], ...rows];
}

export const kalman = defineMethod({
  name: "KALMAN",
  title: "Kalman filter",
  group: "Model a time series",
  keywords:
    "state space smoother local level trend structural seasonal hodrick prescott arima arma dynamic beta factor missing values interpolate unobserved components",
  details: [
    "Finds hidden states from noisy series that may have gaps. Each row is one period, in which state = state_constant + transition × the state before + a shock, and series = intercept + loading × state + noise. Unknown entries are fitted by maximum likelihood.",
    "The ready-made models are local_level, a random walk under noise; local_trend, which adds a wandering slope; smooth_trend, in which only the slope has shocks; regression, of the first column on the others with wandering coefficients; arima; and factor, one autoregressive factor behind all columns.",
    'For a model of your own, give a range with the name of each matrix in its first column and the matrix to the right: states (their names), transition and loading, and as needed state_variance, noise_variance, state_constant and intercept. A variance may be just its diagonal. "output=template" writes out any ready-made model to start from.',
    "An entry is a number; or ? for an unknown, ?phi for one that several entries share, and ?phi=0.9 with a first guess; or the header of a column, for an entry that changes from row to row. The columns that no entry names are the series, unless a row series lists them.",
    "A state starts from its stationary law if it has one, and else diffuse: exactly unknown, with no large number standing in. A row start with diffuse, stationary or given for each state overrides that; start_mean and start_variance give the law of the first row's state.",
    'A filtered state uses the rows up to its own, and a smoothed one all rows. Both use unknowns that were fitted to all rows, and take them as known. For a path that owes nothing to later data, fit on earlier rows and give that "output=system" as the model.',
  ],
  literature: [
    "Schulz and Werwatz (2002), A Simple State Space Model of House Prices, in Applied Quantitative Finance.",
    "Durbin and Koopman (2012), Time Series Analysis by State Space Methods.",
    "de Jong (1991), The Diffuse Kalman Filter.",
  ],
  options: { ...kalmanOptions, level: viewOption(intervalOption), ...seriesOptions },
  inputs: { series: timelineInput },
  arguments: ["series", "model"],
  maxCells: 1_000_000,

  compute: ({ series }, settings, job) => fitKalman(series, settings, job),

  plain: "filtered",
  headline: { log_likelihood: "Log likelihood", aic: "AIC" },
  numberedParameters: UNKNOWN_NAMES,
  tables: {
    filtered: pathTable(
      "For each row, the states given the rows up to it.",
      "states",
      (fit) => fit.filtered,
    ),
    smoothed: pathTable(
      "For each row, the states given all rows.",
      "states",
      (fit) => fit.smoothed,
    ),
    signal: pathTable(
      "For each row, the series without their noise, given all rows. It fills the gaps.",
      "series",
      (fit) => fit.signals,
    ),
    predicted: pathTable(
      "For each row, the forecast of the series from the rows before.",
      "series",
      (fit) => fit.predicted,
    ),
    residuals: {
      help: "For each row, the errors of those forecasts, standardised. They are independent and standard normal if the model holds.",
      header: ({ stated }) => ["date", ...stated.series],
      rows: ({ frame, residuals }) => alignedRows(frame, residuals, OPEN),
    },
    parameters: {
      help: "The unknowns and their standard errors. Each name is an output too.",
      columns: ["parameter", "estimate", "std_error"],
      rows: ({ stated, estimates, errors, fixed }) => [
        ...stated.system.unknowns.map(({ name }, k) => [name, estimates[k], errors[k] || NO_ERROR]),
        ...Object.entries(fixed).map((row) => [...row, notAvailable("This value was given.")]),
      ],
    },
    forecast: {
      help: "The forecasts of the series after the last row, with their intervals.",
      columns: ["step", "series", "forecast", "std_error", "lower", "upper"],
      rows({ predicted, stated, frame, horizon }, _, { level }) {
        if (horizon === 0) {
          throw new NoAnswer(
            'output: forecasts need the future of the columns in the model. Add rows that have those and no observation, and ask for "output=predicted".',
          );
        }
        return Array.from({ length: horizon }, (_, k) => frame.rows.length + k).flatMap((t, k) =>
          predicted.map(({ means, errors }, i): Entry[] => {
            const margin = intervalWidth(level) * errors[t];
            return [
              k + 1,
              stated.series[i],
              means[t],
              errors[t],
              means[t] - margin,
              means[t] + margin,
            ];
          }),
        );
      },
    },
    residual_tests: {
      help: `Tests of the residuals for autocorrelation over ${TEST_LAGS} lags, and for non-normality. A small p-value says that it is there.`,
      columns: ["series", "ljung_box", "ljung_box_p_value", "jarque_bera", "jarque_bera_p_value"],
      rows: (fit) =>
        residualTests(fit).map(({ name, tests }) => [
          name,
          ...(tests ?? Array<Entry>(4).fill(TOO_FEW)),
        ]),
    },
    system: {
      help: "The fitted matrices. As the model of another call, they filter new data without a new fit.",
      rows: ({ stated, starts, estimates }) => systemRows(stated, starts, estimates),
    },
    template: {
      help: "The matrices with their unknowns marked, to paste and change.",
      rows: ({ stated, starts }) => systemRows(stated, starts),
    },
  },
  values: {
    model: { help: "The model.", value: ({ label }) => label },
    log_likelihood: {
      help: "Given the first observations, one for each diffuse state. Compare it only between models with as many of those.",
      value: ({ logLikelihood }) => logLikelihood,
    },
    aic: {
      help: "Akaike's criterion; lower is better.",
      value: (fit) => 2 * (fit.estimates.length - fit.logLikelihood),
    },
    bic: {
      help: "Schwarz's criterion; lower is better.",
      value: (fit) => fit.estimates.length * Math.log(fit.counted) - 2 * fit.logLikelihood,
    },
    unknowns: {
      help: "The number of entries that were fitted.",
      value: ({ estimates }) => estimates.length,
    },
    fixed: {
      help: "The unknowns that were held.",
      value: ({ fixed }) => Object.entries(fixed).flat().join(" ") || undefined,
    },
    diffuse_states: {
      help: "The number of states of whose start nothing was known.",
      value: ({ starts }) => starts.filter((kind) => kind === "diffuse").length,
    },
    periods: { help: "The rows that are periods.", value: ({ frame }) => frame.rows.length },
    observations: { help: "The values that were used.", value: ({ used }) => used },
    missing: {
      help: "The values that are missing, or whose regressor is.",
      value: ({ observed, used }) => sum(observed.map(({ length }) => length)) - used,
    },
  },
  warnings: warningsOf,
  plots: (fit, { level }) => kalmanPlots(fit, level),

  report: { tables: ["parameters", "system", "forecast", "residual_tests"] },
  example: {
    note: "A simulated price with a wandering trend, noise and gaps. Its model is stated in cells, with ? for each unknown; typing local_trend in their place gives the same.",
    arguments: () => ({
      series: exampleSeries(),
      model: [
        ["states", "level", "slope"],
        ["transition", 1, 1],
        [null, 0, 1],
        ["state_variance", "?", "?"],
        ["loading", 1, 0],
        ["noise_variance", "?", null],
      ],
    }),
  },
});
