import { counted, isVoid, wrongInput, type Cell } from "./cell";
import type { Table } from "./table";

function pad(table: Table, above: number, below: number): void {
  const blanks = (count: number): Cell[] => new Array<Cell>(count).fill(null);
  for (const column of table.columns)
    column.cells = blanks(above).concat(column.cells, blanks(below));
  table.firstRow -= above;
  table.rowCount += above + below;
}

/** Its rows up to the last that holds more than blanks and zeros. */
function filledRows({ columns }: Table): number {
  return Math.max(...columns.map(({ cells }) => cells.findLastIndex((cell) => !isVoid(cell)) + 1));
}

/**
 * Makes the rows of tables that belong together line up, in place. A blank at the start or the end
 * of one is a missing value where another has data, and so keeps its place.
 */
export function pairRows(...tables: Table[]): void {
  const same = (size: (table: Table) => number): boolean =>
    tables.every((table) => size(table) === size(tables[0]));
  const selected = ({ blanksAbove, rowCount, blanksBelow }: Table): number =>
    blanksAbove + rowCount + blanksBelow;
  // Selections of one height line up as they lie. Otherwise blanks on top are only spacing.
  const sameHeight = same(selected);
  if (sameHeight) {
    const spacing = Math.min(...tables.map(({ blanksAbove }) => blanksAbove));
    tables.forEach((table) => pad(table, table.blanksAbove - spacing, 0));
  }
  // Zeros at the end are data as far as every table has them, and else blanks that arrived as zeros.
  const rows = Math.max(
    Math.min(...tables.map(({ rowCount }) => rowCount)),
    ...tables.map(filledRows),
  );
  const short = sameHeight ? undefined : tables.find(({ rowCount }) => rowCount < rows);
  if (short) {
    const long = tables.find((table) => table.rowCount >= rows) ?? tables[0];
    throw wrongInput(
      short.argument,
      `it has ${counted(short.rowCount, "row")} of data, but ${long.argument} has ${counted(rows, "row")}. Select the same rows in both.`,
    );
  }
  for (const table of tables) {
    if (table.rowCount < rows) pad(table, 0, rows - table.rowCount);
    table.columns.forEach(({ cells }) => (cells.length = rows));
    table.rowCount = rows;
  }
}
