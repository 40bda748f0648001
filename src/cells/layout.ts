import { isError, isMissing, isVoid, type Cell, type Range } from "./cell";
import { dateTextReadings } from "./date-text";
import { nameKey } from "./names";
import { numberReadings } from "./number-text";

// Finds where the data of a selection lies: which way it runs, and under which title and header.

export type Kind = "number" | "date" | "text" | "empty";

export const DATE_HEADERS = [
  "date",
  "dates",
  "datum",
  "timestamp",
  "datetime",
  "tradedate",
  "quotedate",
  "asof",
  "asofdate",
  "valuationdate",
];

/** Titles and headers are looked for in this many rows that are not empty. */
const TOP_ROWS = 30;

/** So many cells that hold something decide the kind of a column. */
export const KIND_SAMPLE = 400;

export function kindOfCell(cell: Cell): Kind {
  if (isVoid(cell) || isMissing(cell) || isError(cell)) return "empty";
  if (typeof cell !== "string") return typeof cell === "number" ? "number" : "text";
  if (numberReadings(cell)) return "number";
  return dateTextReadings(cell) ? "date" : "text";
}

/** The most common kind among the first cells that hold something. */
export function kindOfCells(count: number, cellAt: (index: number) => Cell): Kind {
  const tally = { number: 0, date: 0, text: 0, empty: 0 };
  for (let i = 0; i < count && i - tally.empty < KIND_SAMPLE; i++) tally[kindOfCell(cellAt(i))]++;
  if (tally.empty === count) return "empty";
  if (tally.text > tally.number + tally.date) return "text";
  return tally.date > tally.number ? "date" : "number";
}

const kindOfList = (cells: Cell[]): Kind => kindOfCells(cells.length, (i) => cells[i]);

function isTitle(row: Cell[]): boolean {
  const filled = row.filter((cell) => !isVoid(cell));
  return filled.length === 1 && kindOfCell(filled[0]) === "text";
}

function areSerialDates(cells: Cell[]): boolean {
  const direction = Math.sign(Number(cells[1]) - Number(cells[0]));
  return (
    cells.length >= 5 &&
    cells.every((cell) => Number.isInteger(cell) && Number(cell) >= 10_000) &&
    cells.every((cell, i) => i === 0 || direction * (Number(cell) - Number(cells[i - 1])) > 0)
  );
}

/** Whether each series lies in a row. Then also the number of title rows above them. */
export function runsAcross(whole: Range): { across: boolean; titles: number } {
  // More rows than a sheet has columns change nothing, and a million take long to look through.
  const range = whole.slice(0, 20_000);
  const titles = Math.max(
    0,
    range.findIndex((row) => !row.every(isVoid) && !isTitle(row)),
  );
  const rows = range.filter((row, i) => i >= titles && !row.every(isVoid));
  const used = range[0].map((_, j) => j).filter((j) => rows.some((row) => !isVoid(row[j])));
  if (rows.length === 0) return { across: false, titles };
  if (rows.length === 1)
    return { across: rows[0].length > 1 && (titles === 0 || used.length > 2), titles };
  const top = used.slice(1).map((j) => rows[0][j]);
  const topKind = kindOfList(top);
  const sideKind = kindOfCells(rows.length - 1, (i) => rows[i + 1][used[0]]);
  const wide = used.length > rows.length;
  if (topKind === "text" || sideKind === "date" || used.length < 3)
    return { across: false, titles };
  const across =
    (topKind === "date" && (wide || sideKind === "text")) ||
    (areSerialDates(top) && (wide || sideKind === "text")) ||
    (wide &&
      sideKind === "text" &&
      kindOfCell(rows[0][used[0]]) === "text" &&
      used.length > 2 * rows.length) ||
    used.length >= 10 * rows.length;
  return { across, titles };
}

/** The header row if there is one, and the first row after it and after any titles. */
export function findHeader(range: Range): { header?: number; body: number } {
  const filled: number[] = [];
  for (let i = 0; i < range.length && filled.length < 400; i++) {
    if (!range[i].every(isVoid)) filled.push(i);
  }
  // The lower half says what each column holds, since titles and headers lie above it.
  const lower = filled.slice(Math.min(TOP_ROWS, Math.floor(filled.length / 2)));
  const kinds = range[0].map((_, j) => kindOfCells(lower.length, (i) => range[lower[i]][j]));
  const tally = (row: Cell[]): { fitting: number; words: number } => {
    const typed = row
      .filter((_, j) => kinds[j] === "number" || kinds[j] === "date")
      .map(kindOfCell);
    const words = typed.filter((kind) => kind === "text").length;
    return { words, fitting: typed.filter((kind) => kind !== "empty").length - words };
  };
  const namesDates = (row: Cell[]): boolean =>
    row.some((cell) => typeof cell === "string" && DATE_HEADERS.includes(nameKey(cell)));
  const typedColumns = kinds.filter((kind) => kind === "number" || kind === "date").length;
  const top = filled.slice(0, TOP_ROWS);
  const isData = (i: number): boolean => {
    const { fitting, words } = tally(range[i]);
    return fitting > words && !namesDates(range[i]);
  };
  // A full row of words is the header also below a note with numbers, like a date and a spot price.
  const full = top
    .slice(0, Math.min(10, filled.length >> 1))
    .find((i) => typedColumns > 1 && tally(range[i]).words === typedColumns);
  const notes = full === undefined ? [] : top.filter((i) => i < full);
  const sparse = notes.every((i) => !isData(i) || tally(range[i]).fitting < typedColumns);
  const firstData = top.find((i) => isData(i) && !(sparse && notes.includes(i)));
  const above = top.filter((i) => (firstData === undefined ? i === top[0] : i < firstData));

  const usedColumns = kinds.filter((kind) => kind !== "empty").length;
  const leftmost = kinds.findIndex((kind) => kind !== "empty");
  const weight = (i: number): number => {
    const row = range[i];
    const lone = isTitle(row) && row.findIndex((cell) => !isVoid(cell)) <= leftmost;
    if (lone && (usedColumns > 1 || isVoid(row[leftmost]))) return 0;
    return tally(row).words && row.filter((cell) => kindOfCell(cell) === "text").length;
  };
  const heaviest = Math.max(0, ...above.map(weight));
  if (heaviest > 0) {
    const header = above.filter((i) => weight(i) === heaviest).at(-1) ?? 0;
    return { header, body: header + 1 };
  }
  // Among labels, a label with zeros is data.
  const labelled = (row: Cell[]): boolean =>
    row.includes(0) && kinds[row.findIndex((cell) => !isVoid(cell))] === "text";
  return { body: (above.filter((i) => isTitle(range[i]) && !labelled(range[i])).at(-1) ?? -1) + 1 };
}
