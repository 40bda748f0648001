import reference from "../reference/black_scholes.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";

const columnsOf = (rows) => rows[0].map((_, j) => column(rows.map((row) => row[j])));
const inputs = reference.prices.map(([args]) => args as number[]);
const prices = reference.prices.map(([, price]) => price as number);

test("prices match mpmath, down to 1e-300", async () => {
  const found = await run("BS_PRICE", ...columnsOf(inputs));
  // exp(−700) magnifies a rounding error of its argument 700 times, and the inputs are rounded too.
  found.forEach(([price], i) =>
    expect(price).toBeRelative(prices[i], 1e-14 * (10 + Math.abs(Math.log(prices[i])))),
  );
});

test("greeks match mpmath's derivatives of the price", async () => {
  for (const [args, greeks] of reference.greeks as any) {
    const found = await named("BS_PRICE", ...args, "output=summary");
    for (const name of Object.keys(greeks)) expect(found[name]).toBeRelative(greeks[name], 1e-12);
    expect(await value("BS_PRICE", ...args, "output=delta")).toBe(found.delta);
  }
});

test("implied volatility is as exact as the price allows", async () => {
  const found = await run(
    "IMPLIED_VOL",
    ...columnsOf(inputs.map((args, i) => args.with(5, prices[i]))),
  );
  const vegas = await run("BS_PRICE", ...columnsOf(inputs), "output=vega");
  let checked = 0;
  found.forEach(([volatility], i) => {
    // What a few roundings of the price do to the volatility.
    const allowed = (8 * Number.EPSILON * prices[i]) / vegas[i][0] + 1e-13 * inputs[i][5];
    if (allowed > 1e-3 * inputs[i][5]) return;
    checked++;
    expect(volatility).toBeWithin(inputs[i][5], allowed);
  });
  expect(checked).toBeGreaterThan(200);
});

test("published and hard cases", async () => {
  expect(await value("IMPLIED_VOL", "C", 100, 120, 0.5, 0.05, 1.94)).toBeWithin(0.249429, 1e-7);
  expect(await value("IMPLIED_VOL", "put", 50, 100, 1, 0.05, 45.125341867625)).toBeWithin(
    0.2,
    1e-9,
  );
  await expect(run("IMPLIED_VOL", "call", 4127.83, 2600, 133 / 252, 0.01, 1529.75)).rejects.toThrow(
    "lower bound 1541.516",
  );
  await expect(run("IMPLIED_VOL", "call", 100, 90, 1, 0, 100)).rejects.toThrow("upper bound 100");
});

test("without time or volatility an option is worth its discounted payoff", async () => {
  expect(await value("BS_PRICE", "call", 110, 100, 0, 0.05, 0.2)).toBe(10);
  expect(
    records(await run("BS_PRICE", "put", 80, 100, 1, 0.05, 0, "output=greeks"))[0],
  ).toMatchObject({ delta: -1, gamma: 0, vega: 0 });
});

test("a column against a row gives a grid, and a bad cell fails alone", async () => {
  const grid = await run("BS_PRICE", "c", 100, [[90], ["oops"], [null]], [[0.5, 1]], "3%", 0.2);
  expect(grid[0]).toEqual([
    await value("BS_PRICE", 1, 100, 90, 0.5, 0.03, 0.2),
    await value("BS_PRICE", 1, 100, 90, 1, 0.03, 0.2),
  ]);
  expect(grid[1][1]).toEqual({
    error: "#VALUE!",
    message: 'strike: found "oops", but it must be a number above 0.',
  });
  expect(grid[2][0].error).toBe("#N/A");
  await expect(run("BS_PRICE", "c", 100, [[1], [2], [3]], [[1], [2]], 0, 0.2)).rejects.toThrow(
    "it has 2 rows, but strike has 3 rows",
  );
});

test("zero is a put only beside ones", async () => {
  const put = await value("BS_PRICE", "P", 100, 90, 1, 0, 0.2);
  expect((await run("BS_PRICE", [[1], [0]], 100, 90, 1, 0, 0.2))[1]).toEqual([put]);
  await expect(run("BS_PRICE", 0, 100, 90, 1, 0, 0.2)).rejects.toThrow("type: found 0");
});

test.each([
  [[1, 0.03, 20], "volatility: 20 would be 2000% a year. For 20%, write 0.2."],
  [[1, 3, 0.2], "For 3%, write 0.03"],
  [[45_000, 0.03, 0.2], "looks like a date"],
  [[90, 0.03, 0.2], "write 90/365"],
])("the slip in %j is refused with its mend", (args, message) =>
  expect(run("BS_PRICE", "call", 100, 100, ...args)).rejects.toThrow(message),
);

describeRealData("on the DAX options of January 1997", () => {
  test("all 6,027 implied volatilities agree with the file's, which is good to 0.0004 in price", async () => {
    const rows = records(dataFile("opt_dax_1997-01_XFGData9701.csv"));
    const contract = columnsOf(
      rows.map((row) => [
        row.type,
        row.spot_corrected,
        row.strike,
        row.days_to_expiry / 365,
        row.rate,
      ]),
    );
    const ours = await run("IMPLIED_VOL", ...contract, column(rows.map((row) => row.price)));
    const vegas = await run("BS_PRICE", ...contract, ours, "output=vega");
    expect(ours).toHaveLength(6027);
    // 0.0004 is given to one digit.
    rows.forEach((row, i) => expect((ours[i][0] - row.iv) * vegas[i][0]).toBeWithin(0, 0.00045));
  });
});
