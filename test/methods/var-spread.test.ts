import { transpose } from "../../src/cells/cell";
import { weekday } from "../../src/methods/example-data";
import reference from "../reference/spread.json";
import { dataFile, describeRealData } from "../support/real-data";
import { named, records, run, value } from "../support/run";

const dated = (rows): any[][] => [
  ["date", "6 Mo", "2Y", "10"],
  ...rows.map((row, i) => [weekday(i), ...row]),
];
const [yields, benchmark] = [dated(reference.yields), dated(reference.benchmark)];
const bonds = [
  ["Maturity", "Notional", "Coupon", "Frequency"],
  [1.25, 100, "4%", 2],
  [7, -30, null, null],
];
const call = (options, first = yields, second = benchmark, held: any = bonds) =>
  ["VAR_SPREAD", first, second, held, 0.94, `window=40; ${options}`] as const;

test.each(reference.cases as any[])(
  "%s changes, %s volatility and a %s mean match NumPy for all five risk factors",
  async (changes, volatility, mean, expected) => {
    const options = `horizon=2; changes=${changes}; volatility=${volatility}; mean=${mean}${volatility === "ewma" ? "; lambda=0.9" : ""}`;
    const split = records(await run(...call(`${options}; output=split`)));
    expect(split).toHaveLength(5);
    for (const [i, row] of split.entries()) {
      expect(row.var).toBeRelative(expected[i][0], 1e-10);
      expect(row.es).toBeRelative(expected[i][1], 1e-10);
      const chosen = `${options}; risk_factor=${row.risk_factor}`;
      const [first, second] = records(await run(...call(`${chosen}; output=contributions`)));
      expect(await value(...call(chosen))).toBe(row.var);
      expect(first.contribution + second.contribution).toBeRelative(row.es, 1e-12);
      expect(first.position + second.position).toBeRelative(reference.value, 1e-13);
    }
  },
);

test("each forecast of the backtest is the result from the rows before it", async () => {
  const options = "volatility=ewma; horizon=2; risk_factor=simultaneous";
  const days = records(await run(...call(`${options}; output=backtest`)));
  expect(days.at(-1).date).toBe(weekday(89));
  for (const day of [days[0], days.at(-1)]) {
    const end = yields.findIndex(([date]) => date === day.date) + 1;
    const at = (rows) =>
      named(...call(`${options}; output=summary`, yields.slice(0, rows), benchmark.slice(0, rows)));
    const [before, after] = [await at(end - 2), await at(end)];
    expect(day.var).toBe(before.var);
    expect(day.pnl).toBeWithin(after.portfolio_value - before.portfolio_value, 1e-12);
  }
});

test("curves are matched by date, and bonds are read in rows or without headers", async () => {
  const expected = await value(...call(""));
  const longer = [...benchmark, [weekday(90), 0.1, 0.1, 0.1]];
  expect(await value(...call("", yields, longer))).toBe(expected);
  expect(await value(...call("", yields, benchmark, transpose(bonds)))).toBe(expected);
  expect(
    await value(
      ...call("maturities=0.5 2 10", reference.yields, reference.benchmark, bonds.slice(1)),
    ),
  ).toBe(expected);
  const short = await named(...call("output=summary", yields, benchmark.slice(0, -3)));
  expect(short).toMatchObject({
    date: weekday(86),
    skipped: 3,
    warnings: expect.stringContaining("ends before"),
  });
});

test("a blank that arrives as 0 is a gap, and never a move", async () => {
  const holed = yields.with(80, yields[80].with(3, 0));
  expect(await value(...call("changes=absolute", holed))).toBe(
    await value(...call("changes=absolute", yields.toSpliced(80, 1))),
  );
});

test("a spread that is not positive fails alone, and absolute changes mend it", async () => {
  const crossed = benchmark.with(80, benchmark[80].with(2, 0.09));
  const found = await named(...call("output=summary", yields, crossed));
  expect(found.var).toBe(await value(...call("")));
  expect(found.spread_var.message).toMatch(/2-year spread.*"changes=absolute"/);
  expect(
    await value(...call("changes=absolute; output=spread_var", yields, crossed)),
  ).toBeGreaterThan(0);
});

test.each([
  [
    "yields in percent",
    call("", dated(reference.yields.map((row) => row.map((y) => 100 * y)))),
    '"units=percent"',
  ],
  [
    "columns without maturities",
    call("", reference.yields, reference.benchmark),
    "names no maturity",
  ],
  [
    "a shorter benchmark curve",
    call(
      "",
      yields,
      benchmark.map((row) => row.slice(0, 3)),
    ),
    "one of 10",
  ],
  ["a coupon in percent", call("", yields, benchmark, [[5, 100, 4]]), "such as 0.05"],
  ["a date as a maturity", call("", yields, benchmark, 48_000), "looks like a date"],
  ["too few rows", call("", yields.slice(0, 30)), "40 scenarios need 41"],
])("%s: refused", (_, [name, ...args], cause) => expect(run(name, ...args)).rejects.toThrow(cause));

describeRealData("the AAA industrial curve of Frisch and Knöchlein", () => {
  const DAYS = 1646;
  // Their own scenarios show that the bond has ten years to run at the start of the data, at 260 rows a year.
  const backtest = async (options) =>
    records(
      await run(
        "VAR_SPREAD",
        dataFile("yield_INAAA_1992_2000.csv"),
        dataFile("yield_USTF_1992_2000.csv"),
        10 - 2147 / 260,
        0.99,
        `units=percent; compounding=annual; rows_per_year=260; output=backtest; ${options}`,
      ),
    ).slice(-DAYS);

  test.each([
    ["yield", [1.34, 1.34, 1.09, 1.28]],
    ["benchmark", [1.52, 1.28, 1.22, 1.15]],
    ["conservative", [0.24, 0.24, 0.3, 0.3]],
    ["simultaneous", [1.22, 1.28, 0.97, 1.03]],
  ])(
    "the violations under the risk factor %s are the published %j percent",
    async (factor, published) => {
      const found = [];
      for (const variant of ["", "mean=zero", "volatility=ewma", "volatility=ewma; mean=zero"]) {
        const days = await backtest(`risk_factor=${factor}; ${variant}`);
        found.push(Number(((100 * days.filter((day) => day.exceeded).length) / DAYS).toFixed(2)));
      }
      expect(found).toEqual(published);
    },
  );

  test("each day's forecast and loss are the authors' own, to their four decimals", async () => {
    const [scenarios, losses] = ["var_PL.csv", "var_MMPL.csv"].map((file) =>
      dataFile(file).slice(1),
    );
    (await backtest("")).forEach((day, t) => {
      expect(day.var).toBeWithin(scenarios[t][3], 1e-4);
      expect(-day.pnl).toBeWithin(losses[t][1], 1e-4);
    });
  });
});
