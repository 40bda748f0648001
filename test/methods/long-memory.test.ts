import { noiseCorrelation, noiseSampler } from "../../src/models/series/memory/fractional-noise";
import { lobatoRobinson } from "../../src/models/series/memory/low-frequencies";
import { rescaledVarianceTail } from "../../src/models/series/memory/rescaled-variance";
import { fractionalDifference } from "../../src/numerics/fractional";
import { rootOrEnd } from "../../src/numerics/roots";
import { mean, standardDeviation, sum } from "../../src/numerics/statistics";
import reference from "../reference/memory.json";
import fracdiff from "../reference/memory_fracdiff.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";

const series = column(reference.series);
const memory = (data, options = "") => run("LONG_MEMORY", data, `replications=99; ${options}`);
const testsOf = async (data, options = "") =>
  Object.fromEntries(records(await memory(data, options)).map((row) => [row.test, row]));

describe("LONG_MEMORY", () => {
  const cases = Object.entries(reference.tests).flatMap(([of, all]) =>
    all.map((expected) => ({ of, ...expected })),
  );
  test.each(cases)("matches NumPy and mpmath on the $of at m = $frequencies", async (expected) => {
    const data = column(reference[expected.of]);
    const options = `frequencies=${expected.frequencies}; lags=${expected.lags}; trim=2`;
    const {
      vs,
      lobato_robinson: lobato,
      gph,
      local_whittle: whittle,
    } = await testsOf(data, options);
    expect(vs.statistic).toBeRelative(expected.vs, 1e-11);
    expect(vs.p_value).toBeRelative(expected.vs_p, 1e-10);
    expect(lobato.statistic).toBeRelative(expected.lobato, 1e-11);
    // Far in the tail one exponential dominates, and the saddlepoint errs as Stirling's 1! does.
    expect(lobato.p_value).toBeRelative(expected.lobato_p, Math.E / Math.sqrt(2 * Math.PI) - 1);
    expect(lobato.p_value).toBeWithin(expected.lobato_p, 0.005);
    expect(gph.d).toBeRelative(expected.trimmed, 1e-11);
    // The reference minimises, which gives half the digits.
    expect(whittle.d).toBeWithin(expected.whittle, 1e-7);
    expect(whittle.p_value).toBeRelative(expected.whittle_p, 1e-9);
    const [first] = records(await memory(data, `${options}; output=periodogram`));
    expect(first.periodogram).toBeRelative(expected.first, 1e-11);
  });

  test("GPH and fractional differences match fracdiff", async () => {
    const { gph } = await testsOf(series);
    expect(gph.d).toBeRelative(fracdiff.gph[0], 1e-11);
    expect(gph.std_error).toBeRelative(fracdiff.gph[1], 1e-11);
    const centre = mean(reference.series);
    const centred = Float64Array.from(reference.series, (entry) => entry - centre);
    fractionalDifference(centred, 0.3)
      .slice(-3)
      .forEach((entry, i) => expect(entry).toBeWithin(fracdiff.differenced[i], 1e-12));
  });

  test("the rescaled ranges are the boxes of Blaskowitz and Schmidt", async () => {
    const rows = records(await memory(series, "max_block=40; output=rescaled_ranges"));
    expect(rows.map(({ block }) => block)).toEqual(reference.ranges.map(([block]) => block));
    rows.forEach((row, k) =>
      expect(row.rescaled_range).toBeRelative(reference.ranges[k][1], 1e-12),
    );
    const { rescaled_range: hurst } = await testsOf(series, "max_block=40");
    expect(hurst.statistic).toBeRelative(reference.hurst, 1e-12);
  });

  test("Brownian motion gives the mean and the intervals of their Table 14.2", async () => {
    const noise = await run("FBM_RAND", 7289, 0.5, "output=noise");
    const ours = (output) => run("LONG_MEMORY", noise, `benchmark=brownian; output=${output}`);
    // The chapter gives no block lengths, and reasonable ones move its figures by up to 0.02.
    expect((await ours("benchmark_hurst"))[0][0]).toBeWithin(0.543, 0.02);
    const printed = [0.51, 0.576, 0.504, 0.582, 0.491, 0.595];
    records(await ours("hurst_intervals"))
      .flatMap(({ lower, upper }) => [lower, upper])
      .forEach((end, i) => expect(end).toBeWithin(printed[i], 0.02));
  });

  test("V/S has the 5% critical value 0.18688", () => {
    const critical = rootOrEnd((x) => 0.05 - rescaledVarianceTail(x), 0.01, 1, 0);
    expect(critical).toBeWithin(0.18688, 5e-6);
  });

  test("1,052 values give the bandwidths of Härdle and Mungo's Table 4", async () => {
    const noise = await run("FBM_RAND", 1052, 0.8, "output=noise");
    const rows = records(await memory(noise, "output=sensitivity"));
    const bandwidths = (name) =>
      rows.filter((row) => row.test === name).map((row) => row.bandwidth);
    expect(bandwidths("gph")).toEqual([32, 38, 54, 65, 261]);
    expect(bandwidths("local_whittle")).toEqual([16, 32, 65, 131, 263]);
    expect(bandwidths("vs")).toEqual([2, 3, 5, 7, 10, 20, 50]);
    expect(bandwidths("lobato_robinson")).toEqual([30, 50, 150, 200, 300]);
  });

  test("Lobato and Robinson's statistic is negative under long memory, and positive under antipersistence", async () => {
    const long = await testsOf(await run("FBM_RAND", 2000, 0.85, "output=noise"));
    expect(long.lobato_robinson.statistic).toBeLessThan(-2);
    for (const row of Object.values(long)) expect(row.conclusion).toBe("long memory");
    const { vs, ...others } = await testsOf(await run("FBM_RAND", 2000, 0.15, "output=noise"));
    expect(others.lobato_robinson.statistic).toBeGreaterThan(1);
    for (const row of Object.values(others)) expect(row.conclusion).toBe("antipersistence");
    expect(vs.conclusion).toBe("short memory not rejected");
  });

  test("its p-value is smooth where the statistic passes zero", () => {
    const p = (tilt) =>
      lobatoRobinson(Float64Array.from({ length: 30 }, (_, j) => (j + 1) ** tilt)).p;
    expect(p(0)).toBeWithin((p(1e-3) + p(-1e-3)) / 2, 1e-4);
    expect(p(1e-4)).toBeWithin(0.9 * p(0) + 0.1 * p(1e-3), 1e-4);
  });

  test("runs of stale prices are passed over, and repeated data is refused", async () => {
    const stale = series.map((row, t) => (t >= 100 && t < 140 ? [0] : row));
    expect((await testsOf(stale)).rescaled_range.statistic).toBeWithin(0.75, 0.25);
    await expect(memory([...series, ...series])).rejects.toThrow("data is repeated");
  });

  test.each([
    ["frequencies=151", "Use at most 150"],
    ["lags=76", "Use at most 75"],
    ["trim=27", "Use at most 26"],
    ["min_block=80", "over half of the longest block"],
    ["max_block=302", "Use at most 301"],
  ])("%s is refused", (options, message) =>
    expect(memory(series, options)).rejects.toThrow(message),
  );
});

describe("FBM_RAND", () => {
  test.each([0.02, 0.3, 0.5, 0.8, 0.99])(
    "has exactly the covariances (14.5) at H = %d",
    (hurst) => {
      // The draws are linear in the normals, so unit vectors give the factor of their covariance.
      const [n, normals] = [9, 32];
      const factor = Array.from({ length: normals }, (_, unit) => {
        let drawn = 0;
        const draw = noiseSampler(hurst, n, () => Number(drawn++ === unit));
        return [...draw(), ...draw()];
      });
      const power = (k) => Math.abs(k) ** (2 * hurst);
      for (let i = 0; i < 2 * n; i++) {
        for (let j = 0; j <= i; j++) {
          const k = i - j;
          const expected = i < n === j < n ? (power(k + 1) - 2 * power(k) + power(k - 1)) / 2 : 0;
          expect(sum(factor.map((row) => row[i] * row[j]))).toBeWithin(expected, 1e-13);
        }
      }
    },
  );

  test("far correlations keep their digits", () => {
    expect(noiseCorrelation(0.9, 1e6)).toBeRelative(0.9 * 0.8 * 1e6 ** -0.2, 1e-9);
  });

  test("a path adds up its noise, and spreads as sigma × time^hurst", async () => {
    const options = "columns=4000; sigma=0.2; step=0.5";
    const paths = await run("FBM_RAND", 6, 0.7, options);
    const noise = await run("FBM_RAND", 6, 0.7, `${options}; output=noise`);
    expect(paths[5][7]).toBeWithin(sum(noise.map((row) => row[7])), 1e-14);
    const spread = standardDeviation(Float64Array.from(paths[5]));
    expect(spread).toBeRelative(0.2 * 3 ** 0.7, 3 / Math.sqrt(8000));
    expect(await value("FBM_RAND", 1, 0.7)).toEqual(expect.any(Number));
  });
});

describeRealData("on real series", () => {
  test("the DAX has no memory in its returns, and long memory in their size", async () => {
    const dax = dataFile("px_dax_1990_2015.csv");
    const plain = await testsOf(dax, "column=close; data=prices");
    const sizes = await testsOf(dax, "column=close; data=prices; transform=absolute");
    for (const name of Object.keys(plain)) {
      expect(plain[name].conclusion).toBe("short memory not rejected");
      expect(sizes[name].conclusion).toBe("long memory");
    }
  });

  test("implied volatility is not stationary, and the summary says so", async () => {
    const vdax = dataFile("iv_vdax_term_structure.csv");
    const summary = await named(
      "LONG_MEMORY",
      vdax,
      "column=iv_pct_1; data=values; output=summary",
    );
    expect(summary.d).toBeGreaterThan(0.5);
    expect(summary.warnings).toMatch("may not be stationary");
  });
});
