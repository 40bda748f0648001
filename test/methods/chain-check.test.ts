import { Random } from "../../src/numerics/random";
import { dataFile, describeRealData } from "../support/real-data";
import { named, records, run, value } from "../support/run";
import { chainOf, daysOf, steps } from "../support/smiles";

const skew = (strike) => 0.4 - 0.002 * strike;
const inCents = (chain) =>
  chain.map((row) =>
    row.map((cell, j) =>
      j > 1 && typeof cell === "number" ? Math.max(Number(cell.toFixed(2)), 0.01) : cell,
    ),
  );
const found = async (...args) => records(await run("CHAIN_CHECK", ...args));
const brief = (rows) => rows.map(({ strike, type, kind }) => `${kind} ${type} ${strike}`);

describe("IMPLIED_FORWARD", () => {
  const chain = chainOf(skew, steps(80, 120, 5), [0.5, 2], 0.04, 0.015);

  test("it finds each expiry's forward, rate and dividends, whatever one quote says", async () => {
    const rows = records(await run("IMPLIED_FORWARD", chain.with(3, chain[3].with(2, 20)), 100));
    expect(rows.map(({ maturity, pairs }) => [maturity, pairs])).toEqual([
      [0.5, 9],
      [2, 9],
    ]);
    for (const row of rows) {
      expect(row.forward).toBeRelative(100 * Math.exp(0.025 * row.maturity), 1e-12);
      expect(row.discount).toBeRelative(Math.exp(-0.04 * row.maturity), 1e-12);
      expect(row.rate).toBeWithin(0.04, 1e-12);
      expect(row.dividend).toBeWithin(0.015, 1e-12);
      expect(row.dividend_value).toBeWithin(-100 * Math.expm1(-0.015 * row.maturity), 1e-10);
    }
  });

  test("what the chain does not determine is #N/A, not a guess", async () => {
    const bare = chain.slice(1, 10).map((row) => row.slice(1));
    const [row] = records(await run("IMPLIED_FORWARD", bare));
    expect(row.discount).toBeRelative(Math.exp(-0.02), 1e-12);
    expect([row.maturity, row.rate, row.dividend].map(({ error }) => error)).toEqual([
      "#N/A",
      "#N/A",
      "#N/A",
    ]);
    const two = [chain[0], chain[4], chain[5]];
    expect(records(await run("IMPLIED_FORWARD", two))[0].discount.message).toMatch(/Give the rate/);
    expect(await value("IMPLIED_FORWARD", two, "rate=0.04; output=forward")).toBeRelative(
      100 * Math.exp(0.0125),
      1e-12,
    );
    await expect(
      run(
        "IMPLIED_FORWARD",
        chain.map((cells) => cells.slice(0, 3)),
      ),
    ).rejects.toThrow(/no strike has both/);
    await expect(
      run("IMPLIED_FORWARD", chain.with(0, ["maturity", "strike", "put", "call"])),
    ).rejects.toThrow(/swapped/);
  });

  test("a rate that a short expiry leaves vague is said to be so", async () => {
    const short = inCents(chainOf(skew, steps(98, 102, 1), [2 / 365], 0.04));
    expect(await value("IMPLIED_FORWARD", short, "output=warnings")).toMatch(
      /uncertain by over half/,
    );
  });
});

describe("CHAIN_CHECK", () => {
  const calls = (prices) => [
    ["strike", "call"],
    ...Object.entries(prices).map(([k, c]) => [Number(k), c]),
  ];

  test("calls at 12, 8 and 2 are a butterfly that pays one", async () => {
    const chain = calls({ 80: 20.5, 90: 12, 100: 8, 110: 2, 120: 0.6 });
    expect(await found(chain)).toMatchObject([
      {
        strike: 100,
        type: "call",
        kind: "butterfly",
        gain: 1,
        trade: "sell 1 call 100, buy 0.5 call 90, buy 0.5 call 110",
      },
    ]);
    const summary = await named("CHAIN_CHECK", chain, "output=summary");
    expect(summary.arbitrage_strikes).toBe("90, 100, 110");
    expect(summary.warnings).toMatch(/were not checked/);
    expect(await found(chain, "tolerance=1")).toEqual([]);
  });

  test("sound chains have none, exact or rounded", async () => {
    const random = new Random(2);
    for (let i = 0; i < 15; i++) {
      const level = 0.2 + 0.02 * random.normal();
      const chain = chainOf(
        (k) => level - 0.001 * (k - 100),
        steps(60, 140, 2),
        [0.1, 0.11, 1],
        0.05 + 0.01 * random.normal(),
        0.02,
      );
      expect([await found(chain), await found(inCents(chain))]).toEqual([[], []]);
    }
  });

  test.each([
    [{ 90: 9, 100: 5 }, "lower_bound call 90", 1],
    [{ 90: 101, 100: 99 }, "upper_bound call 90", 1],
    [{ 110: 2, 120: 2.5 }, "vertical call 120", 0.5],
    [{ 90: 16, 100: 4 }, "vertical call 90", 2],
    [{ 50: 56, 100: 10 }, "butterfly call 50", 1],
  ])("%j has a %s", async (prices, expected, gain) => {
    const rows = await found(calls(prices), 100, 1, 0);
    expect(rows[brief(rows).indexOf(expected)].gain).toBeWithin(gain, 1e-12);
  });

  test("puts are checked too, also against their calls", async () => {
    const chain = chainOf(skew, steps(70, 130, 10), [0.5], 0.03);
    const rows = await found(chain.with(4, chain[4].with(3, chain[4][3] + 0.25)));
    expect(brief(rows)).toEqual(["parity put 100"]);
    expect(rows[0].gain).toBeWithin(0.25, 1e-10);
    expect(
      brief(
        await found([
          ["strike", "put"],
          [50, 3],
          [100, 5],
        ]),
      ),
    ).toEqual(["butterfly put 50"]);
  });

  test("wide spreads at the neighbours do not hide a butterfly with further strikes", async () => {
    const chain = [
      ["strike", "call_bid", "call_ask"],
      [80, 20, 20.2],
      [90, 10, 20],
      [100, 11.5, 11.6],
      [110, 1, 11],
      [120, 0.9, 1],
    ];
    expect(await found(chain)).toMatchObject([
      { trade: "sell 1 call 100, buy 0.5 call 80, buy 0.5 call 120" },
    ]);
  });

  test("a butterfly of a put and calls is found where neither type has one", async () => {
    const chain = [
      ["strike", "type", "price"],
      [90, "P", 2],
      [100, "C", 8],
      [110, "C", 2],
    ];
    expect(await found(chain, 100, 1, 0)).toMatchObject([
      { kind: "butterfly", gain: 1, trade: expect.stringMatching(/put 90.*hedge/) },
    ]);
  });

  test("a calendar spread goes by moneyness: falling variance is one, a falling put price need not be", async () => {
    const falling = chainOf((_, t) => (t < 0.6 ? 0.3 : 0.2), steps(80, 120, 5), [0.5, 0.75]);
    const rows = await found(falling);
    expect(new Set(rows.map(({ kind, maturity }) => `${kind} ${maturity}`))).toEqual(
      new Set(["calendar 0.5"]),
    );
    expect(rows.find(({ strike }) => strike === 100).gain).toBeWithin(
      falling[5][2] - falling[14][2],
      1e-10,
    );
    const highRate = chainOf(() => 0.1, steps(90, 140, 5), [0.5, 0.75], 0.1);
    expect(highRate[22][3]).toBeLessThan(highRate[11][3]);
    expect(await found(highRate)).toEqual([]);
  });
});

describeRealData("real chains", () => {
  test("the forwards of 10 February 2012 are the futures of that day", async () => {
    const forwards = (
      await run("IMPLIED_FORWARD", dataFile("opt_dax_2012-02-10.csv"), "output=forward")
    ).flat();
    // Within 0.025%: futures are settled daily, and quoted in half points.
    [6697.5, 6711, 6719.5].forEach((future, j) => expect(forwards[j]).toBeWithin(future, 1.7));
  });

  test("the spots net of dividends in January 1997 are the thesis's", async () => {
    const [day] = daysOf("opt_dax_1997-01_XFGData9701.csv");
    // At 14 days the file's value is 0.43 off what each of its 26 strikes gives.
    for (const days of [49, 77]) {
      const { rate, spot_corrected, spot_uncorrected } = records(day).find(
        (row) => row.days_to_expiry === days,
      );
      const dividends = await value(
        "IMPLIED_FORWARD",
        day,
        spot_uncorrected,
        days / 365,
        rate,
        "output=dividend_value",
      );
      // Half a tick: the thesis takes the plain mean over the strikes.
      expect(spot_uncorrected - dividends).toBeWithin(spot_corrected, 0.05);
    }
  });

  test("the S&P 500's bids and asks have no arbitrage, and every strike that SPD names is found", async () => {
    expect(await found(dataFile("opt_spx_2013-04-19.csv"))).toEqual([]);
    const args = [
      dataFile("opt_dax_1999-01-04_volsurfdata2.csv"),
      5290.36,
      0.134246,
      0.032839,
      "output=arbitrage_strikes",
    ];
    const strikes = (await value("SPD", ...args)).split(", ");
    expect(strikes.length).toBeGreaterThan(2);
    expect((await value("CHAIN_CHECK", ...args)).split(", ")).toEqual(
      expect.arrayContaining(strikes),
    );
  });
});
