import type { InputError } from "../numerics/failure";
import {
  isVoid,
  listed,
  shown,
  textOf,
  transpose,
  wrongInput,
  type Cell,
  type Range,
} from "./cell";
import type { DateOrder } from "./date-text";
import { findHeader, kindOfCells, runsAcross, type Kind } from "./layout";
import { lazyNumbers, quickNumbers } from "./lazy-column";
import { nameKey } from "./names";
import type { DecimalMark } from "./number-text";
import { choiceOption, readingOption, type Settings } from "./option";
import { columnCells } from "./tall-range";

export const tableOptions = {
  layout: readingOption(
    choiceOption(["columns", "rows"], {
      help: "Whether each variable lies in a column or in a row.",
    }),
  ),
  decimal: readingOption(
    choiceOption(["point", "comma"], {
      help: "The decimal mark of numbers that are stored as text.",
    }),
  ),
};

export type TableSettings = Settings<typeof tableOptions> & { dates?: DateOrder };

export interface Column {
  /** Its header, or nothing. */
  name: string;
  /** Its place in the range, from one. */
  position: number;
  kind: Kind;
  cells: Cell[];
}

/** A selection without its titles and empty edges. Blank rows inside keep their place. */
export interface Table {
  argument: string;
  columns: Column[];
  rowCount: number;
  /** The place of the first row of data in the range, from one. */
  firstRow: number;
  /** Blank rows that were taken off, below the header and at the end. */
  blanksAbove: number;
  blanksBelow: number;
  hasHeader: boolean;
  /** The variables lay in rows, and were turned. */
  across: boolean;
  decimal?: DecimalMark;
  dates?: DateOrder;
}

/** The one reader behind every data argument. */
export function readTable(argument: string, given: Range, settings: TableSettings): Table {
  const guess = runsAcross(given);
  const across = settings.layout ? settings.layout === "rows" : guess.across;
  const range = across ? transpose(given.slice(guess.titles)) : given;
  const { header, body } = findHeader(range);
  const isBlank = (row: Cell[]): boolean => row.every((cell) => cell === null);
  let [start, end] = [body, range.length];
  while (start < end && isBlank(range[start])) start++;
  while (end > start && isBlank(range[end - 1])) end--;

  const columns = range[0].flatMap((_, j): Column[] => {
    const title = header === undefined ? null : range[header][j];
    const name = isVoid(title) ? "" : textOf(title);
    const position = j + 1 + (across ? guess.titles : 0);
    const lazy = lazyNumbers(range, j, start, end);
    if (lazy) return [Object.assign(lazy, { name, position, kind: "number" as const })];
    const cells = columnCells(range, j, start, end);
    if (cells.every(name ? (cell) => cell === null : isVoid)) return [];
    return [{ name, position, kind: kindOfCells(cells.length, (i) => cells[i]), cells }];
  });
  if (columns.length === 0) {
    throw wrongInput(
      argument,
      "the range holds no data, only blanks, zeros or a header. Select the cells with the numbers.",
    );
  }
  const table: Table = {
    argument,
    columns,
    rowCount: end - start,
    firstRow: start + 1,
    blanksAbove: start - body,
    blanksBelow: range.length - end,
    hasHeader: header !== undefined,
    across,
    decimal: settings.decimal,
    dates: settings.dates,
  };
  columns
    .filter(({ kind }) => kind === "text" || kind === "date")
    .forEach((key) => blankRowsWithout(table, key));
  return table;
}

/** A zero cannot be a date or a label, so there it stands for a blank, as does a row of zeros. */
export function blankRowsWithout(table: Table, key: Column): void {
  if (quickNumbers(key)?.includes(0) === false) return;
  const { columns, rowCount } = table;
  for (let i = key.cells.indexOf(0); i >= 0; i = key.cells.indexOf(0, i + 1)) {
    const emptied = columns.every(({ cells }) => isVoid(cells[i])) ? columns : [key];
    emptied.forEach(({ cells }) => (cells[i] = null));
  }
  while (table.rowCount > 0 && columns.every(({ cells }) => cells[table.rowCount - 1] === null)) {
    table.rowCount--;
    table.blanksBelow++;
  }
  if (table.rowCount < rowCount) columns.forEach(({ cells }) => (cells.length = table.rowCount));
}

export function columnLabel(table: Table, column: Column): string {
  return column.name ? shown(column.name) : `${table.across ? "row" : "column"} ${column.position}`;
}

export function columnList(table: Table, columns = table.columns): string {
  return listed(columns.map((column) => columnLabel(table, column)));
}

export function rowLabel(table: Table, row: number): string {
  return `${table.across ? "column" : "row"} ${table.firstRow + row}`;
}

/** For example: prices: row 14 of "DAX" is -0.012, but prices must be positive. */
export function wrongCell(table: Table, column: Column, row: number, problem: string): InputError {
  const place = `${rowLabel(table, row)} of ${columnLabel(table, column)}`;
  return wrongInput(table.argument, `${place} is ${shown(column.cells[row])}, ${problem}`);
}

/** The column that an option names by its header or its number. */
export function namedColumn(table: Table, option: string, given: string): Column {
  const matches = [
    table.columns.filter(({ name }) => name === given),
    table.columns.filter(({ name }) => name && nameKey(name) === nameKey(given)),
    table.columns.filter(({ position }) => String(position) === given),
  ].find((found) => found.length > 0);
  if (matches?.length === 1) return matches[0];
  const problem = matches ? "several columns are called" : "no column with data is called";
  throw wrongInput(
    option,
    `${problem} ${shown(given)}. Give a header or a column number; there are ${columnList(table)}.`,
  );
}

/** The column chosen by `role_column`, or else by the first of the usual headers that is there. */
export function findColumn(
  table: Table,
  role: string,
  chosen: string | undefined,
  headers: readonly string[],
): Column | undefined {
  if (chosen !== undefined) return namedColumn(table, `${role}_column`, chosen);
  for (const header of headers) {
    const matches = table.columns.filter(({ name }) => nameKey(name) === header);
    if (matches.length === 1) return matches[0];
    if (matches.length > 1) {
      throw wrongInput(
        table.argument,
        `columns ${listed(matches.map(({ position }) => position))} are all called ` +
          `${shown(matches[0].name)}. Rename them, or add "${role}_column=${matches[0].position}".`,
      );
    }
  }
  return undefined;
}
