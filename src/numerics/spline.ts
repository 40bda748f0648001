import { clamp } from "./elementary";
import { countBelow } from "./statistics";

/** The four basis functions that are not zero at a point. */
export interface LocalBasis {
  first: number;
  values: Float64Array;
}

/** Cubic B-splines on ascending knots, of which three on each side lie outside the domain. */
export class CubicBasis {
  readonly size: number;

  constructor(readonly knots: Float64Array) {
    this.size = knots.length - 4;
  }

  /** The knots within the domain, its ends included. */
  get breaks(): Float64Array {
    return this.knots.subarray(3, this.size + 1);
  }

  /** By the recurrence of Cox and de Boor, whose last steps differentiate. */
  at(x: number, derivative = 0): LocalBasis {
    const { knots } = this;
    const span = clamp(countBelow(knots, x, true) - 1, 3, this.size - 1);
    const values = Float64Array.of(1, 0, 0, 0);
    for (let degree = 1; degree <= 3; degree++) {
      const differentiate = degree > 3 - derivative;
      let carried = 0;
      for (let r = 0; r < degree; r++) {
        const left = knots[span + r + 1 - degree];
        const right = knots[span + r + 1];
        const share = values[r] / (right - left);
        values[r] = carried + share * (differentiate ? -degree : right - x);
        carried = share * (differentiate ? degree : x - left);
      }
      values[degree] = carried;
    }
    return { first: span - 3, values };
  }

  /** The same as `at`, as a row with one entry per basis function. */
  row(x: number, derivative = 0): Float64Array {
    const { first, values } = this.at(x, derivative);
    const row = new Float64Array(this.size);
    row.set(values, first);
    return row;
  }

  /** The coefficients of a + b·x + c·x². */
  quadratic(a: number, b: number, c: number): Float64Array {
    return Float64Array.from({ length: this.size }, (_, j) => {
      const [p, q, r] = this.knots.subarray(j + 1, j + 4);
      return a + (b * (p + q + r)) / 3 + (c * (p * q + q * r + r * p)) / 3;
    });
  }
}

export function splineValue({ first, values }: LocalBasis, coefficients: Float64Array): number {
  return (
    values[0] * coefficients[first] +
    values[1] * coefficients[first + 1] +
    values[2] * coefficients[first + 2] +
    values[3] * coefficients[first + 3]
  );
}
