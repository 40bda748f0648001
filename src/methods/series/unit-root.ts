import { counted, notAvailable, shown, wrongInput } from "../../cells/cell";
import { choiceOption, numberOption } from "../../cells/option";
import type { Entry } from "../../cells/result";
import { seriesOptions } from "../../cells/series";
import { completeRows, readTimeSeries, type TimeSeries } from "../../cells/time-series";
import {
  augmentedDickeyFuller,
  chooseDifferences,
  dfGls,
  kpss,
  mostDifferences,
  pointOptimal,
  type UnitRootTest,
} from "../../models/series/unit-root";
import { NoAnswer } from "../../numerics/failure";
import { sum } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { exampleSeries, gapWarnings } from "./autoregression";

const LEAST = 20;

function testRow(name: string, { statistic, p, lags, critical }: UnitRootTest): Entry[] {
  const stationary = statistic < critical[1];
  const beyond = `The p-value is ${stationary ? "above 0.1" : "below 0.01"}, where its table ends.`;
  const missing = name === "kpss" ? beyond : "Only critical values are tabulated for this test.";
  const verdict =
    name === "kpss"
      ? `stationarity ${stationary ? "not rejected" : "rejected"}`
      : `unit root ${stationary ? "rejected" : "not rejected"}`;
  return [name, statistic, Number.isNaN(p) ? notAvailable(missing) : p, lags, ...critical, verdict];
}

export const unitRoot = defineMethod({
  name: "UNIT_ROOT",
  title: "Unit root tests",
  group: "Describe and test a series",
  keywords: "adf augmented dickey fuller kpss ers df-gls stationarity random walk mean reversion",
  details: [
    "Each column is tested by itself, as it is: take logarithms of prices first if those are what you mean to test.",
    "The augmented Dickey-Fuller test (adf) and the two tests of Elliott, Rothenberg and Stock (ers_df_gls, ers_point_optimal) assume a unit root, and reject it when the statistic is below the critical value. The kpss test assumes stationarity, and rejects it when the statistic is above. The conclusion is at 5%.",
    "The tests of Elliott, Rothenberg and Stock have more power against slow mean reversion, unless the first observation lies far from the mean.",
  ],
  literature: [
    "Brüggemann, Härdle, Mungo and Trenkler (2008), VAR Modeling for Dynamic Loadings Driving Volatility Strings, for the point-optimal test.",
  ],
  options: {
    trend: choiceOption(["constant", "linear"], {
      help: "What a stationary series would move around.",
      default: "constant",
    }),
    lags: numberOption({
      help: "The lagged differences in the regressions, and the window of the kpss test.",
      otherwise: "chosen from the data",
      whole: true,
      min: 0,
      max: 200,
    }),
    criterion: choiceOption(["aic", "bic"], {
      help: "What chooses the lagged differences: the criterion of Akaike or of Schwarz.",
      otherwise: "aic",
    }),
    ...seriesOptions,
  },
  inputs: { series: { read: readTimeSeries, describe: (data: TimeSeries) => data.description } },
  arguments: ["series"],
  maxCells: 500_000,

  compute({ series }, { trend, lags: given, criterion }, job) {
    if (given !== undefined && criterion)
      throw wrongInput("criterion", "it chooses the lags, but those are given. Leave one out.");
    return series.names.map((name, i) => {
      job.progress(i / series.names.length, "Testing");
      const {
        values: [y],
        skipped,
        inside,
      } = completeRows([series.values[i]]);
      const size = `${shown(name)} has ${counted(y.length, "value")}`;
      if (y.length < LEAST) throw wrongInput("series", `${size}, but the tests need ${LEAST}.`);
      const most = mostDifferences(y.length, trend);
      if (given !== undefined && given > most)
        throw wrongInput("lags", `${size}, enough for at most ${most}.`);
      try {
        const lags = given ?? chooseDifferences(y, trend, criterion ?? "aic");
        const tests = {
          adf: augmentedDickeyFuller(y, lags, trend),
          kpss: kpss(y, given, trend),
          ers_df_gls: dfGls(y, lags, trend),
          ers_point_optimal: pointOptimal(y, lags, trend),
        };
        return { name, tests, observations: y.length, skipped, inside };
      } catch (error) {
        if (!(error instanceof NoAnswer)) throw error;
        throw new NoAnswer(`series: ${shown(name)} cannot be used: ${error.message} Leave it out.`);
      }
    });
  },

  plain: "tests",
  tables: {
    tests: {
      help: "Four tests for each series, with their critical values at 1%, 5% and 10%.",
      columns: [
        "series",
        "test",
        "statistic",
        "p_value",
        "lags",
        "critical_1",
        "critical_5",
        "critical_10",
        "conclusion",
      ],
      rows: (all) =>
        all.flatMap(({ name, tests }) =>
          Object.entries(tests).map(([test, result]) => [name, ...testRow(test, result)]),
        ),
    },
  },
  values: {
    observations: {
      help: "The values in the shortest series.",
      value: (all) => Math.min(...all.map(({ observations }) => observations)),
    },
    skipped: {
      help: "The missing values in all series.",
      value: (all) => sum(all.map(({ skipped }) => skipped)),
    },
  },
  warnings: (all) => gapWarnings(Math.max(...all.map(({ inside }) => inside))),

  example: {
    note: "Three simulated daily series, of which the first is nearly a random walk.",
    arguments: () => ({ series: exampleSeries() }),
  },
});
