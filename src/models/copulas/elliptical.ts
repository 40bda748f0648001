import {
  addOuterProduct,
  cholesky,
  logDeterminant,
  solveCholesky,
  whiten,
} from "../../numerics/cholesky";
import { NoAnswer } from "../../numerics/failure";
import type { Job } from "../../numerics/job";
import { minimiseOnGrid } from "../../numerics/minimise-scalar";
import type { Random } from "../../numerics/random";
import { dot } from "../../numerics/statistics";
import { studentLogConstant } from "../../numerics/student";
import { studentScoreMap } from "../distributions/margin";
import { DF_RANGE } from "../distributions/student-fit";

export interface EllipticalCopula {
  family: "gaussian" | "t";
  /** Row-major and symmetric. */
  correlation: Float64Array;
  /** Infinite for the Gaussian copula. */
  df: number;
  logLikelihood: number;
}

/** Keeps the matrix invertible when one variable is a combination of others. */
const RIDGE = 1e-9;
const DF_GRID = [DF_RANGE.highest, 14, 6, 3, DF_RANGE.lowest];

/** Maximum likelihood, from one row of normal scores per observation. */
export function fitGaussianCopula(scores: Float64Array[]): EllipticalCopula {
  const { correlation, value } = bestCorrelation(scores, Infinity, startingCorrelation(scores));
  const margins = scores.reduce((total, row) => total - dot(row, row) / 2, 0);
  return { family: "gaussian", correlation, df: Infinity, logLikelihood: value - margins };
}

/** Maximum likelihood in all parameters: the correlations are profiled out of the search for df. */
export function fitStudentCopula(scores: Float64Array[], job: Job): EllipticalCopula {
  const dimension = scores[0].length;
  let correlation = startingCorrelation(scores);
  let trials = 0;
  const loss = (inverseDf: number): number => {
    job.progress(1 - 0.85 ** trials++, "Fitting the copula");
    const df = 1 / inverseDf;
    const { fromScore } = studentScoreMap(df);
    const latent = scores.map((row) => row.map(fromScore));
    const best = bestCorrelation(latent, df, correlation);
    correlation = best.correlation;
    let margins = 0;
    for (const row of latent) {
      for (let j = 0; j < dimension; j++) margins -= Math.log(1 + (row[j] * row[j]) / df);
    }
    const constant = studentLogConstant(df, dimension) - dimension * studentLogConstant(df);
    return ((df + 1) / 2) * margins - best.value - scores.length * constant;
  };
  const grid = DF_GRID.map((df) => 1 / df);
  const { x } = minimiseOnGrid(loss, grid, 2e-5);
  const logLikelihood = -loss(x);
  return { family: "t", correlation, df: 1 / x, logLikelihood };
}

function startingCorrelation(rows: Float64Array[]): Float64Array {
  const dimension = rows[0].length;
  const scatter = scatterMatrix(rows, new Float64Array(rows.length).fill(1));
  const root = (i: number): number => Math.sqrt(scatter[i * (dimension + 1)]);
  return scatter.map(
    (entry, at) => entry / (root(Math.floor(at / dimension)) * root(at % dimension)),
  );
}

function scatterMatrix(rows: Float64Array[], weights: Float64Array): Float64Array {
  const dimension = rows[0].length;
  const scatter = new Float64Array(dimension * dimension);
  rows.forEach((row, i) => addOuterProduct(scatter, row, weights[i] / rows.length));
  for (let i = 0; i < dimension; i++) {
    scatter[i * (dimension + 1)] += RIDGE;
    for (let j = 0; j < i; j++) scatter[j * dimension + i] = scatter[i * dimension + j];
  }
  return scatter;
}

interface Evaluation {
  correlation: Float64Array;
  /** The joint log density of the rows, without its constant. */
  value: number;
  /** Each row's weight in the scatter matrix. */
  weights: Float64Array;
}

function evaluate(
  rows: Float64Array[],
  df: number,
  correlation: Float64Array,
): Evaluation | undefined {
  const dimension = rows[0].length;
  const lower = cholesky(correlation, dimension);
  if (!lower) return undefined;
  const weights = new Float64Array(rows.length);
  const scratch = new Float64Array(dimension);
  let deviance = rows.length * logDeterminant(lower, dimension);
  for (let i = 0; i < rows.length; i++) {
    scratch.set(rows[i]);
    const distance = whiten(lower, scratch);
    deviance += df === Infinity ? distance : (df + dimension) * Math.log1p(distance / df);
    weights[i] = df === Infinity ? 1 : (df + dimension) / (df + distance);
  }
  return { correlation, value: -deviance / 2, weights };
}

/**
 * Fisher scoring under a unit diagonal. With S the weighted scatter matrix, the next estimate is
 * S + RΛR, where the diagonal Λ restores the ones. Merely rescaling S would miss the maximum.
 */
function bestCorrelation(rows: Float64Array[], df: number, start: Float64Array): Evaluation {
  let current = evaluate(rows, df, start);
  for (let iteration = 0; current && iteration < 2000; iteration++) {
    const { correlation, value, weights } = current;
    const target = withUnitDiagonal(scatterMatrix(rows, weights), correlation, rows[0].length);
    let next: Evaluation | undefined;
    for (let share = 1; share > 1e-6 && !(next && next.value > value); share /= 2) {
      next = evaluate(
        rows,
        df,
        correlation.map((r, at) => r + share * (target[at] - r)),
      );
      if (next && Math.abs(next.value - value) < 1e-9 * rows.length) return next;
    }
    if (!next || next.value <= value) return current;
    current = next;
  }
  throw new NoAnswer("The copula's correlations did not converge. Use more rows or fewer assets.");
}

function withUnitDiagonal(scatter: Float64Array, r: Float64Array, size: number): Float64Array {
  const squares = r.map((entry, at) => entry * entry + (at % (size + 1) ? 0 : 1e-12));
  const lower = cholesky(squares, size);
  if (!lower) return r;
  const shortfall = Float64Array.from({ length: size }, (_, i) => 1 - scatter[i * (size + 1)]);
  const multipliers = solveCholesky(lower, shortfall);
  for (let k = 0; k < size; k++) {
    addOuterProduct(scatter, r.subarray(k * size, (k + 1) * size), multipliers[k]);
  }
  for (let i = 0; i < size; i++) {
    scatter[i * (size + 1)] = 1;
    for (let j = 0; j < i; j++) scatter[j * size + i] = scatter[i * size + j];
  }
  return scatter;
}

/** Fills a row with the normal scores of one draw. */
export function ellipticalSampler(
  { correlation, df }: Pick<EllipticalCopula, "correlation" | "df">,
  random: Random,
): (scores: Float64Array) => void {
  const dimension = Math.round(Math.sqrt(correlation.length));
  const lower = cholesky(correlation, dimension);
  if (!lower) throw new NoAnswer("The copula's correlation matrix is not positive definite.");
  const student = df === Infinity ? undefined : studentScoreMap(df);
  const independent = new Float64Array(dimension);
  return (scores) => {
    const mixing = student ? Math.sqrt(df / 2) * Math.exp(-random.logGamma(df / 2) / 2) : 1;
    for (let i = 0; i < dimension; i++) {
      independent[i] = random.normal();
      let normal = 0;
      for (let k = 0; k <= i; k++) normal += lower[i * dimension + k] * independent[k];
      scores[i] = student ? student.toScore(mixing * normal) : normal;
    }
  };
}
