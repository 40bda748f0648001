import { BekkPath } from "../../src/models/series/bekk/simulate";
import { Random } from "../../src/numerics/random";
import { dot, mean } from "../../src/numerics/statistics";
import { column, run } from "../support/run";

const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);
const rootMeanSquare = (values) => Math.sqrt(dot(values, values) / values.length);
const body = (name, data, options) => run(name, data, `${options}; headers=false`);

test("BEKK recovers the model of Fengler and Herwartz from 3,000 simulated days", async () => {
  const truth = {
    c: Float64Array.of(0.0011516, 0.00031009, 0, 0.00075685),
    a: Float64Array.of(0.28185, -0.050449, -0.057194, 0.29344),
    g: Float64Array.of(0.93878, 0.027503, 0.025117, 0.9391),
  };
  const model = { size: 2, mu: new Float64Array(2), ...truth, df: undefined };
  const scores = [];
  for (const seed of seeds(30)) {
    const path = new BekkPath(model, new Random(seed));
    path.start(Float64Array.of(5e-5, 3.8e-5, 3.8e-5, 5e-5));
    const sample = Array.from({ length: 3000 }, () => (path.step(), [...path.shock]));
    for (const [name, estimate, error] of await body("BEKK_FIT", sample, "mean=zero; starts=1")) {
      const [part, i, j] = name.split("_");
      scores.push((estimate - truth[part][2 * (i - 1) + (j - 1)]) / error);
    }
  }
  const within = (errors) => mean(scores.map((score) => Number(Math.abs(score) < errors)));
  console.log(`BEKK: 95% intervals cover ${within(1.96).toFixed(3)} of ${scores.length}`);
  // The estimates of one sample are correlated, so these shares have errors of 0.025 and 0.05.
  expect(within(1.96)).toBeGreaterThan(0.875);
  expect(within(0.674)).toBeWithin(0.5, 0.15);
});

test.each([
  { model: "figarch", amplitude: 1, count: 10_000, samples: 3 },
  { model: "hygarch", amplitude: 0.85, count: 30_000, samples: 2 },
])(
  "$model recovers its memory from $count returns",
  async ({ model, amplitude, count, samples }) => {
    const truth = { phi: 0.2, beta: 0.55, d: 0.5, amplitude };
    // The weights' own recursion, which is not the route that the model takes.
    const weights = new Float64Array(count);
    for (let j = 1, before = -1, fraction = amplitude * truth.d; j < count; j++) {
      weights[j] = truth.beta * (j > 1 ? weights[j - 1] : -1) + fraction - truth.phi * before;
      [before, fraction] = [fraction, (fraction * (j - truth.d)) / (j + 1)];
    }
    weights.reverse();
    for (const seed of seeds(samples)) {
      const [random, excess] = [new Random(seed), new Float64Array(count)];
      const sample = Array.from(excess, (_, t) => {
        const variance = 1 + dot(excess.subarray(0, t), weights.subarray(count - 1 - t));
        const shock = Math.sqrt(variance) * random.normal();
        excess[t] = shock * shock - 1;
        return [shock];
      });
      for (const [name, estimate, error] of await body(
        "GARCH_FIT",
        sample,
        `model=${model}; mean=zero`,
      )) {
        if (!(name in truth)) continue;
        expect(error).toBeLessThan(0.1);
        expect(estimate).toBeWithin(truth[name], 3 * error);
      }
    }
  },
);

describe("the nonparametric estimates", () => {
  const NAME = "GARCH_NONPARAMETRIC";

  /** The root mean square errors over the grid, with 1,000 rows and with 10,000. */
  async function errorsBySize(label, simulate, options, errorOf) {
    const errors = [];
    for (const [count, samples] of [
      [1000, 10],
      [10_000, 3],
    ]) {
      const all = [];
      for (const seed of seeds(samples))
        all.push(
          ...(await body(NAME, column(simulate(count, new Random(seed))), options)).map(errorOf),
        );
      errors.push(rootMeanSquare(all.filter(Number.isFinite)));
    }
    console.log(`${label}: root mean square errors ${errors.map((error) => error.toFixed(3))}`);
    return errors;
  }

  test.each([
    { name: "linear", f: (x, v) => 0.3 + 0.6 * x + 1.6 * v, deviation: 2.75 },
    { name: "sigmoid", f: (_, v) => -2.8 + 8 / (1 + Math.exp(-6 * v)), deviation: 3.44 },
  ])(
    "recover the $name ARMA design of Franke, Holzberger and Müller",
    async ({ name, f, deviation }) => {
      const simulate = (count, random) => {
        let [x, e] = [0, 0];
        return Array.from({ length: count }, () => (x = f(x, e) + (e = random.normal())));
      };
      const errorOf = ([x, v, estimate]) => estimate - f(x, v);
      const [short, long] = await errorsBySize(name, simulate, "model=arma; noise_sd=1", errorOf);
      // So the estimate explains nine tenths of the variance of f.
      expect(short).toBeLessThan(deviation * Math.sqrt(0.1));
      expect(long).toBeLessThan(short);
    },
  );

  const sampleOf = (update) => (count, random) => {
    let variance = 1;
    return Array.from({ length: count + 200 }, () => {
      const shock = Math.sqrt(variance) * random.normal();
      variance = update(variance, shock);
      return shock;
    }).slice(200);
  };
  const typical = (h, e) => 0.02 + 0.1 * e * e + 0.88 * h;
  const leveraged = (h, e) => 0.2 + (e < 0 ? 0.75 : 0.05) * e * e + 0.4 * h;
  const stepped = (h, e) => 0.2 + 2 * Number(Math.abs(e) > 0.8) + 0.2 * h;

  test.each([
    {
      name: "their GARCH design",
      update: (h, e) => 0.01 + 0.6 * e * e + 0.2 * h,
      model: "symmetric",
    },
    { name: "a typical GARCH model", update: typical, model: "symmetric" },
    { name: "a threshold model", update: leveraged, model: "asymmetric" },
    { name: "a step", update: stepped, model: "symmetric" },
  ])(
    "near $name as the sample grows, and more so when corrected",
    async ({ name, update, model }) => {
      const errorsOf = (label, k) =>
        errorsBySize(`${name}, ${label}`, sampleOf(update), `model=${model}; draws=20`, (row) =>
          Math.log(row[k] / Math.sqrt(update(row[1] ** 2, row[0]))),
        );
      const [raw, corrected] = [await errorsOf("raw", 2), await errorsOf("corrected", 3)];
      expect(raw[1]).toBeLessThan(raw[0]);
      expect(corrected[1]).toBeLessThan(raw[1]);
    },
  );

  async function shareInBand(update, count, samples) {
    const inside = [];
    for (const seed of seeds(samples)) {
      const sample = column(sampleOf(update)(count, new Random(seed)));
      const rows = await body(NAME, sample, `grid=6; draws=40; seed=${seed}; output=news_impact`);
      for (const [, , corrected, , lower, upper] of rows)
        if (!corrected.error) inside.push(Number(corrected > lower && corrected < upper));
    }
    console.log(`the band holds ${mean(inside).toFixed(3)} of ${inside.length}`);
    return mean(inside);
  }

  // The points of one sample are correlated, so the share has an error of about 0.03.
  test("lie in their band in about 90% of samples from a GARCH model", async () =>
    expect(await shareInBand(typical, 1500, 30)).toBeWithin(0.9, 0.09));

  test("leave it where the variance steps up after large shocks", async () =>
    expect(await shareInBand(stepped, 5000, 3)).toBeLessThan(0.6));
});
