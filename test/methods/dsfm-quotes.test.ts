import { exampleQuotes } from "../../src/methods/surfaces/example-quotes";
import { blackScholesPrice } from "../../src/models/options/black-scholes";
import { named, records, run, runtime } from "../support/run";

// How the surface methods read quotes.

const QUICK = "bandwidth=0.05 0.08; grid=9; starts=1";
const plain = exampleQuotes(0, 15).map((row, i) =>
  i
    ? [
        Date.parse(row[0] as string) / 86_400_000 + 25_569,
        row[1],
        Math.round(365 * Number(row[2])) / 365,
        row[3],
      ]
    : row,
) as any[][];
const fitted = async (quotes, options = "") =>
  records(await run("DSFM_FIT", quotes, `${QUICK}; output=fitted; ${options}`));

const raw = plain.slice(1).map(([date, moneyness, maturity, iv], i) => {
  const [spot, rate, dividend] = [4000 + (date % 7), 0.03, 0.02];
  const forward = spot * Math.exp((rate - dividend) * maturity);
  const contract = { spot, rate, dividend, maturity, strike: moneyness * forward };
  const [call, put] = ([1, -1] as const).map((type) =>
    blackScholesPrice({ ...contract, type }, iv),
  );
  const price = moneyness > 1 ? call : put;
  return {
    ...{ date, moneyness, iv, forward, call, put, price, ...contract },
    ...{ type: moneyness > 1 ? "C" : "put", bid: 0.9 * price, ask: 1.1 * price, other: i % 3 },
    ...{
      expiry: date + Math.round(365 * maturity),
      dte: Math.round(365 * maturity),
      "IV %": 100 * iv,
    },
  };
});
const table = (names: string) => [
  names.split(","),
  ...raw.map((row) => names.split(",").map((name) => row[name])),
];

test.each([
  ["date,strike,spot,rate,dividend,expiry,price,type", ""],
  ["type,price,other,dte,forward,strike,date", "rate=3%"],
  ["date,strike,spot,maturity,bid,ask,type", "rate=0.03; dividend=0.02"],
  ["date,strike,forward,rate,maturity,call,put", ""],
  ["date,strike,forward,expiry,IV %", ""],
])("quotes as %s are the same quotes", async (names, options) => {
  const expected = await fitted(plain);
  (await fitted(table(names), options)).forEach((row, i) => {
    for (const key of ["date", "moneyness", "maturity", "iv", "fitted"]) {
      if (expected[i].fitted.error) expect(row.fitted.error).toBe("#N/A");
      else expect(row[key]).toBeRelative(expected[i][key], 1e-7);
    }
  });
});

test("four columns without headers, and times of day, change nothing", async () => {
  const timed = plain.slice(1).map((row, i) => row.with(0, row[0] + (i % 10) / 11));
  expect(await fitted(timed)).toEqual(await fitted(plain));
});

test("what is left out is counted by its reason, and keeps its row", async () => {
  const [date] = plain[1];
  const extra = [
    [date, 1, 0.3, null],
    [date, 1, 0.3, -99.99],
    [date, 1, 0.3, { error: "#N/A" }],
    [null, 1, 0.3, 0.2],
    [date, 1, 9 / 365, 0.2],
    [date, 1.21, 0.3, 0.2],
    [date, 1, 0.3, 0.81],
    [date, 1, 0.3, 0.039],
    [null, null, null, null],
    [date, 1.2, 0.02739, 0.2],
    [date, 1.2, 0.02739, 0.2],
  ];
  const [before, after] = await Promise.all(
    [plain, [...plain, ...extra]].map((quotes) =>
      named("DSFM_FIT", quotes, `${QUICK}; output=summary`),
    ),
  );
  const added = (name) => after[name] - before[name];
  expect(
    ["no_volatility", "incomplete", "maturity", "moneyness", "volatility"].map((name) =>
      added(`skipped_${name}`),
    ),
  ).toEqual([3, 1, 1, 1, 2]);
  expect(["skipped", "observations", "duplicates"].map(added)).toEqual([8, 2, 1]);
  expect(after.warnings).toMatch(
    /^Left out \d+ of 610 quotes: 1 without a date, moneyness or maturity, 3 without a volatility/,
  );
  const rows = (await fitted([...plain, ...extra])).slice(-extra.length);
  expect(rows.map((row) => row.fitted.error ?? "fitted")).toEqual([
    ...Array(9).fill("#N/A"),
    "fitted",
    "fitted",
  ]);
  expect(rows[5]).toMatchObject({
    moneyness: 1.21,
    iv: 0.2,
    fitted: { message: expect.stringContaining("outside the moneyness") },
  });
});

test("impossible prices are counted, and the preview says the same as the fit", async () => {
  const quotes = table("date,strike,forward,rate,maturity,price,type");
  [0, -1, 1e6].forEach((price, i) => (quotes[i + 3][5] = price));
  const summary = await named("DSFM_FIT", quotes, `${QUICK}; output=summary`);
  expect(summary.skipped_no_volatility).toBe(3);
  const preview = await runtime.preview("DSFM_FIT", "quotes", quotes, "");
  expect(preview.roles).toEqual({
    date: 1,
    strike: 2,
    forward: 3,
    rate: 4,
    maturity: 5,
    price: 6,
    type: 7,
  });
  expect(Object.fromEntries(preview.counts)).toMatchObject({
    Days: 15,
    "Quotes used": summary.observations,
    "Left out, without a volatility": 3,
  });
});

const scaled = (rows, j, change) => rows.map((row, i) => (i ? row.with(j, change(row[j])) : row));

test.each([
  [scaled(plain, 3, (iv) => 100 * iv), "", 'add "units=percent"'],
  [scaled(plain, 1, (x) => 100 * x), "", "about 1 at the money"],
  [scaled(plain, 1, Math.log), "", "about 1 at the money"],
  [scaled(plain, 2, (years) => 365 * years), "", 'add "days_column=maturity"'],
  [scaled(table("date,strike,spot,rate,dte,iv"), 3, () => 3), "", "For 3%, write 0.03"],
  [table("date,strike,spot,dte,iv"), "", "need an interest rate"],
  [table("date,strike,spot,rate,dte,iv"), "rate=0.01", "Leave the option out"],
  [table("date,strike,spot,rate,dte,price"), "", "no column of option types"],
  [
    table("date,moneyness,dte,iv,price"),
    "iv_column=iv; price_column=price",
    "price_column: it is not needed",
  ],
  [plain, "min_moneyness=1.3", 'is not below "max_moneyness"'],
  [plain, "min_maturity=5", "none can be used: 600 outside the maturities"],
])("slip %# is refused with its mend", async (quotes, options, mend) => {
  await expect(run("DSFM_FIT", quotes, null, options)).rejects.toThrow(mend);
});

test("more days than the splines' sums have room for are refused", async () => {
  const days = Array.from({ length: 1500 }, (_, day) => [40_000 + day, 1, 0.5, 0.2]);
  const quotes = [["date", "moneyness", "maturity", "iv"], ...days];
  await expect(run("DSFM_FIT", quotes, "method=spline; knots=16")).rejects.toThrow(
    "found 1,500 days, but on this grid the limit is 1,481 days",
  );
});
