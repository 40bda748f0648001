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
