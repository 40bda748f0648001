import reference from "../reference/homogeneity.json";
import { every, expectNear } from "../support/paths";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run } from "../support/run";

const data: any[][] = [["y", "a", "b"], ...reference.rows];
const GRID = "interval_step=10; longest_interval=80";
const TUNED = "lambda=2 4 6 8; mu=2 4 6 8; tuning_window=25; horizon=3";
const ask = (options, rows = data) => run("ADAPTIVE_REGRESSION", rows, null, `${GRID}; ${options}`);
const intervals = (rows) =>
  records(rows)
    .slice(9)
    .map(({ interval }) => interval);
const estimates = (rows, from, count = 6) =>
  every(rows, 1)
    .slice(from)
    .map((row) => row.slice(0, count));

test("intervals and estimates are those of (15.5) and (15.6) taken literally", async () => {
  const rows = await ask("");
  expect(rows[9][1].error).toBe("#N/A");
  expect(intervals(rows)).toEqual(reference.lengths);
  expectNear(estimates(rows, 9), reference.adaptive, 1e-11);
  expect(intervals(await ask("sigma=0.01"))).toEqual(reference.known_sigma);
});

test("thresholds are chosen by the forecasts before each row, as in section 15.2.2", async () => {
  expect(intervals(await ask(TUNED))).toEqual(reference.tuned.lengths);
  expect(every(await ask(`${TUNED}; output=thresholds`), 1).slice(9)).toEqual(
    reference.tuned.pairs,
  );
});

test("rolling and recursive estimates are those of statsmodels", async () => {
  expectNear(estimates(await ask("method=rolling; window=40"), 39), reference.rolling, 1e-10);
  expectNear(estimates(await ask("method=recursive"), 2, 3), reference.recursive, 1e-9);
  expectNear(
    every(await ask("method=recursive; output=latest"), 2),
    reference.recursive_errors,
    1e-10,
  );
});

test("method=kalman is KALMAN's regression, fitted on the training rows", async () => {
  const system = await run("KALMAN", data.slice(0, 121), "regression", "output=system");
  const theirs = every(await run("KALMAN", data, system), 1, 2).slice(119);
  const rows = await ask("method=kalman; training=120");
  expect(rows[119][1].error).toBe("#N/A");
  expectNear(estimates(rows, 119, 3), theirs, 1e-10);
});

test.each([TUNED, "method=rolling; window=40", "method=recursive", "method=kalman; training=60"])(
  "no row depends on a later one: %s",
  async (options) => {
    expect(await ask(options, data.slice(0, 104))).toEqual((await ask(options)).slice(0, 104));
  },
);

test("the comparison holds each method's forecasts, on the rows that all have", async () => {
  const options = "window=40; training=60; horizon=2";
  const rows = records(await ask(`${options}; output=comparison`));
  expect(rows.map(({ method }) => method)).toEqual(["adaptive", "rolling", "recursive", "kalman"]);
  for (const { method, rmse, forecasts } of rows) {
    const path = records(await ask(`${options}; method=${method}`));
    const squares = reference.rows.slice(61).map(([y, a, b], k) => {
      const before = path[59 + k];
      return (y - before.constant - a * before.a - b * before.b) ** 2;
    });
    expect([forecasts, rmse]).toEqual([
      89,
      expect.closeTo(Math.sqrt(squares.reduce((a, b) => a + b) / 89), 12),
    ]);
  }
});

test("slopes keep their digits when a regressor lies far from 0", async () => {
  const far = data.map((row, i) => (i ? [1e-6 * row[0], row[1] + 1e6, row[2]] : row));
  const slopes = records(await ask("method=rolling; window=40", far))
    .slice(39)
    .map((row) => [1e6 * row.a, 1e6 * row.b]);
  // Adding a million leaves the data ten decimals.
  expectNear(
    slopes,
    reference.rolling.map((row) => row.slice(1, 3)),
    1e-10,
  );
});

test("where a regressor stands still, the interval grows until it gives an estimate", async () => {
  const stale = data.map((row, i) => (i > 60 && i <= 95 ? row.with(2, 7) : row));
  const { b, interval } = records(await ask("", stale))[94];
  expect([typeof b, interval >= 40]).toEqual(["number", true]);
  expect(records(await ask("method=rolling; window=30", stale))[94].b.error).toBe("#N/A");
});

test("a row with a gap is passed over, and an exact fit is never rejected", async () => {
  const rows = await ask("", data.toSpliced(50, 0, [1, null, 2]));
  expect(every(rows, 1).toSpliced(49, 1)).toEqual(every(await ask(""), 1));
  const exact = data.map((row, i) => (i ? row.with(0, 1 + 0.3 * row[1] - row[2]) : row));
  expect(intervals(await ask("", exact)).slice(70)).toEqual(Array(71).fill(80));
});

test.each([
  [
    data.map((row, i) => [...row, i ? row[1] - row[2] : "c"]),
    "",
    "c never changes, or follows from",
  ],
  [data, "method=rolling", 'needs at least 250. Select more, or lower "window"'],
  [data, "window=3", "too few for 3 coefficients"],
  [data, "tuning_window=50", "several thresholds"],
  [data, "response_column=a; regressor_columns=a b", "is the response"],
])("wrong input is refused by its cause: %#", async (rows, options, cause) => {
  await expect(ask(options, rows)).rejects.toThrow(cause);
});

describe("VOL_ADAPTIVE with test=parts", () => {
  const returns = column(reference.returns);
  const OPTIONS = `test=parts; average=roots; ${GRID}`;
  const path = async (options) => records(await run("VOL_ADAPTIVE", returns, options)).slice(10);

  test("it is section 15.3.4 taken literally, with thresholds from the past alone", async () => {
    const { lengths, estimates, fixed, pairs } = reference.volatility;
    const rows = await path(OPTIONS);
    expect(rows.map(({ interval }) => interval)).toEqual(lengths.slice(0, -1));
    expectNear(
      rows.map(({ volatility }) => volatility),
      estimates.slice(0, -1),
      1e-15,
    );
    const { lambda, mu, next_interval } = await named(
      "VOL_ADAPTIVE",
      returns,
      `${OPTIONS}; output=summary`,
    );
    expect([lambda, mu, next_interval]).toEqual([...pairs.at(-1), lengths.at(-1)]);
    expect((await path(`${OPTIONS}; lambda=0.5; mu=3`)).map(({ interval }) => interval)).toEqual(
      fixed.slice(0, -1),
    );
  });

  test("prices that stand still give no volatility of 0", async () => {
    const stale = column(reference.returns.toSpliced(60, 0, ...Array(35).fill(0)));
    const rows = records(await run("VOL_ADAPTIVE", stale, `${OPTIONS}; zeros=value`));
    expect(rows.slice(10).every(({ volatility }) => volatility > 0)).toBe(true);
  });
});

describeRealData("on DEM and GBP per USD, 1980 to 1994", () => {
  test("adaptive intervals forecast the levels best among the least squares, with a warning", async () => {
    const rates = dataFile("fx_dem_gbp_usd_1979_1994.csv");
    const { adaptive, rolling, recursive } = await named(
      "ADAPTIVE_REGRESSION",
      rates,
      "output=comparison",
    );
    expect(adaptive).toBeLessThan(rolling);
    expect(rolling).toBeLessThan(recursive);
    expect((await named("ADAPTIVE_REGRESSION", rates, "output=summary")).warnings).toMatch(
      "streaks",
    );
  });
});
