import { isMissing, isVoid, listed, shown, textOf, wrongInput, type Range } from "../../cells/cell";
import { numbersOf } from "../../cells/column-values";
import { tableUnderHeaders } from "../../cells/known-headers";
import { labelKey, nameKey } from "../../cells/names";
import { columnOption, type Settings } from "../../cells/option";
import { LABEL_HEADERS } from "../../cells/series";
import {
  columnLabel,
  findColumn,
  rowLabel,
  tableOptions,
  wrongCell,
  type Column,
  type Table,
} from "../../cells/table";
import {
  completed,
  ITEMS,
  statementOf,
  type Item,
  type Statement,
} from "../../models/credit/statement";
import { YEAR_HEADERS, yearsOf, zerosOption } from "./ratio-columns";

export const statementOptions = {
  label_column: columnOption("The column that names the firms."),
  year_column: columnOption("The column of years or dates, from which growth is found."),
  zeros: zerosOption("Whether an item of zero is missing.", "value"),
  ...tableOptions,
};

/** Besides an item's own name. The first are the papers' symbols. */
export const SYNONYMS: Record<Item, string[]> = {
  total_assets: ["TA", "assets"],
  current_assets: ["CA", "total current assets"],
  quick_assets: ["QA"],
  cash: ["cash and cash equivalents", "cash and equivalents", "cash & equivalents"],
  receivables: ["AR", "accounts receivable", "trade receivables"],
  inventories: ["INV", "inventory"],
  intangible_assets: ["ITGA", "intangibles"],
  land_and_buildings: ["LB", "lands and buildings"],
  total_liabilities: ["TL", "liabilities"],
  current_liabilities: ["CL", "total current liabilities"],
  payables: ["AP", "accounts payable", "trade payables"],
  debt: ["TD", "total debt"],
  short_term_debt: ["STD"],
  equity: ["total equity", "shareholders' equity", "stockholders' equity", "book equity"],
  working_capital: ["WC"],
  sales: ["SALE", "revenue", "revenues", "total revenue", "net sales", "turnover"],
  cost_of_goods_sold: ["COGS", "cost of sales", "cost of revenue"],
  operating_income: ["OI", "operating profit"],
  ebit: ["earnings before interest and taxes"],
  depreciation: ["AD", "depreciation and amortization", "depreciation and amortisation", "D&A"],
  interest_expense: ["INTE", "interest", "interest expenses"],
  net_income: ["NI", "net profit"],
  change_in_inventories: ["IDINV"],
  change_in_liabilities: ["IDL"],
  change_in_cash: ["IDCASH"],
};

/** Statements often print these with a minus, which would turn their ratios round. */
const EXPENSES: Item[] = ["cost_of_goods_sold", "depreciation", "interest_expense"];

const ITEM_BY_KEY = new Map(
  ITEMS.flatMap((item) => [item, ...SYNONYMS[item]].map((name) => [nameKey(name), item] as const)),
);

export interface Statements {
  /** One for each row of the input, or undefined for an empty one. */
  statements: (Statement | undefined)[];
  labels?: Column["cells"];
  years?: Float64Array;
  items: Item[];
  ignored: string[];
}

function itemColumns(table: Table): Map<Item, Column> {
  const columns = new Map<Item, Column>();
  for (const column of table.columns) {
    const item = ITEM_BY_KEY.get(nameKey(column.name));
    const other = item && columns.get(item);
    if (other) {
      throw wrongInput(
        table.argument,
        `${columnLabel(table, other)} and ${columnLabel(table, column)} both stand for ${item}. Rename one.`,
      );
    }
    if (item) columns.set(item, column);
  }
  return columns;
}

function amountsOf(table: Table, column: Column, item: Item, zeros?: string): Float64Array {
  const amounts = numbersOf(table, column).map((x) => (zeros === "missing" ? x || NaN : x));
  const negative = amounts.findIndex((amount) => amount < 0);
  const allNegative = EXPENSES.includes(item) && !amounts.some((amount) => amount > 0);
  if (negative >= 0 && (allNegative || item === "total_assets")) {
    throw wrongCell(
      table,
      column,
      negative,
      `but ${item} is taken as a positive amount. Change the sign.`,
    );
  }
  return amounts;
}

/** For each row, that of the same firm in the year before. */
function previousRows(table: Table, years: Float64Array, label?: Column): (number | undefined)[] {
  const key = (row: number, year: number): string =>
    `${year} ${label ? labelKey(textOf(label.cells[row])) : ""}`;
  const rows = new Map<string, number>();
  for (const [row, year] of years.entries()) {
    if (Number.isNaN(year) || (label && isMissing(label.cells[row]))) continue;
    const twin = rows.get(key(row, year));
    // Without names, a year that repeats means several firms, which cannot be told apart.
    if (twin !== undefined && !label) return [];
    if (twin !== undefined) {
      throw wrongInput(
        table.argument,
        `${rowLabel(table, twin)} and ${rowLabel(table, row)} are the same firm in ${year}. Keep one, or add "year_column=none".`,
      );
    }
    rows.set(key(row, year), row);
  }
  return Array.from(years, (year, row) => rows.get(key(row, year - 1)));
}

export function readStatements(
  argument: string,
  range: Range,
  settings: Settings<typeof statementOptions>,
): Statements {
  const table = tableUnderHeaders(
    argument,
    range,
    (header) => ITEM_BY_KEY.has(nameKey(header)),
    settings,
  );
  if (!table || table.rowCount === 0) {
    throw wrongInput(
      argument,
      `no amounts were found under headers like ${listed(["total_assets", "sales", "net_income"].map(shown))}. Select the items with their names.`,
    );
  }
  const columns = itemColumns(table);
  const spare = table.columns.filter(
    (c) => !ITEM_BY_KEY.has(nameKey(c.name)) && !c.cells.every(isVoid),
  );
  const role = (
    name: string,
    given: string | undefined,
    headers: string[],
    guess?: Column,
  ): Column | undefined =>
    given !== undefined && nameKey(given) === "none"
      ? undefined
      : (findColumn(table, name, given, headers) ?? guess);
  // Where the items run down the side, the row above them is seldom headed "year".
  const isYears = ({ kind, cells }: Column): boolean =>
    table.across &&
    (kind === "date" || cells.every((cell) => isVoid(cell) || /^(19|20)\d\d$/.test(textOf(cell))));
  const year = role("year", settings.year_column, [...YEAR_HEADERS, "date"], spare.find(isYears));
  const names = spare.find(
    (column) => column !== year && column.kind === "text" && column === spare[0],
  );
  const label = role(
    "label",
    settings.label_column,
    ["firm", "company", "ticker", ...LABEL_HEADERS],
    names,
  );

  const amounts = new Map(
    [...columns].map(([item, column]) => [item, amountsOf(table, column, item, settings.zeros)]),
  );
  const given = Array.from({ length: table.rowCount }, (_, row) =>
    statementOf((item) => amounts.get(item)?.[row] ?? NaN),
  );
  const years = year && yearsOf(table, year);
  const previous = years ? previousRows(table, years, label) : [];
  return {
    statements: given.map((statement, row) =>
      Object.values(statement).every(Number.isNaN)
        ? undefined
        : completed(statement, given[previous[row] ?? -1]),
    ),
    labels: label?.cells,
    years,
    items: [...columns.keys()],
    ignored: spare
      .filter((column) => column !== year && column !== label)
      .map((column) => columnLabel(table, column)),
  };
}
