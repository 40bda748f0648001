import fc from "fast-check";
import { forecastVariances, pastForecasts } from "../../src/models/series/garch/forecast";
import { lagWeights, phiRange } from "../../src/models/series/long-garch/model";
import { Random } from "../../src/numerics/random";
import { chiSquareTail } from "../../src/numerics/test-tails";
import reference from "../reference/long_garch.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, run, value } from "../support/run";

const returns = column(reference.returns);
const body = (data, options) => run("GARCH_FIT", data, `${options}; headers=false`);

describe.each([
  ...reference.fits.map((fit) => ({ ...fit, data: returns, first: "free" })),
  { ...reference.bound, data: column(reference.bound.returns), first: "zero" },
])("model=$model; errors=$errors; first weight $first", (fit) => {
  const options = `model=${fit.model}; errors=${fit.errors}`;
  const table = (output) => body(fit.data, `${options}; output=${output}`);

  test.each(["hessian", "robust"])("the fit and its %s errors are SciPy's", async (kind) => {
    const rows = await body(fit.data, `${options}; std_errors=${kind}`);
    expect(rows.map(([name]) => name).sort()).toEqual(Object.keys(fit.parameters).sort());
    for (const [name, estimate, error] of rows) {
      expect(estimate).toBeWithin(fit.parameters[name], 1e-3 * (fit.hessian[name] ?? 0.1));
      if (name in fit[kind]) expect(error).toBeRelative(fit[kind][name], 1e-3);
      else expect(error).toMatchObject({ error: "#N/A" });
    }
  });

  test("so are its likelihood, weights, forecasts and tests", async () => {
    const near = (numbers) => numbers.map((entry) => expect.closeTo(entry, 3));
    const summary = await named("GARCH_FIT", fit.data, `${options}; output=summary`);
    expect(summary.log_likelihood).toBeCloseTo(fit.log_likelihood, 6);
    expect(summary.aic).toBeCloseTo(
      2 * (Object.keys(fit.parameters).length - fit.log_likelihood),
      5,
    );
    expect(summary).not.toHaveProperty("persistence");
    expect((await table("weights; horizon=5")).map((row) => row[1])).toEqual(near(fit.weights));
    const forecasts = (await table("forecast; horizon=30")).map((row) => row[1] ** 2);
    expect([forecasts[0], forecasts[29]]).toEqual(near(fit.forecasts));
    expect((await table("accuracy"))[4]).toEqual(near([5, ...fit.five_steps]));
    const tests = await table("residual_tests");
    expect(tests.map((row) => [row[2], row[4]])).toEqual(fit.box_pierce.map(near));
  });
});

test.each(["figarch", "hygarch"])(
  "%s forecasts move towards the long run, in any units",
  async (model) => {
    const tiny = column(reference.returns.map((r) => r * 1e-9));
    const limit = await value(
      "GARCH_FIT",
      returns,
      `model=${model}; errors=t; output=long_run_volatility`,
    );
    const path = await body(tiny, `model=${model}; errors=t; output=forecast; horizon=10000`);
    const gaps = [99, 999, 9999].map((k) => Math.abs(path[k][1] * 1e9 - limit));
    expect(gaps[1]).toBeLessThan(gaps[0]);
    expect(gaps[2]).toBeLessThan(gaps[1]);
    const p = await named("GARCH_FIT", returns, `model=${model}; errors=t`);
    expect(limit ** 2).toBeRelative(p.variance ?? p.omega / (1 - p.phi) / (1 - p.amplitude), 1e-12);
  },
);

test("the range of phi is exactly that in which no weight is negative", () => {
  const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((k) => k / 100);
  const models = fc.record({
    beta: between(0, 0.95),
    d: between(0.05, 0.95),
    amplitude: between(0.1, 2),
  });
  fc.assert(
    fc.property(models, (model) => {
      const least = (phi) => Math.min(...lagWeights({ ...model, phi } as any, 2000));
      const [lowest, highest] = phiRange(model);
      expect(Math.min(least(lowest), least(highest))).toBeGreaterThan(-1e-15);
      expect(Math.max(least(lowest - 1e-6), least(highest + 1e-6))).toBeLessThan(-1e-15);
    }),
    { seed: 1, numRuns: 200, examples: [[{ beta: 0.5, d: 0.5, amplitude: 1 }]] },
  );
});

test("without long memory in the returns, FIGARCH is all but the standard model, and says so", async () => {
  const random = new Random(1);
  let variance = 1;
  const data = Array.from({ length: 2000 }, () => {
    const shock = Math.sqrt(variance) * random.normal();
    variance = 0.3 + 0.2 * shock ** 2 + 0.5 * variance;
    return [shock];
  });
  const summary = await named("GARCH_FIT", data, "model=figarch; output=summary");
  const { alpha, beta } = await named("GARCH_FIT", data);
  expect(summary.d).toBe(0);
  // The two start from other variances.
  expect(summary.beta).toBeWithin(beta, 0.005);
  expect(summary.phi).toBeWithin(alpha + beta, 0.005);
  expect(summary.warnings).toMatch("no long memory");
});

test.each([
  { form: "threshold", omega: 0.05, alpha: 0.04, beta: 0.8, gamma: 0.15 },
  { form: "exponential", omega: 0.02, alpha: 0.3, beta: 0.85, gamma: -0.15 },
])("the $form form's forecasts within the sample are those from each row", (parameters) => {
  const fit: any = { model: parameters, variances: Float64Array.of(1, 4, 2, 3), nextVariance: 0.5 };
  const [, , third] = pastForecasts(fit, 3);
  const from = (nextVariance) =>
    expect.closeTo(forecastVariances({ ...fit, nextVariance }, 3)[2], 12);
  expect([...third]).toEqual([NaN, NaN, from(1), from(4)]);
});

test("Box and Pierce's statistic on 24 lags has the critical value of Härdle and Mungo", () => {
  expect(chiSquareTail(36.35, 24)).toBeGreaterThan(0.05);
  expect(chiSquareTail(36.45, 24)).toBeLessThan(0.05);
});

test("what has no answer is refused", async () => {
  const stale = column(reference.returns.slice(0, 200).map((r, t) => (t < 30 ? r : 0)));
  await expect(run("GARCH_FIT", stale, "model=hygarch; zeros=value; errors=t")).rejects.toThrow(
    "no clear maximum",
  );
  await expect(run("GARCH_FIT", returns, "output=weights")).rejects.toThrow("model=figarch");
  const long = Array.from({ length: 200_001 }, (_, t) => returns[t % 1500]);
  await expect(run("GARCH_FIT", long, "model=figarch")).rejects.toThrow("the limit is 200,000");
});

describeRealData("the Dow Jones index", () => {
  test("has long memory, which both criteria prefer", async () => {
    const summary = (model) =>
      named(
        "GARCH_FIT",
        dataFile("px_djia_1987_1994.csv"),
        `data=prices; model=${model}; output=summary`,
      );
    const [standard, long] = [await summary("standard"), await summary("figarch")];
    expect(long.bic).toBeLessThan(standard.bic);
    expect(long.d).toBeWithin(0.4, 0.2);
  });
});
