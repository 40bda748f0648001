import { transpose } from "../../src/cells/cell";
import { exampleSample } from "../../src/methods/credit/example-firms";
import { Random } from "../../src/numerics/random";
import reference from "../reference/svm.json";
import { column, named, records, run, value } from "../support/run";

const { x } = reference;
const y = column(reference.y);

describe("RATING_POWER", () => {
  const tied = x.map(([first]) => [Math.round(first)]);

  test("with ties it matches scikit-learn's AUC and DeLong's error", async () => {
    const summary = await named("RATING_POWER", tied, y, "output=summary");
    expect(summary.auc).toBeWithin(reference.tied.auc, 1e-14);
    expect(summary.accuracy_ratio).toBeWithin(2 * reference.tied.auc - 1, 1e-14);
    expect(summary.auc_std_error).toBeWithin(reference.tied.error, 1e-14);
    expect(await value("RATING_POWER", tied, y, "riskier=lower")).toBeWithin(
      -summary.accuracy_ratio,
      1e-14,
    );
  });

  test("the curve joins tied firms by one line, whatever their order", async () => {
    for (const flags of [
      [1, 1, 0, 0],
      [1, 0, 1, 0],
    ]) {
      const args = [column([3, 2, 2, 1]), column(flags)];
      expect(await run("RATING_POWER", ...args, "output=power_curve; headers=false")).toEqual([
        [0, 0, 0, ""],
        [0.25, 0.5, 0, 3],
        [0.75, 1, 0.5, 2],
        [1, 1, 1, 1],
      ]);
      expect(await value("RATING_POWER", ...args)).toBe(0.75);
    }
  });

  test("gaps are skipped, and a tail of zeros is questioned", async () => {
    const [scores, flags] = [column([3, null, 2, 1, 9]), column([1, 1, 0, 0, null])];
    expect(await named("RATING_POWER", scores, flags, "output=summary")).toMatchObject({
      accuracy_ratio: 1,
      firms: 3,
      skipped: 2,
    });
    const tail = column(Array(20).fill(0));
    const padded = [
      [...column([-1, -2, -3]), ...tail],
      [...column([1, 0, 0]), ...tail],
    ];
    await expect(run("RATING_POWER", ...padded)).rejects.toThrow("the last 20 scores are 0");
    expect(await value("RATING_POWER", ...padded, "zeros=missing")).toBe(1);
  });
});

describe("SVM_SELECT", () => {
  const random = new Random(4);
  const sample = exampleSample(500);
  const ratios = sample.ratios.map((row, i) => [
    ...row.slice(0, 5),
    ...(i ? [random.normal(), 2 * Number(row[1])] : ["noise", "twice"]),
  ]);
  const select = async (options) =>
    records(await run("SVM_SELECT", ratios, sample.defaults, options));

  test("forward selection finds the three ratios that matter, and each beats a random number", async () => {
    const steps = await select("count=4; radius=2");
    expect(
      steps
        .slice(0, 3)
        .map(({ ratio }) => ratio)
        .sort(),
    ).toEqual(["ni_ta", "sales_growth", "tl_ta"]);
    steps.slice(0, 3).forEach((step) => expect(step.accuracy_ratio).toBeGreaterThan(step.control));
    // The median of 20 draws, each with an error of about 0.12.
    expect(steps[0].control).toBeWithin(0, 0.1);
    const first = (await select("count=4; radius=2; output=candidates")).filter(
      ({ step }) => step === 1,
    );
    expect([first.length, first[0].ratio, first[0].criterion]).toEqual([
      6,
      steps[0].ratio,
      steps[0].accuracy_ratio,
    ]);
  });

  test("the 1-norm SVM ranks by the weights that HiGHS finds, and stops at the zeros", async () => {
    const weights = reference.oneNorm["transform=none; c=0.04"].slice(1).map(Math.abs);
    const steps = records(
      await run("SVM_SELECT", x, y, "method=l1; l1_c=0.04; transform=none; draws=2"),
    );
    expect(steps).toHaveLength(weights.filter(Boolean).length);
    const ranked = weights.toSorted((a, b) => b - a);
    steps.forEach(({ ratio, criterion }, k) => {
      expect(ratio).toBe(`column_${weights.indexOf(ranked[k]) + 1}`);
      expect(criterion).toBeWithin(ranked[k], 1e-6);
    });
    await expect(run("SVM_SELECT", x, y, "method=l1; l1_c=1e-5")).rejects.toThrow("Raise l1_c");
  });

  test("the incremental method matches NumPy's least squares, and never takes a copy", async () => {
    const { order, distances } = reference.incremental;
    const steps = records(
      await run("SVM_SELECT", x, y, "method=incremental; start=3; transform=standard; draws=2"),
    );
    expect(steps.map(({ ratio }) => ratio)).toEqual(order.map((j) => `column_${j + 1}`));
    distances.forEach((distance, k) => expect(steps[k + 1].criterion).toBeWithin(distance, 1e-12));
    const names = (await select("method=incremental; draws=5")).map(({ ratio }) => ratio);
    expect([names[0], names.length, names.includes("twice")]).toEqual(["ni_ta", 5, false]);
  });

  test("its best ratios can be handed to the fit", async () => {
    const { best_ratios, best_count } = await named("SVM_SELECT", x, y, "draws=5; output=summary");
    expect(
      await value("SVM_FIT", x, y, `ratio_columns=${best_ratios}; c=1; gamma=1; output=ratios`),
    ).toBe(best_count);
  });
});

describe("FINANCIAL_RATIOS", () => {
  const items = {
    ...{
      TA: 1000,
      CA: 400,
      CASH: 50,
      AR: 120,
      INV: 160,
      ITGA: 30,
      LB: 220,
      TL: 640,
      CL: 250,
      AP: 90,
    },
    ...{ DEBT: 300, STD: 75, SALE: 2000, COGS: 1280, OI: 110, EBIT: 100, AD: 40, INTE: 25, NI: 60 },
    ...{ IDINV: 16, IDL: -32, IDCASH: 10 },
  };
  const statement = (given) => [Object.keys(given), Object.values(given)];

  test("every ratio of one statement, worked out from Table I", async () => {
    const [found] = records(await run("FINANCIAL_RATIOS", statement(items)));
    expect(found).toEqual({
      ...{
        ni_ta: 0.06,
        ni_sales: 0.03,
        oi_ta: 0.11,
        oi_sales: 0.055,
        ebit_ta: 0.1,
        ebitda_ta: 0.14,
      },
      ...{
        ebit_sales: 0.05,
        equity_ta: 0.36,
        adjusted_equity: 330 / 700,
        cl_ta: 0.25,
        net_cl_ta: 0.2,
      },
      ...{ tl_ta: 0.64, debt_ta: 0.3, ebit_interest: 4, cash_ta: 0.05, cash_cl: 0.2, qa_cl: 0.96 },
      ...{
        ca_cl: 1.6,
        wc_ta: 0.15,
        cl_tl: 0.390625,
        ta_sales: 0.5,
        inv_sales: 0.08,
        ar_sales: 0.06,
      },
      ...{
        ap_sales: 0.045,
        log_ta: Math.log(1000),
        inv_growth: 0.1,
        tl_growth: -0.05,
        cash_growth: 0.2,
      },
      ...{ std_debt: 0.25, sales_ta: 2, inv_cogs: 0.125 },
    });
  });

  test("a zero denominator fails alone, and wrong signs are refused", async () => {
    const [found] = records(
      await run("FINANCIAL_RATIOS", statement({ ...items, INTE: 0 }), "columns=all"),
    );
    expect(Object.keys(found).filter((name) => found[name].error)).toEqual(["ebit_interest"]);
    await expect(run("FINANCIAL_RATIOS", statement({ ...items, INTE: -25 }))).rejects.toThrow(
      "Change the sign",
    );
    await expect(run("FINANCIAL_RATIOS", statement({ ...items, Revenue: 5 }))).rejects.toThrow(
      "both stand for sales",
    );
  });

  test("growth comes from the same firm's year before, also with the years across", async () => {
    const rows = [
      ["Company", "Year", "Cash"],
      ["A", 2023, 50],
      ["B", 2022, 10],
      ["A", 2022, 40],
      ["B", 2024, 30],
    ];
    const growth = records(await run("FINANCIAL_RATIOS", rows)).map(
      (row) => row.cash_growth.error ?? row.cash_growth,
    );
    expect(growth).toEqual([0.2, "#N/A", "#N/A", "#N/A"]);
    const across = transpose<any>([
      ["EUR m", "Cash", "Total assets"],
      [2022, 40, 400],
      [2023, 50, 250],
    ]);
    expect(records(await run("FINANCIAL_RATIOS", across))[1]).toMatchObject({
      year: 2023,
      cash_ta: 0.2,
      cash_growth: 0.2,
    });
    await expect(run("FINANCIAL_RATIOS", [...rows, rows[1]])).rejects.toThrow(
      "row 2 and row 6 are the same firm in 2023",
    );
  });

  test("its result goes straight into the fit", async () => {
    const rows = x.map(([a, b], i) => [`F${i}`, 2020, 100, 5 * a, 60 + 5 * b]);
    const ratios = await run(
      "FINANCIAL_RATIOS",
      [["firm", "year", "TA", "NI", "TL"], ...rows],
      "columns=all",
    );
    expect(await named("SVM_FIT", ratios, y, "c=1; gamma=0.2; output=summary")).toMatchObject({
      firms: 160,
      ratios: 3,
    });
  });
});

describe("BASEL_CAPITAL", () => {
  const expectPercents = async (pds, options, printed) => {
    const found = await run("BASEL_CAPITAL", column(pds.map((pd) => pd / 100)), options);
    // One unit in the last digit: Annex 5 prints 114.86 where mpmath gives 114.8542.
    printed.forEach((percent, i) => expect(100 * found[i][0]).toBeWithin(percent, 0.01));
  };

  test("risk weights match Annex 5 of Basel II, for large firms and for sales of 5 million", async () => {
    const pds = [0.03, 0.05, 0.1, 0.25, 0.5, 1, 1.5, 2, 3];
    await expectPercents(
      pds,
      "output=risk_weight",
      [14.44, 19.65, 29.65, 49.47, 69.61, 92.32, 105.59, 114.86, 128.44],
    );
    await expectPercents(
      pds,
      "sales=5; output=risk_weight",
      [11.3, 15.39, 23.3, 39.01, 54.91, 72.4, 82.11, 88.55, 97.58],
    );
  });

  test("the formula of 2003 gives all of Table 10.2", async () => {
    const pds = [0.01, 0.02, 0.04, 0.05, 0.08, 0.11, 0.15, 0.4, 0.65, 1.95, 3.2, 7, 13];
    await expectPercents(
      pds,
      "formula=2003",
      [0.63, 0.93, 1.4, 1.6, 2.12, 2.55, 3.05, 5.17, 6.5, 9.97, 11.9, 16.7, 22.89],
    );
  });

  test("the floor and the limits on maturity act, and slips are refused", async () => {
    const capital = (...args) => value("BASEL_CAPITAL", ...args);
    expect(await capital(1e-6)).toBe(await capital(0.0003));
    expect(await capital(0.0003, "pd_floor=0.05%")).toBe(await capital(0.0005));
    expect(await capital(0.01, 0.45, 0.25, "output=maturity_adjustment")).toBeWithin(1, 1e-15);
    expect(await capital(0.01, 0.45, 30)).toBe(await capital(0.01, 0.45, 5));
    await expect(capital(1e-6, "formula=2003")).rejects.toThrow("breaks down");
    await expect(capital(0.01, 45)).rejects.toThrow("Write 0.45 or 45%");
    await expect(capital(0.01, "sales=20000000")).rejects.toThrow("Write 20");
  });
});
