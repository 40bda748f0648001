import { mean, sorted, standardDeviation } from "../../src/numerics/statistics";
import { ghMoments } from "../../src/models/distributions/hyperbolic/law";
import reference from "../reference/hyperbolic.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";

const sample = column(reference.sample);
const FAMILIES = ["nig", "hyperbolic", "general"];
const lawOf = (fit) => [fit.lambda, fit.alpha, fit.beta, fit.delta, fit.mu];
const expectClose = (found, expected) =>
  expect(found).toBeWithin(expected, 1e-12 * Math.max(1, Math.abs(expected)));

describe.each(reference.laws)("the law $law", ({ law, points }) => {
  test("has mpmath's log density, log tail and quantile", async () => {
    for (const { x, logDensity, tail, logTail } of points) {
      const options = `log=true; tail=${tail}`;
      expectClose(await value("GH_PDF", x, ...law, "log=true"), logDensity);
      expectClose(await value("GH_CDF", x, ...law, options), logTail);
      expectClose(await value("GH_INV", logTail, ...law, options), x);
      const other = `tail=${tail === "lower" ? "upper" : "lower"}`;
      expectClose(await value("GH_CDF", x, ...law, other), -Math.expm1(logTail));
    }
  });

  test("is the law of GH_RAND, by Kolmogorov's test", async () => {
    const n = 10_000;
    const draws = sorted((await run("GH_RAND", n, ...law)).flat());
    const p = Array.from({ length: 199 }, (_, i) => (i + 1) / 200);
    const found = await run(
      "GH_CDF",
      column(p.map((share) => draws[Math.round(share * n)])),
      ...law,
    );
    // The critical value at 0.1%.
    found.forEach(([at], i) => expect(at).toBeWithin(p[i], 1.95 / Math.sqrt(n)));
  });
});

test("the figures for the laws of the GHADA and ICA papers", async () => {
  const paper = { lambda: 1, alpha: 1.744, beta: -0.017, delta: 0.782, mu: 0.012 };
  expect(ghMoments(paper).deviation ** 2).toBeWithin(0.9963, 5e-5);
  expect(await value("GH_INV", 0.99, "hyperbolic", 1.744, -0.017, 0.782, 0.012)).toBeWithin(
    2.5692,
    5e-5,
  );
  const variance = (alpha, beta) =>
    ghMoments({ lambda: -0.5, alpha, beta, delta: 1, mu: 0 }).deviation ** 2;
  expect(variance(2, 0)).toBeWithin(0.5, 1e-14);
  // Table 1 of the ICA paper cuts off, after two decimals, the beta that gives a variance of 1.
  for (const [alpha, beta] of [
    [1.97, 1.19],
    [1.06, 0.21],
    [1.5, 0.73],
  ]) {
    const exact = Math.sqrt(alpha ** 2 - alpha ** (4 / 3));
    expect(variance(alpha, exact)).toBeWithin(1, 1e-13);
    expect(exact).toBeWithin(beta, 0.01);
  }
});

test("the edges of the family are the Cauchy and Laplace laws, also far out", async () => {
  expect(await value("GH_CDF", -1e200, "nig", 0, 0)).toBeRelative(1e-200 / Math.PI, 1e-12);
  expect(await value("GH_CDF", -1e200, 1, 2, 0, 0, "log=true")).toBeRelative(-2e200, 1e-12);
  expect(await value("GH_PDF", 0, 1, 2, 0, 0)).toBeRelative(1, 1e-13);
  expect(await value("GH_INV", 1e-300, 1, 2, 0, 0)).toBeRelative(Math.log(2e-300) / 2, 1e-12);
});

test("parameters that do not go together are refused by name, each cell alone", async () => {
  await expect(run("GH_PDF", 0, 1, 2, 2)).rejects.toThrow("beta: found 2, but it must be smaller");
  await expect(run("GH_RAND", 5, "nig", 2, 1, 0)).rejects.toThrow("delta: it may be 0 only");
  await expect(run("GH_CDF", 0, "hyp", 2, 1)).rejects.toThrow("Did you mean");
  await expect(run("GH_CDF", 0, 1, 1e9, 1, 1e9)).rejects.toThrow("normal in effect");
  await expect(run("GH_PDF", 0, 0.3, 2, 1, 0)).rejects.toThrow("infinite at mu");
  await expect(run("GH_INV", 1, 1, 2, 1)).rejects.toMatchObject({ code: "#N/A" });
  const [[good], [bad]] = await run("GH_CDF", 0, "NIG", 2, [[0], [3]]);
  expect([good, bad.error]).toEqual([expect.closeTo(0.5, 14), "#VALUE!"]);
});

describe.each(FAMILIES)("the %s fit", (family) => {
  test("has SciPy's estimates, errors and likelihood", async () => {
    const { estimates, errors, logLikelihood } = reference.fits[family];
    const rows = records(await run("GH_FIT", sample, family)).slice(-estimates.length);
    rows.forEach(({ estimate, std_error }, i) => {
      expect(estimate).toBeWithin(estimates[i], 1e-3 * errors[i]);
      // Both sides take the curvature by differences, and the general likelihood is nearly flat.
      expect(std_error).toBeRelative(errors[i], family === "general" ? 0.02 : 1e-3);
    });
    const found = await value("GH_FIT", sample, family, "output=log_likelihood");
    expect(found).toBeWithin(logLikelihood, 1e-6);
  });

  test("does not depend on units, and mirrors with the data", async () => {
    const fit = await named("GH_FIT", sample, family);
    for (const scale of [1e-100, -1, 1e9]) {
      const moved = await named(
        "GH_FIT",
        sample.map(([x]) => [scale * (x + 3)]),
        family,
        "data=values",
      );
      expect(moved.alpha * Math.abs(scale)).toBeWithin(fit.alpha, 1e-3);
      expect(moved.beta * scale).toBeWithin(fit.beta, 1e-3);
      expect(moved.mu / scale).toBeWithin(fit.mu + 3, 1e-3);
    }
  });

  test("is the normal law for light tails, and says that it is on an edge", async () => {
    const even = Float64Array.from({ length: 201 }, (_, i) => i / 100 - 1);
    const fit = await named("GH_FIT", column(even), family, "output=summary");
    expect(fit.std_deviation).toBeRelative(standardDeviation(even), 1e-3);
    expect(fit.mean).toBeWithin(mean(even), 1e-3);
    expect(fit.log_likelihood).toBeWithin(fit.normal_log_likelihood, 0.01);
    expect(fit.warnings).toMatch("edge of its family");
  });
});

test("for a sharp peak the hyperbolic fit is the Laplace law", async () => {
  const half = (await run("GH_RAND", 200, -1, 0, 0)).flat().map(Math.abs);
  const values = [...Array(20).fill(0), ...half, ...half.map((x) => -x)];
  const fit = await named("GH_FIT", column(values), "hyperbolic");
  expect([fit.delta, fit.mu]).toEqual([0, 0]);
  expect(fit.alpha).toBeRelative(1 / mean(values.map(Math.abs)), 1e-12);
});

test("a sample of many equal values has no general fit", async () => {
  const tied = sample.slice(0, 60).map(([x], i) => [i % 3 ? x : 0.1]);
  await expect(run("GH_FIT", tied, "general")).rejects.toThrow('Try "family=nig"');
});

test.each(["nig", "hyperbolic"])("a %s margin of VAR_COPULA is GH_FIT's law", async (family) => {
  const returns = sample.map(([x]) => [x / 100]);
  const prices = [[100]];
  for (const [r] of returns) prices.push([prices.at(-1)[0] * Math.exp(r)]);
  const fit = await named("GH_FIT", returns, family, "output=summary");
  const call = (options) => ["VAR_COPULA", prices, 1000, `margins=${family}; ${options}`] as const;
  const [margin] = records(await run(...call("output=margin_fits")));
  for (const [found, name] of [
    [margin.location, "mu"],
    [margin.scale, "delta"],
    [margin.alpha, "alpha"],
    [margin.beta, "beta"],
  ])
    expect(found).toBeRelative(fit[name], 1e-5);
  const risk = await named(...call("output=summary"));
  const quantile = await value("GH_INV", 0.01, ...lawOf(fit));
  expect(risk.var).toBeWithin(-1000 * Math.expm1(quantile), 4 * risk.var_std_error);
  const [centred] = records(await run(...call("mean=zero; output=margin_fits")));
  expect(centred.location).toBeRelative(fit.mu - fit.mean, 1e-5);
});

describeRealData("on the Dow Jones index, 1987 to 1994", () => {
  test("each fit's likelihood is the sum of its log densities, and the general one is the highest", async () => {
    const returns = (await run("RETURNS", dataFile("px_djia_1987_1994.csv")))
      .map((row) => [row[1]])
      .filter(([r]) => typeof r === "number");
    const totals = [];
    for (const family of FAMILIES) {
      const fit = await named("GH_FIT", returns, family, "output=summary");
      const terms = (await run("GH_PDF", returns, ...lawOf(fit), "log=true")).flat();
      expect(fit.log_likelihood).toBeRelative(mean(terms) * terms.length, 1e-12);
      totals.push(fit.log_likelihood);
    }
    expect(Math.max(...totals)).toBe(totals[2]);
  });
});
