import { standardDeviation, sum } from "../../../numerics/statistics";
import { autocorrelations, type Test } from "../autocorrelation";
import { standardised } from "./description";

/** The limit law of V/S is Kolmogorov's at π√x. Each series is used where it falls fast. */
export function rescaledVarianceTail(x: number): number {
  const terms = [1, 2, 3, 4, 5, 6];
  if (x > 0.1) return -2 * sum(terms.map((k) => (-1) ** k * Math.exp(-2 * (k * Math.PI) ** 2 * x)));
  const below = sum(terms.map((k) => Math.exp(-((2 * k - 1) ** 2) / (8 * x))));
  return 1 - Math.sqrt(2 / (Math.PI * x)) * below;
}

/** The V/S test of Giraitis, Kokoszka, Leipus and Teyssière: (2.3) in Härdle and Mungo. */
export function rescaledVariance(values: Float64Array, lags: number): Test {
  const z = standardised(values);
  const bartlett = autocorrelations(z, lags).map((r, i) => (1 - (i + 1) / (lags + 1)) * r);
  let total = 0;
  const partialSums = z.map((value) => (total += value));
  const statistic = standardDeviation(partialSums) ** 2 / (z.length * (1 + 2 * sum(bartlett)));
  return { statistic, p: rescaledVarianceTail(statistic) };
}
