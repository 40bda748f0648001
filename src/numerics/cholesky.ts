// On flat row-major arrays, because these run in inner loops where ml-matrix is 2 to 3 times slower.

/** The lower factor of a symmetric matrix, or undefined if that is not positive definite. */
export function cholesky(
  matrix: Float64Array,
  size: number,
  lower: Float64Array = new Float64Array(size * size),
): Float64Array | undefined {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i * size + j];
      for (let k = 0; k < j; k++) rest -= lower[i * size + k] * lower[j * size + k];
      if (i === j && !(rest > 0)) return undefined;
      lower[i * size + j] = i === j ? Math.sqrt(rest) : rest / lower[j * size + j];
    }
  }
  return lower;
}

/** Overwrites x with L⁻¹x and returns its squared length, which is xᵀ(LLᵀ)⁻¹x. */
export function whiten(lower: Float64Array, x: Float64Array): number {
  const size = x.length;
  let square = 0;
  for (let i = 0; i < size; i++) {
    let rest = x[i];
    for (let k = 0; k < i; k++) rest -= lower[i * size + k] * x[k];
    x[i] = rest / lower[i * size + i];
    square += x[i] * x[i];
  }
  return square;
}

/** Solves LLᵀx = b. */
export function solveCholesky(lower: Float64Array, b: ArrayLike<number>): Float64Array {
  const size = b.length;
  const x = Float64Array.from(b);
  whiten(lower, x);
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) x[i] -= lower[k * size + i] * x[k];
    x[i] /= lower[i * size + i];
  }
  return x;
}

/** The log determinant of LLᵀ. */
export function logDeterminant(lower: Float64Array, size: number): number {
  let total = 0;
  for (let i = 0; i < size; i++) total += 2 * Math.log(lower[i * size + i]);
  return total;
}

/** Adds weight·xxᵀ to the lower triangle, which is all that `cholesky` reads. */
export function addOuterProduct(matrix: Float64Array, x: Float64Array, weight: number): void {
  const size = x.length;
  for (let i = 0; i < size; i++) {
    const scaled = weight * x[i];
    if (scaled === 0) continue;
    for (let j = 0; j <= i; j++) matrix[i * size + j] += scaled * x[j];
  }
}
