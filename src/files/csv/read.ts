import { counted, shown, type Cell, type Range } from "../../cells/cell";
import { findHeader } from "../../cells/layout";
import { numberReadings, type DecimalMark } from "../../cells/number-text";
import { Failure, InputError } from "../../numerics/failure";
import { encodingOf, textOfFile, WESTERN, type Chunks } from "./decode";
import { decimalMarks, delimiterOf, splitLines } from "./dialect";
import { unguarded } from "./formula-guard";

export interface CsvSettings {
  encoding?: string;
  delimiter?: string;
  decimal?: DecimalMark;
  mostCells: number;
  /** What to do about a file that has more. */
  wayOut: string;
  /** Given the first rows, says which columns to keep. */
  choose?(top: Range): number[];
  onRows?(count: number): void;
}

export interface Csv {
  rows: Range;
  /** The file is in a code page, which was taken for the Western one. */
  guessedEncoding: boolean;
}

const SAMPLE = 100_000;
const LONGEST_RECORD = 20_000_000;
const MOST_COLUMNS = 200_000;
/** So much of the top of a file decides how it is read. */
const TOP = { rows: 2000, cells: 1_000_000 };
const ERRORS = /^#(?:NULL!|DIV\/0!|VALUE!|REF!|NAME\?|NUM!|N\/A)$/;
const POINT_NUMBER = /^-?(?:(?:0|[1-9]\d{0,14})(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d{1,2})?$/;

/** What is not surely a number stays text, which the functions then read or refuse like a cell's. */
function cellOfField(field: string, mark: DecimalMark | undefined): Cell {
  const text = field.replaceAll("\ufeff", "").trim();
  if (text === "") return null;
  if (ERRORS.test(text)) return { error: text };
  if (/^(?:TRUE|FALSE)$/i.test(text)) return text.length === 4;
  // Codes such as 007 and very long ones would lose digits. A percent sign says what the units are.
  const readings = /^0\d|^\d{16,}$|[^-+−\d.,'\se]/i.test(text) ? undefined : numberReadings(text);
  const value =
    readings && (mark ? readings[mark] : readings.point === readings.comma && readings.point);
  if (typeof value === "number" && !Number.isNaN(value)) return value;
  // The copy lets go of the large piece of the file that the field was cut from.
  return structuredClone(unguarded(/^="(.*)"$/.exec(text)?.[1] ?? text));
}

/** Millions of rows repeat their dates and labels, which are read and kept once. */
function fieldReader(mark: DecimalMark | undefined): (field?: string) => Cell {
  const known = new Map<string, Cell>();
  return (field = "") => {
    if (mark === "point" && POINT_NUMBER.test(field)) return Number(field);
    if (mark === "comma" && !field.includes(".")) {
      const pointed = field.replace(",", ".");
      if (POINT_NUMBER.test(pointed)) return Number(pointed);
    }
    let cell = known.get(field);
    if (cell !== undefined) return cell;
    cell = cellOfField(field, mark);
    if (known.size < 50_000) known.set(structuredClone(field), cell);
    return cell;
  };
}

/** The rows in batches, so that a large file is never in memory as text. */
function* batches(pieces: Iterable<string>, delimiter: string): Generator<string[][]> {
  let [rest, before] = ["", 0];
  const refuse = (row = 0): InputError =>
    new InputError(`row ${before + row + 1} has a quote that is not closed where its field ends.`);
  for (const piece of pieces) {
    rest += piece;
    const end = rest.lastIndexOf("\n");
    if (end < SAMPLE && rest.length < LONGEST_RECORD) continue;
    const { data, errors } = splitLines(rest.slice(0, end), delimiter);
    // The cut may lie within a quoted field. Then more is needed.
    if (errors.length && rest.length < LONGEST_RECORD) continue;
    if (errors.length) throw refuse(errors[0].row);
    if (end < 0) throw new InputError(`row ${before + 1} does not end.`);
    yield data;
    [rest, before] = [rest.slice(end + 1), before + data.length];
  }
  let end = rest.length;
  while (end > 0 && "\n\x1a".includes(rest[end - 1])) end--;
  const { data, errors } = splitLines(rest.slice(0, end), delimiter);
  if (errors.length) throw refuse(errors[0].row);
  yield data;
}

function sampleOf(pieces: Iterable<string>): string {
  let text = "";
  for (const piece of pieces) {
    text += piece;
    if (text.length > SAMPLE) return text.slice(0, text.lastIndexOf("\n", SAMPLE) + 1 || SAMPLE);
  }
  return text;
}

function* without(pieces: Iterable<string>, characters: number): Generator<string> {
  let left = characters;
  for (const piece of pieces) {
    yield piece.slice(left);
    left = Math.max(left - piece.length, 0);
  }
}

/** Rows that all lack the header's first name are R's, with row names. Others have a stray delimiter. */
function lineUp(top: string[][], header: number | undefined): number | undefined {
  if (header === undefined) return undefined;
  const body = top.slice(header + 1).filter((row) => row.length > 1);
  const width = top[header].length;
  const named = (row: string[]): boolean => row.length === width + 1 && row[width].trim() !== "";
  if (body.length > 0 && body.every(named)) top[header].unshift("");
  return top[header].length;
}

function parse(chunks: Chunks, settings: CsvSettings): Csv {
  const encoding = settings.encoding ?? encodingOf(chunks);
  const text = (): Iterable<string> => textOfFile(chunks, encoding ?? WESTERN);
  const sample = sampleOf(text());
  if (sample.includes("\0"))
    throw new InputError("it holds NUL bytes, so it is neither plain text nor a workbook.");
  if (sample.trim() === "") throw new InputError("it is empty.");
  const [hint = "", hinted] = /^"?sep=(.)"?\n/i.exec(sample) ?? [];
  const delimiter = settings.delimiter ?? hinted ?? delimiterOf(sample);
  const rows: Range = [];
  let layout: Layout | undefined;
  for (const batch of batches(without(text(), hint.length), delimiter)) {
    if (batch.length === 0) continue;
    layout ??= layoutOf(batch, delimiter, settings);
    for (const fields of batch) {
      if (rows.push(layout(fields, rows.length)) * rows[0].length > settings.mostCells)
        throw new InputError(
          `it has over ${counted(settings.mostCells, "cell")}. ${settings.wayOut}`,
        );
    }
    settings.onRows?.(rows.length);
  }
  if (!rows.some((row) => row.some((cell) => cell !== null))) throw new InputError("it is empty.");
  return { rows, guessedEncoding: encoding === undefined };
}

type Layout = (fields: string[], row: number) => Cell[];

function layoutOf(batch: string[][], delimiter: string, settings: CsvSettings): Layout {
  const width = batch.slice(0, TOP.rows).reduce((widest, row) => Math.max(widest, row.length), 1);
  if (width > MOST_COLUMNS)
    throw new InputError(
      `it has ${counted(width, "column")}, but the limit is ${counted(MOST_COLUMNS, "column")}. Put a long series in a column.`,
    );
  const top = batch.slice(0, Math.min(TOP.rows, TOP.cells / width));
  const marks = decimalMarks(top, delimiter);
  const readers = Array.from({ length: width }, (_, j) =>
    fieldReader(settings.decimal ?? marks[j]),
  );
  const cellsOf = (): Range => top.map((fields) => readers.map((read, j) => read(fields[j])));
  const { header } = findHeader(cellsOf());
  const room = lineUp(top, header) ?? width;
  const chosen = settings.choose?.(cellsOf()) ?? [...readers.keys()];
  return (fields, row) => {
    if (fields.length > room && row > (header ?? -1)) {
      const extra = fields.slice(room).find((field) => field.trim());
      if (extra !== undefined) {
        throw new InputError(
          `row ${row + 1} has ${fields.length} fields, but the table has ${counted(room, "column")}; ${shown(extra)} is left over. Put quotes around fields that hold the delimiter.`,
        );
      }
    }
    return chosen.map((j) => readers[j](fields[j]));
  };
}

/** Reads delimited text, however it was saved. */
export function readCsv(file: string, chunks: Chunks, settings: CsvSettings): Csv {
  try {
    return parse(chunks, settings);
  } catch (error) {
    throw error instanceof Failure ? new InputError(`${file}: ${error.message}`) : error;
  }
}
