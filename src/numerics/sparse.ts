/** A sparse matrix by rows: row i has the entries from starts[i] up to starts[i + 1]. */
export interface Sparse {
  columnCount: number;
  starts: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

/** Builds a sparse matrix one row at a time. Add to `row`, then call `endRow`. */
export class SparseBuilder {
  readonly row: Float64Array;
  private readonly starts = [0];
  private count = 0;
  private columns = new Int32Array(0);
  private values = new Float64Array(0);

  /** With a `pieceSize`, `row` is a piece of a row, which `place` puts into it. */
  constructor(
    private readonly columnCount: number,
    pieceSize = columnCount,
  ) {
    this.row = new Float64Array(pieceSize);
  }

  place(firstColumn: number): void {
    const { row } = this;
    let { count } = this;
    if (count + row.length > this.values.length) this.grow(2 * (count + row.length));
    const { columns, values } = this;
    for (let j = 0; j < row.length; j++) {
      if (row[j] === 0) continue;
      columns[count] = firstColumn + j;
      values[count++] = row[j];
      row[j] = 0;
    }
    this.count = count;
  }

  endRow(): void {
    this.place(0);
    this.starts.push(this.count);
  }

  finish(): Sparse {
    return {
      columnCount: this.columnCount,
      starts: Int32Array.from(this.starts),
      columns: this.columns.subarray(0, this.count),
      values: this.values.subarray(0, this.count),
    };
  }

  private grow(capacity: number): void {
    const { columns, values } = this;
    (this.columns = new Int32Array(capacity)).set(columns);
    (this.values = new Float64Array(capacity)).set(values);
  }
}

function transposeSparse({ columnCount, starts, columns, values }: Sparse): Sparse {
  const turned: Sparse = {
    columnCount: starts.length - 1,
    starts: new Int32Array(columnCount + 1),
    columns: new Int32Array(columns.length),
    values: new Float64Array(values.length),
  };
  for (let at = 0; at < columns.length; at++) turned.starts[columns[at] + 1]++;
  for (let j = 0; j < columnCount; j++) turned.starts[j + 1] += turned.starts[j];
  const next = turned.starts.slice();
  for (let i = 0; i + 1 < starts.length; i++) {
    for (let at = starts[i]; at < starts[i + 1]; at++) {
      const place = next[columns[at]]++;
      turned.columns[place] = i;
      turned.values[place] = values[at];
    }
  }
  return turned;
}

/** The product with a dense row-major matrix of `width` columns. */
function sparseProduct(
  { starts, columns, values }: Sparse,
  dense: Float64Array,
  width: number,
  product: Float64Array = new Float64Array((starts.length - 1) * width),
): Float64Array {
  for (let i = 0; i + 1 < starts.length; i++) {
    const end = starts[i + 1];
    // Five sums at a time stay in registers. At the end of a row some of them are the same.
    for (let c0 = 0; c0 < width; c0 += 5) {
      const c1 = Math.min(c0 + 1, width - 1);
      const c2 = Math.min(c0 + 2, width - 1);
      const c3 = Math.min(c0 + 3, width - 1);
      const c4 = Math.min(c0 + 4, width - 1);
      let s0 = 0;
      let s1 = 0;
      let s2 = 0;
      let s3 = 0;
      let s4 = 0;
      for (let at = starts[i]; at < end; at++) {
        const value = values[at];
        const from = Math.imul(columns[at], width);
        s0 += value * dense[(from + c0) | 0];
        s1 += value * dense[(from + c1) | 0];
        s2 += value * dense[(from + c2) | 0];
        s3 += value * dense[(from + c3) | 0];
        s4 += value * dense[(from + c4) | 0];
      }
      const to = i * width;
      product[to + c0] = s0;
      product[to + c1] = s1;
      product[to + c2] = s2;
      product[to + c3] = s3;
      product[to + c4] = s4;
    }
  }
  return product;
}

/** The product of sparse matrices, kept apart where they hold fewer entries than it would. */
export type SparseChain = Sparse[];

export function transposeChain(chain: SparseChain): SparseChain {
  return chain.map(transposeSparse).reverse();
}

/** Fresh memory for each product of a loop would cost as much as the arithmetic. */
let between = new Float64Array(0);

/** `sparseProduct` for a chain of one or two matrices. */
export function chainProduct(
  [first, second]: SparseChain,
  dense: Float64Array,
  width: number,
): Float64Array {
  if (!second) return sparseProduct(first, dense, width);
  const size = first.columnCount * width;
  if (between.length < size) between = new Float64Array(size);
  return sparseProduct(first, sparseProduct(second, dense, width, between), width);
}
