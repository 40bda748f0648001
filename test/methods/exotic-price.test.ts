import { exampleChain } from "../../src/methods/surfaces/smiles/example-chain";
import { loadMethod } from "../../src/methods/registry";
import { exampleCall } from "../../src/runtime/example";
import { optionsText } from "../../taskpane/form";
import reference from "../reference/exotic_prices.json";
import { named, records, run, runtime, value } from "../support/run";

const HESTON = "v0=0.04; kappa=1.5; theta=0.05; sigma=0.5; rho=-0.7";
const JUMPS = "lambda=0.8; jump_mean=-0.1; jump_sd=0.12";
const FLAT = "volatility=0.25";

const priced = (product, parameters, options, spot: any = 100, maturity = 1) =>
  named("EXOTIC_PRICE", product, spot, maturity, 0.03, parameters, `${options}; output=summary`);

/** Within four standard errors, which are small enough for that to mean something. */
function expectNear({ price, std_error }, truth, precision = 0.005) {
  expect(price).toBeWithin(truth, 4 * std_error);
  expect(std_error).toBeLessThan(precision * truth);
}

test.each(reference)("%s on %s with %s and %s matches QuantLib", async (...row: any[]) => {
  const [product, spot, parameters, options, truth] = row;
  const stepped = parameters === HESTON;
  const found = await priced(
    product,
    parameters,
    `${options}${stepped ? "; paths=16384" : ""}`,
    spot,
  );
  expectNear(found as any, truth, stepped ? 0.015 : 0.005);
});

test.each([
  ["HESTON_PRICE", HESTON],
  ["HESTON_PRICE", "v0=0.04; kappa=0.5; theta=0.04; sigma=1; rho=-0.9"],
  ["HESTON_PRICE", "v0=0.09; kappa=2; theta=0.04; sigma=1e-8; rho=-0.5"],
  ["HESTON_PRICE", "v0=0.09; kappa=2; theta=0.04; sigma=0; rho=-0.5"],
  ["HESTON_PRICE", "v0=0; kappa=2; theta=0.04; sigma=0.3; rho=1"],
  ["BATES_PRICE", `${HESTON}; ${JUMPS}`],
  ["MERTON_PRICE", `volatility=0.2; ${JUMPS}`],
])("a European option matches %s with %s", async (name, parameters) => {
  const truth = await value(name, "put", 100, 100, 1, 0.03, parameters, "dividend=0.02");
  const options = "type=put; dividend=0.02; paths=16384; steps=32";
  expectNear((await priced("european", parameters, options)) as any, truth, 0.015);
});

test("a cliquet without a global floor is a sum of call spreads", async () => {
  const call = (strike) => value("BS_PRICE", "call", 1, strike, 0.25, 0.03, 0.25);
  const period = -0.05 + Math.exp(0.03 / 4) * ((await call(0.95)) - (await call(1.1)));
  const terms = "fixings=4; local_floor=-5%; local_cap=10%; global_floor=-1";
  expectNear((await priced("cliquet", FLAT, terms)) as any, 4 * period * Math.exp(-0.03));
  const pinned = await priced("cliquet", FLAT, "global_floor=0.1; global_cap=0.1; paths=256");
  expect(pinned.price).toBeWithin(0.1 * Math.exp(-0.03), 1e-15);
});

test("the papers' cliquet pays between 0 and 0.24", async () => {
  const sure = (dividend) => priced("cliquet", "volatility=0", `dividend=${dividend}; paths=256`);
  expect((await sure(-0.5)).price).toBeWithin(0.24 * Math.exp(-0.03), 1e-15);
  expect((await sure(0.5)).price).toBe(0);
});

test("a barrier on fixings is a continuous one moved as Broadie, Glasserman and Kou say", async () => {
  const moved = 85 * Math.exp((-0.5826 * 0.25) / Math.sqrt(50));
  const { price } = await priced("down_and_out", FLAT, `barrier=${moved}; monitoring=continuous`);
  expectNear((await priced("down_and_out", FLAT, "barrier=85; fixings=50")) as any, price);
});

test("with one fixing, lookback and Asian options are European", async () => {
  const truth = await value("BS_PRICE", "call", 100, 100, 1, 0.03, 0.25);
  for (const product of ["lookback", "floating_lookback", "asian"])
    expectNear((await priced(product, FLAT, "fixings=1; steps=4")) as any, truth);
});

test("assets that move as one make a basket a single asset, also with stochastic variance", async () => {
  const tied = HESTON.replace("-0.7", "-1");
  const truth = await value("HESTON_PRICE", "call", 100, 100, 1, 0.03, tied);
  const options = "correlation=1; paths=8192; steps=32";
  expectNear((await priced("basket", tied, options, [[100], [100]])) as any, truth);
  const second = await value("HESTON_PRICE", "call", 100, 100, 1, 0.03, HESTON);
  const alone = "correlation=1 -0.5 -0.5 1; weights=0 1; paths=8192; steps=32";
  expectNear((await priced("basket", HESTON, alone, "50 100")) as any, second, 0.01);
});

test("quasi-random points beat random ones, and more so with the bridge", async () => {
  const error = async (options) =>
    (await priced("asian", FLAT, `fixings=32; paths=8192; ${options}`)).std_error;
  const plain = await error("sampling=random");
  expect(await error("sampling=halton")).toBeLessThan(plain / 3);
  expect(await error("sampling=sobol")).toBeLessThan(plain / 8);
  expect(await error("sampling=sobol")).toBeLessThan(await error("bridge=false"));
});

test("the local volatility of VOL_SURFACE gives back the quotes it came from", async () => {
  const chain = exampleChain();
  const local = await run("VOL_SURFACE", chain, "spot=100; rate=0.03; output=local_volatility");
  for (const { strike, put } of records(chain).filter(
    (q) => q.maturity === 1 && q.strike % 18 === 10 && q.strike > 70,
  )) {
    const found = await priced(
      "european",
      local,
      `type=put; strike=${strike}; dividend=0.01; paths=8192`,
    );
    const volatility = (price) => value("IMPLIED_VOL", "put", 100, strike, 1, 0.03, price, 0.01);
    // A third of a point of volatility, which is inside a usual spread.
    expect(await volatility(found.price)).toBeWithin(await volatility(put), 0.0033);
  }
  expect((await priced("asian", local, "paths=256", 100, 2)).warnings).toMatch("held constant");
  await expect(priced("asian", local, "", 5000)).rejects.toThrow("outside the local volatilities");
});

test("calibration risk: the comparison of CALIBRATE gives a price for each error measure", async () => {
  const [quotes, model, options] = await exampleCall(runtime, await loadMethod("CALIBRATE"));
  const fits = await run("CALIBRATE", quotes, model, `${options}; output=comparison`);
  const cliquet = (parameters, output) =>
    run(
      "EXOTIC_PRICE",
      "cliquet",
      100,
      1,
      0.03,
      parameters,
      `paths=1024; steps=12; output=${output}`,
    );
  const rows = records(await cliquet(fits, "comparison"));
  expect(rows.map((row) => row.parameters)).toEqual(fits[0].slice(1));
  expect(await cliquet(fits, "price")).toEqual(rows.map((row) => [row.price]));
  const volume = await run("CALIBRATE", quotes, model, `${options}; error=volume`);
  expect(await cliquet(volume, "price")).toEqual([[rows[4].price]]);
  expect(rows[4].ratio_std_error).toBeLessThan(rows[4].std_error / rows[4].price / 3);
});

test("the dialog keeps a product's terms when the product stands in a cell", async () => {
  const method = await loadMethod("EXOTIC_PRICE");
  expect(optionsText(method, { product: "Sheet1!G6", type: "put" })).toBe("type=put");
  expect(optionsText(method, { product: "cliquet", type: "put" })).toBe("");
});

test("warnings name a barrier that is reached, too few paying paths, and a wild model", async () => {
  const knocked = await priced("up_and_out", FLAT, "barrier=95; paths=256");
  expect(knocked).toMatchObject({ price: 0, warnings: expect.stringMatching("already knocked") });
  expect((await priced("european", FLAT, "strike=250")).warnings).toMatch("paid, too few");
  expect((await priced("european", "volatility=2", "", 100, 20)).warnings).toMatch(
    "of the forward",
  );
});

test.each([
  ["up_and_out", 100, FLAT, "", "up_and_out needs one"],
  ["asian", 100, FLAT, "barrier=90", "barrier: it has an effect only with"],
  ["asian", 100, FLAT, "strike=0", "may be a blank"],
  ["asian", "100 90", FLAT, "", "asian is on one asset"],
  ["basket", 100, FLAT, "", "basket is on several assets"],
  ["basket", "1 2", FLAT, "", "correlation: 2 assets need"],
  ["basket", "1 2 3", FLAT, "correlation=-0.9", "negative eigenvalue"],
  ["basket", "1 2", FLAT, "correlation=1 0.2 0.3 1", "must be symmetric"],
  ["basket", "1 2 3", "volatility=0.1 0.2", "correlation=0", "found 2 sets, but spot has 3"],
  ["cliquet", 100, FLAT, "local_cap=8", "write 0.08"],
  ["cliquet", 100, FLAT, "local_floor=0.1", "lies below the floor"],
  ["asian", 100, "volatility=20", "", "For 20%, write 0.2"],
  ["asian", 100, "v0=0.04; rho=0", "", "needs kappa, theta, sigma"],
  ["asian", 100, HESTON, "paths=100000000", "too many here"],
])("%s on %s with %s and %j is refused", (product, spot, parameters, options, message) =>
  expect(priced(product, parameters, options, spot)).rejects.toThrow(message),
);
