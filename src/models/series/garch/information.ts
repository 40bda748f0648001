import { inverse, Matrix } from "ml-matrix";
import { cholesky } from "../../../numerics/cholesky";
import { logLikelihood, type Garch } from "./model";

/** A number for some of the parameters. */
export type ByParameter<Name extends string> = Partial<Record<Name, number>>;

/** A model of one series around its estimate, for returns in units of their deviation. */
export interface Neighbourhood<Model, Name extends string> {
  model: Model;
  parameters: Name[];
  /** Small changes of the model along which it is free to move, both ways. */
  steps: ByParameter<Name>[];
  variances: (model: Model) => Float64Array;
  /** In the units of the returns as they were given. */
  reported: (model: Model) => Model;
  /** Moves what has to follow a step. */
  settled?: (model: Model) => Model;
}

/**
 * Standard errors from the observed information, or `robust` to a wrong law of the errors
 * (Bollerslev and Wooldridge 1992).
 */
export function likelihoodErrors<
  Name extends string,
  Model extends Pick<Garch, "mu" | "df"> & Record<Name, number | undefined>,
>(around: Neighbourhood<Model, Name>, returns: Float64Array, robust: boolean): ByParameter<Name> {
  type Step = ByParameter<Name>;
  const { model, parameters, steps, variances, reported, settled = (same) => same } = around;
  const moved = (from: Model, step: Step, by: number): Model => {
    const changed = parameters.filter((name) => step[name]);
    const values = changed.map(
      (name) => [name, (from[name] ?? 0) + by * (step[name] ?? 0)] as const,
    );
    return settled({ ...from, ...Object.fromEntries(values) });
  };
  const loss = (at: Model): number => -logLikelihood(at, returns, variances(at));
  const terms = (at: Model): Float64Array => {
    const path = variances(at);
    return returns.map((_, t) => logLikelihood(at, returns, path, t, t + 1));
  };

  const curvature = steps.map((a) =>
    steps.map((b) => {
      const corner = (i: number, j: number): number => loss(moved(moved(model, a, i), b, j));
      return (corner(1, 1) - corner(1, -1) - corner(-1, 1) + corner(-1, -1)) / 4;
    }),
  );
  const flat = Float64Array.from(curvature.flat());
  if (!steps.length || !flat.every(Number.isFinite) || !cholesky(flat, steps.length)) return {};
  let covariance = inverse(curvature);
  if (robust) {
    const scores = steps.map((step) => {
      const below = terms(moved(model, step, -1));
      return terms(moved(model, step, 1)).map((above, t) => (above - below[t]) / 2);
    });
    const half = covariance.mmul(new Matrix(scores));
    covariance = half.mmul(half.transpose());
  }
  const errors: Step = {};
  for (const name of parameters) {
    const inUnits = (step: Step, by: number): number => reported(moved(model, step, by))[name] ?? 0;
    const slope = Matrix.rowVector(steps.map((step) => (inUnits(step, 1) - inUnits(step, -1)) / 2));
    const variance = slope.mmul(covariance).dot(slope);
    if (variance > 0) errors[name] = Math.sqrt(variance);
  }
  return errors;
}
