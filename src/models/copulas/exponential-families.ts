import { logAddExp } from "../../numerics/elementary";
import {
  monotoneLimit,
  MOST_WITH_ALTERNATING_TERMS,
  type ArchimedeanFamily,
  type Generator,
} from "./family";
import { derivativePolynomial, logExpm1, logGrowth, logLog1p } from "./log-forms";
import { powerGenerator } from "./power-families";

// The families whose ψ is a simple function of an exponential.

/** A family of negative dependence only, which grows from independence at θ = 0. */
function negativeFamily(
  number: number,
  highest: number,
  generator: (theta: number) => Generator,
): ArchimedeanFamily {
  return {
    number,
    range: (dimension) =>
      dimension > MOST_WITH_ALTERNATING_TERMS
        ? undefined
        : [0, monotoneLimit(generator, dimension, 0, highest)],
    independence: 0,
    generator,
  };
}

/** ψ(t) = (1 − θ) / (eᵗ − θ), which at θ = 1 becomes Clayton's. */
function amhGenerator(theta: number): Generator {
  if (theta === 1) return powerGenerator(1, 1);
  const logRest = Math.log1p(-theta);
  const logPsi = (logT: number): number => -logAddExp(0, logGrowth(logT) - logRest);
  return {
    logPhi: (logU) => logLog1p(logRest + logExpm1(-logU)),
    logSlope: (logU) => logRest - logU - Math.log(1 - theta + theta * Math.exp(logU)),
    logPsi,
    logDerivative(order) {
      const recurrence = { constant: 1, linear: 1, first: 1, second: 1 };
      const polynomial = derivativePolynomial(order, recurrence, Math.sign(theta));
      const logOdds = Math.log(Math.abs(theta)) - logRest;
      return (logT) => {
        const value = logPsi(logT);
        return value + polynomial(logOdds + value);
      };
    },
  };
}

/** Ali, Mikhail and Haq's. */
export const amh: ArchimedeanFamily = {
  number: 3,
  range: (dimension) => [
    dimension > MOST_WITH_ALTERNATING_TERMS ? 0 : monotoneLimit(amhGenerator, dimension, 0, -1),
    1,
  ],
  independence: 0,
  generator: amhGenerator,
  tails: (theta) => ({ lower: theta === 1 ? 0.5 : 0 }),
};

/** ψ(t) = exp((1 − eᵗ) / θ). */
export const gumbelBarnett = negativeFamily(9, 1, (theta) => {
  const logTheta = Math.log(theta);
  const logPsi = (logT: number): number => -Math.expm1(Math.exp(logT)) / theta;
  return {
    logPhi: (logU) => Math.log(Math.log1p(-theta * logU)),
    logSlope: (logU) => logTheta - logU - Math.log1p(-theta * logU),
    logPsi,
    logDerivative(order) {
      const polynomial = derivativePolynomial(order, { linear: 1, first: -1 });
      return (logT) => logPsi(logT) + polynomial(Math.exp(logT) - logTheta);
    },
  };
});

/** ψ(t) = (2 / (1 + eᵗ))^(1/θ). */
export const nelsen10 = negativeFamily(10, 1, (theta) => {
  const logBase = (logT: number): number => -logAddExp(0, logGrowth(logT) - Math.LN2);
  return {
    logPhi: (logU) => logLog1p(Math.LN2 + logExpm1(-theta * logU)),
    logSlope: (logU) => Math.log(2 * theta) - logU - Math.log1p(-Math.expm1(theta * logU)),
    logPsi: (logT) => logBase(logT) / theta,
    logDerivative(order) {
      const recurrence = { constant: 1 / theta, linear: 1 / theta, first: 1, second: 1 };
      const polynomial = derivativePolynomial(order, recurrence, -1);
      return (logT) => {
        const base = logBase(logT);
        return base / theta + polynomial(base - Math.LN2);
      };
    },
  };
});

/** ψ(t) = (2 − 2ᵗ)^(1/θ). */
export const nelsen11 = negativeFamily(11, 0.5, (theta) => {
  const logBase = (logT: number): number =>
    logT < -Math.LN2
      ? Math.log1p(-Math.expm1(Math.LN2 * Math.exp(logT)))
      : Math.log(-2 * Math.expm1(Math.LN2 * Math.expm1(logT)));
  return {
    logPhi: (logU) =>
      theta * logU < -Math.LN2
        ? Math.log1p(Math.log1p(-Math.exp(theta * logU) / 2) / Math.LN2)
        : Math.log(Math.log1p(-Math.expm1(theta * logU)) / Math.LN2),
    logSlope: (logU) =>
      Math.log(theta / Math.LN2) + (theta - 1) * logU - Math.log1p(-Math.expm1(theta * logU)),
    logPsi: (logT) => logBase(logT) / theta,
    logDerivative(order) {
      const recurrence = { linear: Math.LN2 / theta, first: -Math.LN2, second: -Math.LN2 };
      const polynomial = derivativePolynomial(order, recurrence);
      return (logT) => {
        const base = logBase(logT);
        return base / theta + polynomial(Math.LN2 * Math.exp(logT) - base);
      };
    },
    edge: 1 / theta,
  };
});

/** ψ(t) = exp(1 − (1 + t)^(1/θ)), which at θ = 0 becomes Gumbel and Barnett's. */
function generator13(theta: number): Generator {
  if (theta === 0) return gumbelBarnett.generator(1);
  const logTheta = Math.log(theta);
  return {
    logPhi: (logU) => logExpm1(theta * Math.log1p(-logU)),
    logSlope: (logU) => logTheta + (theta - 1) * Math.log1p(-logU) - logU,
    logPsi: (logT) => -Math.expm1(logAddExp(0, logT) / theta),
    logDerivative(order) {
      const recurrence = { drift: 1, linear: 1, first: (theta - 1) / theta };
      const polynomial = derivativePolynomial(order, recurrence);
      return (logT) => {
        const base = logAddExp(0, logT);
        return polynomial(base / theta - logTheta) - Math.expm1(base / theta) - order * base;
      };
    },
  };
}

export const nelsen13: ArchimedeanFamily = {
  number: 13,
  range: (dimension) => [
    dimension > MOST_WITH_ALTERNATING_TERMS ? 1 : monotoneLimit(generator13, dimension, 1, 0),
    Infinity,
  ],
  independence: 1,
  generator: generator13,
};
