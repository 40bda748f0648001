import { FormulaDataModel, IDefinedNamesService } from "@univerjs/engine-formula";
import type { FWorksheet } from "@univerjs/preset-sheets-core";
import type { ICellData, IRange, IStyleData, IWorkbookData, Nullable } from "@univerjs/presets";
import {
  cellOf,
  newSheet,
  type CellStyle,
  type KeptBook,
  type Sheet,
  type SheetPicture,
} from "../files/book";
import { cellAt } from "../workbook/address";
import type { Area } from "../workbook/workbook";
import { BOOK_ID, bookIn, type Grid } from "./grid";
import { fromGridStyle } from "./grid-styles";
import { toCell } from "./grid-workbook";

type StyleOf = (given: Nullable<string | IStyleData>) => CellStyle | undefined;

type Corner = Record<"row" | "column" | "rowOffset" | "columnOffset", number>;

/** Univer's record of a picture. */
interface Drawing {
  source?: string;
  axisAlignSheetTransform?: { from: Corner; to: Corner };
  transform?: { angle?: number };
  srcRect?: Nullable<Record<string, number>>;
}

function eachEntry<T>(
  list: Nullable<Record<number, Nullable<T>>>,
  visit: (entry: T, place: number) => void,
): void {
  for (const [place, entry] of Object.entries(list ?? {})) if (entry) visit(entry, Number(place));
}

function areaOf(sheet: string, { startRow, endRow, startColumn, endColumn }: IRange): Area {
  const size = { rows: endRow - startRow + 1, columns: endColumn - startColumn + 1 };
  return { ...cellAt(sheet, startRow, startColumn), ...size };
}

function resource({ resources }: IWorkbookData, name: RegExp): string[] {
  return (resources ?? []).filter((entry) => name.test(entry.name)).map(({ data }) => data || "{}");
}

function picturesOf(
  grid: Grid,
  snapshot: IWorkbookData,
  id: string,
  lost: Set<string>,
): SheetPicture[] {
  const sheet = bookIn(grid).getSheetBySheetId(id) as FWorksheet;
  const [json = "{}"] = resource(snapshot, /^SHEET_DRAWING_PLUGIN$/);
  const drawings = JSON.parse(json) as Record<
    string,
    { data?: Record<string, Drawing> } | undefined
  >;
  return Object.values(drawings[id]?.data ?? {}).flatMap(
    ({ source = "", axisAlignSheetTransform: place, transform, srcRect }) => {
      const [, type, base64] = /^data:image\/(png|jpeg|gif);base64,([^]*)/.exec(source) ?? [];
      if (!base64 || !place) {
        lost.add("pictures other than PNG, JPEG and GIF");
        return [];
      }
      const { from, to } = place;
      if (transform?.angle || Object.values(srcRect ?? {}).some(Boolean))
        lost.add("the turning and cropping of pictures");
      let [width, height] = [to.columnOffset - from.columnOffset, to.rowOffset - from.rowOffset];
      for (let j = from.column; j < to.column; j++) width += sheet.getColumnWidth(j);
      for (let i = from.row; i < to.row; i++) height += sheet.getRowHeight(i);
      const { row, column, rowOffset: top, columnOffset: left } = from;
      const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      return { row, column, left, top, width, height, bytes, type: type as SheetPicture["type"] };
    },
  );
}

function addCells(grid: Grid, sheet: Sheet, id: string, styleOf: StyleOf, lost: Set<string>): void {
  const model = grid.univer.__getInjector().get(FormulaDataModel);
  const spilled = model.getArrayFormulaCellData()[BOOK_ID]?.[id];
  const spills = model.getArrayFormulaRange()[BOOK_ID]?.[id];
  const entered = bookIn(grid).getSheetBySheetId(id)?.getSheet().getCellMatrix().getMatrix();
  eachEntry(entered, (row, i) =>
    eachEntry<ICellData>(row, (data, j) => {
      const formula = (data.f ?? data.si) && model.getFormulaStringByCell(i, j, id, BOOK_ID);
      const [value, style] = [toCell(data), styleOf(data.s)];
      if (data.p?.body?.textRuns?.some(({ ts = {} }) => Object.keys(ts).length > 0))
        lost.add("formatting within a cell");
      if (data.p?.drawingsOrder?.length) lost.add("pictures in cells");
      if (value === null && !formula && !style) return;
      // Univer ends the lines of a cell with a carriage return.
      const text = data.p && typeof value === "string" ? value.replaceAll("\r", "\n") : value;
      const cell = Object.assign(cellOf(sheet, i, j), { value: text, style });
      if (!formula) return;
      cell.formula = formula;
      const spill = spills?.[i]?.[j];
      const blocked = typeof value === "object" && value?.error === "#SPILL!";
      if (!spill || blocked) return void (cell.value ??= "");
      const { rows, columns } = areaOf(sheet.name, spill);
      cell.spill = { rows, columns };
    }),
  );
  eachEntry(spills, (row, i) =>
    eachEntry(row, (_, j) => {
      const { rows = 0, columns = 0 } = sheet.cells[i]?.[j]?.spill ?? {};
      for (let down = i; down < i + rows; down++)
        for (let across = j; across < j + columns; across++)
          cellOf(sheet, down, across).value ??= toCell(spilled?.[down]?.[across]) ?? "";
    }),
  );
}

/** The workbook as it stands, with the values of its formulas and their spills. */
export function bookOfGrid(grid: Grid): KeptBook {
  const snapshot = bookIn(grid).save();
  const lost = new Set<string>();
  const known = new Map<string | IStyleData, CellStyle>();
  const styleOf: StyleOf = (given) => {
    const data = typeof given === "string" ? snapshot.styles[given] : given;
    if (!given || !data) return undefined;
    if (data.tr?.a || data.tr?.v) lost.add("turned text");
    if (!known.has(given)) known.set(given, fromGridStyle(data));
    return known.get(given);
  };
  const sheets = snapshot.sheetOrder.map((id) => {
    const data = snapshot.sheets[id];
    const sheet = newSheet(data.name ?? id, Boolean(data.hidden));
    addCells(grid, sheet, id, styleOf, lost);
    eachEntry(data.rowData, ({ h, ia, hd, s }, i) => {
      const size = ia === undefined || !ia ? h : undefined;
      if (size ?? hd ?? s) sheet.rows[i] = { size, hidden: Boolean(hd), style: styleOf(s) };
    });
    eachEntry(data.columnData, ({ w, hd, s }, j) => {
      sheet.columns[j] = { size: w, hidden: Boolean(hd), style: styleOf(s) };
    });
    const { xSplit = 0, ySplit = 0 } = data.freeze ?? {};
    if (data.tabColor) lost.add("the colours of sheet tabs");
    return {
      ...sheet,
      columnWidth: data.defaultColumnWidth,
      frozen: xSplit + ySplit > 0 ? { rows: ySplit, columns: xSplit } : undefined,
      merges: (data.mergeData ?? []).map((range) => areaOf(sheet.name, range)),
      pictures: picturesOf(grid, snapshot, id, lost),
    };
  });
  if (resource(snapshot, /PROTECTION/).some((json) => json.includes("permissionId")))
    lost.add("sheet protection");
  const defined = grid.univer.__getInjector().get(IDefinedNamesService).getDefinedNameMap(BOOK_ID);
  const names = Object.values(defined ?? {}).map((entry) => ({
    ...{ name: entry.name, formula: entry.formulaOrRefString, hidden: entry.hidden },
    sheet: snapshot.sheets[entry.localSheetId ?? ""]?.name,
  }));
  return { book: { sheets, names, active: bookIn(grid).getActiveSheet().getSheetName() }, lost };
}
