import type { Random } from "../../numerics/random";
import { intrinsicValue, type Market, type MergedQuote, type Trade } from "../options/chain";
import { expectation, tableMoments, type DensityTable, type Moments } from "./density-table";
import { LEG_PAYOFFS } from "./payoff";

/** The quotes of one day and one expiry. */
export interface Expiry extends Market {
  spot: number;
  maturity: number;
  quotes: MergedQuote[];
  /** The same before repeated ones were merged. */
  trades: Trade[];
  /** The forward rests on these very quotes, so a fit may improve on it. */
  forwardFromParity: boolean;
}

/** A density at one maturity, as plain data. */
export interface Density {
  /** It holds the whole mass, which only local smoothers may find to differ from one. */
  table: DensityTable;
  moments: Moments;
  /** Implied σ√T at the money. */
  deviation: number;
}

export interface DensityEstimate extends Density {
  /** Of the expiry's `quotes`. */
  prices: Float64Array;
  /** The strikes between which the estimate rests on quotes. */
  quoted: [number, number];
  /** What the user should know of this fit. */
  notes?: string[];
  /** The effective number of parameters. */
  freedom?: number;
  /** Strikes whose quotes were given little weight. */
  outliers?: number[];
  /** Of the methods that smooth the smile. */
  smile?: SmileTable;
  /** In moneyness; the median, where it varies. */
  bandwidth?: number;
  /** The squared Sobolev norm. */
  bound?: number;
  covariance?: "independent" | "intraday";
}

export type SmileTable = Record<
  "strikes" | "volatility" | "bandwidth" | "delta" | "gamma",
  Float64Array
>;

/** An estimate, with what a bootstrap needs of its estimator. */
export interface Fitted {
  estimate: DensityEstimate;
  /** The density, with the same smoothing, if the expiry's observations had these values. Not of the spline. */
  again?: (values: Float64Array, strikes: Float64Array) => Float64Array;
  /** Of an estimator that follows the market through the day. */
  intraday?: {
    /** The forward at the last trade, to which the estimate's prices belong. */
    forward: number;
    /** Draws the observations' distances from those prices. */
    errors: (random: Random) => Float64Array;
  };
}

/** Options in the money are priced by parity, as their own integral would add the mass's error. */
export function estimateOfTable(
  table: DensityTable,
  expiry: Expiry,
  deviation: number,
  quoted: [number, number],
): DensityEstimate {
  const prices = Float64Array.from(expiry.quotes, (quote) => {
    const { strike } = quote;
    const payoff = strike >= expiry.forward ? LEG_PAYOFFS.call : LEG_PAYOFFS.put;
    const value = expectation(table, (price) => payoff(price, strike), [strike]);
    return expiry.discount * value + intrinsicValue(quote, expiry);
  });
  return { table, moments: tableMoments(table), deviation, prices, quoted };
}
