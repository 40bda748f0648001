import { call } from "./call";

/**
 * Efficiency of each unit against the best mixes of all units, by data envelopment analysis.
 * @customfunction DEA
 * @cancelable
 * @param inputs The units' inputs: a row for each unit and a column for each input, with or without names and headers.
 * @param outputs The outputs of the same units, in the same order.
 * @param [options] Further settings, such as "returns=constant; orientation=output; model=super; output=peers".
 */
export function dea(
  inputs: any[][],
  outputs: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("DEA", [inputs, outputs, options], invocation);
}

/**
 * Efficiency of each unit against the best single units, by the free disposal hull.
 * @customfunction FDH
 * @cancelable
 * @param inputs The units' inputs: a row for each unit and a column for each input, with or without names and headers.
 * @param outputs The outputs of the same units, in the same order.
 * @param [options] Further settings, such as "orientation=output; output=peers".
 */
export function fdh(
  inputs: any[][],
  outputs: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("FDH", [inputs, outputs, options], invocation);
}

/**
 * Efficiency of new or planned units against the frontier of existing ones.
 * @customfunction DEA_SCORE
 * @cancelable
 * @param inputs The inputs of the new units, a row for each.
 * @param outputs The outputs of the new units.
 * @param reference_inputs The inputs of the units that make the frontier.
 * @param reference_outputs The outputs of the units that make the frontier.
 * @param [options] Further settings, such as "returns=constant; hull=free; output=targets".
 */
export function deaScore(
  inputs: any[][],
  outputs: any[][],
  reference_inputs: any[][],
  reference_outputs: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call(
    "DEA_SCORE",
    [inputs, outputs, reference_inputs, reference_outputs, options],
    invocation,
  );
}

/**
 * Bias-corrected DEA scores with confidence intervals, by Simar and Wilson's bootstrap.
 * @customfunction DEA_BOOTSTRAP
 * @cancelable
 * @param inputs The units' inputs: a row for each unit and a column for each input, with or without names and headers.
 * @param outputs The outputs of the same units, in the same order.
 * @param [options] Further settings, such as "returns=constant; level=0.9; draws=1000".
 */
export function deaBootstrap(
  inputs: any[][],
  outputs: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("DEA_BOOTSTRAP", [inputs, outputs, options], invocation);
}

/**
 * Change in each unit's productivity between periods, split into catching up and frontier shift.
 * @customfunction DEA_MALMQUIST
 * @cancelable
 * @param inputs The names of the units and their inputs, with a row for each unit in each period.
 * @param outputs The outputs, in the same rows.
 * @param periods The period of each row. The names of the units may stand beside it.
 * @param [options] Further settings, such as "gaps=bridge; output=periods".
 */
export function deaMalmquist(
  inputs: any[][],
  outputs: any[][],
  periods: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("DEA_MALMQUIST", [inputs, outputs, periods, options], invocation);
}
