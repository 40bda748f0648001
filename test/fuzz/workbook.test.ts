import fc from "fast-check";
import * as v from "valibot";
import { addressOf, parseAddress, SHEET_COLUMNS, SHEET_ROWS } from "../../src/workbook/address";
import { formulaFor } from "../../src/workbook/formula";
import {
  isSameFormula,
  qfFunctionsIn,
  referencesIn,
  tokensOf,
  withPlainNames,
  withSpillMarks,
} from "../../src/workbook/formula-text";
import { linkFormula, RECORD_SHEET, recordTexts } from "../../src/workbook/records/record";
import { readRecords } from "../../src/workbook/records/stored";
import { finite, runs, textOf } from "./fuzz";

/** Excel allows all of these in a sheet's name, but no apostrophe at its ends. */
const sheet = textOf(..."aR1C '!$#\"(),.-é=", "QF.X(", "A1", "TRUE")
  .map((name) => name.replace(/^'+|'+$/g, ""))
  .filter(Boolean);
const span = (size) =>
  fc
    .tuple(fc.nat(size - 1), fc.nat(size - 1))
    .map(([a, b]) => [Math.min(a, b), Math.abs(a - b) + 1]);
const area = fc
  .tuple(sheet, span(SHEET_ROWS), span(SHEET_COLUMNS))
  .map(([name, [row, rows], [column, columns]]) => ({ sheet: name, row, column, rows, columns }));
const junk = textOf(
  ..."=\"'!#$:[](), A1é",
  "QF.X(",
  "_xldudf_QF_X(",
  "ANCHORARRAY(",
  "#REF!",
  "A1",
);

test("an address reads back", () => {
  fc.assert(
    fc.property(area, (given) => expect(parseAddress(addressOf(given), "Other")).toEqual(given)),
    runs(300),
  );
});

test("a formula that we write reads back as its function and its references, whatever its texts", () => {
  fc.assert(
    fc.property(area, junk, finite, junk, (given, text, number, options) => {
      const args: any = [{ area: given, value: [[1]] }, { value: text }, { value: number }];
      const formula = formulaFor("RETURNS", args, options, "Other");
      expect(qfFunctionsIn(formula)).toEqual(["RETURNS"]);
      expect(referencesIn(formula, "Other").map((found) => found.area)).toEqual([given]);
      expect(withSpillMarks(withPlainNames(formula))).toBe(formula);
    }),
    runs(300),
  );
});

test("any text is cut into tokens without loss, and stays a formula when it is rewritten", () => {
  fc.assert(
    fc.property(fc.constantFrom("", "="), junk, (start, rest) => {
      const formula = start + rest;
      expect(tokensOf(formula, "S").reduce((all, { text }) => all + text, "")).toBe(formula);
      expect(withSpillMarks(withPlainNames(formula)).startsWith(start)).toBe(true);
      expect(isSameFormula(`${formula} `, formula, "S") || /["']/.test(formula)).toBe(true);
    }),
    runs(400),
  );
});

const FORMAT = { kind: "test", version: 1, schema: v.unknown() };

/** Reads the records of a workbook that has one row of them. */
function readRow(values: unknown[], formulas: unknown[], sheetName: string) {
  const padded = (cells, { columns }) => [
    Array.from({ length: columns }, (_, j) => cells[j] ?? null),
  ];
  const workbook: any = {
    sheetNames: async () => [RECORD_SHEET, sheetName],
    usedPart: async (whole) => ({ ...whole, rows: 1 }),
    read: async (part) => padded(values, part),
    inspect: async (parts) =>
      parts.map((part) => ({ values: padded(values, part), formulas: padded(formulas, part) })),
  };
  return readRecords(workbook, RECORD_SHEET, FORMAT);
}

test("a record reads back with its links, from cells that no program alters", async () => {
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    textOf("_x000D_", "|", "\\", '"', "\ud800", " ", "x".repeat(9000)),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.oneof(text, finite), { maxLength: 3 }),
      area,
      async (content, link) => {
        const texts = recordTexts({ ...FORMAT, content, links: [addressOf(link)] });
        expect(
          texts.some((cell) => /[^ -~]|_x[\da-f]{4}/i.test(cell) || cell.length > 32_767),
        ).toBe(false);
        const formulas = [...texts.map(() => undefined), linkFormula(addressOf(link))];
        const { records } = await readRow(texts, formulas, link.sheet);
        expect(records).toMatchObject([{ content, links: [{ area: link }] }]);
      },
    ),
    runs(100),
  );
});

test("a record that was edited is read as it was, or is not read", async () => {
  const content = { method: "RETURNS", seed: 12 };
  const texts = recordTexts({ ...FORMAT, content, links: ["S!A1"] });
  const edit = fc.oneof(
    fc.constantFrom(1, true, null, { error: "#REF!" }).map((cell) => () => cell),
    fc.tuple(fc.nat(60), fc.nat(2), fc.constantFrom("", ...'019|" ;a')).map(
      ([at, cut, put]) =>
        (old) =>
          old.slice(0, at) + put + old.slice(at + cut),
    ),
  );
  await fc.assert(
    fc.asyncProperty(fc.nat(2), edit, junk, async (j, change, link) => {
      const row = texts.with(j, change(texts[j]) as string);
      const { records } = await readRow(row, [null, null, null, linkFormula(link)], "S");
      for (const record of records) expect(record.content).toEqual(content);
    }),
    runs(500),
  );
});
