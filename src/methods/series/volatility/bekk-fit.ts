import { counted, listed, shown, wrongInput, type Range } from "../../../cells/cell";
import { seedOption } from "../../../cells/market-options";
import { choiceOption, flagOption, numberOption, viewOption } from "../../../cells/option";
import { readOrderedSamples, type NamedSample } from "../../../cells/sample";
import { seriesOptions } from "../../../cells/series";
import { ljungBox } from "../../../models/series/autocorrelation";
import {
  compareForecasts,
  successRatios,
  type Comparison,
} from "../../../models/series/bekk/comparison";
import { bekkErrors } from "../../../models/series/bekk/errors";
import { dependentSeries, fitBekk, type BekkFit } from "../../../models/series/bekk/fit";
import { bekkPersistence } from "../../../models/series/bekk/model";
import {
  BEKK_FORMS,
  bekkParameters,
  type BekkSettings,
} from "../../../models/series/bekk/parameters";
import { BekkPath } from "../../../models/series/bekk/simulate";
import { fitGarch, GARCH_DF } from "../../../models/series/garch/fit";
import { NoAnswer } from "../../../numerics/failure";
import { partOf, type Job } from "../../../numerics/job";
import { Random } from "../../../numerics/random";
import { mean } from "../../../numerics/statistics";
import { ZigguratRandom } from "../../../numerics/ziggurat";
import { defineMethod, type ValueOutput } from "../../define";
import { rounded, weekday } from "../../example-data";
import { intervalOption } from "../autoregression";
import { criteria, garchOptions, OUTDONE } from "../garch-options";
import {
  returnSeries,
  returnSeriesOptions,
  returnSeriesValues,
  returnSeriesWarnings,
} from "../return-series";
import { bekkPlots } from "./bekk-plots";
import {
  bekkTables,
  correlationIn,
  nextCovariance,
  pairsOf,
  residualPath,
  type FittedBekk,
} from "./bekk-tables";

const MOST_SERIES = { full: 6, diagonal: 10, scalar: 10 };
const RETURNS_PER_PARAMETER = 5;
const MOST_COMPARED = 500_000_000;
const TEST_LAGS = 10;
const COMPARING = { compare: ["true"] };

function checkedSamples(given: NamedSample[], settings: BekkSettings): NamedSample[] {
  const size = given.length;
  if (size < 2)
    throw wrongInput("returns", "found one series, but this needs two or more. Use GARCH_FIT.");
  const { form } = settings;
  if (size > MOST_SERIES[form]) {
    const mend =
      form === "full" ? `, or add "model=diagonal" for up to ${MOST_SERIES.diagonal}` : "";
    throw wrongInput(
      "returns",
      `found ${size} series, but the limit is ${MOST_SERIES[form]}. Select fewer${mend}.`,
    );
  }
  const fewest = Math.max(50, RETURNS_PER_PARAMETER * bekkParameters(size, settings).length);
  const flat = given.find(
    ({ values }) => values.length > 2 && values.every((x) => x === values[0]),
  );
  if (flat) throw wrongInput("returns", `${shown(flat.name)} never changes. Leave it out.`);
  const samples = given.map((each) => ({ ...each, ...returnSeries("returns", each, fewest) }));
  const dependent = dependentSeries(samples.map(({ values }) => values));
  if (dependent < 0) return samples;
  throw wrongInput(
    "returns",
    `${shown(samples[dependent].name)} is a combination of the series before it, as a cross rate or a copy is. Leave it out.`,
  );
}

function compared(
  samples: NamedSample[],
  fit: BekkFit,
  settings: BekkSettings & { horizon: number; draws: number; seed: number },
  job: Job,
): Comparison {
  const singles = samples.map(({ name, values }) => {
    const single = fitGarch(values, { ...settings, form: "standard" });
    if (single) return single;
    throw new NoAnswer(
      `compare: ${shown(name)} has no GARCH fit of its own. Leave the option out.`,
    );
  });
  const series = samples.map(({ values }) => values);
  return compareForecasts(series, fit, singles, settings, new ZigguratRandom(settings.seed), job);
}

/** The series whose squared residuals are still correlated, at 1% for all together. */
function clustering(fit: FittedBekk): string[] {
  const test = (i: number): number =>
    ljungBox(
      residualPath(fit, i).map((z) => z * z),
      TEST_LAGS,
      2,
    ).p;
  return fit.samples
    .filter((_, i) => test(i) < 0.01 / fit.model.size)
    .map(({ name }) => shown(name));
}

function warnings(fit: FittedBekk): string[] {
  const clustered = clustering(fit);
  return [
    ...new Set(fit.samples.flatMap(returnSeriesWarnings)),
    fit.distances.length < 500 && "With under 500 returns the estimates are rough.",
    fit.persistence >= 1 &&
      "The persistence is 1 or more, so forecasts never settle. A break in the series often causes this.",
    fit.outdone && OUTDONE,
    fit.starts > 1 &&
      fit.agreeing === 1 &&
      'Only one start led to this maximum, so there may be a higher one. Try more "starts", or a simpler model.',
    Object.keys(fit.errors).length === 0 &&
      "The likelihood is flat in some direction, so single parameters mean little. Try a simpler model.",
    fit.model.df === GARCH_DF.lowest &&
      "df is on its lower bound: the tails are too heavy for a variance, so the covariances mean little.",
    clustered.length > 0 &&
      `The residuals of ${listed(clustered)} still cluster, so the model misses something.`,
  ].filter((warning) => warning !== false);
}

const sampleValues = Object.fromEntries(
  Object.entries(returnSeriesValues).map(([name, row]): [string, ValueOutput<FittedBekk>] => [
    name,
    { help: row.help, value: ({ samples }) => row.value({ series: samples[0] }) },
  ]),
);

function exampleReturns(): Range {
  const model = {
    size: 2,
    mu: new Float64Array(2),
    c: Float64Array.of(0.0013, 0.0005, 0, 0.001),
    a: Float64Array.of(0.32, -0.06, -0.05, 0.3),
    g: Float64Array.of(0.92, 0.03, 0.02, 0.93),
    df: undefined,
  };
  const path = new BekkPath(model, new Random(5));
  path.start(Float64Array.of(5e-5, 3e-5, 3e-5, 5e-5));
  const rows = Array.from({ length: 500 }, (_, day) => {
    path.step();
    return [weekday(day), ...path.shock.map((shock) => rounded(shock, 6))];
  });
  return [["date", "Euro", "Pound"], ...rows];
}

export const bekkFit = defineMethod({
  name: "BEKK_FIT",
  title: "Multivariate GARCH",
  group: "Forecast volatility",
  keywords: "bekk bivariate covariance matrix correlation spillover conditional forecast scenarios",
  details: [
    "The returns of a row are mu plus a vector of shocks e with the covariance matrix H. The next matrix is CᵀC + Aᵀe eᵀA + GᵀHG, where C is upper triangular, so it is always a valid covariance. The entries off the diagonals let one series move another's volatility: a_2_1 is the weight of the second shock in the first series' variance.",
    "The fit is by maximum likelihood, on the rows in which every series has a return. Results are in the units of the returns and per row. With three or more series the full model often has several maxima; a warning says when only one start found the best.",
    "The expected covariances are exact. Intervals and scenarios are simulated from the fitted model and take its parameters as known. They are for sums of returns, which for log returns are log changes of the price.",
    'With "compare=true", forecasts of the joint density are made from every row, and set against those of a separate GARCH model for each series. The success ratio is the share in which BEKK gave the higher density to what happened. Both are fitted to the whole sample.',
  ],
  literature: [
    "Fengler and Herwartz (2002), Multivariate Volatility Models. In Applied Quantitative Finance.",
    "Engle and Kroner (1995), Multivariate Simultaneous Generalized ARCH.",
  ],
  options: {
    model: choiceOption(BEKK_FORMS, {
      help: `A and G are any matrices (up to ${MOST_SERIES.full} series), diagonal ones, or one number each (up to ${MOST_SERIES.scalar}).`,
      default: "full",
    }),
    ...garchOptions,
    starts: numberOption({
      help: "How many searches for the maximum are made.",
      default: 4,
      whole: true,
      min: 1,
      max: 100,
    }),
    draws: viewOption(
      numberOption({
        help: "The simulated paths behind the intervals and the scenarios.",
        default: 10_000,
        whole: true,
        min: 100,
        max: 1_000_000,
      }),
    ),
    level: viewOption(intervalOption),
    seed: seedOption,
    compare: flagOption({
      help: "Also compare the density forecasts with those of separate GARCH models.",
      default: false,
    }),
    compare_horizon: numberOption({
      help: "The rows that each compared forecast spans.",
      default: 5,
      whole: true,
      min: 1,
      max: 25,
      only: COMPARING,
    }),
    compare_draws: numberOption({
      help: "The simulated paths behind each compared forecast.",
      default: 50,
      whole: true,
      min: 10,
      max: 100_000,
      only: COMPARING,
    }),
    data: returnSeriesOptions.data,
    ...seriesOptions,
  },
  inputs: {
    returns: { read: readOrderedSamples, describe: ([first]: NamedSample[]) => first.description },
  },
  arguments: ["returns"],
  maxCells: 500_000,

  compute({ returns }, given, job): FittedBekk {
    const settings = { ...given, form: given.model, zeroMean: given.mean === "zero" };
    const samples = checkedSamples(returns, settings);
    const series = samples.map(({ values }) => values);
    const { compare, compare_horizon: horizon, compare_draws: draws } = given;
    const possible = Math.floor(MOST_COMPARED / (horizon * series.length * series[0].length));
    if (compare && draws > possible)
      throw wrongInput(
        "compare_draws",
        `with these returns the limit is ${counted(possible, "draw")}.`,
      );
    const fit = fitBekk(series, settings, partOf(job, 0, compare ? 0.5 : 1));
    if (!fit) {
      throw new NoAnswer(
        "returns: the likelihood has no clear maximum, as happens with few returns or many equal ones. Try more data, or a simpler model.",
      );
    }
    return {
      ...fit,
      samples,
      parameters: bekkParameters(series.length, settings),
      errors: bekkErrors(fit.model, series, { ...settings, robust: given.std_errors === "robust" }),
      persistence: bekkPersistence(fit.model),
      starts: given.starts,
      comparison: compare
        ? compared(samples, fit, { ...settings, horizon, draws }, partOf(job, 0.5, 1))
        : undefined,
    };
  },

  plain: "parameters",
  numberedParameters: /^(mu_\d+|[cag]_\d+_\d+|a|g|df)$/,
  headline: { next_correlation: "Next correlation", persistence: "Persistence" },
  tables: bekkTables,
  values: {
    next_correlation: {
      help: "The forecast for the row after the last; of several pairs, the mean.",
      value(fit) {
        const matrix = nextCovariance(fit);
        return mean(pairsOf(fit, false).map((pair) => correlationIn(matrix, fit.model.size, pair)));
      },
    },
    persistence: {
      help: "The largest modulus of the eigenvalues of A ⊗ A + G ⊗ G. Under 1, the model is stationary.",
      value: ({ persistence }) => persistence,
    },
    ...criteria((fit: FittedBekk) => ({
      logLikelihood: fit.logLikelihood,
      fitted: fit.parameters.length,
      observations: fit.distances.length,
    })),
    agreeing_starts: {
      help: "How many of the starts led to this maximum.",
      value: ({ agreeing }) => agreeing,
    },
    success_ratio: {
      help: "With compare=true, the share of forecasts in which BEKK beat the separate models.",
      value: ({ comparison }) =>
        comparison && successRatios(comparison, comparison.joint.length).at(-1),
    },
    series: { help: "The number of series.", value: ({ model }) => model.size },
    ...sampleValues,
  },
  warnings,
  plots: bekkPlots,

  report: { tables: ["next_covariance", "long_run_covariance", "forecast", "intervals"] },
  example: {
    note: "Simulated daily returns of two currencies, from a BEKK model.",
    options: "starts=1; draws=1000",
    arguments: () => ({ returns: exampleReturns() }),
  },
});
