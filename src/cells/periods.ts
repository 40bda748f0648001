import { isMissing, isVoid, textOf, type Cell, type Range } from "./cell";
import { datesOf, numbersOf } from "./column-values";
import { readTable, wrongCell, type Column, type Table, type TableSettings } from "./table";

const wordsOf = (cell: Cell): string => textOf(cell).toLowerCase().replace(/\d+/g, "0");

/** A table of text alone has no numbers to show where its data starts, but its periods look alike. */
export function readPeriodTable(argument: string, range: Range, settings: TableSettings): Table {
  const table = readTable(argument, range, settings);
  const { columns } = table;
  if (table.across || columns.some(({ kind }) => kind !== "text")) return table;
  const end = table.firstRow - 1 + table.rowCount;
  const isLikeLast = (cell: Cell, j: number): boolean =>
    typeof cell === "string" && /\d/.test(cell) && wordsOf(cell) === wordsOf(range[end - 1][j]);
  const start = range.findIndex((row) => row.some(isLikeLast));
  if (start < 0) return table;
  const header = range[start - 1];
  for (const column of columns) {
    column.name = textOf(header?.[column.position - 1] || null);
    column.cells = range.slice(start, end).map((row) => row[column.position - 1] || null);
  }
  const hasHeader = columns.some(({ name }) => name);
  return { ...table, hasHeader, firstRow: start + 1, rowCount: end - start, blanksAbove: 0 };
}

/** Text like "2024 Q1", "Q1 2024" or "FY23": the same words throughout, and a year before a part. */
function timesOfText(table: Table, column: Column): Float64Array {
  let pattern: string | undefined;
  return Float64Array.from(column.cells, (cell, row) => {
    if (isVoid(cell) || isMissing(cell)) return NaN;
    const numbers = textOf(cell).match(/\d+/g) ?? [];
    const words = wordsOf(cell);
    const year = numbers.findIndex((digits) => digits.length === 4);
    if (words === (pattern ??= words)) {
      if (numbers.length === 1) return Number(numbers[0]);
      if (numbers.length === 2 && year >= 0)
        return 10_000 * Number(numbers[year]) + Number(numbers[1 - year]);
    }
    throw wrongCell(
      table,
      column,
      row,
      'whose place in time is not clear. Use numbers, dates, or text like "2024 Q1" throughout.',
    );
  });
}

/** A number for each row that puts the periods in time order, or NaN where there is none. */
export function timesOf(table: Table, column: Column): Float64Array {
  if (column.kind === "date") return datesOf(table, column);
  if (column.kind === "text") return timesOfText(table, column);
  const times = numbersOf(table, column);
  // Among years or serial dates, a zero is a blank.
  return times.some((time) => time > 0 && time < 1000) ? times : times.map((time) => time || NaN);
}
