import { binomial, hypergeometric } from "../../src/numerics/discrete";
import { Random } from "../../src/numerics/random";
import { mean, standardDeviation } from "../../src/numerics/statistics";

const DRAWS = 20_000;

function expectMoments(draw, centre, variance) {
  const random = new Random(1);
  const sample = Float64Array.from({ length: DRAWS }, () => draw(random));
  expect(mean(sample)).toBeWithin(centre, 4 * Math.sqrt(variance / DRAWS));
  // The fourth cumulant of these laws is at most their variance.
  expect(standardDeviation(sample) ** 2).toBeWithin(
    variance,
    4 * Math.sqrt((2 * variance ** 2 + variance) / DRAWS),
  );
}

test.each([
  [1, 0.3],
  [12, 0.97],
  [500, 0.001],
  [200_000, 0.05],
])("binomial(%i, %f) has its mean and variance", (n, p) => {
  expectMoments((random) => binomial(random, n, p), n * p, n * p * (1 - p));
});

test.each([
  [10, 7, 8],
  [120, 3, 47],
  [90_000, 4000, 30_000],
])("hypergeometric(%i, %i, %i) has its mean and variance", (total, marked, drawn) => {
  const p = marked / total;
  const variance = (drawn * p * (1 - p) * (total - drawn)) / (total - 1);
  expectMoments((random) => hypergeometric(random, total, marked, drawn), drawn * p, variance);
});
