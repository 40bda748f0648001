import { summationMeasure } from "../../src/models/series/monitoring/running-trend";
import { Random } from "../../src/numerics/random";
import { windowSums } from "../../src/numerics/window-sums";
import { trends } from "../reference/trend_tests.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";

describe.each(trends)("SciPy on the $name series", ({ y, tests, slope, split_4, last_12 }) => {
  test("the five tests and the slope agree, in any units", async () => {
    for (const unit of [1, 1e-170]) {
      const series = column(y.map((x) => x * unit));
      records(await run("TREND_TEST", series)).forEach((row, i) => {
        expect(row.statistic).toBeRelative(tests[i][0], 1e-11);
        expect(row.p_value).toBeRelative(tests[i][1], 1e-9);
      });
      const found = await named("TREND_TEST", series, "output=summary");
      expect(found.slope).toBeRelative(slope[0] * unit, 1e-12);
      expect(found.slope_std_error).toBeRelative(slope[1] * unit, 1e-12);
    }
  });

  test("so do a chosen split and the last running window", async () => {
    const [, statistic, p] = (await run("TREND_TEST", column(y), "split=4"))[3];
    expect(statistic).toBeRelative(split_4[0], 1e-11);
    expect(p).toBeRelative(split_4[1], 1e-9);
    const last = (await run("TREND_TEST", column(y), "window=12; output=running")).at(-1);
    last_12.forEach((expected, i) => expect(last[2 + i]).toBeRelative(expected, 1e-9));
  });
});

test("sliding kernel sums equal plain ones on a long series", () => {
  const random = new Random(1);
  const y = new Float64Array(20_000).map(() => 5 + random.normal());
  for (const reach of [1, 7, 900, 30_000]) {
    const sums = windowSums(y, reach, reach ** -2);
    for (const t of [0, 71, 7263, 19_999]) {
      const plain = y.reduce((all, x, s) => all + x * Math.max(1 - ((s - t) / reach) ** 2, 0), 0);
      expect(sums[t]).toBeRelative(plain, 1e-11);
    }
  }
});

test("the measure opens after enough signals, survives short gaps, and ends at a turn", () => {
  const signals = [1, 0, 1, 1, 0, 1, 0, 0, 1, 1, -1, -1];
  const p = Float64Array.from(signals, (signal) => (signal ? 0.04 : 0.5));
  const rule = { size: 0.05, shortest: 2, longestGap: 1 };
  const measure = summationMeasure({ p, directions: Int8Array.from(signals) }, rule);
  [0, 0, 0, 2, 2, 3, 3, 0, 0, 2, 0, -2].forEach((count, t) =>
    expect(measure[t]).toBeWithin(0.96 * count, 1e-12),
  );
});

describe("on a series that jumps down at row 201", () => {
  const random = new Random(3);
  const y = Array.from({ length: 300 }, (_, t) => random.normal() - (t >= 200 ? 2 : 0));

  test("the jump is placed, and the alarm follows it", async () => {
    const found = await named("TREND_TEST", column(y), "output=summary");
    expect(found.warnings).toBe("none");
    expect(found.likeliest_change).toBeWithin(201, 2);
    const alarms = records(await run("TREND_TEST", column(y), "output=alarms"));
    expect(alarms.map(({ direction }) => direction)).toEqual(["down"]);
    // The threshold of 25 takes more than 25 signals.
    expect(alarms[0].from).toBeWithin(240, 15);
  });

  test("later values never change a row", async () => {
    const all = await run("TREND_TEST", column(y), "output=running");
    const early = await run("TREND_TEST", column(y.slice(0, 250)), "output=running");
    early
      .slice(75)
      .forEach((row, t) =>
        row.forEach((entry, j) => expect(entry).toBeWithin(all[75 + t][j], 1e-10)),
      );
  });

  test("the paper's threshold is half of the highest measure", async () => {
    const rows = records(await run("TREND_TEST", column(y), "output=running"));
    const highest = Math.max(...rows.map(({ measure }) => Math.abs(measure)));
    expect(await value("TREND_TEST", column(y), "threshold_share=50%; output=threshold")).toBe(
      highest / 2,
    );
  });
});

test("a straight line has p-values of zero, and flat windows have p-values of one", async () => {
  const line = column(Array.from({ length: 40 }, (_, t) => t + 0.5));
  expect((await run("TREND_TEST", line))[1][2]).toBeWithin(0, 1e-200);
  const flat = column([3.5, ...Array(30).fill(0.1)]);
  const last = (await run("TREND_TEST", flat, "output=running")).at(-1);
  expect(last.slice(2)).toEqual([1, 1, 1, 1, 1, 0, 0]);
});

test.each([
  ["window=22", "the series has 21 values"],
  ["split=21", "none lies after the first 21"],
  ["threshold=3; threshold_share=0.5", "Give only one"],
])("%s is refused", async (options, message) => {
  await expect(run("TREND_TEST", column(trends[0].y), options)).rejects.toThrow(message);
});

describeRealData("on real data", () => {
  test("a yield's trend is marked as doubtful, and its changes show none", async () => {
    const yields = dataFile("yield_USTF_1992_2000.csv")
      .slice(1, 800)
      .map((row) => row[9]);
    expect((await run("TREND_TEST", column(yields)))[3][3]).toMatch(/or autocorrelation$/);
    const changes = yields.slice(1).map((level, t) => level - yields[t]);
    expect((await run("TREND_TEST", column(changes)))[1][3]).toBe("not significant");
  });
});
