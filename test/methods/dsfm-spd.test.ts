import { dataFile, describeRealData } from "../support/real-data";
import { named, records, run, value } from "../support/run";
import { steps } from "../support/smiles";

const FORWARD = 100 * Math.exp(0.015);
const LEVELS = [1.1, 0.9, 1.2, 0.95, 1.05, 0.85, 1.15, 1];

function modelOf(smile, method) {
  const quotes = LEVELS.flatMap((level, day) =>
    steps(0.3, 0.7, 0.05).flatMap((maturity) =>
      steps(0.7, 1.3, 0.0125).map((x) => [45000 + day, x, maturity, level * smile(x * FORWARD)]),
    ),
  );
  const options = `method=${method}; min_moneyness=0.7; max_moneyness=1.3`;
  return run("DSFM_FIT", [["date", "moneyness", "maturity", "iv"], ...quotes], 1, options);
}

test.each([
  ["spline", 0.005],
  // A local average flattens the smile a little.
  ["kernel", 0.02],
])("a %s model of a known smile gives its density", async (method, tolerance) => {
  const model = await modelOf((k) => 0.2 - 0.002 * (k - 100) + 2e-5 * (k - 100) ** 2, method);
  const rows = records(await run("DSFM_SPD", model, 0.5, `forward=${FORWARD}`));
  for (const [strike, exact] of [
    [90, 0.01763337],
    [100, 0.02791346],
    [110, 0.02644589],
  ]) {
    const i = rows.findIndex((row) => row.strike > strike);
    const share = (rows[i].strike - strike) / (rows[i].strike - rows[i - 1].strike);
    expect(share * rows[i - 1].density + (1 - share) * rows[i].density).toBeRelative(
      exact,
      tolerance,
    );
  }
  expect(rows.at(-1).cdf - rows[0].cdf).toBeWithin(1, 1e-8);
  expect(await value("DSFM_SPD", model, 0.5, `forward=${FORWARD}; output=mean`)).toBeRelative(
    FORWARD,
    1e-7,
  );
});

test("flat smiles give each day the moments of its lognormal", async () => {
  const model = await modelOf(() => 0.2, "spline");
  const history = records(await run("DSFM_SPD", model, 0.5, "output=history"));
  expect(history.length).toBe(LEVELS.length);
  history.forEach((row, day) => {
    const e = Math.exp((0.2 * LEVELS[day]) ** 2 * 0.5);
    expect(row.sd).toBeRelative(Math.sqrt(e - 1), 1e-3);
    expect(row.skewness).toBeRelative((e + 2) * Math.sqrt(e - 1), 1e-3);
    expect(row.kurtosis).toBeRelative(e ** 4 + 2 * e ** 3 + 3 * e ** 2 - 3, 1e-3);
  });
  expect(await value("DSFM_SPD", model, 0.5, 45002, "output=sd")).toBe(history[2].sd);
  await expect(run("DSFM_SPD", model, 2)).rejects.toThrow(
    /^maturity: 2 is beyond the model's quotes/,
  );
  await expect(run("DSFM_SPD", model, 0.5, 46000)).rejects.toThrow(/^date: /);
});

test("a model's smile with arbitrage gives a positive density, and a warning", async () => {
  const model = await modelOf((k) => 0.2 + 0.08 * Math.exp(-(((k - 100) / 6) ** 2)), "kernel");
  expect(
    Math.min(...records(await run("DSFM_SPD", model, 0.5)).map(({ density }) => density)),
  ).toBeGreaterThan(0);
  expect(await value("DSFM_SPD", model, 0.5, "output=warnings")).toMatch(
    /allows arbitrage, and was moved/,
  );
});

describeRealData("January 1997", () => {
  test("the model's density is near that of the day's own options", async () => {
    const quotes = dataFile("opt_dax_1997-01_XFGData9701.csv");
    const own = await named("SPD", quotes, 2863.26, 77 / 365, "date=1997-01-03; output=summary");
    const model = await run("DSFM_FIT", quotes, 3, "spot_column=spot_corrected; method=spline");
    const found = await named(
      "DSFM_SPD",
      model,
      77 / 365,
      "1997-01-03",
      `forward=${own.forward}; output=summary`,
    );
    expect(found.sd).toBeRelative(own.sd, 0.03);
    expect(found.skewness).toBeRelative(own.skewness, 0.25);
  });
});
