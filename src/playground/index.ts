import { loadSignatures } from "../../taskpane/catalogue";
import { runtime } from "../runtime/browser";
import type { Workbook } from "../workbook/workbook";
import { Desk, UNNAMED } from "./desk";
import { connectFileBar, element, tell } from "./file-bar";
import { blankBook, createGrid, forgetUndo, openBook } from "./grid";
import { registerFunctions } from "./grid-functions";
import { GridWorkbook } from "./grid-workbook";
import { supportSpillReferences } from "./spill-reference";
import { writeStartSheet } from "./start-sheet";
import { showErrorMessages } from "./status-line";
import { openStore } from "./store";

declare global {
  interface Window {
    /** For scripts and tests, since the grid is drawn on a canvas. Set once it is ready. */
    workbook?: Workbook;
  }
}

async function start(): Promise<void> {
  const grid = createGrid(element("grid"));
  const [signatures, { mountPane }, store] = await Promise.all([
    loadSignatures(),
    import("../../taskpane/mount"),
    openStore().catch(() => undefined),
    openBook(grid),
  ]);
  const calls = registerFunctions(grid, runtime, signatures);
  supportSpillReferences(grid);
  const workbook = new GridWorkbook(grid);
  const stored = await store?.read().catch(() => undefined);
  const isNewer = stored !== undefined && stored.format !== 1;
  if (isNewer) tell("A newer QF has kept a workbook here. Reload without the cache to get it.");
  if (!stored || isNewer) await writeStartSheet(workbook);
  forgetUndo(grid);

  const desk = new Desk(grid, calls, isNewer ? undefined : store);
  if (stored && !isNewer) {
    await desk.replace(stored).catch((error: unknown) => {
      tell(`The kept workbook did not open, and an edit will replace it: ${String(error)}`, true);
    });
  }
  const startAfresh = (): Promise<void> =>
    desk.replace({ snapshot: blankBook(), file: UNNAMED, changed: false }, () =>
      writeStartSheet(workbook),
    );
  // A new pane for each workbook, since its dialogs hold ranges of the last one.
  const showPane = (): Promise<void> => {
    const frame = document.createElement("div");
    frame.style.height = "100%";
    element("pane").replaceChildren(frame);
    return mountPane(frame, { workbook, runtime });
  };
  showErrorMessages(element("status"), grid, workbook, calls);
  connectFileBar(desk, startAfresh, showPane);
  await showPane();
  window.workbook = workbook;
}

start().catch((error: unknown) => {
  element("status").textContent = `The playground could not start: ${String(error)}`;
});
