import { Failure, InputError } from "../numerics/failure";

export interface CellError {
  error: string;
  message?: string;
}

/** What a result may hold. */
export type Value = number | string | boolean | CellError;

/** What a range may hold: null is a blank. */
export type Cell = Value | null;

/** Rows of equal length. */
export type Range = Cell[][];

/** Rows as they were given: of any length, and holding anything. `width` is that of the widest. */
export interface Selection {
  rows: readonly unknown[];
  width: number;
}

const MISSING_WORDS = new Set(["#n/a", "na", "n/a", "n.a.", "nan", "null", "-", "–", "—"]);

export function isError(cell: Cell | undefined): cell is CellError {
  return typeof cell === "object" && cell !== null;
}

export function isMissing(cell: Cell): boolean {
  if (typeof cell === "string") return MISSING_WORDS.has(cell.trim().toLowerCase());
  return cell === null || (isError(cell) && cell.error === "#N/A");
}

/** Blank, or the zero that some builds of Excel hand over in place of a blank. */
export function isVoid(cell: Cell): boolean {
  return cell === null || cell === 0;
}

export function notAvailable(message: string): CellError {
  return { error: "#N/A", message };
}

/** Lets one cell of a result fail alone. */
export function orError(compute: () => Value): Value {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Failure) return { error: error.code, message: error.message };
    throw error;
  }
}

export function toCell(given: unknown): Cell {
  if (typeof given === "number") {
    return Number.isFinite(given) ? given : { error: Number.isNaN(given) ? "#N/A" : "#NUM!" };
  }
  if (typeof given === "string") return given.trim() === "" ? null : given;
  if (typeof given === "boolean") return given;
  if (given === null || given === undefined) return null;
  if (given instanceof Date && !Number.isNaN(given.getTime())) return given.toISOString();
  const { error } = given as Partial<CellError>;
  return { error: typeof error === "string" ? error : "#VALUE!" };
}

function holdsCells(row: unknown[]): row is Cell[] {
  for (let j = 0; j < row.length; j++) {
    // Unlike an index, `at` does not make V8 box the numbers of rows that follow a row of text.
    const cell = row.at(j);
    if (typeof cell === "number" ? !Number.isFinite(cell) : toCell(cell) !== cell) return false;
  }
  return true;
}

function toRow(row: unknown[], width: number): Cell[] {
  if (row.length === width && holdsCells(row)) return row;
  const cells = new Array<Cell>(width);
  for (let j = 0; j < width; j++) cells[j] = toCell(row[j]);
  return cells;
}

export function rowOf(given: unknown): unknown[] {
  return Array.isArray(given) ? given : [given];
}

/** A single value is one cell, and a flat list is a column. */
export function selectionOf(given: unknown): Selection {
  const rows = rowOf(given);
  let width = 1;
  for (let i = 0; i < rows.length; i++) width = Math.max(width, rowOf(rows[i]).length);
  return { rows: rows.length ? rows : [null], width };
}

/** Rows that need no change are not copied. */
export function rangeOf({ rows, width }: Selection): Range {
  const range = new Array<Cell[]>(rows.length);
  for (let i = 0; i < rows.length; i++) range[i] = toRow(rowOf(rows[i]), width);
  return range;
}

/** An argument as rows of cells. */
export function toRange(given: unknown): Range {
  return rangeOf(selectionOf(given));
}

export function transpose<T>(rows: T[][]): T[][] {
  return (rows[0] ?? []).map((_, j) => rows.map((row) => row[j]));
}

/** A cell read as a word or a name. */
export function textOf(cell: Cell): string {
  return isError(cell) ? cell.error : String(cell ?? "").trim();
}

/** A cell as a message shows it. */
export function shown(cell: Cell): string {
  if (cell === null) return "blank";
  if (typeof cell === "number") return String(Number(cell.toPrecision(10)));
  if (typeof cell === "boolean") return String(cell).toUpperCase();
  if (isError(cell)) return cell.error;
  return `"${cell.length > 40 ? `${cell.slice(0, 40)}…` : cell}"`;
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? noun : plural}`;
}

export function listed(items: readonly (string | number)[], most = 12): string {
  const rest = items.length > most ? ` and ${items.length - most} more` : "";
  return items.slice(0, most).join(", ") + rest;
}

export function wrongInput(argument: string, problem: string): InputError {
  return new InputError(`${argument}: ${problem}`);
}
