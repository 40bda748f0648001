import { logAddExp } from "../../numerics/elementary";
import {
  pairsOnly,
  upperTail,
  type ArchimedeanFamily,
  type Generator,
  type TailDependence,
} from "./family";
import { derivativePolynomial, logComplement, logExpm1 } from "./log-forms";

// Six families are cases of φ(u) = |u⁻ˢ − 1|^power, which for s = 0 means (−log u)^power.

export function powerGenerator(s: number, power: number): Generator {
  const logPower = Math.log(power);
  const logFactor = Math.log(power * (Math.abs(s) || 1));
  const logInner = (logU: number): number => (s ? logExpm1(-s * logU) : Math.log(-logU));
  const logBase = (logX: number): number => (s > 0 ? logAddExp(0, logX) : s && logComplement(logX));
  const psiOf = (logX: number, base: number): number => (s ? -base / s : -Math.exp(logX));
  return {
    logPhi: (logU) => power * logInner(logU),
    logSlope: (logU) => logFactor + (power > 1 ? (power - 1) * logInner(logU) : 0) - (s + 1) * logU,
    logPsi: (logT) => psiOf(logT / power, logBase(logT / power)),
    logDerivative(order) {
      const recurrence = {
        drift: 1,
        linear: 1 / (Math.abs(s) || 1),
        first: (power - 1) / power,
        second: Math.sign(s),
      };
      const polynomial = derivativePolynomial(order, recurrence);
      return (logT) => {
        const logX = logT / power;
        const base = logBase(logX);
        return psiOf(logX, base) + (polynomial(logX - logPower - base) - order * logT);
      };
    },
    edge: s < 0 ? -1 / s : undefined,
  };
}

/** Of max(u + v − 1, 0), the perfect negative dependence in which several families end. */
export const countermonotone = powerGenerator(-1, 1);

/** Of a family that is countermonotone at θ = 1, and gains an upper tail from there. */
export function tailsFromCountermonotone(theta: number): Partial<TailDependence> {
  return { upper: upperTail(theta), opposite: theta === 1 ? 1 : 0 };
}

/** C(u) = (Σ u^−θ − d + 1)^(−1/θ). */
export const clayton: ArchimedeanFamily = {
  number: 1,
  range: (dimension) => [-1 / (dimension - 1), Infinity],
  independence: 0,
  generator: (theta) => powerGenerator(theta, 1),
  tails: (theta) => ({ lower: theta > 0 ? 2 ** (-1 / theta) : 0, opposite: theta === -1 ? 1 : 0 }),
  // The frailty is a gamma variate.
  sampler: (theta, random) => (point) => {
    const logFrailty = random.logGamma(1 / theta);
    for (let j = 0; j < point.length; j++) {
      point[j] = -logAddExp(0, Math.log(random.exponential()) - logFrailty) / theta;
    }
  },
};

/** φ(u) = (1 − u)^θ. */
export const nelsen2: ArchimedeanFamily = {
  number: 2,
  range: pairsOnly(1, Infinity),
  singular: true,
  generator: (theta) => powerGenerator(-1, theta),
  tails: tailsFromCountermonotone,
};

/** C(u) = exp(−(Σ (−log u)^θ)^(1/θ)). */
export const gumbel: ArchimedeanFamily = {
  number: 4,
  range: () => [1, Infinity],
  independence: 1,
  generator: (theta) => powerGenerator(0, theta),
  tails: (theta) => ({ upper: upperTail(theta) }),
  // The frailty is Kanter's positive stable variate, raised to the power 1/θ.
  sampler(theta, random) {
    const a = 1 / theta;
    return (point) => {
      const angle = Math.PI * random.uniform();
      const frailty =
        (Math.sin(a * angle) ** a * (Math.sin((1 - a) * angle) / random.exponential()) ** (1 - a)) /
        Math.sin(angle);
      for (let j = 0; j < point.length; j++) point[j] = -(random.exponential() ** a) / frailty;
    };
  },
};

/** φ(u) = (1/u − 1)^θ. */
export const nelsen12: ArchimedeanFamily = {
  number: 12,
  range: () => [1, Infinity],
  generator: (theta) => powerGenerator(1, theta),
  tails: (theta) => ({ lower: 2 ** (-1 / theta), upper: upperTail(theta) }),
};

/** φ(u) = (u^(−1/θ) − 1)^θ. */
export const nelsen14: ArchimedeanFamily = {
  number: 14,
  range: () => [1, Infinity],
  generator: (theta) => powerGenerator(1 / theta, theta),
  tails: (theta) => ({ lower: 0.5, upper: upperTail(theta) }),
};

/** φ(u) = (1 − u^(1/θ))^θ. */
export const genestGhoudi: ArchimedeanFamily = {
  number: 15,
  range: (dimension) => [dimension - 1, Infinity],
  generator: (theta) => powerGenerator(-1 / theta, theta),
  tails: tailsFromCountermonotone,
};
