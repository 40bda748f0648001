import { returns } from "../reference/risk.json";
import reference from "../reference/var_methods.json";
import { named, records, run, value } from "../support/run";

const call = (options, positions: any = [[600, 700, -300]], data: any = returns) =>
  ["VAR_NORMAL", data, positions, `data=log_returns; ${options}`] as const;

test.each(Object.entries(reference.normal))("%s matches NumPy", async (options, expected) => {
  const found = await named(...call(`${options}; output=summary`));
  expect(found.var).toBeRelative(expected.var, 1e-12);
  // The reference integrates the tail numerically.
  expect(found.es).toBeRelative(expected.es, 1e-8);
  const parts = records(await run(...call(`${options}; output=contributions`)));
  expect(parts.reduce((total, row) => total + row.contribution, 0)).toBeRelative(found.es, 1e-12);
});

test.each(["beta", "diagonal"])(
  "mapping=%s matches NumPy, wherever the index stands",
  async (mapping) => {
    const headed = [["DAX", "A", "B"], ...returns.map(([a, b, index]) => [index, a, b])];
    for (const args of [
      call(`mapping=${mapping}; index=3`, [[600, 700]]),
      call(`mapping=${mapping}; index=3`, [[600, 700, 0]]),
      call(`mapping=${mapping}; index=dax`, [[600, 700]], headed),
      call(
        `mapping=${mapping}; index=dax`,
        [
          ["B", 700],
          ["A", 600],
        ],
        headed,
      ),
    ])
      expect(await value(...args)).toBeRelative(reference.index[mapping].var, 1e-12);
    await expect(run(...call(`mapping=${mapping}; index=CAC`, [[1, 1]], headed))).rejects.toThrow(
      /^index: no column/,
    );
  },
);

test("without an index the market is the assets' mean, so its own risk is all systematic", async () => {
  expect(await value(...call("mapping=beta", [[1, 1, 1]]))).toBeRelative(
    await value(...call("", [[1, 1, 1]])),
    1e-12,
  );
  expect(await value(...call("mapping=beta; output=warnings", [[1, -1, 0]]))).toMatch(
    "The mapping hides",
  );
});

test("the common correlation is the paper's estimator, with its divisor corrected", async () => {
  expect(await value(...call("mapping=equicorrelation; output=common_correlation"))).toBeRelative(
    reference.rho,
    1e-12,
  );
});

test("100 and 200 shares at 40 and 60 are the paper's exposures of 4,000 and 12,000", async () => {
  const prices = [...returns.map(([a, b]) => [40 * Math.exp(a), 60 * Math.exp(b)]), [40, 60]];
  const args = (output) =>
    ["VAR_NORMAL", prices, [[100, 200]], `holdings=units; output=${output}`] as const;
  expect(await value(...args("portfolio_value"))).toBe(16_000);
  expect(records(await run(...args("standalone"))).map((row) => row.position)).toEqual([
    4000, 12_000,
  ]);
});

test("twins add their risks, and a perfect hedge has none", async () => {
  const twins = returns.map(([r]) => [r, r]);
  const both = await named(...call("output=summary", [[2, 3]], twins));
  expect(both.var).toBeRelative(both.undiversified_var, 1e-12);
  expect(await run(...call("output=risk; headers=false", [[1, -1]], twins))).toEqual([
    [0.99, 0, 0],
  ]);
});
