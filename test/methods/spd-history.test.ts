import { tailShare } from "../../src/models/densities/market/corridor";
import { blackScholesPrice } from "../../src/models/options/black-scholes";
import { normalCdf, normalQuantile } from "../../src/numerics/normal";
import { Random } from "../../src/numerics/random";
import { dataFile, describeRealData } from "../support/real-data";
import { named, records, run } from "../support/run";

describe("the test of a corridor", () => {
  test("holds its size on overlapping forecasts, where the paper's limits reject far too often", () => {
    const [count, horizon, runs] = [250, 30, 400];
    const random = new Random(1);
    const rejected = { overlap: 0, sample: 0 };
    for (let trial = 0; trial < runs; trial++) {
      let level = 0;
      const walk = Array.from({ length: count + horizon }, () => (level += random.normal()));
      const dates = Float64Array.from({ length: count }, (_, t) => t);
      const probabilities = dates.map((t) =>
        normalCdf((walk[t + horizon] - walk[t]) / Math.sqrt(horizon)),
      );
      for (const limits of ["overlap", "sample"] as const) {
        const { share, error } = tailShare(
          { dates, probabilities, horizon },
          { mass: 0.05, bothEnds: true },
          limits,
        );
        rejected[limits] += Number(Math.abs(share - 0.05) > 1.96 * error) / runs;
      }
    }
    // The standard error of a share of 5% is 0.011.
    expect(rejected.overlap).toBeWithin(0.05, 0.03);
    expect(rejected.sample).toBeGreaterThan(0.25);
  });

  test("two forecasts that half overlap have Sheppard's covariance of 1/12, and distant ones none", () => {
    const variance = (gap) =>
      tailShare(
        { dates: Float64Array.of(0, gap), probabilities: Float64Array.of(0.2, 0.7), horizon: 10 },
        { mass: 0.5, bothEnds: false },
        "overlap",
      ).error ** 2;
    expect(variance(5)).toBeRelative((1 / 2 + 2 / 12) / 4, 1e-14);
    expect(variance(10)).toBeRelative(1 / 8, 1e-14);
  });
});

describe("SPD_HISTORY of Black-Scholes quotes", () => {
  const spots = [100, 103, 96, 118, 101, 99];
  const quotes = [
    ["date", "days", "spot", "strike", "call", "put"],
    ...spots.flatMap((spot, week) =>
      (week === 4 ? [35] : [7, 35]).flatMap((days) =>
        [-6, -3, -1, 0, 1, 3, 6].map((step) => {
          const terms = { spot, strike: spot + step, maturity: days / 365, rate: 0, dividend: 0 };
          const prices = ([1, -1] as const).map((type) =>
            blackScholesPrice({ ...terms, type }, 0.25),
          );
          return [45_000 + 7 * week, days, spot, spot + step, ...prices];
        }),
      ),
    ),
  ];
  const call = [quotes, 14 / 365, "method=lognormal"] as const;
  const deviation = 0.25 * Math.sqrt(14 / 365);

  test("has the lognormal's corridor and probabilities, between the expiries", async () => {
    const days = records(await run("SPD_HISTORY", ...call));
    days.slice(0, 4).forEach((day, week) => {
      const upper = spots[week] * Math.exp(deviation * (normalQuantile(0.975) - deviation / 2));
      expect(day.upper).toBeRelative(upper, 1e-5);
      expect(day.sd).toBeRelative(spots[week] * Math.sqrt(Math.expm1(deviation ** 2)), 1e-4);
      expect(day.realised).toBe(spots[week + 2]);
      const score = Math.log(spots[week + 2] / spots[week]) / deviation + deviation / 2;
      expect(day.probability).toBeWithin(normalCdf(score), 1e-5);
    });
    expect(days[4].sd.message).toMatch("not between");
    expect(days[5].probability.message).toMatch("no day one maturity after");
  });

  test("counts the outcomes inside, and names the day that failed", async () => {
    const summary = await named(
      "SPD_HISTORY",
      quotes,
      14 / 365,
      "method=lognormal; output=summary",
    );
    expect(summary).toMatchObject({ days: 5, outcomes: 4, coverage: 0.5 });
    expect(summary.warnings).toMatch("no density on 1 day. On 2023-04-12");
  });

  test("one day, no spot, and a maturity beyond all expiries are refused", async () => {
    await expect(run("SPD_HISTORY", quotes.slice(0, 15), 0.04)).rejects.toThrow(
      "For one day, use SPD",
    );
    const spotless = quotes.map((row) => row.toSpliced(2, 1));
    await expect(run("SPD_HISTORY", spotless, 0.04)).rejects.toThrow('Add a column "spot"');
    await expect(run("SPD_HISTORY", quotes, 2)).rejects.toThrow("no day gives a density");
  });
});

describeRealData("SPD_HISTORY on the DAX of January 1997", () => {
  test("every day has SPD's own density at 45 days", async () => {
    const quotes = dataFile("opt_dax_1997-01_XFGData9701.csv");
    const options = "method=constrained; underlying_column=spot_uncorrected";
    const days = records(await run("SPD_HISTORY", quotes, 45 / 365, options));
    expect(days.filter(({ lower, spot, upper }) => lower < spot && spot < upper)).toHaveLength(21);
    const { date, spot, sd } = days[7];
    const own = await named(
      "SPD",
      quotes,
      spot,
      45 / 365,
      `${options}; date=${date}; output=summary`,
    );
    expect(sd).toBeRelative(own.sd, 1e-12);
  });
});
