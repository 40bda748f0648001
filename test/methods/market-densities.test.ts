import { cumulativeMass } from "../../src/models/densities/density-table";
import { diffusionStep } from "../../src/models/densities/market/diffusion";
import { evenlySpaced } from "../../src/numerics/elementary";
import { normalCdf, normalPdf } from "../../src/numerics/normal";
import { Random } from "../../src/numerics/random";
import { mean, standardDeviation, sum } from "../../src/numerics/statistics";
import reference from "../reference/historical_density.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";

/** Of a price that starts at 100. */
function lognormal(drift, volatility, maturity) {
  const deviation = volatility * Math.sqrt(maturity);
  const rows = Array.from({ length: 1200 }, (_, i) => {
    const strike = 20 + i / 4;
    const score = (Math.log(strike / 100) - drift * maturity) / deviation + deviation / 2;
    return [strike, normalPdf(score) / (deviation * strike), normalCdf(score)];
  });
  return [["strike", "density", "cdf"], ...rows];
}

describe("SPD_HISTORICAL", () => {
  const prices = column(reference.prices);

  test("its diffusion and its bandwidth are those of the unbinned estimator in NumPy", async () => {
    const fast = "draws=1000; output=";
    const found = records(
      await run("SPD_HISTORICAL", prices, 0.1, `bandwidth=4; ${fast}diffusion`),
    );
    // Bins a hundredth of the range wide move a kernel sum by about (width / bandwidth)² / 12.
    found.forEach(({ volatility }, i) =>
      expect(volatility).toBeRelative(reference.volatility_at_bandwidth_4[i], 1e-3),
    );
    expect(await value("SPD_HISTORICAL", prices, 0.1, `${fast}bandwidth`)).toBeRelative(
      reference.gcv_bandwidth,
      0.05,
    );
  });

  test("a constant σ(S) gives Bachelier's normal law, which Milstein's term gets right in few steps", () => {
    const diffusion = {
      prices: evenlySpaced(90, 110, 101),
      sigmas: new Float64Array(101).fill(20),
      bandwidth: 1,
    };
    const move = diffusionStep(diffusion, "linear", { drift: 0, step: 0.05 }, new Random(1));
    const ends = Float64Array.from({ length: 200_000 }, () => Math.exp(move(move(Math.log(100)))));
    const [centre, sd] = [mean(ends), standardDeviation(ends)];
    expect(sd).toBeRelative(20 * Math.sqrt(0.1), 0.01);
    // Euler's scheme leaves a skewness of 0.1 here, and the Monte Carlo error is 0.005.
    expect(mean(ends.map((end) => ((end - centre) / sd) ** 3))).toBeWithin(0, 0.02);
  });

  test("a geometric Brownian history gives its lognormal, of mass one and with the forward as its mean", async () => {
    // Returns of equal size leave the estimator no noise.
    const size = 0.2 / Math.sqrt(252);
    const history = column(Array.from({ length: 101 }, (_, t) => 100 * Math.exp(size * (t % 2))));
    const table = records(await run("SPD_HISTORICAL", history, 0.25, "drift=0.03"));
    const [strikes, density] = ["strike", "density"].map((name) =>
      Float64Array.from(table, (row) => row[name]),
    );
    expect(cumulativeMass(strikes, density).at(-1)).toBeWithin(1, 1e-6);
    const moment = cumulativeMass(
      strikes,
      density.map((height, i) => height * strikes[i]),
    );
    expect(moment.at(-1)).toBeRelative(100 * Math.exp(0.0075), 1e-6);
    // Kolmogorov's 1% bound for 100,000 draws is 0.005.
    for (const { strike, cdf } of table)
      expect(cdf).toBeWithin(normalCdf((Math.log(strike / 100) - 0.0075) / 0.1 + 0.05), 0.005);
  });

  test("GARCH paths have the variance that the model's closed form forecasts", async () => {
    const forecast = records(
      await run("GARCH_FIT", prices, "data=prices; output=forecast; horizon=21"),
    );
    const table = records(await run("SPD_HISTORICAL", prices, 21 / 252, "method=garch"));
    const logs = table
      .slice(1)
      .map((row, i) => [Math.log(row.strike * table[i].strike) / 2, row.cdf - table[i].cdf]);
    const centre = sum(logs.map(([x, mass]) => x * mass));
    const variance = sum(logs.map(([x, mass]) => (x - centre) ** 2 * mass));
    expect(Math.sqrt(variance)).toBeRelative(forecast[20].total_volatility, 0.01);
  });

  test("its Monte Carlo error is the spread over seeds", async () => {
    const runs = await Promise.all(
      Array.from({ length: 30 }, (_, seed) =>
        named("SPD_HISTORICAL", prices, 0.02, `draws=2000; seed=${seed}; output=summary`),
      ),
    );
    const spread = standardDeviation(Float64Array.from(runs, ({ sd }) => sd));
    expect(mean(runs.map((summary) => summary.sd_error))).toBeRelative(spread, 0.35);
  });

  test("smoothing reaches a standard deviation nearby, and says so when it cannot", async () => {
    const summary = (more) =>
      named("SPD_HISTORICAL", prices, 0.1, `drift=0; draws=5000; output=summary; ${more}`);
    const { sd } = await summary("");
    expect((await summary(`sd=${1.1 * sd}`)).sd).toBeRelative(1.1 * sd, 1e-4);
    expect((await summary(`sd=${0.7 * sd}`)).warnings).toMatch("cannot bring");
  });

  test("returns, a short history, and a forward of another day are refused", async () => {
    const refusal = (...args) => expect(run("SPD_HISTORICAL", ...args)).rejects;
    await refusal(column(reference.prices.map((price) => price - 100.5)), 0.1).toThrow(
      "prices, not returns",
    );
    await refusal(prices, 0.1, "window=500").toThrow('400 returns, but "window" asks for 500');
    await refusal(prices, 0.1, "forward=3000").toThrow("far from the last price");
    await refusal(prices, 0.1, "forward=100; drift=0").toThrow("Keep one");
  });
});

describe("PRICING_KERNEL", () => {
  const [implied, historical] = [lognormal(0.03, 0.2, 0.5), lognormal(0.08, 0.2, 0.5)];

  test("under Black and Scholes it is the closed form (24), with a risk aversion of (μ − r) / σ²", async () => {
    const rows = records(await run("PRICING_KERNEL", implied, historical));
    expect(rows.find(({ strike }) => strike === 110).kernel).toBeWithin(0.9073176, 5e-8);
    rows.forEach((row) => expect(row.risk_aversion).toBeWithin(1.25, 1e-5));
    for (const table of [implied, implied.slice(250, 400)])
      expect(await value("PRICING_KERNEL", table, historical, "output=risk_aversion")).toBeWithin(
        1.25,
        1e-5,
      );
    const [first, last] = [rows[0], rows.at(-1)];
    const power = ({ strike, kernel }) => (strike * kernel) / (1 - 1.25);
    expect(last.utility).toBeRelative(power(last) - power(first), 1e-5);
    const discounted = records(await run("PRICING_KERNEL", implied, historical, 0.5, 0.03));
    expect(discounted[9].kernel).toBeRelative(Math.exp(-0.015) * rows[9].kernel, 1e-14);
  });

  test("a wider implied density makes the kernel rise from where the closed form turns", async () => {
    const wide = lognormal(0.03, 0.25, 0.5);
    const turn = 100 * Math.exp((0.5 * (0.06 / 0.04 + 0.00125 / 0.0625)) / (1 / 0.04 - 1 / 0.0625));
    const rising = await value("PRICING_KERNEL", wide, historical, "output=rising");
    expect(parseFloat(rising)).toBeWithin(turn, 0.3);
  });

  test("densities of different things, and half a discount, are refused", async () => {
    const other = historical.map((row, i) => (i ? [10 * row[0], row[1] / 10, row[2]] : row));
    await expect(run("PRICING_KERNEL", implied, other)).rejects.toThrow("of one underlying");
    await expect(run("PRICING_KERNEL", implied, historical, 0.5)).rejects.toThrow(
      "rate: discounting",
    );
  });
});

describe("SPD_TRADE", () => {
  const strikes = Array.from({ length: 29 }, (_, i) => 86 + i);
  const chainOf = async (smile) => {
    const price = (type) =>
      run("BS_PRICE", type, 100, column(strikes), 0.25, 0, column(strikes.map(smile)));
    const [calls, puts] = [await price("call"), await price("put")];
    return [
      ["strike", "call", "put"],
      ...strikes.map((strike, i) => [strike, calls[i][0], puts[i][0]]),
    ];
  };
  const skewed = (strike) => 0.2 - 0.002 * (strike - 100) + 1e-4 * (strike - 100) ** 2;
  const trade = async (options, smile = skewed) =>
    run("SPD_TRADE", await chainOf(smile), lognormal(0, 0.2, 0.25), 100, 0.25, 0, options);
  const summary = async (options, smile?) =>
    Object.fromEntries(await trade(`${options}; output=summary`, smile));
  const held = async (options) =>
    records(await trade(options)).map(
      ({ position, type, strike }) => `${position} ${type} ${strike}`,
    );
  const stretch = (position, type, from, to) =>
    strikes
      .filter((strike) => strike >= from && strike <= to)
      .map((strike) => `${position} ${type} ${strike}`);

  test("a skewed smile sets up the portfolios of the chapter's Tables 9.2 and 9.3", async () => {
    expect(await held("")).toEqual([
      ...stretch(-1, "put", 86, 95),
      ...stretch(1, "call", 105, 114),
    ]);
    expect((await held("trade=kurtosis")).sort()).toEqual(
      [
        stretch(-1, "put", 86, 90),
        stretch(1, "put", 91, 95),
        stretch(-1, "put", 96, 100),
        stretch(-1, "call", 100, 104),
        stretch(1, "call", 105, 109),
        stretch(-1, "call", 110, 114),
      ]
        .flat()
        .sort(),
    );
    expect((await summary("", (strike) => skewed(200 - strike))).trade).toBe("s2");
  });

  test("s1 pays 1 at 106 and 3 at 107, k1 never pays, and the opposite trades pay the opposite", async () => {
    const payoffs = async (name) => records(await trade(`trade=${name}; output=payoff`));
    const s1 = await payoffs("s1");
    expect([106, 107].map((at) => s1.find(({ price }) => price === at).payoff)).toEqual([1, 3]);
    const [k1, k2] = [await payoffs("k1"), await payoffs("k2")];
    k1.forEach(({ payoff }, i) => expect([payoff <= 0, payoff + k2[i].payoff]).toEqual([true, 0]));
    const { cash_flow: today, realised_net: net } = await summary("final_price=107");
    expect(net).toBeWithin(today + 3, 1e-12);
  });

  test("where the history is the market's own law, a trade is expected to lose its costs", async () => {
    const flat = () => 0.2;
    const turnover = sum(records(await trade("trade=k1", flat)).map(({ price }) => price));
    expect((await summary("trade=k1", flat)).expected_net).toBeWithin(-0.05 * turnover, 1e-5);
  });
});

describeRealData("on the DAX of 10 February 2012", () => {
  test.each(["diffusion", "garch"])(
    "method=%s leads to s1, and to a kernel that falls on the whole",
    async (method) => {
      const [header, ...days] = dataFile("px_dax_1990_2015.csv");
      const prices = [header, ...days.filter(([date]) => date <= "2012-02-10")];
      const chain = dataFile("opt_dax_2012-02-10.csv");
      const [spot, maturity] = [chain[1][2], 126 / 365];
      const options = `column=close; window=1000; draws=20000; drift=0.08; method=${method}`;
      const historical = await run("SPD_HISTORICAL", prices, maturity, options);
      expect(await value("SPD_TRADE", chain, historical, spot, maturity, "output=trade")).toBe(
        "s1",
      );
      const implied = await run("SPD", chain, spot, maturity);
      const aversion = await value("PRICING_KERNEL", implied, historical, "output=risk_aversion");
      // Black and Scholes give (0.08 − 0.01) / 0.25² = 1.1.
      expect(aversion).toBeWithin(1.1, 1);
    },
  );
});
