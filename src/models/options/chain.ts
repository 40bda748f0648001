import { median } from "../../numerics/statistics";
import type { OptionSign } from "./black-scholes";

/** A single price has bid = ask. */
export interface Quote {
  type: OptionSign;
  strike: number;
  bid: number;
  ask: number;
}

export interface Trade extends Quote {
  /** In any unit; NaN if it is not known. */
  time: number;
}

/** All quotes of one option. */
export interface MergedQuote extends Quote {
  count: number;
}

export interface Market {
  forward: number;
  discount: number;
}

export function mid({ bid, ask }: Quote): number {
  return (bid + ask) / 2;
}

export function halfSpread({ bid, ask }: Quote): number {
  return (ask - bid) / 2;
}

export function intrinsicValue({ type, strike }: Quote, { forward, discount }: Market): number {
  return discount * Math.max(type * (forward - strike), 0);
}

/** One quote per option, by strike and with the call first. Repeated trades give their median. */
export function mergeQuotes(quotes: Quote[]): MergedQuote[] {
  const ordered = [...quotes].sort((a, b) => a.strike - b.strike || b.type - a.type);
  const groups: Quote[][] = [];
  for (const quote of ordered) {
    const group = groups.at(-1);
    if (group?.[0].strike === quote.strike && group[0].type === quote.type) group.push(quote);
    else groups.push([quote]);
  }
  return groups.map((group) => ({
    type: group[0].type,
    strike: group[0].strike,
    bid: median(group.map((quote) => quote.bid)),
    ask: median(group.map((quote) => quote.ask)),
    count: group.length,
  }));
}

/** The last decimal place that the prices use, or zero if they are not rounded. */
export function tickSize(quotes: Quote[]): number {
  const divides = (tick: number, price: number): boolean =>
    Math.abs(price / tick - Math.round(price / tick)) < 1e-6;
  const largest = quotes.reduce((most, { ask }) => Math.max(most, ask), 0);
  const ticks = [0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6].filter((tick) => tick > 1e-8 * largest);
  return (
    ticks.find((tick) => quotes.every((q) => divides(tick, q.bid) && divides(tick, q.ask))) ?? 0
  );
}
