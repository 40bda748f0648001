import { mean, quantile, sorted, standardDeviation } from "../../../numerics/statistics";

export interface Accuracy {
  mean: number;
  median: number;
  deviation: number;
  lowest: number;
  highest: number;
  meanSquaredError: number;
}

/** Of two or more ratios of a valuation to the price paid: Brenner, Schulz and Härdle, equation (5). */
export function valuationAccuracy(ratios: number[]): Accuracy {
  const ascending = sorted(ratios);
  const n = ratios.length;
  const deviation = standardDeviation(ascending) * Math.sqrt(n / (n - 1));
  return {
    mean: mean(ascending),
    median: quantile(ascending, 0.5),
    deviation,
    lowest: ascending[0],
    highest: ascending[n - 1],
    meanSquaredError: (mean(ascending) - 1) ** 2 + deviation ** 2,
  };
}
