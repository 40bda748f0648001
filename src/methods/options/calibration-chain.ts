import { transpose, wrongInput, type Range } from "../../cells/cell";
import { describeChain, readChain, type Chain, type ChainQuote } from "../../cells/chain";
import { findChainColumns } from "../../cells/chain-columns";
import { inYears, splitExpiries } from "../../cells/chain-expiry";
import { numbersOf } from "../../cells/column-values";
import { RATE } from "../../cells/market-options";
import { findColumn, readTable, wrongCell, type Column, type Table } from "../../cells/table";
import { Failure } from "../../numerics/failure";
import { median } from "../../numerics/statistics";
import { priceExpiries, type MarketSettings, type PricedExpiries } from "../densities/chain-market";

// A chain for calibration may bring its spot, and a rate for each expiry, in columns of its own.

const RATE_HEADERS = ["rate", "interestrate", "riskfreerate", "r"];

export type ChainSettings = Omit<MarketSettings, "spot" | "maturity"> &
  Record<"spot" | "maturity", number | undefined>;

export interface MarketChain extends Chain {
  /** Of each quote's row. */
  rates?: Map<ChainQuote, number>;
}

/** The row of each quote, from a second reading with the rows' numbers in place of the strikes. */
function rowsOf(range: Range, table: Table, settings: ChainSettings): number[] {
  const strikes = findChainColumns(table, settings).strike as Column;
  const lines = table.across ? transpose(range) : range.map((row) => [...row]);
  numbersOf(table, strikes).forEach((strike, row) => {
    if (strike > 0) lines[table.firstRow - 1 + row][strikes.position - 1] = row + 1;
  });
  const numbered = table.across ? transpose(lines) : lines;
  const layout = table.across ? "rows" : "columns";
  return readChain(table.argument, numbered, { ...settings, layout }).quotes.map(
    (q) => q.strike - 1,
  );
}

export const chainInput = {
  read(argument: string, range: Range, settings: ChainSettings): MarketChain {
    const chain = readChain(argument, range, settings);
    if (settings.rate !== undefined) return chain;
    const table = readTable(argument, range, settings);
    const column = findColumn(table, "rate", undefined, RATE_HEADERS);
    if (!column) return chain;
    const values = numbersOf(table, column);
    const rates = rowsOf(range, table, settings).map((row, i): [ChainQuote, number] => {
      const slip = RATE.slip?.(values[row]);
      if (slip) throw wrongCell(table, column, row, `which ${slip}`);
      return [chain.quotes[i], values[row]];
    });
    return { ...chain, rates: new Map(rates) };
  },
  describe: describeChain,
};

export function priceMarket(
  chain: MarketChain,
  settings: ChainSettings,
): PricedExpiries & { spot: number } {
  const groups = splitExpiries(chain.quotes, settings);
  const typical = (values: (number | undefined)[]): number | undefined => {
    const known = values.filter((value): value is number => Number.isFinite(value));
    return known.length ? median(known) : undefined;
  };
  const ofDay = groups.length ? groups.flatMap(({ quotes }) => quotes) : chain.quotes;
  const spot = settings.spot ?? typical(ofDay.map(({ underlying }) => underlying)) ?? NaN;
  if (!(spot > 0))
    throw wrongInput(
      "spot",
      'the quotes have no column "spot" with a price. Add one, or add "spot=" and the price.',
    );
  const priced = (quotes: ChainQuote[]): PricedExpiries =>
    priceExpiries(
      { ...chain, quotes },
      {
        ...settings,
        spot,
        rate: settings.rate ?? typical(quotes.map((quote) => chain.rates?.get(quote))),
      },
    );
  if (!chain.rates || groups.length < 2 || settings.forward) return { spot, ...priced(ofDay) };

  const failures: Failure[] = [];
  const parts = groups.map(({ maturity, quotes }): PricedExpiries => {
    try {
      return priced(quotes);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      failures.push(error);
      return {
        expiries: [],
        warnings: [`The maturity ${inYears(maturity)} was left out (${error.message})`],
      };
    }
  });
  if (failures.length === groups.length) throw failures[0];
  const warnings = [...new Set(parts.flatMap((part) => part.warnings))];
  return { spot, expiries: parts.flatMap((part) => part.expiries), warnings };
}
