import {
  counted,
  isMissing,
  isVoid,
  listed,
  shown,
  textOf,
  wrongInput,
  type Range,
} from "../../../cells/cell";
import { datesOf, numbersOf } from "../../../cells/column-values";
import { dateTextReadings, isoDate } from "../../../cells/date-text";
import { DATE_HEADERS } from "../../../cells/layout";
import { nameKey } from "../../../cells/names";
import {
  columnOption,
  dateOption,
  numberOption,
  numbersOption,
  type Option,
  type Settings,
} from "../../../cells/option";
import { datesOption } from "../../../cells/series";
import {
  columnLabel,
  columnList,
  findColumn,
  readTable,
  tableOptions,
  wrongCell,
  type Column,
  type Table,
} from "../../../cells/table";
import { wordsOption } from "../../../cells/word-list";

// A catalogue of past events, and those among them that would have triggered the bond.

const only = { given: ["history"] };
const forHistory = <T>(option: Option<T>): Option<T> => ({ ...option, only });

export const historyOptions = {
  threshold: numbersOption({
    help: "An event of at least this size triggers the bond. One value, or one for each of the zones.",
    default: [],
    otherwise: "every event triggers",
    most: 100,
    only,
  }),
  zones: forHistory(wordsOption("The insured zones. Events elsewhere never trigger.", "all")),
  start: dateOption({
    help: "The first day of the observation. Earlier events are left out.",
    otherwise: "1 January before the first event",
    only,
  }),
  end: dateOption({
    help: "The last day of the observation. Later events are left out.",
    otherwise: "31 December after the last event",
    only,
  }),
  years: numberOption({
    help: "The length of the observation, in place of start and end.",
    otherwise: "from start to end",
    above: 0,
    only,
  }),
  date_column: forHistory(columnOption("The column of dates or years.")),
  size_column: forHistory(columnOption("The column of magnitudes or losses.")),
  zone_column: forHistory(columnOption("The column of zones.")),
  layout: forHistory(tableOptions.layout),
  decimal: tableOptions.decimal,
  dates: forHistory(datesOption),
};

type HistorySettings = Settings<typeof historyOptions>;

export interface Catalogue {
  /** In time order, as serial dates; NaN in a catalogue without dates. */
  events: { date: number; size: number; triggers: boolean }[];
  years: number;
  /** The first day and the day after the last, unless the years were given. */
  window?: [number, number];
  sizeName?: string;
  warnings: string[];
}

export const DAYS_A_YEAR = 365.25;
const SIZE_HEADERS = [
  "magnitude",
  "mw",
  "mag",
  "size",
  "total",
  "loss",
  "damage",
  "claim",
  "amount",
];
const ZONE_HEADERS = ["zone", "region", "area", "state", "country", "location"];

const dayIn = (year: number, day: string): number =>
  dateTextReadings(`${year}-${day}`)?.day_first ?? NaN;
const yearOf = (serial: number): number => Number(isoDate(serial).slice(0, 4));

function eventDates(table: Table, column: Column): Float64Array {
  if (column.kind === "number") {
    const values = numbersOf(table, column);
    const isYear = (x: number): boolean => Number.isInteger(x) && x >= 1600 && x < 2500;
    if (values.every((x) => !x || isYear(x))) return values.map((year) => dayIn(year, "07-01"));
    const odd = values.findIndex((x) => x > 0 && !isYear(x));
    if (nameKey(column.name) === "year")
      throw wrongCell(
        table,
        column,
        odd,
        'but a year is a whole number from 1600 on. Otherwise leave out that column, and add "years=".',
      );
  }
  return datesOf(table, column);
}

function sizeColumn(
  table: Table,
  chosen: string | undefined,
  taken: (Column | undefined)[],
): Column {
  const numeric = table.columns.filter((c) => c.kind === "number" && !taken.includes(c));
  // Headers often carry a unit, as in loss_usd.
  const begun = SIZE_HEADERS.map((word) =>
    numeric.filter(({ name }) => nameKey(name).startsWith(word)),
  ).find((matches) => matches.length > 0);
  const candidates = begun ?? numeric;
  const column =
    findColumn(table, "size", chosen, SIZE_HEADERS) ??
    (candidates.length === 1 ? candidates[0] : undefined);
  if (column) return column;
  throw wrongInput(
    table.argument,
    `it is not clear which of ${columnList(table)} the threshold is for. Add "size_column=" and its header.`,
  );
}

/** For each row, its place among the insured zones, or −1. Also the zones that never occur. */
function zonePlaces(
  table: Table,
  column: Column | undefined,
  zones: string[],
): { places: number[]; unseen: string[] } {
  if (!column)
    throw wrongInput(
      "zones",
      `no column is called zone among ${columnList(table)}. Add "zone_column=" and its header.`,
    );
  const keys = zones.map(nameKey);
  const places = column.cells.map((cell) => keys.indexOf(nameKey(textOf(cell))));
  const unseen = zones.filter((_, k) => !places.includes(k));
  if (unseen.length < zones.length) return { places, unseen };
  const present = [...new Set(column.cells.map(textOf))].filter(Boolean);
  throw wrongInput(
    "zones",
    `none of them occurs in ${columnLabel(table, column)}, which holds ${listed(present)}.`,
  );
}

function observation(
  argument: string,
  dates: number[],
  { start, end, years }: HistorySettings,
): Pick<Catalogue, "years" | "window"> {
  if (years !== undefined) {
    if (start !== undefined || end !== undefined)
      throw wrongInput("years", "it takes the place of start and end. Keep one way.");
    return { years };
  }
  const [first, last] = [dates[0], dates[dates.length - 1]];
  if (Number.isNaN(first))
    throw wrongInput(
      argument,
      'the events have no dates, so the time that they span is not known. Add "years=", or "date_column=".',
    );
  if (first === last && (start === undefined || end === undefined))
    throw wrongInput(
      argument,
      'one date does not show how long events were recorded. Add "years=", or "start=" and "end=".',
    );
  const from = start ?? dayIn(yearOf(first), "01-01");
  const to = Math.floor(end ?? dayIn(yearOf(last), "12-31")) + 1;
  if (!(from < to))
    throw wrongInput(
      start === undefined ? "end" : "start",
      `the observation would run from ${isoDate(from)} to ${isoDate(to - 1)}. Check the dates.`,
    );
  return { years: (to - from) / DAYS_A_YEAR, window: [from, to] };
}

function checkTerms({
  threshold,
  zones,
  start,
  end,
  size_column,
  zone_column,
}: HistorySettings): void {
  if (threshold.length > 1 && threshold.length !== zones?.length) {
    throw wrongInput(
      "threshold",
      `found ${threshold.length} values for ${counted(zones?.length ?? 0, "zone")}. Give one, or one for each of "zones=".`,
    );
  }
  if (size_column !== undefined && threshold.length === 0)
    throw wrongInput(
      "size_column",
      'it has an effect only with "threshold=". Add that, or leave it out.',
    );
  if (zone_column !== undefined && !zones)
    throw wrongInput(
      "zone_column",
      'it has an effect only with "zones=". Add that, or leave it out.',
    );
  for (const [name, day] of Object.entries({ start, end })) {
    if (day !== undefined && day >= 1600 && day < 2500 && Number.isInteger(day))
      throw wrongInput(
        name,
        `${day} could be a year or the serial number of a day. Write it like ${day}-01-01.`,
      );
  }
}

export function readCatalogue(
  argument: string,
  range: Range,
  settings: HistorySettings,
): Catalogue {
  checkTerms(settings);
  const { threshold, zones } = settings;
  const table = readTable(argument, range, settings);
  if (table.columns.every(({ kind }) => kind !== "number" && kind !== "date"))
    throw wrongInput(argument, "the range holds no dates or sizes. Select the list of events.");
  const dated =
    findColumn(table, "date", settings.date_column, [...DATE_HEADERS, "eventdate", "year"]) ??
    table.columns.find(({ kind }) => kind === "date");
  const zoned = zones && findColumn(table, "zone", settings.zone_column, ZONE_HEADERS);
  const sized =
    threshold.length > 0 ? sizeColumn(table, settings.size_column, [dated, zoned]) : undefined;
  const dates = dated && eventDates(table, dated);
  const sizes = sized && numbersOf(table, sized);
  const { places, unseen = [] } = zones ? zonePlaces(table, zoned, zones) : {};

  const all: Catalogue["events"] = [];
  for (let row = 0; row < table.rowCount; row++) {
    if (table.columns.every(({ cells }) => isVoid(cells[row]) || isMissing(cells[row]))) continue;
    const [date, size, place] = [dates?.[row] ?? NaN, sizes?.[row] ?? NaN, places?.[row] ?? 0];
    if (dated && Number.isNaN(date))
      throw wrongCell(table, dated, row, "but every event needs a date.");
    if (sized && Number.isNaN(size) && place >= 0)
      throw wrongCell(
        table,
        sized,
        row,
        "but an event without a size may or may not have triggered. Fill it in, or remove the row.",
      );
    all.push({
      date,
      size,
      triggers: place >= 0 && (!sized || size >= (threshold[place] ?? threshold[0])),
    });
  }
  if (dated) all.sort((a, b) => a.date - b.date || a.size - b.size);
  const { years, window } = observation(
    argument,
    all.map(({ date }) => date),
    settings,
  );
  const events = window ? all.filter(({ date }) => date >= window[0] && date < window[1]) : all;
  if (events.length === 0)
    throw wrongInput(
      "start",
      `none of the ${counted(all.length, "event")} lies between start and end. Check the dates.`,
    );
  const warnings = [
    window &&
      (settings.start === undefined || settings.end === undefined) &&
      `The catalogue is taken as complete from ${isoDate(window[0])} to ${isoDate(window[1] - 1)}; start and end change that.`,
    !sized &&
      table.columns.some((c) => c.kind === "number" && c !== dated && c !== zoned) &&
      "Without a threshold, events of every size trigger the bond.",
    sized &&
      events.every(({ size }) => !(size < Math.max(...threshold))) &&
      "No event lies below the threshold, so the catalogue may lack some that would have triggered.",
    unseen.length > 0 && `No event lies in the zone ${listed(unseen.map(shown))}.`,
  ].filter((warning) => typeof warning === "string");
  return { events, years, window, sizeName: sized && (sized.name || "size"), warnings };
}
