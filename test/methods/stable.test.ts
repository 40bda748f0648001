import { mean, standardDeviation } from "../../src/numerics/statistics";
import reference from "../reference/risk.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";
import { expectHighestLikelihood } from "../support/stable-likelihood";

const METHODS = ["ml", "koutrouvelis", "kogon-williams", "mcculloch", "moments"];
const draws = (n, alpha, beta, options = "") =>
  run("STABLE_RAND", n, alpha, beta, null, null, `form=S0; ${options}`);

test("values on which well-known libraries fail", async () => {
  expect(await value("STABLE_PDF", -0.015, 1.025, 0)).toBeRelative(0.315039783358, 1e-11);
  expect(await value("STABLE_PDF", 0.004, 1.5, 0.5)).toBeRelative(0.253733294648, 1e-11);
  expect(await value("STABLE_CDF", 1000, 1.5, 0, "tail=upper")).toBeRelative(
    6.30814962873e-6,
    1e-11,
  );
  expect(await value("STABLE_PDF", -10, 1.5, 1, "log=true")).toBeRelative(-74.2468126565, 1e-11);
  expect(await value("STABLE_CDF", 1, 1, -0.5)).toBeWithin(0.834556, 1e-6);
  expect(await value("STABLE_CDF", 1, 1.5, 0.5, "form=S0")).toBeWithin(0.7120635555, 1e-10);
});

test("at α = 1 the S1 scale also shifts the law", async () => {
  const shift = (2 / Math.PI) * 0.5 * 3 * Math.log(3);
  expect(await value("STABLE_PDF", 7 + shift + 3 * 0.4, 1, 0.5, 3, 7)).toBeRelative(
    (await value("STABLE_PDF", 0.4, 1, 0.5)) / 3,
    1e-12,
  );
});

test("a quantile at the end of the range is the edge of the law, or no answer", async () => {
  expect(await value("STABLE_INV", 0, 0.5, 1, 2, 5)).toBe(5);
  await expect(run("STABLE_INV", 1, 1.5, 0)).rejects.toMatchObject({ code: "#N/A" });
  await expect(run("STABLE_INV", 99, 1.5, 0)).rejects.toThrow(
    "probability: found 99, but it must be from 0 to 1",
  );
});

describe.each(METHODS)("%s", (method) => {
  test.each([
    [0.5, 1],
    [0.7, -0.4],
    [1, 0.6],
    [1.02, -1],
    [1.5, 0.3],
    [1.8, 1],
    [2, 0],
  ])("recovers α = %p and β = %p", async (alpha, beta) => {
    const fit = await named("STABLEFIT", await draws(20_000, alpha, beta), method, "form=S0");
    // About four standard errors of the least efficient method at this size.
    expect(fit.alpha).toBeWithin(alpha, 0.06);
    if (alpha < 2) expect(fit.beta).toBeWithin(beta, alpha > 1.7 ? 0.3 : 0.12);
    expect(fit.sigma).toBeWithin(1, alpha < 1 ? 0.15 : 0.05);
    expect(fit.mu).toBeWithin(0, 0.12);
  });

  test("does not depend on units, and mirrors with the data", async () => {
    const sample = await draws(500, 1.4, 0.5);
    const fit = await named("STABLEFIT", sample, method, "form=S0");
    for (const scale of [1e-150, -1, 1e9]) {
      const moved = await named(
        "STABLEFIT",
        sample.map(([x]) => [scale * (x + 3)]),
        method,
        "form=S0",
      );
      expect(moved.alpha).toBeWithin(fit.alpha, 1e-5);
      expect(moved.beta * Math.sign(scale)).toBeWithin(fit.beta, 1e-5);
      expect(moved.sigma / Math.abs(scale)).toBeWithin(fit.sigma, 1e-5);
      expect(moved.mu / scale).toBeWithin(fit.mu + 3, 1e-5);
    }
  });
});

test("McCulloch's estimate agrees with his printed tables, up to their interpolation", async () => {
  const [alpha, beta, , sigma] = reference.mcculloch.estimate;
  const fit = await named("STABLEFIT", column(reference.mcculloch.sample), "mcculloch");
  expect(fit.alpha).toBeWithin(alpha, 0.015);
  expect(fit.beta).toBeWithin(beta, 0.03);
  expect(fit.sigma).toBeRelative(sigma, 0.015);
});

test("standard errors match the spread of the estimates over repeated samples", async () => {
  const fits = [];
  for (let seed = 1; seed <= 60; seed++)
    fits.push(records(await run("STABLEFIT", await draws(1000, 1.5, 0.3, `seed=${seed}`))));
  for (let i = 0; i < 4; i++) {
    const spread = standardDeviation(Float64Array.from(fits, (fit) => fit[i].estimate));
    // A deviation from 60 values is itself uncertain by 9%.
    expect(mean(fits.map((fit) => fit[i].std_error))).toBeRelative(spread, 0.28);
  }
});

test.each([
  [30, 0.5, -1],
  [300, 1, 1],
  [300, 1.95, -1],
])(
  "on %d draws with alpha %d and beta %d the likelihood is true and highest",
  expectHighestLikelihood,
);

test("on a boundary the standard error is #N/A and the summary says so", async () => {
  const even = column(Array.from({ length: 200 }, (_, i) => Math.sin(i)));
  const [alpha, beta, sigma] = records(await run("STABLEFIT", even));
  expect([alpha.estimate, alpha.std_error.error, beta.estimate, beta.std_error.error]).toEqual([
    2,
    "#N/A",
    0,
    "#N/A",
  ]);
  expect(sigma.estimate).toBeRelative(
    standardDeviation(Float64Array.from(even.flat())) / Math.SQRT2,
    1e-12,
  );
  expect(await value("STABLEFIT", even, "output=warnings")).toMatch("alpha is on its bound");
});

describeRealData("on the Dow Jones index, 1987 to 1994", () => {
  test("Koutrouvelis gives the α and σ of Borak, Härdle and Weron's table 1.1", async () => {
    const fit = await named(
      "STABLEFIT",
      await run("RETURNS", dataFile("px_djia_1987_1994.csv")),
      "koutrouvelis",
    );
    expect(fit.alpha).toBeWithin(1.6411, 0.01);
    expect(fit.sigma).toBeWithin(0.005, 0.00005);
  });

  test("maximum likelihood gives what R's fBasics does", async () => {
    const fit = await named("STABLEFIT", dataFile("px_djia_1987_1994.csv"), "data=prices");
    expect(fit.alpha).toBeWithin(1.6126, 0.00005);
    expect(fit.sigma).toBeWithin(0.005024, 0.0000005);
  });

  test("its prices are refused as returns", async () => {
    await expect(run("STABLEFIT", dataFile("px_djia_1987_1994.csv"))).rejects.toThrow(
      'Add "data=prices"',
    );
  });
});
