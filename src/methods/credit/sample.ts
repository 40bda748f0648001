import { counted, isVoid, listed, shown, textOf, wrongInput } from "../../cells/cell";
import {
  describeFlags,
  flagKey,
  flagOptions,
  flagValues,
  pairWithFlags,
  readFlags,
  type FlagColumn,
} from "../../cells/default-flags";
import type { Settings } from "../../cells/option";
import { columnLabel, namedColumn, type Column } from "../../cells/table";
import { unitOptions, type Units } from "../../cells/units";
import { flagsAt, indices, valuesAt, type Firms, type Ratio } from "../../models/credit/firms";
import { sum } from "../../numerics/statistics";
import {
  categoriesOf,
  columnsOption,
  isBookkeeping,
  ratioValues,
  readFirms,
  yearsOf,
  zerosOption,
} from "./ratio-columns";

export const sampleOptions = {
  ...flagOptions,
  ratio_columns: columnsOption(
    "The columns to use as ratios.",
    "all but names, codes, years, dates and the flag",
  ),
  category_columns: columnsOption(
    "Columns whose numbers are codes, such as an industry's. Text is always a category.",
    "none",
  ),
  zeros: zerosOption("Whether a zero among the ratios is a gap.", "value"),
  ...unitOptions,
};

type SampleSettings = Settings<typeof sampleOptions> & { year_column?: string };

export const MOST_RATIOS = 300;
const MOST_LEVELS = 30;
const OTHER_LEVEL = "(other)";

export const sampleInputs = {
  ratios: {
    read: readFirms,
    describe: ({ table, data }: Units): string =>
      `${counted(table.rowCount, "firm")}, ${counted(data.length, "column")}`,
  },
  defaults: { read: readFlags, describe: describeFlags },
};

/** What a model remembers of a column, to read it again for other firms. */
export interface RatioColumn {
  name: string;
  /** Its place in the range, from one. */
  position: number;
  levels?: string[];
  gaps: number;
  zeros: number;
}

export interface Sample {
  firms: Firms;
  columns: RatioColumn[];
  hasHeader: boolean;
  /** The place of the last column with data. */
  width: number;
  /** For each firm its row of the input, of which there are `rowCount`. */
  rows: number[];
  rowCount: number;
  /** Rows that hold something, but lack the flag or every ratio. */
  skipped: number;
  labels?: string[];
  years?: Float64Array;
  defaultValue: string;
  leftOut: { name: string; reason: string }[];
}

const nameOf = ({ name, position }: Column): string => name || `column_${position}`;

/** The most common categories keep their names, and the rest are taken as one. */
function categoryRatio(name: string, categories: (string | undefined)[]): Ratio {
  const counts = new Map<string, number>();
  for (const key of categories) if (key !== undefined) counts.set(key, (counts.get(key) ?? 0) + 1);
  const ranked = [...counts]
    .sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1))
    .map(([key]) => key);
  const levels =
    ranked.length > MOST_LEVELS ? [...ranked.slice(0, MOST_LEVELS - 1), OTHER_LEVEL] : ranked;
  const values = Float64Array.from(categories, (key) => levelOf(levels, key));
  return { name, values, levels };
}

/** NaN for a gap, and −1 for a category that has no place among the levels. */
export function levelOf(levels: string[], category: string | undefined): number {
  if (category === undefined) return NaN;
  return levels.indexOf(levels.includes(category) ? category : OTHER_LEVEL);
}

const CODE_HEADER = /(^|[\s_])(id|code|naics|nace|sic|zip)$/i;

/** The flag among the ratios would make a perfect model of nothing. */
function isTheFlag(column: Column, flags: FlagColumn): boolean {
  const { cells } = flags.column;
  return column.cells.every((cell, i) => cell === cells[i] || flagKey(cell) === flagKey(cells[i]));
}

function chooseColumns(
  { table, data }: Units,
  flags: FlagColumn,
  year: Column | undefined,
  chosen: string[] | undefined,
  coded: Column[],
): Pick<Sample, "leftOut"> & { columns: Column[] } {
  const reasonAgainst = (column: Column): string | undefined => {
    if (isTheFlag(column, flags)) return "it is the default flag";
    if (column === year) return "it holds the years";
    if (chosen || coded.includes(column)) return undefined;
    if (isBookkeeping(column)) return "it holds names, years or dates";
    if (column.kind === "number" && CODE_HEADER.test(column.name))
      return "it holds codes, whose size means nothing";
    const texts = column.kind === "text" ? column.cells.filter((cell) => !isVoid(cell)) : [];
    return new Set(texts).size > Math.max(MOST_LEVELS, texts.length / 2)
      ? "it holds names"
      : undefined;
  };
  const named = chosen?.map((name) => namedColumn(table, "ratio_columns", name));
  const judged = [...new Set([...(named ?? data), ...coded])].map((column) => ({
    column,
    reason: reasonAgainst(column),
  }));
  const leftOut = judged.flatMap(({ column, reason }) =>
    reason ? { name: nameOf(column), reason } : [],
  );
  for (const { column, reason } of judged) {
    if (!reason || !(chosen || coded.includes(column))) continue;
    throw wrongInput(
      coded.includes(column) ? "category_columns" : "ratio_columns",
      `${shown(nameOf(column))} cannot be a ratio: ${reason}. Leave it out.`,
    );
  }
  const columns = judged.filter(({ reason }) => !reason).map(({ column }) => column);
  if (columns.length > MOST_RATIOS) {
    throw wrongInput(
      table.argument,
      `there are ${counted(columns.length, "ratio")}, but the limit is ${MOST_RATIOS}. Select fewer, or add "layout=rows" if each firm is a column.`,
    );
  }
  const keys = columns.map((column) => nameOf(column).toLowerCase());
  const twice = columns.find((_, j) => keys.indexOf(keys[j]) < j);
  if (twice) {
    throw wrongInput(
      table.argument,
      `two columns are called ${columnLabel(table, twice)}. Rename one.`,
    );
  }
  return { columns, leftOut };
}

/** Why a ratio tells no firms apart, if it does not. Its gaps alone may do so. */
function whyUseless({ values }: Ratio): string | undefined {
  if (values.every(Number.isNaN)) return "it is empty";
  return values.every((value) => value === values[0]) ? "it is constant" : undefined;
}

export function assembleSample(units: Units, flags: FlagColumn, settings: SampleSettings): Sample {
  const { table, label } = units;
  pairWithFlags(table, flags);
  const year =
    settings.year_column === undefined
      ? undefined
      : namedColumn(table, "year_column", settings.year_column);
  const coded = (settings.category_columns ?? []).map((name) =>
    namedColumn(table, "category_columns", name),
  );
  const { columns, leftOut } = chooseColumns(units, flags, year, settings.ratio_columns, coded);
  const dropsZeros = settings.zeros === "missing";
  const all = columns.map((column): Ratio => {
    const name = nameOf(column);
    if (column.kind === "text" || coded.includes(column)) {
      return categoryRatio(name, categoriesOf(table, column, dropsZeros || column.kind === "text"));
    }
    const values = ratioValues(table, column);
    return { name, values: dropsZeros ? values.map((value) => value || NaN) : values };
  });

  const flagged = flagValues(flags);
  // Among several columns of real numbers, a row of zeros is an empty one that Excel has filled.
  const zerosAreBlank =
    settings.zeros !== "value" &&
    all.length > 1 &&
    all.some(({ values }) => values.some((value) => value % 1));
  const isEmpty = (row: number): boolean =>
    !flagged[row] &&
    table.columns.every(({ cells }) => (zerosAreBlank ? isVoid(cells[row]) : cells[row] === null));
  const filled = indices(table.rowCount).filter((row) => !isEmpty(row));
  const rows = filled.filter(
    (row) => !Number.isNaN(flagged[row]) && all.some(({ values }) => !Number.isNaN(values[row])),
  );
  const ratios: Ratio[] = [];
  const kept: RatioColumn[] = [];
  all.forEach(({ name, levels, values: everyRow }, j) => {
    const values = valuesAt(everyRow, rows);
    const reason = whyUseless({ name, values });
    if (reason) return void leftOut.push({ name, reason });
    const gaps = values.filter(Number.isNaN).length;
    const zeros = values.filter((x) => (levels ? levels[x] === "0" : x === 0)).length;
    ratios.push({ name, values, levels });
    kept.push({ name, position: columns[j].position, levels, gaps, zeros });
  });
  if (ratios.length === 0) {
    const reasons = listed(
      leftOut.map(({ name, reason }) => `${shown(name)}: ${reason}`),
      4,
    );
    throw wrongInput(
      table.argument,
      `no column can serve as a ratio (${reasons}). Select ratios that vary.`,
    );
  }
  return {
    firms: { ratios, defaulted: flagsAt(new Uint8Array(flagged), rows) },
    columns: kept,
    hasHeader: table.hasHeader,
    width: table.columns[table.columns.length - 1].position,
    rows,
    rowCount: table.rowCount,
    skipped: filled.length - rows.length,
    labels: label && rows.map((row) => textOf(label.cells[row])),
    years: year && valuesAt(yearsOf(table, year), rows),
    defaultValue: flags.defaultValue,
    leftOut,
  };
}

const FEW_DEFAULTS = 30;

export function sampleWarnings({ firms, skipped, defaultValue, leftOut }: Sample): string[] {
  const defaults = sum(firms.defaulted);
  const useless = leftOut.filter(({ reason }) => /constant|empty/.test(reason));
  return [
    skipped > 0 && `Left out ${counted(skipped, "row")} without a flag or without any ratio.`,
    useless.length > 0 &&
      `Left out as constant or empty: ${listed(
        useless.map(({ name }) => shown(name)),
        5,
      )}.`,
    defaults < FEW_DEFAULTS &&
      `With only ${counted(defaults, "default")}, every figure is uncertain.`,
    defaults > 0.6 * firms.defaulted.length &&
      `Most firms count as defaults. Check that ${shown(defaultValue)} marks a default.`,
  ].filter((warning) => warning !== false);
}
