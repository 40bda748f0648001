import { NoAnswer } from "../../numerics/failure";
import { median, standardDeviation } from "../../numerics/statistics";
import type { OptionSign } from "../options/black-scholes";
import {
  halfSpread,
  intrinsicValue,
  mergeQuotes,
  mid,
  tickSize,
  type MergedQuote,
  type Quote,
} from "../options/chain";
import type { Expiry } from "./estimate";
import { pricingTargets } from "./targets";

/** One trade or quote, undiscounted and with the forward as one. */
export interface Observation {
  /** Its place among the expiry's trades. */
  trade: number;
  type: OptionSign;
  strike: number;
  /** The price less its intrinsic value, which noise can make negative. */
  value: number;
  /** The size of its error, up to a factor that all share. */
  noise: number;
  time: number;
  /** It is a single price in the money, and its strike has one out of the money too. */
  spare: boolean;
}

export interface Observations {
  /** By strike. */
  list: Observation[];
  deviation: number;
  /** The least that the shared factor of the errors can be. */
  leastError: number;
}

/** The assumed size of an option's error counts as this many of its trades. */
const PRIOR_TRADES = 3;

const keyOf = ({ type, strike }: Quote): number => type * strike;

/** Every trade that says more than that its option is nearly worthless. */
export function observationsOf(expiry: Expiry): Observations {
  const { quotes, trades, forward, discount } = expiry;
  const unit = forward * discount;
  const preferred = pricingTargets(quotes, expiry);
  const used = new Set(preferred.targets.map(({ quote }) => quote));
  const groups = new Map<number, Observation[]>();
  const options = pricingTargets(quotes, expiry, "both sides").targets.filter(
    ({ quote, capOnly }) => !capOnly || (quote.bid > 0 && intrinsicValue(quote, expiry) > 0),
  );
  const byKey = new Map(options.map((target) => [keyOf(target.quote), target]));
  options.forEach(({ quote }) => groups.set(keyOf(quote), []));
  trades.forEach((trade, i) => {
    const target = byKey.get(keyOf(trade));
    if (!target) return;
    groups.get(keyOf(trade))?.push({
      trade: i,
      type: trade.type,
      strike: target.strike,
      value: (mid(trade) - intrinsicValue(trade, expiry)) / unit,
      noise: target.singleNoise,
      time: trade.time,
      spare: !used.has(target.quote),
    });
  });
  learnNoise([...groups.values()], tickSize(quotes) / unit);
  const { deviation, leastError, unrounded } = preferred;
  return { list: [...groups.values()].flat(), deviation, leastError: unrounded ? 0 : leastError };
}

/** Repeated trades of an option show the size of its error. */
function learnNoise(groups: Observation[][], tick: number): void {
  const repeated = groups.flatMap((group) => {
    const values = valuesOf(group);
    // One order that is filled in pieces repeats its price, and shows nothing.
    const spare = new Set(values).size - 1;
    const variance = (standardDeviation(values) ** 2 * values.length) / (values.length - 1);
    return spare > 0
      ? [{ group, spare, ratio: (variance + tick ** 2 / 12) / group[0].noise ** 2 }]
      : [];
  });
  const typical = median(repeated.map(({ ratio }) => ratio));
  if (!(typical > 1e-12)) return;
  for (const { group, ratio, spare } of repeated) {
    const factor = Math.max(ratio / typical, 1e-6) ** (spare / (spare + PRIOR_TRADES) / 2);
    group.forEach((observation) => (observation.noise *= factor));
  }
}

/** The expiry's merged quotes, if its observations had these values. */
export function requoted(expiry: Expiry, list: Observation[], values: Float64Array): MergedQuote[] {
  const trades: Quote[] = [...expiry.trades];
  list.forEach(({ trade }, i) => {
    const quote = trades[trade];
    const price = values[i] * expiry.forward * expiry.discount + intrinsicValue(quote, expiry);
    const half = halfSpread(quote);
    trades[trade] = { ...quote, bid: Math.max(price - half, 0), ask: Math.max(price + half, 0) };
  });
  return mergeQuotes(trades);
}

/** Observations grouped by strike. */
export interface StrikeGroups {
  strikes: Float64Array;
  /** For each observation, the place of its strike, or −1 if it is not used. */
  places: Int32Array;
  /** The precision of each strike's mean. */
  weights: Float64Array;
  means: (values: Float64Array) => Float64Array;
}

export function groupByStrike(
  list: Observation[],
  uses: (observation: Observation) => boolean,
  fewest: number,
): StrikeGroups {
  const strikes: number[] = [];
  const places = Int32Array.from(list, (observation) => {
    if (!uses(observation)) return -1;
    if (observation.strike !== strikes.at(-1)) strikes.push(observation.strike);
    return strikes.length - 1;
  });
  refuseFewStrikes(strikes.length, fewest);
  const totals = (of: (i: number) => number): Float64Array => {
    const total = new Float64Array(strikes.length);
    places.forEach((place, i) => place >= 0 && (total[place] += of(i) / list[i].noise ** 2));
    return total;
  };
  const weights = totals(() => 1);
  return {
    strikes: Float64Array.from(strikes),
    places,
    weights,
    means: (values) => totals((i) => values[i]).map((total, j) => total / weights[j]),
  };
}

export function refuseFewStrikes(found: number, fewest: number): void {
  if (found >= fewest) return;
  throw new NoAnswer(
    `chain: this method needs at least ${fewest} strikes with a telling price, but the expiry has ${found}. Use "method=spline".`,
  );
}

export const valuesOf = (list: Observation[]): Float64Array =>
  Float64Array.from(list, ({ value }) => value);
