import { call } from "./call";

/**
 * The risk-neutral density of the underlying at expiry, from option quotes.
 * @customfunction SPD
 * @cancelable
 * @param chain Strikes with the prices, bids and asks, or implied volatilities of their options.
 * @param spot The price of the underlying today.
 * @param maturity Years to expiry.
 * @param [rate] The interest rate, such as 0.03.
 * @param [options] Further settings, such as "forward=101.5; output=summary".
 */
export function spd(
  chain: any[][],
  spot: any[][],
  maturity: any[][],
  rate: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("SPD", [chain, spot, maturity, rate, options], invocation);
}

/**
 * The value of any payoff at expiry under a density. Discounted only with "rate=" and "maturity=".
 * @customfunction SPD_PRICE
 * @cancelable
 * @param density Strike, density and perhaps cdf, as SPD returns them.
 * @param payoff Text such as "call 95 - call 105"; or type, strike and quantity; or price and payoff.
 * @param [options] Further settings, such as "rate=0.03; maturity=0.25".
 */
export function spdPrice(
  density: any[][],
  payoff: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("SPD_PRICE", [density, payoff, options], invocation);
}

/**
 * The price that the underlying ends below with a given probability, under a density.
 * @customfunction SPD_INV
 * @cancelable
 * @param density Strike, density and perhaps cdf, as SPD returns them.
 * @param probability The probability, such as 0.05.
 * @param [options] Further settings, such as "decimal=comma".
 */
export function spdInv(
  density: any[][],
  probability: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("SPD_INV", [density, probability, options], invocation);
}
