import { returns } from "../reference/risk.json";
import reference from "../reference/var_methods.json";
import { column, named, records, run, value } from "../support/run";

const call = (options) =>
  ["VAR_HISTORICAL", returns, [[600, 700, -300]], `data=log_returns; ${options}`] as const;

test.each(Object.entries(reference.historical))("%s matches NumPy", async (options, expected) => {
  const found = await named(...call(`${options}; output=summary`));
  // The book cuts its EWMA off after 250 days, where the weight left is 0.94^250 = 2e-7.
  const tolerance = options.includes("ewma") ? 1e-6 : 1e-12;
  expect(found.var).toBeRelative(expected.var, tolerance);
  expect(found.es).toBeRelative(expected.es, tolerance);
  const parts = records(await run(...call(`${options}; output=contributions`)));
  expect(parts.reduce((total, row) => total + row.contribution, 0)).toBeRelative(found.es, 1e-12);
});

test("of 100 losses from 0.1% to 10%, the 95% value at risk is the sixth largest", async () => {
  const losses = column(Array.from({ length: 100 }, (_, i) => -(((i * 37) % 100) + 1) / 1000));
  const risk = await run("VAR_HISTORICAL", losses, 1000, 0.95, "data=returns; output=risk");
  expect(risk[1][1]).toBeRelative(95, 1e-12);
  expect(risk[1][2]).toBeRelative(98, 1e-12);
});

test("a level beyond the worst scenario is refused, and a thin tail is warned of", async () => {
  await expect(run(...call("level=0.999"))).rejects.toThrow(/^level: .*at least 1,000 returns/);
  expect(await value(...call("window=250; output=warnings"))).toMatch("only 2 scenarios");
});

test("prices that stood still are not scaled up without end", async () => {
  const stale = column([0.01, -0.02, ...Array(400).fill(0), 0.01, -0.01, 0.02]);
  await expect(run("VAR_HISTORICAL", stale, 1, "data=returns; volatility=ewma")).rejects.toThrow(
    "stands still",
  );
});
