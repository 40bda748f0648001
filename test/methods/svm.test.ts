import { exampleSample } from "../../src/methods/credit/example-firms";
import { shuffled } from "../../src/models/credit/firms";
import { Random } from "../../src/numerics/random";
import { mean } from "../../src/numerics/statistics";
import reference from "../reference/svm.json";
import { dataFile, describeRealData } from "../support/real-data";
import { named, records, run, runtime, value } from "../support/run";
import { defaults, fit, FIXED, rate, ratios, scoresOf, table, widest, x, y } from "../support/svm";

describe("with fixed settings", () => {
  test.each(Object.entries(reference.scores))(
    "%s matches scikit-learn or SciPy",
    async (options, expected) => {
      expect(widest(await scoresOf(x, y, options), expected)).toBeLessThan(1e-3);
    },
  );

  test("ranks and class weights match libsvm on SciPy's ranks", async () => {
    const found = await scoresOf(x.slice(0, 101), y.slice(0, 101), "gamma=0.2; c=1");
    expect(widest(found, reference.ranked)).toBeLessThan(1e-3);
  });

  test.each(Object.entries(reference.oneNorm))(
    "the 1-norm SVM with %s matches HiGHS, zeros included",
    async (options, expected) => {
      const found = (await table("coefficients", x, y, `method=l1; ${options}`)).map(
        (row) => row.coefficient,
      );
      expect(widest(found, expected)).toBeLessThan(1e-6);
      expect(found.map((w) => w === 0)).toEqual(expected.map((w) => w === 0));
    },
  );

  test("the anisotropic kernel ignores units, and collinear and constant columns", async () => {
    const options = "transform=none; balance=false; kernel=anisotropic; radius=2; c=1";
    const mixed = x.map(([a, b, c, d]) => [1e4 * a, 7, b, a - 2 * b, c / 1e3, d]);
    expect(widest(await scoresOf(mixed, y, options), reference.scores[options])).toBeLessThan(1e-3);
  });

  test("by default, scores do not depend on how wild the outliers are", async () => {
    const highest = Math.max(...x.map(([a]) => a));
    const wild = x.slice(0, 101).map(([a, ...rest]) => [Math.exp((40 * a) / highest), ...rest]);
    expect(
      widest(await scoresOf(wild, y.slice(0, 101), "gamma=0.2; c=1"), reference.ranked),
    ).toBeLessThan(1e-3);
  });
});

describe("tuned", () => {
  const fresh = exampleSample(2000, 9);

  test.each([
    "method=standard",
    "kernel=anisotropic",
    "kernel=polynomial",
    "method=smooth",
    "method=reduced",
  ])(
    "%s finds the curved risk that logit misses, and its validation holds on new firms",
    async (options) => {
      const summary = await named("SVM_FIT", ratios, defaults, `${options}; output=summary`);
      const rated = await run("SVM_RATE", await fit(ratios, defaults, options), fresh.ratios);
      const power = await value("RATING_POWER", rated, fresh.defaults);
      expect(summary.accuracy_ratio).toBeGreaterThan(summary.logit_accuracy_ratio);
      const own = await fit(ratios, defaults, `${options}; output=out_of_fold`);
      const error = await value("RATING_POWER", own, defaults, "output=accuracy_ratio_std_error");
      expect(summary.accuracy_ratio).toBeWithin(power, 2.5 * error);
    },
  );

  test("the tuned settings, given back, make the same machine", async () => {
    const { c, gamma, tuned } = await named("SVM_FIT", ratios, defaults, "output=summary");
    expect(tuned).toBe("c gamma");
    expect(await scoresOf(ratios, defaults, `c=${c}; gamma=${gamma}`)).toEqual(
      await scoresOf(ratios, defaults, ""),
    );
  });

  test("with shuffled flags the accuracy ratio is zero on average, and the summary warns", async () => {
    const summaries = [];
    for (let seed = 1; seed <= 20; seed++) {
      summaries.push(await named("SVM_FIT", x, shuffled(y, new Random(seed)), "output=summary"));
    }
    // One such figure has a deviation of about 0.12, and so their mean one of 0.027.
    expect(mean(summaries.map((summary) => summary.accuracy_ratio))).toBeWithin(0, 0.06);
    expect(
      summaries.filter(({ warnings }) => warnings.includes("no better than chance")).length,
    ).toBeGreaterThan(17);
  });

  test("copies of a firm do not give its flag away", async () => {
    const flags = shuffled(y, new Random(1));
    const options = "c=10; gamma=5; output=accuracy_ratio";
    expect(
      await value("SVM_FIT", [...x, ...x, ...x], [...flags, ...flags, ...flags], options),
    ).toBeWithin(0, 0.3);
  });

  test("on a rare class most defaults are found, and probabilities average 5%", async () => {
    const random = new Random(2);
    const flags = Array.from({ length: 200 }, (_, i) => [Number(i < 10)]);
    const given = flags.map(([flag]) => [0, 0].map(() => random.normal() + flag));
    const rated = await rate(await fit(given, flags), given);
    expect(rated.slice(0, 10).filter(({ score }) => score > 0).length).toBeGreaterThan(5);
    expect((await table("validation", given, flags, "seed=1"))[0].type_1_error).toBeLessThan(0.5);
    expect(mean(rated.map(({ pd }) => pd))).toBeRelative(0.05, 0.2);
    const pds = rated.toSorted((a, b) => a.score - b.score).map(({ pd }) => pd);
    expect(pds).toEqual(pds.toSorted((a, b) => a - b));
  });

  test("one firm of each class is too few", async () => {
    await expect(
      fit(
        [
          [0.1, 0.5],
          [-0.2, 0.9],
        ],
        [[0], [1]],
      ),
    ).rejects.toThrow("too few firms");
  });
});

describe("outputs", () => {
  test("grades, calibration and out-of-fold ratings agree with each other and the default rate", async () => {
    const options = `${FIXED}; scale=A 5% B 20% C`;
    const firms = await table("out_of_fold", ratios, defaults, options);
    const flags = defaults.slice(1).flat() as number[];
    expect(mean(firms.map(({ pd }) => pd))).toBeWithin(mean(flags), 1e-10);
    firms.forEach(({ pd, grade }) => expect(grade).toBe(pd <= 0.05 ? "A" : pd <= 0.2 ? "B" : "C"));
    for (const grade of await table("grades", ratios, defaults, options)) {
      const own = flags.filter((_, i) => firms[i].grade === grade.grade);
      expect([grade.firms, grade.defaults]).toEqual([own.length, own.filter(Boolean).length]);
      expect(grade.default_rate).toBeWithin(mean(own), 1e-12);
    }
    const groups = await table("calibration", ratios, defaults, options);
    expect(groups.map((group) => group.firms)).toEqual(Array(10).fill(30));
  });

  test.each(["monotone", "logistic"])(
    "a prior moves all odds of the %s curve by one factor",
    async (curve) => {
      const options = `${FIXED}; pd_curve=${curve}`;
      const odds = ({ pd }) => pd / (1 - pd);
      const plain: any[] = await table("out_of_fold", ratios, defaults, options);
      const moved: any[] = await table("out_of_fold", ratios, defaults, `${options}; prior=2%`);
      moved.forEach((firm, i) =>
        expect(odds(firm) / odds(plain[i])).toBeRelative(odds(moved[0]) / odds(plain[0]), 1e-9),
      );
      const meanOf = (flag) =>
        mean(moved.filter((_, i) => defaults[i + 1][0] === flag).map(({ pd }) => pd));
      expect(0.02 * meanOf(1) + 0.98 * meanOf(0)).toBeWithin(0.02, 1e-10);
    },
  );

  test("the area under the power curve gives the accuracy ratio", async () => {
    const curve = await table("power_curve", ratios, defaults);
    const area = (name) => curve.reduce((total, row) => total + row[name] / 100, -0.005) - 0.5;
    for (const { model, accuracy_ratio } of await table("validation", ratios, defaults)) {
      expect(area(model) / area("perfect")).toBeWithin(accuracy_ratio, 0.005);
    }
  });

  test("importance puts the ratio that has no bearing below those that have", async () => {
    const order = (await table("importance", ratios, defaults)).map(({ ratio }) => ratio);
    expect(order.slice(0, 3).sort()).toEqual(["ni_ta", "sales_growth", "tl_ta"]);
  });

  test("each year is forecast from the years before it alone", async () => {
    const dated = ratios.map((row, i) => [...row, i ? 2020 + (i % 3) : "year"]);
    const options = "year_column=year";
    const rows = (await table("validation", dated, defaults, options)).filter(
      ({ model }) => model === "svm",
    );
    expect(rows.map((row) => [row.tested_on, row.firms])).toEqual([
      ["folds", 300],
      ["year 2021", 100],
      ["year 2022", 100],
    ]);
    const flipped = defaults.map(([flag], i) => [i % 3 === 2 ? 1 - Number(flag) : flag]);
    const after = (await table("validation", dated, flipped, options)).filter(
      ({ model }) => model === "svm",
    );
    expect(after[1]).toEqual(rows[1]);
    expect(after[2].accuracy_ratio).toBeWithin(-rows[2].accuracy_ratio, 1e-12);
    const asDates = dated.map((row, i) => row.with(-1, i ? `${row.at(-1)}-12-31` : "year"));
    expect(await table("validation", asDates, defaults, options)).toEqual(
      await table("validation", dated, defaults, options),
    );
  });

  test("the map shows the probability that SVM_RATE gives", async () => {
    const [, , , { field, traces }] = await runtime.plots("SVM_FIT", [
      ratios,
      defaults,
      `${FIXED}; map_x=tl_ta; map_y=cash_ta`,
    ]);
    const typical = Object.fromEntries(
      (await table("preparation", ratios, defaults)).map((row) => [row.ratio, row.typical]),
    );
    const firm = { ...typical, tl_ta: field.x[80], cash_ta: field.y[10] };
    const [{ pd }] = await rate(await fit(ratios, defaults, FIXED), [
      Object.keys(firm),
      Object.values(firm),
    ]);
    expect(field.z[10][80]).toBeRelative(100 * pd, 1e-12);
    expect(traces[0].x.length + traces[1].x.length).toBe(275);
  });
});

describeRealData("on real data", () => {
  test.each(reference.us)(
    "the 84 US firms match libsvm with radius $radius and c = $c",
    async ({ radius, c, scores }) => {
      const firms = dataFile("default_us_84_firms.csv");
      const options = `kernel=anisotropic; radius=${radius}; c=${c}; transform=none; balance=false`;
      expect(
        widest(
          await scoresOf(
            firms,
            firms.map((row) => [row[3]]),
            options,
          ),
          scores,
        ),
      ).toBeLessThan(1e-3);
    },
  );

  test("the Polish firms as they are: a held-out third is ranked and calibrated", async () => {
    const [header, ...rows] = dataFile("default_polish_5year.csv");
    const [known, held] = [true, false].map((kept) => [
      header,
      ...rows.filter((_, i) => i % 3 > 0 === kept),
    ]);
    const rated = await run("SVM_RATE", await fit(known, known), held, "zeros=value");
    expect(await value("RATING_POWER", rated, held)).toBeGreaterThanOrEqual(0.85);
    expect(mean(records(rated).map(({ pd }) => pd))).toBeRelative(
      mean(held.slice(1).map((row) => row[64])),
      0.2,
    );
  }, 180_000);

  test("the Creditreform sample, with its years and industry codes", async () => {
    const firms = dataFile("default_creditreform_sample_a.csv");
    const options = "year_column=year; category_columns=industry_code";
    expect(await named("SVM_FIT", firms, firms, `${options}; output=summary`)).toMatchObject({
      firms: 100,
      defaults: 50,
      ratios: 26,
    });
    expect((await table("validation", firms, firms, options)).length).toBeGreaterThan(3);
  });
});
