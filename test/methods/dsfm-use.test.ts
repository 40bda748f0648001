import { modelCells, readModelCells } from "../../src/cells/model-cells";
import { dot, mean, standardDeviation } from "../../src/numerics/statistics";
import stored from "../compatibility/stored/model-dsfm-1.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, inlineRuntime, named, records, run, value } from "../support/run";
import { simulateStrings } from "../support/strings";

// What is done with a fitted surface model.

const noise = 0.01;
const { rows, dates } = simulateStrings({ days: 160, perString: 12, noise });
const QUICK = "bandwidth=0.025 0.015 0.1; starts=1";
const fit = (output = "model") => run("DSFM_FIT", rows, `${QUICK}; output=${output}`);

describe("DSFM_VOL", () => {
  test("from the cells alone, it gives the fit's own values at the quotes", async () => {
    const fitted = records(await fit("fitted")).filter((_, i) => i % 97 === 0);
    const args = ["moneyness", "maturity", "date"].map((key) =>
      column(fitted.map((row) => row[key])),
    );
    const found = await inlineRuntime().cells("DSFM_VOL", [await fit(), ...args]);
    found.forEach(([cell], i) => expect(cell).toBeRelative(fitted[i].fitted, 1e-12));
  });

  test("the last day is the default, and loadings can stand for a date", async () => {
    const [model, [date, ...z]] = [await fit(), (await fit("loadings")).at(-1)];
    const last = await value("DSFM_VOL", model, 0.95, 0.3);
    for (const rest of [[date], [0], [[[null]]], [`loadings=${z.join(" ")}`]])
      expect(await value("DSFM_VOL", model, 0.95, 0.3, ...rest)).toBe(last);
    await expect(run("DSFM_VOL", model, 1, 0.3, "loadings=0 0")).rejects.toThrow(
      "the model has 3 factors",
    );
    await expect(run("DSFM_VOL", model, 1, 0.3, date, "loadings=0 0 0")).rejects.toThrow(
      "one or the other",
    );
  });

  test("a point or a day beyond the data fails alone", async () => {
    const model = await fit();
    const surface = await run("DSFM_VOL", model, [[0.7], [1]], [[0.3, 3]]);
    expect(surface.map((row) => row.map((cell) => cell.error ?? "value"))).toEqual([
      ["#N/A", "#N/A"],
      ["value", "#N/A"],
    ]);
    await expect(run("DSFM_VOL", model, 1, 0.3, "2020-01-11")).rejects.toThrow(
      "The nearest are of 2020-01-10 and 2020-01-13.",
    );
  });
});

describe("the model cells", () => {
  test.each(Object.entries(stored))(
    "a stored %s model of format 1 still gives its values",
    async (_, { model, volatility, loadings }) => {
      expect(await value("DSFM_VOL", model, 0.95, 0.25)).toBeRelative(volatility, 1e-12);
      const quotes = [0.9, 1, 1.1].flatMap((x) =>
        [0.1, 0.3].map((term) => [45_000, x, term, 0.22 / x]),
      );
      (await run("DSFM_LOADINGS", model, quotes))[1].forEach((z, l) =>
        expect(z).toBeWithin(loadings[l], 1e-10),
      );
    },
  );

  test.each<[string, (content: any) => void]>([
    ["a short array", (content) => (content.loadings = content.loadings.slice(1))],
    ["a huge grid", (content) => (content.grid.maturity.points = 1e9)],
    ["no bandwidth", (content) => delete content.bandwidth],
    ["a NaN", (content) => (content.factors.coefficients[5] = NaN)],
  ])("with %s under a valid checksum they are refused", async (_, spoil) => {
    const model = readModelCells("model", stored.kernel.model);
    spoil(model.content);
    await expect(run("DSFM_VOL", modelCells(model, "forged"), 1, 0.25)).rejects.toThrow(
      "edited or damaged",
    );
  });
});

test("DSFM_LOADINGS keeps the row of a day that has no usable quote", async () => {
  const quotes = [...rows.slice(0, 73), [dates[1], 1, 4, 0.2]];
  const found = await run("DSFM_LOADINGS", await fit(), quotes);
  expect(found.slice(1).map(([date, z]) => [date, z.error])).toEqual([
    [dates[0], undefined],
    [dates[1], "#N/A"],
  ]);
});

describe("DSFM_FORECAST", () => {
  const point = "moneyness=0.9; maturity=0.2; level=90%";

  test("its loadings are those of VECTOR_AR, and its surface is DSFM_VOL at them", async () => {
    const forecast = (await run("DSFM_FORECAST", await fit(), 3)).slice(1);
    const options = "criterion=bic; horizon=3; output=forecast";
    expect(forecast).toEqual(
      (await run("VECTOR_AR", await fit("loadings"), null, options)).slice(1),
    );
    const [{ volatility }] = records(
      await run("DSFM_FORECAST", await fit(), 3, `${point}; output=surface`),
    );
    const z = forecast.slice(-3).map((row) => row[2]);
    expect(volatility).toBeRelative(
      await value("DSFM_VOL", await fit(), 0.9, 0.2, `loadings=${z.join(" ")}`),
      1e-12,
    );
  });

  test.each(["normal", "historical"])(
    "scenarios with %s shocks have the law of the intervals",
    async (shocks) => {
      const draws = 10_000;
      const forecast = async (output) =>
        records(
          await run(
            "DSFM_FORECAST",
            await fit(),
            5,
            `${point}; draws=${draws}; shocks=${shocks}; output=${output}`,
          ),
        );
      const [{ volatility, lower, upper }] = await forecast("surface");
      const drawn = Float64Array.from(await forecast("scenario_surfaces"), (row) =>
        Math.log(row.volatility),
      );
      const deviation = Math.log(upper / lower) / 2 / 1.644854;
      // Four standard errors of a mean and of a standard deviation.
      expect(mean(drawn)).toBeWithin(Math.log(volatility), (4 * deviation) / Math.sqrt(draws));
      expect(standardDeviation(drawn)).toBeRelative(deviation, 4 / Math.sqrt(2 * draws));
      const [{ z1, z2, z3 }] = await forecast("scenarios");
      expect(
        Math.log(await value("DSFM_VOL", await fit(), 0.9, 0.2, `loadings=${z1} ${z2} ${z3}`)),
      ).toBeWithin(drawn[0], 1e-12);
    },
  );
});

describe("DSFM_CONTEST", () => {
  const daily = async (quotes, options = "") =>
    records(
      await run("DSFM_CONTEST", quotes, `${QUICK}; training=80; output=daily_errors; ${options}`),
    );
  const raised = (from, to) =>
    rows.map((row) => (row[0] >= from && row[0] <= to ? row.with(3, 1.5 * row[3]) : row));

  test.each(["", "refit=30"])(
    "no forecast sees its own day or a later one (%s)",
    async (options) => {
      const clean = await daily(rows, options);
      const shocked = await daily(raised(dates[110], Infinity), options);
      expect(shocked.slice(0, 30)).toEqual(clean.slice(0, 30));
      // Forecasts that stay as they were make the mean squared error a parabola in the shift s, with s² in it.
      const lowered = await daily(
        rows.map((row) => (row[0] === dates[110] ? row.with(3, row[3] / 1.5) : row)),
        options,
      );
      for (const rival of ["dsfm", "dsfm_unchanged", "sticky_moneyness"])
        expect((shocked[30][rival] + lowered[30][rival]) / 2 - clean[30][rival]).toBeWithin(
          Math.log(1.5) ** 2,
          1e-10,
        );
    },
  );

  test("sticky moneyness is yesterday's smile of the same expiry, interpolated", async () => {
    const smile = (date, term) =>
      rows.filter((row) => row[0] === date && Math.abs(row[2] - term) < 1e-9);
    const errors = rows
      .filter((row) => row[0] === dates[100])
      .flatMap(([date, x, term, iv]) => {
        const before = smile(dates[99], term + (date - dates[99]) / 365);
        const i = before.findIndex((row) => row[1] >= x);
        if (i < 1) return [];
        const [a, b] = [before[i - 1], before[i]];
        return [Math.log(a[3] / iv) + ((x - a[1]) / (b[1] - a[1])) * Math.log(b[3] / a[3])];
      });
    const day = (await daily(rows))[20];
    expect([day.date, day.quotes]).toEqual([dates[100], errors.length]);
    expect(day.sticky_moneyness).toBeRelative(dot(errors, errors) / errors.length, 1e-10);
  });

  test("the model wins where quotes are noisy, since sticky moneyness carries their noise over", async () => {
    const noisy = simulateStrings({ days: 160, perString: 12, noise: 0.08 }).rows;
    const [dsfm] = records(await run("DSFM_CONTEST", noisy));
    expect([dsfm.model, dsfm.ratio < 0.85, dsfm.dm_statistic < -3]).toEqual(["dsfm", true, true]);
  });
});

describeRealData("DSFM_CONTEST on the SPY panel", () => {
  test("it judges the second half, and reports whoever wins", async () => {
    const quotes = dataFile("panel_spy_calls_daily_2014_2015.csv");
    const summary = await named("DSFM_CONTEST", quotes, "output=summary");
    const errors = records(await run("DSFM_CONTEST", quotes));
    expect(summary.training_days + summary.days).toBe(155);
    expect(summary.winner).toBe(errors.toSorted((a, b) => a.mse - b.mse)[0].model);
    for (const { rmse } of errors) expect(rmse).toBeLessThan(0.01);
  });
});
