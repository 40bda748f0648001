import reference from "../reference/copula_fits.json";
import { dataFile, describeRealData } from "../support/real-data";
import { named, records, run, value } from "../support/run";

const triple = reference.data;
const pair = triple.map((row) => row.slice(0, 2));
const summary = (data, family, options = "") =>
  named("COPULA_FIT", data, family, `${options}; output=summary`);
const parameters = async (data, family, options = "") =>
  records(await run("COPULA_FIT", data, family, options));

describe("the hard cases", () => {
  test("the survival Gumbel density holds at θ = 63.3, deep in the corner", async () => {
    const u = [[0.002115107, 0.002104631]];
    expect(await value("COPULA_PDF", u, "gumbel", 63.3, "rotation=180")).toBeRelative(
      7290.76919051,
      1e-11,
    );
  });

  test("Clayton's copula is told from independence at θ = 1e-12", async () => {
    expect(await value("COPULA_CDF", [[0.3, 0.2]], "clayton", 1e-12)).toBeWithin(
      0.06000000000011626,
      1e-15,
    );
    expect(await value("COPULA_CDF", [[0.3, 0.2]], "clayton", 0)).toBe(0.06);
  });

  test("Clayton's copula at θ = −0.5 has its value, and its draws have τ = −1/3", async () => {
    expect(await value("COPULA_CDF", [[0.5, 0.5]], 1, -0.5)).toBeWithin(0.171572875254, 1e-12);
    const [tau] = await parameters(await run("COPULA_RAND", 20_000, 1, -0.5), 1, "method=tau");
    expect(tau.estimate / (tau.estimate + 2)).toBeWithin(-1 / 3, 0.02);
    expect(tau.estimate).toBeWithin(-0.5, 4 * tau.std_error);
  });

  test("Gumbel on negatively dependent data is on the boundary and says so, or is rotated", async () => {
    const opposed = await run("COPULA_RAND", 400, "gumbel", 3, "rotation=90");
    expect(await summary(opposed, "gumbel")).toMatchObject({
      theta: 1,
      warnings: expect.stringContaining("boundary"),
    });
    expect((await parameters(opposed, "gumbel"))[0].std_error.error).toBe("#N/A");
    const best = await summary(opposed, null);
    expect([best.rotation, best.tau < -0.6]).toEqual([90, true]);
  });
});

describe("arguments", () => {
  const u = [[0.3, 0.6]];

  test("a family is known by name, by number and by its other names", async () => {
    const expected = await value("COPULA_CDF", u, "gumbel", 2);
    for (const family of [4, "4", "Nelsen 4", "nelsen4", "Gumbel-Hougaard", "GUMBEL"])
      expect(await value("COPULA_CDF", u, family, 2)).toBe(expected);
  });

  test("the chapter's misprints are mended: family 2 has no −1, and family 8 starts at 1", async () => {
    expect(await value("COPULA_CDF", u, 2, 2)).toBeRelative(1 - Math.hypot(0.7, 0.4), 1e-14);
    expect(await value("COPULA_CDF", u, 8, 3)).toBeRelative(
      (9 * 0.18 - 0.28) / (9 - 4 * 0.28),
      1e-14,
    );
    await expect(run("COPULA_CDF", u, 8, 0.6)).rejects.toThrow("must be at least 1");
  });

  test("zeros and ones are coordinates, and a bad point fails alone", async () => {
    const points = [
      [0, 0.5],
      [1, 0.4],
      [null, null],
      [1.2, 0.4],
      [0.5, 0.5],
      [0, 0],
    ];
    const found = (await run("COPULA_CDF", points, "gaussian", 0.5)).flat();
    expect(found).toEqual([
      0,
      0.4,
      { error: "#N/A", message: expect.stringContaining("row 3") },
      { error: "#VALUE!", message: expect.stringContaining("row 4 of column 1 is 1.2") },
      expect.closeTo(1 / 3, 14),
      0,
    ]);
    expect(await value("COPULA_CDF", [[0, 0.5]], "frank", 2)).toBe(0);
    expect(await value("COPULA_CDF", [[0.3, 1, 0.6]], "t", 0.4, "df=3")).toBe(
      await value("COPULA_CDF", u, "t", 0.4, "df=3"),
    );
  });

  test("labels beside the points are passed over, and a header is kept", async () => {
    const labelled = [
      ["name", "u", "v"],
      ["first", 0.3, 0.6],
    ];
    expect(await run("COPULA_PDF", labelled, 6, 2)).toEqual([
      ["pdf"],
      [await value("COPULA_PDF", u, 6, 2)],
    ]);
  });

  test("theta may be a fit's table, its correlation matrix, or text", async () => {
    const point = [[0.3, 0.6, 0.2]];
    const table = await run("COPULA_FIT", triple, "t");
    const matrix = await run("COPULA_FIT", triple, "t", "output=correlation");
    const expected = await value("COPULA_CDF", point, "t", table);
    for (const given of [matrix, matrix.slice(1).map((row) => row.slice(1))])
      expect(await value("COPULA_CDF", point, "t", given, `df=${table[4][1]}`)).toBe(expected);
    expect((await run("COPULA_RAND", 1, "t", table))[0]).toHaveLength(3);
    const rotated = await run("COPULA_FIT", pair, "joe", "rotation=180");
    expect(await value("COPULA_CDF", u, "joe", rotated)).toBe(
      await value("COPULA_CDF", u, "joe", rotated[1][1], "rotation=180"),
    );
    expect(await value("COPULA_PDF", u, "t", "rho=0.5; df=4")).toBe(
      await value("COPULA_PDF", u, "t", 0.5, "df=4"),
    );
    await expect(run("COPULA_CDF", u, "frank", await run("COPULA_FIT", pair))).rejects.toThrow(
      "but theta says",
    );
  });

  test.each([
    [[u, 17, 2], "1 to 16, and 21"],
    [[u, "gumble", 2], 'Did you mean "gumbel"'],
    [[u, "gumbel", 0.5], "at least 1"],
    [[u, "t", 0.5], 'Add "df=4"'],
    [[u, "gaussian", 1], "below 1"],
    [
      [
        u,
        "gaussian",
        [
          [1, 0.5],
          [0.4, 1],
        ],
      ],
      "symmetric",
    ],
    [
      [
        u,
        "clayton",
        [
          [1, 0.5],
          [0.5, 1],
        ],
      ],
      "one number",
    ],
    [[u, "clayton", [[1], [2], [3]]], "found 3 cells"],
    [[[[0.3], [0.6]], "clayton", 2], "1 coordinate per point"],
    [[[[0.3, 0.6, 0.5]], 2, 2], "at most 2 variables"],
    [[[[0.3, 0.6, 0.5]], 1, -0.6], "at least -0.5"],
    [[[[0.3, 0.6, 0.5]], 1, 2, "rotation=90"], "exactly 2"],
    [
      [
        [[0.3, 0.6, 0.5]],
        "gaussian",
        [
          [1, 0.9, -0.9],
          [0.9, 1, 0.9],
          [-0.9, 0.9, 1],
        ],
      ],
      "not positive definite",
    ],
    [[[Array(5).fill(1e-5)], 1, 2, "rotation=180"], "too small to resolve"],
  ])("%j is refused", (args: any[], cause) =>
    expect(run("COPULA_CDF", ...args)).rejects.toThrow(cause),
  );

  test("the family's default is the lowest AIC, and the table names it", async () => {
    const ranking = records(await run("COPULA_FIT", pair, null, "output=ranking"));
    expect(ranking.map((row) => row.aic)).toEqual(
      ranking.map((row) => row.aic).sort((a, b) => a - b),
    );
    expect((await run("COPULA_FIT", pair)).at(-1)).toEqual(["family", ranking[0].family, ""]);
    const gumbel = ranking.find((row) => row.family === "gumbel" && row.rotation === 0);
    expect(gumbel.aic).toBeWithin(2 - 2 * reference.ml.gumbel.log_likelihood, 1e-8);
  });

  test("data that no copula fits is refused with its cause", async () => {
    const fit = (data, options = "") => run("COPULA_FIT", data, "frank", options);
    await expect(fit(pair.map(([x]) => [x, x ** 3]))).rejects.toThrow("lockstep");
    await expect(fit(pair, "margins=uniform")).rejects.toThrow("between 0 and 1");
    const stale = pair.map(([x, y], i) => [x, i % 3 ? y : 0]);
    await expect(fit(stale, "margins=t; zeros=value")).rejects.toThrow("zero in 33% of the rows");
    await expect(fit(pair, "window=400")).rejects.toThrow("300 observations");
    await expect(fit(pair, "output=moving")).rejects.toThrow('"window=250"');
    await expect(run("COPULA_FIT", pair, 2, "method=ml")).rejects.toThrow("has no maximum");
  });
});

describe("fits against SciPy", () => {
  // The reference's standard errors are differences with steps of 1e-3.
  test.each(Object.keys(reference.ml))("%s by likelihood on ranks", async (family) => {
    const { estimates, errors, log_likelihood } = reference.ml[family];
    const [theta] = await parameters(pair, family);
    expect(theta.estimate).toBeRelative(estimates[0], 1e-6);
    expect(theta.std_error).toBeRelative(errors[0], 1e-3);
    expect((await summary(pair, family)).log_likelihood).toBeWithin(log_likelihood, 1e-9);
  });

  test("t in three dimensions, with the errors of all four parameters", async () => {
    const rows = await parameters(triple, "t");
    expect(rows.map((row) => row.parameter)).toEqual(["rho_1_2", "rho_1_3", "rho_2_3", "df"]);
    rows.forEach(({ estimate, std_error }, k) => {
      expect(estimate).toBeWithin(reference.t.estimates[k], 0.005 * std_error);
      expect(std_error).toBeRelative(reference.t.errors[k], 5e-3);
    });
  });

  test("a rotation, and normal margins", async () => {
    expect((await summary(pair, 4, "rotation=180")).theta).toBeRelative(
      reference.survival_gumbel,
      1e-6,
    );
    expect((await summary(pair, 4, "margins=normal")).theta).toBeRelative(
      reference.normal_margins,
      1e-6,
    );
  });

  test("Kendall's tau, for a pair and for the mean of all pairs", async () => {
    const { taus } = reference;
    expect((await summary(pair, 4, "method=tau")).theta).toBeRelative(1 / (1 - taus[0]), 1e-11);
    expect((await summary(triple, 6, "method=tau")).tau).toBeRelative(
      (taus[0] + taus[1] + taus[2]) / 3,
      1e-11,
    );
    (await parameters(triple, "gaussian", "method=tau")).forEach(({ estimate }, k) =>
      expect(estimate).toBeRelative(Math.sin((Math.PI / 2) * taus[k]), 1e-12),
    );
  });

  test.each(Object.keys(reference.least_squares))("%s by least squares", async (family) => {
    const found = await summary(pair, family, "method=least_squares");
    expect(found.theta).toBeRelative(reference.least_squares[family], 1e-5);
  });

  test("a family without a likelihood falls back on least squares, and says so", async () => {
    expect(await summary(pair, 2)).toMatchObject({
      theta: expect.closeTo(reference.least_squares.nelsen2, 5),
      method: "least_squares",
      aic: { error: "#N/A" },
      warnings: expect.stringContaining("least squares"),
    });
  });

  test("the test of fit has its statistic, keeps the true family and rejects a wrong one", async () => {
    const test = async (data, family) =>
      records(await run("COPULA_FIT", data, family, "output=goodness_of_fit; replications=39"))[0];
    expect((await test(pair, 4)).statistic).toBeRelative(reference.cramer_von_mises, 1e-6);
    const draws = await run("COPULA_RAND", 200, "clayton", 3, "columns=3");
    expect((await test(draws, "clayton")).p_value).toBeGreaterThan(0.05);
    expect((await test(draws, "gaussian")).p_value).toBe(1 / 40);
  });

  test("each moving window is the fit to its own rows alone", async () => {
    const rows = records(await run("COPULA_FIT", pair, 5, "window=100; step=70; output=moving"));
    expect(rows.map((row) => row.date)).toEqual([160, 230, 300]);
    for (const { date, theta } of rows)
      expect(theta).toBe((await summary(pair.slice(date - 100, date), 5)).theta);
  });
});

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 21])(
  "VAR_COPULA with family %p gives the quantile that its distribution function implies",
  async (number) => {
    const negative = [7, 9, 10, 11].includes(number);
    const returns = pair.map(([x, y]) => [x / 100, y / (negative ? -100 : 100)]);
    const options = `data=log_returns; copula=${number}; margins=empirical; draws=20000`;
    const risk = await named("VAR_COPULA", returns, [[1, 1]], 0.9, `${options}; output=summary`);
    expect(risk.theta).toBeRelative((await summary(returns, number)).theta, 1e-9);
    // The chance of a larger loss, summed over strips of the first asset's law.
    const [first, second] = [0, 1].map((j) =>
      returns.map((row) => Math.expm1(row[j])).sort((a, b) => a - b),
    );
    const corners = first.flatMap((gain, i) => {
      const v = second.filter((other) => gain + other < -risk.var).length / 300;
      return [
        [i / 300, v],
        [(i + 1) / 300, v],
      ];
    });
    const masses = (await run("COPULA_CDF", corners, number, risk.theta)).flat();
    // Four standard errors of the simulation.
    expect(masses.reduce((total, mass, i) => total + (i % 2 ? mass : -mass), 0)).toBeWithin(
      0.1,
      0.009,
    );
  },
);

describeRealData("DEM/USD and GBP/USD", () => {
  test("prices are refused with the mend, and their returns have joint tails", async () => {
    const rates = dataFile("fx_dem_gbp_usd_1979_1994.csv");
    await expect(run("COPULA_FIT", rates, "t")).rejects.toThrow('"data=prices"');
    const [t, gaussian] = [
      await summary(rates, "t", "data=prices"),
      await summary(rates, "gaussian", "data=prices"),
    ];
    // The papers give 3,719 returns with a correlation of just over 0.77.
    expect(t.observations).toBe(3719);
    expect((await summary(rates, "gaussian", "data=prices; margins=normal")).rho).toBeWithin(
      0.772,
      5e-4,
    );
    expect(t.aic).toBeLessThan(gaussian.aic - 100);
  });
});

test("a correlation in the parameter table is an output by its name", async () => {
  const sample = await run("COPULA_RAND", 200, "clayton", 1, "columns=3");
  const table = Object.fromEntries(await run("COPULA_FIT", sample, "gaussian"));
  const output = (name) => run("COPULA_FIT", sample, "gaussian", `output=${name}`);
  expect(await output("RHO_1_3")).toEqual([[table.rho_1_3]]);
  await expect(output("rho_1_4")).rejects.toThrow('no parameter "rho_1_4"');
});
