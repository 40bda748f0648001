import { call } from "./call";

/**
 * Fits a copula to the dependence between variables, with standard errors.
 * @customfunction COPULA_FIT
 * @cancelable
 * @param data Returns or other observations with one column per variable, with or without dates and headers.
 * @param [family] gaussian, t, or an Archimedean family by name or by Nelsen's number. If left out, the best by AIC.
 * @param [options] Further settings, such as "method=tau; rotation=180" or "output=ranking" or "window=250; output=moving".
 */
export function copulaFit(
  data: any[][],
  family: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("COPULA_FIT", [data, family, options], invocation);
}

/**
 * The distribution function of a copula at each point.
 * @customfunction COPULA_CDF
 * @cancelable
 * @param u One point per row, with a column for each variable and coordinates between 0 and 1.
 * @param family gaussian, t, or an Archimedean family such as clayton, gumbel, frank or joe, or its number in Nelsen's table.
 * @param theta The parameter. For gaussian and t a correlation or a correlation matrix. Or the table that COPULA_FIT returned.
 * @param [options] Further settings, such as "df=4" or "rotation=180".
 */
export function copulaCdf(
  u: any[][],
  family: any[][],
  theta: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("COPULA_CDF", [u, family, theta, options], invocation);
}

/**
 * The density of a copula at each point.
 * @customfunction COPULA_PDF
 * @cancelable
 * @param u One point per row, with a column for each variable and coordinates between 0 and 1.
 * @param family gaussian, t, or an Archimedean family such as clayton, gumbel, frank or joe, or its number in Nelsen's table.
 * @param theta The parameter. For gaussian and t a correlation or a correlation matrix. Or the table that COPULA_FIT returned.
 * @param [options] Further settings, such as "df=4" or "rotation=180; log=true".
 */
export function copulaPdf(
  u: any[][],
  family: any[][],
  theta: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("COPULA_PDF", [u, family, theta, options], invocation);
}

/**
 * Random points of a copula, one per row. Equal seeds give equal draws.
 * @customfunction COPULA_RAND
 * @cancelable
 * @param n The number of rows.
 * @param family gaussian, t, or an Archimedean family such as clayton, gumbel, frank or joe, or its number in Nelsen's table.
 * @param theta The parameter. For gaussian and t a correlation or a correlation matrix. Or the table that COPULA_FIT returned.
 * @param [options] Further settings, such as "columns=5; df=4; seed=2".
 */
export function copulaRand(
  n: any[][],
  family: any[][],
  theta: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("COPULA_RAND", [n, family, theta, options], invocation);
}
