import type { Area } from "./workbook";

export const SHEET_ROWS = 1_048_576;
export const SHEET_COLUMNS = 16_384;

const REFERENCE =
  /^=?(?:(?:'((?:[^']|'')+)'|([^'!]+))!)?(?:([A-Z]{1,3})(\d+)(?::([A-Z]{1,3})(\d+))?|([A-Z]{1,3}):([A-Z]{1,3})|(\d+):(\d+))$/i;

function columnLetters(index: number): string {
  return (
    (index < 26 ? "" : columnLetters(Math.floor(index / 26) - 1)) +
    String.fromCharCode(65 + (index % 26))
  );
}

function columnIndex(letters: string): number {
  return (
    [...letters.toUpperCase()].reduce(
      (index, letter) => 26 * index + letter.charCodeAt(0) - 64,
      0,
    ) - 1
  );
}

/** In A1 style. The sheet is named unless it is the one given. */
export function addressOf({ sheet, row, column, rows, columns }: Area, onSheet?: string): string {
  const first = `${columnLetters(column)}${row + 1}`;
  const cells =
    rows * columns === 1 ? first : `${first}:${columnLetters(column + columns - 1)}${row + rows}`;
  return sheet === onSheet ? cells : sheetPrefix(sheet) + cells;
}

export function sheetPrefix(sheet: string): string {
  const plain =
    /^[A-Z_]\w*$/i.test(sheet) && !/^([A-Z]{1,3}\d+|R\d*(C\d*)?|C\d*|TRUE|FALSE)$/i.test(sheet);
  return `${plain ? sheet : `'${sheet.replaceAll("'", "''")}'`}!`;
}

export function parseAddress(text: string, defaultSheet: string): Area | undefined {
  const parts = REFERENCE.exec(text.trim().replace(/\$(?=[^!]*$)/g, ""));
  if (!parts) return undefined;
  const [, quoted, bare, c1, r1, c2 = c1, r2 = r1, fromColumn, toColumn, fromRow, toRow] = parts;
  const rows = fromColumn
    ? [0, SHEET_ROWS - 1]
    : [Number(r1 ?? fromRow) - 1, Number(r2 ?? toRow) - 1];
  const columns = fromRow
    ? [0, SHEET_COLUMNS - 1]
    : [columnIndex(c1 ?? fromColumn), columnIndex(c2 ?? toColumn)];
  const area = {
    sheet: quoted?.replaceAll("''", "'") ?? bare ?? defaultSheet,
    row: Math.min(...rows),
    column: Math.min(...columns),
    rows: Math.abs(rows[1] - rows[0]) + 1,
    columns: Math.abs(columns[1] - columns[0]) + 1,
  };
  return isOnSheet(area) ? area : undefined;
}

export function isOnSheet({ row, column, rows, columns }: Area): boolean {
  return row >= 0 && column >= 0 && row + rows <= SHEET_ROWS && column + columns <= SHEET_COLUMNS;
}

export function overlap(a: Area, b: Area): boolean {
  const rows = a.row < b.row + b.rows && b.row < a.row + a.rows;
  const columns = a.column < b.column + b.columns && b.column < a.column + a.columns;
  return a.sheet === b.sheet && rows && columns;
}

export function cellAt(sheet: string, row: number, column: number): Area {
  return { sheet, row, column, rows: 1, columns: 1 };
}

export function firstCell(area: Area): Area {
  return { ...area, rows: 1, columns: 1 };
}

export function cellCount({ rows, columns }: Area): number {
  return rows * columns;
}

/** Its upper and lower half, or for one row the left and right. */
export function halves(area: Area): Area[] {
  const [start, size] =
    area.rows > 1 ? (["row", "rows"] as const) : (["column", "columns"] as const);
  const half = Math.ceil(area[size] / 2);
  return [
    { ...area, [size]: half },
    { ...area, [start]: area[start] + half, [size]: area[size] - half },
  ];
}

/** Of the cells of `whole`, those that lie in `part`. */
export function cellsIn<T>(cells: T[][], whole: Area, part: Area): T[][] {
  const [top, left] = [part.row - whole.row, part.column - whole.column];
  return cells.slice(top, top + part.rows).map((row) => row.slice(left, left + part.columns));
}

export function wholeSheet(sheet: string): Area {
  return { sheet, row: 0, column: 0, rows: SHEET_ROWS, columns: SHEET_COLUMNS };
}

/** The area that the values fill from its first cell. */
export function sizedFor(corner: Area, values: unknown[][]): Area {
  return { ...corner, rows: values.length, columns: values[0].length };
}
