import { bindCall } from "../../src/methods/call";
import { planSimulation } from "../../src/methods/risk/copula-simulation";
import { varBacktest } from "../../src/methods/risk/var-backtest";
import { kupiecTest } from "../../src/models/risk/coverage";
import { tailSize } from "../../src/models/risk/measures";
import { simulateLosses } from "../../src/models/risk/simulation";
import { logReturns } from "../../src/models/series/returns";
import { unwatched } from "../../src/numerics/job";
import { mean, sum } from "../../src/numerics/statistics";
import { dataFile, describeRealData } from "../support/real-data";
import { records, run } from "../support/run";

/** The units held of two assets, from table 1 of Giacomini and Härdle (2005). */
const PORTFOLIOS = [
  [1, 1],
  [1, 2],
  [2, 1],
  [2, 3],
  [3, 2],
  [-1, 2],
  [1, -2],
  [-2, 1],
  [2, -1],
];
const BEST = "volatility=ewma; margins=empirical";

/** Whether fewer than `rank` of the simulated losses reach the real one. */
function exceeds(loss, [first, second], [a, b], rank) {
  let reached = 0;
  for (let i = 0; i < first.length && reached < rank; i++)
    if (a * first[i] + b * second[i] >= loss) reached++;
  return reached < rank;
}

/** VAR_BACKTEST's exceedances at 99% for all nine portfolios, which share each day's fit and draws. */
async function backtestAll(title, prices, options) {
  const settings: any = bindCall(varBacktest, [prices, 1, options]).settings;
  const { window, draws } = settings;
  const returns = [0, 1].map((j) => logReturns(Float64Array.from(prices, (row) => row[j])));
  const unitLosses = returns.map(() => new Float64Array(draws));
  const hits = PORTFOLIOS.map(() => []);
  for (let t = window; t < returns[0].length; t++) {
    const past = returns.map((all) => all.subarray(0, t));
    const day = {
      names: ["a", "b"],
      positions: Float64Array.of(1, 1),
      past,
      window,
      step: t - window,
    };
    let filled = 0;
    simulateLosses(planSimulation(day, settings, unwatched), unwatched, ({ length }, byAsset) => {
      byAsset.forEach((losses, j) => unitLosses[j].set(losses.subarray(0, length), filled));
      filled += length;
    });
    PORTFOLIOS.forEach((units, k) => {
      const amounts: any = units.map((count, j) => count * prices[t][j]);
      const loss = sum(units.map((count, j) => count * (prices[t][j] - prices[t + 1][j])));
      hits[k].push(Number(exceeds(loss, unitLosses as any, amounts, tailSize(draws, 0.99))));
    });
  }

  // The short cut must agree with the function itself, up to a portfolio's second exceedance.
  const checked = hits[6].indexOf(1, hits[6].indexOf(1) + 1) + 1;
  const own = await run(
    "VAR_BACKTEST",
    prices.slice(0, window + checked + 1),
    [PORTFOLIOS[6]],
    `${options}; holdings=units`,
  );
  expect(records(own).map((day) => day.exceeded)).toEqual(hits[6].slice(0, checked));

  const rates = hits.map((days) => mean(days));
  const pValues = hits.map((days) => kupiecTest(sum(days), days.length, 0.99).pValue);
  const percent = (rate) => (100 * rate).toFixed(2);
  process.stdout.write(
    `${title}, ${options}, ${hits[0].length} days: ${rates.map(percent).join(" ")}; mean ${percent(mean(rates))}%; ` +
      `${pValues.filter((p) => p >= 0.05).length} pass, lowest p ${Math.min(...pValues).toPrecision(2)}\n`,
  );
  return { days: hits[0].length, rates, pValues };
}

const pair = (file, first) =>
  dataFile(file)
    .slice(1)
    .map((row) => row.slice(first, first + 2));

describeRealData("99% value at risk of the nine portfolios", () => {
  const currencies = () => pair("fx_dem_gbp_usd_1979_1994.csv", 1);

  test("with an EWMA it is exceeded on at most 1.5% of days on average, and 2% at worst", async () => {
    const { days, rates } = await backtestAll("DEM and GBP", currencies(), "volatility=ewma");
    expect(days).toBe(3469);
    expect(mean(rates)).toBeLessThanOrEqual(0.015);
    expect(Math.max(...rates)).toBeLessThanOrEqual(0.02);
  });

  test("with empirical margins too, all nine pass Kupiec's test", async () => {
    const { pValues } = await backtestAll("DEM and GBP", currencies(), BEST);
    expect(Math.min(...pValues)).toBeGreaterThanOrEqual(0.05);
  });

  test.each([1, 3, 5])(
    "that setting keeps those limits on Dow stocks %i and the next",
    async (first) => {
      const { rates } = await backtestAll(
        `Dow ${first}`,
        pair("px_dow30_1991_2000.csv", first),
        BEST,
      );
      expect(mean(rates)).toBeLessThanOrEqual(0.015);
      expect(Math.max(...rates)).toBeLessThanOrEqual(0.02);
    },
  );
});
