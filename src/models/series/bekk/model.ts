import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";

/**
 * The BEKK(1,1) model of Engle and Kroner (1995). The returns are mu + e, where e has the covariance
 * H, and the next covariance is CᵀC + Aᵀ e eᵀ A + Gᵀ H G. Matrices are stored by rows, and so are
 * the returns: one row for each time.
 */
export interface Bekk {
  size: number;
  mu: Float64Array;
  /** Upper triangular. */
  c: Float64Array;
  a: Float64Array;
  g: Float64Array;
  /** Of the multivariate t; undefined for normal errors. */
  df: number | undefined;
}

export function matrixOf(size: number, entry: (i: number, j: number) => number): Float64Array {
  return new Float64Array(size * size).map((_, at) => entry(Math.floor(at / size), at % size));
}

/** Sets `out` to MᵀXᵀ. Done twice to a symmetric X, that gives MᵀXM. Zeros of M cost nothing. */
export function turn(m: Float64Array, x: Float64Array, out: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    const row = i * size;
    const diagonal = m[row + i];
    for (let j = 0; j < size; j++) out[row + j] = diagonal * x[j * size + i];
    for (let k = 0; k < size; k++) {
      const factor = m[k * size + i];
      if (k === i || factor === 0) continue;
      for (let j = 0; j < size; j++) out[row + j] += factor * x[j * size + k];
    }
  }
}

/** MᵀXM, for a symmetric X. */
function congruent(m: Float64Array, x: Float64Array, size: number): Float64Array {
  const [half, whole] = [x.slice(), x.slice()];
  turn(m, x, half, size);
  turn(m, half, whole, size);
  return whole;
}

/** CᵀC */
function constantOf({ c, size }: Bekk): Float64Array {
  const identity = matrixOf(size, (i, j) => Number(i === j));
  return congruent(c, identity, size);
}

/** The model's recursion, which overwrites a covariance with the next. */
export class BekkStep {
  private readonly constant: Float64Array;
  private readonly half: Float64Array;
  private readonly news: Float64Array;

  constructor(private readonly model: Bekk) {
    this.constant = constantOf(model);
    this.half = new Float64Array(model.size ** 2);
    this.news = new Float64Array(model.size);
  }

  advance(covariance: Float64Array, shock: Float64Array): void {
    const { constant, half, news } = this;
    const { size, a, g } = this.model;
    turn(g, covariance, half, size);
    turn(g, half, covariance, size);
    for (let i = 0; i < size; i++) {
      let total = 0;
      for (let k = 0; k < size; k++) total += a[k * size + i] * shock[k];
      news[i] = total;
      for (let j = 0; j <= i; j++) {
        const entry = covariance[i * size + j] + constant[i * size + j] + total * news[j];
        covariance[i * size + j] = covariance[j * size + i] = entry;
      }
    }
  }
}

/** The shocks' mean products, which stand for the covariance of the first return. */
export function meanProducts(mu: Float64Array, returns: Float64Array): Float64Array {
  const size = mu.length;
  return matrixOf(size, (i, j) => {
    let total = 0;
    for (let at = 0; at < returns.length; at += size)
      total += (returns[at + i] - mu[i]) * (returns[at + j] - mu[j]);
    return (total * size) / returns.length;
  });
}

/** The covariance matrix of each row of returns, and lastly of the one to come. */
export function bekkCovariances(
  model: Bekk,
  returns: Float64Array,
  path: Float64Array = new Float64Array((returns.length + model.size) * model.size),
): Float64Array {
  const { size, mu } = model;
  const step = new BekkStep(model);
  const covariance = meanProducts(mu, returns);
  const shock = new Float64Array(size);
  path.set(covariance);
  for (let row = 0, at = covariance.length; row < returns.length; row += size) {
    for (let i = 0; i < size; i++) shock[i] = returns[row + i] - mu[i];
    step.advance(covariance, shock);
    for (let k = 0; k < covariance.length; k++) path[at++] = covariance[k];
  }
  return path;
}

/** The expected covariance of each of the next rows, given that of the first. */
export function expectedCovariances(
  model: Bekk,
  first: Float64Array,
  horizon: number,
): Float64Array[] {
  const constant = constantOf(model);
  const path = [first];
  for (let k = 1; k < horizon; k++) {
    const [news, memory] = [model.a, model.g].map((m) => congruent(m, path[k - 1], model.size));
    path.push(constant.map((entry, at) => entry + news[at] + memory[at]));
  }
  return path;
}

/** (A ⊗ A + G ⊗ G)ᵀ, which carries an expected covariance one step on. */
function transition({ size, a, g }: Bekk): Matrix {
  const [first, second] = [a, g].map((m) => Matrix.from1DArray(size, size, m).transpose());
  return first.kroneckerProduct(first).add(second.kroneckerProduct(second));
}

/** The spectral radius of A ⊗ A + G ⊗ G. Under one, the covariance is stationary. */
export function bekkPersistence(model: Bekk): number {
  const roots = new EigenvalueDecomposition(transition(model));
  const { realEigenvalues: real, imaginaryEigenvalues: imaginary } = roots;
  return Math.max(...real.map((part, i) => Math.hypot(part, imaginary[i])));
}

/** For a persistence under one. */
export function longRunCovariance(model: Bekk): Float64Array {
  const system = Matrix.eye(model.size ** 2).sub(transition(model));
  const entries = solve(system, Matrix.columnVector(constantOf(model))).to1DArray();
  return matrixOf(model.size, (i, j) => entries[Math.min(i, j) * model.size + Math.max(i, j)]);
}

/** The same model for each series times its factor. */
export function rescaledBekk(model: Bekk, factors: ArrayLike<number>): Bekk {
  const { size, mu, c, a, g } = model;
  const similar = (m: Float64Array): Float64Array =>
    matrixOf(size, (i, j) => m[i * size + j] * (factors[j] / factors[i]));
  return {
    ...model,
    mu: mu.map((entry, i) => entry * factors[i]),
    c: c.map((entry, at) => entry * factors[at % size]),
    a: similar(a),
    g: similar(g),
  };
}
