import { logPolynomial, type ArchimedeanFamily } from "./family";

/**
 * With ψ(t) = exp(−x) and x = tᵃ, the d-th derivative is ±ψ t⁻ᵈ x Σ cₖ xᵏ.
 * This recurrence has only positive terms, unlike the usual sums of Stirling numbers.
 */
function derivativeCoefficients(a: number, dimension: number): Float64Array {
  const coefficients = new Float64Array(dimension);
  coefficients[0] = a;
  for (let order = 1; order < dimension; order++) {
    for (let k = order; k >= 0; k--) {
      coefficients[k] = (order - a * (k + 1)) * coefficients[k] + (k ? a * coefficients[k - 1] : 0);
    }
  }
  return coefficients;
}

/** C(u) = exp(−(Σ (−log u)^θ)^(1/θ)). */
export const gumbel: ArchimedeanFamily = {
  theta: (strength) => 1 / (1 - strength),
  allowsNegative: false,

  logDensity(theta, dimension) {
    const coefficients = derivativeCoefficients(1 / theta, dimension);
    return (point) => {
      let largest = 0;
      for (const logU of point) largest = Math.max(largest, -logU);
      let powers = 0;
      let rest = 0;
      for (const logU of point) {
        const logShare = Math.log(-logU / largest);
        powers += Math.exp(theta * logShare);
        rest += (theta - 1) * logShare - logU;
      }
      const logX = Math.log(largest) + Math.log(powers) / theta;
      const scale = dimension * Math.log(theta / (largest * powers));
      return rest + scale - Math.exp(logX) + logX + logPolynomial(coefficients, logX);
    };
  },

  // Marshall and Olkin (1988), with Kanter's positive stable frailty raised to the power 1/θ.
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
