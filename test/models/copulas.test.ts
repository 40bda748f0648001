import {
  ARCHIMEDEAN,
  archimedeanSampler,
  fitArchimedean,
} from "../../src/models/copulas/archimedean";
import { normalCdf } from "../../src/numerics/normal";
import { Random } from "../../src/numerics/random";
import reference from "../reference/copulas.json";

function sample(copula, dimension, count) {
  const draw = archimedeanSampler({ rotation: 0, ...copula }, new Random(2));
  return Array.from({ length: count }, () => {
    const row = new Float64Array(dimension);
    draw(row);
    return row;
  });
}

test.each(reference)(
  "%s density at θ = %p and %j matches mpmath",
  (family: any, theta, u: any, expected: any) => {
    const found = ARCHIMEDEAN[family].logDensity(theta, u.length)(Float64Array.from(u, Math.log));
    expect(found).toBeWithin(expected, 1e-11 * Math.max(1, Math.abs(expected)));
  },
);

test("the survival Gumbel density holds at θ = 63.3, deep in the corner", () => {
  const reflected = Float64Array.from([0.002115107, 0.002104631], (u) => Math.log1p(-u));
  expect(Math.exp(ARCHIMEDEAN.gumbel.logDensity(63.3, 2)(reflected))).toBeRelative(
    7290.76919051,
    1e-11,
  );
});

// C(0.3, 0.6) from each family's formula.
test.each([
  ["clayton", 2, (0.3 ** -2 + 0.6 ** -2 - 1) ** -0.5],
  ["clayton", -0.5, (0.3 ** 0.5 + 0.6 ** 0.5 - 1) ** 2],
  ["clayton", 1e4, 0.3],
  ["gumbel", 2, Math.exp(-Math.hypot(Math.log(0.3), Math.log(0.6)))],
  ["gumbel", 1e4, 0.3],
  ["frank", 5, -Math.log1p((Math.expm1(-1.5) * Math.expm1(-3)) / Math.expm1(-5)) / 5],
  ["frank", -5, Math.log1p((Math.expm1(1.5) * Math.expm1(3)) / Math.expm1(5)) / 5],
  ["frank", 1e4, 0.3],
])(
  "%s draws at θ = %p have uniform margins and the right joint probability",
  (family, theta, joint) => {
    const rows = sample({ family, theta }, 2, 100_000).map((row) => row.map(normalCdf));
    const share = (test) => rows.filter(test).length / rows.length;
    const allowed = (p) => 4 * Math.sqrt((p * (1 - p)) / rows.length);
    expect(share(([u, v]) => u <= 0.3 && v <= 0.6)).toBeWithin(joint, allowed(joint));
    expect(share(([u]) => u <= 0.01)).toBeWithin(0.01, allowed(0.01));
    expect(share(([, v]) => v <= 0.95)).toBeWithin(0.95, allowed(0.95));
  },
);

test.each([
  ["clayton", 0, 2, -0.3],
  ["clayton", 180, 100, 1.5],
  ["gumbel", 90, 2, 2.5],
  ["gumbel", 270, 2, 200],
  ["gumbel", 0, 100, 1.8],
  ["frank", 0, 2, -7],
  ["frank", 0, 100, 4],
])(
  "%s rotated by %p in %p dimensions is recovered at θ = %p",
  (family: any, rotation: any, dimension, theta) => {
    const fit = fitArchimedean(
      family,
      rotation,
      sample({ family, rotation, theta }, dimension, 40_000 / dimension),
    );
    // Standard errors at these sizes are about 1% of θ.
    expect(fit.theta).toBeRelative(theta, 0.05);
    expect(fit.onBoundary).toBe(false);
  },
);
