import { runtime } from "../src/runtime/browser";

/** Undefined where Office does not tell its theme; then the system's decides. */
function officeIsDark(): boolean | undefined {
  try {
    const channels = Office.context.officeTheme.bodyBackgroundColor.match(/[\da-f]{2}/gi) ?? [];
    return channels.length === 3 ? channels.every((hex) => parseInt(hex, 16) < 128) : undefined;
  } catch {
    // Where there is no theme, the property is missing or its getter throws.
    return undefined;
  }
}

void Office.onReady(async ({ host }) => {
  const element = document.getElementById("pane") as HTMLElement;
  if (host !== Office.HostType.Excel) {
    element.textContent =
      "This page is the task pane of QF, and runs inside Excel. Without Excel, open the playground.";
    return;
  }
  // Loaded apart, so that formulas do not wait for the pane.
  const [{ mountPane }, { ExcelWorkbook }] = await Promise.all([
    import("./mount"),
    import("../src/workbook/excel"),
  ]);
  await mountPane(element, { workbook: new ExcelWorkbook(), runtime, dark: officeIsDark() });
});
