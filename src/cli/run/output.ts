import { existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import project from "../../../package.json";
import { isError, type Value } from "../../cells/cell";
import { isoDate } from "../../cells/date-text";
import { writeCsv } from "../../files/csv/write";
import { dateColumns } from "../../workbook/placement";
import { UsageError } from "../usage-error";
import { printable } from "./terminal";

export interface Result {
  name: string;
  output: string;
  rows: Value[][];
  warnings?: string;
}

const SECONDS_PER_DAY = 86_400;

function isoMoment(serial: number): string {
  const seconds = Math.round(serial * SECONDS_PER_DAY);
  const time = seconds % SECONDS_PER_DAY;
  const day = isoDate(seconds / SECONDS_PER_DAY);
  return time ? `${day} ${new Date(1000 * time).toISOString().slice(11, 19)}` : day;
}

/** Outside a sheet, a serial number means nothing to a reader. */
function withIsoDates(rows: Value[][]): Value[][] {
  const dated = dateColumns(rows);
  const isDate = (value: Value, j: number): value is number =>
    typeof value === "number" && dated.includes(j) && value > 0 && value < 200_000;
  return rows.map((row) => row.map((value, j) => (isDate(value, j) ? isoMoment(value) : value)));
}

function shownValue(value: Value): string {
  if (isError(value)) return value.error;
  if (typeof value === "string") return printable(value);
  return String(typeof value === "number" ? Number(value.toPrecision(10)) : value).replace(
    /^true|^false/,
    (word) => word.toUpperCase(),
  );
}

function asText({ rows }: Result): string {
  const values = withIsoDates(rows);
  const texts = values.map((row) => row.map(shownValue));
  // One long text, such as a warning, must not push its whole column aside.
  const widths = texts[0].map((_, j) =>
    texts.reduce((widest, row) => Math.max(widest, row[j].length > 40 ? 0 : row[j].length), 0),
  );
  const numeric = texts[0].map((_, j) =>
    values.slice(1).every((row) => typeof row[j] !== "string" || row[j] === ""),
  );
  const aligned = (text: string, j: number): string =>
    numeric[j] ? text.padStart(widths[j]) : text.padEnd(widths[j]);
  return texts.map((row) => `${row.map(aligned).join("  ").trimEnd()}\n`).join("");
}

function asJson({ name, output, rows, warnings }: Result): string {
  const head = { function: name, output, qf_version: project.version, warnings: warnings ?? null };
  const lines = rows.map((row) => JSON.stringify(row)).join(",\n");
  return `${JSON.stringify(head).slice(0, -1)},"rows":[\n${lines}\n]}\n`;
}

export const TEXT_FORMATS = {
  text: asText,
  csv: ({ rows }: Result): string => writeCsv(withIsoDates(rows)),
  json: asJson,
};

/** Before the work, so that a long run does not end with nowhere to put it. */
export function checkTarget(target: string, inputs: Iterable<string>): void {
  if (!statSync(dirname(target), { throwIfNoEntry: false })?.isDirectory())
    throw new UsageError(`--out: there is no folder "${dirname(target)}".`);
  if (!existsSync(target)) return;
  if (statSync(target).isDirectory()) throw new UsageError(`--out: "${target}" is a folder.`);
  if (!statSync(target).isFile()) return;
  const isTarget = (path: string): boolean =>
    existsSync(path) &&
    statSync(path).isFile() &&
    realpathSync.native(path) === realpathSync.native(target);
  if ([...inputs].some(isTarget))
    throw new UsageError(`--out: "${target}" is an input of this run, and would be lost.`);
}

/** An earlier file stays whole until the new one is. */
export function writeWhole(target: string, content: string | Uint8Array): void {
  if (existsSync(target) && !statSync(target).isFile()) return writeFileSync(target, content);
  const file = existsSync(target) ? realpathSync(target) : target;
  const partial = `${file}.${process.pid}.part`;
  try {
    writeFileSync(partial, content, { mode: statSync(file, { throwIfNoEntry: false })?.mode });
    renameSync(partial, file);
  } finally {
    rmSync(partial, { force: true });
  }
}
