import { countBelow } from "../../../numerics/statistics";
import type { OptionSign } from "../../options/black-scholes";
import type { Quote } from "../../options/chain";

export interface CheckedExpiry {
  maturity: number;
  /** By ascending strike. */
  quotes: Quote[];
  discount: number;
  /** Without it, only trades within the calls or within the puts are looked for. */
  forward?: number;
}

/** A negative amount is sold. */
export interface Leg {
  amount: number;
  quote: Quote;
  maturity: number;
}

export type ArbitrageKind =
  "lower_bound" | "upper_bound" | "vertical" | "butterfly" | "parity" | "calendar";

/** With a forward and cash where needed, the legs never pay less than nothing. */
export interface Arbitrage {
  kind: ArbitrageKind;
  /** What the trade brings in today. */
  gain: number;
  /** The first is the option that the others show to be mispriced. */
  legs: Leg[];
}

type Test = (trade: Arbitrage) => boolean;

/** Whether the underlying is among the things that the trade buys or sells. */
export function needsHedge({ kind, legs }: Arbitrage): boolean {
  const oneType = legs.every(({ quote }) => quote.type === legs[0].quote.type);
  const calls = legs.reduce(
    (total, { amount, quote }) => total + (quote.type === 1 ? amount : 0),
    0,
  );
  return kind === "lower_bound" || !oneType || (kind !== "calendar" && Math.abs(calls) > 1e-9);
}

/** Whether the gain depends on a forward or a discount factor, and not on the quotes alone. */
export function needsMarket(trade: Arbitrage): boolean {
  const [sold, bought] = trade.legs.map(({ quote }) => quote);
  if (needsHedge(trade)) return true;
  return trade.kind === "vertical"
    ? sold.type * (bought.strike - sold.strike) > 0
    : trade.kind !== "butterfly";
}

/** An option as the call that parity makes of it. The underlying is the call of strike zero. */
interface Offer {
  strike: number;
  ask: number;
  quote?: Quote;
}

/** Offers that together pay at least what a call does. */
interface Cover {
  kind: ArbitrageKind;
  cost: number;
  parts: [amount: number, offer: Offer][];
}

function asCall(
  price: number,
  { type, strike }: Quote,
  { discount, forward = 0 }: CheckedExpiry,
): number {
  return type === 1 ? price : price + discount * (forward - strike);
}

function lowerHull(offers: Offer[]): Offer[] {
  const hull: Offer[] = [];
  const slope = (a: Offer, b: Offer): number => (b.ask - a.ask) / (b.strike - a.strike);
  for (const offer of offers) {
    if (hull.at(-1)?.strike === offer.strike) continue;
    while (
      hull.length > 1 &&
      slope(hull[hull.length - 2], hull[hull.length - 1]) > slope(hull[hull.length - 1], offer)
    )
      hull.pop();
    hull.push(offer);
  }
  return hull;
}

/** For any strike, the cheapest cover of each kind among the options of one type, or of both. */
function coverFinder(expiry: CheckedExpiry, type?: OptionSign): (strike: number) => Cover[] {
  const { quotes, discount, forward } = expiry;
  const offers: Offer[] = quotes
    .filter((quote) => quote.type === (type ?? quote.type))
    .map((quote) => ({ strike: quote.strike, ask: asCall(quote.ask, quote, expiry), quote }))
    .sort((a, b) => a.strike - b.strike || a.ask - b.ask);
  // A put of strike zero is worth nothing, whatever the forward.
  if (forward !== undefined || type === -1)
    offers.unshift({ strike: 0, ask: discount * (forward ?? 0) });
  const cheapestSoFar = (list: Offer[], cost: (offer: Offer) => number): Offer[] => {
    let best = list[0];
    return list.map((offer) => (best = cost(offer) < cost(best) ? offer : best));
  };
  const below = cheapestSoFar(offers, ({ ask }) => ask);
  const above = cheapestSoFar(
    [...offers].reverse(),
    ({ ask, strike }) => ask + discount * strike,
  ).reverse();
  const hull = lowerHull(offers);
  const [strikes, corners] = [offers, hull].map((list) => list.map(({ strike }) => strike));
  return (strike) => {
    const covers: Cover[] = [];
    for (const offer of [
      below[countBelow(strikes, strike, true) - 1],
      above[countBelow(strikes, strike)],
    ]) {
      if (!offer) continue;
      const cost = offer.ask + discount * Math.max(offer.strike - strike, 0);
      covers.push({ kind: offer.quote ? "vertical" : "upper_bound", cost, parts: [[1, offer]] });
    }
    const corner = countBelow(corners, strike);
    const [left, right] = [hull[corner - 1], hull[corner]];
    if (left && right && right.strike > strike) {
      const share = (right.strike - strike) / (right.strike - left.strike);
      const cost = share * left.ask + (1 - share) * right.ask;
      covers.push({
        kind: "butterfly",
        cost,
        parts: [
          [share, left],
          [1 - share, right],
        ],
      });
    }
    return covers;
  };
}

/** Sells the quote, and buys `scale` times the cover, which is of another expiry or the same. */
function sale(quote: Quote, own: CheckedExpiry, cover: Cover, other = own, scale = 1): Arbitrage {
  const bought = cover.parts.flatMap(([amount, offer]) =>
    offer.quote ? [{ amount: scale * amount, quote: offer.quote, maturity: other.maturity }] : [],
  );
  return {
    kind: other === own ? cover.kind : "calendar",
    gain: asCall(quote.bid, quote, own) - scale * cover.cost,
    legs: [{ amount: -1, quote, maturity: own.maturity }, ...bought],
  };
}

const richest = (trades: Arbitrage[]): Arbitrage[] =>
  trades.sort((a, b) => b.gain - a.gain).slice(0, 1);

function withinExpiry(expiry: CheckedExpiry, pays: Test): Arbitrage[] {
  const { quotes, maturity, discount, forward } = expiry;
  const found = ([1, -1] as const).flatMap((type) => {
    const covers = coverFinder(expiry, type);
    return quotes
      .filter((quote) => quote.type === type)
      .flatMap((quote) => covers(quote.strike).map((cover) => sale(quote, expiry, cover)))
      .filter(pays);
  });
  if (forward === undefined) return found;
  quotes.forEach((quote, i) => {
    const floor = discount * quote.type * (forward - quote.strike);
    const trades: Arbitrage[] = [
      { kind: "lower_bound", gain: floor - quote.ask, legs: [{ amount: 1, quote, maturity }] },
    ];
    const twin = quotes[i + quote.type];
    if (twin?.strike === quote.strike) {
      const offer = { strike: twin.strike, ask: asCall(twin.ask, twin, expiry), quote: twin };
      trades.push(sale(quote, expiry, { kind: "parity", cost: offer.ask, parts: [[1, offer]] }));
    }
    found.push(...trades.filter(pays));
  });
  // Trades that mix calls and puts mostly repeat these, so only those in other options are added.
  const blamed = new Set(found.flatMap(({ legs }) => legs.map(({ quote }) => quote)));
  const covers = coverFinder(expiry);
  const isNew = (trade: Arbitrage): boolean =>
    pays(trade) && trade.legs.every(({ quote }) => !blamed.has(quote));
  const mixed = quotes.flatMap((quote) =>
    richest(
      covers(quote.strike)
        .map((cover) => sale(quote, expiry, cover))
        .filter(isNew),
    ),
  );
  return [...found, ...mixed];
}

/** In units of the discounted forward, an option is worth at least an earlier one of its moneyness. */
function acrossExpiries(expiries: CheckedExpiry[], pays: Test): Arbitrage[] {
  const known = expiries.flatMap((expiry) =>
    expiry.forward === undefined
      ? []
      : [{ expiry, forward: expiry.forward, covers: coverFinder(expiry) }],
  );
  return known.flatMap(({ expiry, forward }, j) =>
    expiry.quotes.flatMap((quote) =>
      richest(
        known.slice(j + 1).flatMap((later) => {
          const scale = (expiry.discount * forward) / (later.expiry.discount * later.forward);
          return later
            .covers((quote.strike * later.forward) / forward)
            .map((cover) => sale(quote, expiry, cover, later.expiry, scale))
            .filter((trade) => pays(trade) && trade.legs.length > 1);
        }),
      ),
    ),
  );
}

/**
 * For each European option, the best trade of each kind against it whose gain at the bids and asks
 * `pays`. Its other legs may lie at any strike. The expiries are nearest first.
 */
export function staticArbitrage(expiries: CheckedExpiry[], pays: Test): Arbitrage[] {
  const found = [
    ...expiries.flatMap((expiry) => withinExpiry(expiry, pays)),
    ...acrossExpiries(expiries, pays),
  ];
  return found.sort(
    ({ legs: [a] }, { legs: [b] }) =>
      a.maturity - b.maturity || a.quote.strike - b.quote.strike || b.quote.type - a.quote.type,
  );
}
