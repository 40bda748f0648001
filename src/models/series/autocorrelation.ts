import { cholesky } from "../../numerics/cholesky";
import { dot, mean, sum } from "../../numerics/statistics";
import { chiSquareTail } from "../../numerics/test-tails";

/** At the lags from one to `lags`, each with the divisor n. */
export function autocorrelations(values: Float64Array, lags: number): Float64Array {
  const centre = mean(values);
  const centred = values.map((value) => value - centre);
  const square = dot(centred, centred);
  return Float64Array.from(
    { length: lags },
    (_, i) => dot(centred.subarray(i + 1), centred) / square,
  );
}

/** Levinson's step: the autoregression with one more lag, whose partial autocorrelation is given. */
export function withPartial(coefficients: number[], partial: number): number[] {
  const last = coefficients.length - 1;
  return [...coefficients.map((entry, i) => entry - partial * coefficients[last - i]), partial];
}

/** From the autocorrelations at the lags from one on. */
export function partialAutocorrelations(correlations: Float64Array): Float64Array {
  let coefficients: number[] = [];
  let variance = 1;
  return correlations.map((r, k) => {
    const explained = sum(coefficients.map((entry, i) => entry * correlations[k - 1 - i]));
    const partial = (r - explained) / variance;
    coefficients = withPartial(coefficients, partial);
    variance *= 1 - partial * partial;
    return partial;
  });
}

export interface Test {
  statistic: number;
  p: number;
}

/** Ljung and Box's statistic of n values, up to each lag. */
export function ljungBoxPath(correlations: Float64Array, n: number): Float64Array {
  let total = 0;
  return correlations.map((r, i) => n * (n + 2) * (total += (r * r) / (n - i - 1)));
}

/** `fitted` is the number of parameters that were fitted to these autocorrelations. */
export function ljungBox(values: Float64Array, lags: number, fitted = 0): Test {
  const statistic = ljungBoxPath(autocorrelations(values, lags), values.length)[lags - 1];
  return { statistic, p: chiSquareTail(statistic, lags - fitted) };
}

/**
 * Each autocovariance over its own standard error (Diebold 1986), so that clustered volatility is
 * not taken for autocorrelation.
 */
export function robustPortmanteau(values: Float64Array, lags: number): Test {
  const centre = mean(values);
  const centred = values.map((value) => value - centre);
  const squares = centred.map((value) => value * value);
  let statistic = 0;
  for (let lag = 1; lag <= lags; lag++) {
    // Where large values are rare and never meet, the estimate alone is far too small.
    const independent = (values.length - lag) * mean(squares) ** 2;
    const variance = Math.max(dot(squares.subarray(lag), squares), independent);
    statistic += dot(centred.subarray(lag), centred) ** 2 / variance;
  }
  return { statistic, p: chiSquareTail(statistic, lags) };
}

/** Engle's test: the count times R² of the squared shocks on their past. NaN if they do not vary. */
export function engleArch(shocks: Float64Array, lags: number): Test {
  const squares = shocks.map((shock) => shock * shock);
  const level = mean(squares);
  const y = squares.map((square) => square / level - 1);
  const [count, size] = [y.length - lags, lags + 1];
  // Column i starts at y[i], so the last is the response, and each product follows from another.
  const column = (i: number): Float64Array => y.subarray(i, i + count);
  const sums = Array.from({ length: size }, (_, i) => sum(column(i)));
  const gram = new Float64Array(size * size);
  for (let gap = 0; gap < size; gap++) {
    let product = dot(column(gap), column(0));
    for (let i = gap, j = 0; i < size; i++, j++) {
      if (j > 0) product += y[i + count - 1] * y[j + count - 1] - y[i - 1] * y[j - 1];
      gram[i * size + j] = product - (sums[i] * sums[j]) / count;
    }
  }
  const total = gram[size * size - 1];
  const lower = total > 1e-20 * count ? cholesky(gram, size) : undefined;
  const explained = lower?.subarray(lags * size, size * size - 1);
  const statistic = explained ? (count * dot(explained, explained)) / total : NaN;
  return { statistic, p: chiSquareTail(statistic, lags) };
}
