import { dot } from "../../numerics/statistics";

export interface Filtered {
  /** Each shock over the volatility that was forecast for it. */
  residuals: Float64Array;
  /** The forecast for the step after the last. */
  nextVariance: number;
}

export function ewmaUpdate(variance: number, shock: number, lambda: number): number {
  return lambda * variance + (1 - lambda) * shock * shock;
}

/** The RiskMetrics filter, started from the mean square of all the shocks. */
export function ewmaFilter(shocks: Float64Array, lambda: number): Filtered {
  let variance = dot(shocks, shocks) / shocks.length;
  const residuals = shocks.map((shock) => {
    const residual = shock / Math.sqrt(variance);
    variance = ewmaUpdate(variance, shock, lambda);
    return residual;
  });
  return { residuals, nextVariance: variance };
}

/** The same filter's volatility forecast for each shock, and then for the step after the last. */
export function ewmaVolatilities(shocks: Float64Array, lambda: number): Float64Array {
  const volatilities = new Float64Array(shocks.length + 1);
  let variance = dot(shocks, shocks) / shocks.length;
  for (let i = 0; i < shocks.length; i++) {
    volatilities[i] = Math.sqrt(variance);
    variance = ewmaUpdate(variance, shocks[i], lambda);
  }
  volatilities[shocks.length] = Math.sqrt(variance);
  return volatilities;
}
