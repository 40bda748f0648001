import { call } from "./call";

/**
 * The summary of a fitted model, or any table that it holds.
 * @customfunction MODEL
 * @cancelable
 * @param model The cells that a fit such as DSFM_FIT or SVM_FIT returned.
 * @param [options] Further settings, such as "output=loadings".
 */
export function inspectModel(
  model: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("MODEL", [model, options], invocation);
}
