import { logAddExp, logOneMinusExp } from "../../numerics/elementary";
import type { Random } from "../../numerics/random";
import { logPolynomial, type ArchimedeanFamily, type LogPoint } from "./family";

/** The polylogarithm of order −n is h·Σ Aₖ hᵏ / (1 − h)ⁿ⁺¹ with these Aₖ. */
function eulerianNumbers(n: number): Float64Array {
  const row = new Float64Array(n);
  row[0] = 1;
  for (let m = 2; m <= n; m++) {
    for (let k = m - 1; k > 0; k--) row[k] = (k + 1) * row[k] + (m - k) * row[k - 1];
  }
  return row;
}

/** A negative θ is the positive one with the second variable reflected. */
function reflectSecond(point: LogPoint): LogPoint {
  point[1] = logOneMinusExp(-point[1]);
  return point;
}

/** log(−log(1 − e⁻ˣ)), also where e⁻ˣ underflows. */
function logGenerator(x: number): number {
  return x > 36 ? -x : Math.log(-logOneMinusExp(x));
}

/** The logarithm of a variate of the logarithmic law with p = 1 − exp(−θ), after Kemp (1981). */
function logFrailty(theta: number, random: Random): number {
  const logRatio = Math.log(random.exponential()) - logGenerator(theta * random.uniform());
  return logRatio > 36 ? logRatio : Math.log(Math.floor(1 + Math.exp(logRatio)));
}

/** C(u) = −log(1 − h) / θ, where h = Π(1 − exp(−θu)) / (1 − exp(−θ))ᵈ⁻¹. */
export const frank: ArchimedeanFamily = {
  theta: (strength) => (6 * strength) / (1 - Math.abs(strength)),
  allowsNegative: true,

  logDensity(theta, dimension) {
    if (theta < 0) {
      const positive = frank.logDensity(-theta, dimension);
      return (point) => positive(reflectSecond(point.slice()));
    }
    const eulerian = eulerianNumbers(dimension - 1);
    const logP = logOneMinusExp(theta);
    const constant = (dimension - 1) * (Math.log(theta) - logP);
    return (point) => {
      let total = 0;
      let least = Infinity;
      let logH = -(dimension - 1) * logP;
      for (const logU of point) {
        const x = theta * Math.exp(logU);
        total += x;
        least = Math.min(least, x);
        logH += logOneMinusExp(x);
      }
      let logGap = logOneMinusExp(-logH);
      if (least > 500) {
        let scaled = -(dimension - 1) * Math.exp(least - theta);
        for (const logU of point) scaled += Math.exp(least - theta * Math.exp(logU));
        logGap = Math.log(scaled) - least;
      }
      return constant - total + logPolynomial(eulerian, logH) - dimension * logGap;
    };
  },

  // Marshall and Olkin (1988).
  sampler(theta, random) {
    if (theta < 0) {
      const positive = frank.sampler(-theta, random);
      return (point) => {
        positive(point);
        reflectSecond(point);
      };
    }
    const logP = logOneMinusExp(theta);
    return (point) => {
      const frailty = logFrailty(theta, random);
      for (let j = 0; j < point.length; j++) {
        const logT = Math.log(random.exponential()) - frailty;
        const logGap = logT < -36 ? logAddExp(logT, -theta) : logOneMinusExp(Math.exp(logT) - logP);
        point[j] = Math.log(Math.min(-logGap / theta, 1 - Number.EPSILON));
      }
    };
  },
};
