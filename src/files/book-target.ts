import type { Value } from "../cells/cell";
import type { Area, Chart, Picture, ReportTarget, Style } from "../workbook/workbook";
import {
  cellOf,
  columnPixels,
  findSheet,
  newSheet,
  usedPart,
  type Book,
  type CellStyle,
  type Sheet,
} from "./book";

const done = (): Promise<void> => Promise.resolve();

/** Lets a report be written into a file as it is into a spreadsheet. */
export class BookTarget implements ReportTarget {
  constructor(readonly book: Book = { sheets: [], names: [] }) {}

  sheetNames(): Promise<string[]> {
    return Promise.resolve(this.book.sheets.map(({ name }) => name));
  }

  addSheet(name: string, { hidden } = { hidden: false }): Promise<void> {
    this.book.sheets.push(newSheet(name, hidden));
    return done();
  }

  usedPart(area: Area): Promise<Area | undefined> {
    return Promise.resolve(usedPart(this.sheet(area), area));
  }

  write(corner: Area, values: Value[][]): Promise<void> {
    const sheet = this.sheet(corner);
    values.forEach((row, i) =>
      row.forEach((value, j) => {
        cellOf(sheet, corner.row + i, corner.column + j).value = value === "" ? null : value;
      }),
    );
    return done();
  }

  async setFormula(area: Area, formula: string, result?: Value[][]): Promise<void> {
    const cell = Object.assign(cellOf(this.sheet(area), area.row, area.column), { formula });
    if (area.rows * area.columns > 1) cell.spill = { rows: area.rows, columns: area.columns };
    await this.write(area, result ?? []);
  }

  format(styles: [Area, Style][]): Promise<void> {
    for (const [area, { alignRight, columnWidth, ...font }] of styles) {
      const sheet = this.sheet(area);
      const added: CellStyle = { ...font, ...(alignRight && { align: "right" }) };
      for (let j = area.column; j < area.column + area.columns; j++) {
        if (columnWidth) sheet.columns[j] = { size: columnPixels(columnWidth) };
        if (Object.keys(added).length === 0) continue;
        for (let i = area.row; i < area.row + area.rows; i++) {
          const cell = cellOf(sheet, i, j);
          cell.style = cell.style ? { ...cell.style, ...added } : added;
        }
      }
    }
    return done();
  }

  addChart(area: Area, chart: Chart): Promise<void> {
    this.sheet(area).charts.push([area, chart]);
    return done();
  }

  /** Only a browser can paint a plot, so its place says where to see it. */
  addPicture(corner: Area, { description }: Picture): Promise<void> {
    return this.write(corner, [
      [description],
      ["Excel has no chart of this kind. The function's page in the QF pane draws it."],
    ]);
  }

  show({ sheet }: Area): Promise<void> {
    this.book.active = sheet;
    return done();
  }

  private sheet({ sheet: name }: Area): Sheet {
    const sheet = findSheet(this.book, name);
    if (!sheet) throw new Error(`There is no sheet called ${name}.`);
    return sheet;
  }
}
