import type { Element } from "@xmldom/xmldom";
import { parseAddress, SHEET_COLUMNS, SHEET_ROWS } from "../../workbook/address";
import { cellOf, PIXELS_PER_CHARACTER, type CellStyle, type Line, type Sheet } from "../book";
import { all, attribute, first, isOn, numeric, parseXml, type Archive } from "./archive";
import { EMU_PER_PIXEL, POINTS_PER_PIXEL } from "./xml";

// What SheetJS does not tell of a sheet: its styles, sizes and pictures, and what is left behind.

const NOT_KEPT = {
  conditionalFormatting: "conditional formats",
  dataValidation: "data validation",
  hyperlink: "hyperlinks",
  sheetProtection: "sheet protection",
  autoFilter: "filters",
  tablePart: "tables (their cells stay)",
  legacyDrawing: "notes and comments",
  sparklineGroup: "sparklines",
  oleObject: "embedded objects",
  control: "controls",
  headerFooter: "print settings",
};
const ROW = /<(?:\w+:)?row( [^<>]*)>/g;
const CELL =
  /<(?:\w+:)?c( [^<>]*)>\s*(?:(<(?:\w+:)?f\b[^<>]*>)(?:[^<]*<\/(?:\w+:)?f>)?\s*(<(?:\w+:)?v\b[^<>]*>[^<])?)?/g;

export interface Source {
  archive: Archive;
  styles: (CellStyle | undefined)[];
  lost: Set<string>;
}

function attributesOf(text: string): Record<string, string | undefined> {
  const pairs = [...text.matchAll(/ (\w{1,20})=["']([^"']*)/g)];
  return Object.fromEntries(pairs.map(([, name, value]) => [name, value]));
}

/** The cells are too many for a tree of elements, so their tags are scanned. */
function readCells(sheet: Sheet, xml: string, { styles, lost }: Source): void {
  for (const [, text] of xml.matchAll(ROW)) {
    if (!/custom|hidden/.test(text)) continue;
    const { r, ht, customHeight, hidden, s, customFormat } = attributesOf(text);
    const line: Line = {
      size: isOn(customHeight) ? Number(ht) / POINTS_PER_PIXEL || undefined : undefined,
      hidden: isOn(hidden) || undefined,
      style: isOn(customFormat) ? styles[Number(s)] : undefined,
    };
    if (Number(r) <= SHEET_ROWS && Object.values(line).some(Boolean))
      sheet.rows[Number(r) - 1] = line;
  }
  for (const [, text, formula, value] of xml.matchAll(CELL)) {
    if (!formula && !text.includes(" s=")) continue;
    const { r = "", s, t } = attributesOf(text);
    const place = parseAddress(r, sheet.name);
    const style = styles[Number(s)];
    if (!place || !(style ?? formula)) continue;
    const cell = cellOf(sheet, place.row, place.column);
    if (style) cell.style = style;
    if (formula?.includes("dataTable")) lost.add("data tables (their values stay)");
    // SheetJS gives such a cell the value 0.
    if (formula && !value && t !== "str") Object.assign(cell, { value: null, uncalculated: true });
  }
}

function readColumns(sheet: Sheet, frame: Element, { styles }: Source): void {
  const pixels = (characters?: number): number | undefined =>
    characters && Math.round(characters * PIXELS_PER_CHARACTER);
  sheet.columnWidth = pixels(numeric(first(frame, "sheetFormatPr"), "defaultColWidth"));
  for (const column of all(frame, "col").slice(0, SHEET_COLUMNS)) {
    const [min, max] = [numeric(column, "min") ?? 1, numeric(column, "max") ?? 0];
    const size = pixels(numeric(column, "width"));
    const hidden = isOn(attribute(column, "hidden")) || undefined;
    const style = styles[numeric(column, "style") ?? 0];
    if (max >= SHEET_COLUMNS && !hidden) sheet.columnWidth = size;
    else
      for (let j = Math.max(min - 1, sheet.columns.length); j < Math.min(max, SHEET_COLUMNS); j++)
        sheet.columns[j] = { size, hidden, style };
  }
}

function readPictures(sheet: Sheet, path: string, { archive, lost }: Source): void {
  const drawing = archive.xml(path);
  const relations = archive.relations(path);
  const anchors = ["oneCell", "twoCell", "absolute"].flatMap((kind) =>
    all(drawing, `${kind}Anchor`),
  );
  for (const anchor of anchors) {
    const id = attribute(first(anchor, "blip"), "embed");
    const file = relations.find((relation) => relation.id === id)?.path ?? "";
    const type = /\.(png|jpe?g|gif)$/i.exec(file)?.[1].toLowerCase().replace("jpg", "jpeg");
    const size = all(anchor, "ext").find((extent) => numeric(extent, "cx"));
    const at = (name: string): number =>
      Math.max(0, Number(first(first(anchor, "from"), name)?.textContent) || 0);
    if (type && size && archive.files[file] && !first(anchor, "grpSp")) {
      sheet.pictures.push({
        ...{ row: Math.min(at("row"), SHEET_ROWS - 1) },
        ...{ column: Math.min(at("col"), SHEET_COLUMNS - 1) },
        ...{ left: at("colOff") / EMU_PER_PIXEL, top: at("rowOff") / EMU_PER_PIXEL },
        width: (numeric(size, "cx") ?? 0) / EMU_PER_PIXEL,
        height: (numeric(size, "cy") ?? 0) / EMU_PER_PIXEL,
        type: type as "png" | "jpeg" | "gif",
        bytes: archive.files[file],
      });
    } else lost.add(first(anchor, "chart") ? "charts" : "shapes and drawings");
  }
}

export function readLayout(sheet: Sheet, path: string, source: Source): void {
  const xml = source.archive.text(path) ?? "";
  const [start, end] = [xml.search(/<(\w+:)?sheetData>/), xml.search(/<\/(\w+:)?sheetData>/)];
  const frame = parseXml(
    start < 0 ? xml : xml.slice(0, xml.indexOf(">", start) + 1) + xml.slice(end),
  );
  readCells(sheet, xml.slice(Math.max(start, 0), Math.max(end, 0)), source);
  readColumns(sheet, frame, source);
  sheet.merges = all(frame, "mergeCell").flatMap(
    (merge) => parseAddress(attribute(merge, "ref") ?? "", sheet.name) ?? [],
  );
  const pane = first(frame, "pane");
  if (attribute(pane, "state")?.startsWith("frozen"))
    sheet.frozen = { rows: numeric(pane, "ySplit") ?? 0, columns: numeric(pane, "xSplit") ?? 0 };
  for (const [name, words] of Object.entries(NOT_KEPT)) {
    const found = first(frame, name);
    // Some programs write these two on every sheet.
    const idle =
      (name === "sheetProtection" && !isOn(attribute(found, "sheet"))) ||
      (name === "headerFooter" && !found?.textContent?.replace(/&"[^"]*"|&\w+|Page|\s/g, ""));
    if (found && !idle) source.lost.add(words);
  }
  const drawing = source.archive.related(path, "drawing");
  if (drawing) readPictures(sheet, drawing, source);
}
