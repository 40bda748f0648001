// The state space form (13.3) of Schulz and Werwatz (2002). Matrices are flat, by rows.

/** state = constant + matrix · the state before + a shock of this variance. */
export interface Transition {
  constant: Float64Array;
  matrix: Sparse;
  variance: Float64Array;
}

/** The entries of a matrix that may differ from 0. */
export interface Sparse {
  rows: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

/** One period's observations, without the missing ones, and with independent noises. */
export interface Observations {
  count: number;
  /** Less their intercepts. */
  values: Float64Array;
  /** One row for each. */
  loadings: Float64Array;
  variances: Float64Array;
}

/** The law of the first period's state before its observations. Of a diffuse state nothing is known. */
export interface Start {
  mean: Float64Array;
  variance: Float64Array;
  diffuse: boolean[];
}

/** What the two functions return may be overwritten by their next call. */
export interface StateSpace {
  periods: number;
  start: Start;
  /** The rough size of a change in each state. It affects only the rounding. */
  units: Float64Array;
  transitionInto(period: number): Transition;
  observations(period: number): Observations;
}

export function sparse(
  matrix: Float64Array,
  size: number,
  keep = (at: number): boolean => matrix[at] !== 0,
): Sparse {
  const places = Array.from(matrix.keys()).filter(keep);
  return {
    rows: Int32Array.from(places, (at) => Math.floor(at / size)),
    columns: Int32Array.from(places, (at) => at % size),
    values: Float64Array.from(places, (at) => matrix[at]),
  };
}

export function transposed({ rows, columns, values }: Sparse): Sparse {
  return { rows: columns, columns: rows, values };
}

/** Writes matrix · right, where `right` has `width` columns. */
export function multiply(
  { rows, columns, values }: Sparse,
  right: Float64Array,
  width: number,
  out: Float64Array,
): void {
  for (let at = 0; at < out.length; at++) out[at] = 0;
  for (let n = 0; n < values.length; n++) {
    const to = rows[n] * width;
    const from = columns[n] * width;
    const value = values[n];
    for (let k = 0; k < width; k++) out[to + k] += value * right[from + k];
  }
}

/** Overwrites the symmetric `inner` with matrix · inner · matrixᵀ + added. */
export function sandwich(
  matrix: Sparse,
  inner: Float64Array,
  added: Float64Array,
  size: number,
  spare: Float64Array,
): void {
  const { rows, columns, values } = matrix;
  multiply(matrix, inner, size, spare);
  for (let at = 0; at < inner.length; at++) inner[at] = added[at];
  for (let n = 0; n < values.length; n++) {
    const row = rows[n];
    const column = columns[n];
    const value = values[n];
    for (let k = 0; k <= row; k++) inner[row * size + k] += value * spare[k * size + column];
  }
  for (let i = 1; i < size; i++)
    for (let j = 0; j < i; j++) inner[j * size + i] = inner[i * size + j];
}

/** The weights that pick one state. */
export function picking(state: number, size: number): Float64Array {
  return new Float64Array(size).fill(1, state, state + 1);
}
