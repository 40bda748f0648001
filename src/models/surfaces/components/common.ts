import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { cholesky, logDeterminant } from "../../../numerics/cholesky";
import { NoAnswer } from "../../../numerics/failure";
import { sum } from "../../../numerics/statistics";

/** A group's covariance matrix, with its observations less one. */
export interface Scatter {
  covariance: Matrix;
  freedom: number;
}

const SETTLED = 1e-11;
const MOST_SWEEPS = 3000;

/** In columns, by falling eigenvalue. */
export function eigenvectors(matrix: Matrix): Matrix {
  return new EigenvalueDecomposition(matrix, {
    assumeSymmetric: true,
  }).eigenvectorMatrix.flipRows();
}

export const variancesAlong = (axes: Matrix, covariance: Matrix): number[] =>
  axes.transpose().mmul(covariance).mmul(axes).diag();

/** The turn of two axes that is best for all groups: the G step of Flury and Gautschi (1986). */
function bestTurn(blocks: number[][], weights: number[]): number {
  let angle = 0;
  for (let count = 0; count < 20; count++) {
    const [cos, sin] = [Math.cos(2 * angle), Math.sin(2 * angle)];
    let [across, along] = [0, 0];
    blocks.forEach(([a, b, c], i) => {
      const half = ((a - c) / 2) * cos + b * sin;
      const weight = (weights[i] * half) / (((a + c) / 2 + half) * ((a + c) / 2 - half));
      across += weight * b;
      along += (weight * (a - c)) / 2;
    });
    const before = angle;
    angle = Math.atan2(across, along) / 2;
    if (Math.abs(angle - before) < SETTLED) break;
  }
  return angle;
}

function turnPair(rows: number[][], j: number, l: number, cos: number, sin: number): void {
  for (const row of rows) {
    const first = row[j];
    row[j] = cos * first + sin * row[l];
    row[l] = cos * row[l] - sin * first;
  }
}

function diagonalise(groups: Scatter[], start: Matrix): Matrix | undefined {
  const axes = start.to2DArray();
  const turned = groups.map(({ covariance }) =>
    start.transpose().mmul(covariance).mmul(start).to2DArray(),
  );
  const weights = groups.map(({ freedom }) => freedom);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let largest = 0;
    for (let j = 0; j < axes.length; j++) {
      for (let l = j + 1; l < axes.length; l++) {
        const angle = bestTurn(
          turned.map((m) => [m[j][j], m[j][l], m[l][l]]),
          weights,
        );
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        largest = Math.max(largest, Math.abs(angle));
        turnPair(axes, j, l, cos, sin);
        for (const m of turned) {
          turnPair(m, j, l, cos, sin);
          [m[j], m[l]] = [
            m[j].map((x, k) => cos * x + sin * m[l][k]),
            m[l].map((x, k) => cos * x - sin * m[j][k]),
          ];
        }
      }
    }
    if (largest < 100 * SETTLED) return new Matrix(axes);
  }
  return undefined;
}

/** NaN for a singular matrix. */
export function logDeterminantOf(matrix: Matrix): number {
  const size = matrix.rows;
  const lower = cholesky(Float64Array.from(matrix.to1DArray()), size);
  const dependent = matrix
    .diag()
    .some((entry, i) => !lower || lower[i * size + i] ** 2 < 1e-12 * entry);
  return lower && !dependent ? logDeterminant(lower, size) : NaN;
}

/**
 * The axes that all groups share, by maximum likelihood (Flury 1988), and twice the log likelihood
 * that they lose against axes of each group's own. The criterion has local minima, so there are
 * several starts.
 */
export function commonAxes(groups: Scatter[]): { axes: Matrix; statistic: number } {
  const pooled = groups.reduce<Matrix>(
    (total, { covariance, freedom }) => Matrix.add(total, Matrix.mul(covariance, freedom)),
    Matrix.zeros(groups[0].covariance.rows, groups[0].covariance.rows),
  );
  const starts = [pooled, ...groups.slice(0, 4).map(({ covariance }) => covariance)];
  const found = starts.flatMap((start) => diagonalise(groups, eigenvectors(start)) ?? []);
  if (found.length === 0)
    throw new NoAnswer("data: the search for common components did not converge.");
  const statistics = found.map((axes) =>
    sum(
      groups.map(
        ({ covariance, freedom }) =>
          freedom *
          (sum(variancesAlong(axes, covariance).map(Math.log)) - logDeterminantOf(covariance)),
      ),
    ),
  );
  const statistic = Math.min(...statistics);
  const axes = found[statistics.indexOf(statistic)];
  const variances = variancesAlong(axes, pooled);
  const order = [...variances.keys()].sort((a, b) => variances[b] - variances[a]);
  return { axes: axes.subMatrixColumn(order), statistic: Math.max(statistic, 0) };
}
