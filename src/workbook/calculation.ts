import { isError, type Cell } from "../cells/cell";
import type { Watch } from "../runtime/task";
import type { Area, Workbook } from "./workbook";

/** Milliseconds between looks. */
const PAUSE = 200;

export function isCalculating(cell: Cell): boolean {
  return isError(cell) && /^#(BUSY|GETTING_DATA)/.test(cell.error);
}

/** Waits until the formulas in these cells have results, or none has come in for so many seconds. */
export async function awaitResults(
  workbook: Workbook,
  cells: Area[],
  seconds: number,
  watch: Watch,
): Promise<void> {
  for (let fewest = Infinity, idle = 0; ; idle += PAUSE) {
    const contents = await workbook.inspect(cells);
    const busy = contents.filter(({ values }) => isCalculating(values[0][0])).length;
    if (busy < fewest) [fewest, idle] = [busy, 0];
    if (busy === 0 || idle >= 1000 * seconds) return;
    watch.onProgress?.({ fraction: 1 - busy / cells.length, stage: "Waiting for results" });
    await new Promise((resolve) => setTimeout(resolve, PAUSE));
    watch.signal?.throwIfAborted();
  }
}
