import { interpolant } from "../../src/numerics/interpolant";
import { folded, minimise } from "../../src/numerics/minimise";
import { minimiseOnGrid } from "../../src/numerics/minimise-scalar";
import { normalQuantile } from "../../src/numerics/normal";
import { gaussLegendre, integrate, kronrod21 } from "../../src/numerics/quadrature";
import { Random } from "../../src/numerics/random";
import { bracketOf, findRoot } from "../../src/numerics/roots";
import { CubicBasis, splineValue } from "../../src/numerics/spline";
import { correlation, mean } from "../../src/numerics/statistics";
import { studentFromScore, studentToScore } from "../../src/numerics/student";

test("quadrature rules are exact up to their degree", () => {
  expect(integrate((x) => x ** 30, 0, 1, kronrod21)).toBeRelative(1 / 31, 1e-14);
  expect(integrate((x) => x ** 15, 0, 1, gaussLegendre(8))).toBeRelative(1 / 16, 1e-14);
});

test("roots are found to rounding, also beside an infinite value", () => {
  const f = (x) => Math.log(x) + 100;
  expect(findRoot(f, bracketOf(f, 0, 1))).toBeRelative(Math.exp(-100), 1e-13);
});

test("the minimisers reach an interior minimum and one on a bound", () => {
  const rosenbrock = ([x, y]) => (1 - x) ** 2 + 100 * (y - x * x) ** 2;
  const { x, converged } = minimise(rosenbrock, [-1.2, 1], { tolerance: 1e-12, step: 1e-5 });
  expect(converged).toBe(true);
  x.forEach((entry) => expect(entry).toBeWithin(1, 1e-6));
  const range = folded(0, 2);
  const bounded = minimise(([free]) => (range.toBounded(free) - 3) ** 2, [1], { tolerance: 1e-12 });
  expect(range.toBounded(bounded.x[0])).toBeWithin(2, 1e-10);
  expect(minimiseOnGrid(Math.cos, [0, 2, 5], 1e-8).x).toBeWithin(Math.PI, 1e-7);
  expect(minimiseOnGrid(Math.exp, [0, 2, 5], 1e-8).x).toBe(0);
});

test("a search that cannot end says so", () => {
  expect(minimise(([x]) => x, [0], { tolerance: 1e-9 }).converged).toBe(false);
});

test("the interpolant keeps its tolerance across a sharp peak and an edge", () => {
  const f = (x) => (x < -1.3 ? -Infinity : 1 / (1e-3 + (x - 0.4) ** 2));
  const fast = interpolant(f, 1e-10);
  for (let x = -1.2999; x < 3; x += 0.0137)
    expect(fast(x)).toBeWithin(f(x), 1e-9 * Math.max(1, f(x)));
  expect(fast(-1.3001)).toBe(-Infinity);
});

test("t quantiles match the closed forms for one and two degrees of freedom", () => {
  for (const p of [0.4, 0.01, 1e-8, 1e-15, 1e-130]) {
    const score = normalQuantile(p);
    expect(studentFromScore(score, 1)).toBeRelative(-1 / Math.tan(Math.PI * p), 1e-11);
    expect(studentFromScore(score, 2)).toBeRelative(
      (2 * p - 1) / Math.sqrt(2 * p * (1 - p)),
      1e-11,
    );
    for (const df of [3.7, 60, 1000])
      expect(studentToScore(studentFromScore(score, df), df)).toBeRelative(score, 1e-11);
  }
});

test("splines on uneven knots hold a quadratic and its derivatives", () => {
  const basis = new CubicBasis(Float64Array.from({ length: 14 }, (_, i) => Math.sinh(i / 3 - 2)));
  const coefficients = basis.quadratic(1, -2, 3);
  [1 - 1.4 + 1.47, -2 + 4.2, 6, 0].forEach((expected, order) =>
    expect(splineValue(basis.at(0.7, order), coefficients)).toBeWithin(expected, 1e-12),
  );
});

test("neighbouring seeds give unrelated first draws, and gamma draws have the right mean", () => {
  const firsts = Float64Array.from({ length: 10_000 }, (_, seed) => new Random(seed).uniform());
  expect(mean(firsts)).toBeWithin(0.5, 4 / Math.sqrt(12 * 10_000));
  expect(correlation(firsts.subarray(1), firsts.subarray(0, -1))).toBeWithin(0, 0.04);
  const random = new Random(1);
  for (const shape of [0.2, 1, 30]) {
    const draws = Float64Array.from({ length: 100_000 }, () => Math.exp(random.logGamma(shape)));
    expect(mean(draws)).toBeWithin(shape, 4 * Math.sqrt(shape / draws.length));
  }
});
