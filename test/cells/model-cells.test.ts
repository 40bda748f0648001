import fc from "fast-check";
import * as v from "valibot";
import { modelCells, readModelCells } from "../../src/cells/model-cells";
import { defineModelFormat, doubles } from "../../src/methods/model-format";
import { Failure } from "../../src/numerics/failure";

const content = {
  names: ["=Ä 😀", "<b>"],
  limit: -Infinity,
  weights: Float64Array.from({ length: 9000 }, (_, i) => Math.sin(i) / 3),
};
const format = defineModelFormat({
  kind: "TOY",
  version: 2,
  fittedBy: "TOY_FIT",
  schema: v.object({ names: v.array(v.string()), limit: v.number(), weights: doubles() }),
  upgrade: (old: any) => ({ ...old, limit: 0 }),
  size: ({ weights }) => `${weights.length} weights`,
  tables: {},
  values: {},
});
const stored = (changes) =>
  modelCells({ kind: "TOY", version: 2, content, ...changes }, "9000 weights");
const cells = stored({});
const open = (range) => format.input.read("model", range, {});

test("a model comes back exactly, also in a row, under a caption or above blanks", () => {
  expect(cells[0][0]).toMatch(
    /^QF model: TOY, 9000 weights; format 2; 5 cells; checksum [\da-f]{8}$/,
  );
  expect(cells.every(([text]) => text.length <= 32_767 && /^[A-Za-z]/.test(text))).toBe(true);
  for (const range of [cells, [cells.flat()], [["My model"], ...cells, [null], [0]]])
    expect(open(range)).toEqual(content);
});

test("an earlier format is upgraded, and a later one refused", () => {
  expect(open(stored({ version: 1 })).limit).toBe(0);
  expect(() => open(stored({ version: 3 }))).toThrow(
    "has format 3, but this QF reads only up to 2",
  );
});

test.each([
  ["cut off", cells.slice(0, 3), "it has 5 cells, and the range holds 3"],
  ["reordered", [cells[0], cells[2], cells[1], ...cells.slice(3)], "edited or damaged"],
  ["without its first cell", cells.slice(1), 'begins with "QF model:"'],
  ["there twice", [...cells, ...cells], "found 2 models"],
  ["of another kind", stored({ kind: "SVM" }), "one from QF.TOY_FIT is needed"],
  [
    "forged with a wrong field",
    stored({ content: { ...content, weights: [1] } }),
    "edited or damaged",
  ],
  [
    "forged with a NaN",
    stored({ content: { ...content, weights: Float64Array.of(NaN) } }),
    "edited or damaged",
  ],
  [
    "forged to claim a huge array",
    stored({ content: { ...content, weights: { $doubles: 2e9 } } }),
    "edited or damaged",
  ],
])("a model that is %s is refused", (_, range, message) =>
  expect(() => open(range)).toThrow(message),
);

test("any change of one character is noticed", () => {
  fc.assert(
    fc.property(fc.nat(4), fc.nat(), fc.constantFrom(..."Az09+/;"), (row, place, character) => {
      const [text] = cells[row];
      const at = (row ? 4 : 0) + (place % (text.length - 4));
      fc.pre(text[at] !== character);
      expect(() =>
        readModelCells(
          "model",
          cells.with(row, [text.slice(0, at) + character + text.slice(at + 1)]),
        ),
      ).toThrow(Failure);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a model too large for cells is refused when it is made", () => {
  expect(() => stored({ content: new Float64Array(400_000) })).toThrow("takes 3.2 MB");
});
