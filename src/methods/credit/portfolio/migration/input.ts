import {
  counted,
  isVoid,
  textOf,
  transpose,
  wrongInput,
  type Cell,
  type Range,
} from "../../../../cells/cell";
import { tableFrom, tableUnderHeaders } from "../../../../cells/known-headers";
import { DATE_HEADERS, kindOfCell } from "../../../../cells/layout";
import { nameKey } from "../../../../cells/names";
import { columnList, findColumn, type Column, type Table } from "../../../../cells/table";
import { sum } from "../../../../numerics/statistics";
import { bareMatrix, labelledMatrix, readMatrix, type Matrix } from "./count-matrix";
import { ID_HEADERS, isTime, readLongHistory, readWideHistory } from "./histories";
import { readDefaults, readMoves } from "./move-lists";
import type { Migrations, ReadingSettings } from "./reading-options";
import { agencyRank } from "./scale";

// Finds which of its layouts the argument of RATING_MIGRATION has.

const sided = (...words: string[]): string[] =>
  words.flatMap((word) => [word, `${word}rating`, `rating${word}`]);

const HEADERS = {
  from: sided("from", "start", "initial", "old", "previous", "before"),
  to: sided("to", "end", "final", "new", "current", "after"),
  id: ID_HEADERS,
  date: [
    ...DATE_HEADERS,
    "ratingdate",
    "actiondate",
    "yearend",
    "year",
    "period",
    "quarter",
    "month",
    "time",
    "cohort",
  ],
  rating: ["rating", "grade", "ratinggrade", "creditrating", "ratingclass", "class"],
  count: ["obligors", "issuers", "firms", "count", "n", "number"],
  defaults: ["defaults", "defaulted"],
};

type Role = keyof typeof HEADERS;
const ROLES = Object.keys(HEADERS) as Role[];

/** A list whose columns are known by their headers. */
function readList(
  argument: string,
  range: Range,
  settings: ReadingSettings,
): Migrations | undefined {
  const chosen = (role: Role): string | undefined =>
    role === "defaults" ? undefined : settings[`${role}_column`];
  const known = new Set(ROLES.flatMap((role) => [...HEADERS[role], nameKey(chosen(role) ?? "id")]));
  const headed = tableUnderHeaders(argument, range, (text) => known.has(nameKey(text)), settings);
  const found =
    headed ?? (ROLES.some(chosen) ? gridTable(argument, range, settings, false) : undefined);
  if (!found) return undefined;
  const table = { ...found, dates: settings.dates };
  const [from, to, id, date, rating, count, defaults] = ROLES.map((role) =>
    findColumn(table, role, chosen(role), HEADERS[role]),
  );
  // Beside a history's ratings, start and end are its dates.
  if (from && to && from.kind !== "date")
    return readMoves(table, { from, to, date, count }, settings);
  if (id && date && rating) return readLongHistory(table, { id, date, rating }, settings);
  if (labelledMatrix(withoutBlankColumns(table))) return undefined;
  if (rating && count && defaults)
    return readDefaults(table, { rating, count, defaults, date }, settings);
  if (!rating || !(id || date)) return undefined;
  const missing = id ? "date" : "id";
  throw wrongInput(
    argument,
    `a history needs a column ${missing}, but there are ${columnList(table)}. Rename one, or add "${missing}_column=" and its header.`,
  );
}

function withoutBlankColumns(table: Table): Table {
  return {
    ...table,
    columns: table.columns.filter(({ name, cells }) => name || !cells.every(isVoid)),
  };
}

function isTitleOrBlank(row: Cell[]): boolean {
  const filled = row.filter((cell) => !isVoid(cell));
  return filled.length === 0 || (filled.length === 1 && kindOfCell(filled[0]) === "text");
}

const topOf = (range: Range): number =>
  Math.max(
    0,
    range.findIndex((row) => !isTitleOrBlank(row)),
  );

/** What lies under the titles, and `skip` further rows. */
function gridTable(
  argument: string,
  range: Range,
  settings: ReadingSettings,
  hasHeader: boolean,
  skip = 0,
): Table {
  const place = {
    start: topOf(range) + skip + Number(hasHeader),
    hasHeader,
    across: settings.layout === "rows",
  };
  return {
    ...withoutBlankColumns(tableFrom(argument, range, place, settings)),
    dates: settings.dates,
  };
}

/** Rows of notes that may stand between the titles and a matrix. */
const NOTES = 3;

function findLabelled(
  argument: string,
  range: Range,
  settings: ReadingSettings,
): Matrix | undefined {
  const top = topOf(range);
  for (let skip = 0; skip <= NOTES && top + skip < range.length; skip++) {
    const matrix = labelledMatrix(gridTable(argument, range, settings, true, skip));
    if (matrix) return matrix;
    if (range[top + skip].filter((cell) => kindOfCell(cell) === "number").length > 1) break;
  }
  return undefined;
}

/** The header of a table of ratings has words or dates that its body lacks. */
function startsWithHeader({ columns }: Table): boolean {
  const body = new Set(columns.flatMap(({ cells }) => cells.slice(1, 2000).map(textOf)));
  const heads = columns.slice(1).map(({ cells }) => textOf(cells[0]));
  const isNew = (head: string): boolean =>
    !body.has(head) && !(agencyRank(head) >= 0) && kindOfCell(head) === "text";
  return heads.filter(isTime).length > 1 || heads.every(isNew);
}

const distinctIn = ({ cells }: Column): number =>
  new Set(cells.filter((cell) => !isVoid(cell))).size;

/** Histories whose columns have no known headers. */
function readUnnamed(argument: string, range: Range, settings: ReadingSettings): Migrations {
  const table = gridTable(
    argument,
    range,
    settings,
    startsWithHeader(gridTable(argument, range, settings, false)),
  );
  const { columns } = table;
  if (columns.length < 2)
    throw wrongInput(
      argument,
      "found no ratings that can be compared. Select a matrix of counts, or columns called from and to, or id, date and rating.",
    );
  // Firms may have numbers that look like dates.
  const numbersFirms = (name: string): boolean =>
    ID_HEADERS.includes(nameKey(name)) && table.rowCount > columns.length;
  const holdsTimes = ({ name, cells }: Column): boolean =>
    !numbersFirms(name) && cells.every((cell) => isVoid(cell) || isTime(cell));
  const date =
    columns.filter(({ name }) => isTime(name)).length > 1
      ? undefined
      : columns.find((c) => c.kind !== "empty" && holdsTimes(c));
  if (!date) return readWideHistory(table, settings);
  if (
    distinctIn(date) === date.cells.filter((cell) => !isVoid(cell)).length &&
    date === columns[0] &&
    !settings.layout
  )
    return readUnnamed(argument, transpose(range.slice(topOf(range))), {
      ...settings,
      layout: "rows",
    });
  const [id, rating, more] = columns
    .filter((column) => column !== date)
    .sort((a, b) => distinctIn(b) - distinctIn(a));
  if (rating && !more) return readLongHistory(table, { id, date, rating }, settings);
  throw wrongInput(
    argument,
    `it is not clear what ${columnList(table)} hold. Call them id, date and rating, or from and to.`,
  );
}

export function readMigrations(
  argument: string,
  given: Range,
  settings: ReadingSettings,
): Migrations {
  const { data, layout } = settings;
  const list = data === "counts" ? undefined : readList(argument, given, settings);
  if (list) return list;
  const turned = (): Range => transpose(given.slice(topOf(given)));
  const range = layout === "rows" ? turned() : given;
  if (data === undefined || data === "counts") {
    const bare = (hasHeader: boolean): Matrix | undefined =>
      bareMatrix(gridTable(argument, range, settings, hasHeader));
    // Only a row of periods shows that a matrix was turned.
    const acrossPeriods = (): Matrix | undefined => {
      const mayBe = range[0].length > range.length && !layout;
      const found = mayBe
        ? findLabelled(argument, turned(), { ...settings, layout: "rows" })
        : undefined;
      return found?.period && found;
    };
    const matrix =
      findLabelled(argument, range, settings) ??
      acrossPeriods() ??
      bare(range[topOf(range)].every((cell) => kindOfCell(cell) !== "number"));
    if (matrix) return readMatrix(matrix, settings);
    if (data)
      throw wrongInput(
        argument,
        "found no matrix. It has the ratings at the start down its side, and the same ones across its top.",
      );
  }
  return readUnnamed(argument, range, settings);
}

export function movesIn({ counts }: Migrations): number {
  return sum(counts.flat().map(sum));
}

export function describeMigrations(migrations: Migrations): string {
  const { layout, from, periods } = migrations;
  const moves = migrations.counted
    ? `, ${counted(movesIn(migrations), "move")} in ${counted(periods.length, "period")}`
    : "";
  return `Read as ${layout}: ${counted(from.length, "rating")} from ${from[0]} to ${from[from.length - 1]}${moves}`;
}
