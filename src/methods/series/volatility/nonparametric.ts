import { counted, notAvailable, wrongInput, type Range } from "../../../cells/cell";
import { seedOption } from "../../../cells/market-options";
import { choiceOption, numberOption } from "../../../cells/option";
import type { Entry } from "../../../cells/result";
import { readOrderedSample, readOrderedSamples, type OrderedSample } from "../../../cells/sample";
import type { Checked } from "../../../models/series/deconvolution/garch";
import { GARCH_DF } from "../../../models/series/garch/fit";
import { garchUpdate } from "../../../models/series/garch/model";
import { NoAnswer } from "../../../numerics/failure";
import { Random } from "../../../numerics/random";
import { defineMethod } from "../../define";
import { rounded, weekday } from "../../example-data";
import {
  returnSeries,
  returnSeriesOptions,
  returnSeriesValues,
  returnSeriesWarnings,
} from "../return-series";
import {
  armaFit,
  FEWEST,
  MODELS,
  regressionFit,
  volatilityFit,
  type Deconvolved,
} from "./nonparametric-fits";
import { nonparametricPlots } from "./nonparametric-plots";

const OF_VOLATILITY = { model: ["symmetric", "asymmetric"] };
const OF_SERIES = { model: ["symmetric", "asymmetric", "arma"] };
const CHECKED = ["estimate", "corrected", "parametric", "lower", "upper"] as const;

const TOO_RARE = notAvailable("The data has too few cases like this one for an estimate.");
const orRare = (value: number): Entry => (Number.isNaN(value) ? TOO_RARE : value);

function read(
  argument: string,
  range: Range,
  settings: Parameters<typeof readOrderedSample>[2] & { model: string },
): OrderedSample[] {
  if (settings.model !== "regression") return [readOrderedSample(argument, range, settings)];
  const samples = readOrderedSamples(argument, range, settings);
  if (samples.length === 2) return samples;
  throw wrongInput(
    argument,
    `found ${counted(samples.length, "column")} of numbers, but model=regression needs two: the noisy values, then their responses.`,
  );
}

const isBiased = (impact: Checked[]): boolean =>
  impact.some(({ estimate, corrected }) => Math.abs(estimate / corrected - 1) > 0.1);

function functionRows({ model, x, y, z, volatility }: Deconvolved): Entry[][] {
  if (model === "regression") return Array.from(x, (value, i) => [value, orRare(z[0][i])]);
  return Array.from(x).flatMap((first, i) =>
    Array.from(y, (second, j) => [
      ...[first, second],
      ...(volatility ? CHECKED.map((key) => volatility.surface[j][i][key]) : [z[j][i]]).map(orRare),
    ]),
  );
}

export const garchNonparametric = defineMethod({
  name: "GARCH_NONPARAMETRIC",
  title: "Nonparametric GARCH",
  group: "Forecast volatility",
  keywords:
    "deconvolution kernel arma news impact leverage errors in variables measurement noise density",
  details: [
    "The next variance is an unknown function of the last shock and the last variance, which rises with the latter. Variances are never seen, but a log squared shock is the log variance plus noise of a known law, and deconvolution takes that noise out. The asymmetric model estimates falls and rises apart.",
    "This is a tool for checking a model's shape, not for forecasting. The estimate is rough, and so biased that it can fall after large shocks where the truth rises. So it is repeated on samples simulated from the fitted GARCH model (or threshold model), and the column corrected has that bias taken out. Were that model true, corrected would lie between lower and upper in 90% of samples. A long stretch outside speaks against the model, or against the law of its errors.",
    "With model=arma the series itself is X′ = f(X, e) + e′, and f is estimated. With model=regression the range has two columns, values measured with noise and their responses, and the regression on the true values is estimated. Both need noise_sd, which the data cannot tell. output=density gives the density of the values without their noise, also for an independent sample.",
  ],
  literature: [
    "Franke, Holzberger and Müller (2002), Nonparametric Estimators of GARCH Processes. In Applied Quantitative Finance.",
    "Fan and Truong (1993), Nonparametric Regression with Errors in Variables.",
  ],
  options: {
    model: choiceOption(MODELS, {
      help: "Volatility, with falls and rises alike or apart; the mean of a series; or a regression on noisy values.",
      default: "symmetric",
    }),
    errors: choiceOption(["normal", "t"], {
      help: "The law of the shocks over their volatility, or of the noise.",
      default: "normal",
    }),
    df: numberOption({
      help: "The degrees of freedom of that law.",
      otherwise: "those of the GARCH fit",
      min: GARCH_DF.lowest,
      max: GARCH_DF.highest,
      only: { errors: ["t"] },
    }),
    mean: choiceOption(["fitted", "zero"], {
      help: "Whether the returns' mean is taken off.",
      default: "fitted",
      only: OF_VOLATILITY,
    }),
    noise_sd: numberOption({
      help: "The standard deviation of the noise.",
      otherwise: "must be given",
      above: 0,
      only: { model: ["arma", "regression"] },
    }),
    direction: choiceOption(["increasing", "decreasing"], {
      help: "How f moves with the last shock. The method cannot tell.",
      default: "increasing",
      only: { model: ["arma"] },
    }),
    bandwidth: numberOption({
      help: "Of the smoothing over the last value, or the last log squared shock.",
      otherwise: "2 n^(−1/5) standard deviations",
      above: 0,
      only: OF_SERIES,
    }),
    deconvolution_bandwidth: numberOption({
      help: "Of the deconvolution. A smaller one gives less bias, and soon much more chance.",
      otherwise: "from the noise and the number of rows",
      above: 0,
    }),
    density_bandwidth: numberOption({
      help: "Of the deconvolution of all values together.",
      otherwise: "the deconvolution_bandwidth",
      above: 0,
      only: OF_SERIES,
    }),
    grid: numberOption({
      help: "The points along each axis; in the asymmetric model, for each sign of the shock.",
      default: 20,
      whole: true,
      min: 3,
      max: 100,
    }),
    draws: numberOption({
      help: "The simulated samples behind the correction and the band.",
      default: 60,
      whole: true,
      min: 20,
      max: 1000,
      only: OF_VOLATILITY,
    }),
    seed: { ...seedOption, only: OF_VOLATILITY },
    ...returnSeriesOptions,
  },
  inputs: { returns: { read, describe: ([first]: OrderedSample[]) => first.description } },
  arguments: ["returns"],
  maxCells: 200_000,

  compute({ returns }, settings, job) {
    const [series, responses] = returns.map((sample) => returnSeries("returns", sample, FEWEST));
    const fit =
      settings.model === "regression"
        ? regressionFit(series, responses.values, settings)
        : settings.model === "arma"
          ? armaFit(series, settings)
          : volatilityFit(series, settings, job);
    if (!fit.z.some((row) => row.some(Number.isFinite)))
      throw new NoAnswer(
        "returns: no point has enough cases near it. Use wider bandwidths, or more data.",
      );
    return { ...fit, series };
  },

  plain: "function",
  tables: {
    function: {
      help: "The next volatility over a grid: last_shock, last_volatility, estimate, corrected, parametric, lower, upper. With model=arma: last_value, last_shock, estimate. With model=regression: value, estimate.",
      header: ({ model }) =>
        model === "regression"
          ? ["value", "estimate"]
          : model === "arma"
            ? ["last_value", "last_shock", "estimate"]
            : ["last_shock", "last_volatility", ...CHECKED],
      rows: (fit) => functionRows(fit),
    },
    news_impact: {
      help: "The same for each last shock, from the median volatility.",
      columns: ["last_shock", ...CHECKED],
      rows({ volatility, x }) {
        if (!volatility)
          throw new NoAnswer("output: only the models of volatility have a news impact.");
        return volatility.impact.map((point, i) => [
          x[i],
          ...CHECKED.map((key) => orRare(point[key])),
        ]);
      },
    },
    density: {
      help: "The deconvolved density of the log variance, or of the values without their noise. Such an estimate dips below zero in the tails.",
      columns: ["value", "density"],
      rows: ({ hidden }) => Array.from(hidden.grid, (value, i) => [value, hidden.density[i]]),
    },
  },
  values: {
    median_volatility: {
      help: "Of the parametric fit. The news impact starts from it.",
      value: ({ volatility }) => volatility && Math.sqrt(volatility.variance),
    },
    df: { help: "The degrees of freedom that were used.", value: ({ df }) => df },
    bandwidth: { help: "The one that was used.", value: (fit) => fit.bandwidths.smoothing },
    deconvolution_bandwidth: {
      help: "The one that was used.",
      value: (fit) => fit.bandwidths.conditional,
    },
    density_bandwidth: { help: "The one that was used.", value: (fit) => fit.bandwidths.marginal },
    zero_returns: {
      help: "The returns of exactly 0, which are left out since they have no logarithm.",
      value: ({ volatility }) => volatility?.zeros,
    },
    ...returnSeriesValues,
  },
  warnings: ({ model, series, volatility }) =>
    [
      ...(model === "regression" ? [] : returnSeriesWarnings(series)),
      volatility !== undefined &&
        isBiased(volatility.impact) &&
        'The column "estimate" is biased by over 10% at some shocks. Read "corrected" against its band.',
      series.values.length < 1000 && "With under 1,000 rows the estimate is very rough.",
      volatility !== undefined &&
        volatility.zeros > 0.05 * series.values.length &&
        "Over 5% of the returns are 0 and left out. If they come from rounded prices, the volatility is overstated.",
    ].filter((warning) => warning !== false),
  plots: nonparametricPlots,

  report: { tables: ["news_impact"] },
  example: {
    note: "Simulated daily returns from a GARCH model that reacts strongly to news.",
    options: "grid=12; draws=20",
    arguments() {
      const random = new Random(2);
      const model = { mu: 0, omega: 2e-5, alpha: 0.35, beta: 0.5, gamma: 0, df: undefined };
      const update = garchUpdate({ form: "standard", ...model });
      let variance = 1e-4;
      const rows = Array.from({ length: 1000 }, (_, day) => {
        const shock = Math.sqrt(variance) * random.normal();
        variance = update(variance, shock);
        return [weekday(day), rounded(shock, 6)];
      });
      return { returns: [["date", "return"], ...rows] };
    },
  },
});
