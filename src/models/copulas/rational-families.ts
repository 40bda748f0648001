import gammaln from "@stdlib/math-base-special-gammaln";
import { logAddExp } from "../../numerics/elementary";
import { rootOrEnd } from "../../numerics/roots";
import { pairsOnly, type ArchimedeanFamily } from "./family";
import { logComplement } from "./log-forms";
import { countermonotone } from "./power-families";

// The families that are built on ratios of polynomials in u. Each starts at perfect negative dependence.

/** C(u, v) = max(θuv + (1 − θ)(u + v − 1), 0). */
export const nelsen7: ArchimedeanFamily = {
  number: 7,
  range: pairsOnly(0, 1),
  independence: 1,
  singular: true,
  tails: (theta) => ({ opposite: 1 - theta }),
  generator(theta) {
    if (theta === 0) return countermonotone;
    const rate = -Math.log1p(-theta);
    return {
      logPhi(logU) {
        const gap = Math.log1p((theta * Math.exp(logU)) / (1 - theta)) / rate;
        if (gap < 0.5) return Math.log1p(-gap);
        return Math.log(-Math.log1p(theta * Math.expm1(logU)) / rate);
      },
      logSlope: (logU) => Math.log(theta / rate / (theta * Math.exp(logU) + (1 - theta))),
      logPsi(logT) {
        const gap = -Math.expm1(-rate * Math.exp(logT)) / theta;
        if (gap < 0.5) return Math.log1p(-gap);
        return Math.log(((1 - theta) * Math.expm1(-rate * Math.expm1(logT))) / theta);
      },
      logDerivative: (order) => (logT) => Math.log(rate ** order / theta) - rate * Math.exp(logT),
      edge: 1,
    };
  },
};

/** φ(u) = (1 − u) / (1 + (θ − 1)u), which is its own inverse. */
export const nelsen8: ArchimedeanFamily = {
  number: 8,
  range: pairsOnly(1, Infinity),
  singular: true,
  tails: (theta) => ({ opposite: theta ** -2 }),
  generator(theta) {
    const logBase = (logU: number): number => Math.log1p((theta - 1) * Math.exp(logU));
    const logPhi = (logU: number): number => logComplement(logU) - logBase(logU);
    const logDerivative = (order: number): ((logT: number) => number) => {
      const constant = Math.log(theta * (theta - 1) ** (order - 1)) + gammaln(order + 1);
      return (logT) => constant - (order + 1) * logBase(logT);
    };
    return { logPhi, logPsi: logPhi, logSlope: logDerivative(1), logDerivative, edge: 1 };
  },
};

/** Gegenbauer's polynomial of index 3/2, or 0 at and left of its largest root. */
function gegenbauer(degree: number, z: number): number {
  let [value, previous] = [1, 0];
  for (let n = 1; n <= degree; n++) {
    [value, previous] = [((2 * n + 1) * z * value - (n + 1) * previous) / n, value];
    if (value <= 0) return 0;
  }
  return value;
}

/** At t = 0 the polynomial's argument is (θ − 1) / (θ + 1). */
function lowestTheta16(dimension: number): number {
  if (dimension === 2) return 0;
  const side = (theta: number): number =>
    gegenbauer(dimension - 2, (theta - 1) / (theta + 1)) > 0 ? 1 : -1;
  return Number(rootOrEnd(side, 0, dimension ** 2, 0).toPrecision(12));
}

/** φ(u) = (θ/u + 1)(1 − u), so ψ(t) = (√(x² + 4θ) − x) / 2 with x = t + θ − 1. */
export const nelsen16: ArchimedeanFamily = {
  number: 16,
  range: (dimension) => [lowestTheta16(dimension), Infinity],
  tails: (theta) => (theta === 0 ? { opposite: 1 } : { lower: 0.5 }),
  generator(theta) {
    if (theta === 0) return countermonotone;
    const logTheta = Math.log(theta);
    const rootOf = (x: number): number => Math.hypot(x, 2 * Math.sqrt(theta));
    const logPsi = (logT: number): number => {
      if (logT > 600) return logTheta - logT;
      const x = Math.expm1(logT) + theta;
      const psi = x > 0 ? (2 * theta) / (rootOf(x) + x) : (rootOf(x) - x) / 2;
      return psi < 0.5 ? Math.log(psi) : Math.log1p(-Math.exp(logT) / (1 + theta / psi));
    };
    return {
      logPhi: (logU) => logComplement(logU) + logAddExp(0, logTheta - logU),
      logSlope: (logU) => logAddExp(0, logTheta - 2 * logU),
      logPsi,
      logDerivative(order) {
        const constant = order > 1 ? Math.log(2 * theta) + gammaln(order - 1) : 0;
        return (logT) => {
          const x = Math.expm1(Math.min(logT, 600)) + theta;
          const root = rootOf(x);
          const logRoot = logT > 600 ? logT : Math.log(root);
          if (order === 1) return logPsi(logT) - logRoot;
          return constant + Math.log(gegenbauer(order - 2, x / root)) - (order + 1) * logRoot;
        };
      },
    };
  },
};
