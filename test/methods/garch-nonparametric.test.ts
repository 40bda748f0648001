import { deconvolve, taper } from "../../src/models/series/deconvolution/estimate";
import { estimateGarch } from "../../src/models/series/deconvolution/garch";
import { logSquareNoise, plainNoise } from "../../src/models/series/deconvolution/noise";
import { evenlySpaced } from "../../src/numerics/elementary";
import reference from "../reference/deconvolution.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, run, value } from "../support/run";

const NAME = "GARCH_NONPARAMETRIC";
const [values, returns] = [column(reference.values), column(reference.returns)];
const paired = reference.values.map((x, t) => [x, reference.responses[t]]);
const body = (data, options) => run(NAME, data, `${options}; headers=false`);
const near = (rows, digits) => rows.map((row) => row.map((entry) => expect.closeTo(entry, digits)));

test("the kernel's transform is not negative, and ends at zero with no slope", () => {
  expect(Math.min(...evenlySpaced(0, 0.999, 1000).map(taper))).toBeGreaterThan(0);
  expect(taper(1 - 1e-4) / 1e-4).toBeCloseTo(0, 7);
  expect(taper(0.5 + 1e-9)).toBeCloseTo(taper(0.5), 8);
});

test("log Z² has the mean −1.27036, which the printed density has not", () =>
  expect(logSquareNoise(undefined).mean).toBeCloseTo(-1.27036, 5));

describe.each(reference.cases)("against NumPy's kernel sums, with df $df", (expected) => {
  const df = expected.df ?? undefined;
  const law = df ? `errors=t; df=${df}` : "errors=normal";
  const widths = "bandwidth=1.5; deconvolution_bandwidth=0.45; density_bandwidth=0.5";
  const arma = `model=arma; noise_sd=1; grid=5; ${law}; ${widths}; direction=${df ? "de" : "in"}creasing`;
  const everyTenth = (rows) => rows.filter((_, i) => i % 25 === 0);

  test("the densities", async () => {
    const [ofValues, ofVariances] = [
      await body(values, `${arma}; output=density`),
      await body(returns, `${law}; ${widths}; mean=zero; draws=20; output=density`),
    ];
    expect(everyTenth(ofValues)).toEqual(near(expected.density, 6));
    expect(everyTenth(ofVariances)).toEqual(near(expected.log_variance, 6));
  });

  test("the regression", () => {
    const [x, y] = [reference.values, reference.responses].map((list) => Float64Array.from(list));
    const { regression } = deconvolve(x, plainNoise(1, df), 0.5, Float64Array.of(-1, 1, 3), y);
    expect([[...regression]]).toEqual(near([expected.regression], 6));
  });

  // Our distribution functions are summed on 250 points, and the reference's on 2,000.
  test("the ARMA function, where the shock is not rare", async () => {
    (await body(values, arma)).forEach(([, , estimate], k) => {
      const { p, value, neighbours } = expected.arma[k];
      if (p > 0.05 && p < 0.95 && neighbours >= 20) expect(estimate).toBeWithin(value, 0.01);
      else expect(estimate).toMatchObject({ error: "#N/A" });
    });
  });

  test("the GARCH functions", () => {
    const shocks = Float64Array.from(reference.returns, (r) => r || NaN);
    const bandwidths = { smoothing: 1.5, conditional: 0.45, marginal: 0.5 };
    const places = Float64Array.of(0.05, 0.2, -0.05, -0.2);
    for (const asymmetric of [false, true]) {
      const g = estimateGarch(shocks, { places, asymmetric, bandwidths, df }, logSquareNoise(df));
      const all = asymmetric ? [expected.rises, expected.falls] : [expected.both, expected.both];
      all.flat().forEach((variance, i) => expect(g(i, 0.03)).toBeRelative(variance, 0.005));
    }
  });

  test("the usual bandwidth", async () =>
    expect(
      await value(NAME, returns, `${law}; mean=zero; draws=20; output=deconvolution_bandwidth`),
    ).toBeCloseTo(expected.usual, 9));
});

test("other units scale the table, and mirrored returns mirror it", async () => {
  const options = "model=asymmetric; grid=4; draws=20";
  const table = async (factor) =>
    (await body(column(reference.returns.map((r) => factor * r)), options)).map((row) => row[2]);
  const [ours, mirrored] = [await table(1), await table(-1e-6)];
  expect(ours.filter(Number.isFinite).length).toBeGreaterThan(16);
  ours.forEach((volatility, k) => {
    const twin = mirrored[4 * (7 - (k >> 2)) + (k % 4)];
    if (volatility.error) expect(twin).toEqual(volatility);
    else expect(twin).toBeRelative(1e-6 * volatility, 1e-8);
  });
});

test("the table is the model's estimate, beside the fit of GARCH_FIT", async () => {
  const summary = await named(NAME, returns, "mean=zero; grid=3; draws=20; output=summary");
  const [shock, last, next, , parametric] = (await body(returns, "mean=zero; grid=3; draws=20"))[4];
  const { omega, alpha, beta } = await named("GARCH_FIT", returns, "mean=zero");
  expect(parametric ** 2).toBeCloseTo(omega + alpha * shock ** 2 + beta * last ** 2, 12);
  const {
    bandwidth: smoothing,
    deconvolution_bandwidth: conditional,
    density_bandwidth: marginal,
  } = summary;
  const design = {
    places: Float64Array.of(shock),
    asymmetric: false,
    bandwidths: { smoothing, conditional, marginal },
    df: undefined,
  };
  const shocks = Float64Array.from(reference.returns, (r) => r || NaN);
  expect(next ** 2).toBeRelative(
    estimateGarch(shocks, design, logSquareNoise(undefined))(0, last ** 2),
    1e-9,
  );
  expect(summary.zero_returns).toBe(reference.returns.filter((r) => r === 0).length);
});

test("the regression follows the curve in the true values, whichever column holds them", async () => {
  const options = "model=regression; noise_sd=1; grid=9";
  const rows = await body(paired, options);
  // Smoothing flattens the curve by about a tenth, and chance adds as much.
  for (const [x, estimate] of rows) expect(estimate).toBeWithin(Math.sin(x / 2), 0.25);
  expect(
    await body(
      paired.map((row) => row.toReversed()),
      `${options}; column=2`,
    ),
  ).toEqual(rows);
});

test.each([
  [returns.slice(0, 150), "", "at least 200"],
  [returns.map((row, t) => (t % 2 ? row : [0])), "", "0 pairs of successive returns"],
  [returns.map((_, t) => [t % 3 ? 1 : -1]), "mean=zero", "of one size"],
  [returns, "deconvolution_bandwidth=0.1", "all chance. Use about 0.4"],
  [returns, "bandwidth=0.001", "wider bandwidths"],
  [values, "model=arma", 'Add "noise_sd="'],
  [values, "model=arma; noise_sd=1; errors=t", 'Add "df="'],
  [values, "model=arma; noise_sd=100", "Check its units"],
  [values, "model=arma; noise_sd=1; output=news_impact", "only the models of volatility"],
  [values, "model=regression; noise_sd=1", "needs two"],
])("bad input is refused with its cause (%#)", (data, options, cause) =>
  expect(run(NAME, data, options)).rejects.toThrow(cause),
);

describeRealData("the Deutsche Mark", () => {
  test("its raw news impact falls with the shock, and the correction and a warning deal with that", async () => {
    const rates = dataFile("fx_dem_gbp_usd_1979_1994.csv");
    const options = "data=prices; column=2; errors=t; grid=6; draws=20";
    const [small, , , large] = await body(rates, `${options}; output=news_impact`);
    expect(large[1]).toBeLessThan(small[1]);
    expect(large[2]).toBeGreaterThan(small[2]);
    expect(await value(NAME, rates, `${options}; output=warnings`)).toMatch("biased");
  });
});
