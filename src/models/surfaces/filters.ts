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
  const outside = (x: number, limits: [number, number], slack: number): boolean =>
    x < limits[0] - slack || x > limits[1] + slack;
  const fateOf = (row: number): Fate => {
    if (blank[row]) return "blank";
    if (Number.isNaN(date[row] + moneyness[row] + maturity[row])) return "incomplete";
    if (!(volatility[row] > 0)) return "no_volatility";
    if (outside(maturity[row], filters.maturity, MATURITY_SLACK)) return "maturity";
    if (outside(moneyness[row], filters.moneyness, SLACK)) return "moneyness";
    return outside(volatility[row], filters.volatility, SLACK) ? "volatility" : "used";
  };
  const fates = new Uint8Array(blank.length);
  for (let row = 0; row < fates.length; row++) {
    const fate = fateOf(row);
    if (fate !== "used") fates[row] = FATES.indexOf(fate);
  }
  return fates;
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
