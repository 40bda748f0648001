import { Matrix, QrDecomposition, SingularValueDecomposition } from "ml-matrix";
import { dot, mean, standardDeviation } from "../../src/numerics/statistics";
import reference from "../reference/dsfm.json";
import { dataFile, describeRealData } from "../support/real-data";
import { column, named, records, run, value } from "../support/run";
import { expiriesOn, simulateStrings, trueFactors, trueLogVolatility } from "../support/strings";

const body = (rows, first = 0) => rows.slice(1).map((row) => row.slice(first));
const numbers = (rows) => rows.flat().filter((cell) => typeof cell === "number");

/** The least canonical correlation of two sets of columns. */
function leastCorrelation(a: number[][], b: number[][], centre: boolean): number {
  const [p, q] = [a, b].map((rows) => {
    const matrix = new Matrix(rows);
    return new QrDecomposition(centre ? matrix.center("column") : matrix).orthogonalMatrix;
  });
  return Math.min(...new SingularValueDecomposition(p.transpose().mmul(q)).diagonal);
}

describe("without shrinkage, DSFM_FIT is the estimator of the papers", () => {
  const { quotes } = reference;
  // The fit stops at a relative change of 1e-8 in a criterion that is quadratic in the error.
  const tolerance = 1e-4;

  test.each(["fixed", "local"])("as in NumPy, with %s bandwidths", async (kind) => {
    const { bandwidth, maturity, last_day: expected } = reference[kind];
    const model = await run("DSFM_FIT", quotes, 2, `bandwidth=${bandwidth}; grid=7; shrinkage=0`);
    const surface = await run("DSFM_VOL", model, column(reference.moneyness.slice(1, -1)), [
      maturity,
    ]);
    surface.forEach((row, i) =>
      row.forEach((cell, j) => expect(cell).toBeRelative(expected[i + 1][j], tolerance)),
    );
  });

  test("in its explained variance", async () => {
    const options = "bandwidth=0.1 0.2; grid=7; shrinkage=0; output=explained_variance";
    expect(await value("DSFM_FIT", quotes, 2, options)).toBeWithin(reference.fixed_explained, 1e-6);
  });

  test("as SciPy's least squares on its splines", async () => {
    const fitted = records(
      await run("DSFM_FIT", quotes, 2, "method=spline; knots=3 2; shrinkage=0; output=fitted"),
    );
    fitted
      .slice(-50)
      .forEach((row, i) =>
        expect(row.fitted).toBeRelative(reference.spline_last_day[i], tolerance),
      );
  });
});

describe.each(["kernel", "spline"])(
  "method=%s on simulated strings that drift to expiry",
  (method) => {
    const noise = 0.01;
    const { rows, loadings, dates } = simulateStrings({ noise });
    const fit = (output, data = rows) =>
      run("DSFM_FIT", data, null, `method=${method}; output=${output}`);
    const supported = async () => body(await fit("factors")).filter((row) => !row[3].error);

    test("the true loadings and the true factor space are recovered", async () => {
      expect(leastCorrelation(body(await fit("loadings"), 1), loadings, true)).toBeGreaterThan(
        0.99,
      );
      const grid = await supported();
      expect(grid.length).toBeGreaterThan(600);
      const truth = grid.map(([moneyness, maturity]) => trueFactors(moneyness, maturity).slice(1));
      expect(
        leastCorrelation(
          grid.map((row) => row.slice(4)),
          truth,
          false,
        ),
      ).toBeGreaterThan(0.99);
    });

    test("halfway between a day's strings, the surface is closer to the truth than the quotes are", async () => {
      const model = await fit("model");
      const moneyness = [0.8, 0.85, 0.9, 0.95, 1, 1.05, 1.1, 1.15, 1.2];
      const errors = [];
      for (let t = 0; t < dates.length; t += 7) {
        const expiries = expiriesOn(dates[t] - dates[0]);
        const between = expiries.slice(1).map((days, i) => (days + expiries[i]) / 730);
        const surface = await run("DSFM_VOL", model, column(moneyness), [between], dates[t]);
        surface.forEach((row, i) =>
          row.forEach((cell, j) =>
            errors.push(Math.log(cell) - trueLogVolatility(loadings[t], moneyness[i], between[j])),
          ),
        );
      }
      expect(Math.sqrt(dot(errors, errors) / errors.length)).toBeLessThan(noise / 2);
    });

    test("factors are orthonormal and signed by their shape, and loadings uncorrelated and ordered", async () => {
      const grid = await supported();
      const z = [0, 1, 2].map(async (l) =>
        Float64Array.from(body(await fit("loadings"), 1), (row) => row[l]),
      );
      const series = await Promise.all(z);
      for (let a = 0; a < 3; a++) {
        expect(mean(series[a])).toBeWithin(0, 1e-12);
        for (let b = 0; b <= a; b++) {
          const product = grid.reduce((total, row) => total + row[2] * row[4 + a] * row[4 + b], 0);
          expect(product).toBeWithin(Number(a === b), 1e-10);
          if (a !== b) expect(dot(series[a], series[b])).toBeWithin(0, 1e-10);
        }
      }
      const spreads = series.map(standardDeviation);
      expect(spreads).toEqual(spreads.toSorted((a, b) => b - a));
      expect(grid.every((row) => row[4] > 0)).toBe(true);
      // Turning the loadings' signs over, by mirroring the volatilities, leaves the factors as they are.
      const mirrored = rows.map((row, i) => (i ? row.with(3, 0.05 / row[3]) : row));
      body(await fit("factors", mirrored))
        .filter((row) => !row[3].error)
        .forEach((row, at) =>
          [4, 5, 6].forEach((j) => expect(row[j]).toBeWithin(grid[at][j], 1e-3)),
        );
    });

    test("the selection shows that three factors are enough, and takes the lowest AIC", async () => {
      const trials = records(await fit("selection"));
      const chosen = trials.find((trial) => trial.chosen);
      const [two, four] = [2, 4].map(
        (count) => trials.find(({ factors }) => factors === count).explained_variance,
      );
      expect(chosen.explained_variance - two).toBeGreaterThan(0.01);
      expect(four - chosen.explained_variance).toBeWithin(0, 0.001);
      const others = trials.filter((trial) => trial.factors === 3 && !trial.chosen);
      expect(others.length > 1).toBe(method === "kernel");
      for (const { aic } of others) expect(aic).toBeGreaterThan(chosen.aic);
    });

    test("DSFM_LOADINGS gives the fit's own loadings for its days, and follows new days", async () => {
      const cut = 1 + 200 * 150;
      const early = rows.slice(0, cut);
      const found = body(await run("DSFM_LOADINGS", await fit("model", early), rows), 1);
      body(await fit("loadings", early), 1).forEach((row, t) =>
        row.forEach((z, l) => expect(found[t][l]).toBeWithin(z, 1e-10)),
      );
      expect(leastCorrelation(found.slice(200), loadings.slice(200), true)).toBeGreaterThan(0.99);
    });

    test("thin days and empty corners give no wild values, and the corners are #N/A", async () => {
      const day = (row) => dates.indexOf(row[0]);
      const thin = rows.slice(0, 1 + 120 * 150).filter((row, i) => {
        if (i === 0) return true;
        if (Math.abs(row[1] - 1) > 0.35 * Math.sqrt(row[2])) return false;
        if (day(row) % 10 === 3) return row[2] === expiriesOn(row[0] - dates[0])[2] / 365;
        return day(row) % 10 !== 7 || i % 50 === 12;
      });
      const model = await fit("model", thin);
      const grid = body(await fit("factors", thin)).filter((row) => !row[3].error);
      body(await fit("loadings", thin)).forEach(([date, ...z]) => {
        const errors = grid.map(
          (row) =>
            row[3] +
            dot(z, row.slice(4)) -
            trueLogVolatility(loadings[dates.indexOf(date)], row[0], row[1]),
        );
        // A thin day cannot know the term factor, which moves the short end by about 0.06.
        expect(Math.max(...errors.map(Math.abs))).toBeLessThan(
          [3, 7].includes(dates.indexOf(date) % 10) ? 0.25 : 0.1,
        );
      });
      await expect(run("DSFM_VOL", model, 0.82, 0.04)).rejects.toMatchObject({
        code: "#N/A",
        message: expect.stringMatching(
          /^moneyness: 0.82 is beyond the model's quotes, which at this maturity reach from 0.9/,
        ),
      });
      expect((await fit("warnings", thin))[0][0]).toMatch(
        /On 2\d of 120 days there is one maturity or a handful/,
      );
    });
  },
);

describe("DSFM_FIT on unusual designs", () => {
  const { rows, loadings, dates } = simulateStrings({ days: 40, perString: 9 });

  test("maturities that days share, which are summed once, give the fit of those that they do not", async () => {
    const { rows } = simulateStrings({ days: 200, perString: 8 });
    const apart = rows.map((row, i) => (i ? row.with(2, row[2] + 1e-15 * (i % 977)) : row));
    const explained = (quotes) =>
      value("DSFM_FIT", quotes, 3, "starts=1; output=explained_variance");
    expect(await explained(apart)).toBeWithin(await explained(rows), 1e-9);
  });

  test("noisier quotes get wider bandwidths", async () => {
    const area = async (noise) => {
      const summary = await named(
        "DSFM_FIT",
        simulateStrings({ days: 60, perString: 9, noise }).rows,
        "output=summary",
      );
      return summary.moneyness_bandwidth * summary.maturity_bandwidth_short;
    };
    expect(await area(0.08)).toBeGreaterThan(2 * (await area(0.003)));
  });

  test.each(["kernel", "spline"])("fixed tenors are bridged, by method=%s", async (method) => {
    const tenors = [1 / 12, 0.25, 0.5, 1];
    const quotes = dates.flatMap((date, t) =>
      tenors.flatMap((term) =>
        [0.9, 0.95, 1, 1.05, 1.1].map((x) => [
          date,
          x,
          term,
          Math.exp(trueLogVolatility(loadings[t], x, term)),
        ]),
      ),
    );
    const model = await run("DSFM_FIT", quotes, `method=${method}`);
    for (const [x, term] of [
      [1, 0.25],
      [0.925, 0.15],
      [1.07, 0.75],
    ])
      expect(Math.log(await value("DSFM_VOL", model, x, term))).toBeWithin(
        trueLogVolatility(loadings.at(-1), x, term),
        0.01,
      );
  });

  test("one maturity throughout is a model of the smile", async () => {
    const smiles = rows
      .slice(1)
      .map(([date, x], i) => [
        date,
        x,
        0.25,
        Math.exp(trueLogVolatility(loadings[Math.floor(i / 54)], x, 0.25)),
      ]);
    const model = await run("DSFM_FIT", smiles, 2);
    expect(Math.log(await value("DSFM_VOL", model, 0.9, 0.25))).toBeWithin(
      trueLogVolatility(loadings.at(-1), 0.9, 0.25),
      0.005,
    );
    await expect(run("DSFM_VOL", model, 0.9, 0.3)).rejects.toThrow("maturity: 0.3 is beyond");
  });

  test("a stray long maturity supports nothing, and a wrong quote is warned of", async () => {
    const quotes = [...rows.with(500, rows[500].with(3, 0.75)), [dates[3], 1, 30, 0.3]];
    const summary = await named("DSFM_FIT", quotes, "output=summary");
    expect(summary.longest_maturity).toBeLessThan(1.6);
    expect(summary.warnings).toMatch(
      `1 quote far from the smile or the fit, the first on 2020-01-17 at moneyness ${rows[500][1].toFixed(3)}`,
    );
    await expect(run("DSFM_VOL", await run("DSFM_FIT", quotes), 1, 5)).rejects.toThrow(
      "maturity: 5 is beyond",
    );
  });

  test("a surface that never moves, too few days and a needle of a bandwidth are refused", async () => {
    const still = dates.flatMap((date) => rows.slice(1, 55).map((row) => row.with(0, date)));
    await expect(run("DSFM_FIT", still)).rejects.toThrow(/does not move/);
    await expect(run("DSFM_FIT", rows.slice(0, 1 + 4 * 54))).rejects.toThrow(
      "on 4 days, but a fit of 3 factors needs 5",
    );
    await expect(run("DSFM_FIT", rows, "bandwidth=0.001 0.05")).rejects.toThrow(
      "Give at least 0.004",
    );
    await expect(run("DSFM_FIT", rows, "bandwidth=local")).rejects.toThrow(
      'local ones like "0.03 0.02 0.2"',
    );
  });
});

describeRealData("DSFM_FIT on real panels", () => {
  const everyDay = async (quotes, options) => {
    const grid = body(await run("DSFM_FIT", quotes, `${options}; output=factors`)).filter(
      (row) => !row[3].error,
    );
    const days = body(await run("DSFM_FIT", quotes, `${options}; output=loadings`), 1);
    return days.flatMap((z) => grid.map((row) => Math.exp(row[3] + dot(z, row.slice(4)))));
  };

  test.each(["kernel", "spline"])(
    "three factors explain over 99% of the SPY panel, by method=%s",
    async (method) => {
      const quotes = dataFile("panel_spy_calls_daily_2014_2015.csv");
      const summary = await named("DSFM_FIT", quotes, `method=${method}; output=summary`);
      expect([summary.days, summary.observations]).toEqual([155, 10_365]);
      expect(summary.explained_variance).toBeGreaterThan(0.994);
      expect(
        (await everyDay(quotes, `method=${method}`)).filter((v) => !(v > 0.04 && v < 0.8)),
      ).toEqual([]);
    },
  );

  test.each(["kernel", "spline"])(
    "the DAX panel of raw prices fits as it is, by method=%s",
    async (method) => {
      const quotes = dataFile("panel_dax_calls_monthly_2010_2014.csv");
      const summary = await named("DSFM_FIT", quotes, `method=${method}; output=summary`);
      expect([
        summary.days,
        summary.skipped_no_volatility,
        summary.observations + summary.skipped,
      ]).toEqual([60, 2390, 33_377]);
      expect(summary.duplicates).toBeGreaterThan(500);
      expect(summary.explained_variance).toBeGreaterThan(0.99);
      expect(
        (await everyDay(quotes, `method=${method}`)).filter((v) => !(v > 0.04 && v < 0.8)),
      ).toEqual([]);
    },
  );

  test("volatilities from the DAX prices of January 1997 are the data's own", async () => {
    const quotes = dataFile("opt_dax_1997-01_XFGData9701.csv");
    const fitted = records(
      await run(
        "DSFM_FIT",
        quotes,
        "spot_column=spot_corrected; price_column=price; output=fitted",
      ),
    );
    const errors = numbers(
      fitted.map((row, i) => (row.fitted.error ? [] : Math.abs(row.iv - quotes[i + 1][7]))),
    );
    expect(errors.length).toBeGreaterThan(4000);
    expect(Math.max(...errors)).toBeLessThan(1e-3);
  });
});
