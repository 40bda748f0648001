import { stableSampler } from "../../src/models/distributions/stable/distribution";
import { mccullochEntry, tabulatedEntry } from "../../src/models/distributions/stable/mcculloch";
import { tailEstimates } from "../../src/models/distributions/tail-index";
import { Random } from "../../src/numerics/random";
import { mean, sorted, standardDeviation } from "../../src/numerics/statistics";
import reference from "../reference/tails.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run } from "../support/run";

const tested = (sample, options = "") => named("STABLE_TEST", sample, `output=summary; ${options}`);
const heavy = column(reference.heavy);

describe("STABLE_TEST", () => {
  test("the normal law gets SciPy's statistics, and the p-values of statsmodels' tables", async () => {
    const rows = records(await run("STABLE_TEST", column(reference.mild), "replications=499"));
    [reference.andersonDarling, reference.kolmogorov].forEach(([statistic, p], i) => {
      expect(rows[2 + i].statistic).toBeRelative(statistic, 1e-9);
      expect(rows[2 + i].p_value).toBeWithin(p, 3 * rows[2 + i].p_std_error);
    });
  });

  test.each(["koutrouvelis", "mcculloch", "ml"])(
    "by %s the stable statistics are the textbook's, for STABLEFIT's law",
    async (method) => {
      const ascending = column(sorted(reference.heavy.slice(0, 100)));
      const found = await tested(ascending, `method=${method}; replications=19`);
      const { alpha, beta, sigma, mu } = await named("STABLEFIT", ascending, method);
      expect(found).toMatchObject({ alpha, beta, sigma, mu: expect.closeTo(mu, 12) });
      const u = (await run("STABLE_CDF", ascending, alpha, beta, sigma, mu)).flat();
      const terms = u.map((p, i) => (2 * i + 1) * Math.log(p * (1 - u[99 - i])));
      expect(found.stable_anderson_darling).toBeWithin(-100 - mean(terms), 1e-8);
      const gaps = u.flatMap((p, i) => [p - i / 100, (i + 1) / 100 - p]);
      expect(found.stable_kolmogorov).toBeWithin(10 * Math.max(...gaps), 1e-8);
    },
  );

  test("a Laplace sample is neither stable nor normal", async () => {
    const rows = records(
      await run("STABLE_TEST", await run("GH_RAND", 3000, 1, 1, 0, 0), "replications=39"),
    );
    expect(rows.map((row) => row.p_value)).toEqual(Array(4).fill(1 / 40));
  });

  test("a value that the fitted law rules out is said to be so", async () => {
    const levy = await run("STABLE_RAND", 300, 0.6, 1, "seed=2");
    const found = await tested([...levy, [-50]], "method=mcculloch; replications=19; data=values");
    expect(found.beta).toBe(1);
    expect(found.stable_anderson_darling.message).toMatch("outside the fitted law's range");
  });

  test("the table of quantiles for the refits is close to the exact ones", () => {
    for (const [alpha, beta] of [
      [0.71, 0.98],
      [1.01, -0.52],
      [1.51, 0.02],
      [1.99, 0.98],
    ]) {
      for (const [name, exact] of Object.entries(mccullochEntry(alpha, beta)))
        expect(tabulatedEntry(alpha, beta)[name]).toBeWithin(exact, 1e-4 * Math.max(1, exact));
    }
  });
});

describe("TAIL_INDEX", () => {
  test.each(["both", "lower", "upper"])(
    "for tail=%s it gives SciPy's Pareto fit and regression",
    async (tail) => {
      const moved = heavy.map(([x]) => [1e6 * (x + 5)]);
      const found = await named("TAIL_INDEX", moved, `tail=${tail}; centre=5e6; data=values`);
      const path = records(
        await run("TAIL_INDEX", heavy, `tail=${tail}; tail_size=10; output=path`),
      );
      for (const name of ["hill", "regression"]) {
        expect(found[name]).toBeRelative(reference.indices[tail][name], 1e-10);
        expect(path.find((row) => row.tail_size === 40)[name]).toBeRelative(found[name], 1e-10);
      }
    },
  );

  test("on Pareto samples both are right on average, and spread as their standard errors say", async () => {
    const random = new Random(1);
    const fits = [];
    for (let i = 0; i < 200; i++) {
      const sample = column(Array.from({ length: 300 }, () => random.uniform() ** (-1 / 3)));
      fits.push(records(await run("TAIL_INDEX", sample, "tail_size=200; data=values")));
    }
    for (const k of [0, 1]) {
      const estimates = Float64Array.from(fits, (fit) => fit[k].estimate);
      expect(mean(estimates)).toBeRelative(3, 0.025);
      // A deviation from 200 values is itself uncertain by 5%.
      expect(mean(fits.map((fit) => fit[k].std_error))).toBeRelative(
        standardDeviation(estimates),
        0.15,
      );
    }
  });

  test("a 1.9-stable tail looks far lighter than it is, except far out, as in the chapter's figure 1.4", () => {
    const draw = stableSampler({ alpha: 1.9, beta: 0, sigma: 1, mu: 0, form: "S0" }, new Random(1));
    const largest = Float64Array.from({ length: 1e6 }, draw)
      .filter((x) => x > 2)
      .sort()
      .reverse();
    const [far, near] = tailEstimates(largest, [1500, 50_000]);
    // Three standard errors of the slope from 1,500 values.
    expect(far.regression).toBeWithin(1.9309, 0.21);
    expect(near.hill).toBeGreaterThan(3);
  });

  test("a tail that is not there, or is capped, is refused", async () => {
    const losses = heavy.map(([x]) => [Math.abs(x)]);
    await expect(run("TAIL_INDEX", losses, "tail=lower")).rejects.toThrow(
      "below 0, but there are 0",
    );
    await expect(run("TAIL_INDEX", heavy, "tail_size=400")).rejects.toThrow(
      "tail_size: a tail of 400",
    );
    await expect(
      run(
        "TAIL_INDEX",
        losses.map(([x]) => [Math.min(x, 1)]),
      ),
    ).rejects.toThrow("are equal");
  });
});

describeRealData("the statistics in tables 1.1 and 1.2 of Borak, Härdle and Weron", () => {
  test.each([
    ["px_djia_1987_1994.csv", 0.6441, 0.5583, 4.6353],
    ["px_boeing_1997_2003.csv", 0.3756, 0.4522, 2.1361],
  ])("are met on %s", async (file, anderson, kolmogorov, normal) => {
    const found = await tested(dataFile(file), "data=prices; replications=19");
    // These are other copies of the prices than the authors had.
    expect(found.stable_anderson_darling).toBeRelative(anderson, 0.05);
    expect(found.stable_kolmogorov).toBeRelative(kolmogorov, 0.05);
    expect(found.normal_kolmogorov).toBeRelative(normal, 0.05);
  });
});
