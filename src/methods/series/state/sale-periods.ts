import { isMissing, textOf, wrongInput, type Cell } from "../../../cells/cell";
import { datesOf, numbersOf } from "../../../cells/column-values";
import { dateReadings, isoDate } from "../../../cells/date-text";
import { columnLabel, wrongCell, type Column, type Table } from "../../../cells/table";

export const PERIODS = ["month", "quarter", "year"] as const;

type Period = (typeof PERIODS)[number];

const IN_A_YEAR = { month: 12, quarter: 4, year: 1 };
/** Smaller numbers count periods or years; from here on they are dates. */
const EARLIEST_DATE = 10_000;

export interface Calendar {
  unit: Period | "period";
  /** For each row, counted from the year 0 or as the column counts; NaN where there is none. */
  periods: Float64Array;
}

function periodOfDate(serial: number, unit: Period): number {
  if (Number.isNaN(serial)) return NaN;
  const [year, month] = isoDate(serial).split("-").map(Number);
  return Math.floor(((12 * year + month - 1) * IN_A_YEAR[unit]) / 12);
}

/** Puts "Q1 2024", and the month 202401, in forms that are read as dates. */
function asDate(cell: Cell): Cell {
  if (typeof cell === "string") cell = cell.replace(/^\s*(Q[1-4])[-/ ]*(\d{4})\s*$/i, "$2$1");
  const month = /^((?:19|20)\d\d)(0[1-9]|1[0-2])$/.exec(textOf(cell));
  return month ? `${month[1]}-${month[2]}` : cell;
}

export function readCalendar(table: Table, column: Column, given: Period | undefined): Calendar {
  const numbers = column.kind === "number" ? numbersOf(table, column) : undefined;
  if (numbers?.every((value) => !(value >= EARLIEST_DATE))) {
    const broken = numbers.findIndex((value) => value % 1 > 0 || value < 0);
    if (broken >= 0)
      throw wrongCell(table, column, broken, "but periods are dates, years or whole numbers.");
    const unit = numbers.every((value) => !(value < 1600)) ? "year" : "period";
    if (given === undefined || given === unit) return { unit, periods: numbers };
    throw wrongInput(
      "period",
      `it groups dates, but ${columnLabel(table, column)} holds ${unit}s. Leave it out.`,
    );
  }
  const unit = given ?? "quarter";
  const dates = datesOf(table, { ...column, cells: column.cells.map(asDate) });
  const far = dates.findIndex((serial) => serial > 110_000);
  if (far >= 0)
    throw wrongCell(
      table,
      column,
      far,
      "which as a date lies after the year 2200. Correct that cell.",
    );
  if (
    unit === "month" &&
    column.cells.some((cell) => !isMissing(cell) && /q[1-4]/i.test(textOf(cell)))
  )
    throw wrongInput(
      "period",
      `${columnLabel(table, column)} holds quarters, which have no month. Leave it out.`,
    );
  const known = new Map<number, number>();
  const periods = dates.map((serial) => {
    const period = known.get(serial) ?? periodOfDate(serial, unit);
    known.set(serial, period);
    return period;
  });
  return { unit, periods };
}

export function periodLabel(period: number, unit: Calendar["unit"]): string | number {
  if (unit === "year" || unit === "period") return period;
  const [year, part] = [Math.floor(period / IN_A_YEAR[unit]), (period % IN_A_YEAR[unit]) + 1];
  return `${year} ${unit === "quarter" ? `Q${part}` : `M${String(part).padStart(2, "0")}`}`;
}

/** The period's place on an axis of years, or its number. */
export const periodPlace = (period: number, unit: Calendar["unit"]): number =>
  unit === "period" ? period : period / IN_A_YEAR[unit];

/** The period that a user names by its label or by a date in it; NaN if that is not clear. */
export function namedPeriod(text: string, unit: Calendar["unit"]): number {
  if (/^\d{1,4}$/.test(text)) return unit === "year" || unit === "period" ? Number(text) : NaN;
  const readings = dateReadings(asDate(text.replace(/ M(\d\d)$/i, "-$1")));
  if (!readings || unit === "period") return NaN;
  const periods = Object.values(readings)
    .filter((serial) => !Number.isNaN(serial))
    .map((serial) => periodOfDate(serial, unit));
  return new Set(periods).size === 1 ? periods[0] : NaN;
}
