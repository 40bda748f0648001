import { shown, wrongInput } from "../../cells/cell";
import { chainOptions, type Chain, type ChainQuote } from "../../cells/chain";
import { expiryOptions, inYears, selectExpiry, splitExpiries } from "../../cells/chain-expiry";
import { maturitySlip, positiveArgument, RATE } from "../../cells/market-options";
import { numberOption, required, type Settings } from "../../cells/option";
import type { Expiry } from "../../models/densities/estimate";
import { blackScholesPrice } from "../../models/options/black-scholes";
import { mergeQuotes, tickSize, type Market, type Trade } from "../../models/options/chain";
import {
  parityDiscount,
  parityForward,
  parityPairs,
  type ParityPairs,
} from "../../models/options/parity";
import { restated } from "../../models/options/restate";
import { Failure } from "../../numerics/failure";
import { median } from "../../numerics/statistics";

// From a chain as it was read to each expiry's prices, with their forward and discount factor.

export const marketOptions = {
  spot: positiveArgument("The price of the underlying today."),
  maturity: required(numberOption({ help: "Years to expiry.", above: 0, slip: maturitySlip })),
  rate: numberOption({
    help: "The interest rate.",
    otherwise: "from a column of rates, or from put-call parity if well determined, else 0",
    ...RATE,
  }),
  dividend: numberOption({
    help: "The dividend yield, for a chain that has no put-call parity.",
    otherwise: "0",
    ...RATE,
  }),
  forward: numberOption({
    help: "The forward price at expiry.",
    otherwise: "from put-call parity",
    above: 0,
  }),
  ...expiryOptions,
  ...chainOptions,
};

export type MarketSettings = Settings<typeof marketOptions>;

/** What pricing an expiry needs to know. */
type Terms = Pick<MarketSettings, "spot" | "maturity" | "rate" | "dividend" | "forward">;

interface Sourced {
  value: number;
  source: string;
}

export interface PricedChain extends Expiry {
  rate: number;
  rateSource: string;
  forwardSource: string;
  /** Quotes of this expiry, before repeated ones were merged. */
  observations: number;
  skipped: number;
  warnings: string[];
}

/** A rate from parity is used if its standard error is below half a percentage point. */
const RATE_PRECISION = 0.005;
/** Of the logarithm of the underlying within a day. */
const LARGEST_MOVE = 0.3;

export function priceChain(chain: Chain, settings: MarketSettings): PricedChain {
  const { quotes, warnings } = selectExpiry(chain.quotes, settings.maturity, settings);
  const priced = priceQuotes(chain, quotes, settings);
  return { ...priced, warnings: [...warnings, ...priced.warnings] };
}

export interface PricedExpiries {
  /** Nearest first, each with its own forward and discount factor. Never empty. */
  expiries: PricedChain[];
  /** Those of the expiries, each once, and one for each expiry that was left out. */
  warnings: string[];
}

/** Every expiry of one day. `maturity` serves only a chain that does not tell its own. */
export function priceExpiries(
  chain: Chain,
  settings: Omit<Terms, "maturity" | "forward"> & Partial<Terms> & Settings<typeof expiryOptions>,
): PricedExpiries {
  const { maturity, forward } = settings;
  const groups = splitExpiries(chain.quotes, settings);
  if (groups.length === 0 && maturity !== undefined)
    groups.push({ maturity, quotes: selectExpiry(chain.quotes, maturity, settings).quotes });
  if (groups.length === 0) {
    throw wrongInput(
      "chain",
      'nothing says when the options expire. Add a column "maturity" in years or "days", or the columns "date" and "expiry".',
    );
  }
  if (groups.length > 1 && forward !== undefined)
    throw wrongInput(
      "forward",
      "each expiry has its own, and the chain has several. Leave it out.",
    );
  const expiries: PricedChain[] = [];
  const leftOut: string[] = [];
  let firstFailure: Failure | undefined;
  for (const group of groups) {
    try {
      if (!(group.maturity > 0)) throw wrongInput("chain", "these options have expired.");
      expiries.push(priceQuotes(chain, group.quotes, { ...settings, ...group, forward }));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      firstFailure ??= error;
      leftOut.push(`The maturity ${inYears(group.maturity)} was left out (${error.message})`);
    }
  }
  if (firstFailure && expiries.length === 0) throw firstFailure;
  return { expiries, warnings: [...new Set(expiries.flatMap((e) => e.warnings)), ...leftOut] };
}

/** Quotes that are known to share one day and one expiry. */
export function priceQuotes(chain: Chain, selected: ChainQuote[], settings: Terms): PricedChain {
  const rate = median(selected.map((quote) => quote.rate).filter(Number.isFinite));
  if (settings.rate !== undefined || Number.isNaN(rate))
    return priceAtSpot(chain, selected, settings);
  return {
    ...priceAtSpot(chain, selected, { ...settings, rate }),
    rateSource: "the chain's column",
  };
}

function priceAtSpot(chain: Chain, selected: ChainQuote[], settings: Terms): PricedChain {
  const { spot, maturity, rate = 0, dividend = 0 } = settings;
  const levels = selected.map(({ underlying }) => underlying).filter((level) => level > 0);
  if (chain.form === "implied volatilities" || levels.every((level) => level === levels[0]))
    return priceSimultaneous(chain, selected, settings);
  const far = levels.find((level) => Math.abs(Math.log(level / spot)) > LARGEST_MOVE);
  if (far !== undefined) {
    throw wrongInput(
      "spot",
      `${shown(spot)} is far from the ${shown(far)} that the chain gives for the underlying. Check both.`,
    );
  }
  const atSpot = (market: Market): PricedChain => {
    const moved = (selected as (ChainQuote & Trade)[]).map((quote) =>
      restated(quote, market.forward * ((quote.underlying || spot) / spot), market),
    );
    return priceSimultaneous(chain, moved, settings);
  };
  // Moving the trades needs the forward, which parity gives once they are moved.
  const forward = settings.forward ?? spot * Math.exp((rate - dividend) * maturity);
  const priced = atSpot(atSpot({ forward, discount: Math.exp(-rate * maturity) }));
  const note = `The underlying moved between the trades, so each was repriced at the spot of ${shown(spot)} with its own implied volatility.`;
  return { ...priced, warnings: [...priced.warnings, note] };
}

function priceSimultaneous(chain: Chain, selected: ChainQuote[], settings: Terms): PricedChain {
  const { spot, maturity } = settings;
  const warnings: string[] = [];
  const inVolatilities = chain.form === "implied volatilities";
  const prices = inVolatilities ? [] : mergeQuotes(selected as Trade[]);
  const pairs = parityPairs(prices);
  if (pairs.strikes.length >= 3 && parityDiscount(pairs, 0).discount < 0) {
    throw wrongInput(
      "chain",
      "call minus put rises with the strike, but it must fall. Are calls and puts swapped?",
    );
  }
  const rate = findRate(pairs, tickSize(prices), settings);
  const discount = Math.exp(-rate.value * maturity);
  const forward = findForward(pairs, discount, settings);
  if (!(Math.abs(Math.log(forward.value / spot)) < 0.3 + 0.3 * maturity)) {
    throw wrongInput(
      "spot",
      `${shown(spot)} is far from the forward ${shown(Number(forward.value.toPrecision(6)))} (${forward.source}). Check the spot, and that calls and puts are not swapped.`,
    );
  }
  if (settings.dividend !== undefined && !forward.source.includes("dividend")) {
    warnings.push(
      `The dividend was not used, since the forward is ${settings.forward ? "given" : "known from put-call parity"}.`,
    );
  }
  if (forward.source.includes("dividend") && settings.dividend === undefined) {
    warnings.push(
      'No dividend was assumed for the forward. If there is one, add "dividend=" or "forward=".',
    );
  }
  const market = { forward: forward.value, discount };
  const trades = inVolatilities
    ? selected.map((quote) => fromVolatility(quote, market, maturity))
    : (selected as Trade[]).map(({ type, strike, bid, ask, time }) => ({
        type,
        strike,
        bid,
        ask,
        time,
      }));
  return {
    ...market,
    spot,
    maturity,
    quotes: inVolatilities ? mergeQuotes(trades) : prices,
    trades,
    forwardFromParity: forward.source === "put-call parity",
    rate: rate.value,
    rateSource: rate.source,
    forwardSource: forward.source,
    observations: selected.length,
    skipped: chain.skipped,
    warnings,
  };
}

function findRate(pairs: ParityPairs, tick: number, { rate, maturity }: Terms): Sourced {
  if (rate !== undefined) return { value: rate, source: "given" };
  if (pairs.strikes.length >= 3) {
    const { discount, error } = parityDiscount(pairs, tick);
    const value = -Math.log(discount) / maturity;
    const plausible = value > -0.02 && value < 0.5;
    if (plausible && error / (discount * maturity) < RATE_PRECISION)
      return { value, source: "put-call parity" };
  }
  return { value: 0, source: "zero, as put-call parity does not determine it" };
}

function findForward(pairs: ParityPairs, discount: number, settings: Terms): Sourced {
  const { spot, maturity, rate, dividend = 0, forward } = settings;
  if (forward !== undefined) return { value: forward, source: "given" };
  if (pairs.strikes.length)
    return { value: parityForward(pairs, discount), source: "put-call parity" };
  if (rate !== undefined)
    return {
      value: spot * Math.exp((rate - dividend) * maturity),
      source: "spot, rate and dividend",
    };
  throw wrongInput(
    "chain",
    'no strike has both a call price and a put price, so parity cannot give the forward. Give the rate (and "dividend=" if there is one), or "forward=".',
  );
}

function fromVolatility(
  { type, strike, ask, time }: ChainQuote,
  { forward, discount }: Market,
  maturity: number,
): Trade {
  const sign = type ?? (strike >= forward ? 1 : -1);
  const price =
    discount *
    blackScholesPrice({ type: sign, spot: forward, strike, maturity, rate: 0, dividend: 0 }, ask);
  return { type: sign, strike, bid: price, ask: price, time };
}
