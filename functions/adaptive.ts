import { call } from "./call";

/**
 * The volatility of returns, over the longest recent interval in which it looks constant.
 * @customfunction VOL_ADAPTIVE
 * @cancelable
 * @param returns One series of returns, in decimals or percent, with or without dates and a header.
 * @param [options] Further settings, such as "data=prices; output=next_volatility".
 */
export function volAdaptive(
  returns: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("VOL_ADAPTIVE", [returns, options], invocation);
}
