import { logRatio } from "../../numerics/elementary";

/** From positive prices, oldest first. */
export function simpleReturns(prices: Float64Array): Float64Array {
  return prices.subarray(1).map((price, i) => (price - prices[i]) / prices[i]);
}

export function logReturns(prices: Float64Array): Float64Array {
  return prices.subarray(1).map((price, i) => logRatio(price, prices[i]));
}
