import { dot } from "../statistics";

/** row·x = bound, or row·x ≥ bound. */
export interface Constraint {
  row: Float64Array;
  bound: number;
}

/** Minimise ½xᵀHx + gᵀx. For least squares, H = AᵀWA and g = −AᵀWy. */
export interface QuadraticProgramme {
  /** H, by rows, positive semidefinite. Only its lower triangle is read. */
  hessian: Float64Array;
  /** g. */
  linear: Float64Array;
  equalities?: Constraint[];
  /** Each holds as row·x ≥ bound. */
  inequalities?: Constraint[];
}

/** A programme whose Hessian has a unit diagonal, and whose rows have unit length. */
export interface ScaledProgramme {
  /** Both triangles. */
  hessian: Float64Array;
  linear: Float64Array;
  /** The equalities, then the inequalities. */
  constraints: Constraint[];
  equalityCount: number;
  /** An original variable is its unit times the scaled one. */
  units: Float64Array;
  /** What each row was divided by. */
  lengths: number[];
}

const lengthIn = (units: Float64Array, row: Float64Array): number => {
  const scaled = row.map((entry, j) => entry * units[j]);
  return Math.sqrt(dot(scaled, scaled));
};

/** A variable without curvature gets the unit in which it weighs as much in its rows as the rest. */
function unitsOf(hessian: Float64Array, size: number, constraints: Constraint[]): Float64Array {
  const curved = Float64Array.from({ length: size }, (_, j) => {
    const curvature = hessian[j * size + j];
    return curvature > 0 ? 1 / Math.sqrt(curvature) : 0;
  });
  if (!curved.includes(0)) return curved;
  const lengths = constraints.map(({ row }) => lengthIn(curved, row));
  return curved.map((unit, j) => {
    if (unit > 0) return unit;
    const weight = constraints.reduce(
      (most, { row }, i) => (lengths[i] > 0 ? Math.max(most, Math.abs(row[j]) / lengths[i]) : most),
      0,
    );
    return weight > 0 ? 1 / weight : 1;
  });
}

export function scaleProgramme(programme: QuadraticProgramme): ScaledProgramme {
  const { hessian, linear, equalities = [], inequalities = [] } = programme;
  const size = linear.length;
  const constraints = [...equalities, ...inequalities];
  const units = unitsOf(hessian, size, constraints);
  const lengths = constraints.map(({ row }) => lengthIn(units, row) || 1);
  const scaled = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++)
      scaled[i * size + j] = scaled[j * size + i] = hessian[i * size + j] * units[i] * units[j];
  return {
    hessian: scaled,
    linear: linear.map((entry, j) => entry * units[j]),
    constraints: constraints.map(({ row, bound }, i) => ({
      row: row.map((entry, j) => (entry * units[j]) / lengths[i]),
      bound: bound / lengths[i],
    })),
    equalityCount: equalities.length,
    units,
    lengths,
  };
}

/** Hx + g. */
export function gradientAt(
  { hessian, linear }: Pick<ScaledProgramme, "hessian" | "linear">,
  x: Float64Array,
): Float64Array {
  return linear.map((entry, i) => entry + dot(x, hessian.subarray(i * x.length)));
}

export function largestSize(values: Float64Array): number {
  return values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}
