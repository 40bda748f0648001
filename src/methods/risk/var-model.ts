import type { Options, Settings } from "../../cells/option";
import type { Forecaster } from "../../models/risk/day";

/**
 * A value at risk from a history of prices, as the backtest runs it. Its function declares
 * `{ level: levelOption, ...model.options, ...portfolioOptions }`, and gives the forecaster's
 * numbers for the day that `assemblePortfolio` returns.
 */
export interface VarModel<O extends Options = Options> {
  /**
   * Its own options. Models may differ in the choices and the default of an option that they share
   * by name. The backtest itself sets the default of `draws`, and steps by `horizon`.
   */
  options: O;
  forecaster(settings: Settings<O> & { level: number[] }): Forecaster;
}

export function defineVarModel<O extends Options>(model: VarModel<O>): VarModel<O> {
  return model;
}
