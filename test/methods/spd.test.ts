import { normalCdf, normalPdf } from "../../src/numerics/normal";
import { Random } from "../../src/numerics/random";
import { mean } from "../../src/numerics/statistics";
import { black, steps } from "../support/chains";
import { dataFile, describeRealData } from "../support/real-data";
import { named, records, run, value } from "../support/run";

function integral(table, f) {
  return table.slice(1).reduce((sum, right, i) => {
    const left = table[i];
    return (
      sum +
      ((right.strike - left.strike) *
        (f(left.strike) * left.density + f(right.strike) * right.density)) /
        2
    );
  }, 0);
}

const modes = (table) =>
  table.filter(
    (row, i) => row.density > table[i - 1]?.density && row.density >= table[i + 1]?.density,
  );

async function properDensity(...args) {
  const table = records(await run("SPD", ...args));
  const forward = await value(
    "SPD",
    ...[0, 1, 2, 3].map((i) => args[i]),
    `${args[4] ?? ""}; output=forward`,
  );
  expect(
    table.every(({ density, cdf }, i) => density >= 0 && cdf >= (table[i - 1]?.cdf ?? 0)),
  ).toBe(true);
  expect(table[0].cdf).toBeLessThan(1e-5);
  expect(table.at(-1).cdf).toBeWithin(1, 1e-5);
  expect(integral(table, () => 1)).toBeWithin(1, 1e-4);
  expect(integral(table, (strike) => strike)).toBeRelative(forward, 1e-4);
  return table;
}

test.each([0.01, 0.1, 1])(
  "a flat smile with σ√T = %p gives the lognormal and its moments",
  async (s) => {
    const chain = steps(-2, 2, 0.5).map((k) => [
      100 * Math.exp(k * s),
      black(1, 100, 100 * Math.exp(k * s), s),
    ]);
    for (const { strike, density, cdf } of await properDensity(chain, 100, 1, 0)) {
      const z = Math.log(strike / 100) / s + s / 2;
      expect(density * strike * s).toBeWithin(normalPdf(z), 1e-5);
      expect(cdf).toBeWithin(normalCdf(z), 1e-5);
    }
    const found = await named("SPD", chain, 100, 1, 0, "output=summary");
    const w = Math.exp(s * s);
    expect(found.sd).toBeRelative(100 * Math.sqrt(w - 1), 1e-4);
    expect(found.skewness).toBeRelative((w + 2) * Math.sqrt(w - 1), 1e-3);
    expect(found.kurtosis).toBeRelative(w ** 4 + 2 * w ** 3 + 3 * w ** 2 - 3, 1e-3);
  },
);

test("a skewed smile gives its exact density, from volatilities or from prices", async () => {
  const smile = steps(60, 140, 2.5).map((strike) => [strike, 0.4 - 0.002 * strike]);
  for (const chain of [
    [["strike", "iv"], ...smile],
    smile.map(([strike, iv]) => [strike, black(1, 100, strike, iv / 2)]),
  ]) {
    const table = await properDensity(chain, 100, 0.25, 0);
    for (const [strike, density] of [
      [80, 0.00588498],
      [100, 0.03944495],
      [120, 0.00455255],
    ]) {
      expect(table.find((row) => row.strike === strike).density).toBeRelative(density, 1e-3);
    }
  }
});

test("two humps before an event survive noisy spreads, and noise alone makes none", async () => {
  const random = new Random(4);
  const quoted = (price) => [
    ["strike", "call_bid", "call_ask", "put_bid", "put_ask"],
    ...steps(70, 130, 2.5).map((strike) => [
      strike,
      ...[1, -1].flatMap((sign) => {
        const middle = price(sign, strike) + 0.04 * random.normal();
        return [Math.max(middle - 0.1, 0), Math.max(middle + 0.1, 0.05)];
      }),
    ]),
  ];
  for (let trial = 0; trial < 5; trial++) {
    const humps = modes(
      await properDensity(
        quoted(
          (sign, strike) => (black(sign, 90, strike, 0.05) + black(sign, 110, strike, 0.05)) / 2,
        ),
        100,
        0.1,
        0,
      ),
    );
    expect(humps.map(({ strike }) => Math.round(strike / 5) * 5)).toEqual([90, 110]);
    expect(
      modes(
        await properDensity(
          quoted((sign, strike) => black(sign, 100, strike, 0.1)),
          100,
          0.1,
          0,
        ),
      ),
    ).toHaveLength(1);
  }
});

test("quotes with arbitrage give a proper density, and the summary names their strikes", async () => {
  const chain = [40, 30.1, 20.5, 12, 8, 2, 0.8, 0.2, 0.05].map((call, i) => [60 + 10 * i, call]);
  await properDensity(chain, 100, 0.25, 0);
  expect(await named("SPD", chain, 100, 0.25, 0, "output=summary")).toMatchObject({
    arbitrage_strikes: "90, 100, 110",
    warnings: expect.stringMatching("90, 100, 110"),
  });
});

describe("chains", () => {
  const [forward, discount] = [101, Math.exp(-0.04 * 0.5)];
  const price = (sign, strike, deviation = 0.15) =>
    Number((discount * black(sign, forward, strike, deviation)).toFixed(3));
  const strikes = steps(75, 135, 5);
  const wide = [["Strike", "Call", "Put"], ...strikes.map((k) => [k, price(1, k), price(-1, k)])];
  const long = (...extra) =>
    strikes.flatMap((k) => [
      ["C", k, price(1, k), ...extra],
      ["P", k, price(-1, k), ...extra],
    ]);
  const summary = (chain, options = "", maturity = 0.5) =>
    named("SPD", chain, 100, maturity, null, `output=summary; ${options}`);

  test("parity gives the forward and the rate, also past a wrong quote", async () => {
    for (const chain of [wide, wide.with(4, [90, price(1, 90) + 3, price(-1, 90)])]) {
      const found = await summary(chain);
      expect(found).toMatchObject({
        forward_source: "put-call parity",
        rate_source: "put-call parity",
      });
      expect(found.forward).toBeWithin(101, 0.002);
      expect(found.rate).toBeWithin(0.04, 1e-4);
    }
    const coarse = wide.slice(5, 8).map((row: any) => row.map((x) => Number(x.toFixed(1))));
    expect(await summary(coarse)).toMatchObject({
      rate: 0,
      rate_source: expect.stringMatching("zero"),
    });
  });

  test("one side needs a rate or a forward", async () => {
    const calls = wide.map(([strike, call]) => [strike, call]);
    await expect(summary(calls)).rejects.toThrow(
      'Give the rate (and "dividend=" if there is one), or "forward="',
    );
    expect((await summary(calls, "rate=4%; dividend=1%")).forward).toBeRelative(
      100 * Math.exp(0.015),
      1e-14,
    );
    expect(await summary(calls, "forward=101")).toMatchObject({
      forward: 101,
      forward_source: "given",
      rate: 0,
    });
  });

  test("with calls alone, a forward that is slightly off puts no mass near zero", async () => {
    const calls = steps(10, 140, 2.5).map((strike) => [strike, price(1, strike)]);
    const found = await summary(calls, "rate=4%; forward=100.9");
    expect(found.modes).toBe(1);
    // The lognormal's is 3.37.
    expect(found.kurtosis).toBeWithin(3.37, 0.3);
  });

  test("every layout gives the same density", async () => {
    const expected = await run("SPD", wide, 100, 0.5);
    const layouts = [
      wide.slice(1),
      [["As of", 45_000, null], ["Spot", 100, null], ...wide],
      wide.map(([strike, call, put], i) => [put, i ? "note" : "Comment", strike, call]),
      [["cp_flag", "K", "Last"], ...long().reverse()],
      long(),
      [
        ["type", "strike", "price"],
        ...long().map(([type, ...rest]) => [type === "C" ? 1 : 0, ...rest]),
      ],
    ];
    for (const chain of layouts) expect(await run("SPD", chain, 100, 0.5)).toEqual(expected);
    expect(
      await run(
        "SPD",
        wide.with(0, ["a", "b", "c"]),
        100,
        0.5,
        "strike_column=a; call_column=2; put_column=C",
      ),
    ).toEqual(expected);
  });

  test("expiries and days are chosen, never pooled", async () => {
    const other = (...extra) => strikes.map((k) => ["C", k, price(1, k, 0.3), ...extra]);
    const header = ["type", "strike", "price", "date", "expiry"];
    const chain = [
      header,
      ...long("2024-01-02", "2024-07-02"),
      ...other("2024-01-02", "2025-01-02"),
    ];
    expect((await summary(chain)).sd).toBe((await summary(wide)).sd);
    await expect(summary(chain, "", 1.5)).rejects.toThrow(
      "It has 0.4986 (182 days), 1.003 (366 days)",
    );
    const days = [...chain, ...other("2024-01-03", "2024-07-02")];
    await expect(summary(days)).rejects.toThrow(
      'it holds 2 days: 2024-01-02, 2024-01-03. Select one, or add "date=2024-01-02"',
    );
    expect((await summary(days, "date=20240102")).sd).toBe((await summary(wide)).sd);
    const undated = chain.map((row) => row.toSpliced(3, 1));
    await expect(summary(undated)).rejects.toThrow('add "expiry=2024-07-02"');
    expect((await summary(undated, "expiry=2024-07-02")).sd).toBe((await summary(wide)).sd);
  });

  test("slips are refused with their mend", async () => {
    const percent = [["strike", "iv"], ...strikes.map((k) => [k, 20])];
    await expect(summary(percent, "rate=0")).rejects.toThrow('"units=percent"');
    expect((await summary(percent, "rate=0; units=percent")).atm_volatility).toBeRelative(
      0.2,
      1e-10,
    );
    await expect(run("SPD", wide, 1000, 0.5)).rejects.toThrow("spot: 1000 is far from the forward");
    await expect(summary(wide.with(0, ["Strike", "Put", "Call"]))).rejects.toThrow("swapped");
    await expect(
      summary(
        wide.slice(1).map(([strike, , put]) => [strike, put]),
        "rate=0",
      ),
    ).rejects.toThrow("swapped");
  });
});

describeRealData("on real chains", () => {
  test("the S&P 500 density has one mode, and reprices 95% of out-of-the-money bids inside their spread", async () => {
    const args = [dataFile("opt_spx_2013-04-19.csv"), 1555.25, 62 / 365];
    expect(modes(await properDensity(...args))).toHaveLength(1);
    const forward = await value("SPD", ...args, "output=forward");
    const quotes = records(await run("SPD", ...args, "output=fit")).filter(
      ({ type, strike, bid }) => bid > 0 && (type === "call") === strike > forward,
    );
    expect(quotes.length).toBeGreaterThan(140);
    expect(
      mean(quotes.map(({ bid, ask, fitted }) => Number(fitted >= bid && fitted <= ask))),
    ).toBeGreaterThan(0.95);
  });

  test("every day and expiry of January 1997 gives a proper density", async () => {
    const [header, ...rows] = dataFile("opt_dax_1997-01_XFGData9701.csv");
    const chains = new Map(rows.map((row) => [`${row[0]} ${row[2]}`, row]));
    expect(chains.size).toBe(167);
    for (const [date, , days, , , spot] of chains.values()) {
      await properDensity([header, ...rows.filter((row) => row[0] === date)], spot, days / 365);
    }
  });

  test.each([
    ["the three calls", (row) => row.type === "C", () => true],
    ["the three calls and their puts", () => true, () => true],
    ["the three calls and all puts", () => true, (row) => row.type === "C"],
  ])(
    "without %s, the thesis's butterfly is priced within 7.5% on average",
    async (_, leftOut, kept) => {
      const legs = [2775, 2875, 2975];
      const march = records(dataFile("opt_dax_1997-01_XFGData9701.csv")).filter(
        (row) => Number(row.date.slice(8)) + row.days_to_expiry === 80,
      );
      const errors = [];
      for (const date of new Set(march.map((row) => row.date))) {
        const day = march.filter((row) => row.date === date);
        const [low, middle, high] = legs.map(
          (strike) => day.find((row) => row.type === "C" && row.strike === strike).price,
        );
        const chain = day
          .filter((row) => kept(row) && !(legs.includes(row.strike) && leftOut(row)))
          .map((row) => [row.type, row.strike, row.price]);
        const [{ spot_corrected: spot, rate, days_to_expiry: days }] = day;
        const table = records(await run("SPD", chain, spot, days / 365, rate));
        const price =
          Math.exp((-rate * days) / 365) *
          integral(table, (strike) => Math.max(100 - Math.abs(strike - 2875), 0));
        errors.push(Math.abs(1 - price / (low - 2 * middle + high)));
      }
      expect(errors).toHaveLength(21);
      expect(mean(errors)).toBeLessThan(0.075);
    },
  );

  test("repeated trades, minimum prices and expiries of up to five years give proper densities", async () => {
    const ticks = dataFile("opt_dax_2001_ticks.csv");
    expect(
      modes(await properDensity(ticks, 6350, 0.04722, 0.04844, "date=2001-01-02")),
    ).toHaveLength(1);
    const chain = dataFile("opt_dax_2012-02-10.csv");
    const years = (expiry) => (Date.parse(expiry) - Date.parse("2012-02-10")) / 86_400_000 / 365;
    for (const expiry of new Set(chain.slice(1).map((row) => row[1])))
      await properDensity(chain, 6692.96, years(expiry));
    // That day's March future settled at 6697.5.
    expect(await value("SPD", chain, 6692.96, years("2012-03-16"), "output=forward")).toBeWithin(
      6697.5,
      0.5,
    );
  });
});
