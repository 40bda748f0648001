import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { cholesky, logDeterminant } from "../../numerics/cholesky";
import { NoAnswer } from "../../numerics/failure";
import { leastSquares, type Regression } from "../../numerics/least-squares";
import { dot, standardDeviation } from "../../numerics/statistics";

// Vector autoregressions, after Lütkepohl (2005), New Introduction to Multiple Time Series Analysis.

export const TRENDS = ["none", "constant", "linear"] as const;
export type Trend = (typeof TRENDS)[number];

export const CRITERIA = ["aic", "hq", "bic"] as const;
export type Criterion = (typeof CRITERIA)[number];

export interface VectorAr {
  /** Oldest first. */
  series: Float64Array[];
  lags: number;
  trend: Trend;
  /** For each equation: the constant and the time, if any, then every series at lag 1, at lag 2… */
  coefficients: Float64Array[];
  residuals: Float64Array[];
  inverseGram: Float64Array[];
  /** Of the errors, by rows, with the degrees of freedom as its divisor. */
  covariance: Float64Array;
  freedom: number;
}

/** The number of deterministic terms. */
export function termsOf(trend: Trend): number {
  return TRENDS.indexOf(trend);
}

/** A constant and the time, which counts from one, for the observations from `first` up to `end`. */
export function trendColumns(trend: Trend, first: number, end: number): Float64Array[] {
  const ones = new Float64Array(end - first).fill(1);
  return [ones, ones.map((_, i) => first + i + 1)].slice(0, termsOf(trend));
}

export function regressorsOf(series: Float64Array[], lags: number, trend: Trend): Float64Array[] {
  const { length } = series[0];
  const lagged = Array.from({ length: lags }, (_, i) =>
    series.map((values) => values.subarray(lags - i - 1, length - i - 1)),
  );
  return [...trendColumns(trend, lags, length), ...lagged.flat()];
}

/** The most lags that leave the errors a covariance matrix and `spare` more degrees of freedom. */
export function mostLags(length: number, count: number, trend: Trend, spare = 0): number {
  return Math.floor((length - termsOf(trend) - count - spare) / (count + 1));
}

/** How far to look for the lag order: 12, or what uses up about half of the observations. */
export function usualMostLags(length: number, count: number, trend: Trend): number {
  return Math.max(1, Math.min(12, mostLags(length, count, trend, length / 2)));
}

function regress(series: Float64Array[], lags: number, trend: Trend): Regression {
  const responses = series.map((values) => values.subarray(lags));
  const regression = leastSquares(regressorsOf(series, lags, trend), responses);
  const residuals = regression?.residuals ?? [];
  const exact = (errors: Float64Array, i: number): boolean =>
    Math.sqrt(dot(errors, errors) / errors.length) <= 1e-10 * standardDeviation(responses[i]);
  if (!regression || residuals.some(exact) || !independent(regression, series.length)) {
    throw new NoAnswer(
      "series: one of them follows exactly from the others or from its own past, so it has no error to model. Leave it out.",
    );
  }
  return regression;
}

function independent(regression: Regression, count: number): boolean {
  const products = regression.residualProducts();
  const lower = cholesky(products, count);
  const diagonal = regression.residuals.map((_, i) => i * count + i);
  return lower !== undefined && diagonal.every((at) => lower[at] ** 2 > 1e-13 * products[at]);
}

export function fitVectorAr(series: Float64Array[], lags: number, trend: Trend): VectorAr {
  const regression = regress(series, lags, trend);
  const { coefficients, residuals, inverseGram } = regression;
  const freedom = residuals[0].length - inverseGram.length;
  const covariance = regression.residualProducts().map((product) => product / freedom);
  return { series, lags, trend, coefficients, residuals, inverseGram, covariance, freedom };
}

export type LagScores = { lags: number } & Record<Criterion, number>;

/** The criteria from one lag to `most`, all on the observations that the longest model has. */
export function lagScores(series: Float64Array[], most: number, trend: Trend): LagScores[] {
  const regression = regress(series, most, trend);
  const [count, length] = [series.length, series[0].length - most];
  return Array.from({ length: most }, (_, i) => {
    const used = termsOf(trend) + (i + 1) * count;
    const covariance = regression.residualProducts(used).map((product) => product / length);
    const misfit = logDeterminant(cholesky(covariance, count) as Float64Array, count);
    const share = (used * count) / length;
    return {
      lags: i + 1,
      aic: misfit + 2 * share,
      hq: misfit + 2 * Math.log(Math.log(length)) * share,
      bic: misfit + Math.log(length) * share,
    };
  });
}

export function bestLags(scores: LagScores[], criterion: Criterion): number {
  return scores.reduce((a, b) => (b[criterion] < a[criterion] ? b : a)).lags;
}

/** The coefficient matrix of a lag, counted from one. */
export function lagMatrix({ coefficients, series, trend }: VectorAr, lag: number): Matrix {
  const first = termsOf(trend) + (lag - 1) * series.length;
  return new Matrix(coefficients.map((row) => row.slice(first, first + series.length)));
}

/** The largest modulus among the companion matrix's eigenvalues. Under one, the model is stable. */
export function largestRoot({ coefficients, series, lags, trend }: VectorAr): number {
  const size = series.length * lags;
  const companion = new Matrix(size, size);
  coefficients.forEach((row, i) => companion.setRow(i, row.slice(termsOf(trend))));
  for (let i = series.length; i < size; i++) companion.set(i, i - series.length, 1);
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion);
  return Math.max(...realEigenvalues.map((real, i) => Math.hypot(real, imaginaryEigenvalues[i])));
}
