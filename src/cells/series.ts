import { counted, isMissing, listed, shown, wrongInput, type Range } from "./cell";
import { numbersOf } from "./column-values";
import { DATE_HEADERS, kindOfCell } from "./layout";
import { isMonotone } from "./monotone";
import { nameKey } from "./names";
import { choiceOption, columnOption, readingOption, type Settings } from "./option";
import {
  blankRowsWithout,
  columnLabel,
  namedColumn,
  readTable,
  tableOptions,
  type Column,
  type Table,
} from "./table";

export const datesOption = readingOption(
  choiceOption(["day_first", "month_first"], { help: "How to read dates like 01/02/2024." }),
);

export const seriesOptions = {
  ...tableOptions,
  dates: datesOption,
  date_column: columnOption('The column of dates, or "none" if the first column is data.'),
  label_column: columnOption('A column of labels, which is not data; or "none".'),
  order: readingOption(
    choiceOption(["oldest", "newest"], {
      help: "Which row comes first in a series without dates.",
      otherwise: "oldest",
    }),
  ),
  zeros: readingOption(
    choiceOption(["missing", "value"], {
      help: "Whether a zero is a missing value. Some builds of Excel hand over a blank as 0.",
      otherwise: "missing in prices, a value elsewhere",
    }),
  ),
};

export type SeriesSettings = Settings<typeof seriesOptions>;

/** Columns of numbers, set apart from the dates and labels beside them. */
export interface Series {
  table: Table;
  data: Column[];
  /** The column that names the rows, by date or otherwise. */
  key?: Column;
  dated: boolean;
}

const TIME_HEADERS = ["day", "time", "period", "week", "month", "quarter", "year"];
export const LABEL_HEADERS = ["obs", "observation", "id", "no", "nr", "#", "row", "label", "name"];
/** Smaller whole numbers count rows; from here on they are years or dates. */
const EARLIEST = 1600;

/** Its numbers without zeros, if they are all whole. */
function wholeNumbers({ cells }: Column): Float64Array | undefined {
  const values = Float64Array.from(
    cells.filter((cell) => cell !== 0 && !isMissing(cell)),
    Number,
  );
  return values.every(Number.isInteger) ? values : undefined;
}

/** Strictly monotone whole numbers, which in a first column are dates or labels rather than data. */
export function countsRows(column: Column): boolean {
  const whole = wholeNumbers(column);
  if (!whole || !isMonotone(whole)) return false;
  // Under a header of its own, a short column can be so by chance, unless it counts in ones or holds dates.
  const inOnes = Math.abs(whole[whole.length - 1] - whole[0]) === whole.length - 1;
  return column.name === "" || whole.length >= 10 || inOnes || whole.every((x) => x >= 10_000);
}

export function readSeries(argument: string, range: Range, settings: SeriesSettings): Series {
  const table = readTable(argument, range, settings);
  const { columns } = table;
  const chosen = (option: "date_column" | "label_column"): Column | undefined => {
    const name = settings[option];
    return name === undefined || nameKey(name) === "none"
      ? undefined
      : namedColumn(table, option, name);
  };
  const label = chosen("label_column");
  const free = columns.filter((column) => column !== label);
  const headed = (column: Column, headers: string[]): boolean =>
    headers.includes(nameKey(column.name));
  const numeric = free.filter(({ kind }) => kind === "number");
  const undecided = [settings.date_column, settings.label_column].every(
    (name) => name === undefined,
  );
  const counters = numeric.filter((column) => {
    const known = headed(column, [...TIME_HEADERS, ...LABEL_HEADERS]);
    if (numeric.length < 2 || !(known || (undecided && column === columns[0]))) return false;
    return known ? wholeNumbers(column) !== undefined : countsRows(column);
  });
  const calendar = (column: Column): boolean =>
    !headed(column, LABEL_HEADERS) && (wholeNumbers(column)?.every((x) => x >= EARLIEST) ?? false);
  const date =
    settings.date_column !== undefined
      ? chosen("date_column")
      : (free.find((column) => headed(column, DATE_HEADERS)) ??
        free.find(({ kind }) => kind === "date") ??
        counters.find(calendar));
  if (date) blankRowsWithout(table, date);
  else if (counters.length && table.rowCount > 0 && counters[0].cells.lastIndexOf(0) > 0)
    blankRowsWithout(table, counters[0]);

  const rest = free.filter((column) => column !== date && !counters.includes(column));
  const data = rest.filter((column) => {
    if (column.kind === "empty") return column.cells.some((cell) => !isMissing(cell));
    // Past the first column, text beside numbers is a fault in the data rather than a label.
    const mixed =
      column !== columns[0] && column.cells.some((cell) => kindOfCell(cell) === "number");
    return column.kind === "number" || (column.kind === "text" && mixed);
  });
  if (data.length === 0) {
    const [first] = rest.length ? rest : columns;
    const sample = first.cells.find((cell) => cell !== null) ?? null;
    throw wrongInput(
      argument,
      `no column holds numbers; ${columnLabel(table, first)} has ${shown(sample)}. Select the cells with the numbers.`,
    );
  }
  const key =
    date ?? label ?? columns.find((column) => !data.includes(column) && column.kind !== "empty");
  return { table, data, key, dated: date !== undefined };
}

/** A closing run of this many zeros is more likely a blank range than data. */
const SUSPECT_ZEROS = 5;

/** A column in which zero is a possible value, as in returns. */
export function valuesOf(
  { table }: Series,
  column: Column,
  zeros: SeriesSettings["zeros"],
): Float64Array {
  const values = numbersOf(table, column);
  if (zeros === "missing") return values.map((value) => value || NaN);
  const run = values.subarray(values.findLastIndex((value) => Math.abs(value) > 0) + 1);
  const count = run.filter((value) => value === 0).length;
  if (zeros === undefined && count >= SUSPECT_ZEROS && run.length < values.length) {
    throw wrongInput(
      table.argument,
      `${columnLabel(table, column)} ends in ${count} zeros, which may be blank cells. ` +
        'Select only the filled cells, or add "zeros=missing" or "zeros=value".',
    );
  }
  return values;
}

export function seriesName({ table }: Series, column: Column): string {
  return column.name || columnLabel(table, column);
}

/** The end of the line that tells how a range was read. */
export function describeLayout(
  series: Series,
  skipped: number,
  order?: { direction: string },
): string[] {
  const { table, data, key, dated } = series;
  const ignored = table.columns.filter(
    (column) => !data.includes(column) && !(dated && column === key),
  );
  return [
    ...(order ? [dated ? "dated" : "undated", order.direction] : []),
    ...(table.across ? ["in rows"] : []),
    ...(skipped ? [`${counted(skipped, "row")} with gaps`] : []),
    ...(ignored.length
      ? [
          `${listed(
            ignored.map((column) => columnLabel(table, column)),
            3,
          )} not used as data`,
        ]
      : []),
  ];
}
