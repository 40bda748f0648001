import { capm } from "../reference/trend_tests.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";

const SCORES = [1, 2, -1.5, -3, 0.25, 4];
const KNOWN = "mean=10; sd=2; data=values";
const series = column(SCORES.map((z) => 10 + 2 * z));
const path = async (chart, options) =>
  records(await run("CONTROL_CHART", series, chart, `${KNOWN}; ${options}`));

// Worked out from the recursions. With lambda 0.4, an EWMA's deviation is 0.5.
test.each([
  ["shewhart", "critical=2.5", SCORES, [0, 0, 0, -1, 0, 1]],
  ["shewhart", "critical=2.5; side=lower", SCORES, [0, 0, 0, -1, 0, 0]],
  [
    "ewma",
    "lambda=0.4; critical=2",
    [0.4, 1.04, 0.024, -1.1856, -0.61136, 1.233184],
    [0, 1, 0, -1, 0, 1],
  ],
  [
    "ewma",
    "lambda=0.4; critical=2; side=upper; border=1",
    [0.4, 1.04, 0.024, -0.5, -0.2, 1.48],
    [0, 1, 0, 0, 0, 1],
  ],
  ["cusum", "critical=2.5; side=upper", [0.5, 2, 0, 0, 0, 3.5], [0, 0, 0, 0, 0, 1]],
  ["cusum", "critical=2.5", [0.5, 2, -1, -3.5, -2.75, 3.5], [0, 0, 0, -1, -1, 1]],
  ["cusum", "critical=2.5; restart=true", [0.5, 2, -1, -3.5, 0, 3.5], [0, 0, 0, -1, 0, 1]],
  ["crosier", "critical=2", [0.5, 2, 0, -2.5, -1.75, 1.75], [0, 0, 0, -1, 0, 0]],
])("%s with %s follows its recursion", async (chart, options, statistics, signals) => {
  const rows = await path(chart, options);
  rows.forEach((row, t) => expect(row.statistic).toBeWithin(statistics[t], 1e-12));
  expect(rows.map((row) => row.signal)).toEqual(signals);
});

test("a two-sided CUSUM shows both sums, and lists its alarms", async () => {
  const rows = await path("cusum", "critical=2.5");
  expect(rows.map((row) => row.upper_sum)).toEqual([0.5, 2, 0, 0, 0, 3.5]);
  expect(rows.map((row) => row.lower_sum)).toEqual([0, 0, -1, -3.5, -2.75, 0]);
  expect(await path("cusum", "critical=2.5; output=alarms")).toEqual([
    { from: 4, to: 5, values: 2, direction: "down" },
    { from: 6, to: 6, values: 1, direction: "up" },
  ]);
  const options = `${KNOWN}; critical=2.5; output=status`;
  expect(await value("CONTROL_CHART", series, "cusum", options)).toBe("alarm up");
});

const market = [["Stock", "Index"], ...capm.stock.map((r, t) => [r, capm.market[t]])];
const CAPM = "benchmark=Index; autoregression=true; training=60";

test("the market model with AR(1) noise is that of statsmodels", async () => {
  const found = await named("CONTROL_CHART", market, `${CAPM}; output=summary`);
  for (const name of ["mean", "beta", "ar", "sd"])
    expect(found[name]).toBeRelative(capm[name], 1e-11);
  const rows = records(await run("CONTROL_CHART", market, CAPM));
  rows.forEach((row, t) => expect(row.score).toBeWithin(capm.scores[t], 1e-11));
  expect(rows[60].statistic).toBeWithin(0.1 * capm.scores[60], 1e-12);
});

test("a gap in either price drops that date from both", async () => {
  const growth = (returns) => returns.reduce((all, r) => [...all, all.at(-1) * Math.exp(r)], [50]);
  const [stock, index] = [capm.stock, capm.market].map(growth);
  const prices = [["Stock", "Index"], ...stock.map((price, t) => [price, index[t]])];
  const options = "benchmark=Index; data=prices; output=summary";
  const whole = await named("CONTROL_CHART", prices.toSpliced(9, 1), options);
  const holed = await named("CONTROL_CHART", prices.with(9, [stock[8], null]), options);
  expect([holed.beta, holed.sd, holed.skipped]).toEqual([whole.beta, whole.sd, 1]);
  expect(holed.warnings).toContain("1 gap");
});

test("signals during training are no alarms", async () => {
  const spiked = column(capm.stock.with(20, 0.2));
  const found = await named("CONTROL_CHART", spiked, "shewhart", "training=60; output=summary");
  expect([found.training_alarms, found.alarm_count, found.first_alarm.error]).toEqual([
    1,
    0,
    "#N/A",
  ]);
});

test.each([
  [market, "benchmark=Index; column=Index", "is the series itself"],
  [market, "benchmark=Bond", 'benchmark: no column with data is called "Bond"'],
  [market, "column=Stock; training=200", "the series has 90 values"],
  [series, "", 'too few to train on. Give more, or "mean" and "sd"'],
  [column([...Array(12).fill(0.1), -1, 2]), "", "the training values do not vary"],
])("wrong input %# is refused with its cause", async (range, options, message) => {
  await expect(run("CONTROL_CHART", range, "ewma", options)).rejects.toThrow(message);
});

describeRealData("on real data", () => {
  test("a Shewhart chart of the Dow signals the crash of 1987, and the DAX warns of clustering", async () => {
    const dow = dataFile("px_djia_1987_1994.csv");
    const alarms = await run(
      "CONTROL_CHART",
      dow,
      "shewhart",
      "data=prices; training=120; critical=8; output=alarms",
    );
    expect(alarms[1]).toEqual(["1987-10-19", "1987-10-19", 1, "down"]);
    const dax = dataFile("px_dax_1990_2015.csv");
    const warnings = await value(
      "CONTROL_CHART",
      dax,
      "column=close; data=prices; output=warnings",
    );
    expect(warnings).toMatch(/heavy tails.*Volatility clusters/);
  });
});
