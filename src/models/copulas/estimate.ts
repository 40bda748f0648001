import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { cholesky } from "../../numerics/cholesky";
import type { Job } from "../../numerics/job";
import { minimiseOnGrid, type ScalarMinimum } from "../../numerics/minimise-scalar";
import { normalQuantile } from "../../numerics/normal";
import { fitMargin, scoreMap, type MarginKind } from "../distributions/margin";
import { DF_RANGE } from "../distributions/student-fit";
import type { Rotation } from "./archimedean";
import { fitArchimedean, type FitMethod } from "./archimedean-fit";
import { fitCopula, type Copula, type CopulaFamily, type Elliptical } from "./copula";
import { latentLogDensity, latentTable, quickPairCdf } from "./elliptical-law";
import { leastSquaresTargets, pairsOf, pseudoObservations, rowsOf, sampleTaus } from "./empirical";

/** Ranks, values that are uniform already, or a law that is fitted to each variable. */
export type CopulaMargins = "ranks" | "uniform" | Exclude<MarginKind, "empirical">;

export interface FitPlan {
  family: CopulaFamily;
  rotation: Rotation;
  method: FitMethod;
  margins: CopulaMargins;
}

export function normalScores(values: Float64Array, margins: CopulaMargins): Float64Array {
  if (margins === "uniform") return values.map(normalQuantile);
  if (margins === "ranks") return pseudoObservations(values).map(normalQuantile);
  return values.map(scoreMap(fitMargin(margins, values)).toScore);
}

/** One row per observation, from one column per variable. */
export function scoreRows(columns: Float64Array[], margins: CopulaMargins): Float64Array[] {
  return rowsOf(columns.map((values) => normalScores(values, margins)));
}

/** Least squares for a Gaussian or t copula takes pairs only. */
export function estimateCopula(plan: FitPlan, scores: Float64Array[], job: Job): Copula {
  const { family, rotation, method } = plan;
  if (family !== "t" && family !== "gaussian")
    return fitArchimedean(family, rotation, scores, method);
  if (method === "ml") return fitCopula(family, rotation, scores, job);
  const law = method === "tau" ? byTau(family, scores) : byLeastSquares(family, scores);
  return { ...law, logLikelihood: logLikelihoodOf(law, scores) };
}

function logLikelihoodOf(law: Elliptical, scores: Float64Array[]): number {
  const density = latentLogDensity(law);
  const toLatent = latentTable(law.df);
  return scores.reduce((total, row) => total + density(row.map(toLatent)), 0);
}

function bestDf(family: Elliptical["family"], loss: (df: number) => number): number {
  if (family === "gaussian") return Infinity;
  const grid = [DF_RANGE.highest, 14, 5, DF_RANGE.lowest].map((df) => 1 / df);
  return 1 / minimiseOnGrid((inverse) => loss(1 / inverse), grid, 2e-5).x;
}

/** ρ = sin(πτ/2) for each pair. Tau says nothing of df, which is then found by likelihood. */
function byTau(family: Elliptical["family"], scores: Float64Array[]): Elliptical {
  const size = scores[0].length;
  const { pairs } = sampleTaus(scores);
  const matrix = Matrix.eye(size);
  pairsOf(size).forEach(([a, b], k) => {
    const rho = Math.sin((Math.PI / 2) * pairs[k].tau);
    matrix.set(a, b, rho).set(b, a, rho);
  });
  const correlation = positiveDefinite(matrix);
  const df = bestDf(
    family,
    (trial) => -logLikelihoodOf({ family, correlation, df: trial }, scores),
  );
  return { family, correlation, df };
}

/** Correlations of single pairs need not fit together. Then the least eigenvalues are raised. */
function positiveDefinite(matrix: Matrix): Float64Array {
  const size = matrix.rows;
  const given = Float64Array.from(matrix.to1DArray());
  if (cholesky(given, size)) return given;
  const eigen = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  const roots = eigen.realEigenvalues.map((value) => Math.sqrt(Math.max(Math.abs(value), 1e-9)));
  const factor = eigen.eigenvectorMatrix.mulRowVector(roots);
  const raised = factor.mmul(factor.transpose());
  return given.map((_, at) => {
    const [a, b] = [Math.floor(at / size), at % size];
    return a === b ? 1 : raised.get(a, b) / Math.sqrt(raised.get(a, a) * raised.get(b, b));
  });
}

function byLeastSquares(family: Elliptical["family"], scores: Float64Array[]): Elliptical {
  const targets = leastSquaresTargets(scores);
  const bestAt = (df: number): ScalarMinimum => {
    const cdf = quickPairCdf(scores, df);
    const loss = (x: number): number =>
      cdf(Math.tanh(x)).reduce((total, value, i) => total + (value - targets[i]) ** 2, 0);
    return minimiseOnGrid(loss, [-12, -1.5, -0.5, 0.5, 1.5, 12], 1e-6);
  };
  const df = bestDf(family, (trial) => bestAt(trial).value);
  const rho = Math.tanh(bestAt(df).x);
  return { family, correlation: Float64Array.of(1, rho, rho, 1), df };
}
