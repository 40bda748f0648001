import { mean } from "../../src/numerics/statistics";
import { dataFile, describeRealData } from "../support/real-data";
import { named, records, run } from "../support/run";
import { expectHighestLikelihood } from "../support/stable-likelihood";

test.each([0, 0.6])(
  "on 30 draws with alpha 0.5 and beta %d the likelihood is true and highest",
  (beta) => expectHighestLikelihood(30, 0.5, beta),
);

test("on stable samples the p-values of STABLE_TEST are uniform", async () => {
  const tables = [];
  for (let seed = 1; seed <= 200; seed++) {
    const sample = await run("STABLE_RAND", 200, 1.6, 0.3, `seed=${seed}`);
    tables.push(records(await run("STABLE_TEST", sample, `replications=19; seed=${1000 + seed}`)));
  }
  for (const row of [0, 1]) {
    for (const level of [0.05, 0.25, 0.5]) {
      const rejected = mean(tables.map((table) => Number(table[row].p_value <= level)));
      expect(rejected).toBeWithin(level, 3 * Math.sqrt((level * (1 - level)) / tables.length));
    }
  }
});

describeRealData("on the papers' data", () => {
  test.each([
    ["px_djia_1987_1994.csv", [0.02, 0.5]],
    ["px_boeing_1997_2003.csv", [0.18, 0.8]],
  ])("STABLE_TEST gives the chapter's p-values for %s", async (file, printed) => {
    const rows = records(await run("STABLE_TEST", dataFile(file), "data=prices"));
    // Both sides simulate 1,000 samples.
    printed.forEach((p, i) =>
      expect(rows[i].p_value).toBeWithin(p, 3 * Math.SQRT2 * rows[i].p_std_error),
    );
    expect(Math.max(rows[2].p_value, rows[3].p_value)).toBeLessThan(0.005);
  });

  test.each([
    ["model=ghada", [[1, 1]]],
    ["model=ica; days=1000", [[1, 1]]],
    ["model=ica; days=1000; family=hyperbolic", [[-1, 2]]],
  ])("99%% VaR of DEM and GBP passes Kupiec's test with %s", async (options, positions) => {
    const prices = dataFile("fx_dem_gbp_usd_1979_1994.csv");
    const found = await named("VAR_BACKTEST", prices, positions, `${options}; output=summary`);
    expect(found.failed_days).toBe(0);
    expect(found.kupiec_p).toBeGreaterThan(0.05);
  });
});
