import { loadSignatures } from "../../taskpane/catalogue";
import { runtime } from "../runtime/browser";
import type { Workbook } from "../workbook/workbook";
import { createGrid, forgetUndo, openBook } from "./grid";
import { registerFunctions } from "./grid-functions";
import { GridWorkbook } from "./grid-workbook";
import { supportSpillReferences } from "./spill-reference";
import { writeStartSheet } from "./start-sheet";
import { showErrorMessages } from "./status-line";

declare global {
  interface Window {
    /** For scripts and tests, since the grid is drawn on a canvas. Set once it is ready. */
    workbook?: Workbook;
  }
}

const element = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

async function start(): Promise<void> {
  const grid = createGrid(element("grid"));
  const [signatures, { mountPane }] = await Promise.all([
    loadSignatures(),
    import("../../taskpane/mount"),
    openBook(grid),
  ]);
  const calls = registerFunctions(grid, runtime, signatures);
  supportSpillReferences(grid);
  const workbook = new GridWorkbook(grid);
  await writeStartSheet(workbook);
  forgetUndo(grid);
  showErrorMessages(element("status"), grid, workbook, calls);
  await mountPane(element("pane"), { workbook, runtime });
  window.workbook = workbook;
}

start().catch((error: unknown) => {
  element("status").textContent = `The playground could not start: ${String(error)}`;
});
