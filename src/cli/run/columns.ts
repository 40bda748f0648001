import { isVoid, listed, shown, textOf, type Cell, type Range } from "../../cells/cell";
import { DATE_HEADERS, findHeader, kindOfCells } from "../../cells/layout";
import { nameKey } from "../../cells/names";
import { InputError } from "../../numerics/failure";
import { parseAddress } from "../../workbook/address";

function headersOf(table: Range): string[] {
  const { header } = findHeader(table);
  // In a table of nothing but text, the first row is all there is to go by.
  return table[header ?? 0].map((cell) =>
    isVoid(cell) || (header === undefined && typeof cell !== "string") ? "" : textOf(cell),
  );
}

function matching(headers: string[], wanted: string): number[] {
  const where = (test: (header: string, j: number) => boolean): number[] =>
    headers.flatMap((header, j) => (test(header, j) ? [j] : []));
  const ways = [
    where((header) => header === wanted),
    where((header) => header !== "" && nameKey(header) === nameKey(wanted)),
    where((_, j) => String(j + 1) === wanted.trim()),
  ];
  return ways.find((found) => found.length > 0) ?? [];
}

/** Headers such as X1 look like addresses, and go first. */
export function isAddress(table: Range, selector: string): boolean {
  return Boolean(parseAddress(selector, "")) && matching(headersOf(table), selector).length === 0;
}

function dateColumns(table: Range, headers: string[]): number[] {
  const { body } = findHeader(table);
  const holdsDates = (j: number): boolean =>
    kindOfCells(Math.min(table.length - body, 400), (i) => table[body + i][j]) === "date";
  return headers.flatMap((header, j) =>
    DATE_HEADERS.includes(nameKey(header)) || holdsDates(j) ? [j] : [],
  );
}

/**
 * The places of columns that are named by header or number. `dated` adds the table's dates, without
 * which a series that runs newest first would be read backwards.
 */
export function chooseColumns(table: Range, selector: string, dated: boolean): number[] {
  const headers = headersOf(table);
  const wanted = headers.includes(selector) ? [selector] : selector.split(",");
  const chosen = wanted.map((name) => {
    const found = matching(headers, name);
    if (found.length === 1) return found[0];
    const known = headers.map((header, j) => (header ? shown(header) : j + 1));
    throw new InputError(
      found.length
        ? `columns ${listed(found.map((j) => j + 1))} are all called ${shown(name)}. Give the number of one.`
        : `no column is called ${shown(name)}. There are ${listed(known, 30)}.`,
    );
  });
  const dates = dated ? dateColumns(table, headers) : [];
  return dates.length === 0 || dates.some((j) => chosen.includes(j))
    ? chosen
    : [dates[0], ...chosen];
}

/** A table without its titles and header, for an argument that takes single values. */
export function bareValues(table: Range, selector: string | undefined): Range {
  // A column of words, such as call and put, shows its header only by being named after it.
  const named = (cell: Cell): boolean =>
    typeof cell === "string" &&
    [selector ?? "", ...(selector?.split(",") ?? [])].map(nameKey).includes(nameKey(cell));
  const header =
    selector === undefined ? -1 : table.slice(0, 400).findIndex((row) => row.some(named));
  const hasNumbers = table
    .slice(0, 400)
    .some((row) => row.some((cell) => typeof cell === "number"));
  const body = header >= 0 ? header + 1 : hasNumbers ? findHeader(table).body : 0;
  const start = table.findIndex((row, i) => i >= body && row.some((cell) => cell !== null));
  if (start < 0) throw new InputError("there are no values under the header.");
  return table.slice(body);
}
