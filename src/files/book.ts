import type { Cell, Range } from "../cells/cell";
import { cellAt } from "../workbook/address";
import type { Area, Chart } from "../workbook/workbook";

// A workbook as plain data, between a file and whatever shows or fills it.

export const SIDES = ["left", "right", "top", "bottom"] as const;

export interface CellStyle {
  bold?: boolean;
  italic?: boolean;
  underline?: boolean;
  strike?: boolean;
  fontName?: string;
  fontSize?: number;
  /** Colours are written like #0f6cbd. */
  color?: string;
  fill?: string;
  align?: "left" | "center" | "right";
  verticalAlign?: "top" | "center" | "bottom";
  wrap?: boolean;
  numberFormat?: string;
  /** A line is named as in .xlsx: thin, dashed, double and so on. */
  borders?: Partial<Record<(typeof SIDES)[number], { line: string; color?: string }>>;
}

export interface BookCell {
  value: Cell;
  /** As a person types it, with its "=". */
  formula?: string;
  /** The size of the formula's result. The other cells of that area hold its values. */
  spill?: { rows: number; columns: number };
  /** The file holds no value for the formula. */
  uncalculated?: boolean;
  style?: CellStyle;
}

/** A row or a column. Its size is in pixels. */
export interface Line {
  size?: number;
  hidden?: boolean;
  style?: CellStyle;
}

/** Its offset and size are in pixels. */
export interface SheetPicture {
  row: number;
  column: number;
  left: number;
  top: number;
  width: number;
  height: number;
  type: "png" | "jpeg" | "gif";
  bytes: Uint8Array;
}

/** Its lists have holes where there is nothing. */
export interface Sheet {
  name: string;
  hidden: boolean;
  cells: BookCell[][];
  rows: Line[];
  columns: Line[];
  columnWidth?: number;
  frozen?: { rows: number; columns: number };
  merges: Area[];
  pictures: SheetPicture[];
  charts: [Area, Chart][];
}

export interface DefinedName {
  name: string;
  formula: string;
  /** The one sheet on which it holds. */
  sheet?: string;
  hidden?: boolean;
}

export interface Book {
  sheets: Sheet[];
  names: DefinedName[];
  /** The name of the sheet that is shown first. */
  active?: string;
}

/** With what had to be left behind on the way, in words for the user. */
export interface KeptBook {
  book: Book;
  lost: Set<string>;
}

export const PIXELS_PER_CHARACTER = 7;

/** The width of a column for so many characters, also in the playground's font, which is a pixel wider. */
export const columnPixels = (characters: number): number => (PIXELS_PER_CHARACTER + 1) * characters;

export function newSheet(name: string, hidden = false): Sheet {
  return { name, hidden, cells: [], rows: [], columns: [], merges: [], pictures: [], charts: [] };
}

/** The cell, which is added if it is not there. */
export function cellOf({ cells }: Sheet, row: number, column: number): BookCell {
  return ((cells[row] ??= [])[column] ??= { value: null });
}

export function eachCell(
  { cells }: Sheet,
  visit: (cell: BookCell, row: number, column: number) => void,
): void {
  cells.forEach((row, i) => row.forEach((cell, j) => visit(cell, i, j)));
}

/** Visits the cells of the area that exist. */
export function eachCellIn(
  { cells }: Sheet,
  { row, column, rows, columns }: Area,
  visit: (cell: BookCell, row: number, column: number) => void,
): void {
  cells
    .slice(row, row + rows)
    .forEach((line, i) =>
      line.slice(column, column + columns).forEach((cell, j) => visit(cell, row + i, column + j)),
    );
}

/** The smallest area around the cells of this one that hold a value or a formula. */
export function usedPart(sheet: Sheet, area: Area): Area | undefined {
  let [top, left, bottom, right] = [Infinity, Infinity, -1, -1];
  eachCellIn(sheet, area, ({ value, formula }, row, column) => {
    if (value === null && !formula) return;
    [top, bottom] = [Math.min(top, row), row];
    [left, right] = [Math.min(left, column), Math.max(right, column)];
  });
  if (bottom < 0) return undefined;
  return { ...cellAt(sheet.name, top, left), rows: bottom - top + 1, columns: right - left + 1 };
}

export function valuesIn({ cells }: Sheet, { row, column, rows, columns }: Area): Range {
  return Array.from({ length: rows }, (_, i) =>
    Array.from({ length: columns }, (_, j) => cells[row + i]?.[column + j]?.value ?? null),
  );
}

export function findSheet({ sheets }: Book, name: string): Sheet | undefined {
  return sheets.find((sheet) => sheet.name.toLowerCase() === name.toLowerCase());
}

/** The nearest name that Excel allows and that is not taken. */
export function freeSheetName(wanted: string, taken: string[]): string {
  const allowed = wanted.replace(/[\\/?*[\]:\p{Cc}]/gu, " ").replace(/^[\s']+/, "") || "Data";
  const used = ["history", ...taken.map((name) => name.toLowerCase())];
  for (let copy = 1; ; copy++) {
    const suffix = copy === 1 ? "" : ` ${copy}`;
    const name = allowed.slice(0, 31 - suffix.length).replace(/[\s']+$/, "") + suffix;
    if (!used.includes(name.toLowerCase())) return name;
  }
}
