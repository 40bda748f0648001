import type { MergedQuote } from "../../options/chain";
import { expectation, tableMass, type DensityTable } from "../density-table";

// The skewness and kurtosis trades of Aït-Sahalia, Wang and Yared, as Blaskowitz and Schmidt set them up.

const REGIONS = ["at_the_money", "near", "far"] as const;
export type Trade = "s1" | "s2" | "k1" | "k2";

export interface Leg extends MergedQuote {
  region: (typeof REGIONS)[number];
  /** 1 for an option bought, −1 for one sold. */
  position: 1 | -1;
  /** The ask or the bid, whichever applies. */
  price: number;
}

/** Of the log return. */
export function logShape(table: DensityTable): { skewness: number; kurtosis: number } {
  const mass = tableMass(table);
  const centre = expectation(table, Math.log) / mass;
  const [second, third, fourth] = [2, 3, 4].map(
    (order) => expectation(table, (price) => (Math.log(price) - centre) ** order) / mass,
  );
  return { skewness: third / second ** 1.5, kurtosis: fourth / second ** 2 };
}

/** One of each option out of the money that the trade takes. Regions are `width` wide in moneyness. */
export function tradeLegs(
  quotes: MergedQuote[],
  trade: Trade,
  forward: number,
  width: number,
): Leg[] {
  return quotes.flatMap((quote) => {
    // The slack puts a strike on a border into the outer region, as the chapter's portfolios do.
    const away = (quote.type * (quote.strike / forward - 1)) / width + 1e-9;
    if (away < 0) return [];
    const region = REGIONS[Math.min(Math.floor(away), 2)];
    if (trade[0] === "s" && region === "at_the_money") return [];
    const boughtInFirst = trade[0] === "s" ? quote.type === 1 : region === "near";
    const position = boughtInFirst === (trade[1] === "1") ? 1 : -1;
    const price = position === 1 ? quote.ask : quote.bid;
    return price > 0 ? [{ ...quote, region, position, price } satisfies Leg] : [];
  });
}

/** What setting up a leg brings in, after costs that are a share of its price. */
export function cashFlow({ position, price }: Leg, costs: number): number {
  return -price * (position + costs);
}

export function payoffAt(legs: Leg[], price: number): number {
  return legs.reduce(
    (total, { type, strike, position }) => total + position * Math.max(type * (price - strike), 0),
    0,
  );
}
