import { standardDeviation } from "../../../numerics/statistics";
import { GARCH_DF, HIGHEST_ALPHA } from "./fit";
import { likelihoodErrors, type ByParameter } from "./information";
import { garchVariances, rescaled, type Garch } from "./model";

export type GarchParameter = "mu" | "omega" | "alpha" | "beta" | "gamma" | "df";
export type GarchErrors = ByParameter<GarchParameter>;

const PARAMETERS: GarchParameter[] = ["mu", "omega", "alpha", "beta", "gamma", "df"];
const SHARE = 1e-4;

function freeSteps(model: Garch, zeroMean: boolean, count: number): GarchErrors[] {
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

/** A parameter on its bound has none, and the others take it as known. */
export function garchErrors(
  fitted: Garch,
  returns: Float64Array,
  { zeroMean, robust }: { zeroMean: boolean; robust: boolean },
): GarchErrors {
  const unit = standardDeviation(returns);
  const scaled = returns.map((value) => value / unit);
  const model = rescaled(fitted, 1 / unit);
  const variances = new Float64Array(returns.length + 1);
  return likelihoodErrors<GarchParameter, Garch>(
    {
      model,
      parameters: PARAMETERS,
      steps: freeSteps(model, zeroMean, returns.length),
      variances: (at) => garchVariances(at, scaled, variances),
      reported: (at) => rescaled(at, unit),
    },
    scaled,
    robust,
  );
}
