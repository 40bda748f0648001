import { loadMethod } from "../methods/registry";
import { cellAt } from "../workbook/address";
import { CAPTION, NOTE, SheetBuilder, TITLE } from "../workbook/sheet-builder";
import { inOrder } from "../workbook/arguments";
import { formulaFor } from "../workbook/formula";
import type { Area, Style, Workbook } from "../workbook/workbook";
import { FIRST_SHEET } from "./grid";

const MONEY = "#,##0";

/** Each formula's data sheet, its first cell, and the number format of each of its columns. */
const SHOWCASE = [
  {
    name: "VAR_COPULA",
    data: "Portfolio",
    row: 5,
    column: 0,
    formats: [MONEY],
    rows: 1,
    header: false,
  },
  {
    name: "STABLEFIT",
    data: "Returns",
    row: 9,
    column: 0,
    formats: ["General", "0.00000", "0.00000"],
    rows: 5,
    header: true,
  },
  {
    name: "SPD",
    data: "Options",
    row: 5,
    column: 4,
    formats: ["0.00", "0.00E+00", "0.000000"],
    rows: 600,
    header: true,
  },
];

/** The opening workbook: three live formulas, each with its simulated data on a sheet of its own. */
export async function writeStartSheet(workbook: Workbook): Promise<void> {
  const start = new SheetBuilder(workbook, FIRST_SHEET);
  await start.text(0, 0, "QF playground", TITLE);
  await start.text(
    1,
    0,
    "These formulas are live. Change their data on the other sheets, type =QF. in a cell, or choose a method in the pane.",
    NOTE,
  );
  const styles: [Area, Style][] = [
    [{ ...cellAt(FIRST_SHEET, 0, 0), columns: 7 }, { columnWidth: 14 }],
  ];
  for (const { name, data, row, column, formats, rows, header } of SHOWCASE) {
    const method = await loadMethod(name);
    const builder = await SheetBuilder.create(workbook, data, data, method.example.note);
    const args = inOrder(method, await builder.arguments(method.example.arguments()));
    await builder.finish();
    const corner = cellAt(FIRST_SHEET, row, column);
    await start.text(row - 2, column, method.title, CAPTION);
    await start.text(row - 1, column, `QF.${name} on the sheet ${data}`, NOTE);
    await workbook.setFormula(corner, formulaFor(name, args, "", FIRST_SHEET));
    formats.forEach((numberFormat, j) =>
      styles.push([{ ...corner, column: column + j, rows }, { numberFormat }]),
    );
    formats.forEach(
      (format, j) =>
        header &&
        styles.push([
          { ...corner, column: column + j },
          { bold: true, alignRight: format !== "General" },
        ]),
    );
  }
  await start.finish();
  await workbook.format(styles);
  await workbook.show(cellAt(FIRST_SHEET, SHOWCASE[0].row, SHOWCASE[0].column));
}
