import { Failure, NoAnswer } from "../../numerics/failure";
import type { Job } from "../../numerics/job";
import { dot, sum } from "../../numerics/statistics";
import { isConstant, windowOf, type Forecaster, type RiskDay } from "./day";
import type { Risk } from "./measures";

export interface BacktestPlan extends Pick<RiskDay, "names" | "window" | "index"> {
  logReturns: Float64Array[];
  /** For each forecast, how many returns are known when it is made. */
  origins: number[];
  horizon: number;
  /** The money in each asset once so many returns are known. */
  positionsAt(known: number): Float64Array;
}

export interface Backtest {
  /** What the positions went on to earn over the horizon. */
  profits: Float64Array;
  /** Each day's risk at every level, or why the model had no answer. */
  forecasts: (Risk[] | string)[];
}

/** Forecasts follow each other by the horizon, since the tests need periods that do not overlap. */
export function forecastOrigins(
  returns: number,
  window: number,
  horizon: number,
  latest?: number,
): number[] {
  const count = latest ?? Math.floor((returns - window) / horizon);
  const first = latest === undefined ? window : returns - latest * horizon;
  return Array.from({ length: count }, (_, step) => first + step * horizon);
}

function attempt(forecaster: Forecaster, day: RiskDay, job: Job): Risk[] | string {
  const still = windowOf(day).findIndex(isConstant);
  if (still >= 0) return `The returns of "${day.names[still]}" are constant throughout the window.`;
  try {
    return forecaster(day, job);
  } catch (error) {
    if (error instanceof Failure && error.code === "#N/A") return error.message;
    throw error;
  }
}

export function runBacktest(plan: BacktestPlan, forecaster: Forecaster, job: Job): Backtest {
  const { names, window, index, logReturns, origins, horizon } = plan;
  const profits = new Float64Array(origins.length);
  const forecasts = origins.map((known, step) => {
    const stage = `Forecasting day ${step + 1} of ${origins.length}`;
    const part: Job = { progress: () => job.progress(step / origins.length, stage) };
    part.progress(0, stage);
    const positions = plan.positionsAt(known);
    const changes = logReturns.map((all) => Math.expm1(sum(all.subarray(known, known + horizon))));
    profits[step] = dot(positions, changes);
    const past = logReturns.map((all) => all.subarray(0, known));
    return attempt(forecaster, { names, positions, past, window, index, step }, part);
  });
  if (forecasts.every((forecast) => typeof forecast === "string")) throw new NoAnswer(forecasts[0]);
  return { profits, forecasts };
}
