import { isError, type Cell } from "../../cells/cell";
import { addressOf, cellAt } from "../../workbook/address";
import { eachCell, eachCellIn, PIXELS_PER_CHARACTER, type BookCell, type Sheet } from "../book";
import { mayUseArrays, storedFormula } from "./formula";
import type { Numbered, StyleTable } from "./write-styles";
import { cellText, MAIN, POINTS_PER_PIXEL, RELATIONS, tag } from "./xml";

/** Excel stores its newer errors, such as #SPILL!, as #VALUE!. */
const STORED_ERRORS = ["#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"];

export interface Shared {
  styles: StyleTable;
  texts: Numbered;
}

/** A text that was entered goes among the shared texts, where it can never be a formula. */
function typeAndValue(value: Cell, texts: Numbered | undefined): [string?, string?] {
  if (value === null) return [];
  if (isError(value)) return ["e", STORED_ERRORS.includes(value.error) ? value.error : "#VALUE!"];
  if (typeof value === "boolean") return ["b", String(Number(value))];
  if (typeof value === "number")
    return Number.isFinite(value) ? [undefined, String(value)] : ["e", "#NUM!"];
  return texts ? ["s", String(texts.placeOf(value))] : ["str", cellText(value)];
}

function rowsXml(sheet: Sheet, { styles, texts }: Shared): string[] {
  const { name } = sheet;
  const computed = new Set<BookCell>();
  eachCell(sheet, ({ formula, spill }, row, column) => {
    if (formula)
      eachCellIn(sheet, { ...cellAt(name, row, column), ...spill }, (cell) => computed.add(cell));
  });
  const cellXml = (cell: BookCell, row: number, column: number): string => {
    const { formula, spill } = cell;
    const place = cellAt(name, row, column);
    const [t, v] = typeAndValue(cell.value, computed.has(cell) ? undefined : texts);
    const dynamic = formula !== undefined && (spill !== undefined || mayUseArrays(formula));
    const array = dynamic ? { t: "array", ref: addressOf({ ...place, ...spill }, name) } : {};
    return tag(
      "c",
      { r: addressOf(place, name), s: styles.placeOf(cell.style), t, cm: dynamic && 1 },
      formula && tag("f", array, cellText(storedFormula(formula))),
      v !== undefined && `<v>${v}</v>`,
    );
  };
  const used = new Set([...Object.keys(sheet.cells), ...Object.keys(sheet.rows)].map(Number));
  return [...used]
    .sort((a, b) => a - b)
    .map((i) => {
      const { size, hidden, style } = sheet.rows[i] ?? {};
      const s = styles.placeOf(style);
      const height = size ? { ht: size * POINTS_PER_PIXEL, customHeight: 1 } : {};
      return tag(
        "row",
        { r: i + 1, s, customFormat: s && 1, ...height, hidden: hidden && 1 },
        sheet.cells[i]?.flatMap((cell, j) => cellXml(cell, i, j)),
      );
    });
}

function viewXml({ name, frozen }: Sheet, active: boolean): string {
  const pane =
    frozen &&
    tag("pane", {
      xSplit: frozen.columns || undefined,
      ySplit: frozen.rows || undefined,
      topLeftCell: addressOf(cellAt(name, frozen.rows, frozen.columns), name),
      activePane: `${frozen.rows ? "bottom" : "top"}${frozen.columns ? "Right" : "Left"}`,
      state: "frozen",
    });
  const view = tag("sheetView", { tabSelected: active && 1, workbookViewId: 0 }, pane);
  return tag("sheetViews", {}, view);
}

/** `drawing` is the relation under which its pictures and charts lie. */
export function sheetXml(sheet: Sheet, shared: Shared, active: boolean, drawing?: string): string {
  const { name, merges, columnWidth = 64 } = sheet;
  const columns = sheet.columns.flatMap(({ size = columnWidth, hidden, style }, j) =>
    tag("col", {
      ...{ min: j + 1, max: j + 1, width: size / PIXELS_PER_CHARACTER },
      ...{ style: shared.styles.placeOf(style), hidden: hidden && 1, customWidth: 1 },
    }),
  );
  const merged = merges.map((area) => tag("mergeCell", { ref: addressOf(area, name) }));
  return tag(
    "worksheet",
    { xmlns: MAIN, "xmlns:r": RELATIONS },
    viewXml(sheet, active),
    tag("sheetFormatPr", {
      defaultColWidth: columnWidth / PIXELS_PER_CHARACTER,
      defaultRowHeight: 15,
    }),
    columns.length > 0 && tag("cols", {}, columns),
    tag("sheetData", {}, rowsXml(sheet, shared)),
    merged.length > 0 && tag("mergeCells", { count: merged.length }, merged),
    drawing && tag("drawing", { "r:id": drawing }),
  );
}
