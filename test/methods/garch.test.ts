import { forecastVariances, longRunVariance } from "../../src/models/series/garch/forecast";
import { garchUpdate } from "../../src/models/series/garch/model";
import { Random } from "../../src/numerics/random";
import reference from "../reference/garch.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";

const returns = column(reference.returns);
const table = async (data, options = "") =>
  Object.fromEntries(
    records(await run("GARCH_FIT", data, options)).map((row) => [row.parameter, row]),
  );

describe.each(reference.fits)("model=$model; errors=$errors", (fit) => {
  const options = `model=${fit.model}; errors=${fit.errors}`;

  test("the fit is SciPy's", async () => {
    const estimates = await named("GARCH_FIT", returns, options);
    expect(Object.keys(estimates)).toEqual(Object.keys(fit.parameters));
    for (const [name, expected] of Object.entries(fit.parameters))
      expect(estimates[name]).toBeCloseTo(expected, name === "df" ? 3 : 4);
    const summary = await named("GARCH_FIT", returns, `${options}; output=summary`);
    expect(summary.log_likelihood).toBeCloseTo(fit.log_likelihood, 6);
    expect(summary.next_volatility).toBeCloseTo(fit.next_volatility, 4);
  });

  test("other units change only what has units", async () => {
    const tiny = column(reference.returns.map((r) => r * 1e-9));
    const [ours, scaled] = [await table(returns, options), await table(tiny, options)];
    for (const name of ["alpha", "beta"]) {
      expect(scaled[name].estimate).toBeCloseTo(ours[name].estimate, 6);
      expect(scaled[name].std_error / ours[name].std_error).toBeCloseTo(1, 3);
    }
    const next = (data) => value("GARCH_FIT", data, `${options}; output=next_volatility`);
    expect((await next(tiny)) / (await next(returns)) / 1e-9).toBeCloseTo(1, 6);
  });
});

test.each([
  { form: "threshold", omega: 0.05, alpha: 0.04, beta: 0.8, gamma: 0.15 },
  { form: "exponential", omega: 0.02, alpha: 0.3, beta: 0.85, gamma: -0.15 },
] as const)("forecasts of the $form form are the means of simulated paths", (parameters) => {
  const model = { ...parameters, mu: 0, df: undefined };
  const fit: any = { model, nextVariance: 3 };
  const [update, random, paths] = [garchUpdate(model), new Random(1), 100_000];
  const means = new Float64Array(10);
  for (let path = 0; path < paths; path++) {
    for (let k = 0, variance = 3; k < means.length; k++) {
      means[k] += variance / paths;
      variance = update(variance, Math.sqrt(variance) * random.normal());
    }
  }
  // The paths' mean has an error of about 0.2%.
  forecastVariances(fit, 10).forEach((variance, k) =>
    expect(variance / means[k]).toBeCloseTo(1, 2),
  );
  expect(forecastVariances(fit, 500)[499]).toBeCloseTo(longRunVariance(fit), 9);
});

test("the path stays beside its input, newest first and with a gap", async () => {
  const dated = reference.returns.map((r, t) => [40_000 + t, r]);
  const clean = await run("GARCH_FIT", dated.toSpliced(7, 1), "output=volatility; headers=false");
  const gapped = dated.with(7, [40_007, null]).reverse();
  const path = (await run("GARCH_FIT", gapped, "output=volatility; headers=false")).reverse();
  expect(path.toSpliced(7, 1)).toEqual(clean);
  expect(path[7]).toEqual([40_007, ...Array(3).fill(expect.objectContaining({ error: "#N/A" }))]);
  expect(await value("GARCH_FIT", gapped, "output=warnings")).toMatch("1 gap");
});

test("prices are refused, or turned into log returns", async () => {
  let price = 100;
  const prices = column([price, ...reference.returns.map((r) => (price *= Math.exp(r / 100)))]);
  await expect(run("GARCH_FIT", prices)).rejects.toThrow("data=prices");
  expect(await value("GARCH_FIT", prices, "data=prices; output=alpha")).toBeCloseTo(
    reference.fits[0].parameters.alpha,
    5,
  );
});

test("a parameter on its bound has no standard error", async () => {
  const alternating = column(Array.from({ length: 600 }, (_, t) => [2, 0.3, -2, -0.3][t % 4]));
  expect((await table(alternating)).alpha).toMatchObject({
    estimate: 0,
    std_error: { error: "#N/A" },
  });
  expect(await value("GARCH_FIT", alternating, "output=warnings")).toMatch("no clustering");
});

test("a likelihood without a maximum is an error", async () => {
  const stale = column(reference.returns.slice(0, 300).map((r, t) => (t < 30 ? r : 0)));
  await expect(run("GARCH_FIT", stale, "zeros=value; errors=t")).rejects.toThrow(
    "no clear maximum",
  );
});

describeRealData("the DEM/GBP benchmark of Fiorentini, Calzolari and Panattoni", () => {
  const published = {
    mu: { power: 1, estimate: -0.00619041, hessian: 0.00846212, robust: 0.00918935 },
    omega: { power: 2, estimate: 0.0107613, hessian: 0.00285271, robust: 0.00649319 },
    alpha: { power: 0, estimate: 0.153134, hessian: 0.0265228, robust: 0.0535317 },
    beta: { power: 0, estimate: 0.805974, hessian: 0.0335527, robust: 0.0724614 },
  };
  test.each([1, 0.01])("holds to five digits in units of %d", async (unit) => {
    const data = dataFile("fx_dem_gbp_garch_benchmark.csv")
      .slice(1)
      .map((row) => [row[1] * unit]);
    for (const kind of ["hessian", "robust"]) {
      const ours = await table(data, `std_errors=${kind}`);
      for (const [name, row] of Object.entries(published)) {
        const off = (got, expected) => Math.abs(got / unit ** row.power / expected - 1);
        expect(off(ours[name].estimate, row.estimate)).toBeLessThan(1e-5);
        expect(off(ours[name].std_error, row[kind])).toBeLessThan(1e-4);
      }
    }
  });
});
