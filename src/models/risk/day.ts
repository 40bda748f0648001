import type { Job } from "../../numerics/job";
import type { Risk } from "./measures";

/** All that is known when a forecast is made. It holds nothing later, so no model can look ahead. */
export interface RiskDay {
  names: string[];
  /** Money in each asset. */
  positions: Float64Array;
  /** Each asset's log returns, from the first in the data to the latest. They must not be changed. */
  past: Float64Array[];
  /** How many of the latest returns the model is fitted to. Earlier ones may start a filter. */
  window: number;
  /** The place of the market index among the assets, where one was named. */
  index?: number;
  /** How many forecasts came before in a backtest; 0 in a plain call. */
  step: number;
}

/**
 * Gives the risk at each level. A backtest calls it for one day after another, oldest first, and
 * each day's `past` extends the one before, so it may keep a filter's state or a warm start.
 * A `NoAnswer` fails that day alone, and an `InputError` the whole backtest.
 */
export type Forecaster = (day: RiskDay, job: Job) => Risk[];

/** Each asset's log returns in the window, after as many as there are of the `before` that precede it. */
export function windowOf({ past, window }: RiskDay, before = 0): Float64Array[] {
  return past.map((returns) => returns.subarray(Math.max(0, returns.length - window - before)));
}

/** With one seed for all days, the Monte Carlo error would push every forecast the same way. */
export function seedOf({ step }: RiskDay, seed: number): number {
  return (seed + step) % 2 ** 32;
}

export function isConstant(returns: Float64Array): boolean {
  return returns.every((r) => Math.abs(r - returns[0]) < 1e-14);
}
