import { counted, wrongInput } from "../../cells/cell";
import { isoDate } from "../../cells/date-text";
import { maturitySlip, seedOption } from "../../cells/market-options";
import { choiceOption, numberOption, numbersOption } from "../../cells/option";
import { largestRoot } from "../../models/series/vector-ar";
import { continuePath, forecastCovariances, SHOCKS } from "../../models/series/vector-ar-paths";
import { combine } from "../../models/surfaces/basis";
import { supportedFactors, type Dsfm } from "../../models/surfaces/dsfm";
import { logVolatilityLaw, simulateLoadings } from "../../models/surfaces/forecast";
import { pointsOf, type Axis } from "../../models/surfaces/grid";
import { loadingSeries } from "../../models/surfaces/loadings";
import { supportedMaturities } from "../../models/surfaces/support";
import { median } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { rounded } from "../example-data";
import { fitWithLags, intervalOption, intervalWidth, lagsOption } from "../series/autoregression";
import { forecastPlot } from "../series/autoregression-plots";
import { dsfmFormat, numbered, UNSUPPORTED } from "./dsfm-format";
import { surfacePlot } from "./dsfm-plots";
import { moneynessRule } from "./quote-input";

const MOST_STEPS = 5_000_000;
const MOST_SCENARIO_ROWS = 1_000_000;

/** The points that were asked for, or else a few round ones on the grid. */
function surfacePoints(
  { grid, support }: Dsfm,
  moneyness: number[],
  maturity: number[],
): [number, number][] {
  const some = (axis: Axis, points: number): number[] =>
    Array.from(pointsOf({ ...axis, points: points + 2 }).slice(1, -1), (x) => rounded(x, 3));
  const across = moneyness.length ? moneyness : some(grid.moneyness, 7);
  const [from, to] = supportedMaturities(support, grid);
  return (maturity.length ? maturity : some({ ...grid.maturity, from, to }, 5)).flatMap((term) =>
    across.map((x): [number, number] => [x, term]),
  );
}

export const dsfmForecast = defineMethod({
  name: "DSFM_FORECAST",
  title: "Forecast of the volatility surface",
  group: "Model volatility surfaces",
  keywords: "dsfm tomorrow predict scenarios simulation implied vega risk",
  details: [
    "A vector autoregression with a constant is fitted to the model's loadings, and run on from the last day. A step is one row of the loadings: a trading day for daily quotes, a month for monthly ones.",
    "The forecast volatility is the median. Its interval covers the movement of the fitted surface under normal errors, and not the error of the coefficients or the scatter of single quotes. DSFM_CONTEST shows how such forecasts did in the past.",
  ],
  literature: [
    "Brüggemann, Härdle, Mungo and Trenkler (2008), VAR Modeling for Dynamic Loadings Driving Volatility Strings.",
  ],
  options: {
    horizon: numberOption({ help: "The steps ahead.", default: 1, whole: true, min: 1, max: 250 }),
    lags: lagsOption("chosen by Schwarz's criterion"),
    level: intervalOption,
    moneyness: numbersOption({
      help: "The moneyness at which the surface is given.",
      default: [],
      otherwise: "seven points of the model's range",
      most: 200,
      ...moneynessRule,
    }),
    maturity: numbersOption({
      help: "The maturities at which the surface is given, in years.",
      default: [],
      otherwise: "five points of the model's range",
      most: 200,
      above: 0,
      slip: maturitySlip,
    }),
    draws: numberOption({
      help: "The number of scenarios.",
      default: 500,
      whole: true,
      min: 1,
      max: 100_000,
    }),
    shocks: choiceOption(SHOCKS, {
      help: "Whether the scenarios draw normal errors, or the past ones with their heavy tails.",
      default: "normal",
    }),
    seed: seedOption,
  },
  inputs: { model: dsfmFormat.input },
  arguments: ["model", "horizon"],
  maxCells: 10_000,

  compute({ model }, settings) {
    const { horizon, lags, draws } = settings;
    if (draws * horizon > MOST_STEPS)
      throw wrongInput(
        "draws",
        `over ${horizon} steps, at most ${counted(Math.floor(MOST_STEPS / horizon), "scenario")} can be drawn.`,
      );
    const series = loadingSeries(model.loadings, model.factors.count);
    const autoregression = fitWithLags("model", series, {
      lags,
      criterion: "bic",
      trend: "constant",
    }).model;
    return {
      ...{ model, autoregression, settings },
      path: continuePath(autoregression, horizon),
      covariances: forecastCovariances(autoregression, horizon),
      points: surfacePoints(model, settings.moneyness, settings.maturity),
      root: largestRoot(autoregression),
    };
  },

  plain: "loadings",
  tables: {
    loadings: {
      help: "The forecast loadings at each step, with their intervals.",
      columns: ["step", "loading", "forecast", "std_error", "lower", "upper"],
      rows: ({ path, covariances }, _, { level }) =>
        path.flatMap((values, step) =>
          values.map((value, l) => {
            const error = Math.sqrt(covariances[step][l][l]);
            const margin = intervalWidth(level) * error;
            return [step + 1, `z${l + 1}`, value, error, value - margin, value + margin];
          }),
        ),
    },
    surface: {
      help: "The volatility at the horizon, with its interval.",
      columns: ["moneyness", "maturity", "volatility", "lower", "upper"],
      rows: ({ model, points, path, covariances }, _, { horizon, level }) =>
        points.map((point) => {
          const factors = supportedFactors(model, ...point);
          if (!factors) return [...point, UNSUPPORTED, UNSUPPORTED, UNSUPPORTED];
          const { centre, deviation } = logVolatilityLaw(
            factors,
            path[horizon - 1],
            covariances[horizon - 1],
          );
          const margin = intervalWidth(level) * deviation;
          return [...point, ...[centre, centre - margin, centre + margin].map(Math.exp)];
        }),
    },
    scenarios: {
      help: "Simulated loadings at the horizon. DSFM_VOL takes a row of them as its option loadings.",
      header: ({ model }) => ["scenario", ...numbered("z", model.factors.count)],
      rows: ({ autoregression }, _, settings) =>
        simulateLoadings(autoregression, settings).map((loadings, i) => [i + 1, ...loadings]),
    },
    scenario_surfaces: {
      help: "The volatilities of the same scenarios.",
      columns: ["scenario", "moneyness", "maturity", "volatility"],
      rows({ model, autoregression, points }, _, settings) {
        if (points.length * settings.draws > MOST_SCENARIO_ROWS) {
          throw wrongInput(
            "draws",
            `at ${counted(points.length, "point")} the table would have over ${counted(MOST_SCENARIO_ROWS, "row")}. Ask for fewer.`,
          );
        }
        const factors = points.map((point) => supportedFactors(model, ...point));
        return simulateLoadings(autoregression, settings).flatMap((loadings, i) =>
          factors.map((values, at) => [
            i + 1,
            ...points[at],
            values ? Math.exp(combine(values, loadings)) : UNSUPPORTED,
          ]),
        );
      },
    },
  },
  values: {
    last_date: {
      help: "The day from which the forecast starts.",
      value: ({ model: { dates } }) => isoDate(dates[dates.length - 1]),
    },
    step_days: {
      help: "The median number of calendar days in a step.",
      value: ({ model: { dates } }) =>
        median(dates.subarray(1).map((date, day) => date - dates[day])),
    },
    lags: {
      help: "The lags of the autoregression.",
      value: ({ autoregression }) => autoregression.lags,
    },
    largest_root: {
      help: "Its largest root. Under 1, the loadings revert to their mean.",
      value: ({ root }) => root,
    },
    monte_carlo_error: {
      help: "The standard error of the scenarios' mean log volatility, as a root mean square over the surface.",
      value: ({ covariances, settings: { horizon, draws } }) =>
        Math.sqrt(covariances[horizon - 1].reduce((trace, row, l) => trace + row[l], 0) / draws),
    },
    moneyness: {
      help: "The moneyness at which the surface is given.",
      value: ({ points }) => [...new Set(points.map(([x]) => x))].join(" "),
    },
    maturity: {
      help: "Its maturities.",
      value: ({ points }) => [...new Set(points.map(([, term]) => term))].join(" "),
    },
  },
  warnings: ({ root, autoregression: { freedom } }) => [
    ...(root >= 1 ? ["The autoregression is not stable, so long forecasts run away."] : []),
    ...(freedom < 50 ? ["The history is short, so the intervals are too narrow."] : []),
  ],
  plots: ({ model, autoregression, path }, { horizon, level }) => [
    surfacePlot(model, `The surface after ${counted(horizon, "step")}`, "volatility", (factors) =>
      Math.exp(combine(factors, path[horizon - 1])),
    ),
    ...numbered("z", model.factors.count).map((name, l) =>
      forecastPlot(autoregression, l, name, horizon, level),
    ),
  ],

  report: { tables: ["surface", "scenarios"] },
  example: {
    note: "Five days ahead, from a model that was fitted to simulated quotes.",
    arguments: () => ({ model: { from: "DSFM_FIT" }, horizon: 5 }),
  },
});
