import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { FORMATS } from "../../src/methods/models/formats";
import { loadMethod, METHOD_NAMES } from "../../src/methods/registry";
import { ROOT } from "../support/command";
import { run } from "../support/run";
import { declaredFacts, functionFacts } from "./facts";
import { storedExamples, withoutExample, WRITTEN } from "./formats";
import { differences, extended, readRecord } from "./record";

// The conformance suite checks the headers, since it computes every example anyway.
const { headers, ...recorded } = readRecord();

test("no recorded function, option, output, command, flag or stored example is removed or changed", async () => {
  expect(differences(recorded, await declaredFacts()).broken).toEqual([]);
});

test('all that is new has been added by "npm run record"', async () => {
  expect(differences(recorded, await declaredFacts()).unrecorded).toEqual([]);
  expect(METHOD_NAMES.filter((name) => !headers[name])).toEqual([]);
});

describe("stored formats", () => {
  test("every version of every format has an example", () => {
    expect(withoutExample(WRITTEN)).toEqual([]);
    const next = WRITTEN.map(({ kind, version }) => ({ kind, version: version + 1 }));
    expect(withoutExample(next)).toEqual(next);
  });

  test("the source declares no format beyond those", () => {
    const versions = (readdirSync(join(ROOT, "src"), { recursive: true }) as string[])
      .filter((file) => file.endsWith(".ts"))
      .flatMap(
        (file) => readFileSync(join(ROOT, "src", file), "utf8").match(/\bversion: \d+/g) ?? [],
      );
    expect(versions).toHaveLength(WRITTEN.length);
  });

  test("every stored model opens", async () => {
    const models = storedExamples().filter(({ cells }) => cells);
    expect(new Set(models.map(({ kind }) => kind))).toEqual(new Set(FORMATS.map((f) => f.kind)));
    for (const { kind, cells } of models)
      expect((await run("MODEL", cells)).flat()).toContain(kind);
  });
});

describe("a change to a declaration", () => {
  const changed = async (change) => {
    const method = await loadMethod("STABLEFIT");
    const copy = JSON.parse(JSON.stringify(method));
    change(copy);
    return [functionFacts(method), functionFacts(copy)] as const;
  };

  test.each<[string, (method: any) => unknown, RegExp]>([
    ["a renamed argument", (m) => (m.parameters[0].name = "x"), /^arguments was "sample, /],
    ["a removed option", (m) => delete m.options.form, /^option form is gone/],
    ["another default", (m) => (m.options.form.fallback = "S0"), /^option form was .*S1.*S0/],
    [
      "a removed choice",
      (m) => m.options.method.choices.shift(),
      /^choices of method > ml is gone/,
    ],
    ["a removed output", (m) => delete m.outputs.alpha, /^values > alpha is gone/],
    ["moved columns", (m) => m.outputs.parameters.columns.reverse(), /^table parameters was/],
    ["a further column", (m) => m.outputs.parameters.columns.push("t"), /^table parameters was/],
    ["another plain output", (m) => (m.plain = "alpha"), /^plain output was/],
  ])("%s is a break, which recording does not hide", async (_, change, message) => {
    const [before, after] = await changed(change);
    expect(differences(before, after).broken[0]).toMatch(message);
    expect(extended(before, after)).toEqual(before);
  });

  test("a new choice, option or output only has to be recorded, and new wording not even that", async () => {
    const [before, after] = await changed((method) => {
      method.options.method.choices.unshift("bayes");
      method.options.prior = { kind: "number", fallback: 1 };
      method.outputs.mode = { kind: "value" };
      method.options.form.help = "Other words.";
    });
    expect(differences(before, after)).toEqual({
      broken: [],
      unrecorded: ["choices of method > bayes", "values > mode", "option prior"],
    });
    expect(differences(extended(before, after), after)).toEqual({ broken: [], unrecorded: [] });
  });
});
