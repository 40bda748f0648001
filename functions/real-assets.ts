import { call } from "./call";

/**
 * The trigger intensity of a catastrophe bond from a premium, a spread, a price or past events, and the fair price, spread and premium at an intensity.
 * @customfunction CAT_BOND
 * @cancelable
 * @param source One number, or a list of past events with their dates and sizes.
 * @param given What the source is: "intensity", "premium", "spread", "price" or "history".
 * @param maturity The years that the bond or the cover runs.
 * @param rate The riskless interest rate, continuously compounded.
 * @param [options] Further settings, such as "principal=450" or "threshold=8; output=intervals" or "spread=2.35%; output=price".
 */
export function catBond(
  source: any[][],
  given: any[][],
  maturity: any[][],
  rate: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("CAT_BOND", [source, given, maturity, rate, options], invocation);
}

/**
 * The value of land as an option to build on it, with the income that triggers building, elasticities and implied volatility.
 * @customfunction REAL_OPTION
 * @cancelable
 * @param income The yearly net income of the building, were it there now.
 * @param cost The cost of planning and building, without the land.
 * @param cap_rate The net income over the value of such a building, such as 0.06.
 * @param rate The riskless interest rate, continuously compounded.
 * @param [volatility] The yearly volatility of the income. Left out, it is implied by the price.
 * @param [price] The price of the land.
 * @param [appraisal] Another valuation of the land, to compare and blend with.
 * @param [options] Further settings, such as "output=trigger" or "output=implied_volatility" or "output=details".
 */
export function realOption(
  income: any[][],
  cost: any[][],
  cap_rate: any[][],
  rate: any[][],
  volatility: any[][],
  price: any[][],
  appraisal: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  const args = [income, cost, cap_rate, rate, volatility, price, appraisal, options];
  return call("REAL_OPTION", args, invocation);
}
