import { transpose } from "../../src/cells/cell";
import { Random } from "../../src/numerics/random";
import { mean } from "../../src/numerics/statistics";
import reference from "../reference/state_space.json";
import { every, expectNear } from "../support/paths";
import { dataFile, describeRealData } from "../support/real-data";
import { named, records, run, value } from "../support/run";

const _ = null;

/** Numbered rows, so that a gap at either end is still a period. */
const table = (names, rows) => [["obs", ...names], ...rows.map((row, t) => [t + 1, row].flat())];

const { general } = reference;
const generalData = table(
  ["a", "b", "x"],
  general.y.map((row, t) => [...row, general.x[t]]),
);
const GENERAL = [
  ["states", "level", "slope", "cycle"],
  ["transition", 1, 1, 0],
  [_, 0, 1, 0],
  [_, 0, 0, 0.7],
  ["state_constant", 0.1, 0, 0.6],
  ["state_variance", 0.5],
  [_, 0.05, 0.02],
  [_, 0, 0, 1],
  ["loading", 1, 0, 1],
  [_, 0.5, 0, "x"],
  ["intercept", 0, 3],
  ["noise_variance", 1, 0.4],
  [_, 0.4, 2],
];
const GIVEN = [...GENERAL, ["start_mean", 1, 0.5, 0], ["start_variance", 4, 1, 2]];
const nile = table(["flow"], reference.nile.y);

describe("with all matrices known", () => {
  // With a diffuse start, three rows pass before both diffuse states are known.
  test.each([
    ["diffuse", GENERAL, 3],
    ["given", GIVEN, 0],
  ])(
    "a %s start gives the states, forecasts and residuals of statsmodels",
    async (start, model, settled) => {
      const theirs = general[start];
      const ours = (output) => run("KALMAN", generalData, model, `output=${output}`);
      for (const [output, from] of Object.entries({
        filtered: settled,
        smoothed: 0,
        predicted: settled,
        signal: 0,
      })) {
        const rows = await ours(output);
        expectNear(every(rows, 1, 2).slice(from), theirs[output].slice(from), 1e-10);
        expectNear(every(rows, 2, 2).slice(from), theirs[`${output}_errors`].slice(from), 1e-10);
      }
      expectNear(
        every(await ours("residuals"), 1).slice(settled),
        theirs.residuals.slice(settled),
        1e-10,
      );
      expect((await ours("log_likelihood"))[0][0]).toBeWithin(theirs.log_likelihood, 1e-9);
    },
  );

  test("a state has no value until the observations determine it", async () => {
    const [first, second] = records(await run("KALMAN", generalData, GENERAL));
    expect(first.level).toBeWithin(1.2 - 0.6 / 0.3, 1e-12);
    expect([first.slope.error, typeof second.slope]).toEqual(["#N/A", "number"]);
  });

  test("smooth_trend with fixed variances is the filter of Hodrick and Prescott", async () => {
    const { y, trend } = reference.hodrick_prescott;
    const options = "fixed=noise_variance 1600 variance_slope 1; output=signal";
    expectNear(
      every(await run("KALMAN", table(["y"], y), "smooth_trend", options), 1, 2),
      trend,
      1e-10,
    );
  });

  test("a walk without noise is bridged by straight lines, with the variance of a Brownian bridge", async () => {
    const options = "fixed=noise_variance 0 variance_level 1; output=smoothed";
    const rows = await run("KALMAN", [[2.5], [_], [_], [_], [6.5], [5.1]], _, options);
    const expected = [2.5, 3.5, 4.5, 5.5, 6.5].map((level, k) => [level, (k * (4 - k)) / 4]);
    expectNear(
      every(rows, 1)
        .slice(0, 5)
        .map(([level, error]) => [level, error ** 2]),
      expected,
      1e-13,
    );
  });

  test("a transition and a variance that are data give an Ornstein-Uhlenbeck process at uneven times", async () => {
    const kept = [0, 1, 4, 5, 9, 16];
    const y = (t) => Math.sin(t) + 0.1;
    const model = (transition, variance) => [
      ["states", "x"],
      ["transition", transition],
      ["state_variance", variance],
      ["loading", 1],
      ["noise_variance", 0.3],
      ["start_variance", 1],
    ];
    const daily = table(
      ["y"],
      Array.from({ length: 17 }, (_, t) => (kept.includes(t) ? y(t) : null)),
    );
    const uneven = table(
      ["y", "decay", "spread"],
      kept.map((t, k) => {
        const decay = 0.9 ** (t - (kept[k - 1] ?? -1));
        return [y(t), decay, 1 - decay ** 2];
      }),
    );
    const expected = every(await run("KALMAN", daily, model(0.9, 0.19), "output=smoothed"), 1);
    const found = await run("KALMAN", uneven, model("decay", "spread"), "output=smoothed");
    expectNear(
      every(found, 1),
      kept.map((t) => expected[t]),
      1e-13,
    );
  });
});

describe("the chapter's appendix", () => {
  test("13.6.1: dropping a missing value is the same as giving it 0 and no loading", async () => {
    const model = (loading) => [
      ["states", "x"],
      ["transition", 0.9],
      ["state_variance", 1],
      ["loading", 1],
      [_, loading],
      ["noise_variance", 1, 2],
    ];
    const dropped = table(["a", "b"], general.y);
    const filled = table(
      ["a", "b", "seen"],
      general.y.map(([a, b]) => [a, b ?? 0, b === null ? 0 : 0.5]),
    );
    for (const options of ["output=filtered; zeros=value", "output=smoothed; zeros=value"])
      expectNear(
        every(await run("KALMAN", filled, model("seen"), options), 1),
        every(await run("KALMAN", dropped, model(0.5), options), 1),
        1e-14,
      );
  });

  test("13.6.2: a constant state is smoothed to its last filtered value in every row", async () => {
    const { x, y } = reference.regression;
    const data = table(["y", "x"], transpose([y, x]));
    const options = "fixed=variance_x 0 variance_constant 0.1 noise_variance 0.3";
    const last = (await run("KALMAN", data, "regression", options)).at(-1).slice(3);
    expectNear(
      every(await run("KALMAN", data, "regression", `${options}; output=smoothed`), 3),
      y.map(() => last),
      1e-12,
    );
  });
});

describe("maximum likelihood", () => {
  const TWO_LEVELS = [
    ["states", "a", "b"],
    ["transition", 1, 0],
    [_, 0, 1],
    ["state_variance", "?"],
    [_, "?", "?"],
    ["loading", 1, 0],
    [_, 0, 1],
    ["noise_variance", "?", "?"],
  ];
  test.each([
    ["nile", "local_level", "", "noise_variance variance_level"],
    [
      "season",
      "local_trend",
      "season=4",
      "noise_variance variance_level variance_slope variance_season",
    ],
    ["arma", "arima", "ar=2; ma=1", "intercept ar_1 ar_2 ma_1 variance_process"],
    ["arima", "arima", "differences=1; ma=1; mean=fitted", "intercept ar_1 ma_1 variance_process"],
    ["regression", "regression", "", "variance_constant variance_x noise_variance"],
    [
      "two_levels",
      TWO_LEVELS,
      "",
      "variance_a covariance_a_b variance_b noise_variance_a noise_variance_b",
    ],
    [
      "factor",
      "factor",
      "",
      `transition_factor_factor ${["loading_#_factor", "intercept_#", "noise_variance_#"].flatMap((stem) => [..."abc"].map((name) => stem.replace("#", name))).join(" ")}`,
    ],
  ])(
    "%s has the estimates, errors and forecasts of statsmodels",
    async (name, model, options, names) => {
      const theirs = reference[name];
      const rows = theirs.x ? transpose([theirs.y, theirs.x]) : theirs.y;
      const data = table(
        theirs.x ? ["y", "x"] : [..."abc"].slice(0, [rows[0]].flat().length),
        rows,
      );
      const ours = (output) =>
        run("KALMAN", data, model, `${options}; horizon=3; output=${output}`);
      const fitted = records(await ours("parameters"));
      expect(fitted.length).toBe(theirs.estimates.length);
      // A gain of 1e-7, at which the search ends, is 5e-4 standard errors before the last step.
      names.split(" ").forEach((parameter, k) => {
        const { estimate, std_error } = fitted.find((row) => row.parameter === parameter);
        expect(estimate).toBeWithin(theirs.estimates[k], 5e-4 * theirs.errors[k]);
        expect(std_error).toBeRelative(theirs.errors[k], 2e-3);
      });
      expect((await ours("log_likelihood"))[0][0]).toBeWithin(theirs.log_likelihood, 1e-7);
      if (!theirs.forecast) return;
      const forecasts = records(await ours("forecast")).map((row) => [row.forecast, row.std_error]);
      expectNear(forecasts, transpose([theirs.forecast, theirs.forecast_errors]), 1e-4);
    },
  );

  test("the Nile has the variances of Durbin and Koopman, in any units and at any level", async () => {
    for (const [unit, shift] of [
      [1, 0],
      [1e-9, 0],
      [1e9, 0],
      [1, 1e9],
    ]) {
      const fit = await named(
        "KALMAN",
        table(
          ["y"],
          reference.nile.y.map((y) => unit * y + shift),
        ),
        "output=parameters",
      );
      expect(fit.noise_variance / unit ** 2).toBeWithin(15_099, 1);
      expect(fit.variance_level / unit ** 2).toBeWithin(1469.1, 0.2);
    }
  });

  test("a variance reaches 0 exactly, and then has no standard error", async () => {
    const random = new Random(1);
    let [level, step] = [0, 0];
    const walk = Array.from({ length: 200 }, () => (level += step = 0.4 * step + random.normal()));
    const [shocks, noise] = records(await run("KALMAN", table(["y"], walk), "output=parameters"));
    expect([noise.estimate, noise.std_error.error]).toEqual([0, "#N/A"]);
    const square = mean(walk.slice(1).map((y, t) => (y - walk[t]) ** 2));
    expect(shocks.estimate).toBeRelative(square, 1e-6);
    expect(shocks.std_error).toBeRelative(square * Math.sqrt(2 / 199), 1e-3);
  });

  test("unknowns that only act together are named, and have no standard error", async () => {
    const model = [
      ["states", "x"],
      ["transition", "?phi=0.5"],
      ["state_variance", "?"],
      ["loading", "?"],
      ["intercept", "?"],
      ["noise_variance", "?"],
    ];
    const rows = records(await run("KALMAN", nile, model, "output=parameters"));
    expect(rows.map((row) => typeof row.std_error)).toEqual([
      "number",
      "object",
      "object",
      "number",
      "number",
    ]);
    expect(await value("KALMAN", nile, model, "output=warnings")).toMatch(
      "not determine variance_x, loading_flow_x",
    );
    expect(await value("KALMAN", nile, model, "output=?phi")).toBe(rows[0].estimate);
  });
});

describe("a model in cells", () => {
  test.each([
    ["local_trend", "season=3"],
    ["arima", "ar=1; ma=1; differences=1; mean=fitted"],
  ])("the fitted system and the template of %s are models again", async (model, options) => {
    const ask = (output) => run("KALMAN", nile, model, `${options}; output=${output}`);
    const [[best]] = await ask("log_likelihood");
    expect(await value("KALMAN", nile, await ask("system"), "output=log_likelihood")).toBeWithin(
      best,
      1e-10,
    );
    expect(await value("KALMAN", nile, await ask("template"), "output=log_likelihood")).toBeWithin(
      best,
      1e-6,
    );
  });

  test("titles, spacing, blanks as zeros and numbers as text change nothing", async () => {
    const padded = GENERAL.map((row) => [...row, _, _, _].slice(0, 4));
    const spaced = [
      ["My model", _, _, _],
      ...padded.flatMap((row) => (row[0] ? [[_, _, _, _], row] : [row])),
    ];
    const expected = await run("KALMAN", generalData, GENERAL);
    for (const model of [
      spaced.map((row) => [_, ...row]),
      spaced.map((row) => [0, ...row.map((cell) => cell ?? 0)]),
      padded.map((row) =>
        row.map((cell) =>
          typeof cell === "number" ? String(cell).replace(".", ",") : cell?.toUpperCase(),
        ),
      ),
    ])
      expect(await run("KALMAN", generalData, model)).toEqual(expected);
  });

  test.each([
    [GENERAL.slice(1), 'no row that starts with "states"'],
    [GENERAL.with(1, ["transitoin", 1, 1, 0]), 'Did you mean "transition"'],
    [GENERAL.toSpliced(3, 1), "transition in row 2 is 2 by 2, but must be 3 by 3"],
    [GENERAL.with(3, [_]), "transition in row 2 is 2 by 2, but must be 3 by 3"],
    [GENERAL.toSpliced(9, 1), "the model has 3 series and 3 states"],
    [GENERAL.with(9, [_, 0.5, 0, "z"]), "has 3 series"],
    [[["series", "a", "b"], ...GENERAL.with(9, [_, 0.5, 0, "z"])], 'loading in row 10 has "z"'],
    [GENERAL.with(9, [_, 0, 0, 0]).with(8, ["loading", 1, 0, "x"]), "b has no loading"],
    [GENERAL.with(12, [_, 0.5, 2]), "not symmetric"],
    [GENERAL.with(12, [_, 0.4, 0.1]), "noise_variance is no covariance matrix"],
    [GENERAL.with(12, [_, 0.4, "x"]), "cannot stand in a noise_variance with covariances"],
    [[...GENERAL, ["start_mean", 1, 2, 3]], "needs a start_variance"],
    [[...GENERAL, ["start", "stationary", "stationary"]], "a root of 1 or more"],
    [[...GENERAL, ["start", "stationary"]], "since it follows slope"],
    [[...GIVEN, ["start", "diffuse"]], "must be blank"],
    [[...GENERAL.slice(0, 5), ...GENERAL.slice(8, 11)], "no variance"],
    [GENERAL.with(1, ["transition", 1, 0, 0]), "do not determine slope"],
    ["local_levle", 'Did you mean "local_level"'],
    ["local_level", "takes one series, but found 3"],
  ])("a faulty one is refused by its cause: %#", async (model, cause) => {
    await expect(run("KALMAN", generalData, model)).rejects.toThrow(cause);
  });
});

describe("reading", () => {
  test("a blank that arrives as a zero price is missing, and the summary says so", async () => {
    const prices = reference.hodrick_prescott.y.map((y) => 100 + y);
    const [zero, blank] = [0, _].map((gap) => table(["price"], prices.with(7, gap)));
    expect(await run("KALMAN", zero)).toEqual(await run("KALMAN", blank));
    expect(await value("KALMAN", zero, "output=warnings")).toMatch("taken for blanks");
    expect(await value("KALMAN", zero, "zeros=value; output=missing")).toBe(0);
  });

  test("rows with regressors and no observation are forecast, and a missing regressor is a gap", async () => {
    const rows = transpose([reference.regression.y, reference.regression.x]);
    const data = table(["y", "x"], [...rows, [1.5, _], [_, 2]]);
    const { constant, x } = records(await run("KALMAN", data, "regression")).at(-3);
    const [gap, future] = records(
      await run("KALMAN", data, "regression", "output=predicted"),
    ).slice(-2);
    expect(gap.y.error).toBe("#N/A");
    expect(future.y).toBeWithin(constant + 2 * x, 1e-12);
    await expect(run("KALMAN", data, "regression", "output=forecast")).rejects.toThrow("Add rows");
  });

  test("a name that is no unknown cannot be fixed", async () => {
    await expect(run("KALMAN", nile, "fixed=variance_levl 1")).rejects.toThrow(
      'Did you mean "variance_level"',
    );
    await expect(run("KALMAN", nile, "fixed=noise_variance")).rejects.toThrow(
      "followed by its value",
    );
  });
});

describeRealData("on real series", () => {
  test("a price's gaps are filled between its neighbours", async () => {
    const prices = dataFile("px_mixed_assets_with_gaps_2000_2009.csv").map((row) =>
      row.slice(0, 2),
    );
    const signal = await run("KALMAN", prices, "output=signal");
    const gaps = [...prices.keys()].filter(
      (t) => prices[t][1] === null && t > 1 && prices[t - 1][1] && prices[t + 1]?.[1],
    );
    expect(gaps.length).toBeGreaterThan(30);
    for (const t of gaps)
      expect(signal[t][1]).toBeRelative((prices[t - 1][1] + prices[t + 1][1]) / 2, 1e-12);
  });
});
