import { convolve } from "./spectrum";

/** The first coefficients of (1 − L)ᵈ, which are Γ(j − d) / (Γ(−d) Γ(j + 1)). The first is one. */
export function fractionalWeights(d: number, count: number): Float64Array {
  const weights = new Float64Array(count);
  weights[0] = 1;
  for (let j = 1; j < count; j++) weights[j] = (weights[j - 1] * (j - 1 - d)) / j;
  return weights;
}

/** (1 − L)ᵈ applied to a series that is zero before its start. A negative d integrates. */
export function fractionalDifference(values: Float64Array, d: number): Float64Array {
  return convolve(values, fractionalWeights(d, values.length), values.length);
}
