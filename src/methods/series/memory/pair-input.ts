import { counted, wrongInput, type Range } from "../../../cells/cell";
import { columnListOption, listedColumns } from "../../../cells/column-list";
import { commonRows, describeHistory, pricesOf, type History } from "../../../cells/history";
import type { Settings } from "../../../cells/option";
import type { Entry } from "../../../cells/result";
import { readSeries, seriesName, seriesOptions } from "../../../cells/series";
import { columnList } from "../../../cells/table";
import { timeOrder } from "../../../cells/time-order";
import type { Pair } from "../../../models/series/memory/pairs";

export const pairOptions = {
  pair: columnListOption("The two columns to trade, where the range has more.", "the only two"),
  ...seriesOptions,
};

/** Two assets on the rows where both have a price, oldest first. */
export interface PairHistory {
  names: string[];
  prices: Pair;
  /** The date or label of each row as it was given, or its number. */
  keys: Entry[];
  dates?: Float64Array;
  skipped: number;
  description: string;
}

export function readPair(
  argument: string,
  range: Range,
  settings: Settings<typeof pairOptions>,
): PairHistory {
  const found = readSeries(argument, range, settings);
  const { table, key } = found;
  const data = settings.pair ? listedColumns(table, "pair", settings.pair) : found.data;
  if (settings.pair && data.length !== 2)
    throw wrongInput("pair", `give two columns, not ${data.length}.`);
  if (data.length !== 2) {
    const example = data.slice(0, 2).map(({ position }) => position);
    const mend = data.length > 2 ? `, or add "pair=${example.join(" ")}"` : "";
    throw wrongInput(
      argument,
      `two columns of prices are needed, but found ${counted(data.length, "column")}: ${columnList(table, data)}. Select two${mend}.`,
    );
  }
  const series = { ...found, data };
  const history: History = {
    series,
    order: timeOrder(series, settings),
    kind: "prices",
    values: data.map((column) =>
      pricesOf(series, column, settings.zeros, "Give prices, not returns."),
    ),
  };
  const { rows, skipped } = commonRows(history);
  const onRows = (values: Float64Array): Float64Array =>
    Float64Array.from(rows, (row) => values[row]);
  return {
    names: data.map((column) => seriesName(series, column)),
    prices: [onRows(history.values[0]), onRows(history.values[1])],
    keys: rows.map((row) => (key ? key.cells[row] : row + 1)),
    dates: history.order.dates && onRows(history.order.dates),
    skipped,
    description: describeHistory(history),
  };
}
