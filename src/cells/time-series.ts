import { counted, isMissing, wrongInput, type Range } from "./cell";
import { describeLayout, readSeries, seriesName, valuesOf, type SeriesSettings } from "./series";
import { columnLabel } from "./table";
import { timeOrder } from "./time-order";

/** Series of any kind, taken as they are. */
export interface TimeSeries {
  names: string[];
  /** Oldest first, with NaN for a missing value, and without the rows that are wholly blank. */
  values: Float64Array[];
  description: string;
}

export function readTimeSeries(
  argument: string,
  range: Range,
  settings: SeriesSettings,
): TimeSeries {
  const series = readSeries(argument, range, settings);
  const { table, data } = series;
  const order = timeOrder(series, settings);
  const rows = order.rows.filter((row) =>
    table.columns.some(({ cells }) => !isMissing(cells[row])),
  );
  const values = data.map((column) => {
    const all = valuesOf(series, column, settings.zeros);
    const present = all.filter((value) => !Number.isNaN(value));
    if (present.length > 1 && present.every((value) => value === present[0]))
      throw wrongInput(argument, `${columnLabel(table, column)} never changes. Leave it out.`);
    return Float64Array.from(rows, (row) => all[row]);
  });
  const description = [
    counted(rows.length, "row"),
    counted(data.length, "series", "series"),
    ...describeLayout(series, completeRows(values).skipped, order),
  ].join(", ");
  return { names: data.map((column) => seriesName(series, column)), values, description };
}

export interface CompleteRows {
  values: Float64Array[];
  skipped: number;
  /** The skipped rows that lie between others, which then count as neighbours. */
  inside: number;
}

/** The rows in which every series has a value. */
export function completeRows(values: Float64Array[]): CompleteRows {
  const rows = Array.from(values[0].keys()).filter((row) =>
    values.every((column) => !Number.isNaN(column[row])),
  );
  return {
    values: values.map((column) => Float64Array.from(rows, (row) => column[row])),
    skipped: values[0].length - rows.length,
    inside: rows.length && rows[rows.length - 1] - rows[0] + 1 - rows.length,
  };
}
