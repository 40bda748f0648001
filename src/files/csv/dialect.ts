import Papa from "papaparse";
import { kindOfCell } from "../../cells/layout";
import { numberReadings, type DecimalMark } from "../../cells/number-text";
import { InputError } from "../../numerics/failure";

/** No text holds this, so nothing is split. */
const NONE = "\0";

export const DELIMITERS = {
  tab: "\t",
  semicolon: ";",
  pipe: "|",
  comma: ",",
  space: " ",
  none: NONE,
};

/** Splits whole lines. Runs of spaces count as one, as in columns that were lined up. */
export function splitLines(text: string, delimiter: string): Papa.ParseResult<string[]> {
  let lines = text;
  if (delimiter === " ")
    lines = text.replace(
      /("[^"]*")|^ +| +$|( ) +/gm,
      (_, quoted = "", gap = "") => `${quoted}${gap}`,
    );
  // A space before an opening quote would make it part of the text.
  else if (text.includes(`${delimiter} "`)) {
    const mark = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
    lines = text.replace(new RegExp(`(^|${mark}) ?("[^"]*(?:""[^"]*)*"?)`, "gm"), "$1$2");
  }
  return Papa.parse<string[]>(lines, { delimiter, newline: "\n" });
}

/** How well a delimiter explains the lines: the share that have its usual width, if that is over 1. */
function fit(sample: string, delimiter: string): { share: number; typed: number } {
  const rows = splitLines(sample, delimiter).data.filter((row) => row.join("").trim());
  // Titles lie at the top.
  const body = rows.slice(Math.min(30, Math.floor(rows.length / 2)));
  const split = body.filter((row) => row.length > 1);
  const fields = split.flat().filter((field) => field.trim());
  const typed = fields.filter((field) => kindOfCell(field.trim()) !== "text").length;
  return { share: split.length / (body.length || 1), typed: typed / (fields.length || 1) };
}

/** Lines like "-17,845" are one number with a decimal comma, or two whole numbers. */
function isOneColumn(sample: string): boolean {
  const lines = sample.split("\n").filter((line) => line.trim());
  const start = lines.findIndex((line) => kindOfCell(line.trim()) === "number");
  const body = lines.slice(start).filter((line) => kindOfCell(line.trim()) !== "empty");
  const readings = body.map((line) => numberReadings(line.trim()));
  if (start < 0 || !readings.every(Boolean) || body.some((line) => /, /.test(line))) return false;
  if (lines.slice(Math.max(start - 1, 0), start).some((header) => header.includes(",")))
    return false;
  if (start > 0 || body.some((line) => /^\s*-0,|,0\d|^[^,]*$/.test(line))) return true;
  throw new InputError(
    `its line "${body[0]}" is either one number or two. Add a header row, which settles that.`,
  );
}

/** A comma that is not between two digits belongs to no number. */
function commasPartWords(sample: string): boolean {
  const lines = sample
    .replace(/"[^"]*"/g, "x")
    .split("\n")
    .filter((line) => line.trim());
  return lines.filter((line) => /(^|\D),|,\D/.test(line)).length > 0.8 * lines.length;
}

export function delimiterOf(sample: string): string {
  const { tab, semicolon, pipe, comma, space } = DELIMITERS;
  // A comma may be a decimal mark, so the others go first unless they lie within its texts.
  const commas = fit(sample, comma);
  for (const delimiter of [tab, semicolon, pipe]) {
    const { share, typed } = fit(sample, delimiter);
    if (share > 0.8 && (commas.share <= 0.8 || typed >= commas.typed / 2)) return delimiter;
  }
  const spaces = fit(sample, space);
  const spaced = spaces.share > 0.8 && spaces.typed > commas.typed && !commasPartWords(sample);
  if (commas.share > 0.5 && !spaced) return isOneColumn(sample) ? NONE : comma;
  const whole = sample.split("\n").filter((line) => kindOfCell(line.trim()) === "date").length;
  return spaces.share > 0.8 && spaces.typed >= 0.5 && whole < 2 ? space : NONE;
}

/** The decimal mark of each column: its own, else that of the others, else what commas between imply. */
export function decimalMarks(rows: string[][], delimiter: string): (DecimalMark | undefined)[] {
  const seen: Set<DecimalMark>[] = [];
  for (const row of rows) {
    row.forEach((field, j) => {
      const readings = numberReadings(field.trim());
      seen[j] ??= new Set();
      if (readings && Number.isNaN(readings.comma)) seen[j].add("point");
      if (readings && Number.isNaN(readings.point)) seen[j].add("comma");
    });
  }
  const only = (marks: Set<DecimalMark>): DecimalMark | undefined =>
    marks.size === 1 ? [...marks][0] : undefined;
  const everywhere = new Set(seen.flatMap((marks) => [...marks]));
  const unquoted = delimiter === "," && !rows.some((row) => row.some((f) => /\d,\d/.test(f)));
  const fallback = everywhere.size === 0 && unquoted ? "point" : only(everywhere);
  return seen.map((marks) => (marks.size ? only(marks) : fallback));
}
