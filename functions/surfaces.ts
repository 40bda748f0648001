import { call } from "./call";

/**
 * Finds the factors that move the implied volatility surface, and returns the model.
 * @customfunction DSFM_FIT
 * @cancelable
 * @param quotes Date, moneyness, maturity and iv; or date, strike, spot, rate, expiry, price and type.
 * @param [factors] The number of factors. 3 if left out.
 * @param [options] Further settings, such as "method=spline; output=loadings".
 */
export function dsfmFit(
  quotes: any[][],
  factors: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("DSFM_FIT", [quotes, factors, options], invocation);
}

/**
 * The implied volatility from a fitted surface model.
 * @customfunction DSFM_VOL
 * @cancelable
 * @param model The cells that DSFM_FIT returned.
 * @param moneyness Strike over forward. A column of these against a row of maturities gives a surface.
 * @param maturity Years to expiry.
 * @param [date] One of the model's days. The last if left out.
 * @param [options] Further settings, such as "loadings=0.1 0 0".
 */
export function dsfmVol(
  model: any[][],
  moneyness: any[][],
  maturity: any[][],
  date: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("DSFM_VOL", [model, moneyness, maturity, date, options], invocation);
}

/**
 * The loadings of new days under a fitted surface model.
 * @customfunction DSFM_LOADINGS
 * @cancelable
 * @param model The cells that DSFM_FIT returned.
 * @param quotes Date, moneyness, maturity and iv; or date, strike, spot, rate, expiry, price and type.
 * @param [options] Further settings, such as "output=fitted".
 */
export function dsfmLoadings(
  model: any[][],
  quotes: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("DSFM_LOADINGS", [model, quotes, options], invocation);
}

/**
 * Forecasts the loadings and the volatility surface, with intervals and scenarios.
 * @customfunction DSFM_FORECAST
 * @cancelable
 * @param model The cells that DSFM_FIT returned.
 * @param [horizon] The steps ahead, in the days of the model. 1 if left out.
 * @param [options] Further settings, such as "output=surface; level=99%".
 */
export function dsfmForecast(
  model: any[][],
  horizon: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("DSFM_FORECAST", [model, horizon, options], invocation);
}

/**
 * Tests the surface model's forecasts out of sample against sticky moneyness.
 * @customfunction DSFM_CONTEST
 * @cancelable
 * @param quotes Date, moneyness, maturity and iv; or date, strike, spot, rate, expiry, price and type.
 * @param [options] Further settings, such as "factors=4; refit=20".
 */
export function dsfmContest(
  quotes: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("DSFM_CONTEST", [quotes, options], invocation);
}

/**
 * One day's implied volatility surface, free of arbitrage, and its local volatility.
 * @customfunction VOL_SURFACE
 * @cancelable
 * @param chain Maturities and strikes, with the prices, bids and asks, or implied volatilities of their options.
 * @param [spot] The price of the underlying today. Not needed with both calls and puts.
 * @param [rate] The interest rate, such as 0.03.
 * @param [options] Further settings, such as "maturities=0.25 0.5; output=local_volatility".
 */
export function volSurface(
  chain: any[][],
  spot: any[][],
  rate: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("VOL_SURFACE", [chain, spot, rate, options], invocation);
}

/**
 * The forward, the discount factor and the dividends of each expiry, from put-call parity.
 * @customfunction IMPLIED_FORWARD
 * @cancelable
 * @param chain Strikes with the prices, or the bids and asks, of their calls and puts.
 * @param [spot] The price of the underlying today, for the dividends.
 * @param [maturity] Years to expiry, if the chain does not say. All its expiries if left out.
 * @param [rate] The interest rate, such as 0.03. Estimated if left out.
 * @param [options] Further settings, such as "output=forward".
 */
export function impliedForward(
  chain: any[][],
  spot: any[][],
  maturity: any[][],
  rate: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("IMPLIED_FORWARD", [chain, spot, maturity, rate, options], invocation);
}

/**
 * Lists every static arbitrage among option quotes, by strike.
 * @customfunction CHAIN_CHECK
 * @cancelable
 * @param chain Strikes with the prices, bids and asks, or implied volatilities of their options.
 * @param [spot] The price of the underlying today. Not needed with both calls and puts.
 * @param [maturity] Years to expiry, if the chain does not say. All its expiries if left out.
 * @param [rate] The interest rate, such as 0.03.
 * @param [options] Further settings, such as "tolerance=0.05; output=count".
 */
export function chainCheck(
  chain: any[][],
  spot: any[][],
  maturity: any[][],
  rate: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("CHAIN_CHECK", [chain, spot, maturity, rate, options], invocation);
}

/**
 * A binomial tree that prices options as the volatility smile does.
 * @customfunction IMPLIED_TREE
 * @cancelable
 * @param chain Strikes with the prices, bids and asks, or implied volatilities of their options.
 * @param spot The price of the underlying today.
 * @param maturity The years that the tree spans.
 * @param [rate] The interest rate, such as 0.03.
 * @param [options] Further settings, such as "method=derman_kani; steps=50".
 */
export function impliedTree(
  chain: any[][],
  spot: any[][],
  maturity: any[][],
  rate: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("IMPLIED_TREE", [chain, spot, maturity, rate, options], invocation);
}

/**
 * The principal components of smiles or term structures of implied volatility.
 * @customfunction VOL_PCA
 * @cancelable
 * @param data A row for each day and a column for each point of the curve; or option quotes of many days.
 * @param [components] The number of components. 3 if left out.
 * @param [options] Further settings, such as "method=common; groups=3; output=variance".
 */
export function volPca(
  data: any[][],
  components: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("VOL_PCA", [data, components, options], invocation);
}

/**
 * The risk-neutral density that a fitted surface model implies.
 * @customfunction DSFM_SPD
 * @cancelable
 * @param model The cells that DSFM_FIT returned.
 * @param maturity Years to expiry.
 * @param [date] One of the model's days. The last if left out.
 * @param [options] Further settings, such as "forward=5200; output=history".
 */
export function dsfmSpd(
  model: any[][],
  maturity: any[][],
  date: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("DSFM_SPD", [model, maturity, date, options], invocation);
}
