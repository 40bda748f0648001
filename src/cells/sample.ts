import { counted, isVoid, wrongInput, type Cell, type Range } from "./cell";
import { commonRows, looksLikePrices, pricesOf } from "./history";
import { nameKey } from "./names";
import { choiceOption, columnOption, type Settings } from "./option";
import {
  describeLayout,
  readSeries,
  seriesName,
  seriesOptions,
  valuesOf,
  type Series,
} from "./series";
import { columnList, namedColumn } from "./table";
import { orAsTheyCome, timeOrder, type TimeOrder } from "./time-order";

export const sampleOptions = {
  data: choiceOption(["returns", "values", "prices"], {
    help: "Prices are turned into simple returns. Returns and other values are taken as they are.",
    otherwise: "values, unless they look like prices",
  }),
  column: columnOption("The column to use, where the range has several."),
  ...seriesOptions,
};

/** One variable, without its missing values. */
export interface Sample {
  /** Oldest first if they are prices. */
  values: Float64Array;
  arePrices: boolean;
  skipped: number;
  description: string;
}

type SampleSettings = Settings<typeof sampleOptions>;

const LIKELY_HEADERS = ["adjclose", "adjustedclose", "close", "last", "price", "return"];

function oneSeries(argument: string, range: Range, settings: SampleSettings): Series {
  const found = readSeries(argument, range, settings);
  const { table } = found;
  if (settings.column === undefined && found.data.length > 1) {
    const likeliest = LIKELY_HEADERS.flatMap((header) =>
      found.data.filter((column) => nameKey(column.name) === header),
    );
    const [{ name, position }] = [...likeliest, ...found.data];
    throw wrongInput(
      argument,
      `one column of numbers is needed, but there are ${columnList(table, found.data)}. ` +
        `Select one, or add "column=${name || position}".`,
    );
  }
  const column =
    settings.column === undefined ? found.data[0] : namedColumn(table, "column", settings.column);
  return { ...found, data: [column] };
}

/** In the table's rows, with NaN for a missing value. */
function sampleValues(
  series: Series,
  { data, zeros }: SampleSettings,
  mend = 'If these are returns, leave out "data=prices".',
): Float64Array {
  const [column] = series.data;
  if (data === "prices") return pricesOf(series, column, zeros, mend);
  const values = valuesOf(series, column, zeros);
  if (data === undefined && looksLikePrices(values)) {
    throw wrongInput(
      series.table.argument,
      'these look like prices, not returns. Add "data=prices" to use their returns, or "data=values" to use them as they are.',
    );
  }
  return values;
}

/** A sample in time order, which knows where in the range each value stood. */
export interface OrderedSample extends Sample {
  /** The table's row of each value. */
  rows: number[];
  /** The first and last of the table's rows that are not blank. */
  span: [number, number];
  /** The skipped rows that lie between others. */
  gaps: number;
  /** The dates or labels of the table's rows, as they were given. */
  keys?: Cell[];
  /** The serial number of each value's date. */
  dates?: Float64Array;
}

function orderOf(series: Series, settings: SampleSettings): TimeOrder {
  return timeOrder(series, settings, settings.data === "prices" ? undefined : orAsTheyCome(series));
}

/** Each data column, on the rows in which all have a value. */
function allInOrder(
  series: Series,
  settings: SampleSettings,
  mend?: string,
  knownOrder?: TimeOrder,
): OrderedSample[] {
  const values = series.data.map((column) =>
    sampleValues({ ...series, data: [column] }, settings, mend),
  );
  const order = knownOrder ?? orderOf(series, settings);
  const arePrices = settings.data === "prices";
  const { rows, skipped, longerSteps } = commonRows({ series, order, kind: "prices", values });
  const { columns } = series.table;
  const [first] = values;
  const filled = (_: number, row: number): boolean =>
    !Number.isNaN(first[row]) || columns.some(({ cells }) => !isVoid(cells[row]));
  const { dates } = order;
  const size = counted(rows.length, arePrices ? "price" : "value");
  const each = values.length > 1 ? ` in each of ${values.length} series` : "";
  return values.map((all) => ({
    values: Float64Array.from(rows, (row) => all[row]),
    description: [size + each, ...describeLayout(series, skipped, order)].join(", "),
    span: [first.findIndex(filled), first.findLastIndex(filled)],
    gaps: longerSteps,
    keys: series.key?.cells,
    dates: dates && Float64Array.from(rows, (row) => dates[row]),
    ...{ arePrices, rows, skipped },
  }));
}

function inOrder(series: Series, settings: SampleSettings, mend?: string): OrderedSample {
  return allInOrder(series, settings, mend)[0];
}

export type NamedSample = OrderedSample & { name: string };

/** Every column of numbers, on the rows in which all have a value. A chosen `column` comes first. */
export function readOrderedSamples(
  argument: string,
  range: Range,
  settings: Omit<SampleSettings, "column"> & { column?: string },
): NamedSample[] {
  const found = readSeries(argument, range, settings);
  const chosen =
    settings.column === undefined ? [] : [namedColumn(found.table, "column", settings.column)];
  const series = { ...found, data: [...new Set([...chosen, ...found.data])] };
  return allInOrder(series, { ...settings, column: undefined }).map((sample, i) => ({
    ...sample,
    name: seriesName(series, series.data[i]),
  }));
}

/** Every column of numbers, or the one that is named, each on the rows in which it has a value. */
export function readSeparateSamples(
  argument: string,
  range: Range,
  settings: SampleSettings,
): NamedSample[] {
  const read = settings.column === undefined ? readSeries : oneSeries;
  const series = read(argument, range, settings);
  const order = orderOf(series, settings);
  return series.data.map((column) => ({
    ...allInOrder({ ...series, data: [column] }, settings, undefined, order)[0],
    name: seriesName(series, column),
  }));
}

export function readOrderedSample(
  argument: string,
  range: Range,
  settings: SampleSettings,
): OrderedSample {
  return inOrder(oneSeries(argument, range, settings), settings);
}

/** For a method that takes nothing but prices. */
export function readOrderedPrices(
  argument: string,
  range: Range,
  given: Omit<SampleSettings, "data">,
): OrderedSample {
  const settings = { ...given, data: "prices" as const };
  return inOrder(oneSeries(argument, range, settings), settings, "Give prices, not returns.");
}

export function readSample(argument: string, range: Range, settings: SampleSettings): Sample {
  const series = oneSeries(argument, range, settings);
  if (settings.data === "prices") return inOrder(series, settings);
  // The order does not matter to a sample, but what is said about it must be true.
  if (settings.order ?? settings.dates) timeOrder(series, settings);
  const all = sampleValues(series, settings);
  const values = all.filter((value) => !Number.isNaN(value));
  const skipped = all.filter(
    (value, i) =>
      Number.isNaN(value) && !series.table.columns.every(({ cells }) => isVoid(cells[i])),
  ).length;
  const description = [counted(values.length, "value"), ...describeLayout(series, skipped)].join(
    ", ",
  );
  return { values, arePrices: false, skipped, description };
}
