import { read, type CellObject, type WorkBook, type WorkSheet } from "@e965/xlsx";
import { zipSync } from "fflate";
import type { Cell } from "../../cells/cell";
import { Failure, InputError } from "../../numerics/failure";
import { parseAddress, SHEET_COLUMNS, SHEET_ROWS } from "../../workbook/address";
import {
  cellOf,
  eachCell,
  newSheet,
  type Book,
  type BookCell,
  type KeptBook,
  type Sheet,
} from "../book";
import { all, Archive, attribute, first, isOn, numeric } from "./archive";
import { typedFormula } from "./formula";
import { readLayout } from "./read-layout";
import { isDateFormat, readStyles } from "./read-styles";

const DAYS_FROM_1900_TO_1904 = 1462;
const PARTS_NOT_KEPT: [RegExp, string][] = [
  [/vbaProject/, "macros"],
  [/\/pivotTables\//, "pivot tables (their values stay)"],
  [/\/chartsheets\//, "charts"],
  [/\/connections\.xml$/, "data connections"],
  [/\/richData\//, "data types and pictures in cells"],
];

function valueOf({ t, v, w }: CellObject): Cell {
  if (t === "e") return { error: w ?? "#VALUE!" };
  if (typeof v === "number") return Number.isFinite(v) ? v : { error: "#NUM!" };
  return typeof v === "boolean" || (typeof v === "string" && v !== "") ? v : null;
}

/** Without `formulas`, number formats come from here too, since there is no XML to tell them. */
function sheetOf(name: string, hidden: boolean, given: WorkSheet, formulas: boolean): Sheet {
  const sheet = newSheet(name, hidden);
  given["!data"]?.forEach((row, i) =>
    row?.forEach((data, j) => {
      const value = valueOf(data);
      if (value === null && !data.f) return;
      if (i >= SHEET_ROWS || j >= SHEET_COLUMNS) throw new RangeError("A cell is off the sheet.");
      const cell = Object.assign(cellOf(sheet, i, j), { value });
      if (!formulas && data.z && data.z !== "General") cell.style = { numberFormat: `${data.z}` };
      if (!formulas || !data.f) return;
      cell.formula = typedFormula(data.f);
      const { rows = 1, columns = 1 } = parseAddress(data.F ?? "", name) ?? {};
      if (rows * columns > 1) cell.spill = { rows, columns };
    }),
  );
  return sheet;
}

function bookOf({ SheetNames, Sheets, Workbook }: WorkBook, formulas: boolean): Book {
  const sheets = SheetNames.flatMap((name, i) =>
    Sheets[name] && (Sheets[name]["!type"] ?? "sheet") === "sheet"
      ? sheetOf(name, Boolean(Workbook?.Sheets?.[i]?.Hidden), Sheets[name], formulas)
      : [],
  );
  const names = (Workbook?.Names ?? [])
    // Excel's own names, such as print areas, begin like this.
    .filter(({ Name, Ref }) => Ref && !/^_xl/i.test(Name))
    .map((defined) => ({
      name: defined.Name,
      formula: typedFormula(defined.Ref),
      sheet: defined.Sheet === undefined ? undefined : SheetNames[defined.Sheet],
      hidden: ("Hidden" in defined && Boolean(defined.Hidden)) || undefined,
    }));
  return { sheets, names };
}

function addLayout({ book, lost }: KeptBook, archive: Archive, path: string): void {
  const workbook = archive.xml(path);
  const part = (kind: string): string | undefined => archive.related(path, kind);
  const styles = readStyles(archive.xml(part("styles")), archive.xml(part("theme")));
  const relations = archive.relations(path);
  const listed = all(first(workbook, "sheets"), "sheet");
  for (const entry of listed) {
    const sheet = book.sheets.find(({ name }) => name === attribute(entry, "name"));
    const own = relations.find(({ id }) => id === attribute(entry, "id"));
    if (own && !archive.files[own.path]) throw new RangeError("A sheet is missing.");
    if (sheet && own) readLayout(sheet, own.path, { archive, styles, lost });
  }
  book.active = attribute(
    listed[numeric(first(workbook, "workbookView"), "activeTab") ?? 0],
    "name",
  );
  for (const [pattern, words] of PARTS_NOT_KEPT)
    if (Object.keys(archive.files).some((file) => pattern.test(file))) lost.add(words);
  if (/<(\w+:)?rPr>/.test(archive.text(part("sharedStrings")) ?? ""))
    lost.add("formatting within a cell");
  const calculation = first(workbook, "calcPr");
  if (isOn(attribute(calculation, "iterate"))) lost.add("iterative calculation");
  if (isOn(attribute(calculation, "fullCalcOnLoad"))) doubtZeros(book);
}

/** Some libraries store 0 for every formula, and ask Excel to calculate on opening. */
function doubtZeros({ sheets }: Book): void {
  const cells: BookCell[] = [];
  for (const sheet of sheets) eachCell(sheet, (cell) => cell.formula && cells.push(cell));
  if (cells.some(({ value }) => value)) return;
  for (const cell of cells) Object.assign(cell, { value: null, uncalculated: true });
}

function countFrom1900({ book, lost }: KeptBook): void {
  lost.add("the 1904 date system (cells formatted as dates keep their day)");
  for (const sheet of book.sheets) {
    eachCell(sheet, (cell) => {
      if (typeof cell.value === "number" && isDateFormat(cell.style?.numberFormat))
        cell.value += DAYS_FROM_1900_TO_1904;
    });
  }
}

function open(bytes: Uint8Array): KeptBook {
  const archive = bytes[0] === 0x50 ? new Archive(bytes) : undefined;
  const main = archive?.related("", "officeDocument");
  const isXml = main?.endsWith(".xml") ?? false;
  // SheetJS gets the parts unpacked, so that their size has been checked.
  const given = read(archive ? zipSync(archive.files, { level: 0 }) : bytes, {
    ...{ type: "array", dense: true, xlfn: true, cellHTML: false, cellNF: !isXml },
    sheetStubs: true,
  });
  const kept = { book: bookOf(given, isXml), lost: new Set<string>() };
  if (archive && main && isXml) addLayout(kept, archive, main);
  else kept.lost.add("formulas and formatting, since only .xlsx is read whole");
  if (given.Workbook?.WBProps?.date1904) countFrom1900(kept);
  if (kept.book.sheets.length === 0) throw new RangeError("There is no sheet.");
  return kept;
}

/** Reads .xlsx and .xlsm, and the values of .xls, .xlsb and .ods. */
export function readWorkbook(file: string, bytes: Uint8Array): KeptBook {
  try {
    return open(bytes);
  } catch (error) {
    if (error instanceof Failure) throw new InputError(`${file}: ${error.message}`);
    throw new InputError(
      /password|encrypt/i.test(String(error))
        ? `${file}: it is protected by a password. Save a copy without one.`
        : `${file}: it is damaged, or is no workbook. Open it in Excel, and save it again as .xlsx.`,
    );
  }
}
