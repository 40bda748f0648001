import { counted, notAvailable, wrongInput } from "../../cells/cell";
import { isoDate } from "../../cells/date-text";
import { numberOption } from "../../cells/option";
import { quoteOptions } from "../../cells/quotes";
import { dieboldMariano, RIVALS, runContest, type ContestDay } from "../../models/surfaces/contest";
import { fitDsfm } from "../../models/surfaces/fit";
import { NoAnswer } from "../../numerics/failure";
import { normalCdf } from "../../numerics/normal";
import { sum } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { fitWithLags, lagsOption } from "../series/autoregression";
import { exampleQuotes } from "./example-quotes";
import { dsfmSettings, fitOptions } from "./fit-options";
import {
  droppedWarnings,
  filterOptions,
  MOST_QUOTE_CELLS,
  siftedInput,
  tallyValues,
  usedPanel,
} from "./quote-input";

const STICKY = RIVALS.indexOf("sticky_moneyness");
const MOST_FITS = 250;
const LEAST_TESTED = 10;

const quotesIn = (days: ContestDay[]): number => sum(days.map(({ quotes }) => quotes));

function meanSquare(
  days: ContestDay[],
  rival: number,
  of: "logErrors" | "errors" = "logErrors",
): number {
  return sum(days.map((day) => day[of][rival])) / quotesIn(days);
}

function excessErrors(days: ContestDay[], rival: number): Float64Array {
  return Float64Array.from(days, ({ logErrors }) => logErrors[rival] - logErrors[STICKY]);
}

export const dsfmContest = defineMethod({
  name: "DSFM_CONTEST",
  title: "Forecast contest of the surface model",
  group: "Model volatility surfaces",
  keywords: "dsfm backtest out of sample sticky moneyness prediction error",
  details: [
    "The factors are fitted to the first days only. Each later day is then forecast from the days before it, with the autoregression estimated anew. Nothing that a forecast uses has seen its day.",
    "dsfm is that forecast, and dsfm_unchanged is the fitted surface of the day before. sticky_moneyness is the traders' rule: an option has the volatility that its expiry had at that moneyness the day before. All are judged on the quotes that all can forecast.",
    "Sticky moneyness carries over every quirk of a smile, which a few factors cannot, so it may well win.",
  ],
  literature: [
    "Fengler, Härdle and Mammen, A Dynamic Semiparametric Factor Model for Implied Volatility String Dynamics, section 3.3, whose own figure is not out of sample.",
  ],
  options: {
    training: numberOption({
      help: "The days before the first forecast: a share under 1, or their number.",
      default: 0.5,
      above: 0,
      slip: (value) =>
        value > 1 && !Number.isInteger(value)
          ? "is neither a share nor a number of days."
          : undefined,
    }),
    refit: numberOption({
      help: "The days after which the factors are fitted anew, to all days so far.",
      otherwise: "never",
      whole: true,
      min: 1,
    }),
    lags: lagsOption("chosen by Schwarz's criterion"),
    ...fitOptions,
    ...filterOptions,
    ...quoteOptions,
  },
  inputs: { quotes: siftedInput },
  arguments: ["quotes"],
  maxCells: MOST_QUOTE_CELLS,

  compute({ quotes }, settings, job) {
    const { panel } = usedPanel(quotes);
    const total = panel.dates.length;
    const { training, lags, refit = total } = settings;
    const wanted = dsfmSettings(settings, total);
    const first = training < 1 ? Math.round(training * total) : training;
    const least = (settings.factors + 1) * ((lags ?? 1) + 1) + 2;
    if (first < least || first >= total) {
      throw wrongInput(
        "training",
        `it takes ${first} of ${counted(total, "day")}, but the fit needs ${least}, and the contest one more.`,
      );
    }
    if ((total - first) / refit > MOST_FITS)
      throw wrongInput(
        "refit",
        `that makes over ${MOST_FITS} fits. Use at least ${Math.ceil((total - first) / MOST_FITS)}.`,
      );
    const all = runContest(
      panel,
      {
        ...{ first, refit },
        fit: (known, part) => fitDsfm(known, wanted, part).model,
        autoregress: (series) =>
          fitWithLags("quotes", series, { lags, criterion: "bic", trend: "constant" }).model,
      },
      job,
    );
    const days = all.filter(({ quotes }) => quotes > 0);
    if (days.length === 0) {
      throw new NoAnswer(
        "quotes: no expiry is quoted around the same moneyness on two days in a row, so sticky moneyness forecasts nothing. Maturities must be calendar time.",
      );
    }
    return { days, first, tally: quotes.tally, unjudged: sum(all.map(({ skipped }) => skipped)) };
  },

  plain: "errors",
  headline: { winner: "Lowest error", ratio: "Error of dsfm over sticky" },
  tables: {
    errors: {
      help: "The mean squared error in log volatility, the root mean square error in volatility, and the first against sticky moneyness: as a ratio, and in Diebold and Mariano's test, where negative is better.",
      columns: ["model", "mse", "rmse", "ratio", "dm_statistic", "p_value"],
      rows: ({ days }) =>
        RIVALS.map((name, rival) => {
          const statistic =
            days.length < LEAST_TESTED ? NaN : dieboldMariano(excessErrors(days, rival));
          const none = notAvailable(
            rival === STICKY ? "This is the benchmark." : `The test needs ${LEAST_TESTED} days.`,
          );
          return [
            name,
            meanSquare(days, rival),
            Math.sqrt(meanSquare(days, rival, "errors")),
            meanSquare(days, rival) / meanSquare(days, STICKY),
            ...(Number.isNaN(statistic)
              ? [none, none]
              : [statistic, 2 * normalCdf(-Math.abs(statistic))]),
          ];
        }),
    },
    daily_errors: {
      help: "Each day's mean squared errors in log volatility.",
      columns: ["date", "quotes", ...RIVALS],
      rows: ({ days }) =>
        days.map(({ date, quotes, logErrors }) => [
          date,
          quotes,
          ...logErrors.map((total) => total / quotes),
        ]),
    },
  },
  values: {
    winner: {
      help: "The model with the lowest mean squared error.",
      value({ days }) {
        const errors = RIVALS.map((_, rival) => meanSquare(days, rival));
        return RIVALS[errors.indexOf(Math.min(...errors))];
      },
    },
    ratio: {
      help: "The mean squared error of dsfm over that of sticky moneyness.",
      value: ({ days }) => meanSquare(days, 0) / meanSquare(days, STICKY),
    },
    training_days: { help: "The days before the first forecast.", value: ({ first }) => first },
    first_date: {
      help: "The first day that was judged.",
      value: ({ days }) => isoDate(days[0].date),
    },
    days: { help: "The days that were judged.", value: ({ days }) => days.length },
    observations: { help: "The quotes that were judged.", value: ({ days }) => quotesIn(days) },
    not_judged: {
      help: "The quotes of those days that some model could not forecast.",
      value: ({ unjudged }) => unjudged,
    },
    ...tallyValues,
  },
  warnings: ({ tally }) => droppedWarnings(tally),
  plots: ({ days }) => [
    {
      title: "Errors so far",
      x: { title: "date", dates: true },
      y: { title: "sum of squared errors" },
      traces: RIVALS.map((name, rival) => {
        let total = 0;
        const y = days.map(({ logErrors }) => (total += logErrors[rival]));
        return { name, style: "line", x: days.map(({ date }) => date), y };
      }),
    },
  ],

  report: { tables: ["daily_errors"] },
  example: {
    note: "Simulated implied volatilities of four expiries on 40 days.",
    arguments: () => ({ quotes: exampleQuotes() }),
  },
});
