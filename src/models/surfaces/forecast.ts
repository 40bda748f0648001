import { Random } from "../../numerics/random";
import { dot } from "../../numerics/statistics";
import type { VectorAr } from "../series/vector-ar";
import { continuePath, shockSampler, type SHOCKS } from "../series/vector-ar-paths";
import { combine } from "./basis";

/** The normal law of the log volatility at a point, from that of the loadings. */
export function logVolatilityLaw(
  factors: Float64Array,
  loadings: number[],
  covariance: number[][],
): { centre: number; deviation: number } {
  const slopes = factors.subarray(1);
  const variance = dot(
    slopes,
    covariance.map((row) => dot(row, slopes)),
  );
  return { centre: combine(factors, loadings), deviation: Math.sqrt(variance) };
}

export interface Simulation {
  horizon: number;
  draws: number;
  shocks: (typeof SHOCKS)[number];
  seed: number;
}

/** The loadings at the horizon, one list for each simulated path. */
export function simulateLoadings(
  model: VectorAr,
  { horizon, draws, shocks, seed }: Simulation,
): number[][] {
  const addShock = shockSampler(model, shocks, new Random(seed));
  return Array.from({ length: draws }, () => continuePath(model, horizon, addShock)[horizon - 1]);
}
