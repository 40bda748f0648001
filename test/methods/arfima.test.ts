import { exactPredictor } from "../../src/models/series/memory/arfima-likelihood";
import reference from "../reference/memory.json";
import fracdiff from "../reference/memory_fracdiff.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, records, run } from "../support/run";

const [series, walk] = [column(reference.series), column(reference.walk)];
const table = async (data, options) => records(await run("ARFIMA_FIT", data, null, null, options));
const summaryOf = async (data, options) =>
  Object.fromEntries(
    (await table(data, `${options}; output=summary`)).map(({ name, value }) => [name, value]),
  );

async function expectForecasts(data, options, expected, tolerance) {
  const rows = await table(data, `${options}; horizon=6; output=forecast`);
  expected.forEach(([forecast, error], h) => {
    expect(rows[h].forecast).toBeWithin(forecast, tolerance);
    expect(rows[h].std_error).toBeWithin(error, tolerance);
  });
}

// Both sides search with numerical derivatives, so estimates agree to 1e-5 and curvatures to 1e-3.
test.each(reference.arfima)("$options matches the dense likelihood", async (expected) => {
  const data = column(reference[expected.of]);
  const options = `data=values; ${expected.options}`;
  const rows = await table(data, options);
  expect(rows).toHaveLength(expected.estimates.length);
  rows.forEach(({ estimate, std_error: error }, i) => {
    expect(estimate).toBeWithin(expected.estimates[i], 1e-5);
    expect(error).toBeRelative(expected.errors[i], 1e-3);
  });
  expect((await summaryOf(data, options)).log_likelihood).toBeWithin(expected.log_likelihood, 1e-8);
  await expectForecasts(data, options, expected.forecast, 1e-5);
  const residuals = (await table(data, `${options}; output=fitted`))
    .map(({ residual }) => residual)
    .filter(Number.isFinite);
  [0, 1, 2, -1].forEach((t, i) => expect(residuals.at(t)).toBeWithin(expected.residuals[i], 1e-5));
  const robust = await table(data, `${options}; std_errors=robust`);
  expected.robust.forEach((error, i) => expect(robust[i].std_error).toBeRelative(error, 1e-3));
});

test("with d held at 0 and at 1 it is the ARIMA of statsmodels", async () => {
  const { arma, arima } = reference;
  const options = "p=2; q=1; fixed_d=0";
  const ours = await summaryOf(series, options);
  [ours.mu, ours.ar_1, ours.ar_2, ours.ma_1, ours.sigma ** 2].forEach((estimate, i) =>
    expect(estimate).toBeWithin(arma.parameters[i], 1e-4),
  );
  expect(ours.aic).toBeWithin(arma.aic, 1e-5);
  await expectForecasts(series, options, arma.forecast, 1e-4);
  await expectForecasts(walk, "data=values; p=1; q=0; fixed_d=1", arima.forecast, 1e-4);
});

test.each(fracdiff.fits)("p = $p and q = $q agree with fracdiff", async ({ p, q, estimates }) => {
  const rows = await table(column(fracdiff.long), `p=${p}; q=${q}`);
  // fracdiff approximates the likelihood, so a quarter of a standard error is allowed.
  estimates.forEach((estimate, i) =>
    expect(rows[i].estimate).toBeWithin(estimate, rows[i].std_error / 4),
  );
});

test("the likelihood holds at repeated roots and next to the unit circle", () => {
  const values = Float64Array.from(reference.series);
  // After p rows an autoregression predicts by its own equation.
  for (const ar of [
    [1.8, -0.81],
    [0.999, 0],
  ]) {
    const { errors, deviations } = exactPredictor(values, 0)({ d: 0, ar, ma: [] });
    expect(deviations[5]).toBeWithin(1, 1e-10);
    expect(errors[0][5]).toBeWithin(values[5] - ar[0] * values[4] - ar[1] * values[3], 1e-9);
  }
  // Equal polynomials cancel.
  const [plain, padded] = [[], [0.99]].map((ar) =>
    exactPredictor(values, 0)({ d: 0.45, ar, ma: ar.map((entry) => -entry) }),
  );
  plain.errors[0].forEach((error, t) => expect(padded.errors[0][t]).toBeWithin(error, 1e-9));
});

test("the orders are those with the lowest criterion, and a larger model never fits worse", async () => {
  const rows = await table(series, "output=selection");
  expect(rows).toHaveLength(9);
  for (const large of rows) {
    for (const small of rows.filter(({ p, q }) => p <= large.p && q <= large.q))
      expect(large.log_likelihood).toBeGreaterThanOrEqual(small.log_likelihood);
  }
  for (const criterion of ["aic", "bic"]) {
    const [{ p, q }] = rows.toSorted((a, b) => a[criterion] - b[criterion]);
    expect(await summaryOf(series, `criterion=${criterion}`)).toMatchObject({ p, q });
  }
});

test("the fit follows the units and the level of the series", async () => {
  const moved = column(reference.series.map((entry) => 1e9 + 1e5 * entry));
  const [ours, plain] = [
    await summaryOf(moved, "data=values; p=0; q=2"),
    await summaryOf(series, "p=0; q=2"),
  ];
  expect(ours.d).toBeWithin(plain.d, 1e-6);
  expect((ours.mu - 1e9) / 1e5).toBeWithin(plain.mu, 1e-6);
});

test("values that are held out judge the forecasts of a fit that never saw them", async () => {
  const forecasts = await table(series.slice(0, -5), "p=0; q=1; horizon=5; output=forecast");
  const misses = forecasts.map(({ forecast }, h) => reference.series.at(h - 5) - forecast);
  const shares = misses.map((miss, h) => Math.abs(miss / reference.series.at(h - 5)));
  const summary = await summaryOf(series, "p=0; q=1; holdout=5");
  expect(summary.holdout_rmse).toBeRelative(Math.hypot(...misses) / Math.sqrt(5), 1e-12);
  expect(summary.holdout_mape).toBeRelative(shares.reduce((a, b) => a + b) / 5, 1e-12);
  const fitted = await table(series, "p=0; q=1; holdout=5; output=fitted");
  expect(fitted.filter((row) => row.fitted.error).length).toBe(5);
});

test("a shock to an integrated model lasts as (1 − L)⁻ᵈ says", async () => {
  const rows = await table(walk, "data=values; p=0; q=0; fixed_d=0.5; output=impulse_response");
  expect(rows.slice(0, 4).map(({ response }) => response)).toEqual([1, 1 / 2, 3 / 8, 5 / 16]);
});

test("an estimate on its bound has no standard error, and is warned of", async () => {
  const options = "p=0; q=0; transform=change";
  const noise = column(reference.returns);
  expect((await table(noise, options))[0]).toMatchObject({ std_error: { error: "#N/A" } });
  expect((await summaryOf(noise, options)).warnings).toMatch("differenced once too often");
});

test.each([
  ["p=1; q=1; criterion=bic", "both are given"],
  ["fixed_d=0.2; differences=1", "fixed_d is given"],
  ["holdout=260", "leaves 41 values"],
  ["holdout=200; max_order=5", "which need 110"],
])("%s is refused", (options, message) => expect(table(series, options)).rejects.toThrow(message));

test("a series without noise has no fit", async () => {
  const line = column(Array.from({ length: 80 }, (_, t) => 0.5 + 0.25 * t));
  await expect(table(line, "trend=linear")).rejects.toThrow("no noise");
});

describeRealData("on real series", () => {
  test("a root next to 1 turns the d of absolute returns into d − 1 only on request", async () => {
    const dax = dataFile("px_dax_1990_2015.csv");
    const options = "column=close; data=prices; transform=absolute; p=1; q=1; differences=0";
    expect((await summaryOf(dax, options)).d).toBeGreaterThan(0);
    const mirrored = await summaryOf(dax, `${options}; min_d=-0.499`);
    expect(mirrored.d).toBeLessThan(-0.4);
    expect(mirrored.warnings).toMatch("stands in for a part of d");
  });

  test("yields are about a random walk, and are fitted in differences", async () => {
    const yields = dataFile("yield_USTF_1992_2000.csv");
    const summary = await summaryOf(yields, "column=y10y; data=values; p=1; q=0");
    expect(summary.differences).toBe(1);
    expect(summary.d).toBeWithin(1, 0.1);
  });
});
