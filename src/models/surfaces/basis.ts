import { partOfAxis, partsOfEvenAxis, shareOf, type Axis, type Grid } from "./grid";
import type { Panel } from "./panel";

/** Products of B-splines with knots at the points of a grid. Degree 1 interpolates between them. */
export interface Basis extends Grid {
  degree: 1 | 3;
}

/** Scratch space for the splines in moneyness. */
const across = new Float64Array(4);

export function splineCount(axis: Axis, degree: number): number {
  return axis.points + degree - 1;
}

/** Whether a smile is a line between each two evenly spaced points, as with a kernel. */
export function isEvenlyLinear({ degree, moneyness }: Basis): boolean {
  return degree === 1 && moneyness.growth === 1;
}

export function basisSize({ moneyness, maturity, degree }: Basis): number {
  return splineCount(moneyness, degree) * splineCount(maturity, degree);
}

/** Writes the degree + 1 splines that are not zero at x, and returns the number of the first. */
export function splinesAt(axis: Axis, degree: number, x: number, values: Float64Array): number {
  const position = shareOf(axis, x) * (axis.points - 1);
  const first = Math.max(0, Math.min(Math.floor(position), axis.points - 2));
  const s = position - first;
  const r = 1 - s;
  if (degree === 1) {
    values[0] = r;
    values[1] = s;
  } else {
    values[0] = (r * r * r) / 6;
    values[1] = 2 / 3 - s * s * (1 - s / 2);
    values[2] = 2 / 3 - r * r * (1 - r / 2);
    values[3] = (s * s * s) / 6;
  }
  return first;
}

/** Surfaces m₀ + Σ zₗmₗ, where each function m is a combination of a basis. */
export interface Factors {
  basis: Basis;
  /** The number of factors, without m₀. */
  count: number;
  /** For each element of the basis, its coefficients in m₀, m₁, … */
  coefficients: Float64Array;
}

/** The values of m₀, m₁, … at a point. */
export function factorsAt(factors: Factors, moneyness: number, maturity: number): Float64Array {
  const { basis, count, coefficients } = factors;
  const along = new Float64Array(4);
  const width = splineCount(basis.moneyness, basis.degree);
  const first =
    splinesAt(basis.moneyness, basis.degree, moneyness, across) +
    splinesAt(basis.maturity, basis.degree, maturity, along) * width;
  const values = new Float64Array(count + 1);
  for (let j = 0; j <= basis.degree; j++) {
    for (let i = 0; i <= basis.degree; i++) {
      const at = (first + j * width + i) * (count + 1);
      for (let l = 0; l <= count; l++) values[l] += along[j] * across[i] * coefficients[at + l];
    }
  }
  return values;
}

/** m₀ + Σ zₗmₗ, from the values of the functions at a point. */
export function combine(values: Float64Array, loadings: ArrayLike<number>): number {
  let total = values[0];
  for (let l = 1; l < values.length; l++) total += loadings[l - 1] * values[l];
  return total;
}

/** For each quote, its cell when each axis is cut into `count` equal parts. */
export function cellsOf(grid: Grid, { moneyness, maturity }: Panel, count: number): Uint16Array {
  const cells = partsOfEvenAxis(grid.moneyness, moneyness, count);
  let band = 0;
  for (let q = 0; q < cells.length; q++) {
    if (q === 0 || maturity[q] !== maturity[q - 1])
      band = count * partOfAxis(grid.maturity, maturity[q], count);
    cells[q] += band;
  }
  return cells;
}
