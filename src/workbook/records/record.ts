import { str as crc32 } from "crc-32";
import { InputError } from "../../numerics/failure";
import { cellAt, SHEET_ROWS, wholeSheet } from "../address";
import type { ReportTarget } from "../workbook";

// A record is one row of a hidden sheet: a head, a state, the pieces of a JSON text, and its links.
// A link is the formula =ISREF(reference). The spreadsheet itself keeps that pointing at the same
// cells through renaming, inserting and moving, also while QF is not there, and it is never an error.

export const RECORD_SHEET = "QF records";
export const FROZEN_SHEET = "QF frozen";

export interface NewRecord {
  kind: string;
  version: number;
  /** The one part that changes later, and so lies outside the checksum. */
  state?: string;
  content: unknown;
  /** References with their sheets. The content names them by their place in this list. */
  links: string[];
}

export const HEAD =
  /^(QF ([a-z]{1,20}); format (\d{1,6}); pieces (\d{1,6}); links (\d{1,6})); checksum ([\da-f]{8})$/;
export const MOST_PIECES = 10;
export const MOST_LINKS = 2000;
const PIECE = 30_000;
export const SHEET_NOTE = "QF keeps its records on this sheet. Editing or deleting it loses them.";

export function checksum(head: string, json: string): string {
  return (crc32(json, crc32(head)) >>> 0).toString(16).padStart(8, "0");
}

export function linkFormula(reference: string): string {
  return `=ISREF(${reference})`;
}

/** Plain ASCII without "_x", which .xlsx takes for an escape, so that no program alters it. */
function portableJson(content: unknown): string {
  return JSON.stringify(content).replace(
    /[^ -~]|_(?=x[\da-f]{4})/gi,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The cells before the links. Bars around each piece keep spaces at its ends. */
export function recordTexts({ kind, version, state = "", content, links }: NewRecord): string[] {
  const json = portableJson(content);
  const pieces = Array.from(
    { length: Math.ceil(json.length / PIECE) },
    (_, i) => `|${json.slice(i * PIECE, (i + 1) * PIECE)}|`,
  );
  if (pieces.length > MOST_PIECES || links.length > MOST_LINKS)
    throw new InputError("This is too large for QF to keep a record of.");
  const head = `QF ${kind}; format ${version}; pieces ${pieces.length}; links ${links.length}`;
  return [`${head}; checksum ${checksum(head, json)}`, state, ...pieces];
}

export async function hasSheet(workbook: ReportTarget, sheet: string): Promise<boolean> {
  return (await workbook.sheetNames()).some((name) => name.toLowerCase() === sheet.toLowerCase());
}

/** The first of so many free rows, after adding the sheet if there is none. */
export async function freeRow(workbook: ReportTarget, sheet: string, rows = 1): Promise<number> {
  if (!(await hasSheet(workbook, sheet))) await workbook.addSheet(sheet, { hidden: true });
  const used = await workbook.usedPart(wholeSheet(sheet));
  if (!used) await workbook.write(cellAt(sheet, 0, 0), [[SHEET_NOTE]]);
  const row = used ? used.row + used.rows : 1;
  if (row + rows > SHEET_ROWS) {
    throw new InputError(
      `The hidden sheet "${sheet}" has no room left. Unhide it, and clear what lies at its end.`,
    );
  }
  return row;
}

/** The head is written last, so a row that was broken off is no record. */
export async function addRecord(workbook: ReportTarget, record: NewRecord): Promise<void> {
  const texts = recordTexts(record);
  const row = await freeRow(workbook, RECORD_SHEET);
  for (const [i, link] of record.links.entries()) {
    const cell = cellAt(RECORD_SHEET, row, texts.length + i);
    await workbook.setFormula(cell, linkFormula(link), [[true]]);
  }
  await workbook.write(cellAt(RECORD_SHEET, row, 0), [texts]);
}
