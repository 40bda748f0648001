import type { Job } from "../../../numerics/job";
import { normalCdf, normalQuantile } from "../../../numerics/normal";
import type { Random } from "../../../numerics/random";
import { mean, midRank, quantile, standardDeviation, sum } from "../../../numerics/statistics";
import { addRows, countSampler, ratesOf, type Rows } from "./migration-rates";

// Ratings as a homogeneous Markov chain: Höse, Huschens and Wania, section 4.3.

/** Square. A last column without a row of its own is default, which nobody leaves. */
export function transitionMatrix(counts: Rows): Rows {
  const last = counts[0].length - 1;
  const absorbing = counts[0].map((_, k) => Number(k === last));
  return [...counts.map(ratesOf), ...(counts.length === last ? [absorbing] : [])];
}

/** A row of NaN, for a rating in which nobody started, spoils only what can reach it. */
function moved(weights: number[], matrix: Rows): number[] {
  const result = matrix[0].map(() => 0);
  for (let j = 0; j < weights.length; j++) {
    const weight = weights[j];
    if (weight === 0) continue;
    const row = matrix[j];
    for (let k = 0; k < row.length; k++) result[k] += weight * row[k];
  }
  return result;
}

export function matrixPower(matrix: Rows, periods: number): Rows {
  if (periods === 1) return matrix;
  const half = matrixPower(matrix, periods >> 1);
  const square = half.map((row) => moved(row, half));
  return periods % 2 ? square.map((row) => moved(row, matrix)) : square;
}

/** For each of the periods up to `horizon`, each rating's chance of having defaulted by its end. */
export function defaultCurves(matrix: Rows, horizon: number): Rows {
  let chances = matrix.map((_, j) => Number(j === matrix.length - 1));
  const afterOneMore = (row: number[]): number => {
    let total = 0;
    for (let k = 0; k < row.length; k++) if (row[k] !== 0) total += row[k] * chances[k];
    return total;
  };
  return Array.from({ length: horizon }, () => (chances = matrix.map(afterOneMore)));
}

export interface Spread {
  error: number;
  lower: number;
  upper: number;
}

/**
 * Efron's (1987) BCa limits, with a sixth of the skewness as the acceleration. The estimate of a rare
 * move varies more the higher it is, so plain percentiles lie too low.
 */
function spreadOf(drawn: Float64Array, estimate: number, level: number): Spread {
  const draws = drawn.length;
  const [centre, deviation] = [mean(drawn), standardDeviation(drawn)];
  if (Number.isNaN(centre)) return { error: NaN, lower: NaN, upper: NaN };
  drawn.sort();
  if (drawn[0] === drawn[draws - 1]) return { error: 0, lower: estimate, upper: estimate };
  const bias = normalQuantile(midRank(drawn, estimate) / (draws + 1));
  const acceleration = mean(drawn.map((x) => ((x - centre) / deviation) ** 3)) / 6;
  const limit = (side: number): number => {
    const z = bias + side * normalQuantile((1 + level) / 2);
    return quantile(drawn, normalCdf(bias + z / Math.max(1 - acceleration * z, 0)));
  };
  return { error: deviation * Math.sqrt(draws / (draws - 1)), lower: limit(-1), upper: limit(1) };
}

/** Equations (4.18) to (4.20), for each entry of a function of the matrix. */
export function bootstrapChain(
  ratings: Rows[],
  of: (matrix: Rows) => Rows,
  { correlation, draws, level }: { correlation: number; draws: number; level: number },
  random: Random,
  job: Job,
): Spread[][] {
  // Independent moves from several periods are one sample.
  const samples = correlation > 0 ? ratings : ratings.map((periods) => [addRows(periods)]);
  const sample = countSampler(samples, correlation, random);
  const estimates = of(transitionMatrix(ratings.map(addRows)));
  const values = estimates.map((row) => row.map(() => new Float64Array(draws)));
  for (let draw = 0; draw < draws; draw++) {
    if (draw % 50 === 0) job.progress(draw / draws, "Resampling");
    of(transitionMatrix(sample().map(addRows))).forEach((row, j) => {
      for (let k = 0; k < row.length; k++) values[j][k][draw] = row[k];
    });
  }
  return values.map((row, j) => row.map((drawn, k) => spreadOf(drawn, estimates[j][k], level)));
}

/** Equation (4.24): the shares in each rating after loans, so many in each, move independently. */
export function portfolioMoments(
  matrix: Rows,
  loans: number[],
): { means: number[]; covariance: Rows } {
  const total = sum(loans);
  const shares = loans.map((count) => count / total);
  const covarianceRow = (k: number): number[] =>
    moved(
      shares,
      matrix.map((row) => row.map((p, l) => (row[k] * (Number(k === l) - p)) / total)),
    );
  return { means: moved(shares, matrix), covariance: matrix.map((_, k) => covarianceRow(k)) };
}
