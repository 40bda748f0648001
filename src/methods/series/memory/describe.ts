import { counted, notAvailable, shown, wrongInput } from "../../../cells/cell";
import { numberOption, numbersOption, viewOption } from "../../../cells/option";
import type { Entry } from "../../../cells/result";
import { readSeparateSamples, type NamedSample } from "../../../cells/sample";
import {
  autocorrelations,
  ljungBoxPath,
  partialAutocorrelations,
} from "../../../models/series/autocorrelation";
import {
  describeSeries,
  percentile,
  sizesOf,
  standardised,
} from "../../../models/series/memory/description";
import { clamp } from "../../../numerics/elementary";
import { silvermanBandwidth } from "../../../numerics/kernel-density";
import { normalQuantile } from "../../../numerics/normal";
import { Random } from "../../../numerics/random";
import { chiSquareTail } from "../../../numerics/test-tails";
import { defineMethod, type TableOutput, type ValueOutput } from "../../define";
import { rounded, weekday } from "../../example-data";
import {
  densityCurve,
  describePlots,
  lagsShown,
  quantilePairs,
  type Described,
} from "./describe-plots";
import { studiedOptions, studiedSeries, studiedWarnings } from "./studied-series";

const FEWEST = 3;
const FEWEST_TO_TEST = 10;

type Statistic = [help: string, of: (one: Described) => Entry];

function tested(help: string, of: (one: Described) => number): Statistic {
  const entry = (one: Described): Entry => {
    if (one.ascending.length < FEWEST_TO_TEST)
      return notAvailable(`A test needs at least ${FEWEST_TO_TEST} values.`);
    const value = of(one);
    return Number.isNaN(value) ? notAvailable("The values are too regular for this test.") : value;
  };
  return [help, entry];
}

const STATISTICS: Record<string, Statistic> = {
  observations: ["The values used.", (one) => one.ascending.length],
  mean: ["The average.", (one) => one.mean],
  std_dev: ["The standard deviation, as STDEV.S gives it.", (one) => one.deviation],
  skewness: ["The third moment of the standardised values, as SKEW.P.", (one) => one.skewness],
  kurtosis: ["The fourth, which is 3 for a normal law.", (one) => one.kurtosis],
  minimum: ["The lowest value.", (one) => one.ascending[0]],
  lower_quartile: ["As QUARTILE.INC gives it.", (one) => percentile(one.ascending, 0.25)],
  median: ["The middle value.", (one) => percentile(one.ascending, 0.5)],
  upper_quartile: ["As QUARTILE.INC gives it.", (one) => percentile(one.ascending, 0.75)],
  maximum: ["The highest value.", (one) => one.ascending[one.ascending.length - 1]],
  autocorrelation: ["At the first lag.", (one) => one.firstAutocorrelation],
  jarque_bera: tested(
    "The statistic of the test for normality.",
    (one) => one.jarqueBera.statistic,
  ),
  jarque_bera_p_value: tested("A small one speaks against normality.", (one) => one.jarqueBera.p),
  lags: tested("The lags of the Ljung-Box and ARCH tests.", (one) => one.lags),
  ljung_box: tested(
    "The statistic of the test for autocorrelation.",
    (one) => one.ljungBox.statistic,
  ),
  ljung_box_p_value: tested(
    "A small one speaks for autocorrelation, if the variance is constant.",
    (one) => one.ljungBox.p,
  ),
  robust_p_value: tested(
    "Of a test for autocorrelation that also holds where volatility clusters.",
    (one) => one.robustPortmanteau.p,
  ),
  squares_ljung_box: tested(
    "The Ljung-Box statistic of the squared deviations from the mean.",
    (one) => one.ljungBoxOfSquares.statistic,
  ),
  squares_p_value: tested(
    "A small one speaks for clustered volatility.",
    (one) => one.ljungBoxOfSquares.p,
  ),
  arch: tested("The statistic of Engle's test for ARCH.", (one) => one.arch.statistic),
  arch_p_value: tested("A small one speaks for clustered volatility.", (one) => one.arch.p),
};

/** A value for each series, of which the summary shows the first. */
function eachValue([help, of]: Statistic): ValueOutput<Described[]> {
  return { help, value: (all) => all.map(of) };
}

/** The rows of each series in turn, under its name. */
function stacked(all: Described[], rows: (one: Described) => Entry[][]): Entry[][] {
  return all.flatMap((one) => rows(one).map((row) => [one.name, ...row]));
}

function autocorrelationRows(one: Described, lags: number): Entry[][] {
  const z = standardised(one.series.values);
  const [plain, ...ofSizes] = [z, sizesOf(z, 1), sizesOf(z, 2)].map((x) =>
    autocorrelations(x, lags),
  );
  const columns = [plain, partialAutocorrelations(plain), ...ofSizes];
  return Array.from(ljungBoxPath(plain, z.length), (statistic, k) => [
    k + 1,
    ...columns.map((column) => column[k]),
    statistic,
    chiSquareTail(statistic, k + 1),
  ]);
}

const statisticsTable: TableOutput<Described[]> = {
  help: "Moments, quantiles and tests, with a column for each series.",
  header: (all) => ["statistic", ...all.map(({ name }) => name)],
  rows: (all) => Object.entries(STATISTICS).map(([name, [, of]]) => [name, ...all.map(of)]),
};

export const describe = defineMethod({
  name: "DESCRIBE",
  title: "Describe a series",
  group: "Describe and test a series",
  keywords:
    "descriptive statistics moments skewness kurtosis quantile jarque bera normality acf pacf correlogram ljung box arch kernel density qq",
  details: [
    'Each column is described by itself, on the rows where it has a value. An output such as "output=kurtosis" gives one value for each column. The summary and the plots show the first, or the one picked with "column=". For events that share dates, such as claims, name the dates with "label_column=".',
    "The kurtosis is 3 for a normal law; Excel's KURT takes off the 3 and adjusts for the sample size. Quantiles are those of PERCENTILE.INC.",
    "The Ljung-Box test assumes a constant variance, and finds autocorrelation too often in returns whose volatility clusters. If the ARCH test rejects, read robust_p_value instead.",
  ],
  literature: [
    "Fengler and Herwartz (2002), Multivariate Volatility Models, in Applied Quantitative Finance.",
    "Engle (1982), Autoregressive Conditional Heteroscedasticity with Estimates of the Variance of United Kingdom Inflation.",
    "Diebold (1986), Testing for Serial Correlation in the Presence of ARCH.",
  ],
  options: {
    lags: numberOption({
      help: "The lags of the Ljung-Box and ARCH tests.",
      otherwise: "10, or a fifth of the values if that is less",
      whole: true,
      min: 1,
      max: 500,
    }),
    max_lag: viewOption(
      numberOption({
        help: "The last lag in the table and the plots of autocorrelations.",
        otherwise: "40, or a quarter of the values if that is less",
        whole: true,
        min: 1,
        max: 1000,
      }),
    ),
    probabilities: viewOption(
      numbersOption({
        help: "Where the table of quantiles is taken.",
        default: [0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99],
        above: 0,
        below: 1,
        most: 1000,
      }),
    ),
    bandwidth: numberOption({
      help: "The standard deviation of the density's Gaussian kernel, in the units of the values.",
      otherwise: "Silverman's rule",
      above: 0,
    }),
    ...studiedOptions,
  },
  inputs: {
    series: {
      read: readSeparateSamples,
      describe: (all: NamedSample[]) =>
        all.length > 1
          ? `${counted(all.length, "series", "series")}, the first with ${all[0].description}`
          : all[0].description,
    },
  },
  arguments: ["series"],
  maxCells: 2_200_000,

  compute: ({ series: samples }, settings, job) =>
    samples.map((sample, i): Described => {
      job.progress(i / samples.length, "Describing");
      const { name } = sample;
      const series = studiedSeries(sample, settings.transform, FEWEST, shown(name));
      const n = series.values.length;
      const most = Math.max(1, Math.floor(n / 3));
      const lags = settings.lags ?? clamp(Math.floor(n / 5), 1, 10);
      if (lags > most)
        throw wrongInput("lags", `${shown(name)} has ${n} values, enough for at most ${most}.`);
      const description = describeSeries(series.values, lags);
      const bandwidth = settings.bandwidth ?? silvermanBandwidth(description.ascending);
      return { ...description, name, series, lags, bandwidth };
    }),

  plain: "statistics",
  tables: {
    statistics: statisticsTable,
    quantiles: {
      help: "The quantiles, beside those of the normal law with the same mean and deviation.",
      columns: ["series", "probability", "quantile", "normal_quantile"],
      rows: (all, _, { probabilities }) =>
        stacked(all, ({ ascending, mean, deviation }) =>
          probabilities.map((p) => [
            p,
            percentile(ascending, p),
            mean + deviation * normalQuantile(p),
          ]),
        ),
    },
    autocorrelations: {
      help: "Plain and partial, and of the absolute and squared deviations from the mean, with the Ljung-Box test up to each lag.",
      columns: [
        "series",
        "lag",
        "autocorrelation",
        "partial",
        "of_absolute",
        "of_squares",
        "ljung_box",
        "p_value",
      ],
      rows: (all, _, settings) =>
        stacked(all, (one) => autocorrelationRows(one, lagsShown(one, settings.max_lag))),
    },
    density: {
      help: "The kernel density beside the normal one, up to 250 bandwidths from the median.",
      columns: ["series", "value", "density", "normal_density"],
      rows: (all) =>
        stacked(all, (one) => {
          const { x, density, normal } = densityCurve(one);
          return Array.from(x, (at, i) => [at, density[i], normal[i]]);
        }),
    },
    qq: {
      help: "The points of the Q-Q plot. Of more than 1,000 values, those in the middle are thinned.",
      columns: ["series", "probability", "normal_quantile", "value"],
      rows: (all) => stacked(all, quantilePairs),
    },
  },
  values: {
    series: eachValue(["The name of the series.", (one) => one.name]),
    ...Object.fromEntries(Object.entries(STATISTICS).map(([name, row]) => [name, eachValue(row)])),
    bandwidth: eachValue(["Of the kernel density.", (one) => one.bandwidth]),
    skipped: eachValue(["The rows with a missing value.", (one) => one.series.skipped]),
    data: { help: "What was described.", value: ([first]) => first.series.content },
  },
  warnings(all) {
    const ofData = all.flatMap(({ name, series }) => studiedWarnings(series, shown(name)));
    return [
      ...ofData.slice(0, 3),
      ofData.length > 3 && `There are ${ofData.length - 3} more such warnings.`,
      all.some(({ ascending }) => ascending.length < 100) &&
        "With under 100 values the p-values are rough.",
    ].filter((warning) => warning !== false);
  },
  plots: ([first], settings) => describePlots(first, settings.max_lag),

  report: { tables: ["quantiles", "autocorrelations"] },
  example: {
    note: "Simulated daily returns: one series whose volatility clusters, and one of normal noise.",
    arguments() {
      const random = new Random(4);
      let variance = 1e-4;
      const rows = Array.from({ length: 500 }, (_, day) => {
        const shock = Math.sqrt(variance) * random.normal();
        variance = 4e-6 + 0.16 * shock * shock + 0.81 * variance;
        return [weekday(day), rounded(shock, 6), rounded(0.01 * random.normal(), 6)];
      });
      return { series: [["date", "Equity", "Noise"], ...rows] };
    },
  },
});
