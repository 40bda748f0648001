import { runChart, type Chart } from "../../src/models/series/monitoring/chart";
import { runningTests, summationMeasure } from "../../src/models/series/monitoring/running-trend";
import { trendTests } from "../../src/models/series/monitoring/trend-tests";
import { unwatched } from "../../src/numerics/job";
import { mean, standardDeviation } from "../../src/numerics/statistics";
import { ZigguratRandom } from "../../src/numerics/ziggurat";
import { chanceError, rateOf, repeat } from "../support/rates";
import { column, records, run } from "../support/run";

const normals = (n, random, shift: (t: number) => number = () => 0) =>
  new Float64Array(n).map((_, t) => shift(t) + random.normal());

function expectMean(values: number[], expected: number) {
  const error = standardDeviation(Float64Array.from(values)) / Math.sqrt(values.length);
  expect(mean(values)).toBeWithin(expected, 3.5 * error);
}

test.each([
  ["shewhart", "both"],
  ["ewma", "both"],
  ["ewma", "lower"],
  ["cusum", "both"],
  ["cusum", "lower"],
  ["crosier", "both"],
] as const)("the %s chart (%s) runs as long as CONTROL_ARL says", async (kind, side) => {
  const random = new ZigguratRandom(1);
  const chart: Chart = {
    kind,
    side,
    lambda: 0.1,
    k: 0.5,
    border: 4,
    critical: kind === "ewma" ? 2.3 : 2.6,
  };
  const options = `critical=${chart.critical}; ${kind === "crosier" ? "" : `side=${side}`}`;
  const [calm, shifted] = records(await run("CONTROL_ARL", kind, "0 -1", options));
  const { signals } = runChart(chart, normals(1e6, random), { start: 0, restart: true });
  const ends = [...signals.keys()].filter((t) => signals[t]);
  expectMean(
    ends.map((end, i) => end - (ends[i - 1] ?? -1)),
    calm.arl,
  );

  const delays = repeat(4000, () => {
    const scores = normals(240, random, (t) => (t < 40 ? 0 : -1));
    return runChart(chart, scores, { start: 0, restart: false }).signals.findIndex(Boolean) - 39;
  });
  expectMean(
    delays.filter((delay) => delay > 0),
    shifted.delay,
  );
});

describe.each(["normal", "exponential"])("on %s noise", (law) => {
  test.each([
    [25, "uniform"],
    [75, "quartic"],
    [300, "uniform"],
  ] as const)("the trend tests hold their size on %d values (%s)", (n, kernel) => {
    const random = new ZigguratRandom(n);
    const tests = trendTests(n, { kernel });
    const draws = repeat(4000, () => {
      const y = new Float64Array(n).map(() => random[law]());
      return tests.map((test) => test(y).p);
    });
    const sizes = tests.map((_, i) => rateOf(draws.map((p) => p[i] <= 0.05)));
    const slack = chanceError(0.05, draws.length);
    expect(Math.max(...sizes)).toBeLessThan(0.05 + slack);
    // The others may be cautious: three slopes must all reject, and a sign test is discrete.
    for (const i of law === "normal" ? [0, 2, 3] : [3]) expect(sizes[i]).toBeWithin(0.05, slack);
  });
});

test("three significant slopes in a row are common without any trend", () => {
  const random = new ZigguratRandom(2);
  const runs = repeat(200, () => {
    const [slopes] = runningTests(
      normals(300, random),
      { window: 75, step: 1, kernel: "uniform" },
      unwatched,
    );
    return summationMeasure(slopes, { size: 0.05, shortest: 3, longestGap: 5 }).some(Boolean);
  });
  expect(rateOf(runs)).toBeWithin(0.63, Math.SQRT2 * chanceError(0.63, 200));
});

test("in the paper's design the alarm is seldom false, and finds the trend", async () => {
  const random = new ZigguratRandom(3);
  const alarms = [];
  for (let i = 0; i < 300; i++) {
    const y = normals(550, random, (t) => 0.02 * Math.max(t - 299, 0));
    const rows = records(await run("TREND_TEST", column(y), "output=alarms"));
    alarms.push(rows.map(({ from }) => from));
  }
  const delays = alarms.flatMap((starts) => starts.find((from) => from > 300) - 300 || []);
  expect(rateOf(alarms.map(([first]) => first <= 300))).toBeLessThan(0.05);
  expect(delays.length).toBeGreaterThan(0.95 * alarms.length);
  expect(mean(delays)).toBeLessThan(125);
});
