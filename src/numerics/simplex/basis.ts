/** Differences under this share of their terms are what rounding leaves of an exact zero. */
const CANCELLED = 2e-15;
/** The same before refinement, when the errors of many exchanges have piled up. */
const ROUGH = 1e-13;

/** A solution, and for each entry the size of the terms behind it, to which its error is relative. */
export interface Solved {
  values: Float64Array;
  scales: Float64Array;
}

/** A small square matrix, with its inverse, whose columns are exchanged one at a time. */
export class Basis {
  /** Column after column. */
  readonly matrix: Float64Array;
  /** Row after row. */
  readonly inverse: Float64Array;
  private readonly residual: Float64Array;
  private readonly terms: Float64Array;
  private readonly offsets: Int32Array;
  private readonly factors: Float64Array;

  constructor(private readonly size: number) {
    this.matrix = new Float64Array(size * size);
    this.inverse = new Float64Array(size * size);
    this.residual = new Float64Array(size);
    this.terms = new Float64Array(size);
    this.offsets = new Int32Array(size);
    this.factors = new Float64Array(size);
  }

  /** Becomes the diagonal matrix of these ones and minus ones. */
  reset(signs: Float64Array): void {
    const { size, matrix, inverse } = this;
    matrix.fill(0);
    inverse.fill(0);
    for (let i = 0; i < size; i++) matrix[i * size + i] = inverse[i * size + i] = signs[i];
  }

  /** Puts `column` in a place. `direction` is its solution under the matrix as it was. */
  exchange(place: number, column: Float64Array, direction: Float64Array): void {
    const { size, matrix, inverse } = this;
    const pivotRow = place * size;
    for (let k = 0; k < size; k++) {
      matrix[pivotRow + k] = column[k];
      inverse[pivotRow + k] /= direction[place];
    }
    for (let i = 0; i < size; i++) {
      const factor = direction[i];
      if (i === place || factor === 0) continue;
      for (let k = 0; k < size; k++) {
        const old = inverse[i * size + k];
        const next = old - factor * inverse[pivotRow + k];
        inverse[i * size + k] = Math.abs(next) > ROUGH * Math.abs(old) ? next : 0;
      }
    }
  }

  /** Solves B z = right. */
  solve(right: Float64Array, into: Solved, refined: boolean): void {
    this.multiply(right, into, this.size, 1);
    if (refined) this.refine(right, into, this.size, 1);
  }

  /** Solves Bᵀ z = right. */
  solveTransposed(right: Float64Array, into: Solved, refined: boolean): void {
    this.multiply(right, into, 1, this.size);
    if (refined) this.refine(right, into, 1, this.size);
  }

  /** By the entries of `right` that are not zero, which among costs are one or two. */
  private multiply(right: Float64Array, into: Solved, stride: number, step: number): void {
    const { size, inverse, offsets, factors } = this;
    const { values, scales } = into;
    let used = 0;
    for (let k = 0; k < size; k++) {
      offsets[used] = k * step;
      factors[used] = right[k];
      used += +(right[k] !== 0);
    }
    for (let i = 0, at = 0; i < size; i++, at += stride) {
      let total = 0;
      let scale = 0;
      for (let k = 0; k < used; k++) {
        const term = inverse[at + offsets[k]] * factors[k];
        total += term;
        scale += Math.abs(term);
      }
      values[i] = Math.abs(total) > ROUGH * scale ? total : 0;
      scales[i] = scale;
    }
  }

  /** Iterative refinement. The scales become Skeel's (1980) |B⁻¹| (|B| |z| + |right|). */
  private refine(right: Float64Array, into: Solved, stride: number, step: number): void {
    const { size, matrix, inverse, residual, terms } = this;
    const { values, scales } = into;
    for (let round = 0, settled = false; round < 6 && !settled; round++) {
      for (let k = 0; k < size; k++) {
        let left = right[k];
        let magnitude = Math.abs(left);
        for (let i = 0, at = k * step; i < size; i++, at += stride) {
          const term = matrix[at] * values[i];
          left -= term;
          magnitude += Math.abs(term);
        }
        residual[k] = left;
        terms[k] = magnitude;
      }
      settled = true;
      for (let i = 0; i < size; i++) {
        let change = 0;
        let scale = 0;
        for (let k = 0, at = i * stride; k < size; k++, at += step) {
          change += inverse[at] * residual[k];
          scale += Math.abs(inverse[at]) * terms[k];
        }
        const value = values[i] + change;
        // What a correction all but removes was noise.
        const isNoise = Math.abs(value) <= CANCELLED * scale + 1e-3 * Math.abs(change);
        values[i] = isNoise ? 0 : value;
        scales[i] = scale;
        if (Math.abs(change) > 1e-11 * scale) settled = false;
      }
    }
  }
}
