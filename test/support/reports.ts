import { loadMethod } from "../../src/methods/registry";
import { cellAt } from "../../src/workbook/address";
import { addReportSheet } from "../../src/workbook/report-sheet";
import { freeRow, linkFormula, RECORD_SHEET, recordTexts } from "../../src/workbook/records/record";
import { readRequest } from "../../taskpane/form";
import { runtime } from "./run";

/** As the dialog does for what is typed into it, though without plots. */
export async function writeReport(workbook, name, form, through = runtime) {
  const method = await loadMethod(name);
  const plotless = Object.assign(Object.create(through), { plots: async () => [] });
  const request = await readRequest(workbook, method, form);
  return addReportSheet({ workbook, runtime: plotless, paint: undefined }, method, request, {});
}

/** A record with a right checksum, whatever it holds. */
export async function forgeRecord(workbook, record, sheet = RECORD_SHEET) {
  const cells = [
    ...recordTexts(record),
    ...record.links.map((link) => ({ formula: linkFormula(link) })),
  ];
  await workbook.enter([[cellAt(sheet, await freeRow(workbook, sheet), 0), [cells]]]);
}
