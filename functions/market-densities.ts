import { call } from "./call";

/**
 * Implied densities day by day: their moments, the corridor that they predict, and its test.
 * @customfunction SPD_HISTORY
 * @cancelable
 * @param quotes Option quotes of many days, as for SPD, with date, maturity and spot columns.
 * @param maturity Years ahead.
 * @param [options] Further settings, such as "level=0.9; output=coverage".
 */
export function spdHistory(
  quotes: any[][],
  maturity: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("SPD_HISTORY", [quotes, maturity, options], invocation);
}

/**
 * The density of a future price from its own history, by a diffusion or a GARCH model.
 * @customfunction SPD_HISTORICAL
 * @cancelable
 * @param prices One series of prices, with or without dates and a header.
 * @param maturity Years ahead.
 * @param [options] Further settings, such as "method=garch; drift=0.03".
 */
export function spdHistorical(
  prices: any[][],
  maturity: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("SPD_HISTORICAL", [prices, maturity, options], invocation);
}

/**
 * The pricing kernel, relative risk aversion and utility that two densities imply.
 * @customfunction PRICING_KERNEL
 * @cancelable
 * @param implied The risk-neutral density, as SPD returns it.
 * @param historical The real-world density, as SPD_HISTORICAL returns it.
 * @param [maturity] Years to expiry, for the discount.
 * @param [rate] The interest rate, for the discount.
 * @param [options] Further settings, such as "output=risk_aversion".
 */
export function pricingKernel(
  implied: any[][],
  historical: any[][],
  maturity: any[][],
  rate: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("PRICING_KERNEL", [implied, historical, maturity, rate, options], invocation);
}

/**
 * The skewness or kurtosis trade on the gap between an implied and a historical density.
 * @customfunction SPD_TRADE
 * @cancelable
 * @param chain Option quotes, as for SPD.
 * @param historical The density of the same maturity, as SPD_HISTORICAL returns it.
 * @param spot The price of the underlying today.
 * @param maturity Years to expiry.
 * @param [rate] The interest rate.
 * @param [options] Further settings, such as "trade=kurtosis; output=payoff".
 */
export function spdTrade(
  chain: any[][],
  historical: any[][],
  spot: any[][],
  maturity: any[][],
  rate: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("SPD_TRADE", [chain, historical, spot, maturity, rate, options], invocation);
}
