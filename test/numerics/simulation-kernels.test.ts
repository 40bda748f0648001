import fc from "fast-check";
import { cubicTable } from "../../src/numerics/cubic-table";
import { largest } from "../../src/numerics/largest";
import { sumOfLogOnePlus } from "../../src/numerics/log-product";
import { normalCdf } from "../../src/numerics/normal";
import { Random } from "../../src/numerics/random";
import { countBelow, sorted } from "../../src/numerics/statistics";
import { studentFromScore } from "../../src/numerics/student";
import { tabulatedFromScore, tabulatedToScore } from "../../src/numerics/student-table";
import { chiSquareTail } from "../../src/numerics/test-tails";
import { ZigguratRandom } from "../../src/numerics/ziggurat";

/** Within four binomial deviations at each point. */
function expectLaw(draw, count, cdf, points) {
  const ascending = new Float64Array(count).map(draw).sort();
  for (const x of points) {
    const p = cdf(x);
    expect(countBelow(ascending, x)).toBeWithin(count * p, 4 * Math.sqrt(count * p * (1 - p)));
  }
}

test("the ziggurat is normal, from its top layer to beyond its last", () => {
  const random = new ZigguratRandom(1);
  expectLaw(
    () => random.normal(),
    3e6,
    normalCdf,
    [-4, -3.7, -3.5, -2.33, -1, -0.1, 0, 0.2, 1.5, 3, 3.7, 4],
  );
});

test.each([1, 2, 9])("twice a gamma variate is chi-square with %i degrees of freedom", (df) => {
  const random = new Random(df);
  const points = [0.2, 0.5, 1, 3].map((share) => share * df);
  expectLaw(
    () => 2 * random.gamma(df / 2),
    1e5,
    (x) => 1 - chiSquareTail(x, df),
    points,
  );
});

test.each([1, 2.7, 8, 1000])("the table of Student's t with df %d keeps 11 digits", (df) => {
  const [from, to] = [tabulatedFromScore(df), tabulatedToScore(df)];
  for (const score of [-24, -2.33, 0.05, 0.7, 5, 8.2, 25]) {
    const t = studentFromScore(score, df);
    expect(from(score)).toBeRelative(t, 1e-11);
    expect(to(t)).toBeRelative(score, 1e-11);
  }
});

test("a cubic table keeps to its stated error, up to its ends and beyond", () => {
  const table = cubicTable(Math.sin, 6);
  for (let x = -7; x < 7; x += 0.013) expect(table(x)).toBeWithin(Math.sin(x), 2.3e-8);
});

test("a product of factors does not overflow", () => {
  expect(sumOfLogOnePlus(new Float64Array(9).fill(1e200), 1e50)).toBeRelative(
    2250 * Math.LN10,
    1e-14,
  );
});

test("the largest values are the end of a full sort, also among ties", () => {
  const lists = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 60 });
  fc.assert(
    fc.property(lists, fc.nat(), (values, pick) => {
      const count = 1 + (pick % values.length);
      expect(largest(Float64Array.from(values), count)).toEqual(sorted(values).slice(-count));
    }),
    { seed: 1 },
  );
});
