import type { Market, MergedQuote } from "../options/chain";
import type { DensityTable, Moments } from "./density-table";

/** The quotes of one day and one expiry. */
export interface Expiry extends Market {
  spot: number;
  maturity: number;
  quotes: MergedQuote[];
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
  /** Of the expiry's `quotes`, under this density. */
  prices: Float64Array;
  /** The effective number of parameters, where the estimator has one. */
  freedom?: number;
  /** Strikes whose quotes were given little weight. */
  outliers?: number[];
}
