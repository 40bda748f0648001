import { logistic } from "../../src/models/credit/linear-models";
import { Random } from "../../src/numerics/random";

/** Eight ratios, and classes that overlap, with about 15% defaults. */
export function simulatedFirms(count: number) {
  const random = new Random(1);
  const ratios = Array.from({ length: count }, () =>
    Array.from({ length: 8 }, () => random.normal()),
  );
  const flags = ratios.map(([a, b, c, d, e]) =>
    Number(random.uniform() < logistic(-3 - a + 0.8 * b + 0.5 * c * c + 0.5 * d * e)),
  );
  return { ratios, flags };
}
