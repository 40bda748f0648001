import { notAvailable } from "../../cells/cell";
import { choiceOption, numberOption, viewOption } from "../../cells/option";
import { ljungBox } from "../../models/series/autocorrelation";
import {
  garchErrors,
  type GarchErrors,
  type GarchParameter,
} from "../../models/series/garch/errors";
import { fitGarch, GARCH_DF, type GarchFit } from "../../models/series/garch/fit";
import { forecastVariances, longRunVariance } from "../../models/series/garch/forecast";
import { GARCH_FORMS, garchUpdate, persistence } from "../../models/series/garch/model";
import { NoAnswer } from "../../numerics/failure";
import { Random } from "../../numerics/random";
import { defineMethod, type Estimate } from "../define";
import { rounded, weekday } from "../example-data";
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

type Fitted = GarchFit & { errors: GarchErrors };

function parameter(name: GarchParameter, help: string): Estimate<Fitted> {
  return {
    help,
    estimate: ({ model }) =>
      name === "gamma" && model.form === "standard" ? undefined : model[name],
    error: ({ errors }) => errors[name],
  };
}

/** That the squared residuals are uncorrelated, as they are where the model holds. */
function clusteringTest({ residuals }: GarchFit): number {
  const squares = residuals.map((z) => z * z);
  return ljungBox(squares, TEST_LAGS, 2).p;
}

export const garchFit = defineMethod({
  name: "GARCH_FIT",
  title: "GARCH volatility",
  group: "Forecast volatility",
  keywords: "arch gjr tgarch egarch leverage clustering conditional variance forecast",
  details: [
    "A return is mu plus a shock e with variance h. In the standard model the next variance is omega + alpha e² + beta h. The threshold model (GJR) adds gamma e² after a fall. In the exponential model (EGARCH) the next log h is omega + alpha (|z| − E|z|) + gamma z + beta log h, with z = e / √h; there a negative gamma means that falls raise volatility more.",
    "The fit is by maximum likelihood from three starts, and does not force the variance to be stationary. Results are in the units of the returns and per row: multiply a daily volatility by √252 for an annual one.",
    'With normal errors the estimates hold also for heavy-tailed returns, but their standard errors are then too small unless you add "std_errors=robust".',
  ],
  literature: [
    "Bollerslev (1986), Generalized Autoregressive Conditional Heteroskedasticity.",
    "Glosten, Jagannathan and Runkle (1993), On the Relation between the Expected Value and the Volatility of the Nominal Excess Return on Stocks.",
    "Nelson (1991), Conditional Heteroskedasticity in Asset Returns: A New Approach.",
    "Fiorentini, Calzolari and Panattoni (1996), Analytic Derivatives and the Computation of GARCH Estimates.",
  ],
  options: {
    model: choiceOption(GARCH_FORMS, {
      help: "How the variance moves. The last two let falls and rises act differently.",
      default: "standard",
    }),
    errors: choiceOption(["normal", "t"], {
      help: "The law of the shocks over their volatility.",
      default: "normal",
    }),
    mean: choiceOption(["fitted", "zero"], { help: "Whether mu is fitted.", default: "fitted" }),
    std_errors: choiceOption(["hessian", "robust"], {
      help: "From the likelihood's curvature, or robust to a wrong law of the errors.",
      default: "hessian",
    }),
    horizon: viewOption(
      numberOption({
        help: "How many rows to forecast.",
        default: 20,
        whole: true,
        min: 1,
        max: 10_000,
      }),
    ),
    ...returnSeriesOptions,
  },
  inputs: { returns: returnSeriesInput },
  arguments: ["returns"],
  maxCells: 2_200_000,

  compute({ returns }, settings, job) {
    const series = returnSeries("returns", returns, FEWEST);
    const zeroMean = settings.mean === "zero";
    const fit = fitGarch(
      series.values,
      { form: settings.model, errors: settings.errors, zeroMean },
      job,
    );
    if (!fit) {
      throw new NoAnswer(
        "returns: the likelihood has no clear maximum, as happens with few returns or many equal ones. Try more data, or a simpler model.",
      );
    }
    const robust = settings.std_errors === "robust";
    const { form, df } = fit.model;
    return {
      ...fit,
      series,
      errors: garchErrors(fit.model, series.values, { zeroMean, robust }),
      fitted: 3 + Number(!zeroMean) + Number(form !== "standard") + Number(df !== undefined),
    };
  },

  plain: "parameters",
  headline: { next_volatility: "Next volatility", persistence: "Persistence" },
  estimates: {
    mu: parameter("mu", "The mean return."),
    omega: parameter("omega", "The constant of the variance."),
    alpha: parameter("alpha", "The reaction to the last shock's size."),
    beta: parameter("beta", "The weight of the last variance."),
    gamma: parameter("gamma", "The reaction to the last shock's sign; not in the standard model."),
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
        const variance = longRunVariance(fit);
        return variance === undefined
          ? notAvailable("With a persistence of 1 or more, or next to it, there is no long run.")
          : Math.sqrt(variance);
      },
    },
    persistence: {
      help: "How much of a change in the variance lasts one more row.",
      value: ({ model }) => persistence(model),
    },
    half_life: {
      help: "The rows after which half of a change is gone.",
      value({ model }) {
        const lasting = Math.abs(persistence(model));
        return lasting < 1
          ? Math.log(0.5) / Math.log(lasting)
          : notAvailable("With a persistence of 1 or more, changes do not fade.");
      },
    },
    log_likelihood: { help: "Of the fitted model.", value: (fit) => fit.logLikelihood },
    aic: {
      help: "Akaike's criterion; lower is better.",
      value: ({ logLikelihood, fitted }) => 2 * (fitted - logLikelihood),
    },
    bic: {
      help: "Schwarz's criterion; lower is better.",
      value: ({ logLikelihood, fitted, residuals }) =>
        fitted * Math.log(residuals.length) - 2 * logLikelihood,
    },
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
        return Array.from(forecastVariances(fit, horizon), (variance, k) => [
          k + 1,
          Math.sqrt(variance),
          Math.sqrt((total += variance)),
        ]);
      },
    },
  },
  warnings: (fit) =>
    [
      ...returnSeriesWarnings(fit.series),
      fit.residuals.length < 500 && "With under 500 returns the estimates are rough.",
      persistence(fit.model) >= 1 &&
        "The persistence is 1 or more, so forecasts never settle. A break in the series often causes this.",
      fit.model.alpha === 0 &&
        fit.model.gamma === 0 &&
        "alpha is 0: these returns show no clustering, and omega and beta mean little.",
      fit.model.form === "exponential" &&
        fit.model.alpha < 0 &&
        "alpha is negative, so some large shocks lower the variance, and the path is unstable. Prefer model=threshold.",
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
