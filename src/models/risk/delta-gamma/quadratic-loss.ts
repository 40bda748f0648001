import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { cholesky } from "../../../numerics/cholesky";
import { dot, sum } from "../../../numerics/statistics";

/**
 * The loss as mean + deviation·X, where X = Σ (bⱼzⱼ + cⱼ(zⱼ² − 1)/2) for independent standard
 * normal zⱼ, and has variance one. This is (1.2) of Jaschke and Jiang (2002), negated and scaled.
 */
export interface QuadraticLoss {
  mean: number;
  deviation: number;
  /** The bⱼ. */
  slopes: Float64Array;
  /** The cⱼ, which are positive where gamma is short. */
  curvatures: Float64Array;
}

/** Rounding a singular correlation matrix leaves eigenvalues about this far below zero, per factor. */
const ROUNDING = 1e-7;

/** B with BBᵀ = Σ, or undefined if Σ is no covariance matrix. It may be singular. */
export function covarianceRoot(covariance: Matrix): Matrix | undefined {
  const size = covariance.rows;
  // As correlations, so that factors in small units keep their digits.
  const scales = covariance.diag().map(Math.sqrt);
  const divisors = scales.map((scale) => scale || 1e-150);
  const correlation = covariance.clone().divRowVector(divisors).divColumnVector(divisors);
  const lower = cholesky(Float64Array.from(correlation.to1DArray()), size);
  if (lower) return Matrix.from1DArray(size, size, lower).mulColumnVector(scales);
  const eigen = new EigenvalueDecomposition(correlation, { assumeSymmetric: true });
  if (!eigen.realEigenvalues.every((value) => value > -ROUNDING * size)) return undefined;
  const roots = eigen.realEigenvalues.map((value) => Math.sqrt(Math.max(value, 0)));
  return eigen.eigenvectorMatrix.mulRowVector(roots).mulColumnVector(scales);
}

/** Of the change in value theta + ΔᵀX + XᵀΓX/2, where X = root·z. */
export function quadraticLoss(
  delta: number[],
  gamma: Matrix,
  root: Matrix,
  theta: number,
): QuadraticLoss {
  const eigen = new EigenvalueDecomposition(root.transpose().mmul(gamma).mmul(root), {
    assumeSymmetric: true,
  });
  const deltas = Matrix.rowVector(delta).mmul(root).mmul(eigen.eigenvectorMatrix).getRow(0);
  const lambdas = eigen.realEigenvalues;
  const deviation = Math.sqrt(dot(deltas, deltas) + dot(lambdas, lambdas) / 2);
  const isCurved = (j: number): boolean => Math.abs(lambdas[j]) > 1e-13 * deviation;
  const terms = deltas.flatMap((slope, j) => (isCurved(j) ? [[slope, -lambdas[j]]] : []));
  // Terms without curvature add up to one normal variable.
  const straight = Math.hypot(...deltas.filter((_, j) => !isCurved(j)));
  if (straight > 1e-13 * deviation) terms.push([straight, 0]);
  return {
    mean: -theta - sum(lambdas) / 2,
    deviation,
    slopes: Float64Array.from(terms, ([slope]) => slope / deviation),
    curvatures: Float64Array.from(terms, ([, curvature]) => curvature / deviation),
  };
}

/** The cumulant of X, from the second on. */
export function cumulant({ slopes, curvatures }: QuadraticLoss, order: number): number {
  let factorial = 1;
  for (let k = 2; k < order; k++) factorial *= k;
  const terms = curvatures.map((c, j) => c ** order + order * slopes[j] ** 2 * c ** (order - 2));
  return (factorial / 2) * sum(terms);
}

/** κ(s) = log E exp(sX) at s = re + i·im, as its real and imaginary part. */
export function cumulantFunction(
  { slopes, curvatures }: QuadraticLoss,
  re: number,
  im: number,
): [number, number] {
  const squareRe = re * re - im * im;
  const squareIm = 2 * re * im;
  let real = 0;
  let imaginary = 0;
  for (let j = 0; j < slopes.length; j++) {
    const restRe = 1 - curvatures[j] * re;
    const restIm = -curvatures[j] * im;
    const norm = restRe * restRe + restIm * restIm;
    const weight = (slopes[j] * slopes[j]) / norm;
    real += weight * (squareRe * restRe + squareIm * restIm) - Math.log(norm) / 2 + (restRe - 1);
    imaginary +=
      weight * (squareIm * restRe - squareRe * restIm) - Math.atan2(restIm, restRe) + restIm;
  }
  return [real / 2, imaginary / 2];
}

/** κ′(s), likewise. */
export function cumulantSlope(
  { slopes, curvatures }: QuadraticLoss,
  re: number,
  im: number,
): [number, number] {
  let real = 0;
  let imaginary = 0;
  // With w = 1/(1 − cs), a term is s·(b²(w + w²) + c²w)/2.
  curvatures.forEach((c, j) => {
    const norm = (1 - c * re) ** 2 + (c * im) ** 2;
    const [wRe, wIm] = [(1 - c * re) / norm, (c * im) / norm];
    real += slopes[j] ** 2 * (wRe + wRe * wRe - wIm * wIm) + c * c * wRe;
    imaginary += slopes[j] ** 2 * (wIm + 2 * wRe * wIm) + c * c * wIm;
  });
  return [(re * real - im * imaginary) / 2, (re * imaginary + im * real) / 2];
}

/** Maps the whole line onto the positive s at which κ is finite. */
export function tiltAt({ curvatures }: QuadraticLoss, y: number): number {
  return 1 / (Math.exp(-y) + Math.max(0, ...curvatures));
}
