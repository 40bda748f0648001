import { fitDetrended } from "../../src/models/series/diffusion/detrended-fit";
import { driftTester } from "../../src/models/series/diffusion/drift-test";
import {
  fitParametric,
  stepMoments,
  type Estimate,
} from "../../src/models/series/diffusion/parametric";
import {
  asymptoticCorrection,
  balancedBandwidth,
  momentEstimates,
  residualsOf,
} from "../../src/models/series/diffusion/trend";
import { mean, standardDeviation } from "../../src/numerics/statistics";
import { ZigguratRandom } from "../../src/numerics/ziggurat";
import { cirPath, indexOn, ouPath } from "../support/diffusions";
import { chanceError, rateOf, repeat } from "../support/rates";
import { column, records, run, value } from "../support/run";

const spreadOf = (values: number[]) => standardDeviation(Float64Array.from(values));

/** The estimates centre on the truth, up to a known bias, and their errors describe their spread. */
function expectRecovered(estimates: Estimate[], truth: number) {
  const values = estimates.map((estimate) => estimate.value);
  expect(mean(values)).toBeWithin(truth, (3 * spreadOf(values)) / Math.sqrt(values.length));
  const errors = estimates.flatMap(({ error }) => error ?? []);
  expect(mean(errors)).toBeRelative(spreadOf(values), 3 / Math.sqrt(2 * values.length));
}

test("directly observed paths give Table 3 of the paper on the stock index", () => {
  const random = new ZigguratRandom(1);
  const draws = repeat(400, () => {
    const path = ouPath(5000, 0.01, 0.01, random);
    const { fromVariance, variation } = momentEstimates(path);
    return [fromVariance, fitParametric(path, "ou", 0).speed.value, Math.sqrt(variation)];
  });
  const printed = [
    [0.0107, 4.589e-6],
    [0.01028, 4.541e-6],
    [0.00996, 1.059e-8],
  ];
  printed.forEach(([average, variance], j) => {
    const values = draws.map((draw) => draw[j]);
    // The table rests on 100 paths.
    const share = 1 / 100 + 1 / draws.length;
    expect(mean(values)).toBeWithin(average, 3 * Math.sqrt(variance * share));
    expect(spreadOf(values) ** 2).toBeRelative(variance, 3 * Math.sqrt(2 * share));
  });
});

test("cir and geometric_ou are recovered from coarse steps", () => {
  const random = new ZigguratRandom(2);
  const [n, speed] = [3000, 0.2];
  const cases = [
    { kind: "cir", draw: () => cirPath(n, speed, 8, random), volatility: Math.sqrt(speed / 2) },
    {
      kind: "geometric_ou",
      draw: () => ouPath(n, speed, 0.3, random).map(Math.exp),
      volatility: 0.3,
    },
  ] as const;
  for (const { kind, draw, volatility } of cases) {
    const fits = repeat(200, () => fitParametric(draw(), kind));
    expectRecovered(
      fits.map((fit) => fit.speed),
      speed + 4 / n,
    );
    expectRecovered(
      fits.map((fit) => fit.mean),
      1,
    );
    expectRecovered(
      fits.map((fit) => fit.volatility),
      volatility,
    );
  }
});

test("after detrending the exact correction recovers the speed, and the paper's does not", () => {
  const random = new ZigguratRandom(3);
  const kernel = "epanechnikov" as const;
  const draws = repeat(600, (i) => {
    const y = indexOn(ouPath(5000, 0.01, 0.01, random)).map(Math.log);
    const fixed = { kernel, bandwidths: [295] };
    const chosen = i < 150 && { kernel, bandwidths: [balancedBandwidth(y, kernel)] };
    const residuals = residualsOf(y, fixed);
    return {
      ...fitDetrended(residuals, fixed),
      paper: momentEstimates(residuals).fromVariance - asymptoticCorrection(fixed),
      chosen: chosen && fitDetrended(residualsOf(y, chosen), chosen).speed.value,
    };
  });
  expectRecovered(
    draws.map(({ speed }) => speed),
    0.01,
  );
  expectRecovered(
    draws.map(({ volatility }) => volatility),
    0.01,
  );
  expect(mean(draws.map(({ paper }) => paper))).toBeWithin(0.0138, 0.001);
  // Choosing the bandwidth may add a bias like that of a directly observed path, 4 / n.
  expect(mean(draws.slice(0, 150).map(({ chosen }) => chosen))).toBeWithin(0.0104, 0.0012);
});

test("a detrended random walk is nearly always warned of", async () => {
  const random = new ZigguratRandom(4);
  const warned = [];
  for (let i = 0; i < 150; i++) {
    const options = "detrend=epanechnikov; replications=19; output=warnings";
    warned.push(
      /random walk/.test(await value("DIFFUSION_FIT", column(ouPath(600, 0, 1, random)), options)),
    );
  }
  expect(rateOf(warned)).toBeGreaterThan(0.95 - chanceError(0.05, warned.length));
});

test("90% bands hold the true curves of cir", async () => {
  const random = new ZigguratRandom(5);
  const persistence = Math.exp(-0.05);
  const truth = stepMoments({
    kind: "cir",
    intercept: 1 - persistence,
    persistence,
    volatility: Math.sqrt(0.025),
  });
  const curves = { drift: truth.mean, diffusion: (z) => Math.sqrt(truth.variance(z)) };
  const tables = [];
  for (let seed = 0; seed < 400; seed++) {
    const options = `level=0.9; replications=19; rows_per_year=1; seed=${seed}; output=curves`;
    tables.push(
      records(await run("DIFFUSION_FIT", column(cirPath(1000, 0.05, 8, random)), options)),
    );
  }
  for (const [name, curve] of Object.entries(curves)) {
    const outside = (row) =>
      curve(row.level) < row[`${name}_lower`] || curve(row.level) > row[`${name}_upper`];
    const held = rateOf(tables.map((rows) => !rows.some(outside)));
    expect(held).toBeWithin(0.9, chanceError(0.9, tables.length));
  }
});

describe("the empirical likelihood test", () => {
  test("in the chapter's simulation the chi-square test has its size, and gains power", () => {
    const random = new ZigguratRandom(6);
    const rejections = (c: number, count: number) => {
      const draws = repeat(count, () => {
        let y = 0;
        const noise = () => Math.exp((-y * y) / 4) * (2 * random.uniform() - 1);
        const all = new Float64Array(1100).map(
          () => (y = (2 * y) / (1 + y * y) + c * Math.sin(y) + noise()),
        );
        const path = all.subarray(100);
        const drift = path.map((x) => (2 * x) / (1 + x * x) - x);
        return driftTester(1000, drift, {
          bandwidths: [0.05, 0.1],
          kernel: "quartic",
          central: 0.99,
        })(path).tests;
      });
      return [0, 1].map((j) => rateOf(draws.map((tests) => tests[j].p <= 0.05)));
    };
    const [none, small, large] = [
      rejections(0, 2000),
      rejections(0.03, 300),
      rejections(0.06, 300),
    ];
    none.forEach((size) => expect(size).toBeWithin(0.05, chanceError(0.05, 2000)));
    none.forEach((size, j) => expect([size < small[j], small[j] < large[j]]).toEqual([true, true]));
  });

  const recursion = (n, next) => {
    let x = 0;
    return new Float64Array(n).map(() => (x = next(x)));
  };
  const rejected = async (count, draw, options) => {
    const random = new ZigguratRandom(7);
    const events = [];
    for (let seed = 0; seed < count; seed++) {
      const all = `${options}; replications=19; seed=${seed}; output=p_value`;
      events.push((await value("DIFFUSION_TEST", column(draw(random)), all)) <= 0.05);
    }
    return rateOf(events);
  };

  test.each([
    ["slow reversion", "model=ou", (random) => ouPath(500, 0.005, 1, random)],
    [
      "skewed noise",
      "model=ou",
      (random) => recursion(400, (x) => 0.9 * x + random.exponential() - 1),
    ],
    ["cir", "model=cir", (random) => cirPath(500, 0.05, 8, random)],
    [
      "a trend",
      "model=geometric_ou; detrend=epanechnikov",
      (random) => indexOn(ouPath(600, 0.05, 0.01, random)),
    ],
  ])("the bootstrap holds its size with %s", async (_, options, draw) => {
    expect(await rejected(250, draw, options)).toBeWithin(0.05, chanceError(0.05, 250));
  });

  test("a drift with two resting levels is rejected", async () => {
    const draw = (random) =>
      recursion(2000, (x) => x + 0.1 * (x - x ** 3) + 0.25 * random.normal());
    expect(await rejected(30, draw, "model=ou")).toBeGreaterThan(0.9);
  });
});
