import {
  counted,
  isVoid,
  shown,
  textOf,
  wrongInput,
  type Cell,
  type Range,
} from "../../../cells/cell";
import { findName } from "../../../cells/names";
import { unknownWord } from "../../../cells/option";
import { isVariance, MATRICES, type MatrixName } from "../../../models/series/state-space/system";
import type { InputError } from "../../../numerics/failure";

// A system lies in one range: each matrix to the right of its name, and its further rows below.

export const BLOCKS = ["states", "series", ...MATRICES, "start"] as const;

export type BlockName = (typeof BLOCKS)[number];

export interface Block {
  name: BlockName;
  /** The place of its first row in the range, from one. */
  firstRow: number;
  rows: Cell[][];
}

export const wrongBlock = ({ name, firstRow }: Block, problem: string): InputError =>
  wrongInput("model", `${name} in row ${firstRow} ${problem}`);

export function readBlocks(range: Range): Partial<Record<BlockName, Block>> {
  const isName = (cell: Cell): boolean => findName(textOf(cell), BLOCKS) !== undefined;
  const left = range[0].findIndex((_, j) => range.some((row) => isName(row[j])));
  const blocks: Partial<Record<BlockName, Block>> = {};
  let current: Block | undefined;
  range.forEach((row, i) => {
    const [head, ...rest] = row.slice(Math.max(left, 0));
    if (left < 0 || (!current && !isName(head) && rest.every(isVoid))) return;
    if (isVoid(head)) return void current?.rows.push(rest);
    const name = findName(textOf(head), BLOCKS);
    if (!name) throw unknownWord("model", head, BLOCKS);
    if (blocks[name])
      throw wrongInput("model", `${name} is given twice, again in row ${i + 1}. Keep one.`);
    current = blocks[name] = { name, firstRow: i + 1, rows: [rest] };
  });
  return blocks;
}

/** The rows and columns up to the last that holds more than blanks and zeros. */
function extentOf({ rows }: Block): [rows: number, columns: number] {
  const widths = rows.map((row) => row.findLastIndex((cell) => !isVoid(cell)) + 1);
  return [widths.findLastIndex(Boolean) + 1, Math.max(...widths)];
}

/** The cells of a row, or of a column, up to the last that is filled. */
export function listIn(block: Block): Cell[] {
  const [height, width] = extentOf(block);
  if (height <= 1) return block.rows[0].slice(0, width);
  if (width === 1) return block.rows.slice(0, height).map(([cell]) => cell);
  throw wrongBlock(block, "must be one row or one column.");
}

/** `what` says what there is one entry for. */
export function vectorIn(block: Block, length: number, what: string): Cell[] {
  const cells = listIn(block);
  if (cells.length > length)
    throw wrongBlock(
      block,
      `has ${counted(cells.length, "entry", "entries")}, but the model has ${what}.`,
    );
  return Array.from({ length }, (_, i) => cells[i] ?? null);
}

/** A variance matrix may be given by its diagonal, or by one triangle. */
function varianceIn(block: Block, size: number, what: string): Cell[][] {
  const all = [...Array(size).keys()];
  if (Math.min(...extentOf(block)) <= 1) {
    const diagonal = vectorIn(block, size, what);
    return all.map((i) => all.map((j) => (i === j ? diagonal[i] : null)));
  }
  const cells = fullIn(block, size, size, what);
  return all.map((i) =>
    all.map((j) => {
      const [one, other] = [cells[i][j], cells[j][i]];
      if (isVoid(one) || isVoid(other)) return isVoid(one) ? other : one;
      const rounded =
        typeof one === "number" && typeof other === "number" && Math.abs(one / other - 1) < 1e-9;
      if (rounded || textOf(one) === textOf(other)) return i > j ? one : other;
      throw wrongBlock(
        block,
        `is not symmetric: it has ${shown(one)} and ${shown(other)}. Give only one triangle.`,
      );
    }),
  );
}

function fullIn(block: Block, height: number, width: number, what: string): Cell[][] {
  const [rows, columns] = extentOf(block);
  const blank = block.rows.findIndex((row) => row.every((cell) => cell === null));
  const found = Math.max(rows, Math.min(height, blank < 0 ? block.rows.length : blank));
  if (found !== height || columns > width || block.rows[0].length < width) {
    throw wrongBlock(
      block,
      `is ${found} by ${columns}, but must be ${height} by ${width}, since the model has ${what}.`,
    );
  }
  return block.rows.slice(0, height).map((row) => row.slice(0, width));
}

/** By rows, with a vector as one row. One that is not given is blank. */
export function matrixIn(
  block: Block | undefined,
  name: MatrixName,
  { states, series }: { states: number; series: number },
): Cell[][] {
  const [ofStates, ofSeries] = [counted(states, "state"), counted(series, "series", "series")];
  const [size, what] = ["intercept", "noise_variance"].includes(name)
    ? [series, ofSeries]
    : [states, ofStates];
  const height = name === "loading" ? series : name === "transition" || isVariance(name) ? size : 1;
  if (!block) return Array.from({ length: height }, () => Array<Cell>(size).fill(null));
  if (isVariance(name)) return varianceIn(block, size, what);
  if (name === "loading") return fullIn(block, height, size, `${ofSeries} and ${ofStates}`);
  return name === "transition" ? fullIn(block, size, size, what) : [vectorIn(block, size, what)];
}

/** The inverse of reading. */
export function writeBlocks(blocks: Partial<Record<BlockName, Cell[][]>>): Range {
  const rows = BLOCKS.flatMap(
    (name) => blocks[name]?.map((row, i) => [i ? null : name, ...row]) ?? [],
  );
  const width = Math.max(...rows.map(({ length }) => length));
  return rows.map((row) => Array.from({ length: width }, (_, j) => row[j] ?? null));
}
