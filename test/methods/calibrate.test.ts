import { transpose } from "../../src/cells/cell";
import { exampleQuotes } from "../../src/methods/options/example-quotes";
import { volumeWeights } from "../../src/models/options/calibration-targets";
import { Random } from "../../src/numerics/random";
import { dot, mean, standardDeviation } from "../../src/numerics/statistics";
import quantLib from "../reference/calibration.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";

const HESTON = { v0: 0.05, kappa: 2, theta: 0.08, sigma: 0.7, rho: -0.6 };
const JUMPS = { lambda: 0.5, jump_mean: -0.12, jump_sd: 0.1 };
const MARKET = "spot=100; rate=0.03; dividend=0.01";
const STRIKES = [80, 90, 100, 110, 120];

async function quotesOf(model, parameters, maturities = [0.2, 0.6, 1.5]) {
  const vols = await run(
    `${model.toUpperCase()}_PRICE`,
    ...["call", 100, column(STRIKES), [maturities], 0.03, Object.entries(parameters)],
    "dividend=0.01; output=implied_vol",
  );
  const rows = maturities.flatMap((maturity, j) =>
    STRIKES.map((strike, i) => [maturity, strike, vols[i][j]]),
  );
  return [["maturity", "strike", "iv"], ...rows] as any[][];
}
const summary = (quotes, model, options) =>
  named("CALIBRATE", quotes, model, `${options}; output=summary`);

test.each([
  ...["absolute_price", "relative_price", "absolute_vol", "relative_vol", "volume"].map((error) => [
    "heston",
    error,
    HESTON,
  ]),
  ["bates", "relative_vol", { ...HESTON, ...JUMPS }],
  ["merton", "relative_vol", { volatility: 0.2, ...JUMPS }],
] as any)("%s is recovered under the error %s", async (model, error, truth) => {
  const found = await named(
    "CALIBRATE",
    await quotesOf(model, truth),
    model,
    `${MARKET}; error=${error}`,
  );
  expect(Object.keys(found)).toEqual(Object.keys(truth));
  for (const name of Object.keys(truth)) expect(found[name]).toBeRelative(truth[name], 1e-5);
});

test("each error measure is lowest in its own fit, which the pricing function reproduces", async () => {
  const options = "spot=100; rate=0.03; dividend=0";
  const measures = ["absolute_price", "relative_price", "absolute_vol", "relative_vol", "volume"];
  const fits = await Promise.all(
    measures.map((error) => summary(exampleQuotes(), "heston", `${options}; error=${error}`)),
  );
  measures.forEach((error, i) =>
    expect(fits[i][`${error}_error`]).toBe(Math.min(...fits.map((fit) => fit[`${error}_error`]))),
  );
  const parameters = await run("CALIBRATE", exampleQuotes(), "heston", options);
  const rows = records(await run("CALIBRATE", exampleQuotes(), "heston", `${options}; output=fit`));
  let squares = 0;
  for (const { type, strike, maturity, price, fitted_price, weight } of rows) {
    expect(await value("HESTON_PRICE", type, 100, strike, maturity, 0.03, parameters)).toBeWithin(
      fitted_price,
      1e-10,
    );
    expect(weight).toBeWithin(
      1 / 3 / rows.filter((row) => row.maturity === maturity).length,
      1e-15,
    );
    squares += weight * (fitted_price / price - 1) ** 2;
  }
  expect(fits[3].relative_price_error).toBeRelative(Math.sqrt(squares), 1e-10);
});

test("Feller's condition binds when asked for, and only where the data breaks it", async () => {
  const held = await summary(await quotesOf("heston", HESTON), "heston", `${MARKET}; feller=true`);
  expect(held.feller_ratio).toBeWithin(1, 1e-12);
  expect(held.warnings).toMatch("At a limit of the search: sigma");
  const tame = await quotesOf("heston", { ...HESTON, sigma: 0.3 });
  expect((await summary(tame, "heston", `${MARKET}; feller=true`)).sigma).toBeWithin(0.3, 1e-6);
});

test("standard errors are the spread of the estimates over noisy quotes", async () => {
  const [header, ...rows] = await quotesOf("heston", HESTON, [0.2, 0.5, 1, 2]);
  const random = new Random(1);
  const fits = [];
  for (let trial = 0; trial < 24; trial++) {
    const noisy = rows.map((row) => row.with(2, row[2] * (1 + 0.003 * random.normal())));
    fits.push(
      records(await run("CALIBRATE", [header, ...noisy], "heston", `${MARKET}; generations=0`)),
    );
  }
  for (let k = 0; k < 5; k++) {
    const spread = standardDeviation(Float64Array.from(fits, (fit) => fit[k].estimate));
    // A deviation from 24 draws is good to 15%.
    expect(mean(fits.map((fit) => fit[k].std_error)) / spread).toBeWithin(1, 0.45);
  }
});

test("the volume error's region has the area 55/18, and its weights integrate over it", () => {
  const strings = [0.1, 1, 2.5, 5].map((maturity) => ({
    maturity,
    targets: [20, 85, 100, 107, 115].map((strike) => ({ strike })),
  }));
  const { area, weights } = volumeWeights(strings as any, 100, [1 / 3, 4]);
  expect(area).toBeWithin(55 / 18, 1e-14);
  const over = (f) =>
    dot(
      weights,
      strings.flatMap((s) => s.targets.map((t) => f(s.maturity, t.strike))),
    );
  expect(over(() => 1)).toBeWithin(1, 1e-14);
  expect(over((_, strike) => Number(strike === 20))).toBe(0);
  const moment = (t) => 0.2 * t ** 2 + (0.2 * t ** 3) / 3;
  expect(over((maturity) => maturity)).toBeWithin((moment(4) - moment(1 / 3)) / area, 1e-14);
});

test("the spot and each expiry's rate may be columns, also with gaps and in rows", async () => {
  const [header, ...rows] = await quotesOf("heston", HESTON);
  const byStrike = rows
    .toSorted((a, b) => a[1] - b[1])
    .map((row) => [...row, 100, row[0] / 10 - 0.03]);
  const table = [[...header, "Spot", "Rate"], ...byStrike.with(0, byStrike[0].with(2, null))];
  for (const range of [table, transpose(table)]) {
    const fit = records(await run("CALIBRATE", range, "black_scholes", "output=fit"));
    expect(fit).toHaveLength(14);
    for (const { maturity, rate, forward } of fit) {
      expect(rate).toBe(maturity / 10 - 0.03);
      expect(forward).toBeRelative(100 * Math.exp(rate * maturity), 1e-14);
    }
  }
  await expect(run("CALIBRATE", table.with(2, table[2].with(4, 3)))).rejects.toThrow(
    "For 3%, write 0.03",
  );
});

test("too little data is refused or flagged", async () => {
  const one = await quotesOf("heston", HESTON, [0.2]);
  await expect(run("CALIBRATE", one)).rejects.toThrow('add "spot="');
  await expect(run("CALIBRATE", one, "bates", MARKET)).rejects.toThrow("needs at least 8");
  await expect(summary(one, "heston", `${MARKET}; error=volume`)).rejects.toThrow("two maturities");
  expect((await summary(one, "heston", MARKET)).warnings).toMatch("Fewer than three maturities");
});

describeRealData("on the DAX options of 1999-01-04", () => {
  const dax = () => dataFile("opt_dax_1999-01-04_volsurfdata2.csv");

  test.each(Object.keys(quantLib))(
    "Heston's %s error is no larger than QuantLib's",
    async (error) => {
      const found = await summary(dax(), "heston", `weights=quote; error=${error}`);
      expect(found.observations).toBe(236);
      expect(found[`${error}_error`]).toBeLessThan(quantLib[error].error);
      expect(found.rho).toBeWithin(quantLib[error].parameters.rho, 0.01);
    },
  );

  test("Bates beats the published mean squared relative error of 0.00381", async () => {
    const found = await summary(dax(), "bates", "weights=quote; side=all; error=relative_price");
    expect(found.relative_price_error ** 2).toBeLessThan(0.00381);
  });
});
