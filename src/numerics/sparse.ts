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

/** The product of sparse matrices, kept apart where they hold fewer entries than it would. */
export type SparseChain = Sparse[];

export function transposeChain(chain: SparseChain): SparseChain {
  return chain.map(transposeSparse).reverse();
}
