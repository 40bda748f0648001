import { Matrix } from "ml-matrix";
import { cholesky } from "../../numerics/cholesky";
import type { Random } from "../../numerics/random";
import { dot } from "../../numerics/statistics";
import { lagMatrix, termsOf, type VectorAr } from "./vector-ar";

// What a vector autoregression says about the future: forecasts, scenarios and impulse responses.

/** The next values, one list per step. Without `addShock` they are the forecasts. */
export function continuePath(
  { series, lags, trend, coefficients }: VectorAr,
  steps: number,
  addShock?: (values: number[]) => void,
): number[][] {
  const { length } = series[0];
  let past = Array.from({ length: lags }, (_, i) => series.map((x) => x[length - 1 - i])).flat();
  return Array.from({ length: steps }, (_, step) => {
    const regressors = [1, length + step + 1].slice(0, termsOf(trend)).concat(past);
    const next = coefficients.map((row) => dot(row, regressors));
    addShock?.(next);
    past = next.concat(past.slice(0, -next.length));
    return next;
  });
}

export const SHOCKS = ["normal", "historical"] as const;

/** Draws errors from the normal law, or from the residuals with the same covariance. */
export function shockSampler(
  { residuals, covariance, freedom }: VectorAr,
  kind: (typeof SHOCKS)[number],
  random: Random,
): (values: number[]) => void {
  const [count, length] = [residuals.length, residuals[0].length];
  const lower = cholesky(covariance, count) as Float64Array;
  const scale = Math.sqrt(length / freedom);
  if (kind === "historical") {
    return (values) => {
      const day = Math.floor(random.uniform() * length);
      for (let i = 0; i < count; i++) values[i] += scale * residuals[i][day];
    };
  }
  return (values) => {
    for (let j = 0; j < count; j++) {
      const score = random.normal();
      for (let i = j; i < count; i++) values[i] += lower[i * count + j] * score;
    }
  };
}

function errorCovariance({ series, covariance }: VectorAr): Matrix {
  return Matrix.from1DArray(series.length, series.length, covariance);
}

/** The matrices Φ₀ to Φ_last of the moving-average form. */
function movingAverage(model: VectorAr, last: number): Matrix[] {
  const count = model.series.length;
  const lagMatrices = Array.from({ length: model.lags }, (_, i) => lagMatrix(model, i + 1));
  const weights = [Matrix.eye(count)];
  for (let step = 1; step <= last; step++) {
    const terms = lagMatrices.slice(0, step).map((matrix, i) => matrix.mmul(weights[step - i - 1]));
    weights.push(terms.reduce((total, term) => total.add(term)));
  }
  return weights;
}

/** The covariance of the forecast errors at each step, with the coefficients taken as known. */
export function forecastCovariances(model: VectorAr, steps: number): number[][][] {
  const covariance = errorCovariance(model);
  const total = Matrix.zeros(covariance.rows, covariance.rows);
  return movingAverage(model, steps - 1).map((weight) =>
    total.add(weight.mmul(covariance).mmul(weight.transpose())).to2DArray(),
  );
}

export interface ImpulseResponse {
  impulse: number;
  response: number;
  /** From the step of the shock on. */
  values: number[];
  errors: number[];
}

/**
 * The responses ΦₕΣeⱼ / √σⱼⱼ of Pesaran and Shin (1998), which do not depend on the order of the
 * series. Their standard errors follow by the delta method, for normal errors.
 */
export function generalisedResponses(model: VectorAr, last: number): ImpulseResponse[] {
  const { series, lags, inverseGram, residuals, trend } = model;
  const covariance = errorCovariance(model);
  const weights = movingAverage(model, last);
  const spread = weights.map((weight) => weight.mmul(covariance));
  const terms = termsOf(trend);
  const lagGram = inverseGram.slice(terms).map((row) => row.subarray(terms));
  const overlaps = series.map((_, i) => {
    const rows = weights.map((weight) => weight.getRow(i));
    return spread.map((matrix) => matrix.getRow(i)).map((a) => rows.map((b) => dot(a, b)));
  });
  return series.flatMap((_, impulse) => {
    const size = Math.sqrt(covariance.get(impulse, impulse));
    const paths = spread.map((matrix) => matrix.getColumn(impulse).map((value) => value / size));
    // The regressors as the shock has moved them after each step, and their leverage.
    const moved = paths.map((path, step) =>
      Array.from({ length: lags }, (_, lag) => paths[step - lag] ?? path.map(() => 0)).flat(),
    );
    const leverage = moved
      .map((a) => lagGram.map((row) => dot(row, a)))
      .map((a) => moved.map((b) => dot(a, b)));
    return overlaps.map((overlap, response) => {
      const values = paths.map((path) => path[response]);
      const errors = values.map((value, step) => {
        let variance = (overlap[step][step] - value ** 2 / 2) / residuals[0].length;
        for (let m = 0; m < step; m++) {
          for (let n = 0; n < step; n++)
            variance += overlap[m][n] * leverage[step - 1 - m][step - 1 - n];
        }
        return Math.sqrt(variance);
      });
      return { impulse, response, values, errors };
    });
  });
}
