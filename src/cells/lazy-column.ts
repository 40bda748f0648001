import type { Cell, Range } from "./cell";
import { KIND_SAMPLE } from "./layout";
import { columnCells, columnNumbers } from "./tall-range";

// Listing a million cells takes longer than most fits, and most readers want only their numbers.

interface Cells {
  cells: Cell[];
}

/** Those whose cells have not been listed, and so cannot have been changed. */
const unlisted = new WeakMap<Cells, () => Float64Array | undefined>();

/** A column of a tall range whose cells are listed on demand, if it begins with numbers alone. */
export function lazyNumbers(
  range: Range,
  column: number,
  start: number,
  end: number,
): Cells | undefined {
  const top = end - start > KIND_SAMPLE && columnNumbers(range, column, start, start + KIND_SAMPLE);
  if (!top || top.includes(0)) return undefined;
  let listed: Cell[] | undefined;
  const lazy: Cells = {
    get cells() {
      return listed ?? (lazy.cells = columnCells(range, column, start, end));
    },
    set cells(cells) {
      unlisted.delete(lazy);
      listed = cells;
    },
  };
  unlisted.set(lazy, () => columnNumbers(range, column, start, end));
  return lazy;
}

/** A copy of the cells of such a column, if they are all numbers. */
export function quickNumbers(column: Cells): Float64Array | undefined {
  return unlisted.get(column)?.();
}
