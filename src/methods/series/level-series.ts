import { counted, isError, notAvailable, shown, wrongInput, type Range } from "../../cells/cell";
import { columnOption, type Option, type Settings } from "../../cells/option";
import type { Entry } from "../../cells/result";
import { readOrderedSample, sampleOptions, type OrderedSample } from "../../cells/sample";
import { readSeries, seriesOptions } from "../../cells/series";
import { namedColumn } from "../../cells/table";
import type { ValueOutput } from "../define";
import { pathRows, returnSeriesInput } from "./return-series";

// What the methods share that take one series as it is, such as a yield or a default rate.

export const levelOptions = { column: sampleOptions.column, ...seriesOptions };

function readLevels(
  argument: string,
  range: Range,
  settings: Settings<typeof levelOptions>,
): OrderedSample {
  return readOrderedSample(argument, range, { ...settings, data: "values" });
}

export const levelInput = { ...returnSeriesInput, read: readLevels };

export function requireVariation(
  argument: string,
  { values }: OrderedSample,
  fewest: number,
): void {
  const size = counted(values.length, "value");
  if (values.length < fewest)
    throw wrongInput(argument, `found ${size}, but this needs at least ${fewest}.`);
  if (values.every((value) => value === values[0]))
    throw wrongInput(argument, `all ${size} are ${shown(values[0])}, but they must vary.`);
}

/** Names a second column of the range, which goes with the series. */
export function companionOption(help: string, otherwise: string): Option<string | undefined> {
  return { ...columnOption(help), reading: false, otherwise };
}

/** The series and, if `option` names one, its companion, on the rows where both have a value. */
export function readWithCompanion(
  argument: string,
  range: Range,
  settings: Settings<typeof sampleOptions>,
  [option, name]: [string, string | undefined],
): OrderedSample[] {
  if (name === undefined) return [readOrderedSample(argument, range, settings)];
  const { table, data } = readSeries(argument, range, settings);
  const companion = namedColumn(table, option, name);
  const own =
    settings.column === undefined
      ? data.filter((column) => column !== companion)
      : [namedColumn(table, "column", settings.column)];
  if (own.length === 0 || own[0] === companion)
    throw wrongInput(option, `${shown(name)} is the series itself. Name another column.`);
  const pair = [own.length === 1 ? String(own[0].position) : undefined, name].map((column) =>
    readOrderedSample(argument, range, { ...settings, column }),
  );
  return pair.map((series, i) => withinRows(series, new Set(pair[1 - i].rows)));
}

function withinRows(series: OrderedSample, allowed: Set<number>): OrderedSample {
  const kept = (_: number, t: number): boolean => allowed.has(series.rows[t]);
  const rows = series.rows.filter(kept);
  const spanned = series.rows.findLastIndex(kept) - series.rows.findIndex(kept) + 1;
  return {
    ...series,
    rows,
    values: series.values.filter(kept),
    dates: series.dates?.filter(kept),
    skipped: series.skipped + series.rows.length - rows.length,
    gaps: series.gaps + spanned - rows.length,
  };
}

const NO_VALUE = notAvailable("This row has no value.");

/** The rows of the input in their order: the date, label or number, the value, and the `paths`. */
export function levelRows(series: OrderedSample, paths: ArrayLike<number>[]): Entry[][] {
  return pathRows(series, paths).map((row) =>
    isError(row[1]) ? row.map((entry, j) => (j ? NO_VALUE : entry)) : row,
  );
}

/** What the first column of `levelRows` shows for the value at a time. */
export function keyAt({ keys, rows, span }: OrderedSample, t: number): Entry {
  return keys ? keys[rows[t]] : rows[t] - span[0] + 1;
}

export const levelValues: Record<string, ValueOutput<{ series: OrderedSample }>> = {
  observations: { help: "The values used.", value: ({ series }) => series.values.length },
  skipped: { help: "The rows with a missing value.", value: ({ series }) => series.skipped },
};

export function gapWarning({ gaps }: OrderedSample): string | false {
  return gaps > 0 && `The series has ${counted(gaps, "gap")}, whose sides count as one step apart.`;
}
