import { sumDensity } from "../../src/models/series/bekk/comparison";
import { bekkTerms } from "../../src/models/series/bekk/likelihood";
import { bekkPersistence } from "../../src/models/series/bekk/model";
import { BekkLikelihood } from "../../src/models/series/bekk/parameters";
import { evenlySpaced } from "../../src/numerics/elementary";
import { normalQuantile } from "../../src/numerics/normal";
import { Random } from "../../src/numerics/random";
import { mean, standardDeviation, sum } from "../../src/numerics/statistics";
import reference from "../reference/bekk.json";
import { dataFile, describeRealData } from "../support/real-data";
import { named, records, run, value } from "../support/run";

const first = (count) => reference.returns.map((row) => row.slice(0, count));
const pair = first(2);
const body = (data, options) => run("BEKK_FIT", data, `${options}; headers=false`);
const matrix = async (data, options) => (await body(data, options)).map((row) => row.slice(1));

describe.each(reference.fits)("$series series; model=$model; errors=$errors", (fit) => {
  const [data, options] = [first(fit.series), `model=${fit.model}; errors=${fit.errors}; starts=1`];

  test.each(["hessian", "robust"])("the fit and its %s errors are SciPy's", async (kind) => {
    const rows = await body(data, `${options}; std_errors=${kind}`);
    expect(rows.map(([name]) => name)).toEqual(Object.keys(fit.parameters));
    rows.forEach(([name, estimate, error], k) => {
      expect(estimate).toBeWithin(fit.parameters[name], 1e-3 * fit.hessian[k]);
      expect(error).toBeRelative(fit[kind][k], 1e-3);
    });
  });

  test("so are its likelihood and its covariances", async () => {
    const summary = await named("BEKK_FIT", data, `${options}; output=summary`);
    expect(summary.log_likelihood).toBeCloseTo(fit.log_likelihood, 6);
    expect(summary.aic).toBeCloseTo(2 * (fit.hessian.length - fit.log_likelihood), 5);
    expect(summary.persistence).toBeCloseTo(fit.persistence, 5);
    const next = await matrix(data, `${options}; output=next_covariance`);
    next.flat().forEach((entry, at) => expect(entry).toBeCloseTo(fit.next.flat()[at], 4));
    const tenth = async (output) => (await matrix(data, `${options}; output=${output}`))[9];
    const near = (numbers) => numbers.map((entry) => expect.closeTo(entry, 4));
    const sizes = fit.tenth.map((row, i) => Math.sqrt(row[i]));
    expect(await tenth("covariance")).toEqual(near(fit.tenth.flatMap((row, i) => row.slice(i))));
    expect(await tenth("volatility")).toEqual(near(sizes));
    expect((await tenth("correlation"))[0]).toBeCloseTo(fit.tenth[0][1] / sizes[0] / sizes[1], 4);
    expect((await tenth("residuals"))[1]).toBeCloseTo(
      (data[9][1] - fit.parameters.mu_2) / sizes[1],
      4,
    );
  });

  test("the gradient is the likelihood's slope, away from the maximum too", () => {
    const settings: any = { form: fit.model, errors: fit.errors, zeroMean: false };
    const likelihood = new BekkLikelihood(
      Float64Array.from(data.slice(0, 60).flat()),
      fit.series,
      settings,
    );
    const x = Float64Array.from(
      Object.values(fit.parameters),
      (entry, k) => entry + 0.03 * Math.sin(k),
    );
    const [gradient, unused] = [x.slice(), x.slice()];
    likelihood.loss(x, gradient);
    x.forEach((entry, k) => {
      const at = (by) => likelihood.loss(x.with(k, entry + by), unused);
      expect(gradient[k]).toBeRelative((at(1e-6) - at(-1e-6)) / 2e-6, 1e-5);
    });
  });
});

test("the units and the order of the series do not matter", async () => {
  const turned = pair.map(([x, y]) => [1e-6 * y, 1e3 * x]);
  const [ours, other] = [
    await matrix(pair, "output=next_covariance"),
    await matrix(turned, "output=next_covariance"),
  ];
  expect(other[0][0]).toBeRelative(1e-12 * ours[1][1], 1e-4);
  expect(other[0][1]).toBeRelative(1e-3 * ours[0][1], 1e-4);
  expect(await value("BEKK_FIT", turned, "output=a_1_2")).toBeRelative(
    1e9 * (await value("BEKK_FIT", pair, "output=a_2_1")),
    1e-3,
  );
});

test.each(["normal", "t"])(
  "with %s errors, scenarios have the forecast covariance",
  async (errors) => {
    const options = `errors=${errors}; starts=1; horizon=6; draws=40000`;
    const scenarios = await body(pair, `${options}; output=scenarios`);
    const last = (await body(pair, `${options}; output=forecast`)).slice(-3);
    const centres = (await body(pair, `${options}; output=intervals`))
      .slice(-2)
      .map((row) => row[2]);
    [
      [0, 0],
      [0, 1],
      [1, 1],
    ].forEach(([i, j], k) => {
      const products = Float64Array.from(
        scenarios,
        (row) => (row[i] - centres[i]) * (row[j] - centres[j]),
      );
      expect(mean(products)).toBeWithin(last[k][5], (4 * standardDeviation(products)) / 200);
    });
  },
);

test("forecasts tend to the long run", async () => {
  const [[x, both], [, y]] = await matrix(pair, "output=long_run_covariance");
  const last = (await body(pair, "output=forecast; horizon=1000")).slice(-3).map((row) => row[3]);
  expect(last).toEqual([x, both, y].map((entry) => expect.closeTo(entry, 8)));
});

test("the first interval is the normal one, within its Monte Carlo error", async () => {
  const [row] = records(await run("BEKK_FIT", pair, "output=intervals; horizon=1; level=90%"));
  const deviation = Math.sqrt(reference.fits[0].next[0][0]);
  const z = normalQuantile(0.95);
  const error = (deviation * Math.sqrt(2 * Math.PI * 0.05 * 0.95e-4)) / Math.exp((-z * z) / 2);
  expect(row.lower).toBeWithin(row.mean - z * deviation, 4 * error);
  expect(row.upper).toBeWithin(row.mean + z * deviation, 4 * error);
  // It rests on the spacing of 87 draws.
  expect(row.upper_error).toBeRelative(error, 0.33);
});

test("a simulated path follows the recursion", async () => {
  const p = await named("BEKK_FIT", pair);
  const [[, x, y, xx, xy, yy], next] = await body(pair, "output=simulated_path; horizon=2");
  const news = p.a_1_1 * (x - p.mu_1) + p.a_2_1 * (y - p.mu_2);
  const memory = p.g_1_1 ** 2 * xx + 2 * p.g_1_1 * p.g_2_1 * xy + p.g_2_1 ** 2 * yy;
  expect(xx).toBeCloseTo(reference.fits[0].next[0][0], 4);
  expect(next[3]).toBeCloseTo(p.c_1_1 ** 2 + news ** 2 + memory, 12);
});

test("the simulated density of a sum is the normal one where the covariance is constant", () => {
  const zeros = (count) => new Float64Array(count);
  const model = {
    size: 2,
    mu: zeros(2),
    c: Float64Array.of(1, 0.6, 0, 0.8),
    a: zeros(4),
    g: zeros(4),
    df: undefined,
  };
  const at = sumDensity(
    { model, covariances: Float64Array.of(1, 0.6, 0.6, 1) },
    { horizon: 5, draws: 3 },
    new Random(1),
  );
  const distance = (4 - 2 * 0.6 * 2 + 1) / (5 * 0.64);
  expect(at(0, [2, 1])).toBeCloseTo(-Math.log(2 * Math.PI * 5 * 0.8) - distance / 2, 12);
});

test.each([undefined, 5])(
  "the simulated density of two GARCH shocks is their integral (df %s)",
  (df) => {
    const [mu, c, a, g] = [0, 0.3, 0.5, 0.8].map((entry) => Float64Array.of(entry));
    const filtered = { model: { size: 1, mu, c, a, g, df }, covariances: Float64Array.of(1.5) };
    const density = (x, h) =>
      df
        ? 8 / (3 * Math.PI * Math.sqrt(3 * h) * (1 + (x * x) / (3 * h)) ** 3)
        : Math.exp((-x * x) / (2 * h)) / Math.sqrt(2 * Math.PI * h);
    const firsts = evenlySpaced(-40, 40, 1601);
    const integral =
      0.05 *
      sum(firsts.map((x) => density(x, 1.5) * density(3 - x, 0.09 + 0.25 * x * x + 0.64 * 1.5)));
    // The weights' deviation is under their mean, so these draws leave an error of under 0.005.
    const at = sumDensity(filtered, { horizon: 2, draws: 40_000 }, new Random(1));
    expect(at(0, [3])).toBeWithin(Math.log(integral), 0.015);
  },
);

test("compared one row ahead, the densities are the likelihood's own", async () => {
  const options = "compare=true; compare_horizon=1";
  const rows = await body(pair, `${options}; output=comparison`);
  expect(sum(rows.map((row) => row[1]))).toBeCloseTo(reference.fits[0].log_likelihood, 6);
  const residuals = (await matrix(pair, "output=volatility"))[99].map(async (size, i) => {
    const mu = await value(
      "GARCH_FIT",
      pair.map((row) => [row[i]]),
      "output=mu",
    );
    return -Math.log(size * Math.sqrt(2 * Math.PI)) - ((pair[99][i] - mu) / size) ** 2 / 2;
  });
  expect(rows[99][2]).toBeCloseTo(sum(await Promise.all(residuals)), 9);
  const wins = rows.map((row) => Number(row[1] > row[2]));
  expect(rows[99][3]).toBe(mean(wins.slice(20, 100)));
  expect(await value("BEKK_FIT", pair, `${options}; output=success_ratio`)).toBe(mean(wins));
});

test("the path stays beside its input, newest first and with a gap in one series", async () => {
  const dated = pair.map((row, t) => [40_000 + t, ...row]);
  const clean = await body(dated.toSpliced(7, 1), "starts=1; output=correlation");
  const gapped = dated.with(7, [40_007, 1, null]).reverse();
  const path = (await body(gapped, "starts=1; output=correlation")).reverse();
  expect(path.toSpliced(7, 1)).toEqual(clean);
  expect(path[7]).toEqual([40_007, expect.objectContaining({ error: "#N/A" })]);
});

test.each([
  [first(1), "", "Use GARCH_FIT"],
  [pair.slice(0, 60), "", "at least 65"],
  [pair.map(([x, y]) => [x, y, x - y]), "", "column 3.* is a combination"],
  [pair.map(([x]) => [x, 0.5]), "", "column 2.* never changes"],
  [pair.map((row) => [row, row, row, row].flat()), "", "the limit is 6.*model=diagonal"],
  [pair.map(([x], t) => [x, 100 + t + Math.sin(t) * 3]), "", "data=prices"],
  [
    pair.map(([x, y], t) => [x, t < 30 ? y : 0]),
    "zeros=value; errors=t; starts=1",
    "no clear maximum",
  ],
  [pair, "output=scenarios; horizon=10000", "Use fewer draws"],
  [pair, "compare=true; compare_draws=100000", "the limit is"],
])("bad input is refused with its cause (%#)", (data, options, cause) =>
  expect(run("BEKK_FIT", data, options)).rejects.toThrow(new RegExp(cause)),
);

const printed = {
  size: 2,
  mu: new Float64Array(2),
  c: Float64Array.of(0.0011516, 0.00031009, 0, 0.00075685),
  a: Float64Array.of(0.28185, -0.050449, -0.057194, 0.29344),
  g: Float64Array.of(0.93878, 0.027503, 0.025117, 0.9391),
  df: undefined,
};

test("the model of Fengler and Herwartz is stationary", () =>
  expect(bekkPersistence(printed)).toBeCloseTo(0.98626, 5));

describeRealData("the exchange rates of Fengler and Herwartz", () => {
  const rates = () => dataFile("fx_dem_gbp_usd_1979_1994.csv");
  const options = "data=prices; mean=zero; starts=1";

  test("their estimates have their likelihood", async () => {
    const returns = (await run("RETURNS", rates(), "log=true")).slice(1).map((row) => row.slice(1));
    [0.0070936, 0.0069721].forEach((deviation, i) => {
      const ours = standardDeviation(Float64Array.from(returns, (row) => row[i]));
      expect(ours * Math.sqrt(3719 / 3718)).toBeCloseTo(deviation, 7);
    });
    expect(sum(bekkTerms(printed, Float64Array.from(returns.flat())).terms)).toBeCloseTo(28_599, 0);
  });

  test("it beats separate models as often as they found", async () => {
    // Their own simulation has an error too; ours moves the ratio by about 0.002.
    const ratio = await value(
      "BEKK_FIT",
      rates(),
      `${options}; compare=true; output=success_ratio`,
    );
    expect(ratio).toBeWithin(0.816, 0.01);
  });

  test("the maximum is higher, is SciPy's, and lies within a standard error of theirs", async () => {
    const { parameters, log_likelihood: highest } = reference.exchange_rates;
    expect(highest).toBeGreaterThan(28_599.5);
    expect(await value("BEKK_FIT", rates(), `${options}; output=log_likelihood`)).toBeCloseTo(
      highest,
      6,
    );
    for (const [name, estimate, error] of await body(rates(), options)) {
      const [part, i, j] = name.split("_");
      expect(estimate).toBeWithin(parameters[name], 1e-3 * error);
      expect(estimate).toBeWithin(printed[part][2 * (i - 1) + (j - 1)], error);
    }
  });
});
