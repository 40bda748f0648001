import { counted, listed, wrongInput } from "../../cells/cell";
import {
  commonRows,
  describeHistory,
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
import { seriesName } from "../../cells/series";
import { logReturns } from "../../models/series/returns";
import { sum } from "../../numerics/statistics";
import type { ValueOutput } from "../define";

// What every value at risk from a history of prices has in common.

export const MOST_ASSETS = 100;
const FEWEST_RETURNS = 20;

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

export function assemblePortfolio(
  history: History,
  given: Positions,
  { holdings, window }: Settings<typeof portfolioOptions>,
): { portfolio: Portfolio; logReturns: Float64Array[] } {
  const { series, kind } = history;
  if (holdings === "units" && kind !== "prices") {
    throw wrongInput(
      "holdings",
      "units can only be valued from prices. With returns, give money amounts or weights.",
    );
  }
  const amounts = matchPositions(
    given,
    series.data.map(({ name }) => name),
  );
  const assets = series.data.map((column, j) => ({
    name: seriesName(series, column),
    values: history.values[j],
    amount: amounts[j],
  }));
  const held = assets.filter(({ amount }) => amount !== undefined);
  if (held.length > MOST_ASSETS)
    throw wrongInput("prices", `found ${held.length} assets, but the limit is ${MOST_ASSETS}.`);
  if (held.every(({ amount }) => amount === 0))
    throw wrongInput("positions", "all positions are 0, so nothing is at risk.");

  const columns = held.map(({ values }) => values);
  const extra = kind === "prices" ? 1 : 0;
  const usable = commonRows(history, columns).rows;
  const available = Math.max(0, usable.length - extra);
  const needed = Math.max(FEWEST_RETURNS, held.length + 2);
  if (window !== undefined && window > available) {
    throw wrongInput(
      "window",
      `${window} is more than the ${counted(available, "return")} that the data holds.`,
    );
  }
  const observations = window ?? available;
  if (observations < needed) {
    throw wrongInput(
      window === undefined ? "prices" : "window",
      `found ${counted(observations, "return")} on dates that all assets share, but ${counted(held.length, "asset")} need at least ${needed}.`,
    );
  }
  const from = window === undefined ? 0 : history.order.rows.indexOf(usable[available - window]);
  const { rows, skipped, longerSteps } = commonRows(
    { ...history, order: { ...history.order, rows: history.order.rows.slice(from) } },
    columns,
  );

  const returns = held.map(({ name, values }) => {
    const used = Float64Array.from(rows, (row) => values[row]);
    const column =
      kind === "prices" ? logReturns(used) : kind === "returns" ? used.map(Math.log1p) : used;
    if (column.every((r) => Math.abs(r - column[0]) < 1e-14)) {
      throw wrongInput(
        "prices",
        `the returns of "${name}" are constant, so it carries no risk that could be measured. Leave it out.`,
      );
    }
    return column;
  });
  const latest = (values: Float64Array): number =>
    values[history.order.rows.findLast((row) => values[row] > 0) ?? 0];
  const unheld = assets.filter(({ amount }) => amount === undefined).map(({ name }) => name);
  const jumpy = held
    .filter((_, j) => returns[j].some((r) => Math.abs(r) > 0.6))
    .map(({ name }) => name);
  const portfolio: Portfolio = {
    names: held.map(({ name }) => name),
    positions: Float64Array.from(held, ({ amount = 0, values }) =>
      holdings === "units" ? amount * latest(values) : amount,
    ),
    observations,
    skipped,
    longerReturns: kind === "prices" ? longerSteps : 0,
    direction: history.order.direction,
    warnings: [
      ...(unheld.length ? [`Left out for want of a position: ${listed(unheld)}.`] : []),
      ...(jumpy.length
        ? [
            `A price nearly halves or doubles in one row: ${listed(jumpy)}. Check for splits and wrong entries.`,
          ]
        : []),
    ],
  };
  return { portfolio, logReturns: returns };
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
