import { addOuterProduct, cholesky, solveCholesky } from "../../numerics/cholesky";
import { logAddExp } from "../../numerics/elementary";
import { NoAnswer } from "../../numerics/failure";
import { dot, mean } from "../../numerics/statistics";
import { byClass, indices, pickPoints, pointAt, type Points } from "./firms";
import { centreOf } from "./preparation";

/** The log odds of default, as a linear function of the features. */
export interface LogOdds {
  slopes: Float64Array;
  intercept: number;
}

export function logistic(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

export function logit(probability: number): number {
  return Math.log(probability / (1 - probability));
}

export function logOddsOf({ slopes, intercept }: LogOdds, points: Points): Float64Array {
  return new Float64Array(points.count).map((_, i) => intercept + dot(slopes, pointAt(points, i)));
}

/** Logistic regression on targets in [0, 1], with the penalty ½ ridge ‖slopes‖², by damped Newton. */
export function fitLogit(points: Points, targets: ArrayLike<number>, ridge: number): LogOdds {
  const { width } = points;
  const size = width + 1;
  const modelOf = (x: Float64Array): LogOdds => ({ slopes: x.slice(0, -1), intercept: x[width] });
  const lossOf = (model: LogOdds): number =>
    logOddsOf(model, points).reduce(
      (total, odds, i) => total + logAddExp(0, odds) - targets[i] * odds,
      (ridge * dot(model.slopes, model.slopes)) / 2,
    );
  let x = new Float64Array(size).fill(logit(mean(targets)), width);
  let loss = lossOf(modelOf(x));
  const row = new Float64Array(size).fill(1);
  for (let round = 0; round < 100; round++) {
    const gradient = x.map((value, f) => (f < width ? ridge * value : 0));
    const hessian = new Float64Array(size * size);
    for (let f = 0; f < width; f++) hessian[f * size + f] = ridge;
    logOddsOf(modelOf(x), points).forEach((odds, i) => {
      const p = logistic(odds);
      row.set(pointAt(points, i));
      for (let f = 0; f < size; f++) gradient[f] += (p - targets[i]) * row[f];
      addOuterProduct(hessian, row, p * (1 - p));
    });
    const factor = cholesky(hessian, size);
    if (!factor) break;
    const step = solveCholesky(factor, gradient);
    const from = x;
    const along = (length: number): Float64Array<ArrayBuffer> =>
      from.map((value, f) => value - length * step[f]);
    if (dot(gradient, step) < 1e-9 * (1 + loss)) return modelOf(along(1));
    const before = loss;
    for (let length = 1; loss >= before && length > 1e-10; length /= 2) {
      x = along(length);
      loss = lossOf(modelOf(x));
    }
  }
  throw new NoAnswer("ratios: the logistic regression did not converge. Look for extreme values.");
}

/** Linear discriminant analysis, with the pooled covariance and the sample's default rate. */
export function fitDiscriminant(points: Points, defaulted: Uint8Array): LogOdds {
  const { count, width } = points;
  const centres = byClass(defaulted, indices(count)).map((rows) =>
    centreOf(pickPoints(points, rows)),
  );
  const pooled = new Float64Array(width * width);
  const deviation = new Float64Array(width);
  defaulted.forEach((flag, i) => {
    for (let f = 0; f < width; f++) deviation[f] = points.values[i * width + f] - centres[flag][f];
    addOuterProduct(pooled, deviation, 1 / (count - 2));
  });
  // The features have about unit variance, and this much lets collinear ones through.
  for (let f = 0; f < width; f++) pooled[f * width + f] += 1e-8;
  const factor = cholesky(pooled, width);
  if (!factor) throw new NoAnswer("ratios: discriminant analysis failed. Look for extreme values.");
  const [sound, defaults] = centres;
  const slopes = solveCholesky(
    factor,
    defaults.map((x, f) => x - sound[f]),
  );
  const middle = (dot(slopes, defaults) + dot(slopes, sound)) / 2;
  return { slopes, intercept: logit(mean(defaulted)) - middle };
}
