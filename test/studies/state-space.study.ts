import { Random } from "../../src/numerics/random";
import { mean, median, standardDeviation } from "../../src/numerics/statistics";
import { records, run, value } from "../support/run";
import { simulatedJump, simulatedSales, simulatedTrend } from "../support/simulated-states";

const share = (flags) => mean(flags.map(Number));
const rootMeanSquare = (values) => Math.sqrt(mean(values.map((x) => x * x)));
const binomial = (p, count) => 3 * Math.sqrt((p * (1 - p)) / count);

/** The estimates centre on the truth, and scatter as their standard errors say. */
function expectRecovery(tables, truth: number[]) {
  truth.forEach((parameter, k) => {
    const estimates = Float64Array.from(tables, (table) => table[k].estimate);
    const spread = standardDeviation(estimates);
    expect(mean(estimates)).toBeWithin(parameter, (3 * spread) / Math.sqrt(tables.length));
    const errors = tables.map((table) => table[k].std_error).filter(Number.isFinite);
    expect(rootMeanSquare(errors)).toBeRelative(spread, 3 / Math.sqrt(2 * tables.length));
  });
}

test("KALMAN recovers a trend, its bands cover the level, and its residual tests hold their size", async () => {
  const random = new Random(1);
  const [tables, covered, tests] = [[], [], []];
  for (let i = 0; i < 100; i++) {
    const { series, levels } = simulatedTrend(random, 500);
    const ask = async (output) =>
      records(await run("KALMAN", series, "local_trend", `output=${output}`));
    tables.push(await ask("parameters"));
    tests.push(...(await ask("residual_tests")));
    const smoothed = await ask("smoothed");
    covered.push(
      share(smoothed.map((row, t) => Math.abs(row.level - levels[t]) < 1.96 * row.level_std_error)),
    );
  }
  const sizes = ["ljung_box_p_value", "jarque_bera_p_value"].map((name) =>
    share(tests.map((row) => row[name] < 0.05)),
  );
  console.log("coverage", mean(covered), "sizes", sizes);
  expectRecovery(tables, [1, 0.04, 2.25]);
  expect(mean(covered)).toBeWithin(0.95, 0.015);
  sizes.forEach((size) => expect(size).toBeWithin(0.05, binomial(0.05, tests.length)));
});

test("PRICE_INDEX recovers the chapter's model at its size, and beats the dummies", async () => {
  const random = new Random(2);
  const [coefficients, noises, sums, covered, errors, dummyErrors] = [[], [], [], [], [], []];
  for (let i = 0; i < 100; i++) {
    const { sales, component } = simulatedSales(random, 80, 19);
    const ask = async (output) => records(await run("PRICE_INDEX", sales, `output=${output}`));
    coefficients.push((await ask("coefficients")).slice(1));
    const [first, second, , noise] = await ask("parameters");
    noises.push([noise]);
    sums.push(first.estimate + second.estimate);
    (await ask("index")).slice(1).forEach((row, t) => {
      const truth = 100 * Math.exp(component[t + 1] - component[0]);
      covered.push(truth > row.lower && truth < row.upper);
      errors.push(Math.log(row.index / truth));
      dummyErrors.push(Math.log(row.dummy_index / truth));
    });
  }
  console.log(
    "coverage",
    share(covered),
    "errors",
    rootMeanSquare(errors),
    rootMeanSquare(dummyErrors),
  );
  expectRecovery(coefficients, [0.2664, 0.469, -0.0061]);
  expectRecovery(noises, [0.048]);
  // Near a unit root, 80 periods put the sum of the lags a few hundredths too low.
  expect(median(sums)).toBeWithin(1.006, 0.04);
  // The 90% bands leave out the error of the parameters. This is the figure that the help gives.
  expect(share(covered)).toBeCloseTo(0.83, 2);
  expect(rootMeanSquare(errors)).toBeLessThan(0.75 * rootMeanSquare(dummyErrors));
});

describe("ADAPTIVE_REGRESSION in the chapter's simulation", () => {
  const JUMPS = {
    large: [0.85, 0.0015, 0.04],
    medium: [0.99, 0.004, 0.028],
    small: [0.9995, 0.0055, 0.0255],
  };

  /** The median number of rows after the jump until the interval holds at most a step from before it. */
  async function delay(step, after) {
    const random = new Random(3);
    const delays = [];
    for (let i = 0; i < 100; i++) {
      const rows = records(
        await run("ADAPTIVE_REGRESSION", simulatedJump(random, 300, step, after)),
      ).slice(150);
      const found = rows.findIndex(({ interval }, t) => interval <= t + 1 + 30);
      delays.push(found < 0 ? Infinity : found + 1);
    }
    return median(delays.map((rows) => Math.min(rows, 151)));
  }

  // The chapter does not give the size of the regressors' steps, on which the delay depends.
  test.each(Object.entries(JUMPS))(
    "a %s jump is found within about 30 rows",
    async (name, after) => {
      const [unit, tenfold] = [await delay(1, after), await delay(10, after)];
      console.log(name, "delays", unit, tenfold);
      expect(name === "large" ? unit : tenfold).toBeLessThanOrEqual(35);
    },
  );

  test("without a jump, the whole sample is rejected less often than the bound (15.3) allows", async () => {
    const random = new Random(4);
    const rates = [];
    for (const lambda of [2, 4]) {
      const rejected = [];
      for (let i = 0; i < 200; i++) {
        const data = simulatedJump(random, 300, 1, [1, 0.006, 0.025]);
        rejected.push(
          (await value("ADAPTIVE_REGRESSION", data, `lambda=${lambda}; output=last_interval`)) <
            300,
        );
      }
      rates.push(share(rejected));
    }
    console.log("false alarms", rates);
    // Three coefficients on 90 parts and 9 intervals.
    expect(rates[1]).toBeLessThan(3 * 99 * 2 * Math.exp(-8));
    expect(rates[1]).toBeLessThan(rates[0]);
  });
});
