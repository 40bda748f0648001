import { NoAnswer } from "../../numerics/failure";
import { impliedVolatility } from "../options/black-scholes";
import type { QuoteColumns } from "./panel";

/** The lowest and the highest value that is kept. */
export type Filters = Record<"moneyness" | "maturity" | "volatility", [number, number]>;

/** What became of a row. One that fails several filters counts for the first. */
export const FATES = [
  "used",
  "blank",
  "incomplete",
  "no_volatility",
  "maturity",
  "moneyness",
  "volatility",
] as const;
export type Fate = (typeof FATES)[number];

/** So that ten days stay in when they are written as 0.0274 or 0.02739 years. */
const MATURITY_SLACK = 1e-5;
const SLACK = 1e-12;

/** The number in `FATES` of each row's fate. */
export function fatesOf(quotes: QuoteColumns, blank: Uint8Array, filters: Filters): Uint8Array {
  const { date, moneyness, maturity, volatility } = quotes;
  const [shortest, longest] = widened(filters.maturity, MATURITY_SLACK);
  const [lowest, highest] = widened(filters.moneyness, SLACK);
  const [calmest, wildest] = widened(filters.volatility, SLACK);
  const fates = new Uint8Array(blank.length);
  for (let row = 0; row < fates.length; row++) {
    let fate: Fate;
    if (blank[row]) fate = "blank";
    else if (Number.isNaN(date[row] + moneyness[row] + maturity[row])) fate = "incomplete";
    else if (!(volatility[row] > 0)) fate = "no_volatility";
    else if (maturity[row] < shortest || maturity[row] > longest) fate = "maturity";
    else if (moneyness[row] < lowest || moneyness[row] > highest) fate = "moneyness";
    else if (volatility[row] < calmest || volatility[row] > wildest) fate = "volatility";
    else continue;
    fates[row] = FATES.indexOf(fate);
  }
  return fates;
}

function widened([lowest, highest]: [number, number], slack: number): [number, number] {
  return [lowest - slack, highest + slack];
}

export function countFates(fates: Uint8Array): Int32Array {
  const counts = new Int32Array(FATES.length);
  for (let row = 0; row < fates.length; row++) counts[fates[row]]++;
  return counts;
}

export function usedRows(fates: Uint8Array, count: number): Int32Array {
  const rows = new Int32Array(count);
  for (let row = 0, at = 0; row < fates.length; row++) if (fates[row] === 0) rows[at++] = row;
  return rows;
}

/** From prices in units of the discounted forward. NaN where no volatility gives the price. */
export function impliedVolatilities(
  prices: Float64Array,
  types: Int8Array,
  { moneyness, maturity }: Pick<QuoteColumns, "moneyness" | "maturity">,
): Float64Array {
  return prices.map((price, row) => {
    const type = types[row] === 1 ? 1 : -1;
    const strike = moneyness[row];
    // Impossible prices are common, and an exception for each would be slow.
    if (!(maturity[row] > 0 && price > Math.max(type * (1 - strike), 0))) return NaN;
    try {
      return impliedVolatility(
        { type, spot: 1, strike, maturity: maturity[row], rate: 0, dividend: 0 },
        price,
      );
    } catch (error) {
      if (error instanceof NoAnswer) return NaN;
      throw error;
    }
  });
}
