import { addOuterProduct } from "../../numerics/cholesky";
import { CubicBasis } from "../../numerics/spline";
import type { Targets } from "./targets";

/** The inequality row · coefficients ≤ limit. */
export interface Restriction {
  row: Float64Array;
  limit: number;
}

/** Where the log density may bend, at what cost, and how its tails must end. */
export interface SplineShape {
  basis: CubicBasis;
  /** The roughness is the sum of the squares of these rows times the coefficients. */
  roughness: Float64Array[];
  /** The lower triangle of its matrix. */
  penalty: Float64Array;
  restrictions: Restriction[];
}

/** Knots are even within about this many deviations of the forward, and spread out beyond. */
const CENTRE = 2;
const KNOT_SPACING = 0.1;
const MOST_INTERVALS = 64;
/** The log density falls by at least this from the forward to each end. */
const FALL = 20;

export function splineShape({ targets, deviation }: Targets): SplineShape {
  const quoted = targets.filter((t) => !t.capOnly).map((t) => Math.log(t.strike) / deviation);
  const [first, last] = [quoted[0], quoted[quoted.length - 1]];
  const from = Math.asinh((2.2 * Math.min(first, -3) - 4 - deviation) / CENTRE);
  const to = Math.asinh((2 * Math.max(last, 3) + 3 + deviation) / CENTRE);
  const intervals = Math.min(MOST_INTERVALS, Math.ceil((to - from) / KNOT_SPACING));
  const basis = new CubicBasis(
    Float64Array.from(
      { length: intervals + 7 },
      (_, i) => CENTRE * Math.sinh(from + ((to - from) * (i - 3)) / intervals),
    ),
  );
  const breaks = [...basis.breaks];

  // The third derivative vanishes for a lognormal. Real tails straighten, so bends cost more there.
  const roughness = breaks.slice(1).map((right, i) => {
    const middle = (breaks[i] + right) / 2;
    const weight = (right - breaks[i]) * (1 + (middle / CENTRE) ** 2) ** 1.5;
    return basis.row(middle, 3).map((entry) => entry * Math.sqrt(weight));
  });
  const penalty = new Float64Array(basis.size ** 2);
  roughness.forEach((row) => addOuterProduct(penalty, row, 1));

  // Beyond the last quotes only mass and mean are known, so no hump may form there.
  const concave = breaks
    .filter((k) => k < first || k > last)
    .map((k) => ({ row: basis.row(k, 2).map((entry) => entry * (CENTRE ** 2 + k * k)), limit: 0 }));
  const atForward = basis.row(0);
  const ends = [breaks[0], breaks[intervals]].map((k) => ({
    row: basis.row(k).map((entry, j) => entry - atForward[j]),
    // On the right the mean must vanish as well as the mass.
    limit: -FALL - deviation * Math.max(k, 0),
  }));
  return { basis, roughness, penalty, restrictions: [...concave, ...ends] };
}
