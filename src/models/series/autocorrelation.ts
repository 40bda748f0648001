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

/** `fitted` is the number of parameters that were fitted to these autocorrelations. */
export function ljungBox(
  values: Float64Array,
  lags: number,
  fitted = 0,
): { statistic: number; p: number } {
  const n = values.length;
  const terms = autocorrelations(values, lags).map((r, i) => (r * r) / (n - i - 1));
  const statistic = n * (n + 2) * sum(terms);
  return { statistic, p: chiSquareTail(statistic, lags - fitted) };
}
