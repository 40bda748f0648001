import { NoAnswer } from "../../numerics/failure";
import { median } from "../../numerics/statistics";
import { impliedDeviation } from "../options/black";
import {
  halfSpread,
  intrinsicValue,
  mid,
  tickSize,
  type Market,
  type MergedQuote,
} from "../options/chain";

/** What a density should price: the undiscounted out-of-the-money option, with the forward as one. */
export interface Target {
  strike: number;
  value: number;
  /** The size of its error, up to a factor that all targets share. */
  noise: number;
  /** The quote says only that the option is worth no more than `value`. */
  capOnly: boolean;
  /** The noise of one of its trades. */
  singleNoise: number;
  quote: MergedQuote;
}

export interface Targets {
  /** By ascending strike. */
  targets: Target[];
  /** Implied σ√T at the money, the unit of log-moneyness. */
  deviation: number;
  /** The least that the shared factor of the errors can be in a market. */
  leastError: number;
  /** The prices have neither spreads nor rounding, so they may come from a model and be exact. */
  unrounded: boolean;
}

export const FEWEST_STRIKES = 3;

export function pricingTargets(
  quotes: MergedQuote[],
  market: Market,
  sides: "best side" | "both sides" = "best side",
): Targets {
  const unit = market.forward * market.discount;
  const spreads = quotes.filter((quote) => quote.ask > quote.bid).length > quotes.length / 2;
  const tick = tickSize(quotes) / unit;
  const used = spreads || sides === "both sides" ? quotes : preferOutOfTheMoney(quotes, market);
  const atMinimum = minimumPriced(used, market);
  const targets = used.map((quote): Target => {
    const intrinsic = intrinsicValue(quote, market);
    const capOnly = quote.bid - intrinsic <= 1e-12 * unit || atMinimum.has(quote);
    const value = Math.max(0, (capOnly ? quote.ask : mid(quote)) - intrinsic) / unit;
    return {
      strike: quote.strike / market.forward,
      value,
      capOnly,
      noise: halfSpread(quote) / unit,
      singleNoise: NaN,
      quote,
    };
  });
  const deviation = atTheMoneyDeviation(targets);
  const atTheMoney = 0.4 * deviation;
  const narrowest = Math.max(tick / 2, median(targets.map(({ noise }) => noise)) / 20);
  targets.forEach((target, i) => {
    // A price in the money carries the errors of the forward and the rate, the more so the deeper.
    const depth = intrinsicValue(used[i], market) / (unit * atTheMoney);
    const size = depth > 0 ? 1 + (depth / 2) ** 4 : 0.1 + target.value / atTheMoney;
    const noise = spreads ? Math.max(target.noise, narrowest) : atTheMoney * Math.sqrt(size);
    target.singleNoise = noise;
    target.noise = noise / Math.sqrt(Math.min(used[i].count, 4));
  });
  // A true price lies anywhere in its spread. Settlement prices have errors that run smoothly
  // across strikes, which a fit cannot tell from the density, so their size must be assumed.
  const leastError = spreads ? 0.5 : Math.max(0.003, (0.3 * tick) / atTheMoney);
  return { targets, deviation, leastError, unrounded: !spreads && tick === 0 };
}

/** Without spreads nothing tells how good a quote is, and those in the money are often stale. */
function preferOutOfTheMoney(quotes: MergedQuote[], { forward }: Market): MergedQuote[] {
  return quotes.filter((quote, i) => {
    const paired = quotes[i + quote.type]?.strike === quote.strike;
    return !paired || quote.type === (quote.strike >= forward ? 1 : -1);
  });
}

/** Exchanges settle worthless options at their lowest price, which then repeats along a wing. */
function minimumPriced(quotes: MergedQuote[], market: Market): Set<MergedQuote> {
  const outside = quotes.filter((q) => q.bid === q.ask && intrinsicValue(q, market) === 0);
  const lowest = outside.reduce((least, { ask }) => Math.min(least, ask), Infinity);
  const cheapest = outside.filter(({ ask }) => ask === lowest);
  const repeats = (type: number): boolean => cheapest.filter((q) => q.type === type).length > 1;
  return new Set(repeats(1) || repeats(-1) ? cheapest : []);
}

function atTheMoneyDeviation(targets: Target[]): number {
  const priced = targets.filter((t) => !t.capOnly && t.value < Math.min(1, t.strike));
  const strikes = new Set(priced.map(({ strike }) => strike)).size;
  if (strikes < FEWEST_STRIKES) {
    throw new NoAnswer(
      `chain: a density needs at least ${FEWEST_STRIKES} strikes whose price lies within its ` +
        `no-arbitrage bounds and above the minimum, but this chain has ${strikes}. ` +
        "Check that calls and puts are not swapped, and check the spot and the rate.",
    );
  }
  const nearest = priced
    .sort((a, b) => Math.abs(a.strike - 1) - Math.abs(b.strike - 1))
    .slice(0, 3);
  return median(nearest.map(deviationOf));
}

/** The implied σ√T of a value within its bounds. */
export function deviationOf({ strike, value }: Pick<Target, "strike" | "value">): number {
  const root = Math.sqrt(strike);
  const room = (Math.min(1, strike) - value) / root;
  return impliedDeviation(Math.abs(Math.log(strike)), Math.log(value / root), room);
}

/** The lowest and the highest strike with a price. */
export function quotedRange(targets: Target[]): [number, number] {
  const priced = targets.filter(({ capOnly }) => !capOnly);
  return [priced[0].quote.strike, priced[priced.length - 1].quote.strike];
}
