import type { Range } from "../../cells/cell";
import { asFailure } from "../../numerics/failure";
import type { Runtime } from "../../runtime/runtime";
import type { Watch } from "../../runtime/task";
import { cellAt, firstCell, SHEET_ROWS } from "../address";
import { workbookBlocks } from "../scan";
import type { Area, Workbook } from "../workbook";

export interface FoundModel {
  area: Area;
  /** As its first cell says, like "SVM". */
  kind: string;
  /** It is the result of a formula, and so follows its inputs. */
  live: boolean;
  /** Its size, or why it cannot be used. */
  description: string;
  usable: boolean;
}

const HEAD = /^QF model: ?([\w-]{0,30})/;
const MOST_MODELS = 100;
/** The largest model has under 120 cells, and rows may have been inserted into it. */
const MOST_ROWS = 200;

/** The first cells of models, each with the kind that it names. */
export async function findModelHeads(
  workbook: Workbook,
  watch: Watch,
): Promise<{ cell: Area; kind: string }[]> {
  const heads = [];
  for await (const block of workbookBlocks(workbook, watch)) {
    for (const [i, row] of (await workbook.read(block)).entries()) {
      for (const [j, text] of row.entries()) {
        const head = typeof text === "string" && HEAD.exec(text);
        if (head)
          heads.push({ cell: cellAt(block.sheet, block.row + i, block.column + j), kind: head[1] });
        if (heads.length === MOST_MODELS) return heads;
      }
    }
  }
  return heads;
}

/** Down to the last piece that follows the head, across empty cells. */
function heightOf(column: Range): number {
  const isPiece = ([cell]: Range[number]): boolean =>
    typeof cell === "string" && /^qf\d+:/.test(cell);
  const end = column.findIndex((row, i) => i > 0 && row[0] !== null && !isPiece(row));
  return Math.max(1, column.slice(0, end < 0 ? undefined : end).findLastIndex(isPiece) + 1);
}

/** Every model in the workbook's cells. Each is opened in a worker, to see that it can be used. */
export async function listModels(
  workbook: Workbook,
  runtime: Runtime,
  watch: Watch,
): Promise<FoundModel[]> {
  const models: FoundModel[] = [];
  for (const { cell, kind } of await findModelHeads(workbook, watch)) {
    const below = { ...cell, rows: Math.min(MOST_ROWS, SHEET_ROWS - cell.row) };
    const [{ formulas }, { values }] = await workbook.inspect([firstCell(cell), below]);
    const rows = heightOf(values);
    const model = { area: { ...cell, rows }, kind, live: formulas[0][0] !== undefined };
    try {
      const description = await runtime.describe(
        "MODEL",
        "model",
        values.slice(0, rows),
        "",
        watch,
      );
      models.push({ ...model, description, usable: true });
    } catch (error) {
      watch.signal?.throwIfAborted();
      models.push({ ...model, description: asFailure(error).message, usable: false });
    }
  }
  return models;
}
