import { inverse, Matrix } from "ml-matrix";
import { cholesky } from "../../../numerics/cholesky";
import { standardDeviation } from "../../../numerics/statistics";
import { GARCH_DF, garchLoss, HIGHEST_ALPHA } from "./fit";
import { garchVariances, logLikelihood, rescaled, type Garch } from "./model";

export type GarchParameter = "mu" | "omega" | "alpha" | "beta" | "gamma" | "df";
export type GarchErrors = Partial<Record<GarchParameter, number>>;

/** A small change of the model along which it is free to move, both ways. */
type Step = GarchErrors;

const PARAMETERS: GarchParameter[] = ["mu", "omega", "alpha", "beta", "gamma", "df"];
const SHARE = 1e-4;

function freeSteps(model: Garch, zeroMean: boolean, count: number): Step[] {
  const { form, omega, alpha, beta, gamma, df = GARCH_DF.highest } = model;
  const inside = (value: number, low: number, high: number): boolean => value > low && value < high;
  const shape = inside(df, GARCH_DF.lowest, GARCH_DF.highest) && { df: 1e-3 * (df - 2) };
  if (form === "exponential") {
    return [
      // Wide enough to see the curvature rather than single kinks.
      !zeroMean && { mu: 0.5 / Math.sqrt(count) },
      { omega: SHARE / 10 },
      { alpha: SHARE },
      inside(beta, -1, 1) && { beta: SHARE / 10 },
      { gamma: SHARE },
      shape,
    ].filter((step) => step !== false);
  }
  const threshold = form === "threshold";
  return [
    !zeroMean && { mu: 10 * SHARE },
    omega > 0 && { omega: SHARE * Math.max(omega, 1e-3) },
    // The threshold form is bounded in its reactions to rises and to falls.
    inside(alpha, 0, HIGHEST_ALPHA) && { alpha: SHARE / 4, gamma: threshold ? -SHARE / 4 : 0 },
    inside(beta, 0, 1) && { beta: SHARE / 4 },
    threshold && inside(alpha + gamma, 0, HIGHEST_ALPHA) && { gamma: SHARE / 4 },
    shape,
  ].filter((step) => step !== false);
}

function moved(model: Garch, step: Step, by: number): Garch {
  const next = { ...model };
  for (const name of PARAMETERS) {
    const change = step[name];
    if (change) next[name] = (model[name] ?? 0) + by * change;
  }
  return next;
}

function information(model: Garch, returns: Float64Array, steps: Step[]): number[][] {
  const loss = garchLoss(returns);
  return steps.map((a) =>
    steps.map((b) => {
      const corner = (i: number, j: number): number => loss(moved(moved(model, a, i), b, j));
      return (corner(1, 1) - corner(1, -1) - corner(-1, 1) + corner(-1, -1)) / 4;
    }),
  );
}

/** One row for each step, with each return's share of the likelihood's slope. */
function scores(model: Garch, returns: Float64Array, steps: Step[]): Matrix {
  const terms = (at: Garch): Float64Array => {
    const variances = garchVariances(at, returns);
    return returns.map((_, t) => logLikelihood(at, returns, variances, t, t + 1));
  };
  return new Matrix(
    steps.map((step) => {
      const below = terms(moved(model, step, -1));
      return terms(moved(model, step, 1)).map((above, t) => (above - below[t]) / 2);
    }),
  );
}

/**
 * From the observed information, or `robust` to a wrong law of the errors (Bollerslev and
 * Wooldridge 1992). A parameter on its bound has none, and the others take it as known.
 */
export function garchErrors(
  fitted: Garch,
  returns: Float64Array,
  { zeroMean, robust }: { zeroMean: boolean; robust: boolean },
): GarchErrors {
  const unit = standardDeviation(returns);
  const scaled = returns.map((value) => value / unit);
  const model = rescaled(fitted, 1 / unit);
  const steps = freeSteps(model, zeroMean, returns.length);
  const curvature = information(model, scaled, steps);
  if (!steps.length || !cholesky(Float64Array.from(curvature.flat()), steps.length)) return {};
  let covariance = inverse(curvature);
  if (robust) {
    const half = covariance.mmul(scores(model, scaled, steps));
    covariance = half.mmul(half.transpose());
  }
  const errors: GarchErrors = {};
  for (const name of PARAMETERS) {
    const inUnits = (step: Step, by: number): number =>
      rescaled(moved(model, step, by), unit)[name] ?? 0;
    const slope = Matrix.rowVector(steps.map((step) => (inUnits(step, 1) - inUnits(step, -1)) / 2));
    const variance = slope.mmul(covariance).dot(slope);
    if (variance > 0) errors[name] = Math.sqrt(variance);
  }
  return errors;
}
