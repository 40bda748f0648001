import { counted, orError, wrongInput, type Range, type Value } from "../../cells/cell";
import { numbersOf } from "../../cells/column-values";
import { kindOfCell, runsAcross } from "../../cells/layout";
import { nameKey } from "../../cells/names";
import { LABEL_HEADERS } from "../../cells/series";
import {
  readTable,
  rowLabel,
  wrongCell,
  type Column,
  type Table,
  type TableSettings,
} from "../../cells/table";
import { NoAnswer } from "../../numerics/failure";
import type { Job } from "../../numerics/job";
import { MOST_VARIABLES } from "./law-options";

/** Points of the unit cube, one per row of the table. */
export interface Points {
  table: Table;
  columns: Column[];
  values: Float64Array[];
}

export function readPoints(argument: string, range: Range, settings: TableSettings): Points {
  // Bare numbers are rows of points whatever their shape, and a zero among them is a coordinate.
  const bare = range.every((row) =>
    row.every((cell) => ["number", "empty"].includes(kindOfCell(cell))),
  );
  const across = !bare && range.length > 1 && runsAcross(range).across;
  const reading = { ...settings, layout: settings.layout ?? (across ? "rows" : "columns") };
  const kept = bare ? range.map((row) => row.map((cell) => (cell === 0 ? "0" : cell))) : range;
  const table = readTable(argument, kept, reading);
  const columns = table.columns.filter(
    ({ name, kind, cells }, j) =>
      !LABEL_HEADERS.includes(nameKey(name)) &&
      kind !== "date" &&
      !(kind === "text" && (j === 0 || !cells.some((cell) => kindOfCell(cell) === "number"))),
  );
  if (columns.length < 2 || columns.length > MOST_VARIABLES) {
    throw wrongInput(
      argument,
      `found ${counted(columns.length, "coordinate")} per point, but a copula takes 2 to ${MOST_VARIABLES}. Put each point in a row, or add "layout=rows" if the points are columns.`,
    );
  }
  return { table, columns, values: columns.map((column) => numbersOf(table, column)) };
}

export function describePoints({ table, columns }: Points): string {
  return `${counted(table.rowCount, "point")} of ${columns.length} coordinates`;
}

/** One result per row, so that a bad point fails alone. If all do, the call fails. */
export function atEachPoint(
  { table, columns, values }: Points,
  { faces }: { faces: boolean },
  evaluate: (u: Float64Array, row: number) => number,
  job: Job,
): Value[] {
  const at = (row: number): number => {
    const u = Float64Array.from(values, (column) => column[row]);
    if (u.some(Number.isNaN))
      throw new NoAnswer(`u: ${rowLabel(table, row)} lacks a coordinate. Fill in that cell.`);
    const wrong = u.findIndex((x) => (faces ? x < 0 || x > 1 : x <= 0 || x >= 1));
    if (wrong < 0) return evaluate(u, row);
    const rule = faces ? "from 0 to 1" : "above 0 and below 1 for a density";
    throw wrongCell(table, columns[wrong], row, `but a coordinate must be ${rule}.`);
  };
  const reportEvery = Math.ceil(table.rowCount / 100);
  const results = Array.from({ length: table.rowCount }, (_, row) => {
    if (row % reportEvery === 0) job.progress(row / table.rowCount, "Calculating");
    return orError(() => at(row));
  });
  if (!results.some((result) => typeof result === "number")) at(0);
  return results;
}
