import { counted, type Cell } from "../cells/cell";
import { InputError } from "../numerics/failure";
import type { Watch } from "../runtime/task";
import { cellAt, cellCount, halves, wholeSheet } from "./address";
import { FROZEN_SHEET, RECORD_SHEET } from "./records/record";
import type { Area, Workbook } from "./workbook";

const BLOCK_CELLS = 20_000;
const BLOCKS_UNHALVED = 8;
const MOST_FORMULAS = 50_000;

/** Blocks that cover what is filled. Halving skips empty stretches, so one cell far out costs little. */
export async function* filledBlocks(
  workbook: Workbook,
  area: Area,
  mostCells: number,
): AsyncGenerator<Area> {
  const used = await workbook.usedPart(area);
  if (!used) return;
  if (cellCount(used) > BLOCKS_UNHALVED * mostCells) {
    for (const half of halves(used)) yield* filledBlocks(workbook, half, mostCells);
    return;
  }
  const height = Math.floor(mostCells / used.columns);
  for (let top = 0; top < used.rows; top += height)
    yield { ...used, row: used.row + top, rows: Math.min(height, used.rows - top) };
}

export function isRecordSheet(name: string): boolean {
  return [RECORD_SHEET, FROZEN_SHEET].some((own) => own.toLowerCase() === name.toLowerCase());
}

/** The blocks of every sheet but those of QF's records. */
export async function* workbookBlocks(workbook: Workbook, watch: Watch): AsyncGenerator<Area> {
  const sheets = (await workbook.sheetNames()).filter((name) => !isRecordSheet(name));
  for (const [i, sheet] of sheets.entries()) {
    watch.onProgress?.({ fraction: i / sheets.length, stage: "Looking through the sheets" });
    for await (const block of filledBlocks(workbook, wholeSheet(sheet), BLOCK_CELLS)) {
      watch.signal?.throwIfAborted();
      yield block;
    }
  }
}

export interface FormulaCell {
  cell: Area;
  formula: string;
  value: Cell;
}

export async function findFormulas(
  workbook: Workbook,
  wanted: (formula: string) => boolean,
  watch: Watch,
): Promise<FormulaCell[]> {
  const found: FormulaCell[] = [];
  for await (const block of workbookBlocks(workbook, watch)) {
    const [{ values, formulas }] = await workbook.inspect([block]);
    formulas.forEach((row, i) =>
      row.forEach((formula, j) => {
        if (formula === undefined || !wanted(formula)) return;
        const cell = cellAt(block.sheet, block.row + i, block.column + j);
        found.push({ cell, formula, value: values[i][j] });
      }),
    );
    if (found.length > MOST_FORMULAS) {
      throw new InputError(
        `This workbook has over ${counted(MOST_FORMULAS, "QF formula")}, too many to go through. One formula on a range can replace a column of them.`,
      );
    }
  }
  return found;
}

/** Runs of items whose sizes add up to no more than `most`, or one that is larger by itself. */
export function* runsOf<T>(items: T[], size: (item: T) => number, most: number): Generator<T[]> {
  let [from, total] = [0, 0];
  for (const [i, item] of items.entries()) {
    if (i > from && total + size(item) > most) {
      yield items.slice(from, i);
      [from, total] = [i, 0];
    }
    total += size(item);
  }
  if (from < items.length) yield items.slice(from);
}
