import {
  counted,
  isMissing,
  wrongInput,
  type Cell,
  type CellError,
  type Range,
} from "../../../cells/cell";
import { columnListOption, listedColumns } from "../../../cells/column-list";
import { nameKey } from "../../../cells/names";
import { columnOption, type Settings } from "../../../cells/option";
import type { Entry } from "../../../cells/result";
import { describeLayout, readSeries, valuesOf, type SeriesSettings } from "../../../cells/series";
import { columnLabel, namedColumn, type Column, type Table } from "../../../cells/table";
import { timeOrder } from "../../../cells/time-order";
import { median } from "../../../numerics/statistics";

/** Series in which a row with a gap is still a period. */
export interface Timeline {
  table: Table;
  columns: Column[];
  /** For each column: oldest first, with NaN for a missing value. */
  values: Float64Array[];
  frame: Frame;
  warnings: string[];
  description: string;
}

/** Where the periods lie in the input. */
export interface Frame {
  /** The first row of the table that is a period. */
  first: number;
  /** The row of each period, counted from there. */
  rows: number[];
  /** The date, label or number of each row. */
  keys: Cell[];
  dates?: Float64Array;
}

/** Zeros among positive values that are far from 0 for their size of step, as prices are. */
function hasBlankZeros(values: Float64Array): boolean {
  if (!values.includes(0) || values.some((value) => value < 0)) return false;
  const positive = values.filter((value) => value > 0);
  if (positive.length < 10) return false;
  const step = median(positive.subarray(1).map((value, t) => Math.abs(value - positive[t])));
  return step > 0 && positive.every((value) => value > 10 * step);
}

export function readTimeline(argument: string, range: Range, settings: SeriesSettings): Timeline {
  const series = readSeries(argument, range, settings);
  const { table, data: columns, key } = series;
  const order = timeOrder(series, settings);
  const filled = (row: number): boolean =>
    table.columns.some(({ cells }) => !isMissing(cells[row]));
  // Without dates or labels, a blank row is all that can show a missing period.
  const rows = key ? order.rows.filter(filled) : order.rows;
  const warnings: string[] = [];
  const values = columns.map((column) => {
    const all = valuesOf(series, column, settings.zeros);
    const own = Float64Array.from(rows, (row) => all[row]);
    if (settings.zeros !== undefined || !hasBlankZeros(own)) return own;
    warnings.push(
      `The zeros in ${columnLabel(table, column)} were taken for blanks. If they are values, add "zeros=value".`,
    );
    return own.map((value) => value || NaN);
  });
  const first = rows.reduce((a, b) => Math.min(a, b), Infinity);
  const last = rows.reduce((a, b) => Math.max(a, b), 0);
  const { dates } = order;
  const frame = {
    first,
    rows: rows.map((row) => row - first),
    keys: Array.from({ length: last - first + 1 }, (_, i) => (key ? key.cells[first + i] : i + 1)),
    dates: dates && Float64Array.from(rows, (row) => dates[row]),
  };
  const gaps = rows.filter((_, t) => values.some((column) => Number.isNaN(column[t]))).length;
  const description = [
    counted(rows.length, "row"),
    counted(columns.length, "series", "series"),
    ...describeLayout(series, gaps, order),
  ].join(", ");
  return { table, columns, values, frame, warnings, description };
}

export const timelineInput = {
  read: readTimeline,
  describe: ({ description }: Timeline): string => description,
};

export const valuesIn = ({ columns, values }: Timeline, column: Column): Float64Array =>
  values[columns.indexOf(column)];

/** A user's name as part of a header or of an output's name. */
export const slug = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "_")
    .replace(/^_|_$/g, "");

/** A name for each, unlike each other and those that are `taken`. */
export function namesOf(columns: Column[], taken: string[] = []): string[] {
  const used = new Set(taken.map(nameKey));
  return columns.map(({ name, position }) => {
    let own = slug(name) || `column_${position}`;
    while (used.has(nameKey(own))) own += `_${position}`;
    used.add(nameKey(own));
    return own;
  });
}

export function dataColumn(timeline: Timeline, option: string, column: Column): Column {
  if (timeline.columns.includes(column)) return column;
  throw wrongInput(
    option,
    `${columnLabel(timeline.table, column)} was read as dates or labels. If it is data, add "date_column=none".`,
  );
}

export function refuseConstant(timeline: Timeline, column: Column): void {
  const { table } = timeline;
  const present = valuesIn(timeline, column).filter((value) => !Number.isNaN(value));
  if (present.some((value) => value !== present[0])) return;
  const found = present.length < 2 ? `has ${counted(present.length, "value")}` : "never changes";
  throw wrongInput(
    table.argument,
    `${columnLabel(table, column)} ${found}, so there is nothing to fit.`,
  );
}

export const regressionOptions = {
  response_column: { ...columnOption("The column that is explained."), otherwise: "the first" },
  regressor_columns: columnListOption("The columns that explain it.", "all the others"),
};

export function regressionColumns(
  timeline: Timeline,
  settings: Settings<typeof regressionOptions>,
): { response: Column; regressors: Column[] } {
  const { table, columns } = timeline;
  const { response_column: one, regressor_columns: many } = settings;
  const listed =
    many &&
    listedColumns(table, "regressor_columns", many).map((column) =>
      dataColumn(timeline, "regressor_columns", column),
    );
  const response =
    one === undefined
      ? (columns.find((column) => !listed?.includes(column)) ?? columns[0])
      : dataColumn(timeline, "response_column", namedColumn(table, "response_column", one));
  if (listed?.includes(response))
    throw wrongInput(
      "regressor_columns",
      `${columnLabel(table, response)} is the response. Leave it out.`,
    );
  return { response, regressors: listed ?? columns.filter((column) => column !== response) };
}

/** The rows of the input in their order: the key, and then each path's entry or `none`. */
export function alignedRows(
  { rows, keys }: Frame,
  paths: ArrayLike<number>[],
  none: CellError,
): Entry[][] {
  const table = keys.map((key) => [key, ...paths.map((): Entry => none)]);
  rows.forEach((row, t) =>
    paths.forEach((path, j) => {
      if (!Number.isNaN(path[t])) table[row][j + 1] = path[t];
    }),
  );
  return table;
}
