import { examplePrices } from "../../src/methods/example-data";
import { bindCall } from "../../src/methods/call";
import { MODELS } from "../../src/methods/risk/backtest-models";
import { varBacktest } from "../../src/methods/risk/var-backtest";
import { returns } from "../reference/risk.json";
import reference from "../reference/var_methods.json";
import { column, named, records, run, value } from "../support/run";

const POSITIONS = [[600, 700, -300]];
const prices = examplePrices(256);
const backtest = async (options, data = prices) =>
  records(await run("VAR_BACKTEST", data, POSITIONS, options));
const serial = (iso) => Date.parse(iso) / 86_400_000 + 25_569;

const SETTINGS = [
  ...Object.keys(MODELS).map((model) => [model, "holdings=units"]),
  ["copula", "volatility=ewma; warm_up=100"],
  ["copula", "volatility=garch; copula=gaussian; margins=empirical"],
  ["copula", "volatility=adaptive"],
  ["historical", "volatility=ewma; warm_up=100; mean=zero"],
  ["normal", "volatility=ewma; mapping=diagonal; index=Gold"],
];

test.each(SETTINGS)("no forecast of %s with %s looks ahead", async (model, options) => {
  const own = `model=${model}; ${options}`;
  const before = await backtest(own);
  // A crash on the third day of the test, and other prices ever after.
  const crashed = prices.map(([date, ...row], i) => [
    date,
    ...row.map((price: any, j) => (i < 254 ? price : price * (0.7 + 0.01 * j * (i - 253)))),
  ]);
  const after = await backtest(own, crashed);
  expect(after[2].date).toBe(serial(prices[254][0]));
  expect(after.slice(0, 3).map((day) => day.var)).toEqual(before.slice(0, 3).map((day) => day.var));
  expect([before[2].exceeded, after[2].exceeded]).toEqual([0, 1]);
  expect(after[3].var).not.toBe(before[3].var);
});

test.each(SETTINGS)(
  "a forecast of %s with %s is its own function's on the day before",
  async (model, options) => {
    const last = (await backtest(`model=${model}; ${options}`)).at(-1);
    const draws = model === "copula" ? "draws=10000; seed=5" : "";
    expect(last.var).toBe(
      await value(
        `VAR_${model.toUpperCase()}`,
        prices.slice(0, -1),
        POSITIONS,
        `${options}; window=250; ${draws}`,
      ),
    );
  },
);

test("a delta-normal backtest and its tests match NumPy and SciPy", async () => {
  const found = await named(
    "VAR_BACKTEST",
    returns,
    POSITIONS,
    0.9,
    "data=log_returns; model=normal; window=100; output=summary",
  );
  for (const [name, expected] of Object.entries(reference.backtest))
    expect(found[name]).toBeRelative(expected, 1e-10);
  expect([found.days, found.mean, found.draws]).toEqual([returns.length - 100, "zero", undefined]);
});

test("profits are those of constant amounts or shares, over periods that do not overlap", async () => {
  const [from, to]: any[] = [prices[246], prices[256]];
  const gain = (of) =>
    POSITIONS[0].reduce((total, amount, j) => total + amount * of(from[j + 1], to[j + 1]), 0);
  const options = "model=normal; window=45; horizon=10";
  const amounts = await backtest(options);
  expect(amounts.map((day) => day.date)).toEqual(
    Array.from({ length: 21 }, (_, k) => serial(prices[56 + 10 * k][0])),
  );
  expect(amounts.at(-1).pnl).toBeRelative(
    gain((a, b) => b / a - 1),
    1e-11,
  );
  expect((await backtest(`${options}; holdings=units`)).at(-1).pnl).toBeRelative(
    gain((a, b) => b - a),
    1e-11,
  );
  expect(await backtest(`${options}; days=2`)).toEqual(amounts.slice(-2));
});

test("newest first, a gap and undated returns all put each profit on its own day", async () => {
  const [header, ...rows] = prices;
  const gappy = [header, ...rows.with(253, rows[253].with(1, 0)).toReversed()];
  const days = await backtest("model=normal", gappy);
  expect(days.map((day) => day.date)).toEqual([251, 252, 254, 255].map((i) => serial(rows[i][0])));
  const [first] = await backtest("model=normal; data=log_returns", returns);
  expect(first.date).toBe(251);
  expect(first.pnl).toBeRelative(
    returns[250].reduce((total, r, j) => total + POSITIONS[0][j] * Math.expm1(r), 0),
    1e-12,
  );
});

test("several levels are tested in one run", async () => {
  const args = (level, output) =>
    ["VAR_BACKTEST", prices, POSITIONS, level, `draws=2000; output=${output}`] as const;
  for (const output of ["tests", "risk"]) {
    const alone = [
      ...(await run(...args(0.99, output))),
      ...(await run(...args(0.9, output))).slice(1),
    ];
    expect(await run(...args([[0.99, 0.9]], output))).toEqual(alone);
  }
});

test("a day without a forecast fails alone, and is reported", async () => {
  const stale = column(returns.slice(0, 120).map(([r], t) => (t >= 50 && t < 73 ? 0 : r)));
  const args = (output) =>
    ["VAR_BACKTEST", stale, 1, `data=returns; model=normal; window=20; output=${output}`] as const;
  const failed = records(await run(...args("backtest"))).filter((day) => day.var.error);
  expect(failed.map((day) => [day.date, day.exceeded.error])).toEqual(
    [71, 72, 73, 74].map((row) => [row, "#N/A"]),
  );
  const summary = await named(...args("summary"));
  expect([summary.days, summary.failed_days]).toEqual([96, 4]);
  expect(summary.warnings).toMatch(/no forecast for 4 days.*The first is 71: .*constant/);
});

test.each([
  ["window=255", /^prices: found 255 returns, but a window of 255 needs at least 256/],
  ["days=6", /^days: 6 is more than the 5 forecasts/],
  ["model=historical; copula=t", /^copula: it has an effect only with "model=copula"/],
  ["model=historical; volatility=garch", /^volatility: "garch" is not known/],
  ["model=normal; lambda=0.9", /^lambda: it has an effect only with "volatility=ewma"/],
  ["model=historical; level=0.999", /^level: 0.999 lies beyond the worst scenario/],
  ["level=0.9999", /^draws: 10,000 draws leave under 10/],
])("%s is refused", async (options, message) => {
  await expect(backtest(options)).rejects.toThrow(message);
});

test("too much work is refused at once", async () => {
  await expect(backtest("draws=10000000", examplePrices(1000))).rejects.toThrow("the limit is");
});

test("progress rises with the days", () => {
  const reports = [];
  varBacktest.compute(bindCall(varBacktest, [prices, POSITIONS]), {
    progress: (fraction) => reports.push(fraction),
  });
  expect([...new Set(reports)]).toEqual([0, 0.2, 0.4, 0.6, 0.8]);
});
