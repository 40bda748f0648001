import { Random } from "../../src/numerics/random";
import { mean } from "../../src/numerics/statistics";
import {
  black,
  butterflyErrors,
  coverage,
  ESTIMATORS,
  misplacedMass,
  mixture,
  noisyChain,
  skewed,
  steps,
  volatilities,
  yatchew,
} from "../support/chains";
import { dataFile, describeRealData } from "../support/real-data";
import { named, records, run, value } from "../support/run";

describe.each(ESTIMATORS)("%s", (method) => {
  // Unsmoothed, the second differences of these prices have errors of a third of the peak.
  const rough = method.includes("constrained");

  test("recovers a known density from noisy quotes, in any units", async () => {
    const law = method.includes("lognormal") ? mixture([1, 100, 0.09]) : skewed;
    const chain = noisyChain(new Random(11), law, rough ? 0.002 : 0.01);
    expect(
      misplacedMass(await run("SPD", chain, 100, 0.25, 0, method), law.density, 60, 140),
    ).toBeLessThan(0.05);
    const unrounded = (unit) =>
      chain.map((row) => row.map((x, j) => unit * x * (j ? 1 + 1e-7 * Math.PI : 1)));
    const sd = (unit) => value("SPD", unrounded(unit), 100 * unit, 0.25, 0, `${method}; output=sd`);
    expect(await sd(1000)).toBeRelative(1000 * (await sd(1)), 1e-4);
  });

  test("extends a flat smile by its lognormal tails", async () => {
    const chain = steps(88, 112, 1).map((k) => [k, black(1, 100, k, 0.1)]);
    const table = await run("SPD", chain, 100, 1, 0, method);
    expect(table.at(-1)[2]).toBeWithin(1, 1e-6);
    expect(await value("SPD_PRICE", table, "forward 0")).toBeWithin(100, 1e-3);
    expect(await value("SPD_PRICE", table, "put 80")).toBeRelative(black(-1, 100, 80, 0.1), 0.05);
  });

  test("has bands that hold the truth, widen with the level, and follow the seed", async () => {
    const bands = (options) =>
      run(
        "SPD",
        noisyChain(new Random(5)),
        100,
        0.25,
        0,
        `${method}; output=bands; draws=39; ${options}`,
      );
    const [wide, narrow] = [await bands(""), await bands("level=0.5")];
    expect(coverage(wide, skewed.density).pointwise).toBeGreaterThan(0.8);
    records(wide).forEach((row, i) => {
      const limits = [
        row.uniform_lower,
        row.lower,
        narrow[i + 1][2],
        row.density,
        narrow[i + 1][3],
        row.upper,
        row.uniform_upper,
      ];
      expect(limits).toEqual(limits.toSorted((a, b) => a - b));
    });
    expect(await bands("seed=2")).not.toEqual(wide);
  });
});

describe("quotes with arbitrage", () => {
  const hump = volatilities(
    steps(80, 120, 1),
    (k) => 0.2 + 0.04 * Math.exp(-(((k - 104) / 4) ** 2)),
  );
  const summary = (chain, options) =>
    named("SPD", chain, 100, 0.25, 0, `${options}; output=summary`);

  test("rookley reports its negative density, and smile has none", async () => {
    const table = records(await run("SPD", hump, 100, 0.25, 0, "method=rookley; bandwidth=0.04"));
    expect(table.find(({ strike }) => strike === 104).density).toBeLessThan(-0.01);
    const found = await summary(hump, "method=rookley; bandwidth=0.04");
    expect(found.negative_mass).toBeGreaterThan(0.05);
    expect(found.warnings).toMatch(/negative at 10[12].* to 10[56].*not clipped/);
    expect(found.warnings).not.toMatch("free of it");
    expect((await summary(hump, "method=smile; bandwidth=0.04")).negative_mass).toBe(0);
  });

  test.each(["smile", "constrained", "sobolev", "tree"])(
    "%s is never negative, and names the strikes",
    async (method) => {
      const chain = [40, 30.1, 20.5, 12, 8, 2, 0.8, 0.2, 0.05].map((call, i) => [
        60 + 10 * i,
        call,
      ]);
      expect(await summary(chain, `method=${method}`)).toMatchObject({
        negative_mass: 0,
        arbitrage_strikes: "90, 100, 110",
      });
    },
  );

  test("the shape test rejects a concave stretch, and not the paper's design", async () => {
    const random = new Random(1);
    const pValue = async (call) =>
      records(
        await run(
          "SPD",
          yatchew.sample(random, call),
          ...yatchew.market,
          "dividend=0.02; method=sobolev; output=shape_test; draws=99",
        ),
      )[0].p_value;
    let rejections = 0;
    for (let sample = 0; sample < 10; sample++)
      rejections += Number((await pValue(yatchew.call)) <= 0.05);
    // A test of the right size rejects three of ten only once in a hundred times.
    expect(rejections).toBeLessThan(3);
    expect(await pValue((k) => yatchew.call(k) + 50 * Math.exp(-(((k - 5100) / 70) ** 2)))).toBe(
      0.01,
    );
  });

  test("unimodal leaves one hump of two", async () => {
    const chain = noisyChain(new Random(1), mixture([0.5, 92, 0.05], [0.5, 108, 0.05]), 0.002);
    expect((await summary(chain, "method=sobolev")).modes).toBeGreaterThan(1);
    expect((await summary(chain, "method=sobolev; shape=unimodal")).modes).toBe(1);
  });
});

test("settings that cannot work are refused with their mend", async () => {
  const chain = noisyChain(new Random(1));
  const refused = (options, given = chain) =>
    expect(run("SPD", given, 100, 0.25, 0, options)).rejects;
  await refused("method=rookley; bandwidth=200").toThrow("Divide points by the forward");
  await refused("method=smile; bandwidth=0.1; ebbs=local").toThrow("Keep one");
  await refused("method=sobolev; bound=1e-6").toThrow("Give at least");
  await refused("output=shape_test").toThrow('needs "method=sobolev"');
  await refused("output=bands; level=99.9%").toThrow("needs at least 999");
  await refused("method=rookley", chain.slice(11, 15)).toThrow("at least 5 strikes");
});

describeRealData("on real chains", () => {
  test.each(["method=rookley", "method=constrained"])(
    "%s prices the butterfly on all 21 days of January 1997",
    async (method) => {
      const errors = await butterflyErrors(method, "calls");
      expect(errors).toHaveLength(21);
      // The thesis's worst estimator misses by 10.24%, and its best by 6.33%. The study has the others.
      expect(mean(errors.map(Math.abs))).toBeLessThan(0.1024);
      if (method.includes("constrained")) expect(mean(errors.map(Math.abs))).toBeLessThan(0.0633);
    },
  );

  test.each(ESTIMATORS)("%s finds the volatility of the trades of 2001", async (method) => {
    const ticks = dataFile("opt_dax_2001_ticks.csv");
    for (const [date, spot, maturity, rate] of [
      ["2001-01-02", 6290, 0.04722, 0.04844],
      ["2001-02-02", 6640, 0.03889, 0.0478],
    ] as const) {
      const found = await named(
        "SPD",
        ticks,
        spot,
        maturity,
        rate,
        `${method}; date=${date}; output=summary`,
      );
      const near = records(ticks).filter(
        (row) => row.date === date && Math.abs(row.strike / spot - 1) < 0.01,
      );
      expect(found.sd / (spot * Math.sqrt(maturity))).toBeRelative(
        mean(near.map(({ iv }) => iv)),
        0.1,
      );
      expect(found.mass).toBeWithin(1, 0.01);
      expect(found.forward).toBeRelative(spot * Math.exp(rate * maturity), 1e-3);
    }
  });
});
