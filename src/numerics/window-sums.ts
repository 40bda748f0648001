/**
 * For each t, the sum of (1 − bend d²) y[t + d] over |d| ≤ reach, in time that does not depend on
 * the reach. A bend of 1 / h² gives Epanechnikov's kernel, and 0 the rectangle.
 */
export function windowSums(
  y: Float64Array,
  reach: number,
  bend: number,
  sums: Float64Array = new Float64Array(y.length),
): Float64Array {
  const n = y.length;
  // The moments slide along, and are formed afresh before their rounding errors can build up.
  const stretch = 8 * reach + 64;
  for (let start = 0; start < n; start += stretch) {
    let total = 0;
    let first = 0;
    let second = 0;
    for (let d = -Math.min(reach, start); d <= reach && start + d < n; d++) {
      const value = y[start + d];
      total += value;
      first += d * value;
      second += d * d * value;
    }
    const end = Math.min(start + stretch, n);
    for (let t = start; t < end; t++) {
      sums[t] = total - bend * second;
      const leaving = t >= reach ? y[t - reach] : 0;
      const entering = t + reach + 1 < n ? y[t + reach + 1] : 0;
      total -= leaving;
      first += reach * leaving;
      second += total - 2 * first + reach * reach * (entering - leaving);
      first += reach * entering - total;
      total += entering;
    }
  }
  return sums;
}
