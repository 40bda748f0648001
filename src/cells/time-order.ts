import { isMissing, wrongInput } from "./cell";
import { datesOf } from "./column-values";
import { directionOf, isMonotone } from "./monotone";
import type { Series, SeriesSettings } from "./series";
import { rowLabel, wrongCell } from "./table";

export interface TimeOrder {
  /** The rows that are not blank, oldest first. */
  rows: number[];
  direction: "oldest first" | "newest first" | "unsorted";
  /** The serial number of each of the table's rows, if they are dated. */
  dates?: Float64Array;
}

/** The mend for a repeated date where the rows may be events, or several readings of a day. */
export function orAsTheyCome({ key }: Series): string {
  const name = key && /^\w+$/.test(key.name) ? key.name : key?.position;
  return `Keep one row per date, or add "label_column=${name}" to take the rows as they come.`;
}

/** `ifRepeated` is the mend for a date that comes twice. With null it may, as among events. */
export function timeOrder(
  series: Series,
  settings: SeriesSettings,
  ifRepeated: string | null = "Keep one row per date.",
): TimeOrder {
  const { table, data, key } = series;
  const all = Array.from({ length: table.rowCount }, (_, i) => i);
  if (!series.dated || !key) {
    const newest = settings.order === "newest";
    return {
      rows: newest ? all.reverse() : all,
      direction: newest ? "newest first" : "oldest first",
    };
  }
  // Only the order matters, so of two readings one that is in order will do.
  const dates = datesOf(table, key, (...readings) => {
    const [first, second] = readings.filter(isMonotone);
    return second && directionOf(first) !== directionOf(second) ? undefined : first;
  });
  const undated = all.find(
    (i) =>
      Number.isNaN(dates[i]) && data.some(({ cells }) => cells[i] !== 0 && !isMissing(cells[i])),
  );
  if (undated !== undefined)
    throw wrongCell(table, key, undated, "but that row has data. Give it a date or clear it.");
  const rows = all.filter((i) => !Number.isNaN(dates[i])).sort((a, b) => dates[a] - dates[b]);
  const repeat = rows.findIndex((row, i) => i > 0 && dates[row] === dates[rows[i - 1]]);
  if (repeat > 0 && ifRepeated) {
    throw wrongCell(
      table,
      key,
      rows[repeat],
      `which repeats the date of ${rowLabel(table, rows[repeat - 1])}. ${ifRepeated}`,
    );
  }
  const direction = !isMonotone(dates)
    ? "unsorted"
    : rows[0] < rows[1]
      ? "oldest first"
      : "newest first";
  if (settings.order && rows.length > 1 && !direction.startsWith(settings.order)) {
    throw wrongInput(
      "order",
      `the dates are ${direction}, not ${settings.order} first. Leave the option out.`,
    );
  }
  return { rows, direction, dates };
}
