import { normalPdf, normalQuantile } from "../../../numerics/normal";
import { gaussLegendre, integrate } from "../../../numerics/quadrature";
import { dot } from "../../../numerics/statistics";
import type { Risk } from "../measures";
import { cumulant, type QuadraticLoss } from "./quadratic-loss";

/**
 * The quantile at the normal quantile z, from the first cumulants, by the recurrence (1.15) of
 * Jaschke and Jiang (2002). Its terms are polynomials in H, whose powers stand for Hermite's polynomials.
 */
export function cornishFisher(z: number, cumulants: number[]): number {
  const deviation = Math.sqrt(cumulants[1]);
  const length = 3 * cumulants.length;
  const hermite = [1, z];
  for (let n = 2; n < length; n++) hermite.push(z * hermite[n - 1] - (n - 1) * hermite[n - 2]);
  const terms: { polynomial: Float64Array; value: number; weight: number }[] = [];
  let [x, factorial] = [z, 2];
  for (let k = 1; k + 2 <= cumulants.length; k++) {
    factorial *= k + 2;
    const weight = cumulants[k + 1] / deviation ** (k + 2) / factorial;
    const polynomial = new Float64Array(length);
    polynomial[k + 1] = weight;
    for (let j = 1; j < k; j++) {
      const left = terms[k - j].polynomial.slice();
      left[0] -= terms[k - j].value;
      for (let power = 0; power + j + 2 < length; power++) {
        polynomial[power + 1] -= (j / k) * left[power] * terms[j].value;
        polynomial[power + j + 2] += (j / k) * left[power] * terms[j].weight;
      }
    }
    terms[k] = { polynomial, weight, value: dot(polynomial, hermite) };
    x += terms[k].value;
  }
  return cumulants[0] + deviation * x;
}

/** Of the standardised loss. The shortfall is the mean of the expansion's quantiles beyond the level. */
export function cornishFisherRisk(loss: QuadraticLoss, level: number, order: number): Risk {
  const cumulants = Array.from({ length: order }, (_, k) => k && cumulant(loss, k + 1));
  const z = normalQuantile(level);
  const weighted = (at: number): number => cornishFisher(at, cumulants) * normalPdf(at);
  const shortfall = integrate(weighted, z, z + 12, gaussLegendre(48)) / (1 - level);
  return { level, valueAtRisk: cornishFisher(z, cumulants), shortfall };
}
