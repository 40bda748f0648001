import { runtime } from "../src/runtime/browser";

/** Undefined where Office does not tell its theme; then the system's decides. */
function officeIsDark(): boolean | undefined {
  const background = /^#?([\da-f]{2})([\da-f]{2})([\da-f]{2})$/i.exec(
    Office.context.officeTheme?.bodyBackgroundColor ?? "",
  );
  return background
    ? background.slice(1).reduce((sum, part) => sum + parseInt(part, 16), 0) < 3 * 128
    : undefined;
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
