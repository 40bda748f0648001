import { impliedBySmile, withoutArbitrage } from "../../src/models/densities/local-fit";
import { residualStatistic } from "../../src/models/densities/shape-test";
import { Random } from "../../src/numerics/random";
import { sum } from "../../src/numerics/statistics";
import reference from "../reference/densities.json";
import { steps, volatilities, yatchew } from "../support/chains";
import { records, run, value } from "../support/run";

const at = (table, strike) => records(table).find((row) => row.strike === strike);
/** Equal spreads give every quote the same weight. */
const evenCalls = ({ strikes, prices }) => [
  ["strike", "call_bid", "call_ask"],
  ...strikes.map((strike, i) => [strike, prices[i] - 0.01, prices[i] + 0.01]),
];

describe("known values", () => {
  test("Rookley's density, delta and gamma of a smile that is quadratic in spot over strike", async () => {
    const smile = (strike) => 0.2 + 0.15 * (100 / strike - 1) + 0.4 * (100 / strike - 1) ** 2;
    const args = [volatilities(steps(85, 117, 0.05), smile), 100, 0.25, 0.03];
    const options = "method=rookley; bandwidth=0.002";
    const table = await run("SPD", ...args, options);
    const greeks = await run("SPD", ...args, `${options}; output=greeks`);
    const bySpline = await run(
      "SPD",
      volatilities(steps(60, 150, 2), smile),
      100,
      0.25,
      0.03,
      "output=greeks",
    );
    // Finite differences of Black and Scholes's prices, to seven digits.
    for (const [strike, density, delta, gamma] of [
      [90, 0.02056086, 0.8883252, 0.0165299],
      [100, 0.04132818, 0.5794261, 0.0410194],
      [112, 0.02093534, 0.1474736, 0.0260651],
    ]) {
      expect(at(table, strike).density).toBeWithin(density, 2e-7);
      expect(at(greeks, strike).delta).toBeWithin(delta, 2e-6);
      expect(at(greeks, strike).gamma).toBeWithin(gamma, 2e-7);
      expect(at(bySpline, strike).delta).toBeWithin(delta, 1e-3);
      expect(at(bySpline, strike).gamma).toBeRelative(gamma, 1e-2);
    }
  });

  test.each(["rookley", "rookley; ebbs=local", "smile"])(
    "%s is exact for a quadratic or a linear smile",
    async (method) => {
      const smile = (k) => 0.25 - 0.002 * (k - 100) + 0.00005 * (k - 100) ** 2;
      const options = `method=${method}`;
      const curved = await run(
        "SPD",
        volatilities(steps(70, 130, 2.5), smile),
        100,
        0.25,
        0.03,
        options,
      );
      [0.0126334, 0.033128, 0.0166143].forEach((density, i) =>
        expect(at(curved, 85 + 15 * i).density).toBeWithin(density, 1e-7),
      );
      expect(curved.at(-1)[2]).toBeWithin(1, 1e-7);
      const skew = await run(
        "SPD",
        volatilities(steps(60, 140, 2.5), (k) => 0.4 - 0.002 * k),
        100,
        0.25,
        0,
        options,
      );
      [0.00588498, 0.03944495, 0.00455255].forEach((density, i) =>
        expect(at(skew, 80 + 20 * i).density).toBeWithin(density, 1e-8),
      );
    },
  );

  test("the density and the mass of Yatchew and Härdle's design, which is not scaled to one", async () => {
    [772.392939, 182.286943, 0.638231].forEach((price, i) =>
      expect(yatchew.call([4400, 5100, 5600][i])).toBeWithin(price, 1e-6),
    );
    const args = [yatchew.strikes.map((k) => [k, yatchew.call(k)]), ...yatchew.market];
    const exact = await run("SPD", ...args, "dividend=0.02; method=rookley");
    [1.0966e-4, 8.3574e-4, 5.6491e-4].forEach((density, i) =>
      expect(at(exact, [4400, 5100, 5600][i]).density).toBeRelative(density, 1e-4),
    );
    for (const [method, tolerance] of [
      ["rookley", 1e-5],
      ["sobolev; shape=unimodal", 0.01],
    ] as const) {
      const options = `dividend=0.02; method=${method}`;
      const table = await run("SPD", ...args, options);
      expect(at(table, 5100).density).toBeRelative(8.3574e-4, tolerance);
      expect(await value("SPD", ...args, `${options}; output=quoted_mass`)).toBeWithin(
        0.90605,
        tolerance,
      );
      const mode = records(table).reduce((a, b) => (b.density > a.density ? b : a));
      expect(mode.strike).toBeWithin(5400, 30);
    }
  });

  test("sobolev solves the problem with exact representors, computed by mpmath", async () => {
    const { strikes, bound, density } = reference.sobolev;
    const table = await run(
      "SPD",
      evenCalls(reference.sobolev),
      100,
      1,
      0,
      `method=sobolev; shape=convex; bound=${bound}`,
    );
    // Splines stand in for the representors, to four digits of the peak.
    const tolerance = 1e-4 * Math.max(...density);
    strikes.forEach((strike, i) =>
      expect(at(table, strike).density).toBeWithin(density[i], tolerance),
    );
  });

  test("constrained has the prices and the probabilities that SciPy finds", async () => {
    const { strikes, fitted, masses } = reference.constrained;
    const args = [evenCalls(reference.constrained), 100, 1, 0];
    records(await run("SPD", ...args, "method=constrained; output=fit")).forEach((row, i) =>
      expect(row.fitted).toBeWithin(fitted[i], 1e-6),
    );
    const table = await run("SPD", ...args, "method=constrained");
    expect(Math.min(...masses)).toBeLessThan(1e-9);
    masses.forEach((mass, i) =>
      expect((at(table, strikes[i + 1]).density * (strikes[i + 2] - strikes[i])) / 2).toBeWithin(
        mass,
        1e-6,
      ),
    );
  });

  test("a constrained local fit is the one that SciPy finds", () => {
    const { moneyness, free, covariance, point } = reference.smile;
    const found = withoutArbitrage(
      moneyness,
      Float64Array.from(free),
      covariance.map((row) => Float64Array.from(row)),
    );
    found.forEach((entry, j) => expect(entry).toBeRelative(point[j], 1e-5));
    expect(impliedBySmile(moneyness, found).density).toBeWithin(0, 1e-9);
  });

  test("the shape statistic is the paper's double sum", () => {
    const random = new Random(2);
    const places = steps(0, 29, 1).map((i) => i % 6);
    const residuals = Float64Array.from(places, () => random.normal());
    const terms = places.flatMap((a, i) =>
      places.map((b, j) =>
        i === j ? 0 : residuals[i] * residuals[j] * Math.exp(-((a - b) ** 2) / 2),
      ),
    );
    expect(residualStatistic(Float64Array.from(steps(0, 5, 1)), places, residuals)).toBeWithin(
      sum(terms) / Math.sqrt(2 * sum(terms.map((term) => term ** 2))),
      1e-12,
    );
  });
});
