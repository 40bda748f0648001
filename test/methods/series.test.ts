import { Random } from "../../src/numerics/random";
import { chiSquareTail, fisherTail } from "../../src/numerics/test-tails";
import reference from "../reference/series.json";
import urca from "../reference/unit_root.json";
import { column, named, records, run } from "../support/run";

const series = [["a", "b", "c"], ...reference.series];

function expectRows(found, expected, tolerance = 1e-9) {
  expect(found.map((row) => row.length)).toEqual(expected.map((row) => row.length));
  expected.forEach((row, i) =>
    row.forEach((cell, j) =>
      expect(found[i][j]).toBeWithin(cell, tolerance * Math.abs(cell) + 1e-13),
    ),
  );
}

describe.each(Object.entries(reference.autoregression))(
  "VECTOR_AR with trend=%s matches statsmodels",
  (trend, expected) => {
    const options = `trend=${trend}; horizon=4; level=90%; max_lags=8`;
    const table = async (output) =>
      (await run("VECTOR_AR", series, 2, `${options}; output=${output}`)).slice(1);
    const from = (first) => (row) => row.slice(first);

    test("in its coefficients, covariance, largest root and lag criteria", async () => {
      expectRows((await table("coefficients")).map(from(3)), expected.coefficients);
      expectRows((await table("covariance")).map(from(1)), expected.covariance);
      expectRows((await table("selection")).map(from(1)), expected.selection);
      expectRows(await run("VECTOR_AR", series, 2, `${options}; output=largest_root`), [
        [expected.largest_root],
      ]);
    });

    test("in its forecasts and tests", async () => {
      expectRows(
        (await table("forecast")).map((row) => [row[2], row[4], row[5]]),
        expected.forecast,
      );
      expectRows((await table("residual_tests")).map(from(2)), expected.residual_tests);
      expectRows((await table("granger")).map(from(2)), expected.granger);
    });

    test("in its generalised impulse responses, whose errors there come from numerical derivatives", async () => {
      expectRows(
        (await table("impulse_responses")).map((row) => row.slice(3, 5)),
        expected.impulse_responses,
        1e-7,
      );
    });

    test("in the lags that each criterion chooses", async () => {
      for (const [j, criterion] of ["aic", "hq", "bic"].entries()) {
        const scores = expected.selection.map((row) => row[j]);
        expect(
          await run("VECTOR_AR", series, null, `${options}; criterion=${criterion}; output=lags`),
        ).toEqual([[scores.indexOf(Math.min(...scores)) + 1]]);
      }
    });
  },
);

describe("VECTOR_AR", () => {
  test("p-values are those printed by Fengler et al. (Table 6) and Brüggemann et al. (Table 4)", () => {
    for (const [x, df, p] of [
      [26.45, 18, 0.09],
      [57.9, 54, 0.333],
      [6.15, 9, 0.725],
      [3.46, 9, 0.943],
    ])
      expect(chiSquareTail(x, df)).toBeWithin(p, 1e-3);
    expect(fisherTail(0.76, 14, 3030)).toBeWithin(0.71, 5e-3);
  });

  test("impulse responses do not depend on the order of the columns, nor tests on their units", async () => {
    const changed = series.map(([a, b, c], i) => (i ? [c, 1e7 * Number(a) + 1e9, b] : [c, a, b]));
    const pick = async (data, output, keep) =>
      (await run("VECTOR_AR", data, 2, `output=${output}`)).filter(keep).map((row) => row.slice(2));
    const bOnC = (row) => row[0] === "b" && row[1] === "c";
    for (const output of ["impulse_responses", "granger"])
      expectRows(await pick(changed, output, bOnC), await pick(series, output, bOnC), 1e-8);
  });

  test("one series is a plain autoregression, and a random walk is warned of", async () => {
    const random = new Random(5);
    let level = 100.5;
    const walk = column(Array.from({ length: 400 }, () => (level += random.normal())));
    expect((await named("VECTOR_AR", walk, 1, "output=summary")).warnings).toMatch(
      /may not be stationary/,
    );
    await expect(run("VECTOR_AR", walk, 1, "output=granger")).rejects.toThrow("two series");
  });

  test("gaps are counted, and what cannot be fitted is refused with its cause", async () => {
    const summary = await named(
      "VECTOR_AR",
      series.with(50, [1.5, null, 2.5]),
      2,
      "output=summary",
    );
    expect([summary.skipped, summary.observations]).toEqual([1, 177]);
    expect(summary.warnings).toMatch(/1 row with a gap/);
    const twice = series.map((row, i) => [...row, i ? 2 * Number(row[0]) : "d"]);
    await expect(run("VECTOR_AR", twice)).rejects.toThrow("follows exactly from the others");
    await expect(run("VECTOR_AR", series, 50)).rejects.toThrow("Use at most 43");
    await expect(run("VECTOR_AR", series, 2, "criterion=bic")).rejects.toThrow("Leave one out");
  });
});

describe("UNIT_ROOT", () => {
  const numbers = (row) => [
    row.statistic,
    row.p_value,
    row.lags,
    row.critical_1,
    row.critical_5,
    row.critical_10,
  ];

  test.each(Object.entries(reference.unit_root))(
    "with trend=%s, ADF and KPSS match statsmodels",
    async (trend, expected) => {
      for (const criterion of ["aic", "bic"]) {
        const rows = records(
          await run("UNIT_ROOT", series, `trend=${trend}; criterion=${criterion}`),
        );
        const of = (test) => rows.filter((row) => row.test === test).map(numbers);
        expectRows(
          of("adf"),
          expected.map((tests) => tests[criterion]),
        );
        // Beyond the table statsmodels gives its end as the p-value, and QF gives none.
        const ended = (p) => (p.error ? Number(/0\.\d+/.exec(p.message)[0]) : p);
        expectRows(
          of("kpss").map((row) => row.with(1, ended(row[1]))),
          expected.map((tests) => tests.kpss),
        );
      }
    },
  );

  test.each(urca)(
    "column $column with trend=$trend and $lags lags matches urca",
    async (expected) => {
      const { trend, lags, statistics } = expected;
      const y = reference.series.map((row) => row[expected.column]);
      const rows = records(await run("UNIT_ROOT", column(y), `trend=${trend}; lags=${lags}`));
      // With a trend, urca takes the drift in S(1) as the mean over T changes, not T − 1. That adds
      // about drift² / ω² to its statistic, which is under 0.01 for these series.
      const slack = trend === "linear" ? 0.01 : 1e-9;
      expectRows([rows.slice(0, 3).map((row) => row.statistic)], [statistics.slice(0, 3)]);
      expect(rows[3].statistic).toBeWithin(statistics[3], slack);
      expect(
        rows.slice(2).map((row) =>
          numbers(row)
            .slice(3)
            .map((x) => Number(x.toFixed(2))),
        ),
      ).toEqual([expected.gls, expected.optimal]);
    },
  );

  test("with a linear trend, adding one changes neither ADF, KPSS nor DF-GLS", async () => {
    const y = reference.series.map(([a]) => a);
    const statistics = async (values) =>
      records(await run("UNIT_ROOT", column(values), "trend=linear; lags=2")).map((row) => [
        row.statistic,
      ]);
    const [plain, tilted] = [
      await statistics(y),
      await statistics(y.map((value, t) => value + 3 * t)),
    ];
    expectRows(tilted.slice(0, 3), plain.slice(0, 3));
  });

  test("it tells a random walk from noise, and refuses an exact rule", async () => {
    const random = new Random(2);
    let level = 0;
    const rows = Array.from({ length: 500 }, () => [(level += random.normal()), random.normal()]);
    const conclusions = records(await run("UNIT_ROOT", rows, "criterion=bic")).map(
      (row) => row.conclusion,
    );
    expect(conclusions.slice(0, 2)).toEqual(["unit root not rejected", "stationarity rejected"]);
    expect(conclusions.slice(4, 6)).toEqual(["unit root rejected", "stationarity not rejected"]);
    await expect(run("UNIT_ROOT", column(rows.map((_, t) => t / 2)))).rejects.toThrow("exact rule");
  });
});

test("lags that would take too much memory are refused before they are copied", async () => {
  const walk = Array.from({ length: 300_000 }, (_, t) => [Math.sin(t * t)]);
  await expect(run("UNIT_ROOT", walk, "lags=200")).rejects.toThrow(/^lags: .*too much memory/);
});
