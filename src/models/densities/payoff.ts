import { countBelow } from "../../numerics/statistics";

/** What a claim pays at expiry. It is linear between its kinks, and beyond them. */
export interface Payoff {
  at: (price: number) => number;
  kinks: number[];
}

export const LEG_PAYOFFS = {
  call: (price: number, strike: number): number => Math.max(price - strike, 0),
  put: (price: number, strike: number): number => Math.max(strike - price, 0),
  digital_call: (price: number, strike: number): number => Number(price > strike),
  digital_put: (price: number, strike: number): number => Number(price < strike),
  forward: (price: number, strike: number): number => price - strike,
};

export interface Leg {
  type: keyof typeof LEG_PAYOFFS;
  strike: number;
  quantity: number;
}

export function payoffOfLegs(legs: Leg[]): Payoff {
  return {
    at: (price) =>
      legs.reduce((sum, leg) => sum + leg.quantity * LEG_PAYOFFS[leg.type](price, leg.strike), 0),
    kinks: legs.map(({ strike }) => strike),
  };
}

/** Joins points by lines, and extends the outer two. A price that comes twice is a jump. */
export function payoffThrough(prices: number[], values: number[]): Payoff {
  return {
    at(price) {
      const right = Math.min(Math.max(countBelow(prices, price), 1), prices.length - 1);
      const width = prices[right] - prices[right - 1];
      if (width === 0) return values[price > prices[right] ? right : right - 1];
      const slope = (values[right] - values[right - 1]) / width;
      return values[right - 1] + slope * (price - prices[right - 1]);
    },
    kinks: prices,
  };
}
