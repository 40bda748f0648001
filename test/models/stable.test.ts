import fc from "fast-check";
import {
  stableLogDensity,
  stableLogProbability,
  stableQuantile,
  stableSampler,
} from "../../src/models/distributions/stable/distribution";
import { decay } from "../../src/models/distributions/stable/integrand";
import { normalCdf } from "../../src/numerics/normal";
import { Random } from "../../src/numerics/random";
import { countBelow } from "../../src/numerics/statistics";
import reference from "../reference/stable.json";
import thinTails from "../reference/stable_thin.json";

const law = (alpha, beta, form: any = "S0", sigma = 1, mu = 0) => ({
  alpha,
  beta,
  sigma,
  mu,
  form,
});

test("density and both tails are within a relative 1e-10 of mpmath, and mirror with β", () => {
  expect(reference.rows.length).toBeGreaterThan(600);
  const misses = reference.rows.flatMap(([alpha, beta, x, density, lower, upper]) => {
    const errors = [
      stableLogDensity(x, law(alpha, beta)) - density,
      stableLogDensity(-x, law(alpha, -beta)) - density,
      stableLogProbability(x, law(alpha, beta), "lower") - lower,
      stableLogProbability(x, law(alpha, beta), "upper") - upper,
      stableLogProbability(-x, law(alpha, -beta), "lower") - upper,
    ];
    return errors.every((error) => Math.abs(error) < 1e-10)
      ? []
      : [`${[alpha, beta, x]}: ${errors}`];
  });
  expect(misses).toEqual([]);
});

test("the Lévy, Cauchy and normal laws have their closed forms, far into the tails", () => {
  for (const x of [1e-3, 0.05, 1, 400, 1e12, 1e60]) {
    const levy = law(0.5, 1, "S1");
    expect(stableLogDensity(x, levy)).toBeWithin(
      -0.5 * Math.log(2 * Math.PI) - 1.5 * Math.log(x) - 0.5 / x,
      1e-10,
    );
    expect(stableLogProbability(x, levy, "lower")).toBeWithin(
      Math.log(2 * normalCdf(-1 / Math.sqrt(x))),
      1e-10,
    );
    expect(stableLogDensity(-x, levy)).toBe(-Infinity);
    // A skew of 1e-14 goes through the integrals, yet changes nothing at this tolerance.
    expect(stableLogDensity(x, law(1, 1e-14))).toBeWithin(-Math.log(Math.PI * (1 + x * x)), 1e-10);
    expect(stableLogProbability(x, law(1, 1e-14), "upper")).toBeWithin(
      Math.log(Math.atan(1 / x) / Math.PI),
      1e-10,
    );
  }
  expect(stableLogDensity(1e-12, law(0.5, 1, "S1"))).toBeRelative(
    -0.5e12 + 18 * Math.LN10 - 0.5 * Math.log(2 * Math.PI),
    1e-12,
  );
  expect(Math.exp(stableLogDensity(1e-320, law(0.1, 1, "S1")))).toBe(0);
  expect(stableLogDensity(3, law(2, 0.7))).toBeWithin(-2.25 - 0.5 * Math.log(4 * Math.PI), 1e-14);
});

test.each(thinTails)(
  "the thin tail at α = %p and x = %p matches mpmath",
  (alpha, x, density, lower) => {
    // Beyond the range of doubles only the logarithm is returned, and its relative error counts.
    const allowed = density < -745 ? -1e-12 * density : 1e-10;
    expect(stableLogDensity(x, law(alpha, 1))).toBeWithin(density, allowed);
    expect(stableLogProbability(x, law(alpha, 1), "lower")).toBeWithin(lower, allowed);
  },
);

test("the thin tail is continuous across α = 1", () => {
  for (const x of [-3, -4.5, -20]) {
    const atOne = stableLogDensity(x, law(1, 1));
    expect(stableLogDensity(x, law(1 - 1e-14, 1))).toBeRelative(atOne, 1e-10);
    expect(stableLogDensity(x, law(1 + 1e-14, 1))).toBeRelative(atOne, 1e-10);
  }
});

const alphas = fc.oneof(
  fc.double({ min: 0.5, max: 2, noNaN: true }),
  fc.constantFrom(0.1, 0.5, 1, 1 - 1e-11, 1 + 1e-5, 2),
);
const betas = fc.oneof(
  fc.integer({ min: -100, max: 100 }).map((n) => n / 100),
  fc.constantFrom(-1, 1, 1e-12, 1 - 1e-13),
);

test("the quantile inverts the distribution function, and the two tails add up to one", () => {
  const exponents = fc.integer({ min: 1, max: 250 }).map((n) => -n / 10);
  fc.assert(
    fc.property(
      alphas,
      betas,
      exponents,
      fc.constantFrom("lower", "upper"),
      (alpha, beta, logP, tail: any) => {
        // The edge of a half-line is at zero only in S1, and S1 runs off near α = 1.
        const given = law(alpha, beta, alpha < 0.9 ? "S1" : "S0");
        const x = stableQuantile(logP, given, tail);
        expect(stableLogProbability(x, given, tail)).toBeWithin(logP, 1e-10);
        const both =
          Math.exp(stableLogProbability(x, given, "lower")) +
          Math.exp(stableLogProbability(x, given, "upper"));
        expect(both).toBeWithin(1, 1e-11);
      },
    ),
    { seed: 1, numRuns: 1500 },
  );
});

test.each([
  [0.6, 1, "S1"],
  [1, 0.8, "S1"],
  [1 + 1e-10, -1, "S0"],
  [1.0001, 0.5, "S0"],
  [1.6, -0.4, "S1"],
  [2, 0, "S1"],
])("draws at α = %p, β = %p in %s follow the distribution function", (alpha, beta, form) => {
  const given = law(alpha, beta, form, 3, -2);
  const n = 100_000;
  const draws = Float64Array.from({ length: n }, stableSampler(given, new Random(3))).sort();
  for (const p of [0.002, 0.1, 0.5, 0.9, 0.998]) {
    const share = countBelow(draws, stableQuantile(Math.log(p), given, "lower")) / n;
    expect(share).toBeWithin(p, 4 * Math.sqrt((p * (1 - p)) / n));
  }
});

test("decay is Math.exp of minus its argument, within 7e-16 and the library's own last digit", () => {
  let worst = 0;
  for (let x = 1e-9; x < 700; x += Math.min(x, 0.00731))
    worst = Math.max(worst, Math.abs(decay(x) / Math.exp(-x) - 1));
  expect(worst).toBeLessThan(7e-16 + Number.EPSILON);
  for (const x of [0, 700, 701, 800, -3, Infinity, -Infinity, NaN])
    expect(decay(x)).toBe(Math.exp(-x));
});
