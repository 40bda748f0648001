import { cholesky, whiten } from "../../numerics/cholesky";
import { leastSquares } from "../../numerics/least-squares";
import { dot, mean, sum } from "../../numerics/statistics";
import { chiSquareTail, fisherTail } from "../../numerics/test-tails";
import { regressorsOf, termsOf, trendColumns, type VectorAr } from "./vector-ar";

// The tests of Lütkepohl (2005), sections 3.6, 4.4, 4.5 and 16.5. Undefined: too few observations.

export interface ChiSquareTest {
  statistic: number;
  df: number;
  p: number;
}

function chiSquare(statistic: number, df: number): ChiSquareTest {
  return { statistic, df, p: chiSquareTail(statistic, df) };
}

/** Uncorrelated series with a mean square of one, by the Cholesky factor of their products. */
function standardised(series: Float64Array[]): Float64Array[] | undefined {
  const products = series.flatMap((a) => series.map((b) => dot(a, b) / a.length));
  const lower = cholesky(Float64Array.from(products), series.length);
  if (!lower) return undefined;
  const scores = series.map((values) => values.slice());
  const row = new Float64Array(series.length);
  for (let t = 0; t < series[0].length; t++) {
    series.forEach((values, i) => (row[i] = values[t]));
    whiten(lower, row);
    scores.forEach((values, i) => (values[t] = row[i]));
  }
  return scores;
}

function centred(values: Float64Array): Float64Array {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

/** T (K − tr Σ̃⁻¹Σ̂): how much of the responses the regressors explain. */
function multiplierStatistic(
  regressors: Float64Array[],
  responses: Float64Array[],
): number | undefined {
  const { length } = responses[0];
  if (length <= regressors.length + responses.length) return undefined;
  const scores = standardised(responses);
  const left = scores && leastSquares(regressors, scores)?.residuals;
  return left && length * responses.length - sum(left.map((errors) => dot(errors, errors)));
}

/** The adjusted portmanteau test for autocorrelation up to a lag. */
export function portmanteau(
  { residuals, lags }: VectorAr,
  upTo: number,
): ChiSquareTest | undefined {
  const { length } = residuals[0];
  const scores = standardised(residuals.map(centred));
  if (!scores || upTo <= lags || upTo >= length) return undefined;
  let statistic = 0;
  for (let lag = 1; lag <= upTo; lag++) {
    for (const a of scores) {
      for (const b of scores) statistic += dot(a.subarray(lag), b) ** 2 / (length - lag);
    }
  }
  return chiSquare(statistic, scores.length ** 2 * (upTo - lags));
}

/** The Breusch-Godfrey test for autocorrelation, with residuals before the sample set to zero. */
export function breuschGodfrey(model: VectorAr, upTo: number): ChiSquareTest | undefined {
  const { series, lags, trend, residuals } = model;
  const earlier = Array.from({ length: upTo }, (_, i) =>
    residuals.map((errors) => errors.map((_, t) => (t > i ? errors[t - i - 1] : 0))),
  );
  const regressors = [...regressorsOf(series, lags, trend), ...earlier.flat()];
  const statistic = multiplierStatistic(regressors, residuals);
  return statistic === undefined ? undefined : chiSquare(statistic, upTo * series.length ** 2);
}

export function jarqueBera({ residuals }: VectorAr): ChiSquareTest | undefined {
  const parts = standardised(residuals.map(centred))?.map((scores) => {
    const moment = (power: number): number => mean(scores.map((score) => score ** power));
    return scores.length * (moment(3) ** 2 / 6 + (moment(4) - 3) ** 2 / 24);
  });
  return parts && chiSquare(sum(parts), 2 * parts.length);
}

/** The multivariate test for ARCH of order one: products of residuals on those a step before. */
export function archTest({ residuals }: VectorAr): ChiSquareTest | undefined {
  const products = residuals.flatMap((a, i) =>
    residuals.slice(0, i + 1).map((b) => a.map((value, t) => value * b[t])),
  );
  const regressors = [
    ...trendColumns("constant", 1, products[0].length),
    ...products.map((values) => values.subarray(0, -1)),
  ];
  const responses = products.map((values) => centred(values.subarray(1)));
  const statistic = multiplierStatistic(regressors, responses);
  return statistic === undefined ? undefined : chiSquare(statistic, products.length ** 2);
}

export interface GrangerTest {
  f: number;
  above: number;
  below: number;
  p: number;
  wald: ChiSquareTest;
}

/** Whether the past of one series helps to forecast some others. */
export function granger(model: VectorAr, cause: number, effects: number[]): GrangerTest {
  const { series, lags, trend, coefficients, inverseGram, covariance, freedom } = model;
  const count = series.length;
  const places = Array.from({ length: lags }, (_, lag) => termsOf(trend) + lag * count + cause);
  const factor = (indices: number[], entry: (i: number, j: number) => number): Float64Array => {
    const block = indices.flatMap((i) => indices.map((j) => entry(i, j)));
    return cholesky(Float64Array.from(block), indices.length) as Float64Array;
  };
  // The coefficients' covariance is a Kronecker product, so each side is whitened by its own part.
  const overLags = factor(places, (i, j) => inverseGram[i][j]);
  const overEffects = factor(effects, (i, j) => covariance[i * count + j]);
  const rows = effects.map((effect) => Float64Array.from(places, (at) => coefficients[effect][at]));
  rows.forEach((row) => whiten(overLags, row));
  const columns = places.map((_, lag) => Float64Array.from(rows, (row) => row[lag]));
  const wald = sum(columns.map((column) => whiten(overEffects, column)));
  const [above, below] = [lags * effects.length, count * freedom];
  const f = wald / above;
  return { f, above, below, p: fisherTail(f, above, below), wald: chiSquare(wald, above) };
}
