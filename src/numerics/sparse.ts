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
  private columns = new Int32Array(0);
  private values = new Float64Array(0);

  constructor(columnCount: number) {
    this.row = new Float64Array(columnCount);
  }

  endRow(): void {
    const { row } = this;
    let count = this.starts[this.starts.length - 1];
    if (count + row.length > this.values.length) this.grow(2 * (count + row.length));
    const { columns, values } = this;
    for (let j = 0; j < row.length; j++) {
      if (row[j] === 0) continue;
      columns[count] = j;
      values[count++] = row[j];
      row[j] = 0;
    }
    this.starts.push(count);
  }

  finish(): Sparse {
    const count = this.starts[this.starts.length - 1];
    return {
      columnCount: this.row.length,
      starts: Int32Array.from(this.starts),
      columns: this.columns.subarray(0, count),
      values: this.values.subarray(0, count),
    };
  }

  private grow(capacity: number): void {
    const { columns, values } = this;
    (this.columns = new Int32Array(capacity)).set(columns);
    (this.values = new Float64Array(capacity)).set(values);
  }
}

export function transposeSparse({ columnCount, starts, columns, values }: Sparse): Sparse {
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
export function sparseProduct(sparse: Sparse, dense: Float64Array, width: number): Float64Array {
  const { starts, columns, values } = sparse;
  const product = new Float64Array((starts.length - 1) * width);
  // Five sums at a time stay in registers. The last five may run over the end of a row.
  const padded = new Float64Array(dense.length + 4);
  padded.set(dense);
  for (let i = 0; i + 1 < starts.length; i++) {
    const end = starts[i + 1];
    for (let c = 0; c < width; c += 5) {
      let s0 = 0;
      let s1 = 0;
      let s2 = 0;
      let s3 = 0;
      let s4 = 0;
      for (let at = starts[i]; at < end; at++) {
        const value = values[at];
        const from = (Math.imul(columns[at], width) + c) | 0;
        s0 += value * padded[from];
        s1 += value * padded[(from + 1) | 0];
        s2 += value * padded[(from + 2) | 0];
        s3 += value * padded[(from + 3) | 0];
        s4 += value * padded[(from + 4) | 0];
      }
      const to = i * width + c;
      product[to] = s0;
      if (c + 1 < width) product[to + 1] = s1;
      if (c + 2 < width) product[to + 2] = s2;
      if (c + 3 < width) product[to + 3] = s3;
      if (c + 4 < width) product[to + 4] = s4;
    }
  }
  return product;
}
