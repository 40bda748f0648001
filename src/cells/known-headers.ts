import { isVoid, textOf, transpose, type Cell, type Range } from "./cell";
import { kindOfCells } from "./layout";
import type { Table, TableSettings } from "./table";

// For tables whose columns are known beforehand. These may have one row, or a column that is all
// blanks or zeros, where `readTable` would have to guess.

type KnownSettings = TableSettings & { zeros?: "missing" | "value" };

/** Headers are looked for in this many rows or columns. */
const SEARCHED = 40;

/** Every column of a range, from the row `start` to the last one that holds something. */
export function tableFrom(
  argument: string,
  grid: Range,
  place: { start: number; hasHeader: boolean; across: boolean },
  { decimal, zeros }: KnownSettings,
): Table {
  const { start, hasHeader, across } = place;
  // Several zeros and nothing else are taken for blanks that Excel has filled.
  const zerosCount = zeros === "value" || grid[0].length === 1;
  const isEmpty = (row: Cell[]): boolean =>
    row.every(zerosCount ? (cell) => cell === null : isVoid);
  const body = grid.slice(start, grid.findLastIndex((row) => !isEmpty(row)) + 1);
  const columns = grid[0].map((_, j) => {
    const title = hasHeader ? grid[start - 1][j] : null;
    const cells = body.map((row) => (isEmpty(row) ? null : row[j]));
    const kind = kindOfCells(cells.length, (i) => cells[i]);
    return { name: isVoid(title) ? "" : textOf(title), position: j + 1, kind, cells };
  });
  return {
    ...{ argument, columns, hasHeader, across, decimal },
    ...{ rowCount: body.length, firstRow: start + 1, blanksAbove: 0, blanksBelow: 0 },
  };
}

/** The table under the row, or beside the column, that has the most known headers, if any has one. */
export function tableUnderHeaders(
  argument: string,
  range: Range,
  isKnown: (header: string) => boolean,
  settings: KnownSettings,
): Table | undefined {
  const known = (line: Cell[]): number =>
    [...new Set(line)].filter((cell) => typeof cell === "string" && isKnown(cell)).length;
  const lines = {
    columns: () => range.slice(0, SEARCHED),
    rows: () => transpose(range.map((row) => row.slice(0, SEARCHED))),
  };
  const [best] = (settings.layout ? [settings.layout] : (["columns", "rows"] as const))
    .flatMap((layout) => lines[layout]().map((line, at) => ({ layout, at, count: known(line) })))
    .sort((a, b) => b.count - a.count);
  if (best.count === 0) return undefined;
  const across = best.layout === "rows";
  const place = { start: best.at + 1, hasHeader: true, across };
  return tableFrom(argument, across ? transpose(range) : range, place, settings);
}
