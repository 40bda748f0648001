import reference from "../reference/credit_portfolio.json";
import { dataFile, describeRealData } from "../support/real-data";
import { named, records, run, value } from "../support/run";

const NAMES = ["A", "B", "C", "D"];
const stacked = (periods) => [
  ["period", "from", ...NAMES],
  ...periods.flatMap((counts, t) => counts.map((row, j) => [t + 1, NAMES[j], ...row])),
];
const MOODYS = stacked(reference.moodys);
const table = async (ratings, output, options = "") =>
  records(await run("RATING_MIGRATION", ratings, `output=${output}; ${options}`));

describe("Höse, Huschens and Wania", () => {
  test("the pooled counts and rates of section 4.2.4", async () => {
    expect((await run("RATING_MIGRATION", MOODYS, "output=counts"))[2]).toEqual([
      "B",
      639,
      21484,
      139,
      421,
    ]);
    const rows = (await run("RATING_MIGRATION", MOODYS)).slice(1);
    expect(rows.map(([, ...rates]) => rates.map((p) => Number(p.toFixed(3))))).toEqual([
      [0.965, 0.035, 0, 0],
      [0.028, 0.947, 0.006, 0.019],
      [0, 0.102, 0.709, 0.189],
      [0, 0, 0, 1],
    ]);
    const trough = (await table(MOODYS, "by_period")).slice(8, 12);
    expect(trough.map((row) => row.probability.toFixed(3))).toEqual([
      "0.000",
      "0.106",
      "0.662",
      "0.232",
    ]);
  });

  test("its tests, whose printed p-values are one minus the true ones", async () => {
    const rows = await table(MOODYS, "tests");
    expect(rows.map((row) => row.statistic.toFixed(5))).toEqual([
      "18.28428",
      "66.69962",
      "3.84658",
      "88.83047",
    ]);
    expect(rows.map((row) => row.full_df)).toEqual([6, 6, 6, 18]);
    expect(rows.map((row) => (1 - row.full_chi_square_p).toFixed(3))).toEqual([
      "0.994",
      "1.000",
      "0.303",
      "1.000",
    ]);
    expect(rows[0].full_chi_square_p).toBeWithin(0.00556, 5e-6);
    expect(rows[3].full_chi_square_p).toBeWithin(2.3e-11, 5e-13);
  });

  test("Table 4.2, from the probabilities and numbers of Table 4.1", async () => {
    const german = [
      ["From j", 1, 2, 3, 4, 5, 6, "Default", "nj"],
      [1, 0.51, 0.4, 0.09, 0, 0, 0, 0, 35],
      [2, 0.08, 0.62, 0.19, 0.08, 0.02, 0.01, 0, 103],
      [3, 0, 0.08, 0.69, 0.17, 0.06, 0, 0, 226],
      [4, 0.01, 0.01, 0.1, 0.64, 0.21, 0.03, 0, 222],
      [5, 0, 0.01, 0.02, 0.19, 0.66, 0.12, 0, 137],
      [6, 0, 0, 0, 0.02, 0.16, 0.7, 0.12, 58],
      ["Default", 0, 0, 0, 0, 0, 0, 1, 0],
    ];
    const printed = {
      1: [
        [0, 0, 0, 0, 0, 0.12],
        [0, 0, 0, 0, 0, 0.042],
      ],
      5: [
        [0.004, 0.011, 0.012, 0.038, 0.079, 0.354],
        [0.003, 0.007, 0.005, 0.015, 0.031, 0.106],
      ],
      10: [
        [0.037, 0.057, 0.07, 0.122, 0.181, 0.465],
        [0.015, 0.022, 0.025, 0.041, 0.061, 0.123],
      ],
    };
    const curve = await table(german, "default_curve", "draws=5000");
    for (const [period, [chances, errors]] of Object.entries(printed)) {
      curve
        .filter((row) => row.period === Number(period))
        .forEach((row, j) => {
          expect(row.probability).toBeWithin(chances[j], 0.002);
          // The rounding, and three errors of a deviation from the chapter's 1,000 samples.
          expect(row.std_error).toBeWithin(errors[j], 5e-4 + 0.075 * errors[j]);
        });
    }
    const five = (await table(german, "multi_period", "draws=5000; periods=5")).at(-1);
    const same = curve.findLast((row) => row.period === 5);
    for (const name of ["probability", "std_error", "lower", "upper"])
      expect(five[name]).toBeRelative(same[name], 1e-12);
    expect((await table(german, "std_errors", "draws=5000; periods=5"))[5].Default).toBe(
      five.std_error,
    );
  });
});

test.each(Object.entries(reference.tests))("the %s tests match SciPy", async (name, expected) => {
  const rows = await table(MOODYS, "tests", `test=${name}`);
  expected.forEach(({ statistic, df, p }, j) => {
    expect([rows[j].df, rows[j].statistic]).toEqual([df, expect.closeTo(statistic, 9)]);
    expect(rows[j].chi_square_p).toBeRelative(p, 1e-10);
  });
});

test("the simulated p-value of a sparse table is the exact one", async () => {
  const { table: rows, p } = reference.exact_test;
  const [found] = await table(
    [["t", "from", "A", "B", "D"], ...rows.map((row, t) => [t + 1, "A", ...row])],
    "tests",
    "draws=20000",
  );
  expect(found.p_value).toBeWithin(p, 4 * found.p_std_error);
});

test("limits and powers match SciPy and NumPy", async () => {
  (await table(MOODYS, "transitions", "level=0.9")).forEach((row, i) => {
    // SciPy finds its limits by a root search with this tolerance.
    expect(row.lower).toBeWithin(reference.limits[i][0], 4e-12);
    expect(row.upper).toBeWithin(reference.limits[i][1], 4e-12);
    expect(row.std_error).toBeRelative(
      Math.sqrt((row.probability * (1 - row.probability)) / row.obligors),
      1e-14,
    );
  });
  const [, ...rows] = await run("RATING_MIGRATION", MOODYS, 7);
  rows.forEach(([, ...row], j) =>
    row.forEach((p, k) => expect(p).toBeRelative(reference.power[j][k], 1e-14)),
  );
});

test("correlated errors match SciPy's double integral, and the bootstrap", async () => {
  const once = stacked(reference.moodys.slice(0, 1));
  const { thresholds, correlations, errors } = reference.correlated;
  const rows = (await table(once, "transitions", "correlation=0.2")).slice(4, 8);
  thresholds.forEach((z, k) => expect(rows[k].threshold).toBeRelative(z, 1e-13));
  rows.forEach((row, k) => {
    expect(row.migration_correlation).toBeRelative(correlations[k], 1e-9);
    expect(row.std_error).toBeRelative(errors[k], 1e-9);
  });
  const pooled = (await table(MOODYS, "transitions", "correlation=0.2; draws=4000"))[7];
  const resampled = (await table(MOODYS, "multi_period", "correlation=0.2; draws=4000"))[7];
  expect(resampled.std_error).toBeRelative(pooled.std_error, 0.1);
});

test("a book's shares have the moments of two multinomial samples", async () => {
  const chain = [
    [null, "A", "B", "D"],
    ["A", 0.9, 0.1, 0],
    ["B", 0.1, 0.7, 0.2],
  ];
  const options = "periods=2; holdings=30 10";
  const lost = (await table(chain, "portfolio", options))[2];
  // Over two periods the rows are (0.82, 0.16, 0.02) and (0.16, 0.5, 0.34).
  expect(lost.expected_share).toBeRelative((30 * 0.02 + 10 * 0.34) / 40, 1e-14);
  expect(lost.std_dev).toBeRelative(Math.sqrt(30 * 0.02 * 0.98 + 10 * 0.34 * 0.66) / 40, 1e-14);
  expect((await table(chain, "portfolio_covariance", options))[0].D).toBeRelative(
    -(30 * 0.82 * 0.02 + 10 * 0.16 * 0.34) / 1600,
    1e-14,
  );
  await expect(table(chain, "std_errors")).rejects.toThrow("needs the numbers of firms");
});

test("a rating without firms spoils only what can reach it", async () => {
  const counts = [
    [null, ...NAMES],
    ["A", 9, 0, 0, 1],
    ["B", 1, 5, 2, 0],
    ["C", 0, 0, 0, 0],
  ];
  const [, a, b] = await run("RATING_MIGRATION", counts, 2);
  expect([a[4], b[4].error]).toEqual([expect.closeTo(0.19, 14), "#N/A"]);
  expect(await value("RATING_MIGRATION", counts, "output=warnings")).toMatch(
    /No firm started a period in C/,
  );
});

describeRealData("agencies' data as it comes", () => {
  test("Moody's counts by phase of the cycle", async () => {
    const rows = dataFile("rating_migration_moodys_1970_1997.csv");
    expect(await table(rows, "tests")).toEqual(await table(MOODYS, "tests"));
    expect(await value("RATING_MIGRATION", rows, "output=warnings")).toMatch(/periods differ/);
  });

  test("Standard & Poor's counts of 2000, with an empty row for default", async () => {
    const rows = await table(dataFile("rating_migration_sp_2000.csv"), "matrix");
    expect([rows[0].AAA, rows[6].D, rows[7].D]).toEqual([208 / 232, 19 / 110, 1]);
  });

  test("Standard & Poor's yearly defaults differ between years, as far as a correlation explains", async () => {
    const data = dataFile("rating_defaults_sp_1981_2000.csv");
    const rows = await table(data, "defaults");
    expect(rows.map((row) => row.rating)).toEqual(["A", "BBB", "BB", "B", "CCC"]);
    const ofB = data.filter((row) => row[1] === "B");
    const mean = (of) => ofB.reduce((total, [, , n, lost]) => total + of(n, lost), 0) / ofB.length;
    const [single, joint] = [mean((n, d) => d / n), mean((n, d) => (d * (d - 1)) / (n * (n - 1)))];
    expect(rows[3].probability).toBeRelative(mean((_, d) => d) / mean((n) => n), 1e-14);
    expect(rows[3].default_correlation).toBeRelative(
      (joint - single ** 2) / (single - single ** 2),
      1e-12,
    );
    expect(
      await value("DEFAULT_CORRELATION", single, single, rows[3].asset_correlation),
    ).toBeRelative(rows[3].default_correlation, 1e-9);
    expect((await named("RATING_MIGRATION", data, "output=summary")).p_value).toBeLessThan(0.002);
    expect(
      await value("RATING_MIGRATION", data, "correlation=0.06; output=p_value"),
    ).toBeGreaterThan(0.05);
    await expect(run("RATING_MIGRATION", data, 5)).rejects.toThrow("only defaults are given");
  });
});
