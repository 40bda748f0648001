import { isMissing, wrongInput } from "./cell";
import { dateReadings, isSerial, type DateOrder } from "./date-text";
import { quickNumbers } from "./lazy-column";
import { decimalMarkOf, isAmbiguous, numberReadings, type DecimalMark } from "./number-text";
import { columnLabel, wrongCell, type Column, type Table } from "./table";

/** A column that leaves a doubt follows the others, if they agree. */
function markOfTable(table: Table): DecimalMark | undefined {
  const marks = new Set<DecimalMark>();
  for (const cell of table.columns.flatMap(({ kind, cells }) => (kind === "number" ? cells : []))) {
    const readings = typeof cell === "string" ? numberReadings(cell) : undefined;
    if (readings && Number.isNaN(readings.comma)) marks.add("point");
    if (readings && Number.isNaN(readings.point)) marks.add("comma");
  }
  return marks.size === 1 ? [...marks][0] : undefined;
}

/** The cells, if all are numbers. */
function plainNumbers(column: Column): Float64Array | undefined {
  const quick = quickNumbers(column);
  if (quick) return quick;
  const { cells } = column;
  for (let i = 0; i < cells.length; i++) if (typeof cells.at(i) !== "number") return undefined;
  // The constructor would make an object of each number on the way.
  const numbers = new Float64Array(cells.length);
  numbers.set(cells as number[]);
  return numbers;
}

/** With NaN for a missing value. Anything else that is not a number is an error. */
export function numbersOf(table: Table, column: Column): Float64Array {
  const plain = plainNumbers(column);
  if (plain) return plain;
  const { cells } = column;
  const hasText = cells.some((cell) => typeof cell === "string");
  const mark = hasText ? (table.decimal ?? decimalMarkOf(cells) ?? markOfTable(table)) : "point";
  const values = new Float64Array(cells.length);
  cells.forEach((cell, i) => {
    if (typeof cell === "number") return void (values[i] = cell);
    if (isMissing(cell)) return void (values[i] = NaN);
    const readings = typeof cell === "string" ? numberReadings(cell) : undefined;
    if (!readings)
      throw wrongCell(table, column, i, "which is not a number. Correct or clear that cell.");
    if (!mark && isAmbiguous(readings)) {
      const choice = `${readings.point} or ${readings.comma}`;
      throw wrongCell(
        table,
        column,
        i,
        `which could mean ${choice}. Add "decimal=point" or "decimal=comma".`,
      );
    }
    values[i] = readings[mark ?? "point"];
    if (Number.isNaN(values[i])) {
      throw wrongCell(
        table,
        column,
        i,
        `but this column is read with a decimal ${mark}. Write all its numbers alike.`,
      );
    }
  });
  return values;
}

export function hasPercentSigns({ cells }: Column): boolean {
  return cells.some((cell) => typeof cell === "string" && cell.includes("%"));
}

function serialNumbers(column: Column): Float64Array | undefined {
  const numbers = plainNumbers(column);
  if (!numbers) return undefined;
  for (let i = 0; i < numbers.length; i++) if (!isSerial(numbers[i])) return undefined;
  return numbers;
}

/**
 * Serial numbers, with NaN for a missing date. Where day-first and month-first both read the whole
 * column and differ, `settle` may choose between the two.
 */
export function datesOf(
  table: Table,
  column: Column,
  settle: (dayFirst: Float64Array, monthFirst: Float64Array) => Float64Array | undefined = () =>
    undefined,
): Float64Array {
  const plain = serialNumbers(column);
  if (plain) return plain;
  const { cells } = column;
  const serials = {
    day_first: new Float64Array(cells.length),
    month_first: new Float64Array(cells.length),
  };
  const firstFault: Partial<Record<DateOrder, number>> = {};
  let readings = dateReadings(null);
  cells.forEach((cell, i) => {
    if (cell === 0 || isMissing(cell))
      return void (serials.day_first[i] = serials.month_first[i] = NaN);
    if (cell !== cells[i - 1]) readings = dateReadings(cell);
    if (!readings)
      throw wrongCell(table, column, i, "which is not a date. Correct or clear that cell.");
    for (const order of ["day_first", "month_first"] as const) {
      serials[order][i] = readings[order];
      if (Number.isNaN(readings[order])) firstFault[order] ??= i;
    }
  });
  const lasts = (order: DateOrder): number => firstFault[order] ?? Infinity;
  const order =
    table.dates ?? (lasts("month_first") > lasts("day_first") ? "month_first" : "day_first");
  if (firstFault[order] !== undefined) {
    const reading = order.replace("_", " ");
    throw wrongCell(
      table,
      column,
      firstFault[order],
      `but this column is read ${reading}. Write all its dates alike.`,
    );
  }
  const decided = table.dates !== undefined || Object.keys(firstFault).length > 0;
  if (decided || serials.day_first.every((day, i) => Object.is(day, serials.month_first[i]))) {
    return serials[order];
  }
  const settled = settle(serials.day_first, serials.month_first);
  if (settled) return settled;
  throw wrongInput(
    table.argument,
    `the dates in ${columnLabel(table, column)} can be read day first or month first. ` +
      'Add "dates=day_first" or "dates=month_first".',
  );
}
