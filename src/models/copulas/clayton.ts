import { logAddExp } from "../../numerics/elementary";
import type { ArchimedeanFamily, LogPoint } from "./family";

/** log(Σ u^−θ − d + 1), or NaN outside the support that a negative θ leaves. */
function logGeneratorSum(theta: number, point: LogPoint): number {
  let largest = 0;
  for (const logU of point) largest = Math.max(largest, -theta * logU);
  let total = 0;
  if (largest < 500) {
    for (const logU of point) total += Math.expm1(-theta * logU);
    return total > -1 ? Math.log1p(total) : NaN;
  }
  for (const logU of point) total += Math.exp(-theta * logU - largest);
  return largest + Math.log(total);
}

/** C(u) = (Σ u^−θ − d + 1)^(−1/θ). */
export const clayton: ArchimedeanFamily = {
  // Below θ = −½ the density is unbounded at the edge of its support, and so is the likelihood.
  theta: (strength) => (strength < 0 ? strength / 2 : (2 * strength) / (1 - strength)),
  allowsNegative: true,

  logDensity(theta, dimension) {
    let constant = 0;
    for (let k = 1; k < dimension; k++) constant += Math.log1p(k * theta);
    return (point) => {
      const logSum = logGeneratorSum(theta, point);
      if (Number.isNaN(logSum)) return -Infinity;
      let total = 0;
      for (const logU of point) total += logU;
      return constant - (1 + theta) * total - (dimension + 1 / theta) * logSum;
    };
  },

  sampler(theta, random) {
    if (theta < 0) {
      // By inverting the law of the second variable given the first.
      return (point) => {
        point[0] = -random.exponential();
        const spread = Math.expm1((theta / (1 + theta)) * random.exponential());
        point[1] = -Math.log1p(Math.exp(-theta * point[0]) * spread) / theta;
      };
    }
    // Marshall and Olkin (1988), with a gamma frailty.
    return (point) => {
      const logFrailty = random.logGamma(1 / theta);
      for (let j = 0; j < point.length; j++) {
        point[j] = -logAddExp(0, Math.log(random.exponential()) - logFrailty) / theta;
      }
    };
  },
};
