import { isError } from "../cells/cell";
import type { Workbook } from "../workbook/workbook";
import type { Grid } from "./grid";
import type { GridCalls } from "./grid-calls";
import { PENDING } from "./grid-values";

const IDLE = "Everything is computed in this browser. No data leaves it.";

/** Shows the message of the selected cell's error, as Excel does beside the cell. */
export function showErrorMessages(
  element: HTMLElement,
  { univerAPI }: Grid,
  workbook: Workbook,
  calls: GridCalls,
): void {
  const update = async (): Promise<void> => {
    const area = { ...(await workbook.selection()), rows: 1, columns: 1 };
    const [[cell]] = await workbook.read(area);
    const sheetId = univerAPI.getActiveWorkbook()?.getActiveSheet().getSheetId() ?? "";
    const message =
      isError(cell) && cell.error !== PENDING && calls.messageAt({ sheetId, ...area });
    element.textContent = message ? `${cell.error} ${message}` : IDLE;
    element.classList.toggle("failed", Boolean(message));
  };
  let timer: ReturnType<typeof setTimeout> | undefined;
  univerAPI.addEvent(univerAPI.Event.CommandExecuted, () => {
    clearTimeout(timer);
    timer = setTimeout(() => void update(), 50);
  });
  void update();
}
