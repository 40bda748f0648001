import Papa from "papaparse";
import { isError, type Value } from "../../cells/cell";
import { guarded } from "./formula-guard";

function field(value: Value): string {
  if (isError(value)) return value.error;
  return typeof value === "string" ? guarded(value) : String(value).toUpperCase();
}

/** Numbers keep every digit. */
export function writeCsv(rows: Value[][]): string {
  const fields = rows.map((row) => row.map(field));
  return `${Papa.unparse(fields, { newline: "\n" })}\n`;
}
