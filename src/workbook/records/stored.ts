import * as v from "valibot";
import { counted } from "../../cells/cell";
import { InputError } from "../../numerics/failure";
import { cellAt, cellCount, SHEET_ROWS, wholeSheet } from "../address";
import { tokensOf, type Reference } from "../formula-text";
import { filledBlocks, isRecordSheet, runsOf } from "../scan";
import type { Area, Change, Contents, Workbook } from "../workbook";
import { checksum, hasSheet, HEAD, MOST_LINKS, MOST_PIECES, SHEET_NOTE } from "./record";

// Records come from whoever made the workbook. Nothing in them is believed before it is checked,
// and no size that they claim is read before it is bounded.

/** A cell holds up to 32,767 characters, so this bounds one read at about 65 million. */
const CELLS_AT_A_TIME = 2000;
const MOST = { rows: 60_000, cells: 1_000_000, characters: 40_000_000 };

export interface RecordFormat<T> {
  kind: string;
  version: number;
  schema: v.GenericSchema<unknown, T>;
}

export interface Stored<T> {
  /** The cells of its row. */
  area: Area;
  /** Tells it from another record that is later kept in the same row. */
  head: string;
  state: string;
  content: T;
  /** Where each points now. Undefined when those cells have been deleted. */
  links: (Reference | undefined)[];
}

export interface RefusedRecord {
  cell: Area;
  reason: string;
}

const DAMAGED = "It has been edited or damaged.";

function tooMuch(sheet: string): InputError {
  return new InputError(
    `The hidden sheet "${sheet}" holds more than QF reads (${counted(MOST.rows, "record")}, ${MOST.characters / 1e6} MB). QF did not write it so, and uses none of it.`,
  );
}

function linkIn(formula: string | undefined, sheets: Map<string, string>): Reference | undefined {
  const [token, ...rest] = tokensOf(/^=ISREF\((.{1,200})\)$/i.exec(formula ?? "")?.[1] ?? "", "");
  if (token?.kind !== "reference" || rest.length > 0) return undefined;
  const sheet = sheets.get(token.area.sheet.toLowerCase());
  return sheet === undefined ? undefined : { ...token, area: { ...token.area, sheet } };
}

interface Head {
  area: Area;
  head: string;
  /** The part of it that the checksum covers. */
  signed: string;
  sum: string;
  pieces: number;
}

async function readHeads(
  workbook: Workbook,
  sheet: string,
  format: RecordFormat<unknown>,
  refused: RefusedRecord[],
): Promise<Head[]> {
  const heads: Head[] = [];
  const column = { ...cellAt(sheet, 1, 0), rows: SHEET_ROWS - 1 };
  let [rows, cells] = [0, 0];
  for await (const block of filledBlocks(workbook, column, CELLS_AT_A_TIME)) {
    for (const [i, [text]] of (await workbook.read(block)).entries()) {
      if (text === null) continue;
      const cell = cellAt(sheet, block.row + i, 0);
      const [head, signed, kind, version, pieces, links, sum] =
        (typeof text === "string" && HEAD.exec(text)) || [];
      if (++rows > MOST.rows || cells > MOST.cells) throw tooMuch(sheet);
      if (head && kind !== format.kind) continue;
      if (Number(version) > format.version) {
        const reason = `It has format ${version}, but this QF reads only up to ${format.version}. Update QF.`;
        refused.push({ cell, reason });
      } else if (!head || Number(pieces) > MOST_PIECES || Number(links) > MOST_LINKS) {
        refused.push({ cell, reason: DAMAGED });
      } else {
        const area = { ...cell, columns: 2 + Number(pieces) + Number(links) };
        cells += area.columns;
        heads.push({ area, head, signed, sum, pieces: Number(pieces) });
      }
    }
  }
  return heads;
}

function jsonIn({ values: [row] }: Contents, { pieces }: Head): string {
  return row
    .slice(2, 2 + pieces)
    .map((piece) => (typeof piece === "string" ? piece.slice(1, -1) : ""))
    .join("");
}

function parsed<T>(json: string, { schema }: RecordFormat<T>): T | undefined {
  try {
    return v.parse(schema, JSON.parse(json), { abortEarly: true });
  } catch {
    return undefined;
  }
}

/** The records of one kind, oldest first, and the rows that cannot be read. */
export async function readRecords<T>(
  workbook: Workbook,
  sheet: string,
  format: RecordFormat<T>,
): Promise<{ records: Stored<T>[]; refused: RefusedRecord[] }> {
  const records: Stored<T>[] = [];
  const refused: RefusedRecord[] = [];
  if (!(await hasSheet(workbook, sheet))) return { records, refused };
  const names = (await workbook.sheetNames()).filter((name) => !isRecordSheet(name));
  const sheets = new Map(names.map((name) => [name.toLowerCase(), name]));
  const heads = await readHeads(workbook, sheet, format, refused);
  let characters = 0;
  for (const run of runsOf(heads, ({ area }) => cellCount(area), CELLS_AT_A_TIME)) {
    const rows = await workbook.inspect(run.map(({ area }) => area));
    for (const [i, { area, head, signed, sum, pieces }] of run.entries()) {
      const json = jsonIn(rows[i], run[i]);
      if ((characters += json.length) > MOST.characters) throw tooMuch(sheet);
      const content = checksum(signed, json) === sum ? parsed(json, format) : undefined;
      const state = rows[i].values[0][1];
      const links = rows[i].formulas[0].slice(2 + pieces).map((link) => linkIn(link, sheets));
      if (content === undefined)
        refused.push({ cell: cellAt(sheet, area.row, 0), reason: DAMAGED });
      else
        records.push({
          area,
          head,
          state: typeof state === "string" && state.length < 20 ? state : "",
          content,
          links,
        });
    }
  }
  return { records, refused };
}

export function setStates(
  workbook: Workbook,
  records: Stored<unknown>[],
  state: string,
): Promise<void> {
  return workbook.enter(records.map(({ area }) => [{ ...area, column: 1 }, [[state]]]));
}

/** Empties their rows, unless something else has come to lie there. */
export async function removeRecords(workbook: Workbook, records: Stored<unknown>[]): Promise<void> {
  const heads = await workbook.inspect(records.map(({ area }) => ({ ...area, columns: 1 })));
  await workbook.enter(
    records
      .filter(({ head }, i) => heads[i].values[0][0] === head)
      .map(({ area }): Change => [area, [new Array<string>(area.columns).fill("")]]),
  );
}

export async function removeSheetIfEmpty(workbook: Workbook, sheet: string): Promise<void> {
  if (!(await hasSheet(workbook, sheet))) return;
  const used = await workbook.usedPart(wholeSheet(sheet));
  if (used && (cellCount(used) > 1 || (await workbook.read(used))[0][0] !== SHEET_NOTE)) return;
  await workbook.removeSheet(sheet);
}
