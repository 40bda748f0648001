import { addOuterProduct } from "../../numerics/cholesky";
import { clamp } from "../../numerics/elementary";
import { gaussLegendre } from "../../numerics/quadrature";
import { CubicBasis } from "../../numerics/spline";
import { countBelow } from "../../numerics/statistics";

const RULE = gaussLegendre(6);

/**
 * Quintic splines on [0, 1], which stand in for the representors of the Sobolev space: their matrix
 * is singular in double precision. The coefficients are those of the second derivative as a cubic
 * B-spline, then the value at 1 and minus the slope there.
 */
export class SobolevBasis {
  readonly cubic: CubicBasis;
  readonly size: number;
  /** The lower triangle of the matrix of the squared norm, (5) in Yatchew and Härdle. */
  readonly gram: Float64Array;
  /** The rows of the value and of the slope at each break. */
  private readonly atBreaks: Float64Array[][] = [];

  constructor(knots: Float64Array) {
    this.cubic = new CubicBasis(knots);
    const { breaks, size } = this.cubic;
    this.size = size + 2;
    const ends = [new Float64Array(this.size), new Float64Array(this.size)];
    [ends[0][size], ends[1][size + 1]] = [1, -1];
    this.atBreaks[breaks.length - 1] = ends;
    this.gram = new Float64Array(this.size ** 2);
    for (let i = breaks.length - 2; i >= 0; i--) {
      this.atBreaks[i] = this.integrated(breaks[i], i + 1);
      const radius = (breaks[i + 1] - breaks[i]) / 2;
      RULE.nodes.forEach((node, n) => {
        const x = breaks[i] + radius * (1 + node);
        const rows = [...this.integrated(x, i + 1), ...[2, 3, 4].map((d) => this.row(x, d))];
        rows.forEach((row) => addOuterProduct(this.gram, row, radius * RULE.weights[n]));
      });
    }
  }

  row(x: number, derivative = 0): Float64Array {
    const { breaks } = this.cubic;
    if (derivative < 2)
      return this.integrated(x, clamp(countBelow(breaks, x), 1, breaks.length - 1))[derivative];
    const row = new Float64Array(this.size);
    const { first, values } = this.cubic.at(x, derivative - 2);
    row.set(values, first);
    return row;
  }

  /** The value and the slope, by Taylor's formula from the next break. */
  private integrated(x: number, next: number): Float64Array[] {
    const [valueThere, slopeThere] = this.atBreaks[next];
    const radius = (this.cubic.breaks[next] - x) / 2;
    const value = valueThere.map((entry, j) => entry - 2 * radius * slopeThere[j]);
    const slope = slopeThere.slice();
    RULE.nodes.forEach((node, n) => {
      const distance = radius * (1 + node);
      const { first, values } = this.cubic.at(x + distance);
      for (let r = 0; r < 4; r++) {
        value[first + r] += radius * RULE.weights[n] * values[r] * distance;
        slope[first + r] -= radius * RULE.weights[n] * values[r];
      }
    });
    return [value, slope];
  }
}
