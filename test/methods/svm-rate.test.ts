import { readModelCells, modelCells } from "../../src/cells/model-cells";
import stored from "../compatibility/stored/model-svm-1.json";
import { column, inlineRuntime, records, run, value } from "../support/run";
import { defaults, fit, FIXED, rate, ratios, table, widest, x, y } from "../support/svm";

describe("SVM_RATE", () => {
  let model, all;
  beforeAll(async () => {
    model = await fit(ratios, defaults, FIXED);
    all = await rate(model, ratios);
  });

  test("columns are matched by header, or else by order, down to one firm with a gap", async () => {
    expect(
      await rate(
        model,
        ratios.map((row, i) => [i ? 5 : "other", ...row.toReversed()]),
      ),
    ).toEqual(all);
    expect(await rate(model, ratios.slice(1))).toEqual(all);
    expect(
      await rate(
        model,
        ratios.slice(1).map((row) => row.slice(1)),
      ),
    ).toEqual(all);
    expect(ratios[8][4]).toBeNull();
    for (const range of [
      [ratios[0], ratios[8]],
      [ratios[8]],
      [ratios[8].slice(1)],
      column(ratios[8].slice(1)),
    ]) {
      expect(await rate(model, range)).toEqual([all[7]]);
    }
    await expect(
      rate(
        model,
        ratios.map((row) => row.toSpliced(2, 1)),
      ),
    ).rejects.toThrow('the model needs "tl_ta"');
    await expect(
      rate(
        model,
        x.map((row) => row.slice(1)),
      ),
    ).rejects.toThrow("3 columns of data, but the model has 5 ratios");
  });

  test("a zero is refused in a ratio that had gaps and no zeros", async () => {
    const filled = ratios.map((row) => row.map((cell) => cell ?? 0));
    await expect(rate(model, filled)).rejects.toThrow(
      'row 9 of "cash_ta" is 0, but in the fit this ratio had gaps and no zeros',
    );
    expect(await rate(model, filled, "zeros=missing")).toEqual(all);
    expect((await rate(model, filled, "zeros=value"))[7].score).not.toBe(all[7].score);
    // Beside true gaps, only that firm fails.
    const one = await rate(model, ratios.with(1, ratios[1].with(4, 0)));
    expect(one[0].pd).toMatchObject({
      error: "#VALUE!",
      message: expect.stringContaining("zeros=value"),
    });
    expect(one.slice(1)).toEqual(all.slice(1));
    expect((await rate(model, ratios.with(1, ratios[1].with(3, 0))))[0].pd).toBeGreaterThan(0);
  });

  test("too few columns are never read as firms in columns, and a lone zero is a value", async () => {
    const fiveByThree = x.slice(0, 5).map((row) => row.slice(1));
    await expect(rate(model, fiveByThree)).rejects.toThrow("the model has 5 ratios");
    const single = await fit(
      x.map(([first]) => [first]),
      y,
      FIXED,
    );
    const pds = (await rate(single, column([0.5, 0, 1e-15, 0]))).map(({ pd }) => pd);
    expect(widest(pds.slice(1), Array(3).fill(pds[2]))).toBeLessThan(1e-12);
  });

  test("new categories and new gaps are rated, with a warning", async () => {
    const odd = [ratios[0], ratios[1].with(5, "mining"), ratios[2].with(1, null)];
    expect(await value("SVM_RATE", model, odd, "output=warnings")).toMatch(
      /no gaps in "ni_ta".*categories of "sector"/,
    );
    expect((await rate(model, odd)).every(({ pd }) => pd > 0)).toBe(true);
  });

  test.each([
    FIXED,
    "kernel=anisotropic; radius=2; c=1",
    "kernel=polynomial; gamma=0.1; c=1",
    "method=l1; c=1",
  ])("with %s an effect is the change from the ratio's typical value", async (options) => {
    const own = await fit(ratios, defaults, options);
    const typical = (await table("preparation", ratios, defaults, options)).map(
      (row) => row.typical,
    );
    const firm = [ratios[0], ratios[8]];
    const [{ score }, ...variants] = await rate(own, [
      ...firm,
      ...typical.map((entry, j) => ratios[8].with(j + 1, entry)),
    ]);
    const [effects] = await rate(own, firm, "output=effects");
    expect(
      widest(
        Object.values(effects),
        variants.map((variant) => score - variant.score),
      ),
    ).toBeLessThan(1e-10);
    const [[name, effect]] = Object.entries(effects).sort(
      ([, a], [, b]) => Math.abs(b) - Math.abs(a),
    );
    expect(await rate(own, firm, "output=drivers")).toMatchObject([
      { driver_1: name, effect_1: effect },
    ]);
  });

  test("a model works from an empty cache, and format 1 is read for ever", async () => {
    expect(records(await inlineRuntime().cells("SVM_RATE", [model, ratios]))).toEqual(all);
    for (const { cells, firms, ratings } of stored) {
      const found = await run("SVM_RATE", column(cells), firms, "headers=false");
      expect(found.map((row) => row[2])).toEqual(ratings.map((row) => row[2]));
      for (const j of [0, 1])
        expect(
          widest(
            found.map((row) => row[j]),
            ratings.map((row) => row[j]),
          ),
        ).toBeLessThan(1e-12);
    }
  });

  test.each([
    (content) => (content.machine.weights = content.machine.weights.slice(1)),
    (content) => (content.preparation.features[0].ratio = 99),
    (content) => content.calibration.scores.reverse(),
    (content) => content.scale.names.pop(),
  ])("a model whose parts disagree is refused, also with a good checksum: %#", async (damage) => {
    const opened = readModelCells("model", model);
    damage(opened.content);
    await expect(rate(modelCells(opened, "5 ratios"), ratios)).rejects.toThrow("edited or damaged");
  });
});
