import { isVoid } from "../../../../cells/cell";
import { datesOf } from "../../../../cells/column-values";
import { isoDate } from "../../../../cells/date-text";
import { timesOf } from "../../../../cells/periods";
import type { Column, Table } from "../../../../cells/table";
import { labelsOf } from "./scale";

export interface Times {
  /** For each row; NaN where it has none. */
  times: Float64Array;
  /** They are serial dates. Otherwise equal steps are periods of equal length. */
  dated: boolean;
  name: (time: number) => string;
}

export function readTimes(table: Table, column: Column): Times {
  const given = timesOf(table, column);
  const distinct = [...new Set(given)].filter((time) => !Number.isNaN(time)).sort((a, b) => a - b);
  const numeric = column.kind === "number";
  // Serial dates have five digits and 19970103 has eight; six are a month, like 199701.
  if (
    column.kind === "date" ||
    (numeric && distinct.every((t) => (t >= 1e4 && t < 1e5) || t >= 1e7))
  )
    return { times: datesOf(table, column).map(Math.floor), dated: true, name: isoDate };
  if (distinct.every((time) => time < 1e4) && numeric)
    return { times: given, dated: false, name: String };
  const ranks = new Map(distinct.map((time, rank) => [time, rank]));
  const labels = labelsOf(table, column);
  const times = given.map((time) => ranks.get(time) ?? NaN);
  return { times, dated: false, name: (rank) => labels[times.indexOf(rank)] };
}

/** Periods that need only be told apart: dates and numbers in order, and words as they come. NaN for a blank. */
export function readPeriods(
  table: Table,
  column: Column | undefined,
): { places: number[]; names: string[] } {
  if (!column) return { places: new Array<number>(table.rowCount).fill(0), names: ["all"] };
  if (column.kind === "text") {
    const labels = labelsOf(table, column).map((label, row) =>
      isVoid(column.cells[row]) ? "" : label,
    );
    const names = [...new Set(labels)].filter(Boolean);
    const places = new Map(names.map((name, t) => [name, t]));
    return { places: labels.map((label) => places.get(label) ?? NaN), names };
  }
  const { times, name } = readTimes(table, column);
  const distinct = [...new Set(times)].filter((time) => !Number.isNaN(time)).sort((a, b) => a - b);
  const places = new Map(distinct.map((time, t) => [time, t]));
  return {
    places: Array.from(times, (time) => places.get(time) ?? NaN),
    names: distinct.map((time) => name(time)),
  };
}
