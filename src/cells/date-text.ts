import type { Cell } from "./cell";
import { numberReadings } from "./number-text";

export type DateOrder = "day_first" | "month_first";

/** The serial number of a date under each order; NaN where it is not a date in that one. */
export type DateReadings = Record<DateOrder, number>;

const DAY = 86_400_000;
/** Excel's serial number of 1 January 1970. */
const EPOCH = 25_569;
const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );
const TIME = /[ T]+(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? *([ap]m)? *(?:Z|UTC|[-+]\d\d:?\d\d)?$/i;

/** A year of two digits lies from 1950 to 2049. "0001", which stands for no date, is not one. */
function serialOf(year: string, month: number, day: number): number {
  const fullYear = Number(year.length === 2 ? (year < "50" ? "20" : "19") + year : year);
  const date = new Date(Date.UTC(fullYear, month - 1, day));
  const real = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return real && fullYear >= 1600 && fullYear < 2500 ? date.getTime() / DAY + EPOCH : NaN;
}

export function isoDate(serial: number): string {
  return new Date((Math.floor(serial) - EPOCH) * DAY).toISOString().split("T")[0];
}

function monthOf(word: string): number {
  return MONTHS.findIndex((name) => name.startsWith(word.toLowerCase())) + 1;
}

function either(serial: number): DateReadings {
  return { day_first: serial, month_first: serial };
}

function readDay(text: string): DateReadings | undefined {
  let parts = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(text);
  if (parts) return either(serialOf(parts[1], +parts[3], +parts[4]));
  if ((parts = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text))) {
    const dayFirst = serialOf(parts[4], +parts[3], +parts[1]);
    const monthFirst = serialOf(parts[4], +parts[1], +parts[3]);
    // Dates with dots put the day first wherever they are customary.
    const dotted = parts[2] === "." && !Number.isNaN(dayFirst);
    return { day_first: dayFirst, month_first: dotted ? dayFirst : monthFirst };
  }
  const words = text.replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +/i, "");
  if ((parts = /^(\d\d?)(?:st|nd|rd|th)?[-. ]*([a-z]{3,9})[-., ]*(\d{4}|\d\d)$/i.exec(words))) {
    return either(serialOf(parts[3], monthOf(parts[2]), +parts[1]));
  }
  if ((parts = /^([a-z]{3,9})[-. ]+(\d\d?)(?:st|nd|rd|th)?[-, ]+(\d{4}|\d\d)$/i.exec(words))) {
    return either(serialOf(parts[3], monthOf(parts[1]), +parts[2]));
  }
  if ((parts = /^([a-z]{3,9})[-. ]+(\d{4}|\d\d)$/i.exec(text))) {
    return either(serialOf(parts[2], monthOf(parts[1]), 1));
  }
  if ((parts = /^(\d{4})[-/M](\d\d)$/.exec(text))) return either(serialOf(parts[1], +parts[2], 1));
  if ((parts = /^(\d\d?)\/(\d{4})$/.exec(text))) return either(serialOf(parts[2], +parts[1], 1));
  if ((parts = /^(\d{4})[- ]?Q([1-4])$/i.exec(text))) {
    return either(serialOf(parts[1], 3 * +parts[2] - 2, 1));
  }
  return undefined;
}

/** Undefined for a time that no clock shows. */
function fractionOfDay([, hours, minutes, seconds = "0", half]: string[]): number | undefined {
  const hour = half ? (+hours % 12) + (/p/i.test(half) ? 12 : 0) : +hours;
  const fraction = (3600 * hour + 60 * +minutes + +seconds) / 86_400;
  const real = fraction <= 1 && +minutes < 60 && +seconds < 60 && !(half && +hours > 12);
  return real ? fraction : undefined;
}

/** A date written out, perhaps with a time of day. Digits alone are a number, not this. */
export function dateTextReadings(text: string): DateReadings | undefined {
  if (text.length > 60) return undefined;
  const trimmed = text.replace(/\s+/g, " ").trim();
  const time = TIME.exec(trimmed);
  const day = readDay(time ? trimmed.slice(0, time.index) : trimmed);
  if (!day || (Number.isNaN(day.day_first) && Number.isNaN(day.month_first))) return undefined;
  const fraction = time ? fractionOfDay(time) : 0;
  if (fraction === undefined) return undefined;
  return { day_first: day.day_first + fraction, month_first: day.month_first + fraction };
}

/** Larger numbers are dates like 19970103. */
export function isSerial(number: number): boolean {
  return number > 0 && number < 1e7;
}

/** Any form of a date: text, a serial number, or a number like 19970103. */
export function dateReadings(cell: Cell): DateReadings | undefined {
  const written = typeof cell === "string" ? dateTextReadings(cell) : undefined;
  if (written) return written;
  const number = typeof cell === "string" ? numberReadings(cell)?.point : cell;
  if (typeof number !== "number" || !(number > 0)) return undefined;
  if (isSerial(number)) return either(number);
  const serial = serialOf(
    String(Math.floor(number / 1e4)),
    Math.floor(number / 100) % 100,
    number % 100,
  );
  return Number.isNaN(serial) ? undefined : either(serial);
}
