import { isError, isMissing, isVoid, textOf, type Cell, type Range } from "../../cells/cell";
import { datesOf, numbersOf } from "../../cells/column-values";
import { isoDate } from "../../cells/date-text";
import { DATE_HEADERS, kindOfCell } from "../../cells/layout";
import { labelKey, nameKey } from "../../cells/names";
import { choiceOption, readingOption, type Option, type Settings } from "../../cells/option";
import { LABEL_HEADERS } from "../../cells/series";
import { wrongCell, type Column, type Table } from "../../cells/table";
import { readUnits, type unitOptions, type Units } from "../../cells/units";

// How one column of a table of firms is read, in fitting and in rating alike.

export const YEAR_HEADERS = ["year", "fiscalyear", "fy", "period", "jahr"];
/** The support vectors are stored in single precision. */
const LARGEST = 1e30;

export function zerosOption(
  help: string,
  otherwise: string,
): Option<"missing" | "value" | undefined> {
  return readingOption(
    choiceOption(["missing", "value"], {
      help: `${help} Some builds of Excel hand over a blank as 0.`,
      otherwise,
    }),
  );
}

export function columnsOption(help: string, otherwise: string): Option<string[] | undefined> {
  return readingOption({
    kind: "text",
    help,
    otherwise,
    takes: "headers or column numbers, with spaces between them and _ for a space within one",
    fallback: undefined,
    parse: (_, cells) => (cells.length > 1 ? cells.map(textOf) : textOf(cells[0]).split(/\s+/)),
  });
}

/** Firms outnumber their ratios, so a far wider range with names down its side lies in rows. */
function liesInRows(range: Range): boolean {
  const rows = range.filter((row) => !row.every(isVoid));
  const width = Math.max(
    0,
    ...rows.slice(0, 40).map((row) => row.findLastIndex((c) => !isVoid(c))),
  );
  const named = (row: Cell[]): boolean =>
    kindOfCell(row.find((c) => !isVoid(c)) ?? null) === "text";
  return rows.length > 0 && width >= Math.max(30, 5 * rows.length) && rows.every(named);
}

export function readFirms(
  argument: string,
  range: Range,
  settings: Settings<typeof unitOptions>,
): Units {
  const layout = settings.layout ?? (liesInRows(range) ? "rows" : undefined);
  return readUnits(argument, range, { ...settings, layout });
}

/** A date, a year or a further name of the firm, which says nothing about its risk. */
export function isBookkeeping({ name, kind }: Pick<Column, "name" | "kind">): boolean {
  return (
    kind === "date" || [...YEAR_HEADERS, ...DATE_HEADERS, ...LABEL_HEADERS].includes(nameKey(name))
  );
}

export function ratioValues(table: Table, column: Column): Float64Array {
  const values = numbersOf(table, column);
  const wild = values.findIndex((value) => Math.abs(value) > LARGEST);
  if (wild >= 0)
    throw wrongCell(table, column, wild, "which is too large. Correct or clear that cell.");
  return values;
}

/** Each firm's category in lower case, or undefined. Among words a zero can only be a blank. */
export function categoriesOf(
  table: Table,
  column: Column,
  zeroIsBlank: boolean,
): (string | undefined)[] {
  return column.cells.map((cell, i) => {
    if (isMissing(cell) || (zeroIsBlank && cell === 0)) return undefined;
    if (isError(cell))
      throw wrongCell(table, column, i, "which is no category. Mend that cell first.");
    return labelKey(textOf(cell));
  });
}

/** From years or dates, with NaN where there is none. */
export function yearsOf(table: Table, column: Column): Float64Array {
  const numbers = column.kind === "date" ? undefined : numbersOf(table, column);
  if (!numbers || numbers.every((value) => !(value > 0 && value < 10_000))) {
    // Only the year counts, so it does not matter whether the day or the month comes first.
    const dates = datesOf(table, column, (dayFirst) => dayFirst);
    return dates.map((day) => (Number.isNaN(day) ? NaN : Number(isoDate(day).slice(0, 4))));
  }
  const odd = numbers.findIndex((year) => year % 1 > 0 || year < 0 || year >= 10_000);
  if (odd >= 0)
    throw wrongCell(table, column, odd, "which is not a year. Correct or clear that cell.");
  return numbers.map((year) => year || NaN);
}
