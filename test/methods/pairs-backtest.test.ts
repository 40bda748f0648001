import { breakSignals } from "../../src/models/series/memory/pairs";
import { Random } from "../../src/numerics/random";
import { sum } from "../../src/numerics/statistics";
import { dataFile, describeRealData } from "../support/real-data";
import { examplePrices } from "../../src/methods/example-data";
import { named, records, run } from "../support/run";

// With a window of 2 the ratio breaks down on row 3, up on row 5 and down on row 7.
const prices = [
  ["A", "B"],
  [10, 10],
  [11, 10],
  [9, 10],
  [9.5, 10],
  [15, 12],
  [13, 12],
  [8, 8],
  [9, 8.5],
];
const table = async (data, options) => records(await run("PAIRS_BACKTEST", data, options));

test("trades and costs are those of the rule, worked out on paper", async () => {
  const trades = await table(prices, "window=2; costs=1%; output=trades");
  const expected = [
    [3, 5, 1, -0.9, 15 - 10.8, 0.01 * (18 + 15 + 10.8)],
    [5, 7, -1, 1.25, 10 - 8, 0.01 * (30 + 8 + 10)],
    [7, 8, 1, -1, 9 - 8.5, 0.01 * (16 + 9 + 8.5)],
  ];
  expect(trades).toHaveLength(3);
  const names = ["opened", "closed", "first_shares", "second_shares", "gross_profit", "costs_paid"];
  trades.forEach((trade, k) =>
    names.forEach((name, j) => expect(trade[name]).toBeWithin(expected[k][j], 1e-13)),
  );
  const [total] = await table(prices, "window=2; costs=1%");
  expect(total).toMatchObject({ reversals: 2, winning_share: 1 });
  expect(total.net_profit).toBeWithin(6.7 - 1.253, 1e-13);
  expect(total.last_trade_profit).toBeWithin(0.5 - 0.335, 1e-13);
  // From row 6 to row 7 only the costs of turning are lost.
  expect(total.max_drawdown).toBeWithin(0.01 * (18 + 16), 1e-13);
  const path = await table(prices, "window=2; costs=1%; output=path");
  expect(path.map(({ position }) => position)).toEqual([0, 0, 1, 1, -1, -1, 1, 0]);
  expect(path[3].net_profit).toBeWithin(0.5 - 0.18, 1e-13);
  expect(path[7].net_profit).toBeWithin(total.net_profit, 1e-13);
});

test("a delay trades at later prices, and a stake sets the size", async () => {
  const trades = await table(prices, "window=2; costs=0; delay=1; stake=95; output=trades");
  expect(trades.map(({ opened, closed }) => [opened, closed])).toEqual([
    [4, 6],
    [6, 8],
  ]);
  expect(trades[0].net_profit).toBeWithin(10 * 13 - 9.5 * 12, 1e-12);
});

test("the limits are the extremes of the preceding rows alone", () => {
  const random = new Random(1);
  const spread = Float64Array.from({ length: 300 }, () => Math.ceil(9 * random.uniform()));
  for (const window of [1, 7, 50]) {
    const { lower, upper } = breakSignals(spread, window);
    for (let t = window; t < spread.length; t++) {
      const before = spread.subarray(t - window, t);
      expect([lower[t], upper[t]]).toEqual([Math.min(...before), Math.max(...before)]);
    }
  }
});

test("a ratio that only equals its extreme gives no signal", async () => {
  const tied = [
    [0.3, 0.1],
    [2, 1],
    [3, 1],
    [2.5, 1],
    [2.6, 1],
  ];
  expect((await table(tied, "window=2"))[0]).toMatchObject({ net_profit: 0, reversals: 0 });
  await expect(table(tied, "window=2; output=trades")).rejects.toThrow("made no trade");
});

test("as in Tables 14.3 and 14.4, profits fall evenly with costs, and reversals with the window", async () => {
  const args = [examplePrices(1500), "50 100 150", "0 0.005 0.01", "pair=Equity Energy"];
  const rows = records(await run("PAIRS_BACKTEST", ...args));
  for (let k = 0; k < 9; k += 3) {
    const [free, half, whole] = rows.slice(k, k + 3).map((row) => row.net_profit);
    expect(half).toBeLessThan(free);
    expect(free - half).toBeRelative(half - whole, 1e-10);
  }
  expect(rows[0].reversals).toBeGreaterThan(rows[6].reversals);
});

test("at equal stakes it does not matter which asset comes first", async () => {
  const net = async (pair) => (await table(examplePrices(600), `stake=100; pair=${pair}`))[0];
  expect((await net("Gold Equity")).net_profit).toBeRelative((await net("2 4")).net_profit, 1e-10);
});

test.each([
  [examplePrices(100), "", 'add "pair=2 3"'],
  [examplePrices(100), "pair=Gold", "give two columns, not 1"],
  [prices, "window=7", "a window of 7 needs 9"],
  [prices, "window=2; costs=0.5", "For 0.5%, write 0.005"],
  [prices.with(2, [-0.01, 0.02]), "window=2", "Give prices, not returns"],
])("wrong input is refused with the mend (%#)", (data, options, message) =>
  expect(run("PAIRS_BACKTEST", data, options || null)).rejects.toThrow(message),
);

describeRealData("on real prices", () => {
  test("gaps are passed over, and the trades add up to the profit", async () => {
    const data = dataFile("px_mixed_assets_with_gaps_2000_2009.csv");
    const summary = await named("PAIRS_BACKTEST", data, "pair=2 5; output=summary");
    const both = data.slice(1).filter((row) => row[1] && row[4]);
    expect(summary.observations).toBe(both.length);
    expect(summary.warnings).toMatch("with a missing price");
    const trades = await table(data, "pair=2 5; output=trades");
    expect(sum(trades.map((trade) => trade.net_profit))).toBeRelative(summary.net_profit, 1e-12);
  });
});
