import { NoAnswer } from "../../numerics/failure";
import { blackScholesPrice, impliedVolatility } from "./black-scholes";
import { mid, type Market, type Quote } from "./chain";

/** A quote made while the forward stood at `then`, at the market's forward and the same volatility. */
export function restated<Q extends Quote>(
  quote: Q,
  then: number,
  { forward, discount }: Market,
): Q {
  if (then === forward) return quote;
  const { type, strike } = quote;
  const contract = { type, strike, maturity: 1, rate: 0, dividend: 0 };
  let deviation = 0;
  try {
    deviation = impliedVolatility({ ...contract, spot: then }, mid(quote) / discount);
  } catch (error) {
    // A price outside its bounds moves as its intrinsic value does.
    if (!(error instanceof NoAnswer)) throw error;
  }
  const priceAt = (spot: number): number => blackScholesPrice({ ...contract, spot }, deviation);
  const change = discount * (priceAt(forward) - priceAt(then));
  const moved = (price: number): number => price && Math.max(price + change, 0);
  return { ...quote, bid: moved(quote.bid), ask: moved(quote.ask) };
}
