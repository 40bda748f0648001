import { NoAnswer } from "../../numerics/failure";
import { mean } from "../../numerics/statistics";
import { ewmaVolatilities } from "../series/ewma";
import { windowOf, type RiskDay } from "./day";
import { ShortfallSplit, type Risk } from "./measures";

export interface HistoricalSettings {
  horizon: number;
  /** The decay of the EWMA by which changes are rescaled, or undefined to take them as they were. */
  lambda: number | undefined;
  warmUp: number;
  zeroMean: boolean;
}

/** Losses in each scenario, oldest first. */
export interface Scenarios {
  byAsset: Float64Array[];
  total: Float64Array;
}

/** A change is not scaled up by more than this: its volatility forecast came from stale prices. */
const LARGEST_RESCALING = 1000;

/** Historical simulation in the four variants of Frisch and Knöchlein (2002), section 3.4.1. */
export function historicalScenarios(day: RiskDay, settings: HistoricalSettings): Scenarios {
  const total = new Float64Array(day.window - settings.horizon + 1);
  const byAsset = windowOf(day, settings.warmUp).map((returns, j) => {
    const changes = relativeChanges(returns.subarray(-day.window), settings.horizon);
    if (settings.lambda !== undefined) {
      const volatilities = ewmaVolatilities(relativeChanges(returns, 1), settings.lambda);
      rescale(changes, volatilities.subarray(-day.window - 1), day.names[j]);
    }
    const centre = settings.zeroMean ? mean(changes) : 0;
    // No price falls below zero, however far its change is scaled up.
    const losses = changes.map((change) => -day.positions[j] * Math.max(-1, change - centre));
    for (let i = 0; i < total.length; i++) total[i] += losses[i];
    return losses;
  });
  return { byAsset, total };
}

/** Over every run of `horizon` steps, so that neighbours overlap. */
function relativeChanges(logReturns: Float64Array, horizon: number): Float64Array {
  const changes = new Float64Array(logReturns.length - horizon + 1);
  for (let i = 0; i < changes.length; i++) {
    let total = 0;
    for (let step = 0; step < horizon; step++) total += logReturns[i + step];
    changes[i] = Math.expm1(total);
  }
  return changes;
}

/** From the volatility that was forecast when each change began to the latest forecast. */
function rescale(changes: Float64Array, volatilities: Float64Array, name: string): void {
  const latest = volatilities[volatilities.length - 1];
  for (let i = 0; i < changes.length; i++) {
    if (changes[i] === 0) continue;
    if (!(latest < LARGEST_RESCALING * volatilities[i])) {
      throw new NoAnswer(
        `prices: "${name}" stands still for so long that its volatility falls to nothing. Use a shorter window, or "volatility=constant".`,
      );
    }
    changes[i] *= latest / volatilities[i];
  }
}

export function scenarioContributions({ byAsset, total }: Scenarios, risk: Risk): Float64Array {
  const split = new ShortfallSplit(risk, byAsset.length);
  split.add(total, byAsset);
  return split.contributions();
}
