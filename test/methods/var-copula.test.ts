import { examplePrices } from "../../src/methods/example-data";
import { normalCdf, normalQuantile } from "../../src/numerics/normal";
import { Random } from "../../src/numerics/random";
import { correlation, mean, standardDeviation } from "../../src/numerics/statistics";
import reference from "../reference/risk.json";
import { garch } from "../reference/var_methods.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";

const POSITIONS = [[600, 700, -300]];
const call = (options, positions = POSITIONS, returns = reference.returns) =>
  ["VAR_COPULA", returns, positions, `data=log_returns; ${options}`] as const;
const summary = (options, ...rest) => named(...call(`output=summary; ${options}`, ...rest));
const first = reference.returns.map(([r]) => [r]);

/** Within four of our Monte Carlo errors, widened for the reference's own at 4 million draws. */
function expectAgreement(found, expected) {
  const widened = 4 * Math.sqrt(1 + found.draws / 4e6);
  expect(found.var).toBeWithin(expected.var, widened * found.var_std_error);
  expect(found.es).toBeWithin(expected.es, widened * found.es_std_error);
}

test("t margins are SciPy's maximum likelihood fits", async () => {
  records(await run(...call("output=margin_fits"))).forEach((margin, j) => {
    const [df, location, scale] = reference.margins[j];
    expect(margin.df).toBeRelative(df, 1e-4);
    expect(margin.location).toBeWithin(location, 1e-5 * scale);
    expect(margin.scale).toBeRelative(scale, 1e-5);
  });
});

test.each(["t", "gaussian", "clayton"])(
  "the %s copula's fit, risk and contributions match SciPy's",
  async (copula) => {
    const expected = reference[copula];
    const options = `copula=${copula}; draws=1000000`;
    const found = await summary(options);
    expect(found.log_likelihood).toBeWithin(expected.log_likelihood, 1e-3);
    if (copula === "t") expect(found.df).toBeRelative(expected.df, 1e-3);
    if (copula === "clayton") expect(found.theta).toBeRelative(expected.theta, 1e-4);
    else {
      const [, [, , a, b], [, , , c]] = await run(...call(`${options}; output=correlation`));
      [a, b, c].forEach((r, i) => expect(r).toBeWithin(expected.correlations[i], 1e-4));
    }
    expectAgreement(found, expected);
    const parts = records(await run(...call(`${options}; output=contributions`))).map(
      (row) => row.contribution,
    );
    expect(parts.reduce((a, b) => a + b)).toBeRelative(found.es, 1e-10);
    parts.forEach((part, j) =>
      expect(part).toBeWithin(expected.contributions[j], 4 * found.es_std_error),
    );
  },
);

test("EWMA over five steps, and empirical margins, match NumPy", async () => {
  expectAgreement(
    await summary("copula=gaussian; margins=normal; volatility=ewma; horizon=5; draws=400000"),
    reference.ewma,
  );
  expectAgreement(
    await summary("margins=empirical", [[600]], first),
    reference.empirical_first_asset,
  );
});

test("GARCH over five steps matches SciPy's fits and NumPy's paths", async () => {
  const options = "copula=gaussian; margins=normal; volatility=garch; horizon=5; draws=400000";
  expectAgreement(await summary(options, [[600, 700]], garch.returns), garch);
});

test("an adaptive volatility follows a change of regime, and scales the risk with it", async () => {
  const calmed = first.map(([r], t) => [t < 400 ? 3 * r : r]);
  const options = "volatility=adaptive; margins=normal; mean=zero";
  const [{ volatility }] = records(
    await run(...call(`${options}; output=volatility_fits`, [[1]], calmed)),
  );
  expect(volatility).toBeRelative(
    await value("VOL_ADAPTIVE", calmed, "output=next_volatility"),
    1e-12,
  );
  expect(volatility).toBeLessThan(0.6 * standardDeviation(Float64Array.from(calmed.flat())));
  const [{ scale }] = records(await run(...call(`${options}; output=margin_fits`, [[1]], calmed)));
  expect(scale).toBeRelative(volatility, 0.15);
  const found = await summary(options, [[1]], calmed);
  expect(found.var).toBeWithin(-Math.expm1(scale * normalQuantile(0.01)), 4 * found.var_std_error);
});

test("one lognormal asset has its closed form, over ten steps and without the mean", async () => {
  const sigma = standardDeviation(Float64Array.from(first.flat())) * Math.sqrt(10);
  const z = normalQuantile(0.01);
  const expected = {
    var: -1000 * Math.expm1(sigma * z),
    es: 1000 * (1 - (Math.exp(sigma ** 2 / 2) * normalCdf(z - sigma)) / 0.01),
  };
  expectAgreement(await summary("margins=normal; horizon=10; mean=zero", 1000, first), expected);
});

test("a stable margin gives the quantile of the stable fit", async () => {
  const { alpha, beta, sigma, mu } = await named("STABLEFIT", first);
  const found = await summary("margins=stable", 1000, first);
  expect(found.var).toBeWithin(
    -1000 * Math.expm1(await value("STABLE_INV", 0.01, alpha, beta, sigma, mu)),
    4 * found.var_std_error,
  );
});

test("the Monte Carlo errors match the spread over seeds", async () => {
  const runs = [];
  for (let seed = 1; seed <= 100; seed++)
    runs.push(await summary(`copula=gaussian; margins=normal; draws=20000; seed=${seed}`));
  for (const measure of ["var", "es"]) {
    // A deviation from 100 values is itself uncertain by 7%.
    expect(mean(runs.map((r) => r[`${measure}_std_error`]))).toBeRelative(
      standardDeviation(Float64Array.from(runs, (r) => r[measure])),
      0.22,
    );
  }
});

test("a crash of many deviations under normal margins keeps the sample correlation, and breaks no copula", async () => {
  const crashed = [...reference.returns, ...reference.returns, [-2, 0.01, 0]];
  const [a, b] = [0, 1].map((j) => Float64Array.from(crashed, (row) => row[j]));
  const matrix = await run(
    ...call("margins=normal; copula=gaussian; output=correlation", POSITIONS, crashed),
  );
  expect(matrix[1][2]).toBeWithin(correlation(a, b), 1e-8);
  const ranking = records(
    await run(...call("margins=normal; copula=best; output=ranking", POSITIONS, crashed)),
  );
  // Both elliptical families, and 14 Archimedean ones in two rotations.
  expect(ranking.filter((row) => Number.isFinite(row.aic))).toHaveLength(30);
});

test("a short position's shortfall is finite, and the summary shows the bound", async () => {
  const wild = await run("STABLE_RAND", 500, 1.3, 0, 0.003);
  const found = await summary("margins=stable; return_bound=0.5", -100, wild);
  expect(found.return_bound).toBe(0.5);
  expect(found.cut_share).toBeGreaterThan(0);
  expect(found.es).toBeLessThan(100 * Math.expm1(0.5));
  expect(found.warnings).toMatch("return_bound");
});

test("a family that cannot fit says so, and best rotates it", async () => {
  const opposed = reference.returns.map(([a, b]) => [a, -b]);
  expect(await summary("copula=gumbel", [[1, 1]], opposed)).toMatchObject({
    theta: 1,
    warnings: expect.stringMatching("on the boundary"),
  });
  expect((await summary("copula=gumbel; rotation=90", [[1, 1]], opposed)).theta).toBeGreaterThan(
    1.4,
  );
  const ranking = records(await run(...call("copula=best; output=ranking", [[1, 1]], opposed)));
  expect(ranking).toHaveLength(55);
  expect(ranking[0].copula).toBe("t");
  expect(ranking.map((row) => row.aic)).toEqual(
    ranking.map((row) => row.aic).sort((a, b) => a - b),
  );
});

test("an asset listed twice is one asset, and a perfect hedge has no risk", async () => {
  const twice = reference.returns.map(([a, b]) => [a, b, a]);
  const merged = await value(
    ...call(
      "",
      [[5, 2]],
      twice.map(([a, b]) => [a, b]),
    ),
  );
  expect(await value(...call("", [[1, 2, 4]], twice))).toBeRelative(merged, 1e-12);
  expect(await value(...call("", [[1, 0, -1]], twice))).toBe(0);
});

test("cross rates, of which one is the ratio of two others, can be fitted", async () => {
  const triangle = reference.returns.map(([a, b]) => [a, b, a - b]);
  const alone = await summary(
    "margins=normal; copula=gaussian",
    1,
    triangle.map(([, , c]) => [c]),
  );
  expectAgreement(await summary("margins=normal; copula=gaussian", [[0, 0, 1]], triangle), alone);
  expect((await summary("", [[1, 1, 1]], triangle)).var).toBeGreaterThan(0);
});

describe("arguments", () => {
  const prices = examplePrices(300);
  const risk = (positions, options = "", data = prices) =>
    value("VAR_COPULA", data, positions, null, `draws=5000; ${options}`);

  test("positions are matched by name, in any order and layout", async () => {
    const expected = await risk([[5, 3, -2]]);
    expect(
      await risk([
        ["gold", -2],
        ["Equity", 5],
        ["ENERGY ", "3"],
      ]),
    ).toBe(expected);
    expect(
      await risk([
        ["Energy", "Gold", "Equity"],
        [3, -2, 5],
      ]),
    ).toBe(expected);
    expect(await risk([["weights", 5, 3, -2]])).toBe(expected);
    expect(await risk([["weight"], [5], [3], [-2], [0], [0]])).toBe(expected);
    expect(
      await risk([
        ["ticker", "sector", "price", "amount"],
        ["Equity", "a", 9, 5],
        ["Energy", "b", 8, 3],
        ["Gold", "c", 7, -2],
      ]),
    ).toBe(expected);
    expect(await risk([[0, 3, -2]])).toBe(
      await risk([
        ["Equity", "Energy", "Gold"],
        [0, 3, -2],
      ]),
    );
    expect(await risk([[0], [3], [0]])).toBe(
      await risk([
        ["Equity", 0],
        ["Energy", 3],
        ["Gold", 0],
      ]),
    );
    expect(await risk([["Gold", 5]], "output=warnings")).toMatch("Equity, Energy");
    await expect(
      risk([
        ["Gold", 1],
        ["Enrgy", 1],
      ]),
    ).rejects.toThrow('Did you mean "Energy"');
    await expect(risk([[1, 2]])).rejects.toThrow("found 2 positions for 3 assets");
    await expect(risk([[1, null, 2]])).rejects.toThrow("every asset needs an amount");
  });

  test("units are valued at the latest prices, and a window takes the latest rows", async () => {
    const latest = prices.at(-1).slice(1) as number[];
    expect(await risk([[10, 20, 30]], "holdings=units")).toBe(
      await risk([[10 * latest[0], 20 * latest[1], 30 * latest[2]]]),
    );
    expect(await risk([[1, 1, 1]], "window=100")).toBe(
      await risk([[1, 1, 1]], "", prices.slice(-101)),
    );
  });

  test("returns, log returns and percentages give what their prices give", async () => {
    const expected = await risk([[1, 1, 1]]);
    const simple = await run("RETURNS", prices);
    const percent = simple.map((row) => row.map((x) => (typeof x === "number" ? 100 * x : x)));
    expect(await risk([[1, 1, 1]], "data=returns", simple)).toBeRelative(expected, 1e-6);
    expect(
      await risk([[1, 1, 1]], "data=log_returns", await run("RETURNS", prices, "log=true")),
    ).toBe(expected);
    expect(await risk([[1, 1, 1]], "data=returns; units=percent", percent)).toBeRelative(
      expected,
      1e-6,
    );
    await expect(risk([[1, 1, 1]], "", simple)).rejects.toThrow(
      /row \d+ of "Equity" is -0.* but prices must be positive. If these are returns, add "data=returns"/,
    );
    await expect(risk([[1, 1, 1]], "data=returns", percent)).rejects.toThrow('"units=percent"');
    await expect(risk([[1, 1, 1]], "data=returns")).rejects.toThrow("looks like prices");
  });

  test("levels give a column, and 0.01 means 0.99", async () => {
    const levels = await run("VAR_COPULA", prices, [[1, 1, 1]], [[0.95, 0.01]]);
    expect(levels).toEqual(
      column([
        await value("VAR_COPULA", prices, [[1, 1, 1]], "95%"),
        await value("VAR_COPULA", prices, [[1, 1, 1]]),
      ]),
    );
    await expect(run("VAR_COPULA", prices, [[1, 1, 1]], 99)).rejects.toThrow("Write 0.99 or 99%");
    await expect(risk([[1, 1, 1]], "level=0.9999")).rejects.toThrow('Add "draws=100000"');
  });

  test("a hundred assets work, and one more is refused", async () => {
    const noise = await run("STABLE_RAND", 250, 1.9, 0, 0.005, 0, "columns=101");
    const market = noise.map((row) => row.map((r) => r + row[100]));
    expect(
      (
        await summary(
          "draws=2000",
          [Array(100).fill(1)],
          market.map((row) => row.slice(1)),
        )
      ).assets,
    ).toBe(100);
    await expect(summary("", [Array(101).fill(1)], market)).rejects.toThrow("the limit is 100");
  });
});

describeRealData("on real prices", () => {
  test("Gaussian copula and normal margins agree with NumPy's multivariate normal on the 30 Dow stocks", async () => {
    const options = "copula=gaussian; margins=normal; draws=1000000; output=summary";
    expectAgreement(
      await named(
        "VAR_COPULA",
        dataFile("px_dow30_1991_2000.csv"),
        column(Array(30).fill(1e6 / 30)),
        options,
      ),
      reference.dow,
    );
  });

  test("with gaps, the dates that all assets share are used, whether blanks arrive as null or as 0", async () => {
    const prices = dataFile("px_mixed_assets_with_gaps_2000_2009.csv");
    const risk = (data) => named("VAR_COPULA", data, [Array(9).fill(1)], "output=summary");
    const complete = prices.filter((row) => !row.includes(null));
    const found = await risk(prices);
    expect(found).toMatchObject({
      var: (await risk(complete)).var,
      observations: complete.length - 2,
      skipped: prices.length - complete.length,
    });
    expect(found.longer_returns).toBeGreaterThan(100);
    expect(await risk(prices.map((row) => row.map((cell) => cell ?? 0)))).toEqual(found);
  });
});

test.each(["t", "stable", "nig", "hyperbolic"])(
  "prices that stand still every other day do not shrink a %s margin",
  async (margins) => {
    const random = new Random(4);
    let price = 100;
    const prices = Array.from({ length: 601 }, (_, t) => [
      (price *= Math.exp((t % 2) * 0.01 * random.normal())),
    ]);
    const summary = await named(
      "VAR_COPULA",
      prices,
      1,
      0.99,
      `margins=${margins}; volatility=constant; draws=20000; output=summary`,
    );
    // The days that move have a normal value at risk of 0.0230, which 300 of them estimate to 7%.
    expect(summary.var).toBeRelative(0.023, 0.2);
    expect(summary.warnings).toMatch("stand still");
  },
);
