import { exampleFirms, exampleSample } from "../../src/methods/credit/example-firms";
import reference from "../reference/svm.json";
import { named, value } from "../support/run";
import { defaults, fit, FIXED, ratios, table, x, y } from "../support/svm";

describe("reading", () => {
  const baseline = () => table("out_of_fold", ratios, defaults);
  const written = (bad, good, header: any[] = ["state"]) => [
    ...header.map((name) => [name]),
    ...defaults.slice(1).map(([flag]) => [flag ? bad : good]),
  ];

  test.each([
    [1, -1, ["y"], ""],
    [true, false, ["default"], ""],
    [true, false, [], ""],
    ["Bankrupt", "solvent", [], ""],
    ["yes", "no", ["My flags", null, "default"], ""],
    ["default", "sound", ["default"], ""],
    ["gone", "active", ["status"], ""],
    [2, 1, ["class"], "default_value=2"],
    [0, 1, ["solvent"], "default_value=0"],
  ])("flags %j and %j under %j %s", async (bad, good, header, option) => {
    const options = `${FIXED}; ${option}`;
    expect(await table("out_of_fold", ratios, written(bad, good, header), options)).toEqual(
      await baseline(),
    );
    expect(
      await value(
        "SVM_FIT",
        ratios,
        written(bad, good, header),
        `${options}; output=default_value`,
      ),
    ).toBe(String(bad).toLowerCase());
  });

  test.each([
    [written(2, 1), FIXED, 'Say which marks a default, like "default_value=2"'],
    [written(0, 1, ["solvent"]), FIXED, "Say which marks a default"],
    [written("yes", "no").with(9, ["noo"]), FIXED, '"noo" (1)'],
    [written(1, 1), FIXED, "Both defaults and sound firms are needed"],
    [defaults.with(4, [{ error: "#REF!" }]), FIXED, "row 5"],
    [defaults.slice(0, 201), FIXED, "it has 200 rows of data, but ratios has 300"],
    [defaults, "default_value=7", '"7" is not among the flags'],
    [defaults, "method=l1; kernel=gaussian", "the 1-norm SVM is linear"],
    [defaults, "kernel=anisotropic; gamma=1", "Give its radius"],
    [defaults, "prior=2", "Write 0.02 or 2%"],
    [defaults, "scale=A 5% B 1% C", "must rise"],
    [defaults, "scale=A 1% B 5%", "the last grade takes all the rest"],
  ])("wrong flags or options are refused with the cause: %#", async (flags, options, message) => {
    await expect(fit(ratios, flags, options)).rejects.toThrow(message);
  });

  test("the flag, years, names and constants in the selection are left out, and the model says so", async () => {
    const whole = exampleFirms(300).map((row, i) => [
      ...row,
      ...(i ? [2000 + (i % 7), 3, `DE${i}`] : ["Year", "three", "isin"]),
    ]);
    expect(await table("out_of_fold", whole, defaults)).toEqual(await baseline());
    expect(await table("out_of_fold", whole, whole)).toEqual(await baseline());
    const treatments = await named("SVM_FIT", whole, defaults, `${FIXED}; output=preparation`);
    expect(treatments).toMatchObject({
      cash_ta: "ranked; an indicator for gaps",
      sector: "an indicator for each category",
      default: "left out: it is the default flag",
      Year: "left out: it holds names, years or dates",
      three: "left out: it is constant",
      isin: "left out: it holds names",
    });
    await expect(fit(whole, defaults, "ratio_columns=ni_ta default")).rejects.toThrow(
      "it is the default flag",
    );
  });

  test("the flag in another coding among the ratios draws a warning", async () => {
    const leaky = x.map((row, i) => [...row, reference.y[i] ? "closed" : "open"]);
    expect(await value("SVM_FIT", leaky, y, "output=warnings")).toContain("gives the flag away");
  });

  test("a gap is a signal of its own", async () => {
    const gappy = x.map((row, i) => [reference.y[i] && i % 4 ? null : row[3], row[2]]);
    expect(await value("SVM_FIT", gappy, y, `${FIXED}; output=accuracy_ratio`)).toBeGreaterThan(
      0.6,
    );
  });

  test("a firm without a flag keeps its row", async () => {
    const rows = await table("out_of_fold", ratios, defaults.with(1, [null]).with(300, ["n/a"]));
    expect(rows.flatMap(({ pd }, i) => (pd.error ? [i] : []))).toEqual([0, 299]);
  });

  test("the methods that grow with the square of the firms refuse too many at once", async () => {
    const many = exampleSample(4001);
    await expect(fit(many.ratios, many.defaults, "method=smooth")).rejects.toThrow(
      'Use "method=reduced"',
    );
  });
});
