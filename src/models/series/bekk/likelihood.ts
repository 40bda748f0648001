import { logConstant, ShockDensity } from "./density";
import { bekkCovariances, matrixOf, turn, type Bekk } from "./model";

/** The slopes of the log-likelihood, each in the place of its parameter. */
export type BekkSlopes = Pick<Bekk, "mu" | "c" | "a" | "g"> & { df: number };

/** Each row's share of the log-likelihood, and its squared distance eᵀH⁻¹e. */
export function bekkTerms(
  model: Bekk,
  returns: Float64Array,
  path = bekkCovariances(model, returns),
): { terms: Float64Array; distances: Float64Array } {
  const { size, mu, df } = model;
  const density = new ShockDensity(size, df);
  const shock = new Float64Array(size);
  const [terms, distances] = [0, 1].map(() => new Float64Array(returns.length / size));
  for (let t = 0; t < terms.length; t++) {
    for (let i = 0; i < size; i++) shock[i] = returns[t * size + i] - mu[i];
    terms[t] = density.logAt(shock, path, t * size * size);
    distances[t] = density.distance;
  }
  return { terms, distances };
}

/**
 * The log-likelihood with its exact gradient, for the cost of about two passes however many
 * parameters there are. The second pass runs backwards, and carries the slope of all later terms
 * with respect to the covariance: Λ = ∂ℓ/∂H + G Λ′ Gᵀ, where Λ′ belongs to the next row.
 * With `diagonal`, the slopes off the diagonals of A and G are left at zero.
 */
export function bekkSlopes(
  model: Bekk,
  returns: Float64Array,
  diagonal: boolean,
  path?: Float64Array,
): { logLikelihood: number; slopes: BekkSlopes } {
  const { size, mu, c, a, g, df } = model;
  const covariances = bekkCovariances(model, returns, path);
  const count = returns.length / size;
  const square = (): Float64Array => new Float64Array(size * size);
  const vector = (): Float64Array => new Float64Array(size);
  const [later, half, carried, byA, byG] = [square(), square(), square(), square(), square()];
  const [shock, news, echo, byMu, meanShock] = [vector(), vector(), vector(), vector(), vector()];
  const transposed = matrixOf(size, (i, j) => g[j * size + i]);
  const density = new ShockDensity(size, df);
  const { precision, pull } = density;
  let logLikelihood = 0;
  let byDf = 0;

  for (let t = count - 1; t >= 0; t--) {
    const offset = t * size * size;
    for (let i = 0; i < size; i++) shock[i] = returns[t * size + i] - mu[i];

    // What this row does to the later ones, through its shock and its covariance.
    for (let i = 0; i < size; i++) {
      let total = 0;
      for (let k = 0; k < size; k++) total += a[k * size + i] * shock[k];
      news[i] = total;
    }
    for (let i = 0; i < size; i++) {
      let total = 0;
      for (let k = 0; k < size; k++) {
        total += later[i * size + k] * news[k];
        carried[i * size + k] += later[i * size + k];
      }
      echo[i] = 2 * total;
    }
    turn(transposed, later, half, size);
    for (let i = 0; i < size; i++) {
      for (let j = diagonal ? i : 0; j < (diagonal ? i + 1 : size); j++) {
        let total = 0;
        for (let k = 0; k < size; k++)
          total += covariances[offset + i * size + k] * half[k * size + j];
        byG[i * size + j] += 2 * total;
        byA[i * size + j] += shock[i] * echo[j];
        byMu[i] -= a[i * size + j] * echo[j];
      }
    }
    turn(transposed, half, later, size);

    // Its own term.
    logLikelihood += density.logAt(shock, covariances, offset);
    let weight = 1;
    if (df !== undefined) {
      const ratio = density.distance / (df - 2);
      weight = (df + size) / (df - 2 + density.distance);
      byDf += (weight * ratio - Math.log1p(ratio)) / 2;
    }
    for (let i = 0; i < size; i++) {
      byMu[i] += weight * pull[i];
      meanShock[i] += shock[i] / count;
      for (let j = 0; j < size; j++)
        later[i * size + j] += (weight * pull[i] * pull[j] - precision[i * size + j]) / 2;
    }
  }

  // The first covariance is that of the shocks, and so moves with mu.
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) byMu[i] -= 2 * later[i * size + j] * meanShock[j];
  if (df !== undefined) {
    const step = 1e-5 * (df - 2);
    byDf += (count * (logConstant(df + step, size) - logConstant(df - step, size))) / (2 * step);
  }
  const byC = matrixOf(size, (i, j) =>
    vector().reduce((total, _, k) => total + 2 * c[i * size + k] * carried[k * size + j], 0),
  );
  return { logLikelihood, slopes: { mu: byMu, c: byC, a: byA, g: byG, df: byDf } };
}
