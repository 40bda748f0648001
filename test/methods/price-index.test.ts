import { transpose } from "../../src/cells/cell";
import reference from "../reference/state_space.json";
import { every, expectNear } from "../support/paths";
import { named, records, run, value } from "../support/run";

const { houses } = reference;
const sales: any[][] = [["period", "price", "lot", "age"], ...houses.sales];
const ask = (options, data = sales) => run("PRICE_INDEX", data, `log_columns=lot; ${options}`);
const Z = 1.6448536269514722;
/** The two searches end this far apart in what follows from the parameters. */
const FITTED = 1e-6;

test("the parameters and the likelihood are those of statsmodels on the chapter's layout", async () => {
  records(await ask("output=parameters")).forEach(({ estimate, std_error }, k) => {
    expect(estimate).toBeWithin(houses.estimates[k], 5e-4 * houses.errors[k]);
    expect(std_error).toBeRelative(houses.errors[k], 2e-3);
  });
  expect((await ask("output=log_likelihood"))[0][0]).toBeWithin(houses.log_likelihood, 1e-7);
  const coefficients = every(await ask("output=coefficients"), 1).map((row) => row.slice(0, 2));
  expectNear(coefficients, transpose([houses.coefficients, houses.coefficient_errors]), FITTED);
});

test("the index, its band from any base, and its forecast are those of generalised least squares", async () => {
  const rows = [
    ...records(await ask("base=6")),
    ...records(await ask("base=6; horizon=2; output=forecast")),
  ];
  expectNear(
    rows.map(({ index, upper }) => [Math.log(index / 100), Math.log(upper / index) / Z]),
    transpose([houses.changes_from_6, houses.change_errors]),
    FITTED,
  );
  expect(rows[11]).toMatchObject({ period: 12, sales: 0, dummy_index: { error: "#N/A" } });
});

test("values and the residuals (13.11) are those of the full covariance matrices", async () => {
  const rows = records(await ask("output=values"));
  expectNear(
    rows.map(({ value, upper }) => [Math.log(value), Math.log(upper / value) / Z]),
    transpose([houses.values, houses.value_errors]),
    FITTED,
  );
  expectNear(
    rows.map(({ residual }) => residual),
    houses.residuals,
    10 * FITTED,
  );
  expect((await ask("output=jarque_bera_p_value"))[0][0]).toBeWithin(
    houses.jarque_bera_p_value,
    10 * FITTED,
  );
});

test("the regression with dummies is that of statsmodels", async () => {
  const [lot, age, ...levels] = houses.ols;
  expectNear(
    every(await ask("output=coefficients"), 5).slice(1),
    transpose([[lot, age], houses.ols_errors]),
    1e-11,
  );
  const found = records(await ask(""))
    .filter((row) => row.sales > 0)
    .map((row) => row.dummy_index);
  expectNear(
    found,
    levels.map((level) => 100 * Math.exp(level - levels[0])),
    1e-10,
  );
});

test("with one sale a period and no characteristics it is KALMAN's local level or trend", async () => {
  const { y } = reference.season;
  const logs = [
    ["period", "price"],
    ...y.map((entry, t) => [t + 1, entry === null ? null : entry / 100]),
  ].filter((_, t, all) => t === 0 || all.slice(1, t + 1).some((row) => row[1] !== null));
  for (const [index, model] of [
    ["random_walk", "local_level"],
    ["local_trend", "local_trend"],
  ]) {
    const ours = await named(
      "PRICE_INDEX",
      logs,
      `data=log_prices; model=${index}; output=parameters`,
    );
    const theirs = await named("KALMAN", logs, model, "output=parameters");
    expectNear(
      Object.values(ours).map((v) => 1e4 * v),
      Object.values(theirs).map((v) => 1e4 * v),
      1e-4,
    );
  }
});

test("a house without a price is valued, and changes nothing", async () => {
  const [period, , lot, age] = houses.sales[40];
  const more = [...sales, [period, null, lot, age], [33, null, lot, age], [period, 1e5, null, age]];
  expectNear(every(await ask("", more), 1, 7), every(await ask(""), 1, 7), 1e-12);
  const values = records(await ask("output=values", more));
  const [twin, future, broken] = values.slice(-3);
  expect(twin.value).toBe(values[40].value);
  const [index, forecast] = [records(await ask("")), records(await ask("output=forecast"))];
  expect(future.value / twin.value).toBeRelative(
    forecast[2].index / index[period - 1].index,
    1e-10,
  );
  expect([broken.value.error, (await ask("output=skipped", more))[0][0]]).toEqual(["#N/A", 1]);
});

test("a column of text gives the dummies that one would make by hand, and an address is no category", async () => {
  const district = (i) => ["North", "South", "north ", "East"][i % 4];
  const worded = sales.map((row, i) => [
    ...row,
    ...(i ? [district(i), `${i} Elm Road`] : ["district", "address"]),
  ]);
  const coded = sales.map((row, i) => [
    ...row,
    ...(i ? [Number(i % 4 === 3), Number(i % 4 === 1)] : ["east", "south"]),
  ]);
  const rows = await ask("output=coefficients", worded);
  expect(rows.slice(-2).map(([name]) => name)).toEqual([
    "district_east_vs_north",
    "district_south_vs_north",
  ]);
  expect(every(rows, 1)).toEqual(every(await ask("output=coefficients", coded), 1));
  expect((await ask("output=warnings", worded))[0][0]).toMatch('not used: "address"');
});

test.each([
  [
    (k) => `${2000 + (k >> 2)}-${String(3 * (k % 4) + 2).padStart(2, "0")}-15`,
    "base=2001-05-31",
    "2001 Q2",
  ],
  [(k) => `Q${(k % 4) + 1} ${2000 + (k >> 2)}`, "base=2001 Q2", "2001 Q2"],
  [
    (k) => 100 * (2000 + Math.floor(k / 12)) + (k % 12) + 1,
    "period=month; base=2000 M06",
    "2000 M06",
  ],
  [(k) => 1990 + k, "base=1995", 1995],
])("periods may be dates, quarters, months or years: %#", async (written, options, label) => {
  const dated = sales.map((row, i) => row.with(0, i ? written(row[0] - 1) : "date"));
  const rows = await ask(options, dated);
  expect(rows[6].slice(0, 2)).toEqual([label, 100]);
  expect(every(rows, 1)).toEqual(every(await ask("base=6"), 1));
});

test.each([
  [sales.with(0, ["period", "cost", "lot", "age"]), "", 'no column is headed "price"'],
  [sales.with(4, [1, -5, 300, 2]), "", 'row 5 of "price" is -5'],
  [
    sales.map((row, i) => [...row, i ? 2020 - row[3] : "built"]),
    "",
    "built never changes, or follows from",
  ],
  [sales.filter(([period], i) => !i || period < 6), "", "needs at least 8"],
  [[...sales, [9000, 1e5, 300, 2]], "", "Check the dates"],
  [sales, "base=31", "no period from 1 to 30"],
  [sales, "period=month", "holds periods"],
  [sales, "data=log_prices", "no log price"],
])("wrong sales are refused by their cause: %#", async (data, options, cause) => {
  await expect(ask(options, data)).rejects.toThrow(cause);
});

test("without a common movement the index is flat, and says so", async () => {
  const still = [
    ["period", "price"],
    ...Array.from({ length: 40 }, (_, n) => [1 + (n >> 1), n % 2 ? 90 : 110]),
  ];
  expect(records(await run("PRICE_INDEX", still)).at(-1).index).toBe(100);
  expect(await value("PRICE_INDEX", still, "output=warnings")).toMatch("no common movement");
});
