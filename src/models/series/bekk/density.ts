import { studentLogConstant } from "../../../numerics/student";
import { invertInPlace } from "../../../numerics/symmetric";

/** Of the normal law, or of Student's t, with the identity for its covariance. */
export function logConstant(df: number | undefined, size: number): number {
  return df === undefined
    ? (-size / 2) * Math.log(2 * Math.PI)
    : studentLogConstant(df, size) - (size / 2) * Math.log1p(-2 / df);
}

/** Twice what a squared distance from the centre takes off the log density. */
export function misfit(distance: number, df: number | undefined, size: number): number {
  return df === undefined ? distance : (df + size) * Math.log1p(distance / (df - 2));
}

/** The density of a shock e with the covariance H. It keeps the parts that a gradient needs. */
export class ShockDensity {
  /** H⁻¹ */
  readonly precision: Float64Array;
  /** H⁻¹e */
  readonly pull: Float64Array;
  /** eᵀH⁻¹e */
  distance = NaN;
  private readonly constant: number;

  constructor(
    private readonly size: number,
    private readonly df: number | undefined,
  ) {
    this.precision = new Float64Array(size * size);
    this.pull = new Float64Array(size);
    this.constant = logConstant(df, size);
  }

  /** The log density, with H at `offset` among the covariances. Not finite for a singular H. */
  logAt(shock: Float64Array, covariances: Float64Array, offset = 0): number {
    const { size, df, precision, pull } = this;
    for (let k = 0; k < precision.length; k++) precision[k] = covariances[offset + k];
    const determinant = invertInPlace(precision, size);
    let distance = 0;
    for (let i = 0; i < size; i++) {
      let total = 0;
      for (let j = 0; j < size; j++) total += precision[i * size + j] * shock[j];
      pull[i] = total;
      distance += total * shock[i];
    }
    this.distance = distance;
    if (distance < 0) return NaN;
    return this.constant - (Math.log(determinant) + misfit(distance, df, size)) / 2;
  }
}
