import type { Guide } from "../../numerics/simplex/programme";

/** Keeps a unit that is the point itself from outweighing all the others. */
const NEAREST = 0.03;
/** The radial factor is in every solution, so it enters as soon as it can. */
const FACTOR_APPEAL = 1e3;

/**
 * Makes the simplex try first the units that are like a given point. By reduced costs alone it would
 * take the farthest, and up to twice the steps. Each variable counts as a share of its size.
 */
export class Likeness implements Guide {
  readonly vector: Float64Array;
  /** The squared length of each unit, and that of the point. */
  private readonly squares: number[] = [];
  private square = 1;

  /** With `rays`, a unit may be scaled freely, and is as near as its nearest multiple. */
  constructor(
    rows: number,
    private readonly sizes: Float64Array,
    private readonly rays: boolean,
  ) {
    this.vector = new Float64Array(rows);
  }

  add(column: Float64Array): void {
    this.squares.push(this.squareOf(column));
  }

  aimAt(column: Float64Array): void {
    const { sizes, vector } = this;
    for (let k = 0; k < sizes.length; k++) vector[k] = column[k] / (sizes[k] * sizes[k]);
    this.square = this.squareOf(column) || 1;
  }

  /** The variables are those of `Envelopment`: slacks, factor, guest and units. */
  toAppeal(products: Float64Array): void {
    const { sizes, squares, square, rays } = this;
    const rows = this.vector.length;
    for (let k = 0; k < rows; k++)
      products[k] = k < sizes.length ? Math.sqrt(square) * sizes[k] : 1;
    products[rows] = FACTOR_APPEAL;
    products[rows + 1] = 1;
    const base = (1 + NEAREST) * square;
    for (let unit = 0, j = rows + 2; unit < squares.length; unit++, j++) {
      const product = products[j];
      if (rays) {
        const multiple = Math.abs(product / squares[unit]) || 1;
        products[j] = (multiple * square) / Math.abs(base - multiple * product);
      } else products[j] = square / Math.abs(base + squares[unit] - 2 * product);
    }
  }

  private squareOf(column: Float64Array): number {
    const { sizes } = this;
    let square = 0;
    for (let k = 0; k < sizes.length; k++) {
      const share = column[k] / sizes[k];
      square += share * share;
    }
    return square;
  }
}
