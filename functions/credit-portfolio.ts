import { call } from "./call";

/**
 * Value at risk of a loan book from defaults, with expected shortfall and each loan's contribution, under a Gaussian or t copula.
 * @customfunction CREDIT_VAR
 * @cancelable
 * @param loans A table with the column pd, and perhaps exposure, recovery or lgd, sector, name, correlation and count.
 * @param correlation The asset correlation, such as 0.2; or a list or a matrix of them, with the names of the sectors.
 * @param [level] The confidence level, such as 0.999, or a range of levels.
 * @param [options] Further settings, such as "copula=t; df=4" or "output=es" or "output=contributions".
 */
export function creditVar(
  loans: any[][],
  correlation: any[][],
  level: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("CREDIT_VAR", [loans, correlation, level, options], invocation);
}

/**
 * The default correlation and joint default probability of two borrowers from their asset correlation, or the reverse.
 * @customfunction DEFAULT_CORRELATION
 * @cancelable
 * @param pd1 The default probability of one borrower.
 * @param pd2 The default probability of the other.
 * @param dependence Their asset correlation, or theta under a Gumbel copula.
 * @param [options] Further settings, such as "output=joint_probability" or "copula=t; df=4" or "given=default_correlation; output=parameter".
 */
export function defaultCorrelation(
  pd1: any[][],
  pd2: any[][],
  dependence: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("DEFAULT_CORRELATION", [pd1, pd2, dependence, options], invocation);
}

/**
 * The rating transition matrix from histories or counts, with standard errors, tests that it is constant, and bootstrap intervals over several periods.
 * @customfunction RATING_MIGRATION
 * @cancelable
 * @param ratings A matrix of counts; a table with the columns from and to, or id, date and rating; or a row of ratings for each firm.
 * @param [periods] The number of periods that the matrix spans. The default is 1.
 * @param [options] Further settings, such as "output=transitions" or "output=tests" or "correlation=0.2; output=default_curve".
 */
export function ratingMigration(
  ratings: any[][],
  periods: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("RATING_MIGRATION", [ratings, periods, options], invocation);
}
