import type { Cell, Range } from "../cells/cell";
import { dateTextReadings, type DateReadings } from "../cells/date-text";
import { findHeader } from "../cells/layout";
import { cellOf, newSheet, PIXELS_PER_CHARACTER, type CellStyle, type Sheet } from "./book";

const HEADER: CellStyle = { bold: true };
const DAY: CellStyle = { numberFormat: "yyyy-mm-dd" };
const MOMENT: CellStyle = { numberFormat: "yyyy-mm-dd hh:mm:ss" };

/** The serial numbers of a column of dates, unless day and month could be swapped. */
function serialsOf(cells: Cell[]): (number | undefined)[] | undefined {
  const readings: (DateReadings | undefined)[] = [];
  for (const cell of cells) {
    const reading = typeof cell === "string" ? dateTextReadings(cell) : undefined;
    if (!reading && cell !== null) return undefined;
    readings.push(reading);
  }
  const [one, other] = (["day_first", "month_first"] as const)
    .map((order) => readings.map((reading) => reading?.[order]))
    // A sheet has no dates before March 1900.
    .filter((serials) => serials.every((serial) => serial === undefined || serial > 60));
  return !other || one.every((serial, i) => serial === other[i]) ? one : undefined;
}

/** A sheet that holds a table. With `dates`, text that is surely a date becomes one. */
export function dataSheet(name: string, rows: Range, { dates }: { dates: boolean }): Sheet {
  const sheet = newSheet(name);
  const { header, body } = findHeader(rows);
  rows[0].forEach((_, j) => {
    const serials = dates ? serialsOf(rows.slice(body).map((row) => row[j])) : undefined;
    const style = serials?.some((serial = 0) => serial % 1) ? MOMENT : DAY;
    rows.forEach((row, i) => {
      const serial = serials?.[i - body];
      if (row[j] === null) return;
      Object.assign(cellOf(sheet, i, j), serial ? { value: serial, style } : { value: row[j] });
      if (i === header) cellOf(sheet, i, j).style = HEADER;
    });
    const lengths = rows
      .slice(header ?? body, body + 60)
      .map(({ [j]: cell }) => (typeof cell === "object" ? 0 : String(cell).length));
    sheet.columns[j] = {
      size: PIXELS_PER_CHARACTER * Math.min(Math.max(10, ...lengths) * 1.3, 40),
    };
  });
  return sheet;
}
