import {
  counted,
  isMissing,
  orError,
  wrongInput,
  type Cell,
  type Range,
  type Value,
} from "../cells/cell";
import type { Option, Options } from "../cells/option";
import { columnCells } from "../cells/tall-range";
import { Failure, NoAnswer } from "../numerics/failure";
import type { Job } from "../numerics/job";

// The arguments of a function of single values. Plain loops, since a cell may cost under a microsecond.

export const MAX_CELLS = 1_048_576;

/** An argument's cells, each parsed or failed, with the shape that they stretch from. */
export interface Grid {
  name: string;
  height: number;
  width: number;
  /** Row after row. */
  items: ArrayLike<unknown>;
}

/** The usual case, which needs no object for each cell. */
function validNumbers(
  name: string,
  cells: Cell[],
  option: Option<unknown>,
): Float64Array | undefined {
  const numbers = new Float64Array(cells.length);
  const single = [0.5];
  try {
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      if (typeof cell !== "number") return undefined;
      numbers[i] = single[0] = cell;
      if (option.parse(name, single) !== cell) return undefined;
    }
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
  return numbers;
}

export function parseGrid(name: string, range: Range, options: Options): Grid {
  const option = options[name];
  const [height, width] = [range.length, range[0].length];
  const given = width === 1 ? columnCells(range, 0, 0, height) : range.flat();
  const numbers = option.kind === "number" ? validNumbers(name, given, option) : undefined;
  if (numbers) return { name, height, width, items: numbers };
  const parse = (cell: Cell): unknown => {
    if (isMissing(cell)) return new NoAnswer(`${name}: the value is missing. Fill in that cell.`);
    try {
      return option.parse(name, [cell]);
    } catch (error) {
      if (error instanceof Failure) return error;
      throw error;
    }
  };
  const items = (option.prepare?.(given) ?? given).map(parse);
  return { name, height, width, items };
}

/** A single value, a row or a column stretches to the shape of the others, as in Excel's arithmetic. */
export function overGrids(
  grids: Grid[],
  settings: Record<string, unknown>,
  compute: (inputs: Record<string, unknown>) => number,
  job?: Job,
): Value[][] {
  const [height, width] = (["height", "width"] as const).map((side) => {
    const [first, ...others] = grids.filter((grid) => grid[side] > 1);
    const odd = others.find((grid) => grid[side] !== first[side]);
    if (!odd) return first?.[side] ?? 1;
    const unit = side === "height" ? "row" : "column";
    throw wrongInput(
      odd.name,
      `it has ${counted(odd[side], unit)}, but ${first.name} has ${counted(first[side], unit)}. Select ranges of one size.`,
    );
  });
  if (height * width > MAX_CELLS) {
    throw wrongInput(
      grids[0].name,
      `the result would have ${counted(height * width, "cell")}, but the limit is ${counted(MAX_CELLS, "cell")}. Select smaller ranges.`,
    );
  }
  // A single value that is wrong would fail every cell, so it fails the call.
  for (const { items } of grids)
    if (items.length === 1 && items[0] instanceof Failure) throw items[0];
  const inputs = { ...settings };
  for (const { name, items } of grids) inputs[name] = items[0];
  const varying = grids.filter(({ items }) => items.length > 1);
  let [i, j] = [0, 0];
  const cell = (): number => {
    for (const grid of varying) {
      const item = grid.items[(grid.height > 1 ? i : 0) * grid.width + (grid.width > 1 ? j : 0)];
      if (typeof item === "object" && item instanceof Failure) throw item;
      inputs[grid.name] = item;
    }
    return compute(inputs);
  };
  const rows = new Array<Value[]>(height);
  for (i = 0; i < height; i++) {
    if (i % 256 === 0) job?.progress(i / height, "Calculating");
    j = 0;
    const row = (rows[i] = [orError(cell)]);
    while (++j < width) row.push(orError(cell));
  }
  return rows;
}
