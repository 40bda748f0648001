import { ERROR_TYPE_SET, FormulaDataModel, type ErrorType } from "@univerjs/engine-formula";
import type { FRange, FWorkbook, FWorksheet } from "@univerjs/preset-sheets-core";
import { CellValueType, ImageSourceType, type ICellData, type Nullable } from "@univerjs/presets";
import { isError, type Cell, type Range, type Value } from "../cells/cell";
import { columnPixels } from "../files/book";
import { InputError } from "../numerics/failure";
import { cellAt, firstCell, sizedFor } from "../workbook/address";
import { withSpillMarks } from "../workbook/formula-text";
import type { Area, Change, Contents, Entry, Picture, Style, Workbook } from "../workbook/workbook";
import { BOOK_ID, SHEET_SIZE, type Grid } from "./grid";
import { PENDING } from "./grid-values";

export function toCell(data: Nullable<ICellData>): Cell {
  const value = data?.v ?? data?.p?.body?.dataStream.trimEnd() ?? "";
  if (data?.t === CellValueType.BOOLEAN) return Boolean(Number(value));
  if (data?.t !== CellValueType.FORCE_STRING && ERROR_TYPE_SET.has(value as ErrorType))
    return { error: String(value) };
  return value === "" ? null : value;
}

export function toData(value: Entry): ICellData {
  const blank = { f: null, si: null, p: null };
  if (typeof value === "object" && "formula" in value)
    return { ...blank, f: value.formula, v: null };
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
  readonly platform = "The QF playground";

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

  async inspect(areas: Area[]): Promise<Contents[]> {
    const found: Contents[] = [];
    for (const area of areas) {
      const values = await this.read(area);
      const [entered] = this.layers(area.sheet);
      const sheetId = this.sheet(area.sheet).getSheetId();
      const formulas = values.map((cells, i) =>
        cells.map((cell, j) => {
          const [row, column] = [area.row + i, area.column + j];
          const data = entered[row]?.[column];
          if (!data?.f && !data?.si) return undefined;
          if ((data.v ?? null) === null || (isError(cell) && cell.error === PENDING))
            cells[j] = { error: "#BUSY!" };
          // A formula that was filled down is kept once, for all its cells.
          const text =
            data.f || this.formulas.getFormulaStringByCell(row, column, sheetId, BOOK_ID);
          return text ? withSpillMarks(text) : undefined;
        }),
      );
      found.push({ values, formulas });
    }
    return found;
  }

  write(corner: Area, values: Value[][]): Promise<void> {
    return this.enter([[corner, values]]);
  }

  enter(changes: Change[]): Promise<void> {
    return now(() => {
      for (const [corner, entries] of changes)
        this.range(sizedFor(corner, entries)).setValues(entries.map((row) => row.map(toData)));
    });
  }

  spills(cells: Area[]): Promise<Area[]> {
    return now(() =>
      cells.map((cell) => {
        const ofSheet =
          this.formulas.getArrayFormulaRange()[BOOK_ID]?.[this.sheet(cell.sheet).getSheetId()];
        const spill = ofSheet?.[cell.row]?.[cell.column];
        if (!spill) return firstCell(cell);
        return {
          ...cell,
          rows: spill.endRow - spill.startRow + 1,
          columns: spill.endColumn - spill.startColumn + 1,
        };
      }),
    );
  }

  protectedSheets(): Promise<string[]> {
    return now(() =>
      this.book
        .getSheets()
        .filter((sheet) => sheet.getWorksheetPermission().isProtected())
        .map((sheet) => sheet.getSheetName()),
    );
  }

  definedNames(): ReturnType<Workbook["definedNames"]> {
    return now(() =>
      this.book.getDefinedNames().map((name) => ({
        name: name.getName(),
        formula: withSpillMarks(name.getFormulaOrRefString()),
      })),
    );
  }

  removeSheet(name: string): Promise<void> {
    return now(() => void this.book.deleteSheet(this.sheet(name)));
  }

  clear(area: Area): Promise<void> {
    return now(() => void this.range(area).clearContent());
  }

  setFormula(area: Area, formula: string): Promise<void> {
    return now(() => void this.range(area, firstCell(area)).setValue(toData({ formula })));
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
            columnPixels(columnWidth),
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
      const sheet = this.sheet(area.sheet);
      this.book.setActiveSheet(sheet);
      this.range(area).activate();
      // Univer does not scroll to what is selected.
      const { row, column } = area;
      const seen = sheet.getVisibleRange();
      if (!seen) return;
      const inRows = row >= seen.startRow && row < seen.endRow;
      const inColumns = column >= seen.startColumn && column < seen.endColumn;
      if (!inRows || !inColumns)
        sheet.scrollToCell(inRows ? seen.startRow : row, inColumns ? seen.startColumn : column);
    });
  }

  private get book(): FWorkbook {
    return this.grid.univerAPI.getWorkbook(BOOK_ID) as FWorkbook;
  }

  private get formulas(): FormulaDataModel {
    return this.grid.univer.__getInjector().get(FormulaDataModel);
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
    const spilled = this.formulas.getArrayFormulaCellData();
    return [
      sheet.getSheet().getCellMatrix().getMatrix(),
      spilled[BOOK_ID]?.[sheet.getSheetId()] ?? {},
    ];
  }
}
