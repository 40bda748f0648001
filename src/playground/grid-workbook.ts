import { ERROR_TYPE_SET, FormulaDataModel, type ErrorType } from "@univerjs/engine-formula";
import type { FRange, FWorkbook, FWorksheet } from "@univerjs/preset-sheets-core";
import { CellValueType, ImageSourceType, type ICellData, type Nullable } from "@univerjs/presets";
import { isError, type Cell, type Range, type Value } from "../cells/cell";
import { InputError } from "../numerics/failure";
import { cellAt, sizedFor } from "../workbook/address";
import type { Area, Picture, Style, Workbook } from "../workbook/workbook";
import { BOOK_ID, SHEET_SIZE, type Grid } from "./grid";

const PIXELS_PER_CHARACTER = 8;

export function toCell(data: Nullable<ICellData>): Cell {
  const value = data?.v ?? data?.p?.body?.dataStream.trimEnd() ?? "";
  if (data?.t === CellValueType.BOOLEAN) return Boolean(Number(value));
  if (data?.t !== CellValueType.FORCE_STRING && ERROR_TYPE_SET.has(value as ErrorType))
    return { error: String(value) };
  return value === "" ? null : value;
}

export function toData(value: Value): ICellData {
  const blank = { f: null, si: null, p: null };
  if (isError(value)) return { ...blank, v: value.error, t: CellValueType.STRING };
  if (typeof value === "number") return { ...blank, v: value, t: CellValueType.NUMBER };
  if (typeof value === "boolean") return { ...blank, v: Number(value), t: CellValueType.BOOLEAN };
  if (value === "") return { ...blank, v: null };
  return {
    ...blank,
    v: value,
    t: /^[=#']/.test(value) ? CellValueType.FORCE_STRING : CellValueType.STRING,
  };
}

/** The grid answers at once; the interface is asynchronous for Excel's sake. */
function now<T>(action: () => T): Promise<T> {
  return new Promise((resolve) => resolve(action()));
}

export class GridWorkbook implements Workbook {
  constructor(private readonly grid: Grid) {}

  selection(): Promise<Area> {
    return now(() => {
      const sheet = this.book.getActiveSheet();
      const range = sheet.getActiveRange();
      const name = sheet.getSheetName();
      return range
        ? {
            ...cellAt(name, range.getRow(), range.getColumn()),
            rows: range.getHeight(),
            columns: range.getWidth(),
          }
        : cellAt(name, 0, 0);
    });
  }

  sheetNames(): Promise<string[]> {
    return now(() => this.book.getSheets().map((sheet) => sheet.getSheetName()));
  }

  usedPart(area: Area): Promise<Area | undefined> {
    return now(() => {
      let [top, left, bottom, right] = [Infinity, Infinity, -1, -1];
      for (const layer of this.layers(area.sheet)) {
        for (const [i, cells] of Object.entries(layer)) {
          const row = Number(i);
          if (row < area.row || row >= area.row + area.rows) continue;
          for (const [j, data] of Object.entries(cells ?? {})) {
            const column = Number(j);
            if (column < area.column || column >= area.column + area.columns) continue;
            if (toCell(data) === null && !data?.f && !data?.si) continue;
            [top, bottom] = [Math.min(top, row), Math.max(bottom, row)];
            [left, right] = [Math.min(left, column), Math.max(right, column)];
          }
        }
      }
      return bottom < 0
        ? undefined
        : { ...cellAt(area.sheet, top, left), rows: bottom - top + 1, columns: right - left + 1 };
    });
  }

  read({ sheet, row, column, rows, columns }: Area): Promise<Range> {
    return now(() => {
      const [entered, spilled] = this.layers(sheet);
      return Array.from({ length: rows }, (_, i) =>
        Array.from(
          { length: columns },
          (_, j) =>
            toCell(entered[row + i]?.[column + j]) ?? toCell(spilled[row + i]?.[column + j]),
        ),
      );
    });
  }

  write(corner: Area, values: Value[][]): Promise<void> {
    return now(
      () =>
        void this.range(sizedFor(corner, values)).setValues(values.map((row) => row.map(toData))),
    );
  }

  clear(area: Area): Promise<void> {
    return now(() => void this.range(area).clearContent());
  }

  setFormula(area: Area, formula: string): Promise<void> {
    return now(
      () =>
        void this.range(area, { ...area, rows: 1, columns: 1 }).setValue({
          f: formula,
          v: null,
          p: null,
          si: null,
        }),
    );
  }

  addSheet(name: string, { hidden } = { hidden: false }): Promise<void> {
    return now(() => {
      const active = this.book.getActiveSheet();
      const sheet = this.book.insertSheet(name, { sheet: { ...SHEET_SIZE } });
      if (!hidden) return;
      sheet.hideSheet();
      this.book.setActiveSheet(active);
    });
  }

  format(styles: [Area, Style][]): Promise<void> {
    return now(() => {
      for (const [
        area,
        { bold, fontSize, color, alignRight, numberFormat, columnWidth },
      ] of styles) {
        const range = this.range(area);
        if (bold !== undefined) range.setFontWeight(bold ? "bold" : "normal");
        if (fontSize) range.setFontSize(fontSize);
        if (color) range.setFontColor(color);
        // "normal" is Univer's word for right.
        if (alignRight) range.setHorizontalAlignment("normal");
        if (numberFormat) range.setNumberFormat(numberFormat);
        if (columnWidth)
          this.sheet(area.sheet).setColumnWidths(
            area.column,
            area.columns,
            PIXELS_PER_CHARACTER * columnWidth,
          );
      }
    });
  }

  async addPicture(
    { sheet: name, row, column }: Area,
    { png, width, height }: Picture,
  ): Promise<void> {
    const sheet = this.sheet(name);
    const image = sheet
      .newOverGridImage()
      .setSource(`data:image/png;base64,${png}`, ImageSourceType.BASE64);
    sheet.insertImages([
      await image.setRow(row).setColumn(column).setWidth(width).setHeight(height).buildAsync(),
    ]);
  }

  show(area: Area): Promise<void> {
    return now(() => {
      this.book.setActiveSheet(this.sheet(area.sheet));
      this.range(area).activate();
    });
  }

  private get book(): FWorkbook {
    return this.grid.univerAPI.getWorkbook(BOOK_ID) as FWorkbook;
  }

  private sheet(name: string): FWorksheet {
    const sheet = this.book.getSheetByName(name);
    if (!sheet)
      throw new InputError(`The sheet "${name}" is no longer there. Select the range again.`);
    return sheet;
  }

  /** A part of an area, after growing the sheet to hold all of it. */
  private range({ sheet: name, row, column, rows, columns }: Area, part?: Area): FRange {
    const sheet = this.sheet(name);
    if (sheet.getMaxRows() < row + rows) sheet.setRowCount(row + rows);
    if (sheet.getMaxColumns() < column + columns) sheet.setColumnCount(column + columns);
    return sheet.getRange(row, column, part?.rows ?? rows, part?.columns ?? columns);
  }

  /** Entered and spilled cells. Univer's own getters round spilled numbers or leave them out. */
  private layers(name: string): Record<number, Record<number, Nullable<ICellData>> | undefined>[] {
    const sheet = this.sheet(name);
    const spilled = this.grid.univer
      .__getInjector()
      .get(FormulaDataModel)
      .getArrayFormulaCellData();
    return [
      sheet.getSheet().getCellMatrix().getMatrix(),
      spilled[BOOK_ID]?.[sheet.getSheetId()] ?? {},
    ];
  }
}
