import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { Random } from "../../src/numerics/random";
import { SparseBuilder, transposeChain } from "../../src/numerics/sparse";
import { withProducts } from "../../src/numerics/sparse-product";

function sparseOf(matrix: Matrix) {
  const builder = new SparseBuilder(matrix.columns);
  for (const row of matrix.to2DArray()) {
    builder.row.set(row);
    builder.endRow();
  }
  return builder.finish();
}

afterEach(() => jest.restoreAllMocks());

test("a chain's products are those of its dense matrices, to the same bits without WebAssembly", () => {
  const length = fc.integer({ min: 1, max: 12 });
  fc.assert(
    fc.property(length, length, length, fc.integer({ min: 1, max: 28 }), (a, b, c, width) => {
      const random = new Random(a + b + c);
      const drawn = (rows, columns, share) =>
        Matrix.rand(rows, columns, {
          random: () => (random.uniform() < share ? random.normal() : 0),
        });
      const [first, second] = [drawn(a, b, 0.4), drawn(b, c, 0.4)];
      const [right, left] = [drawn(c, width, 1), drawn(a, width, 1)];
      const chain = [sparseOf(first), sparseOf(second)];
      const products = () =>
        withProducts({ chain, turned: transposeChain(chain) }, width, (times) => [
          ...times.chain(Float64Array.from(right.to1DArray()), width),
          ...times.turned(Float64Array.from(left.to1DArray()), width),
        ]);
      const whole = first.mmul(second);
      const expected = [whole.mmul(right), whole.transpose().mmul(left)].flatMap((m) =>
        m.to1DArray(),
      );
      const found = products();
      expect(found).toEqual(expected.map((value) => expect.closeTo(value, 12)));
      jest.spyOn(WeakRef.prototype, "deref").mockReturnValue(undefined);
      const refused = jest.spyOn(WebAssembly, "Memory").mockImplementation(() => {
        throw new Error("Not on this host.");
      });
      expect(products()).toEqual(found);
      expect(refused).toHaveBeenCalled();
      jest.restoreAllMocks();
    }),
    { seed: 1, numRuns: 150 },
  );
});
