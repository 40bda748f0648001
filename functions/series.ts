import { call } from "./call";

/**
 * Simple or log returns from prices, with their dates and headers.
 * @customfunction RETURNS
 * @cancelable
 * @param prices Prices with one column per asset, with or without dates and headers.
 * @param [options] Further settings, such as "log=true".
 */
export function returns(
  prices: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("RETURNS", [prices, options], invocation);
}
