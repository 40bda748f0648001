import { isError, type Cell, type Range, type Value } from "../cells/cell";
import { InputError } from "../numerics/failure";
import { sizedFor } from "./address";
import { drawChart } from "./excel-chart";
import type { Area, Chart, Picture, Style, Workbook } from "./workbook";

/** Excel on the web takes 5 MB a request, so large areas go in pieces of this many cells. */
const PIECE = 40_000;
/** Excel on the web is reported to refuse a custom function that refers to more cells. */
const WEB_FORMULA_CELLS = 10_000;
const POINTS_PER_CHARACTER = 5.7;
const POINTS_PER_PIXEL = 0.75;

const EXPLANATIONS: Record<string, string> = {
  InvalidOperationInCellEditMode:
    "A cell is being edited. Press Enter or Esc in the sheet, then try again.",
  InvalidSelection: "Select one block of cells, not several.",
  ItemNotFound: "That sheet is no longer there. Select the range again.",
  AccessDenied: "The sheet or the workbook is protected. Unprotect it, or choose another place.",
};

async function inExcel<T>(batch: (context: Excel.RequestContext) => Promise<T>): Promise<T> {
  try {
    return await Excel.run(batch);
  } catch (error) {
    if (!(error instanceof OfficeExtension.Error)) throw error;
    throw new InputError(
      EXPLANATIONS[error.code] ?? `Excel refused: ${error.message} (${error.code})`,
    );
  }
}

function rangeOf(
  context: Excel.RequestContext,
  { sheet, row, column, rows, columns }: Area,
): Excel.Range {
  return context.workbook.worksheets.getItem(sheet).getRangeByIndexes(row, column, rows, columns);
}

const BOUNDS = "rowIndex,columnIndex,rowCount,columnCount";

function areaOf(sheet: string, range: Excel.Range): Area {
  return {
    sheet,
    row: range.rowIndex,
    column: range.columnIndex,
    rows: range.rowCount,
    columns: range.columnCount,
  };
}

function piecesOf(area: Area): Area[] {
  const height = Math.max(1, Math.floor(PIECE / area.columns));
  return Array.from({ length: Math.ceil(area.rows / height) }, (_, i) => ({
    ...area,
    row: area.row + i * height,
    rows: Math.min(height, area.rows - i * height),
  }));
}

/** The apostrophe keeps Excel from taking text for a formula, a number or a date. */
function toEntry(value: Value): string | number | boolean {
  if (isError(value)) return value.error;
  return typeof value === "string" && value !== "" ? `'${value}` : value;
}

export class ExcelWorkbook implements Workbook {
  readonly formulaCellLimit =
    Office.context.platform === Office.PlatformType.OfficeOnline ? WEB_FORMULA_CELLS : undefined;

  selection(): Promise<Area> {
    return inExcel(async (context) => {
      const range = context.workbook.getSelectedRange().load(BOUNDS);
      const sheet = range.worksheet.load("name");
      await context.sync();
      return areaOf(sheet.name, range);
    });
  }

  sheetNames(): Promise<string[]> {
    return inExcel(async (context) => {
      const sheets = context.workbook.worksheets.load("items/name");
      await context.sync();
      return sheets.items.map(({ name }) => name);
    });
  }

  usedPart(area: Area): Promise<Area | undefined> {
    return inExcel(async (context) => {
      const used = rangeOf(context, area).getUsedRangeOrNullObject(true).load(BOUNDS);
      await context.sync();
      return used.isNullObject ? undefined : areaOf(area.sheet, used);
    });
  }

  async read(area: Area): Promise<Range> {
    const rows: Range = [];
    for (const piece of piecesOf(area)) {
      await inExcel(async (context) => {
        const range = rangeOf(context, piece).load("values,valueTypes");
        await context.sync();
        range.values.forEach((row: (string | number | boolean)[], i) => {
          const failed = (j: number): boolean =>
            range.valueTypes[i][j] === Excel.RangeValueType.error;
          rows.push(
            row.map((value, j): Cell =>
              failed(j) ? { error: String(value) } : value === "" ? null : value,
            ),
          );
        });
      });
    }
    return rows;
  }

  async write(corner: Area, values: Value[][]): Promise<void> {
    for (const piece of piecesOf(sizedFor(corner, values))) {
      const from = piece.row - corner.row;
      await inExcel(async (context) => {
        rangeOf(context, piece).values = values
          .slice(from, from + piece.rows)
          .map((row) => row.map(toEntry));
        await context.sync();
      });
    }
  }

  clear(area: Area): Promise<void> {
    return inExcel((context) => {
      rangeOf(context, area).clear(Excel.ClearApplyTo.contents);
      return context.sync();
    });
  }

  setFormula(area: Area, formula: string): Promise<void> {
    return inExcel((context) => {
      rangeOf(context, { ...area, rows: 1, columns: 1 }).formulas = [[formula]];
      return context.sync();
    });
  }

  addSheet(name: string, { hidden } = { hidden: false }): Promise<void> {
    return inExcel((context) => {
      const sheet = context.workbook.worksheets.add(name);
      if (hidden) sheet.visibility = Excel.SheetVisibility.hidden;
      return context.sync();
    });
  }

  format(styles: [Area, Style][]): Promise<void> {
    return inExcel((context) => {
      for (const [
        area,
        { bold, fontSize, color, alignRight, numberFormat, columnWidth },
      ] of styles) {
        const range = rangeOf(context, area);
        if (bold !== undefined) range.format.font.bold = bold;
        if (fontSize) range.format.font.size = fontSize;
        if (color) range.format.font.color = color;
        if (alignRight) range.format.horizontalAlignment = Excel.HorizontalAlignment.right;
        if (columnWidth) range.format.columnWidth = POINTS_PER_CHARACTER * columnWidth;
        if (numberFormat) {
          range.numberFormat = Array.from({ length: area.rows }, () =>
            new Array<string>(area.columns).fill(numberFormat),
          );
        }
      }
      return context.sync();
    });
  }

  addChart(area: Area, chart: Chart): Promise<void> {
    return inExcel((context) => drawChart(context, (part) => rangeOf(context, part), area, chart));
  }

  addPicture(corner: Area, { png, width, height, description }: Picture): Promise<void> {
    return inExcel(async (context) => {
      const cell = rangeOf(context, corner).load("left,top");
      await context.sync();
      const shape = context.workbook.worksheets.getItem(corner.sheet).shapes.addImage(png);
      shape.left = cell.left;
      shape.top = cell.top;
      shape.width = POINTS_PER_PIXEL * width;
      shape.height = POINTS_PER_PIXEL * height;
      shape.altTextDescription = description;
      await context.sync();
    });
  }

  show(area: Area): Promise<void> {
    return inExcel((context) => {
      context.workbook.worksheets.getItem(area.sheet).activate();
      rangeOf(context, area).select();
      return context.sync();
    });
  }
}
