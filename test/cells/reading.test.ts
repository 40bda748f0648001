import { dateReadings, isoDate } from "../../src/cells/date-text";
import { numberReadings } from "../../src/cells/number-text";
import { column, named, run, runtime } from "../support/run";

const close = (rows) =>
  rows.map((row) =>
    row.map((x) => (typeof x === "number" ? Number(x.toFixed(10)) : (x.error ?? x))),
  );
const returns = async (prices, options = null) => close(await run("RETURNS", prices, options));

test.each([
  [" 1.5", 1.5],
  ["1,234.50", 1234.5],
  ["1.234,50", 1234.5],
  ["1\u00a0234,5", 1234.5],
  ["1'234.5", 1234.5],
  ["12,34,567.5", 1234567.5],
  ["5%", 0.05],
  ["0,07 %", 0.0007],
  ["(3.2)", -3.2],
  ["$12", 12],
  ["-$1,200.00", -1200],
  ["12,50 €", 12.5],
  ["−3", -3],
  ["3-", -3],
  ["1E-05", 1e-5],
  [".5", 0.5],
])("the text %j is %p", (text, expected) => {
  expect(Object.values(numberReadings(text)).filter((x) => !Number.isNaN(x))[0]).toBe(expected);
});

test.each([
  "",
  "e5",
  "1.2.3",
  "1,23,4",
  "12abc",
  "--3",
  "(3",
  "0x10",
  "Infinity",
  "1e999",
  "2024-01-02",
])("the text %j is no number", (text) => {
  expect(numberReadings(text)).toBeUndefined();
});

test.each([
  35433,
  19970103,
  "19970103",
  "1997-01-03",
  "1997/1/3",
  "1997-01-03T09:30:00Z",
  "03.01.1997",
  "3 Jan 1997",
  "03-Jan-97",
  "Friday, January 3, 1997",
])("%j is 3 January 1997", (cell) =>
  expect(Object.values(dateReadings(cell)).map(isoDate)).toEqual(["1997-01-03", "1997-01-03"]),
);

test("a column is read as a whole", async () => {
  expect(await returns(column(["1,000", "1,100.00"]))).toEqual([[0.1]]);
  expect(await returns(column(["1,000", "1,1"]))).toEqual([[0.1]]);
  expect(await returns(column([1000, "1,100"]))).toEqual([[0.1]]);
  await expect(returns(column(["1,000", "1,100"]))).rejects.toThrow(
    'could mean 1000 or 1. Add "decimal=point"',
  );
  await expect(returns(column(["1.5", "1.6", "1,7"]))).rejects.toThrow(
    'row 3 of column 1 is "1,7", but this column is read with a decimal point',
  );
});

test("newest first keeps its order, with the returns of time order", async () => {
  const prices = [103.95, 99, 110, 100];
  const dated = [["Date", "X"], ...prices.map((price, i) => [45_004 - i, price])];
  expect(await returns(dated)).toEqual([
    ["Date", "X"],
    [45_004, 0.05],
    [45_003, -0.1],
    [45_002, 0.1],
  ]);
  expect(await returns(dated.slice(1))).toEqual((await returns(dated)).slice(1));
  expect(await returns(column(prices), "order=newest")).toEqual([[0.05], [-0.1], [0.1]]);
  expect(await returns([prices], "order=newest")).toEqual([[0.05, -0.1, 0.1]]);
  await expect(returns(dated, "order=oldest")).rejects.toThrow("the dates are newest first");
});

test.each([null, 0, "", "NA", "n/a", "NaN", "null", "-", "#N/A", { error: "#N/A" }])(
  "a gap of %j is never a return of −100%%",
  async (gap) => {
    expect(await returns(column([100, gap, 102]))).toEqual([["#N/A"], [0.02]]);
    const table = [
      ["date", "A", "B"],
      ["2024-01-01", 100, 50],
      ["2024-01-02", 150, gap],
      ["2024-01-03", 102, 51],
    ];
    expect((await returns(table)).slice(1)).toEqual([
      ["2024-01-02", "#N/A", "#N/A"],
      ["2024-01-03", 0.02, 0.02],
    ]);
    expect(await named("RETURNS", table, "output=summary")).toMatchObject({
      observations: 1,
      skipped: 1,
      longer_returns: 1,
    });
  },
);

test("day-first and month-first dates are told apart by the whole column, or asked about", async () => {
  const dated = (...dates) => dates.map((date, i) => [date, 100 + 10 * i]);
  expect((await returns(dated("02/01/2024", "01/13/2024")))[0][0]).toBe("02/01/2024");
  expect((await returns(dated("02/01/2024", "13/01/2024")))[0][0]).toBe("13/01/2024");
  await expect(returns(dated("01/02/2024", "02/01/2024"))).rejects.toThrow('"dates=day_first"');
  expect((await returns(dated("01/02/2024", "02/01/2024"), "dates=month_first"))[0]).toEqual([
    "02/01/2024",
    0.1,
  ]);
  await expect(returns(dated("13/01/2024", "01/14/2024"))).rejects.toThrow(
    "Write all its dates alike",
  );
  await expect(returns(dated("2024-01-02", "2024-01-03", "2024-01-02"))).rejects.toThrow(
    "repeats the date of row 1",
  );
});

test("dates and labels are not data", async () => {
  const prices = [10.5, 21, 10.5];
  expect(await returns(prices.map((price, i) => [i + 1, price]))).toEqual([
    [2, 1],
    [3, -0.5],
  ]);
  expect(
    await returns(
      prices.map((price, i) => [i + 1, price]),
      "date_column=none",
    ),
  ).toEqual([
    [1, 1],
    [0.5, -0.5],
  ]);
  expect(
    await returns(
      prices.map((price, i) => [price, 7 * i + 1]),
      "label_column=2",
    ),
  ).toEqual([
    [8, 1],
    [15, -0.5],
  ]);
  expect(
    await returns([
      ["A", "B"],
      [100, 50],
      [110, 55],
      [121, 55],
    ]),
  ).toEqual([
    ["A", "B"],
    [0.1, 0.1],
    [0.1, 0],
  ]);
  expect(await returns(column([100, 110, 121]))).toEqual([[0.1], [0.1]]);
  expect(
    await returns([
      ["date", 7203, "T", "NA"],
      [45_000, 1, 2, 3],
      [45_001, 2, 2, 3],
    ]),
  ).toEqual([
    ["date", "7203", "T", "NA"],
    [45_001, 1, 0, 0],
  ]);
});

test("stray text and errors are named by row and column, also in the first row of data", async () => {
  const table = (...rows) => [["Prices", null], ["DAX", "SMI"], ...rows];
  await expect(returns(table([1.5, 2], ["oops", 3], [2, 2], [3, 3]))).rejects.toThrow(
    'prices: row 4 of "DAX" is "oops", which is not a number',
  );
  await expect(returns(table([1.5, 2], [2, { error: "#DIV/0!" }], [2, 2]))).rejects.toThrow(
    'row 4 of "SMI" is #DIV/0!',
  );
  await expect(
    returns([
      ["DAX", "SMI"],
      ["oops", 3],
      [1.5, 2],
      [2, 2],
      [3, 3],
    ]),
  ).rejects.toThrow('row 2 of "DAX" is "oops"');
  await expect(returns([[1.5, 2, 3, "oops", 4]])).rejects.toThrow('column 4 of row 1 is "oops"');
  await expect(
    returns([
      [1.5, 2],
      [1.6, 2],
      ["x", "y"],
      [2, 2],
      [3, 3],
      [2, 4],
      [3, 3],
    ]),
  ).rejects.toThrow('row 3 of column 1 is "x"');
});

test("a closing run of zeros in returns is refused until zeros= decides", async () => {
  const sample = await run("STABLE_RAND", 100, 1.8, 0);
  const padded = [...sample, ...column(Array(20).fill(0))];
  await expect(run("STABLEFIT", padded)).rejects.toThrow("ends in 20 zeros");
  expect(await run("STABLEFIT", padded, "zeros=missing")).toEqual(await run("STABLEFIT", sample));
  expect(await run("STABLEFIT", padded, "zeros=value; output=observations")).toEqual([[120]]);
});

test("the pane's line says how a range was read", async () => {
  const rows = Array.from({ length: 1859 }, (_, i) => [40_000 - i, 1.5, 2, 3, 4 + i]);
  expect(await runtime.describe("VAR_COPULA", "prices", rows, "")).toBe(
    "1,859 rows, 4 assets, dated, newest first",
  );
});
