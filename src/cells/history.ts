import { correlation, median, midRank, sorted } from "../numerics/statistics";
import { counted, isVoid, shown, wrongInput, type Range } from "./cell";
import { hasPercentSigns, numbersOf } from "./column-values";
import { choiceOption, readingOption, type Settings } from "./option";
import {
  describeLayout,
  readSeries,
  seriesOptions,
  valuesOf,
  type Series,
  type SeriesSettings,
} from "./series";
import { columnLabel, wrongCell, type Column } from "./table";
import { timeOrder, type TimeOrder } from "./time-order";

export type HistoryKind = "prices" | "returns" | "log_returns";

export const historyOptions = {
  data: choiceOption(["prices", "returns", "log_returns"], {
    help: "What the range holds. Returns are simple returns.",
    otherwise: "prices",
  }),
  units: readingOption(
    choiceOption(["decimal", "percent"], {
      help: "Whether a return of 1% is written 0.01 or 1.",
      otherwise: "decimal",
      only: { data: ["returns", "log_returns"] },
    }),
  ),
  ...seriesOptions,
};

/** Prices or returns of several assets over time. */
export interface History {
  series: Series;
  order: TimeOrder;
  kind: HistoryKind;
  /** One per data column, in the table's rows, with NaN for a gap. Returns are decimals. */
  values: Float64Array[];
}

const present = (values: Float64Array): Float64Array => values.filter((x) => !Number.isNaN(x));

/** How much each value is like the one before: near one for prices, near zero for returns. */
function persistence(values: Float64Array): number {
  const ascending = sorted(values);
  const ranks = values.map((value) => midRank(ascending, value));
  return correlation(ranks.subarray(1), ranks.subarray(0, -1));
}

/** Positive and wandering. A sorted sample is persistent too, but does not wander. */
export function looksLikePrices(withGaps: Float64Array): boolean {
  const values = present(withGaps)
    .filter((value) => value !== 0)
    .subarray(0, 5000);
  const moves = values.subarray(1).map((value, i) => value - values[i]);
  const wanders = moves.some((move) => move > 0) && moves.some((move) => move < 0);
  const significant = Math.min(0.8, Math.max(0.6, 4 / Math.sqrt(values.length)));
  return (
    values.length >= 15 &&
    values.every((value) => value > 0) &&
    wanders &&
    persistence(values) > significant
  );
}

export function readPrices(
  argument: string,
  range: Range,
  settings: SeriesSettings,
  ifReturns: string,
): History {
  const series = readSeries(argument, range, settings);
  const values = series.data.map((column) => pricesOf(series, column, settings.zeros, ifReturns));
  return { series, order: timeOrder(series, settings), kind: "prices", values };
}

export function pricesOf(
  { table }: Series,
  column: Column,
  zeros: SeriesSettings["zeros"],
  ifReturns: string,
): Float64Array {
  const values = numbersOf(table, column);
  const wrong = values.findIndex((price) => price < 0 || (price === 0 && zeros === "value"));
  if (wrong >= 0)
    throw wrongCell(table, column, wrong, `but prices must be positive. ${ifReturns}`);
  return values.map((price) => price || NaN);
}

export function readHistory(
  argument: string,
  range: Range,
  settings: Settings<typeof historyOptions>,
): History {
  const kind = settings.data ?? "prices";
  if (kind === "prices") {
    const history = readPrices(
      argument,
      range,
      settings,
      'If these are returns, add "data=returns".',
    );
    if (settings.data === undefined) refuseGrossReturns(history);
    return history;
  }
  const series = readSeries(argument, range, settings);
  const values = series.data.map((column) => returnsOf(series, column, kind, settings));
  return { series, order: timeOrder(series, settings), kind, values };
}

function refuseGrossReturns({ series, values }: History): void {
  const suspects = values
    .map(present)
    .filter(
      (column) =>
        column.length >= 50 &&
        Math.abs(median(column) - 1) < 0.05 &&
        persistence(column.subarray(0, 5000)) < 0.3,
    );
  if (suspects.length < values.length) return;
  throw wrongInput(
    series.table.argument,
    'the values jump around 1 like price ratios. Subtract 1 and add "data=returns", or confirm with "data=prices".',
  );
}

function returnsOf(
  series: Series,
  column: Column,
  kind: HistoryKind,
  { units, zeros }: Settings<typeof historyOptions>,
): Float64Array {
  const { table } = series;
  const refuse = (problem: string): Error =>
    wrongInput(table.argument, `${columnLabel(table, column)} ${problem}`);
  const given = valuesOf(series, column, zeros);
  const filled = present(given);
  if (filled.every((value) => value >= 0) && (looksLikePrices(given) || median(filled) > 0.9)) {
    throw refuse(`looks like prices, not returns. Leave out "data=${kind}".`);
  }
  if (units === "percent" && hasPercentSigns(column))
    throw refuse('has percent signs already. Leave out "units=percent".');
  const typical = median(filled.filter((value) => value !== 0).map(Math.abs));
  if (units === undefined && typical > 0.15) {
    throw refuse(
      `typically moves by ${shown(Number(typical.toPrecision(2)))}, which looks like percent. Add "units=percent", or confirm with "units=decimal".`,
    );
  }
  const returns = units === "percent" ? given.map((value) => value / 100) : given;
  const ruin = kind === "returns" ? returns.findIndex((value) => value <= -1) : -1;
  if (ruin >= 0) {
    const mend = units === "percent" ? "" : ' If these are percentages, add "units=percent".';
    throw wrongCell(table, column, ruin, `but a simple return must be above −100%.${mend}`);
  }
  return returns;
}

export interface CommonRows {
  /** The rows, oldest first, on which every chosen column has a value. */
  rows: number[];
  /** Rows left out because a chosen column has none. Empty rows do not count. */
  skipped: number;
  /** Steps between the rows in use that pass over a row which was left out. */
  longerSteps: number;
}

export function commonRows({ series, order, values }: History, chosen = values): CommonRows {
  const common: CommonRows = { rows: [], skipped: 0, longerSteps: 0 };
  const { columns } = series.table;
  let gap = false;
  for (const row of order.rows) {
    if (chosen.every((column) => !Number.isNaN(column[row]))) {
      if (gap && common.rows.length) common.longerSteps++;
      common.rows.push(row);
      gap = false;
    } else {
      const empty = columns.every(({ cells }) => isVoid(cells[row]));
      if (!empty) common.skipped++;
      // Beside no other column, a blank cannot be told from a missing price.
      gap ||= !empty || columns.length === 1;
    }
  }
  return common;
}

/** One sparse column, such as a volume with zeros, costs the others their rows too. */
export function gapWarnings(history: History, chosen = history.values): string[] {
  const { rows, skipped } = commonRows(history, chosen);
  if (skipped <= rows.length / 4) return [];
  const gaps = chosen.map(
    (column) => history.order.rows.filter((row) => Number.isNaN(column[row])).length,
  );
  const { table, data } = history.series;
  const sparsest = data[history.values.indexOf(chosen[gaps.indexOf(Math.max(...gaps))])];
  const share = `${skipped.toLocaleString("en-US")} of ${counted(skipped + rows.length, "row")}`;
  return [`Left out for gaps: ${share}. ${columnLabel(table, sparsest)} has the most.`];
}

export function describeHistory(history: History): string {
  const { rows, skipped } = commonRows(history);
  const size = [counted(rows.length + skipped, "row"), counted(history.values.length, "asset")];
  return [...size, ...describeLayout(history.series, skipped, history.order)].join(", ");
}
