import { Random } from "../../src/numerics/random";
import { mean } from "../../src/numerics/statistics";
import {
  butterflyErrors,
  coverage,
  ESTIMATORS,
  lognormal,
  misplacedMass,
  noisyChain,
  skewed,
  wanderingTrades,
  yatchew,
} from "../support/chains";
import { describeRealData } from "../support/real-data";
import { records, run } from "../support/run";

// The figures in docs/methods/spd.md are from QF_SAMPLES=200.
const SAMPLES = Number(process.env.QF_SAMPLES ?? 20);
/** Three standard errors of a share near 95%, or near 5%. */
const MARGIN = 3 * Math.sqrt((0.95 * 0.05) / SAMPLES);

const lines = [];
const report = (name, ...shares) =>
  lines.push([name, ...shares.map((share) => `${(100 * share).toFixed(2)}%`)].join("  "));
afterAll(() => process.stdout.write(`${lines.join("\n")}\n`));

async function bandStudy(options, chainOf, truth) {
  const random = new Random(2024);
  const found = [];
  for (let seed = 0; seed < SAMPLES; seed++) {
    const args = [chainOf(random), 100, 0.25, 0];
    const bands = await run("SPD", ...args, `${options}; output=bands; draws=39; seed=${seed}`);
    const misplaced = misplacedMass(await run("SPD", ...args, options), truth, 60, 140);
    found.push({ misplaced, ...coverage(bands, truth) });
  }
  const [misplaced, pointwise, uniform] = ["misplaced", "pointwise", "uniform"].map((name) =>
    mean(found.map((one) => one[name])),
  );
  report(
    `${options}: misplaced mass, pointwise and uniform coverage`,
    misplaced,
    pointwise,
    uniform,
  );
  expect(pointwise).toBeWithin(0.95, MARGIN);
  expect(uniform).toBeWithin(0.95, MARGIN);
}

test.each(ESTIMATORS)("95%% bands of %s cover a skewed density", (method) =>
  bandStudy(method, noisyChain, skewed.density),
);

test("95% bands cover the closing density of a moving market", () =>
  bandStudy(
    "method=constrained; covariance=intraday",
    (random) => wanderingTrades(random).map((row) => row.slice(0, 4)),
    (strike) => lognormal(100, strike, 0.08),
  ));

test("the shape test keeps its size on Yatchew and Härdle's design", async () => {
  const random = new Random(2024);
  const tests = [];
  for (let seed = 0; seed < SAMPLES; seed++) {
    const options = `dividend=0.02; method=sobolev; output=shape_test; draws=39; seed=${seed}`;
    tests.push(records(await run("SPD", yatchew.sample(random), ...yatchew.market, options))[0]);
  }
  const [bootstrap, asymptotic] = ["p_value", "asymptotic_p_value"].map((name) =>
    mean(tests.map((one) => Number(one[name] <= 0.05))),
  );
  report("shape test at 5%: bootstrap and asymptotic size", bootstrap, asymptotic);
  expect(bootstrap).toBeWithin(0.05, MARGIN);
});

describeRealData("the butterfly of January 1997", () => {
  test.each(ESTIMATORS)("%s", async (method) => {
    const errors = [];
    for (const leftOut of ["calls", "calls and puts"] as const)
      errors.push(mean((await butterflyErrors(method, leftOut)).map(Math.abs)));
    report(`${method}: butterfly without its calls, and without its puts too`, ...errors);
    expect(errors[1]).toBeLessThan(method.includes("lognormal") ? 0.3 : 0.1024);
  });
});
