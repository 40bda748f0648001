import {
  ARCHIMEDEAN,
  ARCHIMEDEAN_NAMES,
  generatorOf,
  kendallTau,
} from "../../src/models/copulas/archimedean";
import { fitArchimedean } from "../../src/models/copulas/archimedean-fit";
import { copulaSampler } from "../../src/models/copulas/copula";
import { empiricalCopula, sampleTaus } from "../../src/models/copulas/empirical";
import { copulaCdf, copulaLogDensity, dependenceOf } from "../../src/models/copulas/law";
import { normalCdf } from "../../src/numerics/normal";
import { Random } from "../../src/numerics/random";
import reference from "../reference/copulas.json";

const cdf = (law, u) => copulaCdf(law)(Float64Array.from(u));
const logPdf = (law, u) => copulaLogDensity(law, u.length)(Float64Array.from(u));
const elliptical = (matrix, df): any => ({
  family: df ? "t" : "gaussian",
  df: df ?? Infinity,
  correlation: Float64Array.from(matrix.flat()),
});

function sample(copula, dimension, count) {
  const draw = copulaSampler({ rotation: 0, ...copula }, new Random(2));
  return Array.from({ length: count }, () => {
    const row = new Float64Array(dimension);
    draw(row);
    return row;
  });
}

describe.each(ARCHIMEDEAN_NAMES)("%s", (family) => {
  const { number, range } = ARCHIMEDEAN[family];
  const rows = (reference.archimedean as any[]).filter(([n]) => n === number);

  // Rounding u to a double already moves the log density by θ times 1e-16.
  test("its density matches mpmath from independence to near-perfect dependence", () => {
    expect(rows.length).toBeGreaterThan(20);
    for (const [, theta, u, expected] of rows) {
      const found = logPdf({ family, rotation: 0, theta }, u);
      if (expected === null) expect(Math.exp(found)).toBe(0);
      else expect(found).toBeWithin(expected, 1e-10 * Math.max(1, Math.abs(expected)));
    }
  });

  test("its distribution function matches mpmath in every rotation and corner", () => {
    for (const [, theta, u, , ...values] of rows) {
      values.forEach((expected, i) => {
        const rotation = [0, 180, 90, 270][i];
        // In a corner where the density itself falls to zero, its terms cancel to that extent.
        const vanishing = rotation === 180 && expected < 1e-7 * u[0] * u[1];
        const allowed = (vanishing ? 1e-6 : 1e-10) * expected + 1e-290;
        expect(cdf({ family, rotation, theta }, u).value).toBeWithin(expected, allowed);
      });
    }
  });

  test("Kendall's tau and the tail dependence match mpmath", () => {
    for (const [, theta, tau, lower, upper, opposite] of reference.dependence.filter(
      ([n]) => n === number,
    )) {
      const [plain, turned, survival] = [0, 90, 180].map(
        (rotation: any) => dependenceOf({ family, rotation, theta }, [[0, 1]])[0],
      );
      // The reference leaves out the last 1e-8 of its integral.
      expect(plain.tau).toBeWithin(tau, 1e-9);
      expect(turned.tau).toBe(-plain.tau);
      expect(plain.lowerTail).toBeWithin(lower, 1e-14);
      expect(plain.upperTail).toBeWithin(upper, 1e-14);
      expect(turned.lowerTail).toBeWithin(opposite, 1e-14);
      expect(survival.lowerTail).toBe(plain.upperTail);
    }
  });

  const dimensions = [2, 3, 10].filter(range);
  const endsOf = (dimension) => range(dimension).map((end) => Math.max(-1e4, Math.min(end, 1e4)));

  test("at the ends of its range, ψ has the derivatives of a copula at every t", () => {
    for (const dimension of dimensions) {
      for (const theta of endsOf(dimension)) {
        const { logPhi, logDerivative, edge = Infinity } = generatorOf(family, theta);
        for (let order = 1; order <= dimension && order < edge + 1 - 1e-9; order++) {
          for (const u of [0.001, 0.1, 0.5, 0.9, 0.99])
            expect(logDerivative(order)(logPhi(Math.log(u)))).toBeGreaterThan(-Infinity);
        }
      }
    }
  });

  test("its draws have uniform margins and its distribution function, over the whole range", () => {
    for (const dimension of dimensions) {
      const [lowest, highest] = endsOf(dimension);
      const inside = Math.min(Math.max(lowest, 0) + 1.5, (Math.max(lowest, 0) + highest) / 2);
      for (const theta of [lowest, inside, highest]) {
        const law = { family, theta, rotation: 0 };
        const draws = sample(law, dimension, 12_000 / dimension).map((row) => row.map(normalCdf));
        const filled = (first, rest) => [first, ...Array(dimension - 1).fill(rest)];
        for (const u of [filled(0.6, 0.9), filled(0.5, 0.6), filled(0.03, 1), filled(1, 0.96)]) {
          const share = draws.filter((row) => row.every((x, j) => x <= u[j])).length / draws.length;
          const p = cdf(law, u).value;
          // 4.5 standard errors, for some 500 comparisons in all.
          expect(share).toBeWithin(p, 4.5 * Math.sqrt((p * (1 - p)) / draws.length) + 1e-3);
        }
      }
    }
  });
});

test("the limits in three dimensions are those that the third derivative gives by hand", () => {
  expect(ARCHIMEDEAN.frank.range(3)[0]).toBeRelative(-Math.LN2, 1e-11);
  expect(ARCHIMEDEAN.amh.range(3)[0]).toBeRelative(Math.sqrt(3) - 2, 1e-11);
  expect(ARCHIMEDEAN.gumbel_barnett.range(3)[1]).toBeRelative((3 - Math.sqrt(5)) / 2, 1e-11);
  expect(ARCHIMEDEAN.nelsen13.range(3)[0]).toBeRelative(Math.SQRT1_2, 1e-11);
  expect(ARCHIMEDEAN.nelsen16.range(3)[0]).toBe(1);
});

test("Kendall's tau keeps to the closed forms at both extremes", () => {
  for (const theta of [-1, 1e-6, 1e4, 1e10])
    expect(kendallTau("clayton", theta)).toBeWithin(theta / (theta + 2), 1e-13);
  for (const theta of [1, 1e4])
    expect(kendallTau("genest_ghoudi", theta)).toBeWithin((2 * theta - 3) / (2 * theta - 1), 1e-13);
  expect(kendallTau("frank", -1e4)).toBeWithin(-(1 - 4e-4 + (4e-8 * Math.PI ** 2) / 6), 1e-13);
});

test("Gaussian and t pairs match mpmath, from ρ = −0.95 to 0.999999 and into the corners", () => {
  for (const [rho, df, u, density, probability] of reference.elliptical as any[]) {
    const law = elliptical([1, rho, rho, 1], df);
    expect(logPdf(law, u)).toBeWithin(density, 1e-12 * Math.max(1, Math.abs(density)));
    // Doubles end just below 1e-300.
    expect(cdf(law, u).value).toBeWithin(probability, 1e-10 * probability + 1e-300);
  }
});

test("in more dimensions they match SciPy's factor integrals, exactly or within the stated error", () => {
  for (const [matrix, df, u, density, probability] of reference.factor as any[]) {
    const law = elliptical(matrix, df);
    const { value, error } = cdf(law, u);
    expect(logPdf(law, u)).toBeWithin(density, 1e-10 * Math.max(1, Math.abs(density)));
    expect(error !== undefined).toBe(u.length === 5);
    expect(error ?? 0).toBeLessThan(1e-4 * probability);
    expect(value).toBeWithin(probability, error ?? 1e-10 * probability);
  }
});

test("with ties, the fast counts equal those from all pairs", () => {
  const rows = sample({ family: "frank", theta: 3 }, 2, 300).map((row) =>
    row.map((z) => Math.round(3 * z)),
  );
  const products = (a, b) =>
    rows.flatMap((p) => rows.map((q) => Math.sign(p[a] - q[a]) * Math.sign(p[b] - q[b])));
  const [xy, xx, yy] = [products(0, 1), products(0, 0), products(1, 1)].map((signs) =>
    signs.reduce((total, sign) => total + sign),
  );
  expect(sampleTaus(rows).overall.tau).toBeRelative(xy / Math.sqrt(xx * yy), 1e-13);
  for (const points of [rows, rows.map(([x, y], i) => Float64Array.of(x, y, i % 7))]) {
    expect([...empiricalCopula(points)]).toEqual(
      points.map((p) => points.filter((q) => q.every((x, j) => x <= p[j])).length / 300),
    );
  }
});

test.each([
  ["clayton", 0, 2, -0.3],
  ["clayton", 0, 3, -0.2],
  ["clayton", 180, 100, 1.5],
  ["clayton", 0, 2, 1e7],
  ["gumbel", 90, 2, 2.5],
  ["gumbel", 270, 2, 200],
  ["gumbel", 0, 100, 1.8],
  ["frank", 0, 2, -7],
  ["frank", 0, 100, 4],
  ["joe", 180, 100, 2],
  ["amh", 0, 100, 0.6],
  ["nelsen12", 0, 100, 2],
  ["nelsen13", 0, 100, 3],
  ["nelsen14", 0, 100, 2],
  ["genest_ghoudi", 0, 100, 150],
  ["nelsen21", 0, 100, 150],
])(
  "%s rotated by %p in %p dimensions is recovered at θ = %p",
  (family: any, rotation: any, dimension, theta) => {
    const scores = sample({ family, rotation, theta }, dimension, Math.round(20_000 / dimension));
    const fit = fitArchimedean(family, rotation, scores);
    // Standard errors at these sizes are 1% to 2% of θ.
    expect(fit.theta).toBeRelative(theta, 0.06);
    expect(fit).toMatchObject({ onBoundary: false, method: "ml" });
  },
);
