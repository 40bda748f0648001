import { exampleChain } from "../../src/methods/surfaces/smiles/example-chain";
import { readLocalVolatility } from "../../src/methods/surfaces/smiles/local-volatility-input";
import { localVolatilityFunction } from "../../src/models/surfaces/smiles/local-volatility-grid";
import { smileDensity } from "../../src/models/surfaces/smiles/smile-point";
import { Random } from "../../src/numerics/random";
import { median } from "../../src/numerics/statistics";
import reference from "../reference/vol_surface.json";
import { dataFile, describeRealData } from "../support/real-data";
import { named, records, run, value } from "../support/run";
import { chainOf, daysOf, price, steps, worstGain } from "../support/smiles";

const METHODS = ["arbitrage_free", "local_polynomial", "nadaraya_watson", "constrained"];
const table = async (chain, options, spot = 100, rate = 0) =>
  records(await run("VOL_SURFACE", chain, spot, rate, options));

// The densities that the notes on the papers derive: spot 100, by strike.
const KNOWN = [
  [(k) => 0.4 - 0.002 * k, 0, 0.25, { 80: 0.00588498, 100: 0.03944495, 120: 0.00455255 }],
  [
    (k) => 0.25 - 0.002 * (k - 100) + 5e-5 * (k - 100) ** 2,
    0.03,
    0.25,
    { 85: 0.0126334, 100: 0.033128, 115: 0.0166143 },
  ],
  [
    (k) => 0.2 - 0.002 * (k - 100) + 2e-5 * (k - 100) ** 2,
    0.03,
    0.5,
    { 90: 0.01763337, 100: 0.02791346, 110: 0.02644589 },
  ],
] as [(strike: number) => number, number, number, Record<number, number>][];

test.each(KNOWN)(
  "the density of a known smile is exact (%#)",
  async (smile, rate, maturity, densities) => {
    const forward = 100 * Math.exp(rate * maturity);
    const chain = chainOf(smile, steps(60, 140, 2.5), [maturity], rate);
    for (const [strike, density] of Object.entries(densities)) {
      const [left, volatility, right] = [-1, 0, 1].map((step) => smile(Number(strike) + step));
      const slope = (forward * (right - left)) / 2;
      const curvature = forward ** 2 * (right - 2 * volatility + left);
      const point = {
        moneyness: Number(strike) / forward,
        maturity,
        volatility,
        slope,
        curvature,
        termSlope: 0,
      };
      expect(smileDensity(point) / forward).toBeWithin(density, 5e-8);
      const found = async (method) =>
        (await table(chain, `method=${method}; strikes=${strike}; output=density`, 100, rate))[0]
          .density;
      // A local quadratic holds these smiles exactly; the spline's knots are a quarter deviation apart.
      expect(await found("local_polynomial")).toBeWithin(density, 5e-8);
      expect(await found("constrained")).toBeWithin(density, 5e-8);
      expect(await found("arbitrage_free")).toBeRelative(density, 2e-3);
    }
  },
);

test.each(METHODS)("%s: a flat surface is its own local volatility", async (method) => {
  const chain = chainOf(() => 0.2, steps(80, 120, 4), [0.25, 0.5, 1], 0.03, 0.01);
  const rows = await table(chain, `method=${method}; output=local_volatility`, null, null);
  const found = rows.map((row) => row.local_volatility).filter(Number.isFinite);
  expect(found.length).toBeGreaterThan(100);
  found.forEach((local) => expect(local).toBeWithin(0.2, 1e-7));
});

describe("the kernel methods", () => {
  const chain = [["maturity", "strike", "iv"], ...reference.quotes];

  test.each(METHODS.slice(1))("%s matches NumPy and SciPy", async (method) => {
    const rows = await table(chain, `method=${method}; ${reference.options}`);
    expect(rows.length).toBe(reference[method].length);
    rows.forEach((row, i) => expect(row.volatility).toBeWithin(reference[method][i], 1e-7));
  });

  test("the constraints bind in that case, and arbitrage that is left is reported", async () => {
    expect(
      Math.max(...reference.constrained.map((x, i) => Math.abs(x - reference.unconstrained[i]))),
    ).toBeGreaterThan(0.002);
    const summary = (method) =>
      named("VOL_SURFACE", chain, 100, 0, `method=${method}; bandwidth=0.05 0.3; output=summary`);
    const free = await summary("local_polynomial");
    expect(Math.min(free.strike_arbitrage, free.calendar_arbitrage)).toBeGreaterThan(0);
    expect(free.warnings).toMatch(/allows arbitrage across strikes/);
    expect((await summary("constrained")).calendar_arbitrage).toBe(0);
  });

  test("they stop where the quotes do, and refuse a bandwidth that cannot work", async () => {
    const [row] = await table(chain, "method=local_polynomial; moneyness=0.7");
    expect([row.volatility.error, row.extrapolated]).toEqual(["#N/A", true]);
    await expect(table(chain, "method=constrained; bandwidth=0.05")).rejects.toThrow(
      /one in years/,
    );
    await expect(table(chain, "method=constrained; bandwidth=0.01 0.01")).rejects.toThrow(
      /Widen it/,
    );
    await expect(table(chain, "maturities=2")).rejects.toThrow(/beyond the chain's last expiry/);
  });
});

test("whatever the quotes, the surface allows no arbitrage, between expiries or beyond the strikes", async () => {
  const random = new Random(5);
  const grid = `moneyness=${steps(0.3, 2.5, 0.01).join(" ")}; maturities=${steps(0.01, 0.6, 0.0236).join(" ")}`;
  for (const noise of [0, 0.002, 0.02, 0.1]) {
    const wild = (k, t) =>
      (0.25 + 0.06 * Math.sin(k / 3 + 20 * t) + (t < 0.15 ? 0.2 : 0)) *
      Math.exp(noise * random.normal());
    const chain = chainOf(wild, steps(75, 125, 2), [0.1, 0.2, 0.21, 0.6]);
    expect(worstGain(await table(chain, grid))).toBeLessThan(1e-14);
  }
});

test("a wing that rises too fast for any law of positive prices is bent down", async () => {
  // Calls deep in the money that keep a time value, as under a forward that is too low.
  const calls = steps(40, 110, 2.5).map((k) => [
    k,
    Number((price(1, k, 0.5, 0.15) + 0.6 * (k < 100 ? 1 : 0.5)).toFixed(2)),
  ]);
  const grid = `maturity=0.5; moneyness=${steps(0.06, 2, 0.01).join(" ")}`;
  expect(worstGain(await table([["strike", "call"], ...calls], grid))).toBeLessThan(1e-14);
});

test("a surface that had to leave its quotes says so", async () => {
  const inverted = chainOf((_, t) => (t < 0.2 ? 0.5 : 0.2), steps(80, 120, 5), [0.1, 0.25]);
  expect(await value("VOL_SURFACE", inverted, "output=warnings")).toMatch(/misses most quotes/);
});

test("calls at 12, 8 and 2 give a density that is never negative", async () => {
  const calls = { 70: 30.1, 80: 20.5, 90: 12, 100: 8, 110: 2, 120: 0.6, 130: 0.15 };
  const chain = [["strike", "call"], ...Object.entries(calls).map(([k, c]) => [Number(k), c])];
  const rows = await table(
    chain,
    `maturity=0.5; strikes=${steps(40, 180, 0.5).join(" ")}; output=density`,
  );
  expect(Math.min(...rows.map(({ density }) => density))).toBeGreaterThan(0);
});

test("one wrong quote is named, and does not move the smile", async () => {
  const smile = (k) => 0.4 - 0.002 * k;
  const chain = chainOf((k) => smile(k) + (k === 95 ? 0.03 : 0), steps(75, 125, 2.5), [0.25]);
  expect((await table(chain, "strikes=95"))[0].volatility).toBeWithin(smile(95), 5e-4);
  expect(await value("VOL_SURFACE", chain, "100", 0, "output=warnings")).toMatch(
    /little weight.*: 95 of/,
  );
});

describe("local volatility", () => {
  test("it is that of a displaced diffusion, whose prices are known", async () => {
    // dS = 0.1·(S + 100)·dW.
    const call = (strike, maturity) => 2 * price(1, (strike + 100) / 2, maturity, 0.1);
    const rows = steps(0.25, 1, 0.25).flatMap((t) =>
      steps(60, 150, 2.5).map((k) => [t, k, call(k, t)]),
    );
    const chain = [["maturity", "strike", "call"], ...rows];
    for (const method of ["arbitrage_free", "local_polynomial"]) {
      const found = await table(
        chain,
        `method=${method}; strikes=80 100 125; maturities=0.4 0.9; output=local_volatility`,
      );
      for (const { strike, local_volatility } of found)
        expect(local_volatility).toBeRelative(
          (0.1 * (strike + 100)) / strike,
          method === "arbitrage_free" ? 1e-3 : 1e-2,
        );
    }
  });

  test("its table, read back, prices the chain by finite differences", async () => {
    const chain = exampleChain();
    const grid = readLocalVolatility(
      "table",
      await run("VOL_SURFACE", chain, 100, 0.03, "output=local_volatility"),
    );
    const local = localVolatilityFunction(grid);
    const [dx, dt] = [0.01, 1 / 8000];
    const spots = steps(-2, 1.2, dx).map((x) => 100 * Math.exp(x));
    // The masses of a trinomial tree, carried forward.
    let masses = spots.map((_, i) => Number(i === 200));
    for (let step = 1; step <= 8000; step++) {
      const next = masses.map(() => 0);
      for (let i = 1; i < spots.length - 1; i++) {
        const variance = local(spots[i], (step - 0.5) * dt) ** 2;
        const [spread, drift] = [(variance * dt) / dx ** 2, ((0.02 - variance / 2) * dt) / dx];
        next[i - 1] += (masses[i] * (spread - drift)) / 2;
        next[i] += masses[i] * (1 - spread);
        next[i + 1] += (masses[i] * (spread + drift)) / 2;
      }
      masses = next;
      for (const [maturity, strike, , put] of chain.filter(
        ([t]) => t === step / 8000,
      ) as number[][]) {
        const payoff = masses.reduce(
          (total, mass, i) => total + mass * Math.max(strike - spots[i], 0),
          0,
        );
        // The quotes are rounded to a cent, and the tree is good to another.
        expect(Math.exp(-0.03 * maturity) * payoff).toBeWithin(put, 0.015);
      }
    }
  });

  test("the reader is bilinear, flat outside, and refuses what is not such a table", () => {
    const header = ["maturity", "strike", "local_volatility"];
    const rows = [
      [1, 120, 0.3],
      [0.5, 90, 0.3],
      [0.5, 110, 0.1],
      [1, 80, 0.5],
      [1, 200, "#N/A"],
    ];
    const local = localVolatilityFunction(readLocalVolatility("table", [header, ...rows]));
    [
      [100, 0.75, 0.3],
      [10, 0, 0.3],
      [500, 9, 0.3],
      [95, 0.5, 0.25],
    ].forEach(([spot, time, expected]) => expect(local(spot, time)).toBeWithin(expected, 1e-15));
    const read = (range) => () => readLocalVolatility("table", range);
    expect(read([header, ...rows, [1, 100, "#N/A"]])).toThrow(/row 7 .* a hole/);
    expect(read([header, ...rows, [1, 120, 0.2]])).toThrow(/twice/);
    expect(read([header.with(2, "volatility"), ...rows])).toThrow(/output=local_volatility/);
    expect(read([header, [1, 100, 20], [1, 110, 19]])).toThrow(/Write 20% as 0.2/);
  });
});

test("without parity the spot and the rate are asked for, and without maturities a column", async () => {
  const calls = exampleChain().map((row) => row.slice(0, 3));
  await expect(run("VOL_SURFACE", calls)).rejects.toThrow(/^spot: .*Give the spot and the rate/);
  const untimed = exampleChain()
    .slice(0, 14)
    .map((row) => row.slice(1));
  await expect(run("VOL_SURFACE", untimed)).rejects.toThrow(/nothing says when/);
  expect(await run("VOL_SURFACE", untimed, "maturity=0.25")).toEqual(
    await run("VOL_SURFACE", exampleChain(), "maturity=0.25"),
  );
});

describeRealData("real chains", () => {
  test("a day's trades, each at its own underlying, give the volatility that the file has at the money", async () => {
    const [day] = daysOf("opt_dax_2001_ticks.csv");
    const near = records(day).filter(
      ({ moneyness, iv }) => Math.abs(moneyness - 1) < 0.01 && iv > 0,
    );
    // The day's volatilities there scatter by half a point.
    expect(await value("VOL_SURFACE", day, null, 0.04844, "output=atm_volatility")).toBeWithin(
      median(near.map(({ iv }) => iv)),
      0.003,
    );
  });

  test("the volatilities of 3 January 1997 are those of the file", async () => {
    const [day] = daysOf("opt_dax_1997-01_XFGData9701.csv");
    const quoted = records(day).filter((row) => row.days_to_expiry === 77);
    const { rate, spot_corrected } = quoted[0];
    const rows = await table(
      day,
      `maturity=${77 / 365}; forward=${spot_corrected * Math.exp((rate * 77) / 365)}; output=fit`,
      null,
      rate,
    );
    expect(rows.length).toBeGreaterThan(20);
    for (const { strike, type, volatility } of rows)
      expect(volatility).toBeWithin(
        quoted.find((row) => row.strike === strike && row.type === type[0].toUpperCase()).iv,
        1e-5,
      );
  });

  test.each([
    ["opt_dax_1999-01-04_volsurfdata2.csv", null, 0.032],
    ["opt_dax_2012-02-10.csv", null, null],
    ["opt_spx_2013-04-19.csv", null, null],
  ])(
    "%s is fitted within a third of a volatility point, with a local volatility everywhere",
    async (file, spot, rate) => {
      const chain = dataFile(file);
      const summary = await named("VOL_SURFACE", chain, spot, rate, "output=summary");
      expect(summary.rmse).toBeLessThan(0.0033);
      expect(summary.strike_arbitrage + summary.calendar_arbitrage).toBe(0);
      for (const row of await table(chain, "output=local_volatility", spot, rate))
        expect(row.local_volatility).toBeGreaterThan(0.02);
    },
  );
});
