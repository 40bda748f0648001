import { logAddExp, logOneMinusExp } from "../../numerics/elementary";
import type { Random } from "../../numerics/random";
import {
  monotoneLimit,
  MOST_WITH_ALTERNATING_TERMS,
  type ArchimedeanFamily,
  type Generator,
} from "./family";
import { logComplement, logExpm1, logHazard, logPolynomial, logSaturation } from "./log-forms";

/** The polylogarithm of order −n is h·Σ Aₖ hᵏ / (1 − h)ⁿ⁺¹ with these Aₖ. */
function eulerianNumbers(n: number): Float64Array {
  const row = new Float64Array(Math.max(n, 1));
  row[0] = 1;
  for (let m = 2; m <= n; m++) {
    for (let k = m - 1; k > 0; k--) row[k] = (k + 1) * row[k] + (m - k) * row[k - 1];
  }
  return row;
}

/** The logarithm of a variate of the logarithmic law with p = 1 − exp(−θ), after Kemp (1981). */
function logFrailty(theta: number, random: Random): number {
  const logRatio = Math.log(random.exponential()) - logHazard(-theta * random.uniform());
  return logRatio > 36 ? logRatio : Math.log(Math.floor(1 + Math.exp(logRatio)));
}

/** ψ(t) = −log(1 − h) / θ, where h = (1 − exp(−θ)) exp(−t) has the sign of θ. */
function generator(theta: number): Generator {
  const logTheta = Math.log(Math.abs(theta));
  const logP = logExpm1(-theta);
  /** log(1 − h). */
  const logGap = (logT: number, logH: number): number => {
    if (theta < 0) return logAddExp(0, logH);
    if (logH < -Math.LN2) return logComplement(logH);
    return logAddExp(logSaturation(logT), -theta - Math.exp(logT));
  };
  /** θ(1 − ψ) = log(1 + (exp(θ) − 1)(1 − exp(−t))). */
  const shortfall = (logT: number): number => {
    const logProduct = logExpm1(theta) + logSaturation(logT);
    if (theta > 0) return logAddExp(0, logProduct);
    if (logProduct < -Math.LN2) return logComplement(logProduct);
    return logAddExp(-Math.exp(logT), theta + logSaturation(logT));
  };
  return {
    logPhi(logU) {
      const x = theta * Math.exp(logU);
      const logRatio = (Math.abs(x) < 1e-17 ? logTheta + logU : logExpm1(-x)) - logP;
      if (logRatio < -Math.LN2) return Math.log(-logRatio);
      return logHazard(logExpm1(theta * Math.expm1(logU)) - logP - x);
    },
    logSlope(logU) {
      const x = theta * Math.exp(logU);
      return Math.abs(x) < 1e-17 ? -logU : logTheta - logExpm1(x);
    },
    logPsi(logT) {
      const logH = logP - Math.exp(logT);
      if (logH < -37 && logH - logTheta < -1) return logH - logTheta;
      const psi = -logGap(logT, logH) / theta;
      return psi < 0.5 ? Math.log(psi) : Math.log1p(-shortfall(logT) / theta);
    },
    logDerivative(order) {
      const eulerian = eulerianNumbers(order - 1).map((a, k) => a * Math.sign(theta) ** k);
      return (logT) => {
        const logH = logP - Math.exp(logT);
        return logH - logTheta + logPolynomial(eulerian, logH) - order * logGap(logT, logH);
      };
    },
  };
}

export const frank: ArchimedeanFamily = {
  number: 5,
  range(dimension) {
    if (dimension === 2) return [-Infinity, Infinity];
    const few = dimension <= MOST_WITH_ALTERNATING_TERMS;
    return [few ? monotoneLimit(generator, dimension, 0, -1) : 0, Infinity];
  },
  independence: 0,
  generator,
  sampler(theta, random) {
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
