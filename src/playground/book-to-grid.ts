import { IFunctionService } from "@univerjs/engine-formula";
import {
  ImageSourceType,
  type ICellData,
  type IStyleData,
  type IWorkbookData,
  type IWorksheetData,
} from "@univerjs/presets";
import { base64 } from "../cells/base64";
import { counted, listed } from "../cells/cell";
import {
  eachCell,
  eachCellIn,
  type Book,
  type CellStyle,
  type KeptBook,
  type Line,
  type Sheet,
} from "../files/book";
import { functionsIn, refersBeyondCells } from "../files/xlsx/formula";
import { addressOf, cellAt, SHEET_COLUMNS, SHEET_ROWS } from "../workbook/address";
import { BOOK_ID, bookIn, SHEET_SIZE, type Grid } from "./grid";
import { toGridStyle } from "./grid-styles";
import { toData } from "./grid-workbook";
import { rewriteSpillReferences } from "./spill-reference";

const NAMES_RESOURCE = "SHEET_DEFINED_NAME_PLUGIN";

/** A formula that the grid cannot calculate leaves its saved values, which beats showing errors. */
export function dropForeignFormulas({ univer }: Grid, { book, lost }: KeptBook): void {
  const functions = univer.__getInjector().get(IFunctionService);
  const named = new Set(book.names.map(({ name }) => name.toUpperCase()));
  const places = new Map<string, string[]>();
  for (const sheet of book.sheets) {
    eachCell(sheet, (cell, row, column) => {
      if (!cell.formula) return;
      const missing = functionsIn(cell.formula).find(
        (name) => !functions.hasExecutor(name) && !named.has(name),
      );
      const cause = refersBeyondCells(cell.formula) ? "a table or another workbook" : missing;
      if (!cause) return;
      if (!places.has(cause)) places.set(cause, []);
      places.get(cause)?.push(addressOf(cellAt(sheet.name, row, column)));
      cell.formula = cell.spill = undefined;
      // A blank would count as zero in other formulas.
      if (cell.uncalculated) cell.value = { error: "#NAME?" };
    });
  }
  for (const [cause, cells] of places)
    lost.add(
      `${counted(cells.length, "formula")} with ${cause} (values stay: ${listed(cells, 3)})`,
    );
}

/** `styleOf` gives a style itself, or its id in the workbook's list. */
export function sheetData(
  sheet: Sheet,
  styleOf: (style: CellStyle) => string | IStyleData = toGridStyle,
): Partial<IWorksheetData> {
  const styled = (style?: CellStyle): ICellData => (style ? { s: styleOf(style) } : {});
  const cellData: Record<number, Record<number, ICellData>> = {};
  let width = 0;
  eachCell(sheet, ({ value, formula, style }, row, column) => {
    const { v, t } = toData(value ?? "");
    const content = formula ? { f: rewriteSpillReferences(formula) } : value !== null && { v, t };
    (cellData[row] ??= {})[column] = { ...content, ...styled(style) };
    width = Math.max(width, column + 1);
  });
  // Formulas are calculated anew, and their saved values would block their spills.
  eachCell(sheet, ({ spill }, row, column) => {
    if (!spill) return;
    eachCellIn(
      sheet,
      { ...cellAt(sheet.name, row, column), ...spill },
      ({ formula, style }, i, j) => {
        if (!formula) cellData[i][j] = styled(style);
      },
    );
  });
  const lines = (list: Line[], sized: (size: number) => object): Record<number, object> =>
    Object.fromEntries(
      Object.entries(list).map(([place, { size, hidden, style }]) => [
        place,
        { ...(size && sized(size)), hd: Number(hidden ?? false), ...styled(style) },
      ]),
    );
  const { rows = 0, columns = 0 } = sheet.frozen ?? {};
  return {
    name: sheet.name,
    hidden: Number(sheet.hidden),
    rowCount: Math.min(sheet.cells.length + SHEET_SIZE.rowCount, SHEET_ROWS),
    columnCount: Math.min(width + SHEET_SIZE.columnCount, SHEET_COLUMNS),
    defaultColumnWidth: Math.max(sheet.columnWidth ?? 0, SHEET_SIZE.defaultColumnWidth),
    cellData,
    rowData: lines(sheet.rows, (h) => ({ h, ia: 0 })),
    columnData: lines(sheet.columns, (w) => ({ w })),
    freeze: { xSplit: columns, ySplit: rows, startRow: rows || -1, startColumn: columns || -1 },
    mergeData: sheet.merges.map((area) => ({
      ...{ startRow: area.row, endRow: area.row + area.rows - 1 },
      ...{ startColumn: area.column, endColumn: area.column + area.columns - 1 },
    })),
  };
}

export function snapshotOf({ sheets, names }: Book): Partial<IWorkbookData> {
  const ids = new Map<CellStyle, string>();
  const styleOf = (style: CellStyle): string => {
    if (!ids.has(style)) ids.set(style, `style${ids.size}`);
    return ids.get(style) as string;
  };
  const sheetOrder = sheets.map((_, i) => `sheet${i}`);
  const data = sheets.map((sheet, i) => ({ ...sheetData(sheet, styleOf), id: sheetOrder[i] }));
  const defined = names.map(({ name, formula, sheet, hidden }, i) => ({
    ...{ id: `name${i}`, name, hidden, formulaOrRefString: rewriteSpillReferences(formula) },
    localSheetId: data.find((candidate) => candidate.name === sheet)?.id ?? "AllDefaultWorkbook",
  }));
  const byId = <T extends { id: string }>(list: T[]): Record<string, T> =>
    Object.fromEntries(list.map((entry) => [entry.id, entry]));
  return {
    id: BOOK_ID,
    sheetOrder,
    sheets: byId(data),
    styles: Object.fromEntries([...ids].map(([style, id]) => [id, toGridStyle(style)])),
    resources: [{ name: NAMES_RESOURCE, data: JSON.stringify(byId(defined)) }],
  };
}

export async function addPictures(grid: Grid, { sheets }: Book): Promise<void> {
  for (const { name, pictures } of sheets) {
    const sheet = bookIn(grid).getSheetByName(name);
    for (const { row, column, left, top, width, height, type, bytes } of pictures) {
      if (!sheet) return;
      const image = sheet
        .newOverGridImage()
        .setSource(`data:image/${type};base64,${base64(bytes)}`, ImageSourceType.BASE64)
        .setRow(Math.min(row, sheet.getMaxRows() - 1))
        .setColumn(Math.min(column, sheet.getMaxColumns() - 1))
        .setRowOffset(top)
        .setColumnOffset(left);
      sheet.insertImages([await image.setWidth(width).setHeight(height).buildAsync()]);
    }
  }
}
