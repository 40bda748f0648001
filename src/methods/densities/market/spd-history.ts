import { counted, notAvailable, wrongInput } from "../../../cells/cell";
import { chainOptions, describeChain, readChain } from "../../../cells/chain";
import { levelOption, maturitySlip } from "../../../cells/market-options";
import { choiceOption, numberOption, required } from "../../../cells/option";
import { LIMITS, tailShare, type Forecasts } from "../../../models/densities/market/corridor";
import { clamp, evenlySpaced } from "../../../numerics/elementary";
import { normalCdf, normalQuantile } from "../../../numerics/normal";
import { defineMethod } from "../../define";
import type { Plot, Trace } from "../../plot";
import { marketOptions } from "../chain-market";
import { estimatorOptions, interpolationOptions } from "../estimator";
import { exampleHistory } from "./examples";
import { historyDays, type Forecast, type HistoryDay } from "./history-days";
import { UNDERLYING } from "./plots";

const COLUMNS = ["mean", "sd", "skewness", "kurtosis", "lower", "upper"] as const;
const NOT_YET = notAvailable("The quotes have no day one maturity after this one.");
const NO_OUTCOME = notAvailable("The quotes have no day one maturity after a day with a density.");
/** With fewer stretches that do not overlap, the test can tell little. */
const FEW_PERIODS = 10;

interface Verification {
  count: number;
  /** How many maturities the outcomes span. */
  periods: number;
  coverage: number;
  p: number;
  calibration: number[][];
}

function verify(
  days: HistoryDay[],
  horizon: number,
  level: number,
  limits: (typeof LIMITS)[number],
): Verification | undefined {
  const known = days.filter(({ forecast }) => forecast?.probability !== undefined);
  if (known.length === 0) return undefined;
  const forecasts: Forecasts = {
    dates: Float64Array.from(known, ({ date }) => date),
    probabilities: Float64Array.from(known, ({ forecast }) => forecast?.probability ?? NaN),
    horizon,
  };
  const outside = tailShare(forecasts, { mass: 1 - level, bothEnds: true }, limits);
  const reach = normalQuantile((1 + level) / 2);
  return {
    count: known.length,
    periods: 1 + (known[known.length - 1].date - known[0].date) / horizon,
    coverage: 1 - outside.share,
    p: 2 * normalCdf(-Math.abs(outside.share - (1 - level)) / outside.error),
    calibration: Array.from({ length: 19 }, (_, i) => {
      const mass = (i + 1) / 20;
      const { share, error } = tailShare(forecasts, { mass, bothEnds: false }, limits);
      return [mass, share, clamp(mass - reach * error, 0, 1), clamp(mass + reach * error, 0, 1)];
    }),
  };
}

function historyPlots(days: HistoryDay[], horizon: number, calibration?: number[][]): Plot[] {
  const x = days.map(({ date }) => date);
  const due = x.map((date) => date + horizon);
  const path = (name: keyof Forecast): number[] =>
    days.map(({ forecast }) => forecast?.[name] ?? NaN);
  const time = { title: "date", dates: true };
  const line = (name: keyof Forecast): Trace => ({ name, style: "line", x, y: path(name) });
  const column = (j: number): number[] => (calibration ?? []).map((row) => row[j]);
  const diagonal = evenlySpaced(0, 1, 2);
  const plots: Plot[] = [
    {
      title: "The corridor, at the day that it is for",
      x: time,
      y: UNDERLYING,
      traces: [
        { name: "price", style: "line", x, y: days.map(({ spot }) => spot), tone: "first" },
        { name: "lower", style: "dashed", x: due, y: path("lower"), tone: "second" },
        { name: "upper", style: "dashed", x: due, y: path("upper"), tone: "second" },
      ],
    },
    { title: "Standard deviation", x: time, y: { title: "sd" }, traces: [line("sd")] },
    {
      title: "Shape",
      x: time,
      y: { title: "moment" },
      traces: [line("skewness"), line("kurtosis")],
    },
    {
      title: "Did the probabilities hold?",
      x: { title: "probability" },
      y: { title: "share of outcomes below" },
      traces: [
        { name: "observed", style: "line", x: column(0), y: column(1), tone: "first" },
        { name: "expected", style: "line", x: diagonal, y: diagonal, tone: "quiet" },
        { name: "lower", style: "dashed", x: column(0), y: column(2), tone: "second" },
        { name: "upper", style: "dashed", x: column(0), y: column(3), tone: "second" },
      ],
    },
  ];
  return calibration ? plots : plots.slice(0, -1);
}

export const spdHistory = defineMethod({
  name: "SPD_HISTORY",
  title: "Densities day by day",
  group: "Read densities from options",
  keywords:
    "dynamics moments prediction corridor forecast evaluation probability integral transform",
  details: [
    "For each day of the quotes, the density that SPD gives at one fixed maturity, with its moments and the corridor that holds the level of its mass. The quotes need a date, a maturity and the price of the underlying.",
    "What happened is the price on the quoted day nearest to one maturity later. The test asks whether the corridor held it as often as it should, allowing for the overlap of the forecasts. A risk premium alone can make it fail, since these densities are risk-neutral.",
  ],
  literature: ["Härdle and Hlávka (2009), Dynamics of State Price Densities."],
  options: {
    maturity: required(numberOption({ help: "Years ahead.", above: 0, slip: maturitySlip })),
    level: {
      ...levelOption,
      help: "The mass inside the corridor, and the confidence of the test's limits.",
      fallback: [0.95],
    },
    limits: choiceOption(LIMITS, {
      help: "Whether the dependence of overlapping forecasts is that of a random walk, or is estimated from the sample as in the paper, which rejects too often.",
      default: "overlap",
    }),
    ...estimatorOptions,
    ...interpolationOptions,
    rate: marketOptions.rate,
    dividend: marketOptions.dividend,
    ...chainOptions,
  },
  inputs: { quotes: { read: readChain, describe: describeChain } },
  arguments: ["quotes", "maturity"],
  maxCells: 5_000_000,

  compute({ quotes }, settings, job) {
    const [level, other] = settings.level;
    if (other !== undefined) throw wrongInput("level", "give one value, not several.");
    const horizon = 365 * settings.maturity;
    const { days, warnings } = historyDays(quotes, { ...settings, level }, job);
    const test = verify(days, horizon, level, settings.limits);
    return {
      days,
      warnings,
      horizon,
      test,
      observations: quotes.quotes.length,
      skipped: quotes.skipped,
    };
  },

  plain: "history",
  headline: { coverage: "Inside the corridor", p_value: "p-value" },
  tables: {
    history: {
      help: "Each day's density: its moments and corridor, the price one maturity later, and the probability that it gave to less.",
      columns: ["date", "spot", ...COLUMNS, "realised", "probability"],
      rows: ({ days }) =>
        days.map(({ date, spot, forecast, realised, reason = "" }) => [
          date,
          spot,
          ...COLUMNS.map((name) => forecast?.[name] ?? notAvailable(reason)),
          realised ?? NOT_YET,
          forecast ? (forecast.probability ?? NOT_YET) : notAvailable(reason),
        ]),
    },
    calibration: {
      help: "For each probability, the share of outcomes below that quantile, and the limits within which it should lie.",
      columns: ["probability", "observed", "lower", "upper"],
      rows({ test }) {
        if (!test)
          throw wrongInput(
            "output",
            "the quotes have no day one maturity after a day with a density.",
          );
        return test.calibration;
      },
    },
  },
  values: {
    coverage: {
      help: "The share of outcomes inside the corridor.",
      value: ({ test }) => test?.coverage ?? NO_OUTCOME,
    },
    p_value: {
      help: "Of the test that this share is the level.",
      value: ({ test }) => test?.p ?? NO_OUTCOME,
    },
    outcomes: {
      help: "The forecasts whose outcome is known.",
      value: ({ test }) => test?.count ?? 0,
    },
    days: {
      help: "The days with a density.",
      value: ({ days }) => days.filter(({ forecast }) => forecast).length,
    },
    observations: { help: "The quotes of all days.", value: ({ observations }) => observations },
    skipped: { help: "The rows without a usable quote.", value: ({ skipped }) => skipped },
  },
  warnings: ({ warnings, test }) =>
    test && test.periods < FEW_PERIODS
      ? [
          ...warnings,
          `The outcomes span only ${counted(Math.floor(test.periods), "maturity", "maturities")}, so the test can tell little.`,
        ]
      : warnings,
  plots: ({ days, horizon, test }) => historyPlots(days, horizon, test?.calibration),

  report: { tables: ["calibration"] },
  example: {
    note: "Simulated weekly quotes of options that expire every four weeks, five weeks ahead.",
    arguments: () => ({ quotes: exampleHistory(), maturity: 0.096 }),
    options: "method=constrained",
  },
});
