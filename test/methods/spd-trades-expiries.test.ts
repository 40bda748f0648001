import { Random } from "../../src/numerics/random";
import { mean } from "../../src/numerics/statistics";
import {
  black,
  coverage,
  lognormal,
  misplacedMass,
  steps,
  wanderingTrades,
} from "../support/chains";
import { named, records, run, value } from "../support/run";

describe("trades", () => {
  const truth = (strike) => lognormal(100, strike, 0.08);
  const error = async (chain, options) =>
    misplacedMass(await run("SPD", chain, 100, 0.25, 0, options), truth, 92, 108);

  test("the intraday covariance finds the closing density, where pooled trades do not", async () => {
    const random = new Random(3);
    const errors = { intraday: [], independent: [] };
    for (let day = 0; day < 4; day++) {
      const chain = wanderingTrades(random).map((row) => row.slice(0, 4));
      for (const covariance in errors)
        errors[covariance].push(await error(chain, `method=constrained; covariance=${covariance}`));
      const found = await named("SPD", chain, 100, 0.25, 0, "method=constrained; output=summary");
      expect(found.covariance).toBe("intraday");
      // The last trades are about 0.05 apart.
      expect(found.mean).toBeWithin(100, 0.1);
    }
    expect(mean(errors.intraday)).toBeLessThan(mean(errors.independent) / 2);
  });

  test("a column of the underlying moves every trade to the spot", async () => {
    const chain = wanderingTrades(new Random(4));
    expect(await value("SPD", chain, 100, 0.25, 0, "output=forward")).toBeWithin(100, 0.02);
    await expect(run("SPD", chain, 150, 0.25, 0)).rejects.toThrow(
      "that the chain gives for the underlying",
    );
    const ticker = chain.map((row, i) => row.with(4, i ? "DAX" : "underlying"));
    expect(await run("SPD", ticker, 100, 0.25, 0)).toEqual(
      await run(
        "SPD",
        chain.map((row) => row.slice(0, 4)),
        100,
        0.25,
        0,
      ),
    );
  });

  test("times may be numbers, clock times or time stamps", async () => {
    const [header, ...rows] = wanderingTrades(new Random(5), 200).map((row) => row.slice(0, 4));
    const stamp = (minutes) => new Date(Date.UTC(2024, 0, 15, 9, minutes)).toISOString();
    const sd = (name, written) =>
      value(
        "SPD",
        [header.with(0, name), ...rows.map((row) => row.with(0, written(row[0])))],
        100,
        0.25,
        0,
        "method=constrained; covariance=intraday; output=sd",
      );
    const expected = await sd("time", (minutes) => minutes);
    expect(await sd("Time", (minutes) => stamp(minutes).slice(11, 19))).toBeRelative(
      expected,
      1e-5,
    );
    expect(await sd("timestamp", stamp)).toBeRelative(expected, 1e-5);
    await expect(sd("note", () => "x")).rejects.toThrow("needs the time of every trade");
  });
});

describe("between expiries", () => {
  const forward = (years) => 100 * Math.exp(0.03 * years);
  const chainOf = (deviations) => [
    ["maturity", "strike", "call", "put"],
    ...[0.1, 0.5].flatMap((years, n) =>
      steps(-3, 3, 0.25).map((z) => {
        const strike = Math.round(1000 * Math.exp(z * deviations[n])) / 10;
        return [
          years,
          strike,
          ...[1, -1].map(
            (sign) => Math.exp(-0.05 * years) * black(sign, forward(years), strike, deviations[n]),
          ),
        ];
      }),
    ),
  ];
  const chain = chainOf([0.2 * Math.sqrt(0.1), 0.2 * Math.sqrt(0.5)]);
  const summary = (options) => named("SPD", chain, 100, 0.25, null, `${options}; output=summary`);

  test.each(["spline", "rookley", "lognormal"])(
    "%s gives the lognormal of a flat surface",
    async (method) => {
      const table = await run("SPD", chain, 100, 0.25, null, `method=${method}`);
      for (const { strike, density } of records(table))
        expect(density).toBeWithin(lognormal(forward(0.25), strike, 0.1), 2e-6);
      const found = await summary(`method=${method}`);
      expect(found.mean).toBeRelative(forward(0.25), 1e-6);
      expect(found.rate).toBeWithin(0.05, 1e-9);
      expect(found.warnings).toMatch("between those of 0.1 (37 days) and 0.5 (183 days)");
    },
  );

  test("the mixture has the linear variance of Härdle and Hlávka, and more kurtosis", async () => {
    const found = await summary("interpolation=mixture");
    const variance = 0.625 * Math.expm1(0.004) + 0.375 * Math.expm1(0.02);
    expect(found.sd).toBeRelative(forward(0.25) * Math.sqrt(variance), 1e-4);
    expect(found.kurtosis).toBeGreaterThan((await summary("")).kurtosis + 1);
  });

  test("bands, calendar arbitrage, and maturities beyond the chain", async () => {
    const random = new Random(6);
    const noisy = chain.map((row, i) =>
      row.map((x, j) => (i && j > 1 ? x * (1 + 0.01 * random.normal()) : x)),
    );
    const bands = await run(
      "SPD",
      noisy,
      100,
      0.25,
      0.05,
      "method=sobolev; output=bands; draws=99",
    );
    expect(
      coverage(bands, (strike) => lognormal(forward(0.25), strike, 0.1)).pointwise,
    ).toBeGreaterThan(0.8);
    expect(await value("SPD", chainOf([0.12, 0.1]), 100, 0.25, "output=warnings")).toMatch(
      "calendar arbitrage",
    );
    await expect(run("SPD", chain, 100, 0.75)).rejects.toThrow("matches no expiry");
  });
});
