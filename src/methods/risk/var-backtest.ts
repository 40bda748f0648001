import { counted, notAvailable, wrongInput } from "../../cells/cell";
import { isoDate } from "../../cells/date-text";
import { levelOption } from "../../cells/market-options";
import { numberOption } from "../../cells/option";
import { forecastOrigins, runBacktest, type Backtest } from "../../models/risk/backtest";
import type { Risk } from "../../models/risk/measures";
import { sum } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { modelOption, modelOptions, MODELS } from "./backtest-models";
import {
  checkWindow,
  describePortfolio,
  FEWEST_RETURNS,
  heldAssets,
  portfolioInputs,
  portfolioOptions,
  portfolioValues,
} from "./portfolio";
import type { VarModel } from "./var-model";
import { portfolioExample } from "./var-outputs";
import {
  DAY_COLUMNS,
  dayRows,
  judge,
  labelRows,
  periodOption,
  VERDICT_HEADLINE,
  verdictTables,
  verdictValues,
  verdictWarnings,
  type Judged,
} from "./verdict";
import { verdictPlots } from "./verdict-plots";

/** Over all days and assets: the returns that are fitted and those that are simulated. */
const MOST_RETURNS = 2e10;

/** The models' own options that the backtest must know of. A model may lack any of them. */
interface Shared {
  horizon?: number;
  draws?: number;
  index?: string;
}

function checkLength(returns: number, window: number, horizon: number, days?: number): void {
  const possible = Math.floor((returns - window) / horizon);
  if (possible < 1) {
    throw wrongInput(
      "prices",
      `found ${counted(returns, "return")}, but a window of ${window} needs at least ${window + horizon} to leave one forecast to test. Select more rows, or shorten "window".`,
    );
  }
  if (days !== undefined && days > possible) {
    throw wrongInput(
      "days",
      `${days} is more than the ${counted(possible, "forecast")} that the data allows after a window of ${window}.`,
    );
  }
}

function checkWork(returns: number): void {
  if (returns <= MOST_RETURNS) return;
  throw wrongInput(
    "days",
    `the backtest would fit and simulate ${counted(returns, "return")}, but the limit is ${counted(MOST_RETURNS, "return")}. Use fewer days or draws, or a shorter window.`,
  );
}

function measure({ forecasts }: Backtest, level: number, key: keyof Risk): Float64Array {
  return Float64Array.from(forecasts, (risks) =>
    typeof risks === "string" ? NaN : risks[level][key],
  );
}

function failureWarnings({ days, failures }: Judged & { failures: string[] }): string[] {
  const first = failures.findIndex(Boolean);
  if (first < 0) return [];
  const label = days.labels[first];
  return [
    `The model has no forecast for ${counted(failures.filter(Boolean).length, "day")}, which the tests leave out. ` +
      `The first is ${days.dated ? isoDate(Number(label)) : label}: ${failures[first].replace(/^prices: /, "")}`,
  ];
}

export const varBacktest = defineMethod({
  name: "VAR_BACKTEST",
  title: "Backtest of value at risk",
  group: "Measure market risk",
  keywords:
    "var compare methods validation kupiec christoffersen basel traffic light exceedances exceptions violations rolling window",
  details: [
    "Moves a window through the history. Each day the model is fitted anew to the returns before that day, and its value at risk is set against the profit that followed. A forecast is what the model's own function gives on the prices up to the day before.",
    'A row is dated by the day on which its profit arose, and exceeded is 1 where the loss was larger than the value at risk. Amounts are held constant from day to day; with "holdings=units" the numbers of shares are, at the prices of each day.',
    "Kupiec's test asks whether exceedances are as frequent as promised, and Christoffersen's also whether they come in runs. The traffic light is the Basel Committee's, for the latest 250 days. With a longer horizon the forecasts lie that far apart, so that their periods do not overlap.",
    'To compare windows on the same days, set "days". For calibration plots and the Brier score, give the result to VAR_TEST.',
  ],
  literature: [
    "Giacomini and Härdle (2005), Value-at-Risk Calculations with Time Varying Copulae.",
    "Härdle, Hlávka and Stahl (2006), On the Appropriateness of Inappropriate VaR Models.",
  ],
  options: {
    level: levelOption,
    model: modelOption,
    ...modelOptions,
    ...portfolioOptions,
    holdings: {
      ...portfolioOptions.holdings,
      help: "Amounts are money or weights. Units are numbers of shares, valued at each day's prices.",
    },
    window: numberOption({
      help: "How many returns each forecast is fitted to.",
      default: 250,
      whole: true,
      min: FEWEST_RETURNS,
    }),
    days: numberOption({
      help: "How many of the latest forecasts to test.",
      otherwise: "all",
      whole: true,
      min: 1,
    }),
    period: periodOption,
  },
  inputs: portfolioInputs,
  arguments: ["prices", "positions", "level"],
  maxCells: 2_200_000,

  compute({ prices, positions }, settings, job) {
    const { window, holdings } = settings;
    const { horizon = 1, draws = 0, index } = settings as Shared;
    const held = heldAssets(prices, positions, holdings, index);
    const { assets, rows, logReturns } = held;
    const returns = logReturns[0].length;
    checkLength(returns, window, horizon, settings.days);
    checkWindow(held, window);
    const origins = forecastOrigins(returns, window, horizon, settings.days);
    checkWork(origins.length * assets.length * (window + draws * horizon));
    const portfolio = describePortfolio(prices, held, {
      holdings,
      window: settings.days && returns - origins[0] + window,
    });
    const positionsAt = (known: number): Float64Array =>
      Float64Array.from(assets, ({ amount, values }) =>
        holdings === "units" ? amount * values[rows[known]] : amount,
      );
    const model: VarModel = MODELS[settings.model];
    const backtest = runBacktest(
      {
        names: portfolio.names,
        index: held.index,
        logReturns,
        window,
        origins,
        horizon,
        positionsAt,
      },
      model.forecaster(settings),
      job,
    );
    const ends = origins.map((known) => rows[rows.length - 1 - (returns - known - horizon)]);
    const days = { ...labelRows(prices.series, prices.order, ends), profits: backtest.profits };
    return {
      portfolio,
      days,
      verdicts: settings.level.map((level, i) =>
        judge(days, measure(backtest, i, "valueAtRisk"), level, settings.period),
      ),
      shortfalls: settings.level.map((_, i) => measure(backtest, i, "shortfall")),
      failures: backtest.forecasts.map((risks) => (typeof risks === "string" ? risks : "")),
    };
  },

  plain: "backtest",
  headline: VERDICT_HEADLINE,
  values: {
    ...verdictValues,
    shortfall_ratio: {
      help: "The losses on days of exceedance, over their forecast expected shortfalls. Above 1, the tail was worse than forecast.",
      value: ({ days, verdicts, shortfalls }) =>
        verdicts.map(({ exceeded, exceedances }, i) => {
          const inTail = (values: Float64Array): number =>
            sum(values.filter((_, t) => exceeded[t] === 1));
          return exceedances
            ? -inTail(days.profits) / inTail(shortfalls[i])
            : notAvailable("There was no exceedance.");
        }),
    },
    failed_days: {
      help: "The days for which the model had no forecast.",
      value: ({ failures }) => failures.filter(Boolean).length,
    },
    ...portfolioValues,
  },
  tables: {
    backtest: {
      help: "Each day's profit, the value at risk that was forecast for it at the first level, and 1 if the loss was larger.",
      columns: DAY_COLUMNS,
      rows: (fit) => dayRows(fit, (t) => fit.failures[t]),
    },
    ...verdictTables,
    risk: {
      help: "The same for every level, with the expected shortfall.",
      columns: ["date", "level", "pnl", "var", "es", "exceeded"],
      rows: ({ days, verdicts, shortfalls }) =>
        verdicts.flatMap(({ level, valuesAtRisk, exceeded }, i) =>
          days.labels.map((label, t) => [
            label,
            level,
            days.profits[t],
            valuesAtRisk[t],
            shortfalls[i][t],
            exceeded[t],
          ]),
        ),
    },
  },
  warnings: (fit) => [...fit.portfolio.warnings, ...failureWarnings(fit), ...verdictWarnings(fit)],
  plots: verdictPlots,

  report: { tables: ["tests", "periods"] },
  example: portfolioExample("model=historical", 751),
});
