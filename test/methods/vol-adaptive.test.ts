import { adaptiveFilter, ROOT_OF_NORMAL } from "../../src/models/series/adaptive-volatility";
import { Random } from "../../src/numerics/random";
import { mean, standardDeviation } from "../../src/numerics/statistics";
import reference from "../reference/adaptive.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";

const returns = column(reference.returns);
const OPTIONS = "interval_step=10; longest_interval=60; training=30";

test("intervals, volatilities and the threshold are those of the paper's steps taken literally", async () => {
  const path = records(await run("VOL_ADAPTIVE", returns, OPTIONS));
  expect(path[29].volatility.error).toBe("#N/A");
  expect(path.slice(30).map(({ interval }) => interval)).toEqual(reference.lengths.slice(0, -1));
  path.slice(30).forEach((row, t) => {
    expect(row.volatility).toBeRelative(reference.volatility[t], 1e-13);
    expect(row.residual).toBeRelative(row.return / reference.volatility[t], 1e-13);
  });
  const summary = await named("VOL_ADAPTIVE", returns, `${OPTIONS}; output=summary`);
  expect(summary.threshold).toBe(reference.threshold);
  expect(summary.next_volatility).toBeRelative(reference.volatility.at(-1), 1e-13);
  records(await run("VOL_ADAPTIVE", returns, `${OPTIONS}; output=thresholds`)).forEach((row, k) =>
    expect(row.forecast_error).toBeRelative(reference.errors[k], 1e-12),
  );
});

test("the constants of the square root are those for chapter 15 of Applied Quantitative Finance", async () => {
  expect(ROOT_OF_NORMAL.mean).toBeWithin(0.822179, 5e-7);
  expect(ROOT_OF_NORMAL.deviation).toBeWithin(0.349151, 5e-7);
  const deviations = await value(
    "VOL_ADAPTIVE",
    returns,
    "threshold=1; output=threshold_deviations",
  );
  expect(1 / deviations).toBeWithin(0.424665, 5e-7);
});

test("with a given threshold no row depends on itself or a later one, or on units", async () => {
  const whole = records(await run("VOL_ADAPTIVE", returns, "threshold=1"));
  const early = returns.slice(0, 100).map(([r]) => [100 * r]);
  const next = await value("VOL_ADAPTIVE", early, "threshold=1; output=next_volatility");
  expect(next).toBeRelative(100 * whole[100].volatility, 1e-13);
});

test.each(["squares", "roots"])(
  "by %s it finds the levels and jumps of the paper's (17)",
  async (average) => {
    const random = new Random(1);
    const truth = (t) => (t < 400 ? 0.01 : t < 750 ? 0.03 : 0.015);
    const paths = [];
    for (let i = 0; i < 20; i++) {
      const sample = column(Array.from({ length: 1000 }, (_, t) => truth(t) * random.normal()));
      paths.push(records(await run("VOL_ADAPTIVE", sample, `average=${average}`)));
    }
    // From 250 returns a volatility is uncertain by 5%, and the mean of 20 by about 1.2%.
    for (const t of [399, 749, 999])
      expect(mean(paths.map((path) => path[t].volatility))).toBeRelative(truth(t), 0.05);
    expect(mean(paths.map((path) => path[420].volatility))).toBeGreaterThan(0.02);
  },
);

test("prices that stand still give no volatility of 0", async () => {
  const stale = [...Array(30).fill(0), ...reference.returns].toSpliced(
    100,
    0,
    ...Array(45).fill(0),
  );
  const path = records(await run("VOL_ADAPTIVE", column(stale), "zeros=value"));
  expect(path[30].volatility.message).toMatch("all 0");
  expect(path.slice(50).every(({ volatility }) => volatility > 0)).toBe(true);
  expect(adaptiveFilter(Float64Array.from(stale)).residuals.every(Number.isFinite)).toBe(true);
});

test("settings that leave nothing to adapt are refused", async () => {
  await expect(run("VOL_ADAPTIVE", returns, "longest_interval=30")).rejects.toThrow("cannot grow");
  await expect(run("VOL_ADAPTIVE", returns, "training=170")).rejects.toThrow("at least 190");
});

describeRealData("on DEM/USD, 1980 to 1994", () => {
  test("the paper's tables 5 and 6 are met by intervals that include the day itself", async () => {
    const prices = dataFile("fx_dem_gbp_usd_1979_1994.csv").map((row) => row.slice(0, 2));
    const options = "data=prices; threshold=1.06; interval_step=5; longest_interval=1000";
    const path = records(await run("VOL_ADAPTIVE", prices, options)).slice(501);
    const losses = Float64Array.from(path.slice(1), (next, t) => -path[t].return / next.volatility);
    // The paper's intervals are shorter than its printed procedure gives, so two digits is all.
    expect(standardDeviation(losses)).toBeWithin(0.99, 0.02);
    const fit = await named("GH_FIT", column(losses), "hyperbolic");
    expect(fit.alpha).toBeRelative(1.74, 0.05);
    expect(fit.beta).toBeWithin(0.01, 0.01);
  });
});
