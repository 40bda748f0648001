import type { Cell, Range } from "./cell";

interface ColumnReader {
  cells(column: number, start: number, end: number): Cell[];
  /** Undefined unless all are numbers. */
  numbers(column: number, start: number, end: number): Float64Array | undefined;
}

const columnReaders = new WeakMap<Range, ColumnReader>();

/**
 * A range whose rows are made when they are looked at. A table is read by its top rows and then by
 * columns, and a million rows that nobody needs would cost more than most fits.
 */
export function tallRange(
  length: number,
  rowAt: (row: number) => Cell[],
  readColumn: ColumnReader,
): Range {
  const isRow = (key: string | symbol): boolean => typeof key === "string" && Number(key) < length;
  const range = new Proxy<Range>([], {
    has: (array, key) => isRow(key) || key in array,
    get(array, key): unknown {
      if (key === "length") return length;
      return isRow(key) && Number(key) >= 0 ? rowAt(Number(key)) : Reflect.get(array, key);
    },
    set: () => false,
  });
  columnReaders.set(range, readColumn);
  return range;
}

/** The cells of one column, from row `start` up to `end`. */
export function columnCells(range: Range, column: number, start: number, end: number): Cell[] {
  const read = columnReaders.get(range);
  if (read) return read.cells(column, start, end);
  const cells = new Array<Cell>(end - start);
  for (let i = start; i < end; i++) cells[i - start] = range[i][column];
  return cells;
}

/** The same without a list of cells, if the range is a tall one and the cells are all numbers. */
export function columnNumbers(
  range: Range,
  column: number,
  start: number,
  end: number,
): Float64Array | undefined {
  return columnReaders.get(range)?.numbers(column, start, end);
}
