import type { Cell, Range, Value } from "../cells/cell";
import { cellsIn, firstCell, sizedFor } from "./address";
import { inBatches, inExcel, rangeOf } from "./excel-batch";
import { drawChart } from "./excel-chart";
import type { Area, Change, Chart, Contents, Entry, Picture, Style, Workbook } from "./workbook";

/** Excel on the web is reported to refuse a custom function that refers to more cells. */
const WEB_FORMULA_CELLS = 10_000;
const POINTS_PER_CHARACTER = 5.7;
const POINTS_PER_PIXEL = 0.75;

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

/** The apostrophe keeps Excel from taking text for a formula, a number or a date. */
function toExcel(entry: Entry): string | number | boolean {
  if (typeof entry === "object") return "formula" in entry ? entry.formula : entry.error;
  return typeof entry === "string" && entry !== "" ? `'${entry}` : entry;
}

function valuesOf({ values, valueTypes }: Excel.Range): Range {
  return values.map((row: (string | number | boolean)[], i) =>
    row.map((value, j): Cell => {
      if (valueTypes[i][j] === Excel.RangeValueType.error) return { error: String(value) };
      return value === "" ? null : value;
    }),
  );
}

/** For a cell without a formula Excel gives its value, which may be a text that begins with "=". */
function formulasOf({ formulas, values }: Excel.Range): Contents["formulas"] {
  return formulas.map((row: unknown[], i) =>
    row.map((text, j) =>
      typeof text === "string" && text.startsWith("=") && text !== values[i][j] ? text : undefined,
    ),
  );
}

export class ExcelWorkbook implements Workbook {
  readonly formulaCellLimit =
    Office.context.platform === Office.PlatformType.OfficeOnline ? WEB_FORMULA_CELLS : undefined;
  readonly platform = `Excel ${Office.context.diagnostics.version} (${Office.context.platform})`;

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
    const rows: Range[] = [];
    await inBatches([area], (range) => {
      range.load("values,valueTypes");
      return () => rows.push(valuesOf(range));
    });
    return rows.flat();
  }

  async inspect(areas: Area[]): Promise<Contents[]> {
    const found = areas.map((): Contents => ({ values: [], formulas: [] }));
    await inBatches(areas, (range, { index }) => {
      range.load("values,valueTypes,formulas");
      return () => {
        found[index].values.push(...valuesOf(range));
        found[index].formulas.push(...formulasOf(range));
      };
    });
    return found;
  }

  write(corner: Area, values: Value[][]): Promise<void> {
    return this.enter([[corner, values]]);
  }

  enter(changes: Change[]): Promise<void> {
    const areas = changes.map(([corner, entries]) => sizedFor(corner, entries));
    return inBatches(areas, (range, { index, area }) => {
      const entries = cellsIn(changes[index][1], areas[index], area);
      const isFormula = (entry: Entry): boolean => typeof entry === "object" && "formula" in entry;
      const property = entries.some((row) => row.some(isFormula)) ? "formulas" : "values";
      range[property] = entries.map((row) => row.map(toExcel));
    });
  }

  async spills(cells: Area[]): Promise<Area[]> {
    const found = cells.map(firstCell);
    await inBatches(found, (range, { index, area }) => {
      const spill = range.getSpillingToRangeOrNullObject().load(BOUNDS);
      return () => (found[index] = spill.isNullObject ? area : areaOf(area.sheet, spill));
    });
    return found;
  }

  protectedSheets(): Promise<string[]> {
    return inExcel(async (context) => {
      const sheets = context.workbook.worksheets.load("items/name");
      await context.sync();
      const locks = sheets.items.map(({ protection }) => protection.load("protected"));
      await context.sync();
      return sheets.items.filter((_, i) => locks[i].protected).map(({ name }) => name);
    });
  }

  definedNames(): ReturnType<Workbook["definedNames"]> {
    return inExcel(async (context) => {
      const sheets = context.workbook.worksheets.load("items/name");
      await context.sync();
      const lists = [context.workbook, ...sheets.items].map(({ names }) =>
        names.load("items/name,items/formula"),
      );
      await context.sync();
      return lists.flatMap(({ items }, i) =>
        items.map((item) => ({
          name: item.name,
          formula: String(item.formula),
          sheet: i > 0 ? sheets.items[i - 1].name : undefined,
        })),
      );
    });
  }

  removeSheet(name: string): Promise<void> {
    return inExcel((context) => {
      context.workbook.worksheets.getItem(name).delete();
      return context.sync();
    });
  }

  clear(area: Area): Promise<void> {
    return inExcel((context) => {
      rangeOf(context, area).clear(Excel.ClearApplyTo.contents);
      return context.sync();
    });
  }

  setFormula(area: Area, formula: string): Promise<void> {
    return this.enter([[area, [[{ formula }]]]]);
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
