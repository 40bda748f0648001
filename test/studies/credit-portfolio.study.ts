import { Random } from "../../src/numerics/random";
import { normalQuantile } from "../../src/numerics/normal";
import { mean, standardDeviation } from "../../src/numerics/statistics";
import reference from "../reference/credit_portfolio.json";
import { exactBook } from "../support/loan-books";
import { records, run } from "../support/run";

const NAMES = ["A", "B", "C", "D"];
const CHAIN = [
  [0.92, 0.07, 0.008, 0.002],
  [0.06, 0.84, 0.08, 0.02],
  [0.01, 0.12, 0.72, 0.15],
];

/** Firm by firm through the threshold model, without the samplers under test. */
function simulatedCounts(random, { periods, firms, correlation = 0, recession = undefined }) {
  const rows = Array.from({ length: periods }, (_, t) => {
    const factor = Math.sqrt(correlation) * random.normal();
    return ((t === 2 && recession) || CHAIN).map((row, j) => {
      const limits = [row[0], row[0] + row[1], 1 - row[3]].map(normalQuantile);
      const counts = [0, 0, 0, 0];
      for (let i = 0; i < firms; i++) {
        const driver = factor + Math.sqrt(1 - correlation) * random.normal();
        counts[limits.filter((limit) => driver > limit).length]++;
      }
      return [t + 1, NAMES[j], ...counts];
    });
  });
  return [["period", "from", ...NAMES], ...rows.flat()];
}

async function repeated(samples, design, options) {
  const random = new Random(11);
  const tables = [];
  for (let seed = 1; seed <= samples; seed++)
    tables.push(
      records(
        await run("RATING_MIGRATION", simulatedCounts(random, design), `seed=${seed}; ${options}`),
      ),
    );
  return tables;
}

const share = (items, holds) => mean(items.map((item) => Number(holds(item))));
const threeErrors = (p, samples) => 3 * Math.sqrt((p * (1 - p)) / samples);

test.each([
  ["pearson", 0],
  ["neyman", 0],
  ["likelihood_ratio", 0],
  ["pearson", 0.1],
])(
  "the %s test of homogeneity holds its size on sparse counts, at a correlation of %f",
  async (name, correlation) => {
    const options = `test=${name}; correlation=${correlation}; draws=99; output=tests`;
    const tables = await repeated(500, { periods: 6, firms: 80, correlation }, options);
    const rejected = (column, row) => share(tables, (rows) => rows[row][column] <= 0.05);
    console.info(
      name,
      correlation,
      ["p_value", "chi_square_p", "full_chi_square_p"].map((column) => rejected(column, 3)),
    );
    for (const row of [0, 1, 2, 3])
      expect(rejected("p_value", row)).toBeWithin(0.05, threeErrors(0.05, 500));
  },
);

test("the test finds a recession that doubles the downgrades", async () => {
  const recession = [
    [0.84, 0.14, 0.016, 0.004],
    [0.06, 0.74, 0.16, 0.04],
    [0.01, 0.12, 0.57, 0.3],
  ];
  const tables = await repeated(
    50,
    { periods: 6, firms: 300, recession },
    "draws=99; output=tests",
  );
  expect(share(tables, (rows) => rows[3].p_value <= 0.05)).toBeGreaterThan(0.9);
});

test.each([0, 0.1])(
  "five-period default probabilities are recovered and covered, at a correlation of %f",
  async (correlation) => {
    let truth = [0, 0, 0, 1];
    for (let t = 0; t < 5; t++)
      truth = [...CHAIN.map((row) => row.reduce((total, p, k) => total + p * truth[k], 0)), 1];
    const options = `periods=5; correlation=${correlation}; draws=399; output=multi_period`;
    const tables = await repeated(200, { periods: 10, firms: 150, correlation }, options);
    for (const j of [0, 1, 2]) {
      const rows = tables.map((table) => table[4 * j + 3]);
      const estimates = Float64Array.from(rows, (row) => row.probability);
      const covered = share(rows, ({ lower, upper }) => lower <= truth[j] && truth[j] <= upper);
      console.info(correlation, NAMES[j], covered);
      expect(mean(estimates)).toBeWithin(
        truth[j],
        (3 * standardDeviation(estimates)) / Math.sqrt(200),
      );
      expect(covered).toBeWithin(0.95, threeErrors(0.95, 200));
    }
  },
);

test("the asset correlation is recovered from the swings of default rates", async () => {
  const [rows] = await repeated(
    1,
    { periods: 600, firms: 300, correlation: 0.15 },
    "draws=99; output=defaults",
  );
  // About three errors of a variance from 600 skewed rates.
  expect(rows[2].asset_correlation).toBeWithin(0.15, 0.035);
});

test.each(reference.two_sectors)(
  "with df $df, CREDIT_VAR is unbiased and its errors are the true ones",
  async (exact) => {
    const [risks, parts] = [[], []];
    for (let seed = 1; seed <= 100; seed++) {
      const options = `${exact.df ? `copula=t; df=${exact.df}` : ""}; draws=20000; seed=${seed}; output=`;
      risks.push(records(await run("CREDIT_VAR", ...exactBook, `${options}risk`))[0]);
      parts.push(records(await run("CREDIT_VAR", ...exactBook, `${options}contributions`)));
    }
    const expectHonest = (rows, name, truth) => {
      const estimates = Float64Array.from(rows, (row) => row[name]);
      const deviation = standardDeviation(estimates);
      const stated = mean(rows.map((row) => row.es_std_error));
      expect(mean(estimates)).toBeWithin(truth, (3.5 * deviation) / 10);
      // Three errors of a deviation from 100 runs.
      expect(stated).toBeRelative(deviation, 0.22);
    };
    expectHonest(risks, "es", exact.es);
    exact.contributions.forEach((truth, i) =>
      expectHonest(
        parts.map((rows) => rows[i]),
        "es_contribution",
        truth,
      ),
    );
  },
);

test("the limits of CAT_BOND cover a known intensity", async () => {
  const random = new Random(5);
  const rows = [];
  for (let sample = 0; sample < 400; sample++) {
    const events: any[][] = [["magnitude"]];
    for (let time = 0; (time += random.exponential()) < 100;)
      events.push([6.5 + random.exponential() / Math.LN10]);
    rows.push(
      records(
        await run(
          "CAT_BOND",
          events,
          "history",
          3,
          0.04,
          "threshold=7.5; years=100; output=intervals",
        ),
      )[0],
    );
  }
  expect(mean(rows.map((row) => row.value))).toBeWithin(0.1, (3 * Math.sqrt(10)) / 100 / 20);
  expect(share(rows, ({ lower, upper }) => lower <= 0.1 && 0.1 <= upper)).toBeGreaterThan(
    0.95 - threeErrors(0.95, 400),
  );
});
