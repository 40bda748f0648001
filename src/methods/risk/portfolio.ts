import { counted, listed, wrongInput } from "../../cells/cell";
import {
  commonRows,
  describeHistory,
  gapWarnings,
  historyOptions,
  readHistory,
  type History,
} from "../../cells/history";
import { choiceOption, numberOption, type Settings } from "../../cells/option";
import {
  describePositions,
  matchPositions,
  positionOptions,
  readPositions,
  type Positions,
} from "../../cells/positions";
import { seriesName, type Series } from "../../cells/series";
import { namedColumn } from "../../cells/table";
import { isConstant, windowOf, type RiskDay } from "../../models/risk/day";
import { logReturns } from "../../models/series/returns";
import { sum } from "../../numerics/statistics";
import type { ValueOutput } from "../define";

// What every value at risk from a history of prices has in common.

export const MOST_ASSETS = 100;
export const FEWEST_RETURNS = 20;

export const portfolioOptions = {
  holdings: choiceOption(["amounts", "units"], {
    help: "Amounts are money or weights. Units are numbers of shares, valued at the latest prices.",
    default: "amounts",
  }),
  window: numberOption({
    help: "How many of the latest returns to use.",
    otherwise: "all",
    whole: true,
    min: FEWEST_RETURNS,
  }),
  ...historyOptions,
  ...positionOptions,
};

export const portfolioInputs = {
  prices: { read: readHistory, describe: describeHistory },
  positions: { read: readPositions, describe: describePositions },
};

/** The assets held, and how their history was used. */
export interface Portfolio {
  names: string[];
  /** Money in each asset. */
  positions: Float64Array;
  observations: number;
  skipped: number;
  longerReturns: number;
  direction: string;
  warnings: string[];
}

/** The assets that have a position, on the dates that they all share. */
export interface Held {
  assets: { name: string; amount: number; values: Float64Array }[];
  /** The table's rows, oldest first. Prices have one more than returns. */
  rows: number[];
  logReturns: Float64Array[];
  unheld: string[];
  /** The place of the market index among the assets. */
  index?: number;
}

/** The market index is held too, if only with nothing in it. Unlabelled positions may pass it over. */
function amountsWithIndex(
  { data }: Series,
  given: Positions,
  index?: number,
): (number | undefined)[] {
  const passedOver =
    index !== undefined && !given.names && given.amounts.length === data.length - 1;
  const amounts = matchPositions(
    passedOver ? { amounts: given.amounts.toSpliced(index, 0, 0) } : given,
    data.map(({ name }) => name),
  );
  return amounts.map((amount, j) => (j === index ? (amount ?? 0) : amount));
}

export function heldAssets(
  history: History,
  given: Positions,
  holdings: string,
  indexName?: string,
): Held {
  const { series, kind } = history;
  if (holdings === "units" && kind !== "prices") {
    throw wrongInput(
      "holdings",
      "units can only be valued from prices. With returns, give money amounts or weights.",
    );
  }
  const column =
    indexName === undefined
      ? undefined
      : series.data.indexOf(
          namedColumn({ ...series.table, columns: series.data }, "index", indexName),
        );
  const amounts = amountsWithIndex(series, given, column);
  const names = series.data.map((column) => seriesName(series, column));
  const assets = amounts.flatMap((amount, j) =>
    amount === undefined ? [] : [{ name: names[j], amount, values: history.values[j] }],
  );
  if (assets.length > MOST_ASSETS)
    throw wrongInput("prices", `found ${assets.length} assets, but the limit is ${MOST_ASSETS}.`);
  if (assets.every(({ amount }) => amount === 0))
    throw wrongInput("positions", "all positions are 0, so nothing is at risk.");

  const columns = assets.map(({ values }) => values);
  const { rows } = commonRows(history, columns);
  const returns = columns.map((values) => {
    const used = Float64Array.from(rows, (row) => values[row]);
    return kind === "prices" ? logReturns(used) : kind === "returns" ? used.map(Math.log1p) : used;
  });
  const unheld = names.filter((_, j) => amounts[j] === undefined);
  const index = column === undefined ? undefined : columns.indexOf(history.values[column]);
  return { assets, rows, logReturns: returns, unheld, index };
}

export function checkWindow(held: Held, window: number | undefined): void {
  const available = held.logReturns[0].length;
  const needed = Math.max(FEWEST_RETURNS, held.assets.length + 2);
  if (window !== undefined && window > available) {
    throw wrongInput(
      "window",
      `${window} is more than the ${counted(available, "return")} that the data holds.`,
    );
  }
  if ((window ?? available) < needed) {
    throw wrongInput(
      window === undefined ? "prices" : "window",
      `found ${counted(window ?? available, "return")} on dates that all assets share, but ${counted(held.assets.length, "asset")} need at least ${needed}.`,
    );
  }
}

/** Describes the use of the latest `window` returns, or of all, with positions at the latest prices. */
export function describePortfolio(
  history: History,
  held: Held,
  { holdings, window }: Pick<Settings<typeof portfolioOptions>, "holdings" | "window">,
): Portfolio {
  const { assets, unheld } = held;
  const { order, kind } = history;
  const available = held.logReturns[0].length;
  const observations = window ?? available;
  const returns = held.logReturns.map((column) => column.subarray(available - observations));
  const constant = returns.findIndex(isConstant);
  if (constant >= 0) {
    throw wrongInput(
      "prices",
      `the returns of "${assets[constant].name}" are constant, so it carries no risk that could be measured. Leave it out.`,
    );
  }
  const from = window === undefined ? 0 : order.rows.indexOf(held.rows[available - window]);
  const used = { ...history, order: { ...order, rows: order.rows.slice(from) } };
  const columns = assets.map(({ values }) => values);
  const { skipped, longerSteps } = commonRows(used, columns);
  const latest = (values: Float64Array): number =>
    values[order.rows.findLast((row) => values[row] > 0) ?? 0];
  const names = assets.map(({ name }) => name);
  const jumpy = names.filter((_, j) => returns[j].some((r) => Math.abs(r) > 0.6));
  return {
    names,
    positions: Float64Array.from(assets, ({ amount, values }) =>
      holdings === "units" ? amount * latest(values) : amount,
    ),
    observations,
    skipped,
    longerReturns: kind === "prices" ? longerSteps : 0,
    direction: order.direction,
    warnings: [
      ...(unheld.length ? [`Left out for want of a position: ${listed(unheld)}.`] : []),
      ...gapWarnings(used, columns),
      ...(jumpy.length
        ? [
            `A price nearly halves or doubles in one row: ${listed(jumpy)}. Check for splits and wrong entries.`,
          ]
        : []),
    ],
  };
}

/** The portfolio, the log returns in its window, and the day for which a plain call forecasts. */
export function assemblePortfolio(
  history: History,
  given: Positions,
  settings: Settings<typeof portfolioOptions> & { index?: string },
): { portfolio: Portfolio; logReturns: Float64Array[]; day: RiskDay } {
  const held = heldAssets(history, given, settings.holdings, settings.index);
  checkWindow(held, settings.window);
  const portfolio = describePortfolio(history, held, settings);
  const { names, positions, observations } = portfolio;
  const day = {
    names,
    positions,
    past: held.logReturns,
    window: observations,
    index: held.index,
    step: 0,
  };
  return { portfolio, logReturns: windowOf(day), day };
}

export const portfolioValues: Record<string, ValueOutput<{ portfolio: Portfolio }>> = {
  portfolio_value: {
    help: "The sum of the positions.",
    value: ({ portfolio }) => sum(portfolio.positions),
  },
  assets: { help: "The number of assets used.", value: ({ portfolio }) => portfolio.names.length },
  observations: {
    help: "The returns used per asset.",
    value: ({ portfolio }) => portfolio.observations,
  },
  skipped: { help: "The rows left out for a gap.", value: ({ portfolio }) => portfolio.skipped },
  longer_returns: {
    help: "The returns that span a gap.",
    value: ({ portfolio }) => portfolio.longerReturns,
  },
  row_order: { help: "How the rows ran.", value: ({ portfolio }) => portfolio.direction },
};
