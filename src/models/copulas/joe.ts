import { upperTail, type ArchimedeanFamily } from "./family";
import { derivativePolynomial, logComplement, logHazard, logSaturation } from "./log-forms";
import { tailsFromCountermonotone } from "./power-families";

// The two families that are built on 1 − (1 − x)^(1/θ).

/** φ(u) = −log(1 − (1 − u)^θ). */
export const joe: ArchimedeanFamily = {
  number: 6,
  range: () => [1, Infinity],
  independence: 1,
  tails: (theta) => ({ upper: upperTail(theta) }),
  generator(theta) {
    const logTheta = Math.log(theta);
    return {
      logPhi: (logU) => logHazard(theta * logComplement(logU)),
      logSlope(logU) {
        const logRest = logComplement(logU);
        return logTheta + (theta - 1) * logRest - logComplement(theta * logRest);
      },
      logPsi: (logT) => logComplement(logSaturation(logT) / theta),
      logDerivative(order) {
        const recurrence = { constant: 1, linear: (theta - 1) / theta, first: 1, second: 1 };
        const polynomial = derivativePolynomial(order - 1, recurrence);
        return (logT) => {
          const saturation = logSaturation(logT);
          const logY = -Math.exp(logT) - saturation;
          return saturation / theta - logTheta + logY + polynomial(logY);
        };
      },
    };
  },
};

/** φ(u) = 1 − (1 − x)^(1/θ) with x = (1 − u)^θ, which is its own inverse. */
export const nelsen21: ArchimedeanFamily = {
  number: 21,
  range: (dimension) => [dimension - 1, Infinity],
  tails: tailsFromCountermonotone,
  generator(theta) {
    const logTheta = Math.log(theta);
    const logPhi = (logU: number): number => {
      const logLogX = logTheta + logHazard(logU);
      const inner = logLogX < 0 ? Math.log(-logSaturation(logLogX)) : logHazard(-Math.exp(logLogX));
      return logSaturation(inner - logTheta);
    };
    const logOdds = (logU: number): number => {
      const logLogX = logTheta + logHazard(logU);
      return -Math.exp(logLogX) - logSaturation(logLogX);
    };
    const power = (theta - 1) / theta;
    return {
      logPhi,
      logPsi: logPhi,
      logSlope: (logU) => power * logOdds(logU),
      logDerivative(order) {
        const polynomial = derivativePolynomial(order - 1, {
          constant: theta - 1,
          drift: -1,
          linear: theta - 1,
          first: theta - 1,
          second: theta,
        });
        return (logT) => {
          const logY = logOdds(logT);
          return power * logY - (order - 1) * logComplement(logT) + polynomial(logY);
        };
      },
      edge: theta,
    };
  },
};
