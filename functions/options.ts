import { call } from "./call";

/**
 * The Black-Scholes price of a European option, or its greeks.
 * @customfunction BS_PRICE
 * @cancelable
 * @param type Call or put.
 * @param spot The price of the underlying today.
 * @param strike The strike.
 * @param maturity Years to expiry.
 * @param rate The interest rate, such as 0.03.
 * @param volatility The volatility, such as 0.2.
 * @param [dividend] The dividend yield, or the foreign rate for a currency.
 * @param [options] Further settings, such as "output=delta".
 */
export function bsPrice(
  type: any[][],
  spot: any[][],
  strike: any[][],
  maturity: any[][],
  rate: any[][],
  volatility: any[][],
  dividend: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call(
    "BS_PRICE",
    [type, spot, strike, maturity, rate, volatility, dividend, options],
    invocation,
  );
}

/**
 * The Black-Scholes volatility that a European option's price implies.
 * @customfunction IMPLIED_VOL
 * @cancelable
 * @param type Call or put.
 * @param spot The price of the underlying today.
 * @param strike The strike.
 * @param maturity Years to expiry.
 * @param rate The interest rate, such as 0.03.
 * @param price The option's price.
 * @param [dividend] The dividend yield, or the foreign rate for a currency.
 * @param [options] Further settings, such as "dividend=0.02".
 */
export function impliedVol(
  type: any[][],
  spot: any[][],
  strike: any[][],
  maturity: any[][],
  rate: any[][],
  price: any[][],
  dividend: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call(
    "IMPLIED_VOL",
    [type, spot, strike, maturity, rate, price, dividend, options],
    invocation,
  );
}
