import { mean, quantile, sorted, standardDeviation } from "../../../numerics/statistics";
import { chiSquareTail } from "../../../numerics/test-tails";
import {
  autocorrelations,
  engleArch,
  ljungBox,
  robustPortmanteau,
  type Test,
} from "../autocorrelation";

export interface Description {
  ascending: Float64Array;
  mean: number;
  /** With the divisor n − 1. */
  deviation: number;
  skewness: number;
  kurtosis: number;
  jarqueBera: Test;
  firstAutocorrelation: number;
  ljungBox: Test;
  robustPortmanteau: Test;
  ljungBoxOfSquares: Test;
  arch: Test;
}

/** With mean zero and mean square one, so that powers stay in range whatever the units. */
export function standardised(values: Float64Array): Float64Array {
  const [centre, deviation] = [mean(values), standardDeviation(values)];
  return values.map((value) => (value - centre) / deviation);
}

export function differencesOf(values: Float64Array): Float64Array {
  return values.subarray(1).map((value, t) => value - values[t]);
}

/** |z|ᵖ of standardised values. All NaN where only rounding tells them apart, as in ±1. */
export function sizesOf(z: Float64Array, power: 1 | 2): Float64Array {
  const sizes = z.map((value) => (power === 1 ? Math.abs(value) : value * value));
  return sizes.some((size) => Math.abs(size - 1) > 1e-10) ? sizes : sizes.fill(NaN);
}

/** Excel's PERCENTILE.INC: the i-th of n ascending values stands at (i − 1) / (n − 1). */
export function percentile(ascending: Float64Array, p: number): number {
  return quantile(ascending, (p * (ascending.length - 1) + 0.5) / ascending.length);
}

export function describeSeries(values: Float64Array, lags: number): Description {
  const n = values.length;
  const z = standardised(values);
  const skewness = mean(z.map((x) => x * x * x));
  const kurtosis = mean(z.map((x) => x * x * x * x));
  const statistic = n * (skewness ** 2 / 6 + (kurtosis - 3) ** 2 / 24);
  return {
    ascending: sorted(values),
    mean: mean(values),
    deviation: standardDeviation(values) * Math.sqrt(n / (n - 1)),
    skewness,
    kurtosis,
    jarqueBera: { statistic, p: chiSquareTail(statistic, 2) },
    firstAutocorrelation: autocorrelations(z, 1)[0],
    ljungBox: ljungBox(z, lags),
    robustPortmanteau: robustPortmanteau(z, lags),
    ljungBoxOfSquares: ljungBox(sizesOf(z, 2), lags),
    arch: engleArch(z, lags),
  };
}
