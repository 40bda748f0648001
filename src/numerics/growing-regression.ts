/** A row whose weighted square in a new direction is below this has only rounding there. */
const ROUNDING = 1e-17;

/**
 * Least squares that takes one row at a time, by Givens rotations without roots (Gentleman 1973).
 * A row is its regressors and then its response. Weighted regressors must be of order one.
 */
export class GrowingRegression {
  /** XᵀX = UᵀDU. This is D, with 0 for a direction that no row has yet had. */
  readonly diagonal: Float64Array;
  /** The rows of U beyond its diagonal of ones, each followed by its response. */
  readonly upper: Float64Array;
  residualSquares = 0;
  rank = 0;
  /** The log determinant of the rows that each brought a new direction. */
  logPivots = 0;
  private readonly spare: Float64Array;

  constructor(readonly size: number) {
    this.diagonal = new Float64Array(size);
    this.upper = new Float64Array(size * (size + 1));
    this.spare = new Float64Array(size + 1);
  }

  clear(): void {
    this.diagonal.fill(0);
    this.upper.fill(0);
    this.residualSquares = this.rank = this.logPivots = 0;
  }

  /**
   * Overwrites the row's response with the error of its forecast from the earlier rows. Returns the
   * weight of that error, which is 0 if the row brings a new direction.
   */
  add(row: Float64Array, weight = 1): number {
    const { size, diagonal, upper } = this;
    for (let i = 0, at = 0; i < size; i++, at += size + 1) {
      const x = row[i];
      if (x === 0) continue;
      const gain = weight * x * x;
      if (diagonal[i] === 0) {
        if (gain < ROUNDING) continue;
        diagonal[i] = gain;
        for (let k = i + 1; k <= size; k++) upper[at + k] = row[k] / x;
        this.rank++;
        this.logPivots += Math.log(Math.abs(x));
        return 0;
      }
      const inverse = 1 / (diagonal[i] + gain);
      const kept = diagonal[i] * inverse;
      const taken = weight * x * inverse;
      for (let k = i + 1; k <= size; k++) {
        const entry = row[k];
        row[k] = entry - x * upper[at + k];
        upper[at + k] = kept * upper[at + k] + taken * entry;
      }
      diagonal[i] += gain;
      weight *= kept;
    }
    this.residualSquares += weight * row[size] * row[size];
    return weight;
  }

  /** Takes in all the rows of another. */
  merge(other: GrowingRegression): void {
    const { size, spare } = this;
    for (let i = 0; i < size; i++) {
      if (other.diagonal[i] === 0) continue;
      for (let k = 0; k <= size; k++) spare[k] = other.upper[i * (size + 1) + k];
      spare[i] = 1;
      this.add(spare, other.diagonal[i]);
    }
    this.residualSquares += other.residualSquares;
  }

  /**
   * Overwrites the row with its coordinates along U, and its response with the residual. Returns
   * xᵀ(XᵀX)⁻¹x, which is infinite if the rows so far leave xᵀb open.
   */
  reduce(row: Float64Array, weight = 1): number {
    const { size, diagonal, upper } = this;
    let leverage = 0;
    for (let i = 0, at = 0; i < size; i++, at += size + 1) {
      const x = row[i];
      if (x === 0) continue;
      if (diagonal[i] === 0) {
        if (weight * x * x >= ROUNDING) return Infinity;
        continue;
      }
      leverage += (x * x) / diagonal[i];
      for (let k = i + 1; k <= size; k++) row[k] -= x * upper[at + k];
    }
    return leverage;
  }

  /** Writes the coefficients from `at` on, and after them the diagonal of (XᵀX)⁻¹. */
  solve(out: Float64Array, at = 0): void {
    const { size, spare } = this;
    for (let i = 0; i < size; i++) {
      for (let k = 0; k <= size; k++) spare[k] = k === i ? 1 : 0;
      const leverage = this.reduce(spare);
      out[at + i] = leverage < Infinity ? -spare[size] : NaN;
      out[at + size + i] = leverage < Infinity ? leverage : NaN;
    }
  }
}
