import { armaFilter } from "../../src/models/series/memory/arfima";
import { fitArfima } from "../../src/models/series/memory/arfima-fit";
import { forecastArfima } from "../../src/models/series/memory/arfima-forecast";
import { describeSeries } from "../../src/models/series/memory/description";
import { noiseSampler } from "../../src/models/series/memory/fractional-noise";
import * as low from "../../src/models/series/memory/low-frequencies";
import { blockLengths, hurstAnalysis } from "../../src/models/series/memory/rescaled-range";
import { rescaledVariance } from "../../src/models/series/memory/rescaled-variance";
import { fractionalDifference } from "../../src/numerics/fractional";
import { unwatched } from "../../src/numerics/job";
import { Random } from "../../src/numerics/random";
import { periodogram } from "../../src/numerics/spectrum";
import { mean, quantile, sorted, standardDeviation } from "../../src/numerics/statistics";

let random: Random;
beforeEach(() => (random = new Random(1)));

const repeated = (length, draw) => Array.from({ length }, draw) as any[];
const noise = (n) => Float64Array.from({ length: n }, () => random.normal());
/** By its moving average, after a long run-in, and so apart from the likelihood's own algebra. */
const arfima = (n, d, ar = [], ma = []) =>
  armaFilter(ar, ma, fractionalDifference(noise(4 * n), -d)).slice(-n);
function garch(n) {
  let variance = 1;
  return noise(n).map((z) => {
    const shock = Math.sqrt(variance) * z;
    variance = 0.05 + 0.1 * shock * shock + 0.85 * variance;
    return shock;
  });
}

const report = (...words) => process.stdout.write(`${words.join(" ")}\n`);
const percent = (flags) => `${(100 * mean(flags.map(Number))).toFixed(1)}%`;

/** Within three standard errors of the simulation. */
function expectShare(label, flags, share) {
  report(label, percent(flags));
  const error = Math.sqrt((share * (1 - share)) / flags.length);
  expect(mean(flags.map(Number))).toBeWithin(share, 3 * error);
}

const rejections = (results, name) => results.map((result) => result[name].p <= 0.05);

function memoryTests(values) {
  const n = values.length;
  const ordinates = periodogram(values, low.usualFrequencies(n));
  return {
    vs: rescaledVariance(values, low.wholePower(n, 1 / 3)),
    lobato: low.lobatoRobinson(ordinates),
    gph: low.logPeriodogram(ordinates, n),
    whittle: low.localWhittle(ordinates),
  };
}

test("the tests for long memory hold their size on normal noise", () => {
  const results = repeated(2000, () => memoryTests(noise(1000)));
  for (const name of Object.keys(results[0]))
    expectShare(`normal noise, ${name}:`, rejections(results, name), 0.05);
});

// These meet the tests' assumptions only in the limit. The bound is Bradley's (1978) for a robust
// test: within half of the nominal size.
test.each([
  ["GARCH returns", garch],
  ["an AR(1) of 0.3", (n) => armaFilter([0.3], [], noise(n))],
])("they stay near it on %s", (label, draw) => {
  const results = repeated(2000, () => memoryTests(draw(1000)));
  for (const name of Object.keys(results[0])) {
    report(`${label}, ${name}:`, percent(rejections(results, name)));
    expect(mean(rejections(results, name).map(Number))).toBeWithin(0.05, 0.025);
  }
});

test("the test of the Hurst coefficient holds its size on skewed noise", () => {
  const settings = {
    lengths: blockLengths(10, 125),
    benchmark: "shuffled",
    replications: 119,
  } as const;
  const flags = repeated(1000, (_, seed) => {
    const squares = noise(250).map((z) => z * z);
    return hurstAnalysis(squares, { ...settings, seed }, unwatched).p <= 0.05;
  });
  expectShare("rescaled range:", flags, 0.05);
});

test("the tests of DESCRIBE hold their size, and only the robust one does under GARCH", () => {
  const results = repeated(1000, () => describeSeries(noise(1000), 10));
  for (const name of ["jarqueBera", "ljungBox", "robustPortmanteau", "ljungBoxOfSquares", "arch"])
    expectShare(`${name}:`, rejections(results, name), 0.05);
  const clustered = repeated(1000, () => describeSeries(garch(1000), 10));
  expectShare("robust under GARCH:", rejections(clustered, "robustPortmanteau"), 0.05);
  report("Ljung-Box under GARCH:", percent(rejections(clustered, "ljungBox")));
  expect(mean(rejections(clustered, "ljungBox").map(Number))).toBeGreaterThan(0.1);
});

test.each([-0.3, 0.3])("GPH and local Whittle recover d = %d", (d) => {
  const results = repeated(500, () => memoryTests(arfima(1000, d)));
  for (const name of ["gph", "whittle"]) {
    const estimates = Float64Array.from(results, (result) => result[name].d);
    report(`d = ${d}, ${name}: mean`, mean(estimates).toFixed(3));
    // A bias of a quarter of a standard error hardly moves an interval's coverage.
    expect(mean(estimates)).toBeWithin(d, standardDeviation(estimates) / 4);
    const covered = results.map(({ [name]: fit }) => Math.abs(fit.d - d) < 1.96 * fit.error);
    expectShare("  covered:", covered, 0.95);
  }
});

test("the 0.83 that Blaskowitz and Schmidt found at H = 0.8 is a usual estimate", () => {
  const draw = noiseSampler(0.8, 1000, () => random.normal());
  const settings = { lengths: blockLengths(10, 500), benchmark: "brownian", seed: 1 } as const;
  const estimates = sorted(
    repeated(
      300,
      () => hurstAnalysis(draw(), { ...settings, replications: 1 }, unwatched).line.slope,
    ),
  );
  report(
    "H = 0.8: mean",
    mean(estimates).toFixed(3),
    "sd",
    standardDeviation(estimates).toFixed(3),
  );
  expect(quantile(estimates, 0.025)).toBeLessThan(0.8);
  expect(quantile(estimates, 0.975)).toBeGreaterThan(0.83);
});

test.each([
  { d: 0.3, ar: [], ma: [] },
  { d: 0.2, ar: [-0.4], ma: [] },
  { d: -0.2, ar: [], ma: [0.5] },
  { d: 0.8, ar: [], ma: [0.4] },
])("ARFIMA_FIT recovers d = $d, ar = $ar, ma = $ma, and its intervals cover", ({ d, ar, ma }) => {
  const orders = { p: ar.length, q: ma.length };
  const [n, steps] = [1000, 10];
  const results = repeated(200, () => {
    const values = arfima(n + steps, d, ar, ma);
    const fit = fitArfima(
      values.subarray(0, n),
      {
        fewest: orders,
        most: orders,
        criterion: "aic",
        method: "likelihood",
        terms: 1,
        robust: false,
      },
      unwatched,
    );
    const forecasts = forecastArfima(fit, values[n - 1], steps);
    const miss = (values.at(-1) - forecasts.values.at(-1)) / forecasts.errors.at(-1);
    return { estimate: fit.chosen.d, error: fit.errors.d, miss };
  });
  const estimates = Float64Array.from(results, ({ estimate }) => estimate);
  report(`ARFIMA d = ${d}: mean`, mean(estimates).toFixed(3));
  // Fitting the mean biases d down by a term of order 1/n.
  expect(mean(estimates)).toBeWithin(d, standardDeviation(estimates) / 2);
  const covered = results.map(({ estimate, error }) => Math.abs(estimate - d) < 1.96 * error);
  expectShare("  d covered:", covered, 0.95);
  const inside = results.map(({ miss }) => Math.abs(miss) < 1.96);
  expectShare("  forecast covered:", inside, 0.95);
});
