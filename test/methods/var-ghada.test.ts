import { fitMargin } from "../../src/models/distributions/margin";
import { examplePrices } from "../../src/methods/example-data";
import { GhSum } from "../../src/models/distributions/hyperbolic/sum";
import { Random } from "../../src/numerics/random";
import { correlation, dot, mean, sorted, sum } from "../../src/numerics/statistics";
import reference from "../reference/ica.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";

const POSITIONS = [[600, -200, 400]];
const returns = [["A", "B", "C"], ...reference.returns];
const ica = (options, data = returns, positions = POSITIONS) =>
  run("VAR_ICA", data, positions, `data=returns; ${options}`);
const summary = (name, options = "", data: any[][] = returns, positions = POSITIONS) =>
  named(name, data, positions, `data=returns; output=summary; ${options}`);
const lawOf = ([lambda, alpha, beta, delta, mu]: number[]) => ({ lambda, alpha, beta, delta, mu });
const matrixOf = (table) => table.slice(1).map((row) => row.slice(1));

describe("the law of a sum", () => {
  test.each(reference.sums)("has SciPy's quantile and mean excess at $p", (expected) => {
    const weights = Float64Array.from(expected.weights);
    const law = new GhSum({ laws: expected.laws.map(lawOf), weights, repeats: 1 });
    expect(law.upperQuantile(expected.p)).toBeRelative(expected.quantile, 1e-10);
    expect(law.excess(expected.quantile)).toBeRelative(expected.excess, 1e-10);
  });

  test.each([
    ["next to Cauchy's", [-0.5, 0.001, 0.0005, 1, 0]],
    ["next to the normal", [-0.5, 900, 300, 800, -280]],
    ["with one thin tail", [-0.5, 50, -49.95, 0.001, 0]],
    ["next to the exponential", [1, 2, 1.98, 0.001, 0]],
    ["Laplace's", [1, 1.5, -0.5, 0, 0]],
  ])("of one term is that term's law, also if that is %s", async (_, parameters) => {
    const law = new GhSum({ laws: [lawOf(parameters)], weights: Float64Array.of(1), repeats: 1 });
    for (const p of [0.5, 0.01, 1e-8]) {
      const exact = await value("GH_INV", p, ...parameters, "tail=upper");
      expect(law.upperQuantile(p)).toBeRelative(exact, 1e-9);
    }
    expect(law.density(law.mean)).toBeRelative(
      await value("GH_PDF", law.mean, ...parameters),
      1e-6,
    );
  });
});

describe("VAR_GHADA", () => {
  test.each(["nig", "hyperbolic"])(
    "with the %s law is VOL_ADAPTIVE, GH_FIT and GH_INV in turn",
    async (family) => {
      const profits = column(reference.returns.map((row) => dot(row, POSITIONS[0])));
      const path = records(await run("VOL_ADAPTIVE", profits)).slice(20);
      const volatility = await value("VOL_ADAPTIVE", profits, "output=next_volatility");
      const fit = await named("GH_FIT", column(path.map(({ residual }) => residual)), family);
      const law = [fit.lambda, fit.alpha, fit.beta, fit.delta, fit.mu];
      const found = await summary("VAR_GHADA", `family=${family}`);
      expect(found.var).toBeRelative(-volatility * (await value("GH_INV", 0.01, ...law)), 1e-6);
      const tail = column(Array.from({ length: 2000 }, (_, i) => (i + 0.5) / 200_000));
      // The midpoint rule misses a little of the outermost step.
      expect(found.es).toBeRelative(
        -volatility * mean((await run("GH_INV", tail, ...law)).flat()),
        1e-4,
      );
    },
  );

  test("over ten rows the law is the normal inverse Gaussian with ten times delta and mu", async () => {
    const fit = await summary("VAR_GHADA", "horizon=10");
    const quantile = await value(
      "GH_INV",
      0.01,
      "nig",
      fit.alpha,
      fit.beta,
      10 * fit.delta,
      10 * fit.mu,
    );
    expect(fit.var).toBeRelative(-fit.next_volatility * quantile, 1e-9);
    const centred = await summary("VAR_GHADA", "horizon=10; mean=zero");
    expect(centred.var).toBeRelative(fit.var - fit.mean_loss, 1e-9);
    expect((await summary("VAR_GHADA", "horizon=2000")).warnings).toMatch("without compounding");
  });

  test("prices that are repeated every other row do not make the risk vanish", async () => {
    const moving = reference.returns.map(([r]) => [r]);
    const repeated = moving.flatMap((row) => [[0], row]);
    const doubled = "interval_step=40; longest_interval=500";
    const expected = await summary("VAR_GHADA", "threshold=9", moving, [[1]]);
    const found = await summary("VAR_GHADA", `threshold=9; ${doubled}`, repeated, [[1]]);
    // Only the first intervals differ, by one row.
    expect(found.var).toBeRelative(expected.var, 0.01);
    expect(found.warnings).toMatch("stand still in 400 rows");
    const spiked = Float64Array.from(repeated.flat());
    expect(() => fitMargin("nig", spiked)).toThrow(/values/);
  });

  test("too few returns, stale prices and positions that cancel are refused", async () => {
    await expect(summary("VAR_GHADA", "window=40")).rejects.toThrow("window: found 40 returns");
    const stale = reference.returns.map(([r], t) => [t % 20 ? 0 : r]);
    await expect(summary("VAR_GHADA", "zeros=value", stale, [[1]])).rejects.toThrow("stand still");
    const twins = reference.returns.map(([r]) => [r, r]);
    for (const name of ["VAR_GHADA", "VAR_ICA"])
      await expect(summary(name, "", twins, [[1, -1]])).rejects.toThrow("they cancel");
  });
});

describe("VAR_ICA", () => {
  test("its components are scikit-learn's, up to sign and order, and mixing undoes them", async () => {
    const [unmixing, mixing] = [
      matrixOf(await ica("output=unmixing")),
      matrixOf(await ica("output=mixing")),
    ];
    const apart = (a, b) =>
      Math.min(...[1, -1].map((sign) => Math.hypot(...a.map((x, i) => x - sign * b[i])))) /
      Math.hypot(...a);
    const distances = reference.unmixings.map((theirs) =>
      Math.max(...unmixing.map((row) => Math.min(...theirs.map((other) => apart(row, other))))),
    );
    expect(Math.min(...distances)).toBeLessThan(1e-5);
    unmixing.forEach((row, j) =>
      mixing.forEach((other, k) => expect(dot(row, other)).toBeWithin(Number(j === k), 1e-12)),
    );
  });

  test("it recovers the paper's matrix (17) from components mixed by its inverse", async () => {
    const sources = await run("GH_RAND", 20_000, "nig", 1, 0, 1, "columns=2");
    const mixed = sources.map((y) => [dot(y, [2.3e-3, 6.71e-3]), dot(y, [-2.44e-3, 6.53e-3])]);
    const [first, second] = [0, 1].map((j) => Float64Array.from(mixed, (row) => row[j]));
    expect(correlation(first, second)).toBeWithin(0.772, 0.01);
    const found = matrixOf(await ica("output=unmixing; threshold=1", mixed, [[2, 1]])).flat();
    // At this size the angle is uncertain by about 0.012, which moves an entry by up to 3.
    [77.72, 73.29, 207.93, -213.63].forEach((entry, i) => expect(found[i]).toBeWithin(entry, 8));
  });

  test.each(["nig", "hyperbolic"])(
    "with %s laws the paper's simulation gives its risk and contributions",
    async (family) => {
      const options = `family=${family}; horizon=2; level=0.95`;
      const components = records(await ica(`${options}; output=components`));
      const mixing = matrixOf(await ica(`${options}; output=mixing`));
      const n = 50_000;
      const parts = Array.from({ length: n }, () => [0, 0, 0]);
      for (const [k, { alpha, beta, delta, mu, volatility }] of components.entries()) {
        const draws = await run(
          "GH_RAND",
          n,
          family,
          alpha,
          beta,
          delta,
          mu,
          `columns=2; seed=${k}`,
        );
        draws.forEach(([today, tomorrow], i) =>
          POSITIONS[0].forEach(
            (amount, j) => (parts[i][j] -= amount * mixing[k][j] * volatility * (today + tomorrow)),
          ),
        );
      }
      const found = await summary("VAR_ICA", options);
      const tail = parts.filter((row) => sum(row) > found.var);
      expect(tail.length / n).toBeWithin(0.05, 3.3 * Math.sqrt((0.05 * 0.95) / n));
      const contributions = records(await ica(`${options}; output=contributions`)).map(
        (row) => row.contribution,
      );
      // A mean of 2,500 tail losses is uncertain by 0.6% of the shortfall.
      contributions.forEach((part, j) =>
        expect(part).toBeWithin(mean(tail.map((row) => row[j])), 0.02 * found.es),
      );
      expect(sum(contributions)).toBeRelative(found.es, 1e-6);
    },
  );

  test("the order of the assets does not matter, nor does holding one twice", async () => {
    const expected = (await summary("VAR_ICA")).var;
    const shuffled = reference.returns.map(([a, b, c]) => [c, a, b, a]);
    const found = await summary("VAR_ICA", "", shuffled, [[400, 100, -200, 500]]);
    expect(found.var).toBeRelative(expected, 1e-5);
    expect(found.warnings).toMatch("leaves 3 components");
  });

  test("for one asset it is VAR_GHADA", async () => {
    const single = reference.returns.map(([r]) => [r]);
    const [one, other] = [
      await summary("VAR_ICA", "", single, [[-50]]),
      await summary("VAR_GHADA", "", single, [[-50]]),
    ];
    expect(one.es).toBeRelative(other.es, 1e-6);
  });

  test("normal returns, which have no independent components to find, get about the normal risk", async () => {
    const random = new Random(2);
    const noise = Array.from({ length: 1000 }, () =>
      Array.from({ length: 6 }, () => 0.01 * random.normal()),
    );
    const found = await summary("VAR_ICA", "mean=zero", noise, [Array(6).fill(100)]);
    expect(found.var).toBeRelative(2.326 * Math.sqrt(6), 0.1);
  });
});

test.each(["ghada", "ica"])("a backtest of %s gives each day's plain call", async (model) => {
  const prices = examplePrices(140);
  const options = "window=100; warm_up=20; family=hyperbolic";
  const days = records(
    await run("VAR_BACKTEST", prices, POSITIONS, `model=${model}; ${options}; days=3`),
  );
  const plain = await value(`VAR_${model.toUpperCase()}`, prices.slice(0, -1), POSITIONS, options);
  expect(days.at(-1).var).toBe(plain);
});

test.each([
  [0.95, [67, 58, 108, 50], [5.52, 1.28, 53.95, 0]],
  [0.99, [19, 14, 55], [6.47, 1.43, 99.59]],
  [0.995, [9, 7, 50], [2.59, 0.71, 142.33]],
])("the ICA paper's table 8 at %d holds Kupiec's ratios", async (level, counts, ratios) => {
  for (const [i, count] of counts.entries()) {
    const profits = Array.from({ length: 1000 }, (_, t) => (t < count ? -3 : t % 2 ? 1 : -1));
    const { kupiec } = await named("VAR_TEST", column(profits), 2, level);
    expect(kupiec).toBeWithin(ratios[i], 0.01);
  }
});

describeRealData("on DEM/USD and GBP/USD, 1980 to 1994", () => {
  test("the components imply the paper's correlation, and lie within 6° of its (17)", async () => {
    const prices = dataFile("fx_dem_gbp_usd_1979_1994.csv");
    const mixing = matrixOf(await run("VAR_ICA", prices, [[2, 1]], "output=mixing"));
    const [dem, gbp] = [0, 1].map((j) => mixing.map((row) => row[j]));
    expect(dot(dem, gbp) / Math.sqrt(dot(dem, dem) * dot(gbp, gbp))).toBeWithin(0.772, 0.001);
    for (const printed of [
      [207.93, -213.63],
      [77.72, 73.29],
    ]) {
      const [across, along] = sorted(mixing.map((row) => Math.abs(dot(row, printed))));
      expect(Math.atan2(across, along)).toBeLessThan((6 * Math.PI) / 180);
    }
  });
});
