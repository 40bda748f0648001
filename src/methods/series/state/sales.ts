import {
  counted,
  isMissing,
  isVoid,
  listed,
  textOf,
  wrongInput,
  type Cell,
  type Range,
} from "../../../cells/cell";
import { columnListOption, listedColumns } from "../../../cells/column-list";
import { numbersOf } from "../../../cells/column-values";
import { DATE_HEADERS } from "../../../cells/layout";
import { labelKey, nameKey } from "../../../cells/names";
import { choiceOption, columnOption, type Settings } from "../../../cells/option";
import { countsRows, LABEL_HEADERS, seriesOptions } from "../../../cells/series";
import {
  blankRowsWithout,
  columnLabel,
  columnList,
  findColumn,
  readTable,
  tableOptions,
  wrongCell,
  type Column,
  type Table,
} from "../../../cells/table";
import { PERIODS, readCalendar, type Calendar } from "./sale-periods";
import { namesOf, slug } from "./timeline";

const MOST_COEFFICIENTS = 60;
const TIME_HEADERS = [
  "saledate",
  "dateofsale",
  "datesold",
  "sold",
  "transactiondate",
  ...DATE_HEADERS,
  "period",
  "quarter",
  "month",
  "year",
];
const PRICE_HEADERS = [
  "price",
  "saleprice",
  "salesprice",
  "soldprice",
  "transactionprice",
  "logprice",
  "preis",
  "amount",
  "value",
];

export const salesOptions = {
  period: choiceOption(PERIODS, {
    help: "The periods into which dates are grouped.",
    otherwise: "quarter, unless the dates are years or number the periods",
  }),
  data: choiceOption(["prices", "log_prices"], {
    help: "Whether logarithms have already been taken.",
    default: "prices",
  }),
  log_columns: {
    ...columnListOption(
      "Characteristics that enter by their logarithm, as areas usually do.",
      "none",
    ),
    reading: false,
  },
  characteristic_columns: columnListOption(
    'The characteristics, or "none".',
    "all other columns but labels",
  ),
  category_columns: columnListOption(
    "Columns of numbers that are codes, such as of districts.",
    "only columns of text",
  ),
  price_column: columnOption("The column of prices."),
  date_column: columnOption("The column of dates or periods."),
  ...tableOptions,
  dates: seriesOptions.dates,
  zeros: {
    ...seriesOptions.zeros,
    otherwise: "missing in prices and under a logarithm, a value elsewhere",
  },
};

type SalesSettings = Settings<typeof salesOptions>;

/** Houses with a date and all their characteristics, in time order. */
export interface Houses {
  /** The row of each in the table. */
  rows: number[];
  periods: Int32Array;
  /** NaN for a house that is only to be valued. */
  logPrices: Float64Array;
  characteristics: Float64Array[];
  names: string[];
  calendar: Omit<Calendar, "periods">;
  /** The date cell of each row. */
  keys: Cell[];
  skipped: number;
  /** The columns that were taken for labels. */
  unused: string[];
  description: string;
}

function neededColumn(table: Table, role: "date" | "price", found: Column | undefined): Column {
  if (found) return found;
  throw wrongInput(
    table.argument,
    `no column is headed "${role}"; there are ${columnList(table)}. Add that header, or name the column with "${role}_column".`,
  );
}

function logarithms(
  table: Table,
  column: Column,
  zeros: SalesSettings["zeros"],
  mend: string,
): Float64Array {
  return numbersOf(table, column).map((value, row) => {
    if (value < 0 || (value === 0 && zeros === "value"))
      throw wrongCell(table, column, row, `which has no logarithm. ${mend}`);
    return Math.log(value || NaN);
  });
}

function logPricesIn(table: Table, column: Column, { data, zeros }: SalesSettings): Float64Array {
  if (data === "prices")
    return logarithms(table, column, zeros, 'If these are log prices, add "data=log_prices".');
  return numbersOf(table, column).map((value, row) => {
    if (Math.abs(value) > 50)
      throw wrongCell(table, column, row, 'which is no log price. Leave out "data=log_prices".');
    return zeros === "value" ? value : value || NaN;
  });
}

function isLabel(column: Column, table: Table): boolean {
  if (LABEL_HEADERS.includes(nameKey(column.name)) || column.kind === "date") return true;
  if (column.kind === "number") return column === table.columns[0] && countsRows(column);
  const filled = column.cells.filter((cell) => !isVoid(cell) && !isMissing(cell));
  return column.kind === "empty" || new Set(filled.map(textOf)).size > 0.5 * filled.length;
}

/** A dummy for each category of the sold houses but the commonest. NaN for any other. */
function dummies(column: Column, sold: (row: number) => boolean): [string, Float64Array][] {
  const codes = column.cells.map((cell) => (isMissing(cell) ? undefined : labelKey(textOf(cell))));
  const counts = new Map<string, number>();
  codes.forEach(
    (code, row) => code !== undefined && sold(row) && counts.set(code, (counts.get(code) ?? 0) + 1),
  );
  if (counts.size > MOST_COEFFICIENTS)
    throw wrongInput(
      "sales",
      `"${column.name}" has ${counts.size} categories, but the limit is ${MOST_COEFFICIENTS}. Join some, or leave it out.`,
    );
  const all = [...counts.keys()].sort();
  const usual = all.reduce((a, b) => ((counts.get(b) ?? 0) > (counts.get(a) ?? 0) ? b : a), all[0]);
  return all
    .filter((code) => code !== usual)
    .map((code) => [
      `_${slug(code)}_vs_${slug(usual)}`,
      Float64Array.from(codes, (own) =>
        own !== undefined && counts.has(own) ? Number(own === code) : NaN,
      ),
    ]);
}

function roles(
  table: Table,
  others: Column[],
  settings: SalesSettings,
): Record<"used" | "logged" | "coded", Column[]> {
  const [chosen, logged = [], coded = []] = (
    ["characteristic_columns", "log_columns", "category_columns"] as const
  ).map((option) => {
    const given = settings[option];
    if (given?.length === 1 && nameKey(given[0]) === "none") return [];
    const columns = given && listedColumns(table, option, given);
    const taken = columns?.find((column) => !others.includes(column));
    if (taken)
      throw wrongInput(
        option,
        `${columnLabel(table, taken)} is the date or the price. Leave it out.`,
      );
    return columns;
  });
  const used = others.filter(
    (column) =>
      logged.includes(column) ||
      coded.includes(column) ||
      (chosen?.includes(column) ?? !isLabel(column, table)),
  );
  return { used, logged, coded };
}

export function readSales(argument: string, range: Range, settings: SalesSettings): Houses {
  const table = readTable(argument, range, settings);
  const { columns } = table;
  const date = neededColumn(
    table,
    "date",
    findColumn(table, "date", settings.date_column, TIME_HEADERS) ??
      columns.find(({ kind }) => kind === "date"),
  );
  if (date.cells.every((cell) => typeof cell !== "number" || cell === 0 || cell > 1000))
    blankRowsWithout(table, date);
  const price = neededColumn(
    table,
    "price",
    findColumn(table, "price", settings.price_column, PRICE_HEADERS),
  );
  if (price === date)
    throw wrongInput("price_column", `${columnLabel(table, price)} holds the dates. Name another.`);
  const { periods, ...calendar } = readCalendar(table, date, settings.period);
  const logPrices = logPricesIn(table, price, settings);

  const others = columns.filter((column) => column !== date && column !== price);
  const { used, logged, coded } = roles(table, others, settings);
  const stems = namesOf(used, ["constant"]);
  const isCoded = (column: Column): boolean =>
    !logged.includes(column) && (coded.includes(column) || column.kind === "text");
  const numbers = used.map((column) => {
    if (isCoded(column))
      return Float64Array.from(column.cells, (cell) => (isMissing(cell) ? NaN : 0));
    if (logged.includes(column))
      return logarithms(table, column, settings.zeros, "Take it off log_columns.");
    return numbersOf(table, column).map((value) =>
      settings.zeros === "missing" ? value || NaN : value,
    );
  });
  const isWhole = (all: Float64Array[], row: number): boolean =>
    all.every((values) => !Number.isNaN(values[row]));
  const needed = [periods, logPrices, ...numbers];
  const regressors = used.flatMap((column, j): [string, Float64Array][] =>
    isCoded(column)
      ? dummies(column, (row) => isWhole(needed, row)).map(([code, values]) => [
          stems[j] + code,
          values,
        ])
      : [[(logged.includes(column) ? "log_" : "") + stems[j], numbers[j]]],
  );
  if (regressors.length > MOST_COEFFICIENTS)
    throw wrongInput(
      argument,
      `the characteristics need ${regressors.length} coefficients, but the limit is ${MOST_COEFFICIENTS}. Leave some out.`,
    );

  const all = [periods, ...numbers, ...regressors.map(([, values]) => values)];
  const order = [periods, logPrices, ...all];
  // One order whatever that of the rows, so that sums round alike.
  const byValues = (a: number, b: number): number => {
    for (const values of order)
      if (!Object.is(values[a], values[b])) return (values[a] || 0) - (values[b] || 0);
    return 0;
  };
  const rows = [...periods.keys()].filter((row) => isWhole(all, row)).sort(byValues);
  const pick = (values: Float64Array): Float64Array =>
    Float64Array.from(rows, (row) => values[row]);
  const filled = date.cells.filter((_, row) =>
    columns.some(({ cells }) => !isVoid(cells[row])),
  ).length;
  const sold = pick(logPrices).filter((value) => !Number.isNaN(value)).length;
  const unused = others
    .filter((column) => !used.includes(column))
    .map((column) => columnLabel(table, column));
  const names = regressors.map(([name]) => name);
  const description = [
    `${counted(sold, "sale")} by ${calendar.unit}`,
    names.length ? `explained by ${listed(names, 5)}` : "no characteristics",
    ...(rows.length > sold ? [`${counted(rows.length - sold, "house")} to value`] : []),
    ...(filled > rows.length ? [`${counted(filled - rows.length, "row")} with gaps`] : []),
    ...(unused.length ? [`${listed(unused, 3)} not used`] : []),
  ].join(", ");
  return {
    ...{ rows, names, calendar, description, keys: date.cells, skipped: filled - rows.length },
    periods: Int32Array.from(pick(periods)),
    logPrices: pick(logPrices),
    characteristics: regressors.map(([, values]) => pick(values)),
    unused: settings.characteristic_columns ? [] : unused,
  };
}
