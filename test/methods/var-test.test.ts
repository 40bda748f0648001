import { weekday } from "../../src/methods/example-data";
import { returns } from "../reference/risk.json";
import reference from "../reference/var_methods.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";

/** Profits of which the first `hits` exceed a value at risk of 2. */
const profits = (days, hits) =>
  Array.from({ length: days }, (_, t) => (t < hits ? -3 : t % 2 ? 1 : -1));
const tested = (days, hits, level = 0.99) =>
  named("VAR_TEST", column(profits(days, hits)), 2, level);

test.each([
  [3219, 0.95, 179, 2.0593],
  [3219, 0.95, 93, 35.3789],
  [3219, 0.99, 47, 6.0272],
  [3219, 0.995, 33, 13.6673],
  [5102, 0.99, 96, 31.8108],
  [5102, 0.95, 247, 0.2735],
])(
  "Kupiec's ratio for %i days at %d with %i exceedances is that of Chen, Härdle and Jeong",
  async (days, level, hits, ratio) => {
    expect((await tested(days, hits, level)).kupiec).toBeWithin(ratio, 1e-4);
  },
);

test("the zones and plus factors are those of the Basel Committee's table", async () => {
  const found = await Promise.all([0, 4, 5, 6, 7, 8, 9, 10, 200].map((hits) => tested(250, hits)));
  expect(found.map((row) => row.traffic_light[0]).join("")).toBe("ggyyyyyrr");
  expect(found.map((row) => row.plus_factor)).toEqual([0, 0, 0.4, 0.5, 0.65, 0.75, 0.85, 1, 1]);
  expect(found[0].kupiec).toBeRelative(-500 * Math.log(0.99), 1e-12);
  expect([found[0].independence, found[0].independence_p]).toEqual([0, 1]);
  const early = await tested(260, 12);
  expect([early.exceedances, early.recent_exceedances, early.traffic_light]).toEqual([
    12,
    2,
    "green",
  ]);
  expect((await tested(249, 5, 0.98)).expected_exceedances).toBe(4.98);
});

// The counts are inferred from the table's rates and brackets.
test.each([
  [[9, 10, 17, 9, 24, 9], [1.01, 0.52, 1.05, 1.01, 3.21, 0.43], 13.9],
  [[14, 22, 34, 28, 44, 33], [0.4, 2.97, 5.73, 4.34, 8.85, 7.0], 188.0],
])(
  "the quarterly test gives table 2 of Härdle, Hlávka and Stahl",
  async (hits, brackets, total) => {
    const rows = [63, 59, 66, 63, 63, 52].flatMap((days, quarter) =>
      profits(days, hits[quarter]).map((pnl, t) => [
        new Date(Date.UTC(1998, 3 * quarter, t + 1)).toISOString().slice(0, 10),
        pnl,
      ]),
    );
    const args = (output) =>
      ["VAR_TEST", rows, 2, 0.8, `period=quarter; output=${output}`] as const;
    // The paper divides by np, where a binomial count has the variance np(1 − p).
    const scores = records(await run(...args("periods"))).map(
      ({ z }) => Math.abs(z) * Math.sqrt(0.8),
    );
    expect(scores).toHaveLength(6);
    scores.forEach((score, i) => expect(score).toBeWithin(brackets[i], 0.01));
    // The total is a sum of squares of brackets that are rounded to two decimals.
    const rounding = 2 * 0.005 * brackets.reduce((a, b) => a + b);
    expect(0.8 * (await value(...args("period_chi_square")))).toBeWithin(total, rounding);
  },
);

describe("on the table of a backtest", () => {
  let table, clean;
  beforeAll(async () => {
    const [header, ...rows] = await run(
      "VAR_BACKTEST",
      returns,
      [[600, 700, -300]],
      0.9,
      "data=log_returns; model=normal; window=100",
    );
    table = [header, ...rows.map((row, t) => row.with(0, weekday(t)))];
    clean = await named("VAR_TEST", table, table, 0.9);
  });
  const pick = (...columns) => table.map((row) => columns.map((j) => row[j]));
  const newestFirst = ([header, ...rows]: any[][]) => [header, ...rows.toReversed()];
  const negated = (range, header) => [[header], ...range.slice(1).map(([x]) => [-x])];

  test("tests and calibration match NumPy and SciPy", async () => {
    const all = Object.entries({ ...reference.backtest, ...reference.calibration });
    for (const [name, expected] of all.filter(([name]) => name !== "shortfall_ratio"))
      expect(clean[name]).toBeRelative(expected, 1e-10);
    const bins = records(await run("VAR_TEST", table, table, 0.9, "output=calibration"));
    expect(bins.map((bin) => bin.frequency)).toEqual(reference.frequencies);
  });

  test("order, sign conventions and where the dates stand do not matter", async () => {
    for (const [pnl, limits] of [
      [pick(1), pick(2)],
      [newestFirst(pick(0, 1)), pick(0, 2)],
      [newestFirst(pick(1)), newestFirst(pick(0, 2))],
      [pick(1), negated(pick(2), "var")],
      [negated(pick(1), "Loss"), pick(2)],
    ]) {
      const found = await named("VAR_TEST", pnl, limits, 0.9);
      for (const name of ["christoffersen", "recent_exceedances", "brier_score"])
        expect(found[name]).toBe(clean[name]);
    }
  });

  test("a day without a forecast is left out, and a slip of units is warned of", async () => {
    for (const limits of [
      pick(2).with(9, [0]),
      pick(2).with(9, ["#N/A"]),
      pick(0, 2).toSpliced(9, 1),
    ]) {
      const found = await named("VAR_TEST", pick(0, 1), limits, 0.9);
      expect([found.days, found.skipped]).toEqual([clean.days - 1, 1]);
    }
    expect(await value("VAR_TEST", pick(1), 0.02, "output=warnings")).toMatch("same units");
  });

  test("swapped, unequal and unclear ranges are refused", async () => {
    await expect(run("VAR_TEST", pick(2), pick(1))).rejects.toThrow(
      /^pnl: every number has the same sign/,
    );
    await expect(run("VAR_TEST", pick(1), pick(1))).rejects.toThrow(
      /^value_at_risk: .* are negative/,
    );
    await expect(run("VAR_TEST", pick(1), pick(2).slice(0, -5))).rejects.toThrow(
      "Select the same rows",
    );
    await expect(run("VAR_TEST", pick(1), pick(2, 3).slice(1))).rejects.toThrow('"var_column="');
    await expect(run("VAR_TEST", pick(1), pick(2), [[0.9, 0.99]])).rejects.toThrow(/^level: /);
  });
});

test("scenarios give the forecasts of historical simulation", async () => {
  const changes = returns.slice(0, 160).map(([r]) => r);
  const scenarios = changes.slice(100).map((_, t) => changes.slice(t, t + 100));
  const own = records(
    await run(
      "VAR_BACKTEST",
      column(changes),
      1,
      0.95,
      "data=returns; model=historical; window=100",
    ),
  );
  const found = records(
    await run(
      "VAR_TEST",
      column(changes.slice(100)),
      scenarios,
      0.95,
      "forecasts=scenarios; output=backtest",
    ),
  );
  expect(found).toHaveLength(60);
  found.forEach((day, t) => expect(day.var).toBeRelative(own[t].var, 1e-12));
});

describeRealData("Frisch and Knöchlein's scenarios", () => {
  test("are exceeded on 22 of 1,646 days, the 1.34% of their table 3.12", async () => {
    const found = await named(
      "VAR_TEST",
      dataFile("var_MMPL.csv"),
      dataFile("var_PL.csv"),
      "forecasts=scenarios; sign=loss",
    );
    expect([found.exceedances, found.days]).toEqual([22, 1646]);
  });
});
