import { median } from "../numerics/statistics";
import { isMissing, isVoid, shown, wrongInput, type Range } from "./cell";
import { datesOf, hasPercentSigns, numbersOf } from "./column-values";
import { chainOptions } from "./chain";
import { ratesOf } from "./chain-trades";
import { maturitySlip, OPTION_TYPES, optionSign, RATE, zerosArePuts } from "./market-options";
import { numberOption, readingOption, type Settings } from "./option";
import { findQuoteColumns, quoteColumnOptions, type RoleColumns } from "./quote-columns";
import { datesOption } from "./series";
import {
  blankRowsWithout,
  columnLabel,
  readTable,
  tableOptions,
  wrongCell,
  type Column,
  type Table,
} from "./table";

export const quoteOptions = {
  ...tableOptions,
  dates: datesOption,
  units: chainOptions.units,
  rate: readingOption(
    numberOption({
      help: "The interest rate, where it has no column.",
      otherwise: "the column of rates",
      ...RATE,
    }),
  ),
  dividend: readingOption(
    numberOption({
      help: "The dividend yield, where it has no column.",
      otherwise: "its column, or zero",
      ...RATE,
    }),
  ),
  ...quoteColumnOptions,
};

type QuoteSettings = Settings<typeof quoteOptions>;

/** Option quotes over many days, with one entry per row. What a row does not say is NaN. */
export interface QuoteTable {
  /** The place in the range of each column that was used. */
  roles: Record<string, number>;
  /** 1 for a row that holds nothing. */
  blank: Uint8Array;
  date: Float64Array;
  /** Strike over forward. */
  moneyness: Float64Array;
  maturity: Float64Array;
  /** Volatilities, or with `types` prices in units of the discounted forward. */
  quotes: Float64Array;
  types?: Int8Array;
}

export function readQuoteTable(
  argument: string,
  range: Range,
  settings: QuoteSettings,
): QuoteTable {
  const table = readTable(argument, range, settings);
  const columns = findQuoteColumns(table, settings);
  const dateColumn = columns.date as Column;
  blankRowsWithout(table, dateColumn);
  const date = wholeDays(datesOf(table, dateColumn));
  const maturity = maturitiesOf(table, columns, date);
  const { rates, dividends } = carryOf(table, columns, settings);
  const underlying = columns.forward ?? columns.spot;
  const forward = (underlying ? positive(table, underlying) : new Float64Array()).map(
    (value, row) =>
      columns.spot ? value * Math.exp((rates[row] - dividends[row]) * maturity[row]) : value,
  );
  const moneyness = columns.strike
    ? positive(table, columns.strike).map((strike, row) => strike / forward[row])
    : moneynessOf(table, columns.moneyness as Column);

  const used = Object.entries(columns);
  const roles = Object.fromEntries(used.map(([role, { position }]) => [role, position]));
  const terms = { roles, blank: blankRows(used, date), date, moneyness, maturity };
  if (columns.iv) return { ...terms, quotes: volatilitiesOf(table, columns.iv, settings.units) };
  if (settings.units)
    throw wrongInput(
      "units",
      "it is for implied volatilities, but the quotes are prices. Leave it out.",
    );
  const { prices, types } = pricesOf(table, columns, moneyness);
  const quotes = prices.map(
    (price, row) => (price * Math.exp(rates[row] * maturity[row])) / forward[row],
  );
  return { ...terms, quotes, types };
}

function wholeDays(dates: Float64Array): Float64Array {
  for (let row = 0; row < dates.length; row++) dates[row] = Math.floor(dates[row]);
  return dates;
}

function blankRows(used: [string, Column][], dates: Float64Array): Uint8Array {
  const isBlank = (row: number): boolean => used.every(([, { cells }]) => isVoid(cells[row]));
  const blank = new Uint8Array(dates.length);
  for (let row = 0; row < blank.length; row++) {
    if (Number.isNaN(dates[row])) blank[row] = Number(isBlank(row));
  }
  return blank;
}

/** The median of about a thousand of the positive values, which is enough to see their units. */
function typical(values: Float64Array): number {
  const step = Math.ceil(values.length / 1000);
  const sample: number[] = [];
  for (let row = 0; row < values.length; row++) {
    if (!(values[row] > 0)) continue;
    sample.push(values[row]);
    row += step - 1;
  }
  return median(sample);
}

/** A zero is a blank. */
function positive(
  table: Table,
  column: Column,
  mend = "Correct or clear that cell.",
): Float64Array {
  const values = numbersOf(table, column);
  for (let row = 0; row < values.length; row++) {
    if (values[row] < 0) throw wrongCell(table, column, row, `but it must be positive. ${mend}`);
    if (values[row] === 0) values[row] = NaN;
  }
  return values;
}

function moneynessOf(table: Table, column: Column): Float64Array {
  const mend = "Moneyness is strike over forward, so about 1 at the money.";
  const values = positive(table, column, mend);
  const middle = typical(values);
  if (middle < 10) return values;
  if (Number.isNaN(middle))
    throw wrongInput(table.argument, `${columnLabel(table, column)} holds no values. ${mend}`);
  throw wrongInput(
    table.argument,
    `${columnLabel(table, column)} holds values around ${shown(middle)}. ${mend}`,
  );
}

function maturitiesOf(table: Table, columns: RoleColumns, dates: Float64Array): Float64Array {
  const column = (columns.maturity ?? columns.days ?? columns.expiry) as Column;
  const terms = column.kind === "date" ? undefined : numbersOf(table, column);
  // "Expiry" and "maturity" each head dates in some sheets and years in others.
  if (!terms || typical(terms) > 10_000)
    return datesOf(table, column).map((expiry, row) => (Math.floor(expiry) - dates[row]) / 365);
  if (columns.days) return terms.map((days) => days / 365);
  let slip = 0;
  while (slip < terms.length && !(terms[slip] > 1 && maturitySlip(terms[slip]))) slip++;
  if (slip === terms.length) return terms;
  const name = column.name || column.position;
  throw wrongCell(
    table,
    column,
    slip,
    `which is too long for years. If these are days, add "days_column=${name}".`,
  );
}

function carryOf(
  table: Table,
  columns: RoleColumns,
  settings: QuoteSettings,
): Record<"rates" | "dividends", Float64Array> {
  const read = (role: "rate" | "dividend", needed: boolean, fallback?: number): Float64Array => {
    const [column, given] = [columns[role], settings[role]];
    if (given !== undefined && (column ?? !needed)) {
      const reason = column
        ? `the quotes have ${columnLabel(table, column)}`
        : "these quotes do not need it";
      throw wrongInput(role, `${reason}. Leave the option out.`);
    }
    if (!needed) return new Float64Array();
    if (column) {
      const values = ratesOf(table, column);
      // A blank may arrive as a zero, so the two must mean the same.
      return role === "dividend" ? values.map((value) => value || 0) : values;
    }
    const value = given ?? fallback;
    if (value !== undefined) return new Float64Array(table.rowCount).fill(value);
    throw wrongInput(
      table.argument,
      'these quotes need an interest rate. Add a column "rate", or an option like "rate=0.03".',
    );
  };
  const fromSpot = columns.spot !== undefined;
  return { rates: read("rate", fromSpot || !columns.iv), dividends: read("dividend", fromSpot, 0) };
}

/** Vendors mark a missing volatility with zero or a negative number. */
function volatilitiesOf(table: Table, column: Column, units: QuoteSettings["units"]): Float64Array {
  const values = numbersOf(table, column);
  const middle = typical(values);
  // Excel's percent format leaves decimals under a header that says percent.
  const percent = units ? units === "percent" : /%|pct/i.test(column.name) && middle > 1.5;
  if (percent && !hasPercentSigns(column)) return values.map((value) => value / 100);
  if (!(middle >= 4)) return values;
  throw wrongInput(
    table.argument,
    `${columnLabel(table, column)} holds volatilities around ${shown(middle)}. If these are percentages, add "units=percent".`,
  );
}

function pricesOf(
  table: Table,
  columns: RoleColumns,
  moneyness: Float64Array,
): { prices: Float64Array; types: Int8Array } {
  const read = (column?: Column): Float64Array =>
    column ? numbersOf(table, column) : moneyness.map(() => NaN);
  const types = new Int8Array(table.rowCount);
  const { type } = columns;
  if (!type) {
    // Of a call and a put, the one out of the money says more about the volatility.
    const [calls, puts] = [read(columns.call), read(columns.put)];
    types.set(
      calls.map((call, row) => (call > 0 && !(puts[row] > 0 && moneyness[row] < 1) ? 1 : -1)),
    );
    return { prices: calls.map((call, row) => (types[row] === 1 ? call : puts[row])), types };
  }
  const bids = read(columns.price ?? columns.bid);
  const asks = columns.ask ? read(columns.ask) : bids;
  const prices = bids.map((bid, row) =>
    bid > 0 && asks[row] >= bid ? (bid + asks[row]) / 2 : NaN,
  );
  zerosArePuts(type.cells).forEach((cell, row) => {
    const sign = optionSign(cell);
    if (sign) types[row] = sign;
    else if (isMissing(cell) || cell === 0) prices[row] = NaN;
    else throw wrongCell(table, type, row, `but the type must be ${OPTION_TYPES}.`);
  });
  return { prices, types };
}
