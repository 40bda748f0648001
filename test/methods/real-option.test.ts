import reference from "../reference/real_assets.json";
import { column, named, records, run, runtime, value } from "../support/run";

const RATE = 0.042;
const SIGMA = 0.165;

/** θ in percent and d of Table 3; then the elasticity and the changes of Table 6. */
const SITES = [
  [7.7, 0.632, -6.3, 84.6, 51.1, 23.2, -19.2, -35.1, -48.1],
  [5.9, 0.972, -3.3, 49.5, 31.3, 14.8, -13.2, -25.0, -35.4],
  [7.7, 0.589, -6.6, 90.6, 54.5, 24.6, -20.1, -36.5, -49.7],
  [6.7, 0.948, -3.8, 51.8, 32.6, 15.4, -13.7, -25.8, -36.4],
  [6.3, 0.753, -4.4, 67.1, 41.4, 19.2, -16.4, -30.5, -42.4],
  [5.9, 1.037, -2.9, 43.3, 27.5, 13.1, -12.1, -23.2, -33.2],
  [6.3, 2.327, -1.4, 19.6, 12.5, 6.0, -5.5, -10.6, -15.4],
  [5.9, 1.821, -1.6, 23.5, 14.9, 7.1, -6.5, -12.6, -18.2],
  [5.4, 2.276, -1.4, 22.7, 14.3, 6.8, -6.2, -11.9, -17.2],
  [6.3, 1.007, -3.3, 45.7, 29.1, 14.0, -12.8, -24.3, -34.5],
  [6.7, 2.078, -1.5, 19.5, 12.5, 6.0, -5.6, -10.7, -15.5],
  [6.3, 0.888, -3.8, 55.9, 34.9, 16.4, -14.4, -27.0, -38.0],
];

/** The paper gives no money, so the cost is 1 and the income d times the trigger. */
async function siteAt(percent, d) {
  const trigger = await value("REAL_OPTION", 1, 1, percent / 100, RATE, SIGMA, "output=trigger");
  return [d * trigger, 1, percent / 100, RATE];
}

describe("Brenner, Schulz and Härdle", () => {
  test.each([
    [7.7, 10.04],
    [5.9, 8.57],
    [6.7, 9.204],
    [5.4, 8.193],
  ])("Table 3: the hurdle at a cap rate of %f%%", async (percent, hurdle) => {
    const site = await siteAt(percent, 1);
    expect(100 * (await value("REAL_OPTION", ...site, SIGMA, "output=static_hurdle"))).toBeWithin(
      hurdle,
      5e-4,
    );
  });

  test("Table 3: the yields of site 2", async () => {
    const site = await siteAt(5.9, 0.972);
    const found = await named(
      "REAL_OPTION",
      ...site,
      SIGMA,
      "required_return=7.6%; output=summary",
    );
    // The table's 10.2 is that of a cap rate before its rounding, hence a whole printed digit.
    const printed = { static_yield: 8.3, dynamic_yield: 10.0, dynamic_hurdle: 10.2 };
    for (const [name, percent] of Object.entries(printed))
      expect(100 * found[name]).toBeWithin(percent, 0.1);
    expect(found.trigger_ratio).toBeWithin(0.972, 1e-12);
  });

  test.each(SITES)(
    "Table 6: cap rate %f%%, d = %f",
    async (...[percent, d, elasticity, ...changes]) => {
      const site = await siteAt(percent, d);
      const rows = records(await run("REAL_OPTION", ...site, SIGMA, "output=sensitivity"));
      // The inputs are printed rounded too.
      changes.forEach((change, i) => expect(100 * rows[i].change).toBeWithin(change, 0.2));
      expect(await value("REAL_OPTION", ...site, SIGMA, "output=cap_rate_elasticity")).toBeWithin(
        elasticity,
        0.1,
      );
    },
  );

  test.each([
    [1, 2.6],
    [2, 0.1],
    [3, 3.0],
    [4, 0.2],
    [5, 1.1],
    [12, 0.5],
    [7, 0],
  ])("Table 7A: the volatility elasticity of site %i", async (number, printed) => {
    const site = await siteAt(SITES[number - 1][0], SITES[number - 1][1]);
    expect(await value("REAL_OPTION", ...site, SIGMA, "output=volatility_elasticity")).toBeWithin(
      printed,
      0.05,
    );
  });

  // From the rounded inputs; the paper prints 22.5, 21.5, 60.0, 88.9 and 52.1.
  test.each([
    [1, 0.496, 22.5],
    [3, 0.503, 21.4],
    [4, 0.45, 59.6],
    [5, 0.227, 86.3],
    [6, 0.634, 51.9],
  ])("Table 7B: the implied volatility of site %i", async (number, ratio, percent) => {
    const site = await siteAt(SITES[number - 1][0], SITES[number - 1][1]);
    const price = (await value("REAL_OPTION", ...site, SIGMA)) / ratio;
    const implied = await value("REAL_OPTION", ...site, null, price, "output=implied_volatility");
    expect(100 * implied).toBeWithin(percent, 0.1);
  });

  test("Table 5: the accuracy of the option, the appraisals and their blend", async () => {
    const option = [49.6, 198.6, 50.3, 45.0, 22.7, 63.4, 184.8, 125.0, 76.3, 106.4, 117.3];
    const appraised = [122.2, 77.0, 131.2, 116.8, 80.3, 109.6, 86.7, 54.1, 58.5, 50.3, 68.4];
    const site = await siteAt(5.9, 0.972);
    const worth = await value("REAL_OPTION", ...site, SIGMA);
    const prices = option.map((ratio) => (100 * worth) / ratio);
    const appraisals = appraised.map((ratio, i) => (ratio * prices[i]) / 100);
    const rows = records(
      await run(
        "REAL_OPTION",
        ...site,
        SIGMA,
        column(prices),
        column(appraisals),
        "output=accuracy",
      ),
    );
    const printed = {
      option: [94.5, 76.3, 57.8, 33.8],
      appraisal: [86.8, 80.3, 28.8, 10.1],
      blend: [90.7, 86.5, 25.7, 7.5],
    };
    for (const [name, figures] of Object.entries(printed)) {
      const { mean, median, std_dev, mse } = rows.find((row) => row.valuation === name);
      [mean, median, std_dev, mse].forEach((x, i) => expect(100 * x).toBeWithin(figures[i], 0.1));
    }
  });
});

test.each(reference.sites)(
  "value, trigger and derivatives match mpmath at $site",
  async ({ site, ...expected }) => {
    const found = await named("REAL_OPTION", ...site, "bump=0; output=summary");
    for (const [name, number] of Object.entries(expected))
      expect(found[name]).toBeRelative(number, 1e-12);
  },
);

test("a price in place of the volatility gives back that volatility's outputs", async () => {
  const site = [310, 4600, 0.06, 0.04];
  const known = await named("REAL_OPTION", ...site, 0.27, "output=summary");
  const implied = await named("REAL_OPTION", ...site, null, known.value, "output=summary");
  expect(implied.implied_volatility).toBeRelative(0.27, 1e-12);
  expect(implied.trigger).toBeRelative(known.trigger, 1e-12);
});

test.each([
  [[310, 4600, 0.06, 0.04], /volatility: give one, or a price/],
  [[310, 4600, 6, 0.04, 0.2], /cap_rate: 6 would be 600%.*write 0.06/],
  [[310, 4600, 0.06, 0.04, 16.5], /write 0.165/],
  [[310, 4600, 0.06, 0.04, null, 500], /implies no volatility.*at least 566.66/],
  [[310, 4600, 0.06, 0.04, null, 5200], /implies no volatility.*only/],
  [[310, 4600, 0.06, 0.04, 0.2, "output=implied_volatility"], /price: this output needs it/],
  [[310, 4600, 0.06, 0.04, 0.2, 900, "output=accuracy"], /two or more sites/],
])("%j is refused", (args, message) =>
  expect(run("REAL_OPTION", ...args)).rejects.toThrow(message),
);

test("a bad site fails alone, in tables and plots too", async () => {
  const args = [column([null, 310, 400]), 4600, 0.06, 0.04, 0.2, column([1, 1100, 2300]), null];
  const rows = records(await run("REAL_OPTION", ...args, "output=sensitivity"));
  expect([rows[5].value.error, rows[6].site, rows[6].change > 0]).toEqual(["#N/A", 2, true]);
  expect(records(await run("REAL_OPTION", ...args, "output=accuracy"))[0].sites).toBe(2);
  expect((await runtime.plots("REAL_OPTION", args))[0].title).toMatch(/^Site 2/);
});
