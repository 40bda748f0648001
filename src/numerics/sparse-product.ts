import compiled from "./simd/compiled/sparse";
import { defineLoops } from "./simd/workspace";
import type { SparseChain } from "./sparse";
import { sum } from "./statistics";

/** The twin of simd/sparse.ts, which must give the same bits. */
function multiply(
  starts: Int32Array,
  columns: Int32Array,
  values: Float64Array,
  rows: number,
  dense: Float64Array,
  width: number,
  product: Float64Array,
): void {
  for (let i = 0; i < rows; i++) {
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
}

const lend = defineLoops(compiled, { multiply });

/** What the compiled loop may read and write beyond an array. */
const OVERRUN = 4;

/** The product of a chain with a dense row-major matrix of `width` columns. */
export type Product = (dense: Float64Array, width: number) => Float64Array;

/** Lends the products of some chains, for dense matrices of up to `widest` columns. */
export function withProducts<Name extends string, T>(
  chains: Record<Name, SparseChain>,
  widest: number,
  use: (products: Record<Name, Product>) => T,
): T {
  const named = Object.entries<SparseChain>(chains);
  const matrices = named.flatMap(([, chain]) => chain);
  const longest = Math.max(...matrices.flatMap((m) => [m.columnCount, m.starts.length]));
  const room = longest * widest + OVERRUN;
  const bytes = sum(matrices.map((m) => 4 * m.starts.length + 12 * m.values.length));
  return lend(bytes + 2 * 8 * room, (space) => {
    let [given, found] = [space.take(Float64Array, room), space.take(Float64Array, room)];
    const whole = (numbers: Int32Array): Int32Array => {
      const copy = space.take(Int32Array, numbers.length);
      copy.set(numbers);
      return copy;
    };
    const productOf = (chain: SparseChain): Product => {
      const steps = chain.toReversed().map(({ starts, columns, values }) => ({
        starts: whole(starts),
        columns: whole(columns),
        values: space.copyOf(values),
      }));
      return (dense, width) => {
        given.set(dense);
        for (const { starts, columns, values } of steps) {
          space.loops.multiply(starts, columns, values, starts.length - 1, given, width, found);
          [given, found] = [found, given];
        }
        return given.slice(0, (chain[0].starts.length - 1) * width);
      };
    };
    const products = named.map(([name, chain]) => [name, productOf(chain)]);
    return use(Object.fromEntries(products) as Record<Name, Product>);
  });
}
