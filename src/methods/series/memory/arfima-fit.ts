import { counted, isError, notAvailable, wrongInput } from "../../../cells/cell";
import type { Entry } from "../../../cells/result";
import { ljungBox } from "../../../models/series/autocorrelation";
import {
  bestCandidate,
  fitArfima,
  type ArfimaFit,
  type Estimated,
} from "../../../models/series/memory/arfima-fit";
import { impulseResponse } from "../../../models/series/memory/arfima-forecast";
import { NoAnswer } from "../../../numerics/failure";
import { mean, sum } from "../../../numerics/statistics";
import { defineMethod, type Estimate } from "../../define";
import { intervalWidth } from "../autoregression";
import { pathRows, returnSeriesInput } from "../return-series";
import { arfimaOptions, arfimaSettings, MOST_ORDER } from "./arfima-options";
import { arfimaPlots, forecastsOf, type ArfimaStudy } from "./arfima-plots";
import { exampleFactor } from "./example";
import { FACTOR_PAPER } from "./literature";
import { studiedSeries, studiedValues, studiedWarnings } from "./studied-series";

const FEWEST = 50;
const TEST_LAGS = 24;

type Fitted = ArfimaStudy & { isFixed: boolean; isRobust: boolean; misses: Float64Array };

function parameter(help: string, of: (fit: ArfimaFit) => Estimated | undefined): Estimate<Fitted> {
  return {
    help,
    estimate: ({ fit }) => of(fit)?.estimate,
    error: ({ fit }) => of(fit)?.error || undefined,
  };
}

function coefficients(part: "ar" | "ma", words: string): Record<string, Estimate<Fitted>> {
  return Object.fromEntries(
    Array.from({ length: MOST_ORDER }, (_, i) => [
      `${part}_${i + 1}`,
      parameter(`The ${words} at lag ${i + 1}.`, ({ model, errors }) => ({
        estimate: model[part][i],
        error: errors[part][i],
      })),
    ]),
  );
}

function residualTest({ standardResiduals, chosen }: ArfimaFit, dFitted: boolean): number {
  return ljungBox(standardResiduals, TEST_LAGS, chosen.p + chosen.q + Number(dFitted)).p;
}

function clusteringTest({ standardResiduals }: ArfimaFit): number {
  const squares = standardResiduals.map((z) => z * z);
  return ljungBox(squares, TEST_LAGS).p;
}

function fittedRows({ series, used, fit }: Fitted): Entry[][] {
  const aligned = (of: (t: number) => number): Float64Array =>
    series.values.map((_, t) => (t >= fit.differences && t < used.length ? of(t) : NaN));
  const residuals = aligned((t) => fit.residuals[t - fit.differences]);
  const standard = aligned((t) => fit.standardResiduals[t - fit.differences]);
  const unused = notAvailable("This row was not fitted.");
  return pathRows(series, [aligned((t) => used[t] - residuals[t]), residuals, standard]).map(
    ([key, ...entries]) => [
      key,
      ...entries.map((entry) => (isError(entry) || Number.isNaN(entry) ? unused : entry)),
    ],
  );
}

function fitWarnings({ series, fit, isFixed, isRobust }: Fitted): string[] {
  const { chosen, errors, onBound, differences, candidates } = fit;
  const thrifty = bestCandidate(candidates, "bic");
  const isFree = !isFixed && !onBound.d;
  return [
    ...studiedWarnings(series),
    fit.series.length < 300 && !isFixed && "With under 300 values d is rough, and mostly too low.",
    !isFixed && onBound.d && `d is on a bound of its range. ${boundAdvice(fit)}`,
    isFree &&
      !differences &&
      chosen.d + 2 * errors.d > 0.5 &&
      'd may be 0.5 or more, beyond the reach of this stationary fit. Compare "differences=1".',
    !isFixed &&
      sum(fit.model.ar) > 0.98 &&
      "The autoregression is near a unit root and stands in for a part of d, which alone understates the memory.",
    onBound.ar && "The autoregression has a root on its bound next to the unit circle.",
    onBound.ma &&
      "The moving average has a root on its bound next to the unit circle. Try lower orders.",
    isFree && Number.isNaN(errors.d) && "The likelihood is flat at its maximum. Try lower orders.",
    Math.abs(thrifty.d - chosen.d) > 0.1 &&
      `d depends on the orders: the BIC prefers p = ${thrifty.p} and q = ${thrifty.q}, with d = ${thrifty.d.toFixed(2)}.`,
    residualTest(fit, !isFixed) < 0.01 && "The residuals are still autocorrelated.",
    clusteringTest(fit) < 0.01 &&
      `The volatility of the shocks clusters, which the forecast intervals ignore.${isRobust ? "" : ' Add "std_errors=robust".'}`,
  ].filter((warning) => warning !== false);
}

function boundAdvice({ chosen: { d }, differences }: ArfimaFit): string {
  if (d > 1) return "The series is smoother than this model allows; look for a trend.";
  if (differences) return 'Try "differences=0".';
  if (d > 0.49) return 'Try "differences=1".';
  return "A large root may stand in for it, or the series was differenced once too often.";
}

export const arfimaFit = defineMethod({
  name: "ARFIMA_FIT",
  title: "ARFIMA model",
  group: "Model a time series",
  keywords: "long memory fractional integration differencing arma arima farima forecast",
  details: [
    "The model is (1 − ar_1 L − …) (1 − L)^d (x − mu) = (1 + ma_1 L + …) e, where L is the lag and the shocks e have the standard deviation sigma. A shock dies away at the slow rate that d sets, and the other terms shape the first few lags.",
    'For levels such as yields or implied volatilities, add "data=values". From d = 0.5 on a series is not stationary and has no mu. It is then fitted in differences, and d and the forecasts still refer to the series itself.',
    'A large ar_1 can stand in for d, so with p above 0 the standard error of d is much larger, and "output=selection" is worth a look. The forecast intervals assume normal shocks and take the parameters as known.',
  ],
  literature: [
    FACTOR_PAPER,
    "Hosking (1981), Fractional Differencing.",
    "Beran (1994), Statistics for Long-Memory Processes.",
  ],
  options: arfimaOptions,
  inputs: { series: returnSeriesInput },
  arguments: ["series", "p", "q"],
  maxCells: 200_000,

  compute({ series: sample }, settings, job): Fitted {
    const series = studiedSeries(sample, settings.transform, FEWEST);
    const n = series.values.length - settings.holdout;
    const [used, held] = [series.values.slice(0, Math.max(n, 0)), series.values.slice(n)];
    if (n < FEWEST || used.every((value) => value === used[0])) {
      throw wrongInput(
        "holdout",
        `it leaves ${counted(used.length, "value")}, but a fit needs ${FEWEST} that vary. Hold out fewer.`,
      );
    }
    const wanted = arfimaSettings(settings, n);
    const fit = fitArfima(used, wanted, job);
    if (!fit) {
      throw new NoAnswer(
        "series: the likelihood has no clear maximum, as happens when a series has no noise. Try lower orders.",
      );
    }
    const study = { series, used, held, fit };
    const forecasts = held.length ? forecastsOf(study, held.length).values : held;
    const misses = held.map((value, h) => value - forecasts[h]);
    return { ...study, misses, isFixed: wanted.fixedD !== undefined, isRobust: wanted.robust };
  },

  plain: "parameters",
  headline: { d: "Memory d", p: "AR order", q: "MA order" },
  estimates: {
    d: parameter("The memory parameter.", ({ chosen, errors }) => ({
      estimate: chosen.d,
      error: errors.d,
    })),
    ...coefficients("ar", "autoregressive coefficient"),
    ...coefficients("ma", "moving-average coefficient"),
    mu: parameter(
      "The mean, or the trend's level before the first value; not in a fit to differences.",
      ({ trend, differences }) => (differences ? undefined : trend[0]),
    ),
    slope: parameter(
      "The trend's rise per row, with trend=linear.",
      ({ trend, differences }) => trend[1 - differences],
    ),
    sigma: parameter("The standard deviation of the shocks.", ({ sigma }) => sigma),
  },
  tables: {
    forecast: {
      help: "The forecasts after the last fitted value, with their intervals.",
      columns: ["step", "forecast", "std_error", "lower", "upper"],
      rows(study, _, { horizon, level }) {
        const { values, errors } = forecastsOf(study, horizon);
        return Array.from(values, (value, h) => {
          const reach = intervalWidth(level) * errors[h];
          return [h + 1, value, errors[h], value - reach, value + reach];
        });
      },
    },
    selection: {
      help: "The models that were compared. The lowest criterion is best.",
      columns: ["p", "q", "d", "log_likelihood", "aic", "bic"],
      rows: ({ fit }) =>
        fit.candidates.map(({ p, q, d, logLikelihood, aic, bic }) => [
          ...[p, q],
          ...[d, logLikelihood, aic, bic].map((entry) =>
            Number.isNaN(entry) ? notAvailable("This fit did not converge.") : entry,
          ),
        ]),
    },
    fitted: {
      help: "For each row of the input, the forecast from the rows before, and its error.",
      columns: ["date", "value", "fitted", "residual", "standard_residual"],
      rows: fittedRows,
    },
    impulse_response: {
      help: "What is left of a shock of 1 after each step.",
      columns: ["step", "response"],
      rows: ({ fit }, _, { horizon }) =>
        Array.from(impulseResponse(fit, horizon), (response, step) => [step, response]),
    },
  },
  values: {
    p: { help: "The order of the autoregression.", value: ({ fit }) => fit.chosen.p },
    q: { help: "The order of the moving average.", value: ({ fit }) => fit.chosen.q },
    differences: {
      help: "1 if the differences were fitted, and else 0.",
      value: ({ fit }) => fit.differences,
    },
    log_likelihood: {
      help: "Of the series or its differences; conditional with method=least_squares.",
      value: ({ fit }) => fit.chosen.logLikelihood,
    },
    aic: { help: "Akaike's criterion; lower is better.", value: ({ fit }) => fit.chosen.aic },
    bic: { help: "Schwarz's criterion; lower is better.", value: ({ fit }) => fit.chosen.bic },
    residual_p_value: {
      help: `Of the Ljung-Box test on ${TEST_LAGS} lags of the residuals. A small one means that the model misses something.`,
      value: ({ fit, isFixed }) => residualTest(fit, !isFixed),
    },
    clustering_p_value: {
      help: "Of the same test on their squares.",
      value: ({ fit }) => clusteringTest(fit),
    },
    holdout_rmse: {
      help: "The root mean square error of the forecasts of the values held out.",
      value: ({ misses }) =>
        misses.length ? Math.sqrt(mean(misses.map((miss) => miss * miss))) : undefined,
    },
    holdout_mape: {
      help: "Their mean absolute error, as a share of each value.",
      value({ misses, held }) {
        if (held.includes(0)) return notAvailable("A value that was held out is 0.");
        return held.length ? mean(misses.map((miss, h) => Math.abs(miss / held[h]))) : undefined;
      },
    },
    ...studiedValues,
    observations: { help: "The values fitted.", value: ({ used }) => used.length },
  },
  warnings: fitWarnings,
  plots: (study, { horizon, level }) => arfimaPlots(study, horizon, level),

  report: { tables: ["forecast", "selection"] },
  example: {
    note: "A simulated daily series with d = 0.3 and ar_1 = −0.3.",
    arguments: () => ({ series: exampleFactor(400, 0.3, [-0.3], 2) }),
    options: "max_order=1",
  },
});
