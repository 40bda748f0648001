import fc from "fast-check";
import reference from "../reference/model_prices.json";
import { column, run, value } from "../support/run";

const text = (parameters) =>
  Object.entries(parameters)
    .map(([name, entry]) => `${name}=${entry}`)
    .join("; ");
const functionFor = (p) =>
  "volatility" in p ? "MERTON_PRICE" : "lambda" in p ? "BATES_PRICE" : "HESTON_PRICE";
const price = (p, strike, maturity, rate, options = "", type = "call") =>
  value(functionFor(p), type, 100, strike, maturity, rate, text(p), options);

/** What is promised: 1e-8 of the spot. */
const PROMISE = 1e-6;
const HESTON = { v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.3, rho: -0.7 };
const DESIGN = { v0: 0.2, kappa: 10, theta: 0.2, sigma: 0.7, rho: -0.5 };

test.each(["quantlib", "mpmath"])("calls and puts match %s to 1e-11 of the spot", async (peer) => {
  for (const [p, strike, maturity, rate, dividend, call] of reference[peer]) {
    const parity = 100 * Math.exp(-dividend * maturity) - strike * Math.exp(-rate * maturity);
    const both = await run(
      functionFor(p),
      ...[[["call", "put"]], 100, strike, maturity, rate, text(p), `dividend=${dividend}`],
    );
    expect(both[0][0]).toBeWithin(call, 1e-9);
    expect(both[0][1]).toBeWithin(call - parity, 1e-9);
  }
});

test("the FFT keeps the promise, or says that it cannot", async () => {
  let refused = 0;
  const cases = [...reference.quantlib, ...reference.mpmath.filter((_, i) => i % 3 === 0)];
  for (const [p, strike, maturity, rate, dividend, call] of cases as any) {
    const options = `dividend=${dividend}; method=fft`;
    const found = await price(p, strike, maturity, rate, options).catch((error) => error);
    if (typeof found === "number") expect(found).toBeWithin(call, PROMISE);
    else {
      expect(found.message).toMatch('Leave out "method=fft"');
      expect(reference.quantlib.some((row) => row[0] === p)).toBe(false);
      refused++;
    }
  }
  expect(refused).toBeLessThan(cases.length / 4);
});

test("the design of Borak, Detlefsen and Härdle, by both methods", async () => {
  const prices = [28.912018, 23.162817, 18.36393, 14.431662, 11.258657];
  for (const method of ["method=exact", "method=fft"]) {
    for (const [i, expected] of prices.entries())
      expect(await price(DESIGN, 80 + 10 * i, 1, 0.02, method)).toBeWithin(expected, 5e-7);
    // The printed transform gives NaN here. The value is mpmath's and QuantLib's.
    expect(await price(DESIGN, 100, 5, 0.02, method)).toBeWithin(41.1427264894, 5e-7);
  }
});

test("with the paper's grid the FFT is right at a node, and too high between two", async () => {
  const paper = "method=fft; damping=0.75; points=512; step=0.25; interpolation=linear";
  const error = async (strike) =>
    (await price(DESIGN, strike, 1, 0.02, paper)) - (await price(DESIGN, strike, 1, 0.02));
  const forward = 100 * Math.exp(0.02);
  expect(await error(forward)).toBeWithin(0, PROMISE);
  expect(await error(forward * Math.exp(Math.PI / 128))).toBeWithin(0.015, 0.01);
});

test("the mean parameters of Detlefsen and Härdle, which break Feller's condition", async () => {
  const heston = { v0: 0.08, kappa: 1.32, theta: 0.07, sigma: 0.43, rho: -0.77 };
  const bates = { v0: 0.07, kappa: 1.43, theta: 0.07, sigma: 0.43, rho: -0.95 };
  const jumps = { lambda: 0.5, jump_mean: 0.06, jump_sd: 0.09 };
  for (const [p, prices] of [
    [heston, [11.773239, 17.037837, 21.371894]],
    [{ ...bates, ...jumps }, [11.715064, 17.169999, 21.664726]],
  ] as any) {
    for (const years of [1, 2, 3])
      expect(await price(p, 100, years, 0.03)).toBeWithin(prices[years - 1], 5e-7);
  }
  // The printed transform crosses a branch cut here, and gives 28.487.
  const winding = { v0: 0.08, kappa: 1.56, theta: 0.07, sigma: 0.45, rho: -0.89 };
  expect(await price(winding, 100, 5, 0.03)).toBeWithin(28.626, 5e-4);
});

test("ten years, and one day at a far strike", async () => {
  const long = { v0: 0.0175, kappa: 1.5768, theta: 0.0398, sigma: 0.5751, rho: -0.5711 };
  expect(await price(long, 100, 10, 0)).toBeWithin(22.3189457912, 1e-10);
  expect(await price(HESTON, 200, 1 / 365, 0)).toBe(0);
  expect(await price(HESTON, 200, 1 / 365, 0, "", "put")).toBe(100);
  await expect(price(HESTON, 200, 1 / 365, 0, "output=implied_vol")).rejects.toThrow("too near");
});

test("without volatility of volatility it is Black-Scholes with the mean variance", async () => {
  const volatility = Math.sqrt(0.04 + (0.05 * (1 - Math.exp(-3))) / 3);
  const expected = await value("BS_PRICE", "call", 100, 110, 2, 0.03, volatility);
  for (const sigma of [0, 1e-200, 1e-12]) {
    const p = { ...HESTON, v0: 0.09, sigma };
    expect(await price(p, 110, 2, 0.03)).toBeWithin(expected, 1e-9);
    expect(await price(p, 110, 2, 0.03, "method=fft")).toBeWithin(expected, PROMISE);
    expect(await price(p, 110, 2, 0.03, "output=implied_vol")).toBeWithin(volatility, 1e-10);
    expect(await price({ ...p, kappa: 0 }, 110, 2, 0, "output=implied_vol")).toBeWithin(0.3, 1e-10);
  }
  expect(await price({ ...HESTON, v0: 0, theta: 0 }, 90, 1, 0)).toBe(10);
  expect(await price(HESTON, 90, 0, 0.03)).toBe(10);
});

test("any parameters give calls that fall and are convex in the strike", async () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const scale = (min, max) =>
    fc.integer({ min: 10 * min, max: 10 * max }).map((x) => 10 ** (x / 10));
  const parameters = fc.record({
    ...{ v0: scale(-5, 0), kappa: scale(-3, 2), theta: scale(-4, 0), sigma: scale(-4, 1) },
    ...{ rho: between(-1, 1), lambda: scale(-2, 0), jump_mean: between(-0.9, 1) },
    jump_sd: scale(-4, 0),
  });
  const strikes = column(Array.from({ length: 30 }, (_, i) => 10 + 10 * i));
  const convex = async (p, maturity) => {
    const calls = (await run("BATES_PRICE", "c", 100, strikes, maturity, 0, text(p))).flat();
    const slopes = calls.map((call, i) => call - (calls[i - 1] ?? 100));
    return slopes.every((slope, i) => slope < 1e-8 && slope > (slopes[i - 1] ?? -10) - 1e-8);
  };
  await fc.assert(fc.asyncProperty(parameters, scale(-2.6, 1.4), convex), {
    seed: 1,
    numRuns: 150,
  });
});

describe("parameters", () => {
  const heston = (parameters) => value("HESTON_PRICE", "call", 100, 100, 1, 0, parameters);
  const rows = Object.entries(HESTON);

  test("text, a table, a fit's result and a table in rows are read alike", async () => {
    const expected = await heston(text(HESTON));
    const fitted = rows.map((row) => [...row, { error: "#N/A" }]).with(0, ["v0", 0.04, 0.001]);
    for (const form of [
      rows,
      [["parameter", "estimate", "std_error"], ...fitted],
      rows.map((row) => [...row, "a note"]),
      [Object.keys(HESTON), Object.values(HESTON)],
      "V0 = 4%; Kappa=1,5; theta=4E-2; sigma=0.3; rho=−0.7",
    ])
      expect(await heston(form)).toBe(expected);
  });

  test("Merton's volatility may be called sigma", async () => {
    const merton = (given) => value("MERTON_PRICE", "call", 100, 100, 1, 0, given);
    expect(await merton("sigma=0.2; lambda=1; kbar=-0.1; delta=0.1")).toBe(
      await merton("volatility=0.2; lambda=1; jump_mean=-0.1; jump_sd=0.1"),
    );
  });

  test.each([
    [rows.slice(1), "the Heston model needs v0"],
    [rows.with(0, ["vo", 0.04]), 'Did you mean "v0"'],
    [rows.with(1, ["kapa", 1]), 'Did you mean "kappa"'],
    [rows.with(4, ["rho", null]), "rho: found blank"],
    [rows.with(4, ["rho", -70]), "rho: found -70, but it must be a number from -1 to 1"],
    [rows.with(0, ["v0", 20]), "For 20%, write 0.04"],
    [[...rows, ["rho", 0]], '"rho" is given twice'],
    [[...rows, ["lambda", 1]], "the Heston model has no lambda"],
    [rows.map((row) => [...row, 0.5]), "2 sets of values"],
    ["v0=0.04, kappa=1", 'parameters: "v0=0.04, kappa=1" holds several'],
  ])("%j is refused", (given, message) => expect(heston(given)).rejects.toThrow(message));

  test("a damping beyond the price's moments is refused", () =>
    expect(
      price({ ...HESTON, sigma: 1, rho: 0.5 }, 100, 10, 0, "method=fft; damping=2"),
    ).rejects.toThrow("moment of order 3"));
});
