/** Estimates of α in P(X > x) ≈ C·x^−α from the `count` largest values. */
export interface TailEstimate {
  count: number;
  /** The next value down, from which Hill's estimator measures. */
  threshold: number;
  /** Both are NaN where the values are all equal. */
  hill: number;
  regression: number;
  /** The regression line is log(rank − ½) = intercept − regression · log x. */
  intercept: number;
}

/**
 * Hill (1975), and the log-log regression with ranks lowered by ½, which removes its leading bias
 * (Gabaix and Ibragimov 2011). The values are positive and descending, and the counts ascending.
 */
export function tailEstimates(descending: Float64Array, counts: number[]): TailEstimate[] {
  // Welford's running means and sums of products, of x = log value and y = log(rank − ½).
  let [k, xMean, yMean, xx, xy] = [0, 0, 0, 0, 0];
  const top = Math.log(descending[0]);
  return counts.map((count) => {
    while (k < count) {
      const x = Math.log(descending[k]) - top;
      const y = Math.log(++k - 0.5);
      const away = x - xMean;
      xMean += away / k;
      yMean += (y - yMean) / k;
      xx += away * (x - xMean);
      xy += away * (y - yMean);
    }
    const threshold = descending[count];
    const regression = -xy / xx;
    const hill = xx > 0 ? 1 / (xMean + top - Math.log(threshold)) : NaN;
    return { count, threshold, hill, regression, intercept: yMean + regression * (xMean + top) };
  });
}
