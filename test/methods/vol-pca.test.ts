import { principalComponents } from "../../src/models/surfaces/components/components";
import { Random } from "../../src/numerics/random";
import { mean, standardDeviation } from "../../src/numerics/statistics";
import reference from "../reference/vol_pca.json";
import { dataFile, describeRealData } from "../support/real-data";
import { named, records, run, value } from "../support/run";
import { steps } from "../support/smiles";

const header = reference.points.map((point) => `k ${point}`);
const first = [header, ...reference.groups[0]];
const everyOther = (row) => row.filter((_, j) => j % 2 === 0);
const sideBySide = [
  [header, header],
  ...reference.groups[0].map((row, t) => [row, reference.groups[1][t]]),
].map((pair) => pair.flatMap(everyOther));

function expectLoadings(rows, expected, tolerance) {
  expect(rows.length).toBe(expected.length + 1);
  expected.forEach((row, j) =>
    row.forEach((entry, l) => expect(rows[j + 1][l + 2]).toBeWithin(entry, tolerance)),
  );
}

test.each(Object.entries(reference.cases))(
  "%s matches SciPy",
  async (options, { loadings, variances }) => {
    // The reference's integrals are good to about 1e-8.
    expectLoadings(await run("VOL_PCA", first, options), loadings, 1e-6);
    const found = records(await run("VOL_PCA", first, `${options}; output=variance`));
    variances.forEach((variance, l) => expect(found[l].variance).toBeRelative(variance, 1e-6));
    expect(found.at(-1).cumulative).toBeWithin(1, 1e-12);
  },
);

test("all components give the curves back, and the scores have their variances", async () => {
  const fitted = (await run("VOL_PCA", first, 9, "output=fitted")).slice(1);
  reference.groups[0].forEach((row, t) =>
    row.forEach((entry, j) => expect(fitted[t][j + 2]).toBeWithin(entry, 1e-12)),
  );
  const scores = records(await run("VOL_PCA", first, "output=scores")).map(({ pc2 }) => pc2 ** 2);
  expect((mean(scores) * 40) / 39).toBeRelative(
    reference.cases["method=ordinary"].variances[1],
    1e-12,
  );
});

describe("common components", () => {
  test("they are where SciPy finds the likelihood's maximum", async () => {
    expectLoadings(
      await run("VOL_PCA", sideBySide, "method=common"),
      reference.common.loadings,
      1e-6,
    );
    const summary = await named("VOL_PCA", sideBySide, "method=common; output=summary");
    expect(summary.statistic).toBeRelative(reference.common.statistic, 1e-9);
    expect(summary.p_value).toBeRelative(reference.common.p_value, 1e-8);
    expect(summary.df).toBe(10);
  });

  test("groups may stand below each other, or side by side without headers", async () => {
    const stacked = [
      ["group", ...everyOther(header)],
      ...reference.groups.flatMap((rows, g) =>
        rows.map((row) => [["near", "far"][g], ...everyOther(row)]),
      ),
    ];
    for (const [data, options] of [
      [stacked, ""],
      [sideBySide.slice(1), "groups=2"],
    ] as const)
      expect(
        await value("VOL_PCA", data, `method=common; output=statistic; ${options}`),
      ).toBeRelative(reference.common.statistic, 1e-9);
  });

  test("of two groups that differ only in scale, they are each group's own smoothed ones", async () => {
    const doubled = first.map((row, t) => [
      ...row,
      ...row.map((cell) => (t ? 2 * Number(cell) : cell)),
    ]);
    const options = "basis=fourier; basis_size=5; smoothing=1E-07; method=common";
    expectLoadings(
      await run("VOL_PCA", doubled, options),
      reference.cases["method=smoothed; basis=fourier; basis_size=5"].loadings,
      1e-6,
    );
    expect(await value("VOL_PCA", doubled, `${options}; output=statistic`)).toBeWithin(0, 1e-8);
  });

  test("under the model, the test has its size and the standard errors are the spread", () => {
    const random = new Random(1);
    const axes = [
      [2, 2, 1],
      [2, -1, -2],
      [1, -2, 2],
    ].map((axis) => axis.map((entry) => entry / 3));
    const curve = (sizes) => {
      const scores = sizes.map((size) => size * random.normal());
      return [0, 1, 2].map((j) => axes.reduce((total, axis, l) => total + scores[l] * axis[j], 0));
    };
    const fits = Array.from({ length: 400 }, () =>
      principalComponents(
        [
          [3, 1.5, 0.5],
          [2, 1, 0.7],
        ].map((sizes) => Array.from({ length: 150 }, () => curve(sizes))),
        { count: 3, common: true, smoothing: 0 },
      ),
    );
    // Three standard errors of a share, and of a deviation, from 400 draws.
    expect(mean(fits.map(({ test }) => Number(test.pValue < 0.05)))).toBeWithin(0.05, 0.033);
    const of = (pick) => Float64Array.from(fits, ({ groups: [group] }) => pick(group));
    expect(mean(of((g) => g.loadingErrors[1][1]))).toBeRelative(
      standardDeviation(of((g) => g.loadings[1][1])),
      0.11,
    );
    expect(mean(of((g) => g.varianceErrors[0]))).toBeRelative(
      standardDeviation(of((g) => g.variances[0])),
      0.11,
    );
  });
});

test("quotes give smiles at fixed maturities, linear between the expiries", async () => {
  const levels = [0.2, 0.23, 0.21, 0.26, 0.22];
  const volatility = (day, moneyness, maturity) =>
    levels[day] * (1 + maturity) - 0.3 * (moneyness - 1);
  const quotes = levels.flatMap((_, day) =>
    [0.1, 0.4].flatMap((maturity) =>
      steps(0.8, 1.2, 0.02).map((x) => [
        45000 + day,
        x,
        maturity - day / 365,
        volatility(day, x, maturity - day / 365),
      ]),
    ),
  );
  const data = [["date", "moneyness", "maturity", "iv"], ...quotes];
  const [head, ...rows] = await run(
    "VOL_PCA",
    data,
    "maturities=0.25; transform=none; output=fitted",
  );
  expect(head.slice(2)).toEqual([0.9, 0.95, 1, 1.05, 1.1]);
  // A smile is smoothed as if its volatilities had errors of 0.2%.
  rows.forEach((row, day) =>
    head
      .slice(2)
      .forEach((x, j) => expect(row[j + 2]).toBeRelative(volatility(day, x, 0.25), 0.002)),
  );
  await expect(run("VOL_PCA", data, "maturities=2")).rejects.toThrow(/gives 0 curves/);
  await expect(run("VOL_PCA", data, "groups=2")).rejects.toThrow(/read as option quotes/);
});

describe("reading curves", () => {
  const levels = reference.groups[0].map((row) => everyOther(row).map((entry) => 20 + entry));
  const terms = ["1M", "3M", "6M", "1Y", "2Y"];

  test("levels are differenced, and a gap is counted whether it is blank or zero", async () => {
    for (const blank of [null, 0]) {
      const summary = await named(
        "VOL_PCA",
        [terms, ...levels.with(7, levels[7].with(2, blank))],
        "output=summary",
      );
      expect(summary).toMatchObject({ transform: "differences", observations: 38, skipped: 1 });
    }
  });

  test("headers tell where the points lie", async () => {
    expect((await run("VOL_PCA", [terms, ...levels], "output=points")).flat()).toEqual([
      1 / 12,
      0.25,
      0.5,
      1,
      2,
    ]);
    const dated = [
      ["date", 0.9, 0.95, 1, 1.05, 1.2],
      ...levels.map((row, t) => [45000 + t, ...row]),
    ];
    expect((await run("VOL_PCA", dated, "output=points")).flat()).toEqual(dated[0].slice(1));
    await expect(run("VOL_PCA", [[0.9, 0.95, 1, 1.05, 1.1], ...levels])).rejects.toThrow(
      /looks like the points/,
    );
  });

  test.each([
    ["method=common", /two or more groups/],
    ["groups=2", /do not make 2 equal groups/],
    ["components=6", /has only 5/],
    ["method=functional; basis=fourier; basis_size=4", /an odd size/],
    ["points=1 2 3", /5 rising numbers/],
    ["output=test", /Add "method=common"/],
  ])("%s is refused", async (options, message) => {
    await expect(run("VOL_PCA", [terms, ...levels], options)).rejects.toThrow(message);
  });
});

describeRealData("real data", () => {
  test("the VDAX's first two components explain the book's 70% and 13%", async () => {
    const rows = records(
      await run("VOL_PCA", dataFile("iv_vdax_term_structure.csv"), "output=variance"),
    );
    expect(rows[0].share).toBeWithin(0.7005, 5e-5);
    expect(rows[1].share).toBeWithin(0.1307, 5e-5);
  });

  test("the test on the DAX smiles of 1999 is the book's, which counts 254 days for 253 changes", async () => {
    const files = [1, 2, 3].map((month) => dataFile(`iv_dax_1999_volsurf0${month}.csv`));
    const data = files[0].map((_, row) => files.flatMap((file) => file[row]));
    const [{ statistic, df }] = records(await run("VOL_PCA", data, "method=common; output=test"));
    expect(df).toBe(30);
    expect((statistic * 253) / 252).toBeWithin(31.836, 0.0005);
  });

  test.each([
    ["panel_spy_calls_daily_2014_2015.csv", ""],
    ["opt_dax_1997-01_XFGData9701.csv", "spot_column=spot_corrected"],
  ])(
    "in %s the first common component is a level, and the second a slope",
    async (file, options) => {
      const rows = records(await run("VOL_PCA", dataFile(file), `method=common; ${options}`));
      expect(Math.min(...rows.map(({ pc1 }) => pc1))).toBeGreaterThan(0.2);
      expect(rows[0].pc2 * rows.at(-1).pc2).toBeLessThan(0);
    },
  );
});
