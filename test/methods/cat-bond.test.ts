import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readCsv } from "../../src/files/csv/read";
import reference from "../reference/real_assets.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";

const RATE = Math.log(1.054139);
const summary = (source, given, options = "") =>
  named("CAT_BOND", source, given, 3, RATE, `${options}; output=summary`);

/** Agrees with a figure in all its printed digits. */
const expectDigits = (found, printed: string) =>
  expect(found.toFixed(printed.split(".")[1].length)).toBe(printed);

describe("the Mexican bond of Härdle and López Cabrera", () => {
  const BOND = "principal=160; reference_rate=5.4139%";
  const quakes = [["magnitude"], ...column([8, 8.1, 8.2, ...Array(189).fill(7)])];

  test.each([
    [26, "premium", "principal=450", ["0.0214825", "0.02125", "0.06241"]],
    [0.0235, "spread", BOND, ["0.0241708", "0.02388", "0.06995"]],
    [quakes, "history", `threshold=8; years=${192 / 1.8504}`, ["0.0289125", "0.02850", "0.08308"]],
  ])("Table 2, column %#", async (source, given, options, printed) => {
    const found = await summary(source, given, options);
    [found.intensity, found.annual_probability, found.trigger_probability].forEach((x, i) =>
      expectDigits(x, printed[i]),
    );
    expect(found.comparable_rating).toBe("BB");
  });

  test("the premiums at the other intensities", async () => {
    const premium = async (intensity, cover) =>
      (await summary(intensity, "intensity", `principal=${cover}`)).fair_premium;
    const { intensity } = await summary(0.0235, "spread", BOND);
    expectDigits(await premium(0.0289, 450), "34.6053");
    expectDigits(1 - 26 / (await premium(intensity, 450)), "0.1078");
    // Misprinted as 18.799.
    expectDigits(await premium(intensity, 290), "18.779");
  });

  test("the coupon is 3.10556", async () => {
    const { price } = await named("CAT_BOND", 0, "intensity", 3, 0, `${BOND}; spread=2.35%`);
    expect((price - 160) / 12).toBeWithin(3.10556, 1e-10);
  });
});

describe.each(reference.bonds)("the bond $terms", ({ terms, price, premium }) => {
  const [intensity, maturity, rate, frequency, recovery, spread] = terms;
  const at = (source, given, more = "") =>
    named(
      "CAT_BOND",
      source,
      given,
      maturity,
      rate,
      `frequency=${frequency}; recovery=${recovery}; ${more}`,
    );

  test("its price and premium match mpmath's integrals", async () => {
    const found = await at(intensity, "intensity", `spread=${spread}`);
    expect(found.price).toBeRelative(price, 1e-13);
    expect(found.fair_premium).toBeRelative(premium, 1e-13);
  });

  test("each quote gives back the intensity, and no spread none", async () => {
    const { fair_spread } = await at(intensity, "intensity");
    expect((await at(premium, "premium")).intensity).toBeWithin(intensity, 1e-13);
    expect((await at(price, "price", `spread=${spread}`)).intensity).toBeWithin(intensity, 1e-13);
    expect((await at(intensity, "intensity", `spread=${fair_spread}`)).price).toBeRelative(
      100,
      1e-13,
    );
    if (rate < 0) return expect(at(0, "spread")).rejects.toThrow("coupons would be negative");
    expect((await at(fair_spread, "spread")).intensity).toBeWithin(intensity, 1e-13);
    expect((await at(0, "spread")).intensity).toBe(0);
  });
});

test.each(reference.limits)(
  "the limits for $events triggers match SciPy",
  async ({ events, lower, upper }) => {
    const sizes = [["loss"], ...column([1.5, 1.5, ...Array(events).fill(9.5)])];
    const [row] = records(
      await run("CAT_BOND", sizes, "history", 1, 0, "threshold=5; years=1000; output=intervals"),
    );
    expect(row.value).toBe(events / 1000);
    expect(row.lower).toBeRelative(lower / 1000, 1e-10);
    expect(row.upper).toBeRelative(upper / 1000, 1e-10);
  },
);

const PAST = [
  ["year", "zone", "mw"],
  [1990, 1, 8.0],
  [1993, 5, 7.6],
  [1995, 1, 7.9],
  [1995, 3, 8.5],
  [2009, 5, 7.4],
];

test("each zone has its threshold, and events elsewhere or outside the dates do not count", async () => {
  const all = await summary(PAST, "history", "zones=1 5 2; threshold=8 7.5 8");
  expect([all.events, all.triggers, all.years]).toEqual([5, 2, 20]);
  expect(all.warnings).toMatch(/rests on 2 events.*1990-01-01 to 2009-12-31.*zone "2"/);
  expect(all.event_rate * all.trigger_share).toBeRelative(all.intensity, 1e-15);
  const later = await summary(
    PAST,
    "history",
    "zones=1 5; threshold=8 7.5; start=1992-01-01; end=1999-12-31",
  );
  expect([later.events, later.triggers, later.years]).toEqual([3, 1, 8]);
});

test("a quote may be text, or have a label", async () => {
  const plain = await summary(0.0235, "spread");
  expect(await summary("2,35%", "spread")).toEqual(plain);
  expect(await summary([["spread", 0.0235]], "spread")).toEqual(plain);
});

test.each([
  [235, "spread", "", /0.0235 for 235 basis points/],
  [126, "premium", "", /not below the cover of 100/],
  [99, "price", "", /spread: a price means nothing/],
  [120, "price", "spread=2%", /no intensity gives a price of 120/],
  [0.001, "spread", "reference_rate=3%", /leaves nothing for the risk/],
  [-1, "intensity", "", /found -1, but one number/],
  [PAST, "premium", "", /set given to "history"/],
  [0.02, "intensity", "threshold=8", /only with "given=history"/],
  [0.02, "history", "", /have no dates/],
  [PAST, "history", "threshold=8 7", /2 values for 0 zones/],
  [PAST, "history", "zones=7", /none of them occurs/],
  [PAST, "history", "start=1990", /Write it like 1990-01-01/],
  [PAST, "history", "start=2020-01-01", /would run from 2020-01-01 to 2009-12-31/],
  [PAST.with(2, [1993, 5, null]), "history", "threshold=8", /row 3 of "mw" is blank/],
])("bad input %# is refused", (source, given, options, message) =>
  expect(summary(source, given, options)).rejects.toThrow(message),
);

describeRealData("catalogues as they come", () => {
  test("Mexico's earthquakes", async () => {
    const file = readFileSync(join(process.env.QF_DATA_DIR, "quakes_mexico_m6_1900_2022.csv"));
    const { rows } = readCsv("quakes", () => [file], { mostCells: 1e6, wayOut: "" });
    const strong = await summary(rows, "history", "threshold=6.5; end=2003-12-31");
    // The paper's edition has 192 of them, or 1.85 a year.
    expect(strong.triggers).toBe(191);
    expect(strong.intensity).toBeWithin(191 / 104, 1e-4);
    const count = rows.filter(
      ([, size, , state]) => Number(size) >= 7.5 && ["GRO", "OAX"].includes(state as string),
    ).length;
    expect(
      await value(
        "CAT_BOND",
        rows,
        "history",
        3,
        RATE,
        "zones=GRO OAX; threshold=7.5; output=triggers",
      ),
    ).toBe(count);
  });

  test.each([
    ["loss_danish_fire_1980_1990.csv", 4, 100, 11],
    ["loss_pcs_catastrophes_1990_1999.csv", 2, 5e9, 10],
  ])("%s", async (name, place, threshold, years) => {
    const rows = dataFile(name);
    const count = rows.filter((row) => row[place] >= threshold).length;
    const found = await summary(rows, "history", `threshold=${threshold}`);
    expect([found.triggers, count > 0]).toEqual([count, true]);
    expect(found.years).toBeWithin(years, 1 / 365);
  });
});
