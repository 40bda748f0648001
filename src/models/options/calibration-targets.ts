import { impliedDeviation } from "./black";
import type { OptionSign } from "./black-scholes";
import { intrinsicValue, mid, type Market, type Quote } from "./chain";

/** An option that a model is fitted to. */
export interface Target {
  type: OptionSign;
  strike: number;
  /** log(forward / strike). */
  moneyness: number;
  /** The price of one unit of time value: the discount factor times √(forward·strike). */
  unit: number;
  price: number;
  timeValue: number;
  volatility: number;
}

/** The targets of one expiry, by strike. */
export interface TargetString {
  maturity: number;
  targets: Target[];
}

/** Below this, the errors of a model's time value would show in its volatility. */
const LEAST_TIME_VALUE = 1e-9;

/** Undefined for a quote without a bid, or with a price that no volatility gives. */
function targetOf(quote: Quote, market: Market, maturity: number): Target | undefined {
  const { type, strike } = quote;
  const moneyness = Math.log(market.forward / strike);
  const unit = market.discount * Math.sqrt(market.forward * strike);
  const timeValue = (mid(quote) - intrinsicValue(quote, market)) / unit;
  const room = Math.exp(-Math.abs(moneyness) / 2) - timeValue;
  if (!(quote.bid > 0 && Math.min(timeValue, room) > LEAST_TIME_VALUE)) return undefined;
  const deviation = impliedDeviation(Math.abs(moneyness), Math.log(timeValue), room);
  const volatility = deviation / Math.sqrt(maturity);
  return { type, strike, moneyness, unit, price: mid(quote), timeValue, volatility };
}

/**
 * With `outside`, one target for each strike: the option out of the money, by parity where only the
 * other is quoted. `unusable` counts the quotes that were wanted but have no volatility.
 */
export function targetsOf(
  quotes: Quote[],
  market: Market,
  maturity: number,
  outside: boolean,
): { targets: Target[]; unusable: number } {
  const isOutside = ({ type, strike }: Pick<Quote, "type" | "strike">): boolean =>
    type === (strike >= market.forward ? 1 : -1);
  const quotedOutside = new Set(quotes.filter(isOutside).map(({ strike }) => strike));
  const wanted = quotes.filter((q) => !outside || isOutside(q) || !quotedOutside.has(q.strike));
  const targets = wanted.flatMap((quote): Target[] => {
    const target = targetOf(quote, market, maturity);
    if (!target) return [];
    if (!outside || isOutside(target)) return [target];
    return [{ ...target, type: target.type === 1 ? -1 : 1, price: target.unit * target.timeValue }];
  });
  return { targets, unusable: wanted.length - targets.length };
}

/** Weights that sum to one: the same for each maturity, as in Detlefsen and Härdle, or for each quote. */
export function plainWeights(strings: TargetString[], by: "maturity" | "quote"): number[] {
  const count = strings.reduce((total, { targets }) => total + targets.length, 0);
  return strings.flatMap(({ targets }) =>
    targets.map(() => 1 / (by === "quote" ? count : strings.length * targets.length)),
  );
}

/** Half the width in strike over spot of the volume error's region, which is centred on one. */
const halfWidth = (maturity: number): number => 0.2 + 0.1 * maturity;

/** Weights for the mean of a string's errors: joined by lines, and level beyond the outer ones. */
function stringWeights({ maturity, targets }: TargetString, spot: number): number[] {
  const half = halfWidth(maturity);
  const places = targets.map(({ strike }) => strike / spot - 1);
  const isInside = (place: number): boolean => Math.abs(place) <= half + 1e-12;
  const inside = [...new Set(places.filter(isInside))];
  return places.map((place) => {
    if (!isInside(place)) return 0;
    const at = inside.indexOf(place);
    const from = at > 0 ? (inside[at - 1] + place) / 2 : -half;
    const to = at + 1 < inside.length ? (place + inside[at + 1]) / 2 : half;
    return (to - from) / (2 * half * (places.lastIndexOf(place) - places.indexOf(place) + 1));
  });
}

/**
 * The volume under the squared errors is linear in them, so the volume error of Detlefsen and Härdle
 * is a weighted one. The region is cut to the quoted maturities; undefined if nothing is left of it.
 */
export function volumeWeights(
  strings: TargetString[],
  spot: number,
  [shortest, longest]: readonly number[],
): { weights: number[]; area: number } | undefined {
  const within = strings.map((string) => stringWeights(string, spot));
  const used = strings.flatMap((_, i) => (within[i].some(Boolean) ? [i] : []));
  const shares = strings.map(() => 0);
  used.slice(1).forEach((later, k) => {
    const [start, end] = [strings[used[k]].maturity, strings[later].maturity];
    const [from, to] = [Math.max(start, shortest), Math.min(end, longest)];
    if (to <= from) return;
    // Simpson's rule is exact for a linear width times a linear height.
    [from, (from + to) / 2, to].forEach((maturity, node) => {
      const slice = (((node === 1 ? 4 : 1) * (to - from)) / 6) * 2 * halfWidth(maturity);
      shares[later] += (slice * (maturity - start)) / (end - start);
      shares[used[k]] += (slice * (end - maturity)) / (end - start);
    });
  });
  const area = shares.reduce((total, share) => total + share, 0);
  if (area === 0) return undefined;
  return { area, weights: within.flatMap((own, i) => own.map((w) => (w * shares[i]) / area)) };
}
