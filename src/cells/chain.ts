import { median } from "../numerics/statistics";
import { counted, isVoid, shown, wrongInput, type Range } from "./cell";
import { chainColumnOptions, findChainColumns, type ChainColumns } from "./chain-columns";
import { readTrades } from "./chain-trades";
import { datesOf, hasPercentSigns, numbersOf } from "./column-values";
import {
  HIGHEST_VOLATILITY,
  maturitySlip,
  OPTION_TYPES,
  optionSign,
  zerosArePuts,
} from "./market-options";
import { choiceOption, readingOption, type Settings } from "./option";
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

export const chainOptions = {
  ...tableOptions,
  dates: datesOption,
  units: readingOption(
    choiceOption(["decimal", "percent"], {
      help: "Whether an implied volatility of 20% is written 0.2 or 20.",
      otherwise: "decimal, unless the header says percent",
    }),
  ),
  ...chainColumnOptions,
};

type ChainSettings = Settings<typeof chainOptions> & { rate?: number };

/** A single price or volatility has bid = ask. What the chain does not say is NaN. */
export interface ChainQuote {
  /** Undefined for a volatility that stands for the call and the put alike. */
  type: 1 | -1 | undefined;
  strike: number;
  bid: number;
  ask: number;
  date: number;
  expiry: number;
  maturity: number;
  /** Of the trade, in any unit. */
  time: number;
  /** The price of the underlying at that time. */
  underlying: number;
  rate: number;
}

export interface Chain {
  form: "prices" | "bids and asks" | "implied volatilities";
  quotes: ChainQuote[];
  /** Rows with a strike but no usable quote. */
  skipped: number;
}

interface Side {
  typeAt: (row: number) => ChainQuote["type"];
  bids: Float64Array;
  asks: Float64Array;
}

export function readChain(argument: string, range: Range, settings: ChainSettings): Chain {
  const table = readTable(argument, range, settings);
  const columns = findChainColumns(table, settings);
  const strikeColumn = columns.strike as Column;
  blankRowsWithout(table, strikeColumn);
  const strikes = nonNegative(table, strikeColumn, "strikes must be positive.");
  const { form, sides } = readSides(table, columns, settings);
  if (settings.units !== undefined && form !== "implied volatilities") {
    throw wrongInput(
      "units",
      `it is for implied volatilities, but the chain is read as ${form}. Leave it out.`,
    );
  }
  const termsAt = readTerms(table, columns);
  if (settings.rate !== undefined && settings.rate_column !== undefined)
    throw wrongInput("rate_column", "the rate is given too. Keep one of the two.");
  const rate = settings.rate === undefined ? columns.rate : undefined;
  const tradeAt = readTrades(table, { ...columns, rate });
  const quotes: ChainQuote[] = [];
  let skipped = 0;
  strikes.forEach((strike, row) => {
    // No one asks nothing, so a zero there is a blank. A missing bid is a bid of zero.
    const usable = sides.filter(({ bids, asks }) => asks[row] > 0 && !(bids[row] > asks[row]));
    if (usable.length && !(strike > 0))
      throw wrongCell(table, strikeColumn, row, "but that row has a quote. Give its strike.");
    if (strike > 0 && usable.length === 0) skipped++;
    for (const { typeAt, bids, asks } of usable) {
      quotes.push({
        type: typeAt(row),
        strike,
        bid: bids[row] || 0,
        ask: asks[row],
        ...termsAt(row),
        ...tradeAt(row),
      });
    }
  });
  if (quotes.length === 0)
    throw wrongInput(argument, "no row has both a strike and a quote above zero.");
  return { form, quotes, skipped };
}

function nonNegative(table: Table, column: Column, rule: string): Float64Array {
  const values = numbersOf(table, column);
  const wrong = values.findIndex((value) => value < 0);
  if (wrong >= 0) throw wrongCell(table, column, wrong, `but ${rule}`);
  return values;
}

function readSides(
  table: Table,
  columns: ChainColumns,
  settings: ChainSettings,
): { form: Chain["form"]; sides: Side[] } {
  const volatilities = Boolean(columns.iv ?? columns.call_iv ?? columns.put_iv);
  const read = (column: Column): Float64Array =>
    volatilities
      ? volatilitiesOf(table, column, settings.units)
      : nonNegative(table, column, "option prices cannot be negative.");
  const side = (typeAt: Side["typeAt"], bid?: Column, ask = bid): Side[] => {
    if (!bid || !ask) return [];
    const bids = read(bid);
    return [{ typeAt, bids, asks: ask === bid ? bids : read(ask) }];
  };
  const sides = [
    ...side(() => 1, columns.call_bid ?? columns.call ?? columns.call_iv, columns.call_ask),
    ...side(() => -1, columns.put_bid ?? columns.put ?? columns.put_iv, columns.put_ask),
    ...side(typesOf(table, columns.type), columns.bid ?? columns.price ?? columns.iv, columns.ask),
  ];
  const spreads = sides.some(({ bids, asks }) => bids !== asks);
  return {
    form: volatilities ? "implied volatilities" : spreads ? "bids and asks" : "prices",
    sides,
  };
}

function typesOf(table: Table, column: Column | undefined): Side["typeAt"] {
  if (!column) return () => undefined;
  const cells = zerosArePuts(column.cells);
  return (row) => {
    const sign = optionSign(cells[row]);
    if (!sign) throw wrongCell(table, column, row, `but the type must be ${OPTION_TYPES}.`);
    return sign;
  };
}

function volatilitiesOf(table: Table, column: Column, units: ChainSettings["units"]): Float64Array {
  const values = nonNegative(table, column, "volatilities cannot be negative.");
  const percent = units ? units === "percent" : /%|pct/i.test(column.name);
  const typical = median(values.filter((value) => value > 0));
  // Excel's percent format leaves decimals under a header that says percent.
  if (percent && !hasPercentSigns(column) && (units || typical > 1.5))
    return values.map((value) => value / 100);
  if (typical >= HIGHEST_VOLATILITY) {
    throw wrongInput(
      table.argument,
      `${columnLabel(table, column)} holds volatilities around ${shown(typical)}. If these are percentages, add "units=percent".`,
    );
  }
  return values;
}

function readTerms(
  table: Table,
  columns: ChainColumns,
): (row: number) => Pick<ChainQuote, "date" | "expiry" | "maturity"> {
  const holdsDates = (column?: Column): boolean =>
    column !== undefined &&
    (column.kind === "date" || median(numbersOf(table, column).filter((x) => x > 0)) > 10_000);
  // "Expiry" and "maturity" each head dates in some sheets and years in others.
  const named = [columns.expiry, columns.maturity].filter((column) => column !== undefined);
  const expiryColumn = named.find(holdsDates);
  const termColumn = columns.days ?? named.find((column) => !holdsDates(column));
  const days = (column?: Column, lenient = false): Float64Array | undefined =>
    column &&
    datesOf(table, column, (dayFirst) =>
      lenient && new Set(dayFirst.filter(Boolean)).size === 1 ? dayFirst : undefined,
    ).map(Math.floor);
  const dates = days(columns.date, termColumn !== undefined || !expiryColumn);
  const expiries = days(expiryColumn, termColumn !== undefined || !columns.date);
  const terms =
    termColumn && nonNegative(table, termColumn, "a time to expiry cannot be negative.");
  const slip =
    terms && !columns.days ? terms.findIndex((term) => maturitySlip(term) !== undefined) : -1;
  if (termColumn && slip >= 0) {
    throw wrongCell(
      table,
      termColumn,
      slip,
      `which is too long for years. If these are days, add "days_column=${termColumn.name}".`,
    );
  }
  const given = [columns.date, termColumn ?? expiryColumn].filter((column) => column !== undefined);
  return (row) => {
    const when = { date: dates?.[row] ?? NaN, expiry: expiries?.[row] ?? NaN };
    const maturity = terms
      ? terms[row] / (columns.days ? 365 : 1)
      : (when.expiry - when.date) / 365;
    const blank = given.find((column) =>
      Number.isNaN(column === columns.date ? when.date : terms ? maturity : when.expiry),
    );
    if (blank && !blank.cells.every(isVoid))
      throw wrongCell(table, blank, row, "but that row has a quote. Fill it in.");
    return { ...when, maturity };
  };
}

export function describeChain({ form, quotes, skipped }: Chain): string {
  const distinct = (of: (quote: ChainQuote) => number): number => new Set(quotes.map(of)).size;
  const sides = [1, -1].filter((type) => quotes.some((quote) => quote.type === type));
  const days = distinct(({ date }) => date);
  const expiries = distinct(
    ({ date, expiry, maturity }) =>
      expiry || (days > 1 ? Math.round(date + 365 * maturity) : maturity),
  );
  return [
    counted(
      distinct(({ strike }) => strike),
      "strike",
    ),
    ...(sides.length ? [sides.map((type) => (type === 1 ? "calls" : "puts")).join(" and ")] : []),
    form,
    ...(expiries > 1 ? [counted(expiries, "expiry", "expiries")] : []),
    ...(days > 1 ? [counted(days, "day")] : []),
    ...(skipped ? [`${counted(skipped, "row")} without a quote`] : []),
  ].join(", ");
}
