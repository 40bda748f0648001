import { wrongInput } from "../../../cells/cell";
import type { Chain, ChainQuote } from "../../../cells/chain";
import { mergeQuotes, tickSize, type MergedQuote, type Quote } from "../../../models/options/chain";
import {
  parityDiscount,
  parityForward,
  parityPairs,
  type ParityPairs,
} from "../../../models/options/parity";
import { median } from "../../../numerics/statistics";
import { priceQuotes } from "../../densities/chain-market";
import type { DaySettings } from "./day-options";
import { expiriesOf, listedSpot } from "./day-smiles";

/** What put-call parity tells of an expiry. Unlike pricing, this assumes nothing that it does not tell. */
export interface ExpiryParity {
  /** NaN if nothing tells it. */
  maturity: number;
  quotes: MergedQuote[];
  pairs: ParityPairs;
  forward?: number;
  discount?: number;
  /** The standard error of a discount factor that parity gave. */
  discountError?: number;
}

export interface DayParity {
  expiries: ExpiryParity[];
  spot?: number;
  warnings: string[];
}

type ParitySettings = Omit<DaySettings, "dividend" | "forward"> & Partial<DaySettings>;

function parityOf(quotes: MergedQuote[], maturity: number, rate?: number): ExpiryParity {
  const pairs = parityPairs(quotes);
  const line = pairs.strikes.length >= 3 ? parityDiscount(pairs, tickSize(quotes)) : undefined;
  if (line && !(line.discount > 0))
    throw wrongInput(
      "chain",
      "call minus put must fall as the strike rises, but it does not. Are calls and puts swapped?",
    );
  const discount = rate === undefined ? line?.discount : Math.exp(-rate * (maturity || 0));
  const forward = pairs.strikes.length ? parityForward(pairs, discount ?? 1) : undefined;
  if (forward !== undefined && !(forward > 0))
    throw wrongInput(
      "chain",
      "put-call parity gives a forward that is not positive. Check the columns of calls, puts and strikes.",
    );
  return {
    maturity,
    quotes,
    pairs,
    forward,
    discount,
    discountError: rate === undefined ? line?.error : undefined,
  };
}

export function dayParity(chain: Chain, settings: ParitySettings): DayParity {
  const { rate, dividend, forward } = settings;
  const { expiries, warnings } = expiriesOf(chain, settings);
  const spot = settings.spot ?? listedSpot(expiries);
  if ((rate || settings.rate_column) && Number.isNaN(expiries[0].maturity))
    throw wrongInput(
      "maturity",
      "the rate needs it, and the chain does not say when its options expire.",
    );
  const pricesOf = (quotes: ChainQuote[], maturity: number): MergedQuote[] => {
    const levels = new Set(quotes.map(({ underlying }) => underlying).filter((level) => level > 0));
    if (chain.form !== "implied volatilities" && levels.size < 2)
      return mergeQuotes(quotes as Quote[]);
    if (spot === undefined || !(maturity > 0))
      throw wrongInput(
        "chain",
        "to compare these quotes as prices of one moment, give the spot and the maturity.",
      );
    const priced = priceQuotes(chain, quotes, { spot, maturity, rate, dividend, forward });
    warnings.push(...priced.warnings);
    return priced.quotes;
  };
  // Parity is to tell the rate, so a column of rates stands in for it only when it is named.
  const rateOf = (quotes: ChainQuote[]): number | undefined => {
    const listed = quotes.map((quote) => quote.rate).filter(Number.isFinite);
    return settings.rate_column !== undefined && listed.length ? median(listed) : rate;
  };
  const live = expiries.filter(({ maturity }) => !(maturity < 0));
  if (live.length === 0) throw wrongInput("chain", "these options have expired.");
  if (live.length < expiries.length) warnings.push("Options that have expired were left out.");
  return {
    expiries: live.map(({ quotes, maturity }) =>
      parityOf(pricesOf(quotes, maturity), maturity, rateOf(quotes)),
    ),
    spot,
    warnings: [...new Set(warnings)],
  };
}
