import { counted, notAvailable, shown, wrongInput } from "../../../cells/cell";
import { seedOption } from "../../../cells/market-options";
import { numberOption, numbersOption } from "../../../cells/option";
import { differencesOf } from "../../../models/series/memory/description";
import { noiseSampler } from "../../../models/series/memory/fractional-noise";
import { breakSignals, logSpread, tradePair } from "../../../models/series/memory/pairs";
import {
  blockLengths,
  hurstAnalysis,
  SHORTEST_BLOCK,
  type HurstAnalysis,
} from "../../../models/series/memory/rescaled-range";
import { NoAnswer } from "../../../numerics/failure";
import type { Job } from "../../../numerics/job";
import { Random } from "../../../numerics/random";
import { fitLine, mean, standardDeviation } from "../../../numerics/statistics";
import { defineMethod, type ValueOutput } from "../../define";
import { rounded, weekday } from "../../example-data";
import { TRADING_CHAPTER } from "./literature";
import { pairOptions, readPair, type PairHistory } from "./pair-input";
import { dailyRows, MEASURES, pairsPlots, tradeRows, type PairsStudy } from "./pairs-results";

const SHUFFLES = 199;
const FEWEST_FOR_HURST = 50;

function hurstOfSpread(spread: Float64Array, seed: number, job: Job): HurstAnalysis | undefined {
  const steps = differencesOf(spread);
  if (steps.length < FEWEST_FOR_HURST || standardDeviation(steps) < 1e-12) return undefined;
  const lengths = blockLengths(SHORTEST_BLOCK, steps.length >> 1);
  return hurstAnalysis(
    steps,
    { lengths, benchmark: "shuffled", replications: SHUFFLES, seed },
    job,
  );
}

function ofHurst(help: string, of: (hurst: HurstAnalysis) => number): ValueOutput<PairsStudy> {
  const none = notAvailable("The spread is too short or too still for a Hurst coefficient.");
  return { help, value: ({ hurst }) => (hurst ? of(hurst) : none) };
}

function reverts({ p, line, benchmarks }: HurstAnalysis): boolean {
  return p <= 0.05 && line.slope < mean(benchmarks);
}

export const pairsBacktest = defineMethod({
  name: "PAIRS_BACKTEST",
  title: "Pairs trading backtest",
  group: "Describe and test a series",
  keywords: "spread mean reversion statistical arbitrage long short strategy hurst antipersistence",
  details: [
    "The spread is the logarithm of the first price over the second. When it falls below its lowest value of the preceding window, the rule buys one share of the first asset and sells the same value of the second. When it rises above its highest, the rule does the reverse. A position is held until the opposite signal, and the last is closed at the last prices.",
    'Profits are in the currency of the prices, without interest, dividends or fees for borrowing shares; "stake=" makes pairs comparable. Trades are made at the very prices that give the signal, which flatters prices that bounce between bid and ask: check with "delay=1".',
    "Several windows and rates of costs give a row each. The other tables, the summary and the plots are for the first of each. The best of many windows or pairs will look better than it is.",
  ],
  literature: [TRADING_CHAPTER],
  options: {
    window: numbersOption({
      help: "The preceding rows whose lowest and highest spread give the signals.",
      default: [50],
      whole: true,
      min: 1,
      most: 50,
    }),
    costs: numbersOption({
      help: "The costs, as a share of each purchase and sale.",
      default: [0.005],
      min: 0,
      most: 20,
      slip: (costs) =>
        costs >= 0.1
          ? `would be ${shown(100 * costs)}% of each trade. For ${costs}%, write ${shown(costs / 100)}.`
          : undefined,
    }),
    delay: numberOption({
      help: "The rows from a signal to its trade.",
      default: 0,
      whole: true,
      min: 0,
      max: 250,
    }),
    stake: numberOption({
      help: "The value of each leg when a trade is opened.",
      otherwise: "one share of the first asset",
      above: 0,
    }),
    seed: seedOption,
    ...pairOptions,
  },
  inputs: { prices: { read: readPair, describe: ({ description }: PairHistory) => description } },
  arguments: ["prices", "window", "costs"],
  maxCells: 600_000,

  compute({ prices: history }, { window: windows, costs: rates, delay, stake, seed }, job) {
    const spread = logSpread(history.prices);
    const needed = Math.max(...windows) + delay + 2;
    if (spread.length < needed) {
      throw wrongInput(
        "prices",
        `found ${counted(spread.length, "row")} with both prices, but a window of ${Math.max(...windows)} needs ${needed}. Use a shorter window or more prices.`,
      );
    }
    if (standardDeviation(spread) < 1e-12)
      throw wrongInput("prices", "their ratio never changes, so there is no spread to trade.");
    const runsOf = (window: number): PairsStudy["first"][] => {
      const signals = breakSignals(spread, window);
      return rates.map((costs) => ({
        ...{ window, costs, ...signals },
        ...tradePair(history.prices, signals.sides, { costs, delay, stake }),
      }));
    };
    const performance = windows.flatMap((window) =>
      runsOf(window).map((run) =>
        Object.fromEntries(Object.entries(MEASURES).map(([name, [, of]]) => [name, of(run)])),
      ),
    );
    const hurst = hurstOfSpread(spread, seed, job);
    const study: PairsStudy = { history, spread, hurst, first: runsOf(windows[0])[0], performance };
    return study;
  },

  plain: "performance",
  headline: { net_profit: "Net profit", hurst: "Hurst coefficient" },
  tables: {
    performance: {
      help: "The result of each window at each rate of costs.",
      columns: Object.keys(MEASURES),
      rows: ({ performance }) => performance.map((measures) => Object.values(measures)),
    },
    trades: {
      help: "Each trade, with the shares held of both assets, negative where sold short.",
      columns: [
        "opened",
        "closed",
        "first_shares",
        "second_shares",
        "opening_spread",
        "closing_spread",
        "gross_profit",
        "costs_paid",
        "net_profit",
      ],
      rows(study) {
        if (study.first.trades.length) return tradeRows(study);
        throw new NoAnswer("output: the rule made no trade. Try a shorter window.");
      },
    },
    path: {
      help: "For each row with both prices, oldest first: the signal's limits, the side held in the first asset, and the net profit so far.",
      columns: ["date", "spread", "lower", "upper", "position", "net_profit"],
      rows: dailyRows,
    },
  },
  values: {
    ...Object.fromEntries(
      Object.entries(MEASURES).map(([name, [help]]): [string, ValueOutput<PairsStudy>] => [
        name,
        { help, value: ({ performance }) => performance.map((measures) => measures[name]) },
      ]),
    ),
    signal: {
      help: "What the rule wants after the last row: 1 is long the first asset, −1 short, 0 neither.",
      value: ({ first }) => first.sides.at(-1),
    },
    hurst: ofHurst(
      "The Hurst coefficient of the spread. A low one means that it reverts.",
      ({ line }) => line.slope,
    ),
    hurst_p_value: ofHurst(
      `Two-sided, against ${SHUFFLES} random orders of the spread's changes.`,
      ({ p }) => p,
    ),
    beta: {
      help: "The slope of the first log price on the second. The rule takes it as 1.",
      value: ({ history: { prices } }) =>
        prices[1].every((price) => price === prices[1][0])
          ? notAvailable("The second price never changes.")
          : fitLine(prices[1].map(Math.log), prices[0].map(Math.log)).slope,
    },
    observations: { help: "The rows with both prices.", value: ({ spread }) => spread.length },
    skipped: { help: "The rows with a missing price.", value: ({ history }) => history.skipped },
  },
  warnings: ({ history, first: { trades }, hurst }) =>
    [
      history.skipped > 0 && `Left out ${counted(history.skipped, "row")} with a missing price.`,
      trades.length < 10 &&
        `The rule made ${counted(trades.length, "trade")}, too few to judge it by.`,
      hurst !== undefined &&
        !reverts(hurst) &&
        "The Hurst coefficient shows no reversion at 5%, so a profit may be luck.",
    ].filter((warning) => warning !== false),
  plots: pairsPlots,

  report: { tables: ["trades"] },
  example: {
    note: "Simulated daily prices of two share classes, whose spread has a Hurst coefficient of 0.2.",
    arguments() {
      const [days, random] = [750, new Random(5)];
      const steps = noiseSampler(0.2, days, () => random.normal())();
      let [level, spread] = [Math.log(40), 0.1];
      const rows = Array.from(steps, (step, day) => {
        level += 0.012 * random.normal();
        spread += 0.015 * step;
        return [weekday(day), rounded(Math.exp(level + spread), 2), rounded(Math.exp(level), 2)];
      });
      return { prices: [["date", "Voting", "Preferred"], ...rows] };
    },
  },
});
