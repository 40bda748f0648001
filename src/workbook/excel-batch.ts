import { InputError } from "../numerics/failure";
import { cellCount, halves } from "./address";
import type { Area } from "./workbook";

/** Excel on the web takes 5 MB a request. Numbers fit; a batch of long texts is halved until it does. */
const BATCH = { cells: 40_000, areas: 500 };

const EXPLANATIONS: Record<string, string> = {
  InvalidOperationInCellEditMode:
    "A cell is being edited. Press Enter or Esc in the sheet, then try again.",
  InvalidSelection: "Select one block of cells, not several.",
  ItemNotFound: "That sheet is no longer there. Select the range again.",
  AccessDenied: "The sheet or the workbook is protected. Unprotect it, or choose another place.",
};

class Refusal extends InputError {
  readonly tooLarge: boolean;

  constructor({ code, message }: OfficeExtension.Error) {
    super(EXPLANATIONS[code] ?? `Excel refused: ${message} (${code})`);
    this.tooLarge = code.endsWith("PayloadSizeLimitExceeded");
  }
}

export async function inExcel<T>(batch: (context: Excel.RequestContext) => Promise<T>): Promise<T> {
  try {
    return await Excel.run(batch);
  } catch (error) {
    throw error instanceof OfficeExtension.Error ? new Refusal(error) : error;
  }
}

export function rangeOf(
  context: Excel.RequestContext,
  { sheet, row, column, rows, columns }: Area,
): Excel.Range {
  return context.workbook.worksheets.getItem(sheet).getRangeByIndexes(row, column, rows, columns);
}

/** Whole rows of the area that has this index. */
interface Piece {
  index: number;
  area: Area;
}

/** Queues the work on a piece. What it returns is called once Excel has answered. */
type Visit = (range: Excel.Range, piece: Piece) => (() => unknown) | void;

async function runBatch(pieces: Piece[], visit: Visit): Promise<void> {
  try {
    await inExcel(async (context) => {
      const readers = pieces.map((piece) => visit(rangeOf(context, piece.area), piece));
      await context.sync();
      for (const read of readers) read?.();
    });
  } catch (error) {
    const [{ index, area }] = pieces;
    if (!(error instanceof Refusal && error.tooLarge) || pieces.length * area.rows === 1)
      throw error;
    const parts = pieces.length > 1 ? pieces : halves(area).map((half) => ({ index, area: half }));
    const middle = Math.ceil(parts.length / 2);
    await runBatch(parts.slice(0, middle), visit);
    await runBatch(parts.slice(middle), visit);
  }
}

/** Visits the areas in order, in few requests of a size that Excel takes. */
export async function inBatches(areas: Area[], visit: Visit): Promise<void> {
  let batch: Piece[] = [];
  let cells = 0;
  for (const [index, whole] of areas.entries()) {
    const height = Math.floor(BATCH.cells / whole.columns);
    for (let top = 0; top < whole.rows; top += height) {
      const area = { ...whole, row: whole.row + top, rows: Math.min(height, whole.rows - top) };
      if (cells + cellCount(area) > BATCH.cells || batch.length === BATCH.areas) {
        await runBatch(batch, visit);
        [batch, cells] = [[], 0];
      }
      batch.push({ index, area });
      cells += cellCount(area);
    }
  }
  if (batch.length > 0) await runBatch(batch, visit);
}
