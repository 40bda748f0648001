import { call } from "./call";

/**
 * Fits a rating model to financial ratios and default flags, by a support vector machine.
 * @customfunction SVM_FIT
 * @cancelable
 * @param ratios Financial ratios with one row per firm, with or without headers and names.
 * @param defaults The default flag of each firm: 1 and 0, 1 and -1, TRUE and FALSE, or words.
 * @param [options] Further settings, such as "prior=2%; kernel=anisotropic; output=validation".
 */
export function svmFit(
  ratios: any[][],
  defaults: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("SVM_FIT", [ratios, defaults, options], invocation);
}

/**
 * The score, default probability and grade of each firm, from a rating model.
 * @customfunction SVM_RATE
 * @cancelable
 * @param model The cells that QF.SVM_FIT returned.
 * @param ratios The ratios of the firms to rate, under the headers of the fit or in its order.
 * @param [options] Further settings, such as "output=drivers".
 */
export function svmRate(
  model: any[][],
  ratios: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("SVM_RATE", [model, ratios, options], invocation);
}

/**
 * Chooses the financial ratios that best tell defaults from sound firms.
 * @customfunction SVM_SELECT
 * @cancelable
 * @param ratios Financial ratios with one row per firm, with or without headers and names.
 * @param defaults The default flag of each firm: 1 and 0, 1 and -1, TRUE and FALSE, or words.
 * @param [options] Further settings, such as "method=l1; count=5".
 */
export function svmSelect(
  ratios: any[][],
  defaults: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("SVM_SELECT", [ratios, defaults, options], invocation);
}

/**
 * The accuracy ratio of any rating score, or its AUC or power curve.
 * @customfunction RATING_POWER
 * @cancelable
 * @param scores The score of each firm. A higher one is riskier.
 * @param defaults The default flag of each firm: 1 and 0, 1 and -1, TRUE and FALSE, or words.
 * @param [options] Further settings, such as "riskier=lower; output=auc".
 */
export function ratingPower(
  scores: any[][],
  defaults: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("RATING_POWER", [scores, defaults, options], invocation);
}

/**
 * Financial ratios from the items of balance sheets and income statements.
 * @customfunction FINANCIAL_RATIOS
 * @cancelable
 * @param statements One statement per row, under headers such as total_assets, sales and net_income.
 * @param [options] Further settings, such as "columns=all".
 */
export function financialRatios(
  statements: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("FINANCIAL_RATIOS", [statements, options], invocation);
}

/**
 * The Basel capital requirement per unit of a corporate exposure, by the IRB formula.
 * @customfunction BASEL_CAPITAL
 * @cancelable
 * @param pd The default probability within one year, such as 0.01.
 * @param [lgd] The loss given default, such as 0.45.
 * @param [maturity] The effective maturity in years, such as 2.5.
 * @param [options] Further settings, such as "sales=20; output=risk_weight".
 */
export function baselCapital(
  pd: any[][],
  lgd: any[][],
  maturity: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("BASEL_CAPITAL", [pd, lgd, maturity, options], invocation);
}
