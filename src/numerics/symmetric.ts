// Positive definite systems that are solved in place, since they are many or large.

/** Inverts the matrix that starts at `offset`, by Gauss-Jordan steps. Returns its determinant. */
export function invertInPlace(matrix: Float64Array, size: number, offset = 0): number {
  let determinant = 1;
  for (let k = 0; k < size; k++) {
    const pivotRow = offset + k * size;
    const pivot = matrix[pivotRow + k];
    determinant *= pivot;
    matrix[pivotRow + k] = 1;
    for (let j = 0; j < size; j++) matrix[pivotRow + j] /= pivot;
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const row = offset + i * size;
      const factor = matrix[row + k];
      matrix[row + k] = 0;
      for (let j = 0; j < size; j++) matrix[row + j] -= factor * matrix[pivotRow + j];
    }
  }
  return determinant;
}

/**
 * Overwrites b with A⁻¹b, and A with its Cholesky factor. Only the lower triangle is read, and of
 * that only the `band` places beside the diagonal.
 */
export function solveBanded(matrix: Float64Array, band: number, b: Float64Array): void {
  const size = b.length;
  for (let i = 0; i < size; i++) {
    const first = Math.max(0, i - band);
    const row = i * size;
    for (let j = first; j <= i; j++) {
      let rest = matrix[row + j];
      for (let k = first; k < j; k++) rest -= matrix[row + k] * matrix[j * size + k];
      matrix[row + j] = i === j ? Math.sqrt(rest) : rest / matrix[j * size + j];
    }
    for (let k = first; k < i; k++) b[i] -= matrix[row + k] * b[k];
    b[i] /= matrix[row + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    b[i] /= matrix[i * size + i];
    for (let k = Math.max(0, i - band); k < i; k++) b[k] -= matrix[i * size + k] * b[i];
  }
}
