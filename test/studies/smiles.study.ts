import { mean } from "../../src/numerics/statistics";
import { describeRealData } from "../support/real-data";
import { named, records, run } from "../support/run";
import { daysOf, price, steps, worstGain } from "../support/smiles";

const report = (line) => process.stdout.write(`${line}\n`);

describeRealData("surfaces of real chains", () => {
  test.each([
    ["opt_dax_1997-01_XFGData9701.csv", 4, ""],
    ["panel_dax_calls_monthly_2010_2014.csv", 12, ""],
    ["panel_spy_calls_daily_2014_2015.csv", 25, "dividend=0.019"],
  ])(
    "no day of %s allows arbitrage between or beyond its quotes",
    async (file, every, options) => {
      const errors = [];
      for (const day of daysOf(file).filter((_, i) => i % every === 0)) {
        const rows = records(day);
        const [spot, rate] = [
          rows[0].spot ?? rows[0].spot_uncorrected,
          rows[rows.length >> 1].rate,
        ];
        const last = Math.max(...rows.map((row) => row.tau_years ?? row.days_to_expiry / 365));
        const maturities = steps(0.06, 0.96, 0.06).map((share) => last * share ** 2);
        const grid = `moneyness=${steps(0.2, 3, 0.01).join(" ")}; maturities=${maturities.join(" ")}`;
        expect(
          worstGain(records(await run("VOL_SURFACE", day, spot, rate, `${options}; ${grid}`))),
        ).toBeLessThan(1e-14);
        errors.push(
          (await named("VOL_SURFACE", day, spot, rate, `${options}; ${grid}; output=summary`)).rmse,
        );
      }
      report(
        `${file}: ${errors.length} days, mean error ${mean(errors)}, worst ${Math.max(...errors)}`,
      );
    },
    200_000,
  );

  // Table 3 of the EBBS thesis, whose surfaces have errors of 8.59% (local) and 10.24% (global).
  test.each([
    ["method=arbitrage_free", 0.0859],
    ["method=local_polynomial", 0.0859],
    ["method=local_polynomial; ebbs=global", 0.1024],
  ])(
    "%s prices a butterfly whose strikes were left out",
    async (options, published) => {
      const strikes = [2775, 2875, 2975];
      const expiry = Date.parse("1997-03-21");
      const errors = [];
      for (const [header, ...rows] of daysOf("opt_dax_1997-01_XFGData9701.csv")) {
        const days = (expiry - Date.parse(rows[0][0])) / 86_400_000;
        const isOut = (row) => row[2] === days && strikes.includes(row[3]);
        const calls = strikes.map((strike) =>
          rows.find((row) => isOut(row) && row[1] === "C" && row[3] === strike),
        );
        const [rate, spot, maturity] = [calls[0][6], calls[0][8], days / 365];
        const kept = [header, ...rows.filter((row) => !isOut(row))];
        const points = records(
          await run(
            "VOL_SURFACE",
            kept,
            spot,
            rate,
            `${options}; strikes=${strikes.join(" ")}; maturities=${maturity}`,
          ),
        );
        const fitted = points.map(
          ({ strike, moneyness, volatility }) =>
            (Math.exp(-rate * maturity) *
              strike *
              price(1, 100 * moneyness, maturity, volatility)) /
            (100 * moneyness),
        );
        const butterfly = ([low, middle, high]: number[]) => low - 2 * middle + high;
        errors.push(Math.abs(butterfly(fitted) / butterfly(calls.map((row) => row[4])) - 1));
      }
      report(`${options}: ${(100 * mean(errors)).toFixed(2)}%`);
      expect(mean(errors)).toBeLessThan(published);
    },
    200_000,
  );
});
