import fc from "fast-check";
import { modelCells, readModelCells } from "../../src/cells/model-cells";
import { loadAllMethods } from "../../src/methods/registry";
import { FORMATS } from "../../src/methods/models/formats";
import { exampleCall } from "../../src/runtime/example";
import { run, runtime } from "../support/run";
import { refusal, runs, textOf, unlessRefused } from "./fuzz";

const { content } = fc.letrec((tie) => ({
  content: fc.oneof(
    { maxDepth: 3 },
    fc.double(),
    fc.string({ unit: "binary" }),
    fc.float64Array(),
    fc.constantFrom(null, true, -0, "\ud800"),
    fc.array(tie("content"), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom("a", "b", "1"), tie("content"), { noNullPrototype: true }),
  ),
}));

test("any content comes back from its cells to the last bit", () => {
  fc.assert(
    fc.property(content, (given) => {
      const model = { kind: "TEST", version: 1, content: given };
      expect(readModelCells("model", modelCells(model, "small"))).toEqual(model);
    }),
    runs(300),
  );
});

test("cells that were edited give the same model, or are refused in words", () => {
  const model = { kind: "TEST", version: 1, content: [Float64Array.of(1, 2), "text"] };
  const cells = modelCells(model, "small").flat();
  const put = textOf(..."Az09+/=;: ", "qf1:", "QF model:").map((text) => text.slice(0, 9));
  fc.assert(
    fc.property(fc.nat(1), fc.nat(90), fc.nat(3), put, (row, at, cut, text) => {
      const edited = cells.with(row, cells[row].slice(0, at) + text + cells[row].slice(at + cut));
      expect(unlessRefused(() => readModelCells("model", [edited])) ?? model).toEqual(model);
    }),
    runs(500),
  );
});

/** The path to every part of a model. Of a list, the first and last entries stand for all. */
function pathsIn(value, path = []): (string | number)[][] {
  if (typeof value !== "object" || value === null) return [path];
  const keys = "length" in value ? [...new Set([0, value.length - 1])] : Object.keys(value);
  return [
    path,
    ...keys.filter((key) => key in value).flatMap((key) => pathsIn(value[key], [...path, key])),
  ];
}

function changed(value, [key, ...rest]: (string | number)[], change) {
  if (key === undefined) return change(value);
  return Object.assign(value.slice?.() ?? { ...value }, {
    [key]: changed(value[key], rest, change),
  });
}

const CHANGES = {
  ...Object.fromEntries(
    [0, -1, 0.5, 1e9, 1e308, NaN, "x", null, undefined].map((to) => [`to ${to}`, () => to]),
  ),
  shorter: (old) => (typeof old === "number" ? old - 1 : old?.slice?.(1)),
  emptied: (old) => old?.slice?.(0, 0) ?? {},
};

test.each(FORMATS.map((format) => [format.kind, format]))(
  "a changed %s model with a right checksum is used, or refused in words",
  async (_, { fittedBy, tables }: any) => {
    const methods = await loadAllMethods();
    const fitting = methods.find(({ name }) => name === fittedBy);
    const stored = readModelCells(
      "model",
      await run(fittedBy, ...(await exampleCall(runtime, fitting))),
    );
    const uses = ["summary", ...Object.keys(tables)].map((output) => ["MODEL", `output=${output}`]);
    for (const method of methods) {
      const [first] = Object.values<any>(method.example.arguments());
      if (first?.from === fittedBy)
        uses.push([method.name, ...((await exampleCall(runtime, method)).slice(1) as any)]);
    }
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...pathsIn(stored.content)),
        fc.constantFrom(...Object.keys(CHANGES)),
        fc.constantFrom(...uses.keys()),
        async (path, change, use) => {
          const forged = changed(stored.content, path, CHANGES[change]) ?? null;
          const [name, ...args] = uses[use];
          await run(name, modelCells({ ...stored, content: forged }, "any"), ...args).catch(
            refusal,
          );
        },
      ),
      { ...runs(20), endOnFailure: true },
    );
  },
);
