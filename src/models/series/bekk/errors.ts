import { inverse, Matrix } from "ml-matrix";
import { cholesky } from "../../../numerics/cholesky";
import { GARCH_DF } from "../garch/fit";
import { standardRows } from "./fit";
import { rescaledBekk, type Bekk } from "./model";
import { BekkLikelihood, valueOf, type BekkSettings, type Parameter } from "./parameters";

const STEP = 1e-6;

/** A row of C that has vanished is on the edge of the covariance matrices. */
function onBound({ size, c, df }: Bekk, { part, places }: Parameter): boolean {
  if (part === "df") return df === GARCH_DF.lowest || df === GARCH_DF.highest;
  const row = Math.floor(places[0] / size);
  return part === "c" && c.subarray(row * size, (row + 1) * size).every((entry) => entry === 0);
}

/**
 * By the parameters' names: from the observed information, or `robust` to a wrong law of the errors.
 * A parameter on its bound has none, and none has one where the likelihood has a flat direction.
 */
export function bekkErrors(
  fitted: Bekk,
  series: Float64Array[],
  settings: BekkSettings & { robust: boolean },
): Record<string, number | undefined> {
  const { rows, units } = standardRows(series);
  const likelihood = new BekkLikelihood(rows, fitted.size, settings);
  const { parameters } = likelihood;
  const perUnit = units.map((unit) => 1 / unit);
  const x = likelihood.toFree(rescaledBekk(fitted, perUnit));
  const free = parameters.flatMap((parameter, k) => (onBound(fitted, parameter) ? [] : [k]));
  const slope = (f: (at: Float64Array) => number[], k: number): number[] => {
    const below = f(x.with(k, x[k] - STEP));
    return f(x.with(k, x[k] + STEP)).map((above, i) => (above - below[i]) / (2 * STEP));
  };
  const gradientAt = (at: Float64Array): number[] => {
    const gradient = at.slice();
    likelihood.loss(at, gradient);
    return free.map((k) => gradient[k]);
  };
  const bends = new Matrix(free.map((k) => slope(gradientAt, k)));
  const curvature = bends.transpose().add(bends).div(2);
  if (!cholesky(Float64Array.from(curvature.to1DArray()), free.length)) return {};
  let covariance = inverse(curvature);
  if (settings.robust) {
    const products = Matrix.from1DArray(x.length, x.length, likelihood.scoreProducts(x));
    covariance = covariance.mmul(products.selection(free, free)).mmul(covariance);
  }
  return Object.fromEntries(
    free.map((k, i) => {
      const inUnits = (at: Float64Array): number[] => [
        valueOf(rescaledBekk(likelihood.modelAt(at), units), parameters[k]),
      ];
      return [parameters[k].name, Math.abs(slope(inUnits, k)[0]) * Math.sqrt(covariance.get(i, i))];
    }),
  );
}
