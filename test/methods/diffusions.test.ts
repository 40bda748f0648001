import { detrendedCovariances } from "../../src/models/series/diffusion/detrended-fit";
import { logLikelihoodRatio } from "../../src/models/series/diffusion/empirical-likelihood";
import { Random } from "../../src/numerics/random";
import reference from "../reference/diffusions.json";
import { indexOn, ouPath } from "../support/diffusions";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";

const rates = column(reference.z);
const QUICK = "replications=19";
const KERNELS = ["epanechnikov", "rectangle"] as const;

describe("DIFFUSION_FIT", () => {
  test.each(Object.entries(reference.parametric))(
    "%s agrees with statsmodels",
    async (model, known) => {
      const rows = records(await run("DIFFUSION_FIT", rates, model, `${QUICK}; rows_per_year=12`));
      rows.forEach((row, i) => expect(row.estimate).toBeRelative(known.estimates[i], 1e-11));
      // The reference differentiates numerically.
      known.errors.forEach((error, i) => expect(rows[i].std_error).toBeRelative(error, 1e-7));
    },
  );

  test("the curves are the local lines of statsmodels, up to the grid", async () => {
    const options = `${QUICK}; rows_per_year=1; bandwidth=0.25; output=curves`;
    const rows = records(await run("DIFFUSION_FIT", rates, options));
    const { level, drift, diffusion } = reference.curves;
    level.forEach((z, i) => {
      const row = rows[10 * (i + 1)];
      expect(row.level).toBeRelative(z, 1e-12);
      // With 20 points to a bandwidth, the grid's error is of the order of 1 / 20² of the noise.
      expect(row.drift).toBeWithin(drift[i], 1e-3 * diffusion[i]);
      expect(row.diffusion).toBeRelative(diffusion[i], 1e-3);
    });
  });

  test("a model is rejected exactly when it leaves the band", async () => {
    const leaving = [];
    for (const level of [0.5, 0.75, 0.95]) {
      const options = `${QUICK}; level=${level}`;
      const rows = records(await run("DIFFUSION_FIT", rates, `${options}; output=curves`));
      for (const name of ["drift", "diffusion"]) {
        const model = `model_${name}`;
        const leaves = rows.some(
          (r) => r[model] < r[`${name}_lower`] || r[model] > r[`${name}_upper`],
        );
        const p = await value("DIFFUSION_FIT", rates, `${options}; output=${name}_p_value`);
        expect(p <= 1 - level + 1e-12).toBe(leaves);
        leaving.push(leaves);
      }
    }
    expect(new Set(leaving).size).toBe(2);
  });

  test.each(KERNELS)("the %s trend and its covariances agree with NumPy", async (kernel) => {
    const options = `${QUICK}; detrend=${kernel}; trend_bandwidth=30; output=path`;
    const rows = records(await run("DIFFUSION_FIT", rates, options));
    reference.trend[kernel].forEach((x, i) => expect(rows[21 * i].trend).toBeRelative(x, 1e-11));
    detrendedCovariances(0.05, { kernel, bandwidths: [20] }, 3).forEach((c, lag) =>
      expect(c).toBeRelative(reference.covariances[kernel][lag], 1e-11),
    );
  });

  test("the paper's correction leaves 0.0135 of a speed of 0.01, and is right for a wide trend", () => {
    const corrected = (h) => {
      const [variance] = detrendedCovariances(0.01, { kernel: "epanechnikov", bandwidths: [h] }, 1);
      return 1 / (2 * variance) - 1.8 / h;
    };
    expect(corrected(295)).toBeWithin(0.0135, 5e-5);
    expect(corrected(10_000)).toBeWithin(0.01, 5e-5);
  });

  test("steady growth changes nothing after detrending", async () => {
    const path = ouPath(1000, 0.05, 0.01, new Random(1));
    const [flat, growing] = await Promise.all(
      [path.map(Math.exp), indexOn(path)].map((z) =>
        named(
          "DIFFUSION_FIT",
          column(z),
          "geometric_ou",
          `${QUICK}; detrend=epanechnikov; trend_window=500`,
        ),
      ),
    );
    expect(Object.keys(growing)).toEqual(["speed", "volatility"]);
    for (const name in flat) expect(growing[name]).toBeRelative(flat[name], 1e-8);
  });

  test("the years come from the dates", async () => {
    const dated = (date) => [["date", "rate"], ...reference.z.map((z, t) => [date(t), z])];
    const perYear = (range) => value("DIFFUSION_FIT", range, `${QUICK}; output=rows_per_year`);
    expect(await perYear(dated((t) => 30_000 + 7 * t))).toBeRelative(365.25 / 7, 1e-12);
    expect(await perYear(dated((t) => 1620 + t).with(0, ["year", "rate"]))).toBe(1);
    expect(await perYear(rates)).toBe(252);
  });

  test("a series that runs away has no mean and no half-life", async () => {
    const growing = column(reference.z.map((z, t) => z + 1.02 ** t));
    const found = await named("DIFFUSION_FIT", growing, `${QUICK}; output=summary`);
    expect([found.speed < 0, found.mean.error, found.half_life.error]).toEqual([
      true,
      "#N/A",
      "#N/A",
    ]);
    expect(found.warnings).toContain("random walk");
  });

  test.each([
    [column(reference.z.with(6, -1)), "model=cir", "it is -1 at 7, but cir needs positive values"],
    [column(reference.z.map((z, t) => z * (-1) ** t)), "", "not returns"],
    [column(reference.z.map((_, t) => t + 0.5)), "", "without any noise"],
    [column(reference.z.map((_, t) => t + 0.5)), "detrend=rectangle", "without any noise"],
    [rates, "detrend=rectangle; trend_bandwidth=101", "allow at most 100"],
    [rates, "detrend=rectangle; trend_window=400", "must be from 100 to 320"],
    [rates, "level=0.99; replications=50", "needs at least 99"],
    [rates, "bandwidth=1e-6", "for these levels it must be from"],
  ])("wrong input %# is refused with its cause", async (range, options, message) => {
    await expect(run("DIFFUSION_FIT", range, options)).rejects.toThrow(message);
  });
});

describe("DIFFUSION_TEST", () => {
  test.each(Object.entries(reference.tests))(
    "the %s statistic is that of statsmodels",
    async (kernel, known) => {
      const options = `${QUICK}; kernel=${kernel}; bandwidths=0.04 0.07 0.125; headers=false`;
      const rows = await run("DIFFUSION_TEST", rates, options);
      known.forEach((row, i) =>
        row.forEach((x, j) => expect(rows[i].toSpliced(1, 1)[j]).toBeRelative(x, 1e-9)),
      );
    },
  );

  test("the ratio of two values has its closed form, however uneven they are", () => {
    for (const high of [1, 3, 1e6]) {
      const exact = -2 * Math.log((4 * high) / (1 + high) ** 2);
      expect(logLikelihoodRatio(Float64Array.of(-1, high))).toBeWithin(exact, 1e-10);
    }
    expect(logLikelihoodRatio(Float64Array.of(1, 0, 2))).toBe(Infinity);
  });

  test("a given drift has the chi-square law, and a wrong one is rejected", async () => {
    const given = (drift) => [["rate", "drift"], ...reference.z.map((z) => [z, drift(z)])];
    const rows = records(
      await run(
        "DIFFUSION_TEST",
        given((z) => 0.1 * (4 - z)),
        "given",
      ),
    );
    const each = rows.slice(0, -1).map((row) => row.chi_square_p_value);
    expect(rows.map((row) => row.p_value)).toEqual([...each, Math.min(5 * Math.min(...each), 1)]);
    expect(rows.at(-1).p_value).toBeGreaterThan(0.05);
    expect(
      await value(
        "DIFFUSION_TEST",
        given(() => 0.1),
        "given",
        "output=p_value",
      ),
    ).toBeLessThan(1e-6);
    expect(
      (
        await run(
          "DIFFUSION_TEST",
          given(() => 9),
          "given",
        )
      )[1][1],
    ).toBe(0);
  });

  test("too few values for any window are refused", async () => {
    await expect(run("DIFFUSION_TEST", rates.slice(0, 60), "bandwidths=0.02")).rejects.toThrow(
      "no window holds",
    );
  });
});

describeRealData("on real data", () => {
  test("the three-month Treasury yield cannot be told from a random walk", async () => {
    const yields = dataFile("yield_USTF_1992_2000.csv");
    const found = await named("DIFFUSION_FIT", yields, `column=y3m; ${QUICK}; output=summary`);
    expect(found.rows_per_year).toBeWithin(260.5, 1);
    expect(found.warnings).toContain("random walk");
  });

  test("the detrended DAX keeps its drift, but is more volatile below its trend than the model", async () => {
    const dax = dataFile("px_dax_1990_2015.csv");
    const options = `column=close; detrend=epanechnikov; trend_bandwidth=200; replications=99`;
    const curves = records(
      await run("DIFFUSION_FIT", dax, "geometric_ou", `${options}; output=curves`),
    );
    const above = curves.filter((row) => row.diffusion_lower > row.model_diffusion);
    expect(above.length).toBeGreaterThan(0);
    expect(above.at(-1).level).toBeLessThan(1);
    expect(await value("DIFFUSION_TEST", dax, "cir", `${options}; output=p_value`)).toBeGreaterThan(
      0.05,
    );
  });
});
