import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { basename } from "node:path";
import { buffer } from "node:stream/consumers";
import { counted, toRange, type Range } from "../../cells/cell";
import type { Book } from "../../files/book";
import type { Chunks } from "../../files/csv/decode";
import { readCsv, type CsvSettings } from "../../files/csv/read";
import { isWorkbook } from "../../files/kind";
import type { Parameter } from "../../methods/method";
import { Failure, InputError } from "../../numerics/failure";
import { parseAddress, wholeSheet } from "../../workbook/address";
import { literal } from "../../workbook/arguments";
import { bareValues, chooseColumns, isAddress } from "./columns";
import { areaOn, findPart, refuseUncalculated, trimmedValues } from "./sheet-part";
import type { Terminal } from "./terminal";

/** An argument as it was read. `source` names the file that cells came from, without its folders. */
export type Input =
  | { value: Range; source?: string }
  | { value: number | string; written?: string; source?: undefined };

export type Reading = Pick<CsvSettings, "encoding" | "delimiter" | "decimal" | "mostCells">;

const CHUNK = 2 ** 18;
const STANDARD_INPUT = "-";

function isFile(path: string): boolean {
  try {
    return path === STANDARD_INPUT || !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Paths and ranges hold colons too, so the file is the longest start that exists. */
function splitSource(word: string): { path: string; selector?: string } | undefined {
  if (isFile(word)) return { path: word };
  const cut = [...word.matchAll(/:/g)].findLast(({ index }) => isFile(word.slice(0, index)))?.index;
  return cut === undefined
    ? undefined
    : { path: word.slice(0, cut), selector: word.slice(cut + 1) || undefined };
}

function* chunksOfFile(path: string): Generator<Uint8Array> {
  const file = openSync(path, "r");
  try {
    const chunk = new Uint8Array(CHUNK);
    for (let length; (length = readSync(file, chunk)) > 0;) yield chunk.subarray(0, length);
  } finally {
    closeSync(file);
  }
}

/** Excel's notation: commas between the cells of a row, and semicolons between rows. */
function arrayConstant(text: string): Range {
  const cell = (entry: string): unknown => literal(entry.trim().replace(/^"(.*)"$/, "$1")).value;
  return toRange(text.split(";").map((row) => row.split(",").map(cell)));
}

/** Reads the arguments of one run. A workbook or a pipe is read once, however many name it. */
export class Inputs {
  readonly paths = new Set<string>();
  private readonly books = new Map<string, Book>();
  private readonly pipes = new Map<string, Uint8Array>();

  constructor(
    private readonly reading: Reading,
    private readonly terminal: Terminal,
  ) {}

  async read(
    parameter: Pick<Parameter, "name" | "kind" | "isModel">,
    word: string,
  ): Promise<Input> {
    const { name, kind } = parameter;
    const constant = /^\s*\{(.*)\}\s*$/s.exec(word)?.[1];
    if (constant !== undefined) return { value: arrayConstant(constant) };
    const typed = literal(word);
    // A file that happens to be called 100 or call must not stand in for that value.
    const isValue = typeof typed.value === "number" || (kind !== "data" && /^\w+$/.test(word));
    const source = isValue ? undefined : splitSource(word);
    if (!source) {
      const likePath = /\.(csv|tsv|txt|dat|xls[xmb]?|ods)(:|$)/i.test(word);
      if (likePath || (kind === "data" && !isValue && !/=|^[-+\d.]/.test(word)))
        throw new InputError(`${name}: there is no file "${word}".`);
      return typed;
    }
    const { path, selector } = source;
    this.paths.add(path);
    const label = path === STANDARD_INPUT ? "standard input" : path;
    try {
      const chunks = await this.chunksOf(path);
      const [start = new Uint8Array()] = chunks();
      const value = isWorkbook(start)
        ? await this.fromWorkbook(label, chunks, selector, parameter)
        : this.fromText(label, chunks, selector, parameter);
      return { value, source: [basename(label), selector ?? []].flat().join(":") };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const named = error.message.startsWith(`${label}:`);
      throw new InputError(`${name}: ${named ? "" : `${label}: `}${error.message}`);
    }
  }

  private async chunksOf(path: string): Promise<Chunks> {
    if (path !== STANDARD_INPUT && statSync(path).isFile()) return () => chunksOfFile(path);
    const bytes =
      this.pipes.get(path) ??
      (path === STANDARD_INPUT ? await buffer(process.stdin) : readFileSync(path));
    this.pipes.set(path, bytes);
    return function* () {
      for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
    };
  }

  private fromText(
    file: string,
    chunks: Chunks,
    selector: string | undefined,
    { kind, isModel }: Pick<Parameter, "kind" | "isModel">,
  ): Range {
    let addressed = false as boolean;
    const { rows, guessedEncoding } = readCsv(file, chunks, {
      ...this.reading,
      wayOut: "Name only the columns that are needed, like FILE:date,price.",
      choose: (top) =>
        selector === undefined || (addressed = isAddress(top, selector))
          ? [...top[0].keys()]
          : chooseColumns(top, selector, kind === "data"),
      onRows: (count) => this.terminal.show(`Reading ${file}: ${counted(count, "row")}`),
    });
    if (guessedEncoding)
      this.terminal.note(
        `${file} is not in Unicode, and was read as windows-1252. --encoding names another.`,
      );
    const area = addressed && parseAddress(selector ?? "", "");
    if (!area) return kind === "data" || isModel ? rows : bareValues(rows, selector);
    if (area.row >= rows.length || area.column >= rows[0].length)
      throw new InputError(`${selector} lies outside the file's rows and columns.`);
    // Whole columns go on beyond the rows of a sheet.
    const end = /\d/.test(selector ?? "") ? area.row + area.rows : undefined;
    return rows
      .slice(area.row, end)
      .map((row) => row.slice(area.column, area.column + area.columns));
  }

  private async fromWorkbook(
    file: string,
    chunks: Chunks,
    selector: string | undefined,
    { kind, isModel }: Pick<Parameter, "kind" | "isModel">,
  ): Promise<Range> {
    const { readWorkbook } = await import("../../files/xlsx/read");
    this.terminal.show(`Reading ${file}`);
    const book =
      this.books.get(file) ??
      readWorkbook(file, Buffer.concat(Array.from(chunks(), (chunk) => Buffer.from(chunk)))).book;
    this.books.set(file, book);
    const { sheet, rest } = findPart(book, selector, isModel);
    if (!isModel && book.sheets.length > 1 && selector === rest)
      this.terminal.note(`${file}: reading the sheet "${sheet.name}".`);
    const { mostCells } = this.reading;
    const whole = wholeSheet(sheet.name);
    const isHeader = (text: string): boolean =>
      /^\w+$/.test(text) &&
      !isAddress(trimmedValues(sheet, { ...whole, rows: 400 }, mostCells), text);
    const area = rest !== undefined && !isHeader(rest) && areaOn(sheet, rest);
    if (area) {
      refuseUncalculated(sheet, area);
      return trimmedValues(sheet, area, mostCells);
    }
    const table = trimmedValues(sheet, whole, mostCells);
    const chosen =
      rest === undefined ? [...table[0].keys()] : chooseColumns(table, rest, kind === "data");
    for (const column of chosen) refuseUncalculated(sheet, { ...whole, column, columns: 1 });
    const rows = table.map((row) => chosen.map((j) => row[j]));
    return kind === "data" ? rows : bareValues(rows, rest);
  }
}
