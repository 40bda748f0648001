import { notAvailable } from "../../cells/cell";
import { choiceOption } from "../../cells/option";
import type { Entry } from "../../cells/result";
import { autocorrelations, ljungBox } from "../../models/series/autocorrelation";
import { forecastAccuracy } from "../../models/series/garch/accuracy";
import { GARCH_DF, type GarchFit } from "../../models/series/garch/fit";
import { garchUpdate, persistence } from "../../models/series/garch/model";
import type { LongGarchFit } from "../../models/series/long-garch/fit";
import { lagWeights } from "../../models/series/long-garch/model";
import { NoAnswer } from "../../numerics/failure";
import { Random } from "../../numerics/random";
import { dot } from "../../numerics/statistics";
import { chiSquareTail } from "../../numerics/test-tails";
import { defineMethod, type Estimate } from "../define";
import { rounded, weekday } from "../example-data";
import {
  comingVariances,
  estimate,
  GARCH_MODELS,
  hasLongMemory,
  limitingVariance,
  pastVariances,
  type AnyGarchFit,
  type Estimated,
  type ParameterName,
} from "./garch-models";
import { criteria, garchOptions, OUTDONE } from "./garch-options";
import { garchPlots } from "./garch-plots";
import {
  pathRows,
  returnSeries,
  returnSeriesInput,
  returnSeriesOptions,
  returnSeriesValues,
  returnSeriesWarnings,
} from "./return-series";

const FEWEST = 30;
const TEST_LAGS = 10;
const RESIDUAL_LAGS = 24;
const MOST_CHECKED_STEPS = 20;

function parameter(name: ParameterName, help: string): Estimate<Estimated> {
  return {
    help,
    estimate: ({ estimates }) => estimates[name],
    error: ({ errors }) => errors[name],
  };
}

/** That the squared residuals are uncorrelated, as they are where the model holds. */
function clusteringTest({ residuals }: AnyGarchFit): number {
  const squares = residuals.map((z) => z * z);
  return ljungBox(squares, TEST_LAGS, 2).p;
}

function boxPierce(values: Float64Array, fitted: number): Entry[] {
  const correlations = autocorrelations(values, RESIDUAL_LAGS);
  const statistic = values.length * dot(correlations, correlations);
  const df = RESIDUAL_LAGS - fitted;
  return [RESIDUAL_LAGS, statistic, df, chiSquareTail(statistic, df)];
}

function shortMemoryWarnings({ model }: GarchFit): (string | false)[] {
  return [
    persistence(model) >= 1 &&
      "The persistence is 1 or more, so forecasts never settle. A break in the series often causes this.",
    model.alpha === 0 &&
      model.gamma === 0 &&
      "alpha is 0: these returns show no clustering, and omega and beta mean little.",
    model.form === "exponential" &&
      model.alpha < 0 &&
      "alpha is negative, so some large shocks lower the variance, and the path is unstable. Prefer model=threshold.",
  ];
}

function longMemoryWarnings(fit: LongGarchFit & Estimated): (string | false)[] {
  const { form, d } = fit.model;
  return [
    fit.outdone && OUTDONE,
    d === 0 && "d is 0: the best fit has no long memory. Prefer model=standard.",
    (fit.errors.d ?? 0) > 0.15 &&
      "d is poorly determined: the data cannot tell it from the other parameters, and the standard errors are too small.",
    d === 1 && "d is 1, its upper bound, at which the weights fade as fast as in a GARCH model.",
    form === "hygarch" &&
      limitingVariance(fit) === undefined &&
      "The weights sum to 1 or more, so forecasts never settle.",
  ];
}

export const garchFit = defineMethod({
  name: "GARCH_FIT",
  title: "GARCH volatility",
  group: "Forecast volatility",
  keywords:
    "arch gjr tgarch egarch figarch hygarch long memory fractional leverage clustering conditional variance forecast",
  details: [
    "A return is mu plus a shock e with variance h. In the standard model the next variance is omega + alpha e² + beta h. The threshold model (GJR) adds gamma e² after a fall. In the exponential model (EGARCH) the next log h is omega + alpha (|z| − E|z|) + gamma z + beta log h, with z = e / √h; there a negative gamma means that falls raise volatility more.",
    "In the two models with long memory, the weights of past squared shocks fade like a power of the lag, the more slowly the smaller d is. With the lag operator L they are λ(L) = 1 − (1 − phi L)(1 + amplitude ((1 − L)^d − 1)) / (1 − beta L). FIGARCH has an amplitude of 1, and h = variance + λ(L)(e² − variance). HYGARCH has h = omega / (1 − beta) + λ(L) e², and a finite long run where its amplitude is under 1. FIGARCH needs some thousands of returns, and HYGARCH ten times that to tell d from the amplitude.",
    "The fit is by maximum likelihood from several starts, and does not force the variance to be stationary. Results are in the units of the returns and per row: multiply a daily volatility by √252 for an annual one.",
    'With normal errors the estimates hold also for heavy-tailed returns, but their standard errors are then too small unless you add "std_errors=robust".',
  ],
  literature: [
    "Bollerslev (1986), Generalized Autoregressive Conditional Heteroskedasticity.",
    "Glosten, Jagannathan and Runkle (1993), On the Relation between the Expected Value and the Volatility of the Nominal Excess Return on Stocks.",
    "Nelson (1991), Conditional Heteroskedasticity in Asset Returns: A New Approach.",
    "Baillie, Bollerslev and Mikkelsen (1996), Fractionally Integrated Generalized Autoregressive Conditional Heteroskedasticity.",
    "Härdle and Mungo (2007), Long Memory Persistence in the Factor of Implied Volatility Dynamics.",
    "Fiorentini, Calzolari and Panattoni (1996), Analytic Derivatives and the Computation of GARCH Estimates.",
  ],
  options: {
    model: choiceOption(GARCH_MODELS, {
      help: "How the variance moves. Threshold and exponential let falls and rises act differently; figarch and hygarch have long memory.",
      default: "standard",
    }),
    ...garchOptions,
    ...returnSeriesOptions,
  },
  inputs: { returns: returnSeriesInput },
  arguments: ["returns"],
  maxCells: 2_200_000,

  compute({ returns }, settings, job) {
    const series = returnSeries("returns", returns, FEWEST);
    const zeroMean = settings.mean === "zero";
    const robust = settings.std_errors === "robust";
    const { model: form, errors } = settings;
    const fit = estimate(series.values, { form, errors, zeroMean, robust }, job);
    if (!fit) {
      throw new NoAnswer(
        "returns: the likelihood has no clear maximum, as happens with few returns or many equal ones. Try more data, or a simpler model.",
      );
    }
    const estimates = Object.values(fit.estimates).filter((value) => value !== undefined);
    return { ...fit, series, fitted: estimates.length - Number(zeroMean) };
  },

  plain: "parameters",
  headline: { next_volatility: "Next volatility", persistence: "Persistence", d: "Memory d" },
  estimates: {
    mu: parameter("mu", "The mean return."),
    omega: parameter("omega", "The constant of the variance."),
    variance: parameter("variance", "In FIGARCH, the variance around which shocks are measured."),
    alpha: parameter("alpha", "The reaction to the last shock's size."),
    phi: parameter("phi", "With long memory, what shapes the weights of the first lags."),
    beta: parameter("beta", "The weight of the last variance."),
    gamma: parameter(
      "gamma",
      "The reaction to the last shock's sign, in the threshold and exponential models.",
    ),
    d: parameter("d", "The order of long memory, from 0 to 1."),
    amplitude: parameter(
      "amplitude",
      "In HYGARCH, the share of long memory: 0 is GARCH, and 1 FIGARCH.",
    ),
    df: parameter("df", "The degrees of freedom, with errors=t."),
  },
  values: {
    next_volatility: {
      help: "The forecast for the row after the last.",
      value: ({ nextVariance }) => Math.sqrt(nextVariance),
    },
    long_run_volatility: {
      help: "What the forecasts tend to.",
      value(fit) {
        const variance = limitingVariance(fit);
        return variance === undefined
          ? notAvailable(
              hasLongMemory(fit)
                ? "The weights sum to 1 or more, so there is no long run."
                : "With a persistence of 1 or more, or next to it, there is no long run.",
            )
          : Math.sqrt(variance);
      },
    },
    persistence: {
      help: "How much of a change in the variance lasts one more row; not with long memory.",
      value: (fit) => (hasLongMemory(fit) ? undefined : persistence(fit.model)),
    },
    half_life: {
      help: "The rows after which half of a change is gone; not with long memory.",
      value(fit) {
        if (hasLongMemory(fit)) return undefined;
        const lasting = Math.abs(persistence(fit.model));
        return lasting < 1
          ? Math.log(0.5) / Math.log(lasting)
          : notAvailable("With a persistence of 1 or more, changes do not fade.");
      },
    },
    ...criteria((fit: Estimated & { fitted: number }) => ({
      ...fit,
      observations: fit.residuals.length,
    })),
    clustering_p_value: {
      help: `Of the Ljung-Box test on ${TEST_LAGS} lags of the squared residuals. A small one means that the model misses some clustering.`,
      value: (fit) => clusteringTest(fit),
    },
    ...returnSeriesValues,
  },
  tables: {
    volatility: {
      help: "For each row of the input, the volatility forecast a row before, and the shock over it.",
      columns: ["date", "return", "volatility", "residual"],
      rows: ({ series, variances, residuals }) =>
        pathRows(series, [variances.map(Math.sqrt), residuals]),
    },
    forecast: {
      help: "The root of the expected variance of each coming return, and of their sum so far.",
      columns: ["step", "volatility", "total_volatility"],
      rows(fit, _, { horizon }) {
        let total = 0;
        return Array.from(comingVariances(fit, horizon), (variance, k) => [
          k + 1,
          Math.sqrt(variance),
          Math.sqrt((total += variance)),
        ]);
      },
    },
    weights: {
      help: "With long memory, the weight in the variance of the squared shock at each lag up to the horizon.",
      columns: ["lag", "weight"],
      rows(fit, _, { horizon }) {
        if (!hasLongMemory(fit))
          throw new NoAnswer('output: this table needs "model=figarch" or "model=hygarch".');
        return Array.from(lagWeights(fit.model, horizon + 1), (weight, lag) => [lag, weight]).slice(
          1,
        );
      },
    },
    residual_tests: {
      help: "Box and Pierce's tests. A small p-value says that autocorrelation is left.",
      columns: ["series", "lags", "statistic", "df", "p_value"],
      rows: ({ residuals }) => [
        ["residuals", ...boxPierce(residuals, 0)],
        [
          "squared_residuals",
          ...boxPierce(
            residuals.map((z) => z * z),
            2,
          ),
        ],
      ],
    },
    accuracy: {
      help: `How far the variance forecasts within the sample were from the squared shocks, up to ${MOST_CHECKED_STEPS} steps ahead. qlike is the mean of log h + e² / h. Lower is better.`,
      columns: ["step", "rmse", "mae", "qlike"],
      rows(fit, _, { horizon }) {
        const squares = fit.series.values.map((value) => (value - fit.model.mu) ** 2);
        const forecasts = pastVariances(fit, Math.min(horizon, MOST_CHECKED_STEPS));
        return Array.from(forecasts, (each, k) => {
          const { rmse, mae, qlike } = forecastAccuracy(each, squares);
          return [k + 1, rmse, mae, qlike];
        });
      },
    },
  },
  warnings: (fit) =>
    [
      ...returnSeriesWarnings(fit.series),
      fit.residuals.length < 500 && "With under 500 returns the estimates are rough.",
      ...(hasLongMemory(fit) ? longMemoryWarnings(fit) : shortMemoryWarnings(fit)),
      fit.model.df === GARCH_DF.lowest &&
        "df is on its lower bound: the tails are too heavy for a variance, so the volatility means little.",
      clusteringTest(fit) < 0.01 && "The residuals still cluster, so the model misses something.",
    ].filter((warning) => warning !== false),
  plots: (fit, { horizon }) => garchPlots(fit, fit.series, horizon),

  report: { tables: ["forecast"] },
  example: {
    note: "Simulated daily returns from a threshold GARCH model.",
    arguments() {
      const random = new Random(3);
      const model = { mu: 3e-4, omega: 3e-6, alpha: 0.05, beta: 0.87, gamma: 0.1, df: undefined };
      const update = garchUpdate({ form: "threshold", ...model });
      let variance = 1e-4;
      const rows = Array.from({ length: 1000 }, (_, day) => {
        const shock = Math.sqrt(variance) * random.normal();
        variance = update(variance, shock);
        return [weekday(day), rounded(model.mu + shock, 6)];
      });
      return { returns: [["date", "return"], ...rows] };
    },
  },
});
