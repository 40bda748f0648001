import { chiSquareTail } from "../../src/numerics/test-tails";
import reference from "../reference/memory.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, runtime } from "../support/run";

const { described } = reference;
const returns = column(reference.returns);

test("moments, quantiles and tests match SciPy and statsmodels", async () => {
  const ours = await named("DESCRIBE", returns, "lags=7");
  for (const [name, expected] of Object.entries(described.statistics))
    expect(ours[name]).toBeRelative(expected, 1e-10);
  const quantiles = await run("DESCRIBE", returns, "output=quantiles; probabilities=0.001 5% 0.99");
  records(quantiles).forEach((row, i) =>
    expect(row.quantile).toBeRelative(described.quantiles[i], 1e-12),
  );
});

test("autocorrelations match statsmodels", async () => {
  const rows = await run("DESCRIBE", returns, "output=autocorrelations; max_lag=7; headers=false");
  expect(rows).toHaveLength(7);
  described.autocorrelations.forEach((expected, k) =>
    expected.forEach((entry, j) => expect(rows[k][j + 2]).toBeRelative(entry, 1e-10)),
  );
});

test("the kernel density matches SciPy", async () => {
  const rows = records(await run("DESCRIBE", returns, "output=density; bandwidth=0.004"));
  described.density.forEach(([at, density], i) => {
    expect(rows[40 * i].value).toBeWithin(at, 1e-15);
    expect(rows[40 * i].density).toBeRelative(density, 1e-11);
  });
});

test("the Q-Q points of a long sample keep both extremes, in order", async () => {
  const rows = records(await run("DESCRIBE", await run("STABLE_RAND", 5001, 1.2, 0), "output=qq"));
  expect(rows.length).toBeLessThanOrEqual(1000);
  expect([rows[0].probability, rows.at(-1).probability]).toEqual([0.5 / 5001, 5000.5 / 5001]);
  expect(rows.every((row, i) => i === 0 || row.value > rows[i - 1].value)).toBe(true);
});

test("χ² with 24 degrees of freedom has Härdle and Mungo's critical value, 36.4", () => {
  expect(chiSquareTail(36.35, 24)).toBeGreaterThan(0.05);
  expect(chiSquareTail(36.45, 24)).toBeLessThan(0.05);
});

test("a gap in one column takes nothing from another", async () => {
  const table = [["a", "b"], ...reference.returns.map((r, t) => [r, t % 10 === 4 ? null : r])];
  expect(await run("DESCRIBE", table, "output=observations")).toEqual([[150], [135]]);
  const [[first]] = await run("DESCRIBE", table, "output=kurtosis");
  expect(first).toBeRelative(described.statistics.kurtosis, 1e-12);
  expect(await named("DESCRIBE", table, "column=b; output=summary")).toMatchObject({
    series: "b",
    skipped: 15,
  });
});

test.each([1e-120, 1e120])("the tests do not depend on a unit of %d", async (unit) => {
  const ours = await named("DESCRIBE", column(reference.returns.map((r) => r * unit)), "lags=7");
  for (const name of ["kurtosis", "ljung_box", "robust_p_value", "arch"])
    expect(ours[name]).toBeRelative(described.statistics[name], 1e-10);
});

test("what a sample cannot tell is missing, with the reason", async () => {
  const few = await named("DESCRIBE", column([0.3, -0.1, 0.4, 0.2]));
  expect(few.median).toBeWithin(0.25, 1e-15);
  expect(few.jarque_bera.message).toMatch("at least 10 values");
  const signs = column(Array.from({ length: 40 }, (_, t) => (t % 4 < 2 ? 0.3 : -0.1)));
  const even = await named("DESCRIBE", signs);
  expect([even.arch.error, even.squares_p_value.error]).toEqual(["#N/A", "#N/A"]);
  expect(await runtime.plots("DESCRIBE", [signs])).toHaveLength(4);
});

test("rare events that never meet are not taken for autocorrelation", async () => {
  const events = Array.from({ length: 200 }, (_, t) =>
    Number([7, 30, 71, 95, 140, 198].includes(t)),
  );
  expect((await named("DESCRIBE", column(events))).robust_p_value).toBeGreaterThan(0.9);
});

test("transforms apply to the returns of prices", async () => {
  const prices = column([100, 110, 99, 103.95]);
  const { mean } = await named("DESCRIBE", prices, "data=prices; transform=absolute");
  expect(mean).toBeRelative(Math.log((1.1 * 1.05) / 0.9) / 3, 1e-13);
  expect((await named("DESCRIBE", prices, "transform=absolute_change")).maximum).toBe(11);
  await expect(run("DESCRIBE", prices, "data=prices; transform=log")).rejects.toThrow(
    'For log prices, write "data=values"',
  );
});

describeRealData("on the exchange rates", () => {
  test("it gives the table of Fengler and Herwartz", async () => {
    const rows = await run("DESCRIBE", dataFile("fx_dem_gbp_usd_1979_1994.csv"), "data=prices");
    const printed = {
      minimum: [-0.040125, -0.046682],
      maximum: [0.031874, 0.038665],
      mean: [-4.7184e-6, 0.00011003],
      median: [0, 0],
      std_dev: [0.0070936, 0.0069721],
    };
    for (const [name, both] of Object.entries(printed)) {
      const [, ...ours] = rows.find(([key]) => key === name);
      expect(ours.map((entry) => Number(entry.toPrecision(5)))).toEqual(both);
    }
  });
});
