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

/**
 * The price of a European option in Heston's model of stochastic volatility.
 * @customfunction HESTON_PRICE
 * @cancelable
 * @param type Call or put.
 * @param spot The price of the underlying today.
 * @param strike The strike.
 * @param maturity Years to expiry.
 * @param rate The interest rate, such as 0.03.
 * @param parameters v0, kappa, theta, sigma and rho, as a table or as text like "v0=0.04; kappa=1.5; theta=0.04; sigma=0.5; rho=-0.7".
 * @param [options] Further settings, such as "dividend=0.02" or "output=implied_vol".
 */
export function hestonPrice(
  type: any[][],
  spot: any[][],
  strike: any[][],
  maturity: any[][],
  rate: any[][],
  parameters: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call(
    "HESTON_PRICE",
    [type, spot, strike, maturity, rate, parameters, options],
    invocation,
  );
}

/**
 * The price of a European option in Bates's model of stochastic volatility and jumps.
 * @customfunction BATES_PRICE
 * @cancelable
 * @param type Call or put.
 * @param spot The price of the underlying today.
 * @param strike The strike.
 * @param maturity Years to expiry.
 * @param rate The interest rate, such as 0.03.
 * @param parameters v0, kappa, theta, sigma, rho, lambda, jump_mean and jump_sd, as a table or as text like "v0=0.04; kappa=1.5; ...".
 * @param [options] Further settings, such as "dividend=0.02" or "output=implied_vol".
 */
export function batesPrice(
  type: any[][],
  spot: any[][],
  strike: any[][],
  maturity: any[][],
  rate: any[][],
  parameters: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("BATES_PRICE", [type, spot, strike, maturity, rate, parameters, options], invocation);
}

/**
 * The price of a European option in Merton's jump diffusion.
 * @customfunction MERTON_PRICE
 * @cancelable
 * @param type Call or put.
 * @param spot The price of the underlying today.
 * @param strike The strike.
 * @param maturity Years to expiry.
 * @param rate The interest rate, such as 0.03.
 * @param parameters volatility, lambda, jump_mean and jump_sd, as a table or as text like "volatility=0.2; lambda=0.5; jump_mean=-0.1; jump_sd=0.1".
 * @param [options] Further settings, such as "dividend=0.02" or "output=implied_vol".
 */
export function mertonPrice(
  type: any[][],
  spot: any[][],
  strike: any[][],
  maturity: any[][],
  rate: any[][],
  parameters: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call(
    "MERTON_PRICE",
    [type, spot, strike, maturity, rate, parameters, options],
    invocation,
  );
}

/**
 * Fits the Heston, Bates or Merton model to one day's option quotes.
 * @customfunction CALIBRATE
 * @cancelable
 * @param quotes A chain with strikes, maturities, and prices or implied volatilities.
 * @param [model] heston, bates, merton or black_scholes.
 * @param [options] Further settings, such as "spot=100; rate=0.03; error=volume; feller=true".
 */
export function calibrate(
  quotes: any[][],
  model: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call("CALIBRATE", [quotes, model, options], invocation);
}

/**
 * The price of a barrier, Asian, lookback, cliquet or basket option, by simulation.
 * @customfunction EXOTIC_PRICE
 * @cancelable
 * @param product down_and_out, down_and_in, up_and_out, up_and_in, asian, lookback, floating_lookback, cliquet, european, basket, best_of or worst_of.
 * @param spot The price of the underlying today, or one for each asset of a basket.
 * @param maturity Years to expiry.
 * @param rate The interest rate, such as 0.03.
 * @param parameters A model's parameters, such as "volatility=0.2" or the result of CALIBRATE, or the local volatilities of VOL_SURFACE.
 * @param [strike] The strike.
 * @param [barrier] The barrier.
 * @param [options] Further settings, such as "type=put; fixings=12; output=summary".
 */
export function exoticPrice(
  product: any[][],
  spot: any[][],
  maturity: any[][],
  rate: any[][],
  parameters: any[][],
  strike: any[][],
  barrier: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call(
    "EXOTIC_PRICE",
    [product, spot, maturity, rate, parameters, strike, barrier, options],
    invocation,
  );
}

/**
 * An exotic option's hedge against the factors of a volatility surface model.
 * @customfunction DSFM_HEDGE
 * @cancelable
 * @param model The cells that DSFM_FIT returned.
 * @param product down_and_out, down_and_in, up_and_out, up_and_in, asian, lookback, floating_lookback, cliquet or european.
 * @param spot The price of the underlying today.
 * @param maturity Years to expiry.
 * @param rate The interest rate, such as 0.03.
 * @param [strike] The strike.
 * @param [barrier] The barrier.
 * @param [options] Further settings, such as "type=put; output=sensitivities".
 */
export function dsfmHedge(
  model: any[][],
  product: any[][],
  spot: any[][],
  maturity: any[][],
  rate: any[][],
  strike: any[][],
  barrier: any[][],
  options: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return call(
    "DSFM_HEDGE",
    [model, product, spot, maturity, rate, strike, barrier, options],
    invocation,
  );
}
