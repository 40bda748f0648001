import { normalCdf, normalPdf } from "../../../numerics/normal";
import { countBelow, median } from "../../../numerics/statistics";
import { impliedDeviation } from "../../options/black";
import {
  halfSpread,
  intrinsicValue,
  mid,
  tickSize,
  type Market,
  type MergedQuote,
} from "../../options/chain";

/** One expiry's implied volatilities, by ascending moneyness. */
export interface QuotedSmile {
  maturity: number;
  moneyness: Float64Array;
  volatility: Float64Array;
  /** Precisions, which are one for a quote that only has the usual error. */
  weights: Float64Array;
  /** The least relative error of a volatility of weight one. */
  leastError: number;
}

/** Relative errors of a volatility: of a good quote, of the best, and of one that says nothing. */
const USUAL_ERROR = 0.003;
export const MARKET_ERROR = 0.002;
const USELESS_ERROR = 0.15;
/** Prices with neither spreads nor rounding may come from a model. */
const MODEL_ERROR = 1e-6;
/** Relative, with a rate or a dividend that is a point off. A price deep in the money carries it in full. */
const forwardError = (maturity: number): number => 0.001 + 0.01 * maturity;

/** For each strike, the volatility of the option that tells it best, if any does. */
export function quotedSmile(
  quotes: MergedQuote[],
  market: Market,
  maturity: number,
): QuotedSmile & { quotes: MergedQuote[] } {
  const unit = market.forward * market.discount;
  const tick = tickSize(quotes);
  const exact = tick === 0 && quotes.every(({ bid, ask }) => bid === ask);
  const floor = minimumPrice(quotes, market, tick);
  const read = quotes.flatMap((quote, i) => {
    const intrinsic = intrinsicValue(quote, market);
    const paired = quotes[i + quote.type]?.strike === quote.strike;
    if (paired && quote.type !== (quote.strike >= market.forward ? 1 : -1)) return [];
    const moneyness = quote.strike / market.forward;
    const value = (mid(quote) - intrinsic) / unit;
    const room = Math.min(1, moneyness) - value;
    if (quote.bid <= floor || value * unit <= 1e-10 * intrinsic || room <= 0) return [];
    const [distance, root] = [Math.abs(Math.log(moneyness)), Math.sqrt(moneyness)];
    const deviation = impliedDeviation(distance, Math.log(value / root), room / root);
    const depth = intrinsic > 0 && !exact ? 2 * normalCdf(distance / deviation) - 1 : 0;
    const noise = Math.hypot(
      (halfSpread(quote) / 2 + 0.3 * tick) / unit,
      forwardError(maturity) * depth,
    );
    const error = noise / (deviation * normalPdf(deviation / 2 - Math.log(moneyness) / deviation));
    return error < USELESS_ERROR ? [{ quote, moneyness, deviation, error }] : [];
  });
  return {
    maturity,
    quotes: read.map(({ quote }) => quote),
    moneyness: Float64Array.from(read, ({ moneyness }) => moneyness),
    volatility: Float64Array.from(read, ({ deviation }) => deviation / Math.sqrt(maturity)),
    weights: Float64Array.from(read, ({ error }) => 1 / (1 + (error / USUAL_ERROR) ** 2)),
    leastError: exact ? MODEL_ERROR : MARKET_ERROR,
  };
}

/** Exchanges settle worthless options at one tick, or at a lowest price that repeats along a wing. */
function minimumPrice(quotes: MergedQuote[], market: Market, tick: number): number {
  const outside = quotes.filter((q) => q.bid === q.ask && intrinsicValue(q, market) === 0);
  const lowest = outside.reduce((least, { ask }) => Math.min(least, ask), Infinity);
  const repeats = (type: number): boolean =>
    outside.filter((quote) => quote.ask === lowest && quote.type === type).length > 1;
  return lowest < 1.5 * tick || repeats(1) || repeats(-1) ? lowest : 0;
}

/** σ√τ of the quotes nearest the money. */
export function centralDeviation({ moneyness, volatility, maturity }: QuotedSmile): number {
  const centre = Math.min(countBelow(moneyness, 1), moneyness.length - 1);
  return median(volatility.subarray(Math.max(centre - 2, 0), centre + 2)) * Math.sqrt(maturity);
}

/** Where a maturity lies: the expiry that ends its interval, and how far it is on the way there. */
export function intervalOf(
  expiries: { maturity: number }[],
  maturity: number,
): { index: number; share: number } {
  const found = expiries.findIndex((expiry) => expiry.maturity >= maturity * (1 - 1e-12));
  const index = found < 0 ? expiries.length - 1 : found;
  const start = expiries[index - 1]?.maturity ?? 0;
  return { index, share: (maturity - start) / (expiries[index].maturity - start) };
}

/** The moneyness that the quotes reach, which between two expiries moves in a straight line. */
export function quotedRange(smiles: QuotedSmile[], maturity: number): [number, number] {
  const { index, share } = intervalOf(smiles, maturity);
  const [early, late] = [smiles[Math.max(index - 1, 0)].moneyness, smiles[index].moneyness];
  const between = (from: number, to: number): number => from + Math.min(share, 1) * (to - from);
  return [between(early[0], late[0]), between(early[early.length - 1], late[late.length - 1])];
}

export function isQuoted(smiles: QuotedSmile[], moneyness: number, maturity: number): boolean {
  const [lowest, highest] = quotedRange(smiles, maturity);
  return moneyness >= lowest * (1 - 1e-9) && moneyness <= highest * (1 + 1e-9);
}
