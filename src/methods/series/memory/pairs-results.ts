import { notAvailable } from "../../../cells/cell";
import type { Entry } from "../../../cells/result";
import {
  largestDrawdown,
  type Signals,
  type Trade,
  type Trading,
} from "../../../models/series/memory/pairs";
import type { HurstAnalysis } from "../../../models/series/memory/rescaled-range";
import { mean, sum } from "../../../numerics/statistics";
import type { Plot, Trace } from "../../plot";
import { plotted } from "../return-series";
import { hurstPlot } from "./memory-plots";
import type { PairHistory } from "./pair-input";

export interface Run extends Trading {
  window: number;
  costs: number;
}

export interface PairsStudy {
  history: PairHistory;
  spread: Float64Array;
  hurst?: HurstAnalysis;
  /** The first window at the first rate of costs, in full. */
  first: Run & Signals;
  /** The measures of every window at every rate. */
  performance: Record<string, Entry>[];
}

const netOf = ({ gross, costs }: Trade): number => gross - costs;

function perTrade(of: (trade: Trade) => number): (run: Run) => Entry {
  return ({ trades }) =>
    trades.length ? mean(trades.map(of)) : notAvailable("The rule made no trade.");
}

export const MEASURES: Record<string, [help: string, of: (run: Run) => Entry]> = {
  window: ["The rows over which the spread's range is taken.", (run) => run.window],
  costs: ["The costs, as a share of each purchase and sale.", (run) => run.costs],
  net_profit: ["The total cash flow after costs.", ({ trades }) => sum(trades.map(netOf))],
  gross_profit: ["The same before costs.", ({ trades }) => sum(trades.map(({ gross }) => gross))],
  reversals: ["How often the position turned.", ({ trades }) => Math.max(0, trades.length - 1)],
  winning_share: ["Of the trades, after costs.", perTrade((trade) => Number(netOf(trade) > 0))],
  mean_return: [
    "A trade's net profit over the value of one leg, on average.",
    perTrade((trade) => netOf(trade) / trade.stake),
  ],
  max_drawdown: [
    "The largest fall of the net profit, with open trades at market prices.",
    ({ profits }) => largestDrawdown(profits),
  ],
  last_trade_profit: [
    "The part of the net profit that comes from closing the last trade at the last prices.",
    ({ trades }) => sum(trades.slice(-1).map(netOf)),
  ],
};

export function tradeRows({ history: { keys }, first, spread }: PairsStudy): Entry[][] {
  return first.trades.map((trade) => [
    ...[keys[trade.opened], keys[trade.closed], ...trade.shares],
    ...[spread[trade.opened], spread[trade.closed], trade.gross, trade.costs, netOf(trade)],
  ]);
}

export function dailyRows({ history, first, spread }: PairsStudy): Entry[][] {
  const early = notAvailable("The first window is not yet full.");
  return history.keys.map((key, t) => [
    key,
    spread[t],
    ...(t < first.window ? [early, early] : [first.lower[t], first.upper[t]]),
    first.positions[t],
    first.profits[t],
  ]);
}

export function pairsPlots({ history, first, spread, hurst }: PairsStudy): Plot[] {
  const { names, dates } = history;
  // Years that stand for dates are no serial numbers.
  const isDated = dates !== undefined && dates[0] > 3000;
  const times = isDated ? dates : spread.map((_, t) => t + 1);
  const axis = isDated ? { title: "date", dates: true } : { title: "observation" };
  const x = plotted(times);
  const entries = (side: number, name: string, tone: Trace["tone"]): Trace => {
    const rows = first.trades
      .filter(({ shares, opened }) => Math.sign(shares[0]) === side && times[opened] >= x[0])
      .map(({ opened }) => opened);
    return {
      name,
      style: "points",
      tone,
      x: rows.map((t) => times[t]),
      y: rows.map((t) => spread[t]),
    };
  };
  const signals: Trace[] = [
    { name: "spread", style: "line", tone: "quiet", x, y: plotted(spread) },
    entries(1, `buy ${names[0]}`, "first"),
    entries(-1, `sell ${names[0]}`, "second"),
  ];
  return [
    {
      title: `Net profit with a window of ${first.window}`,
      x: axis,
      y: { title: "profit" },
      traces: [{ name: "net profit", style: "area", x, y: plotted(first.profits) }],
    },
    {
      title: "Spread and trades",
      x: axis,
      y: { title: `log(${names[0]} / ${names[1]})` },
      traces: signals.filter(({ y }) => y.length > 0),
    },
    ...(hurst ? [hurstPlot("Hurst plot of the spread", hurst)] : []),
  ];
}
