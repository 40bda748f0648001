import { addressOf, parseAddress } from "../../src/workbook/address";
import { formulaFor } from "../../src/workbook/formula";

test.each([
  "Data!A1",
  "'My data'!AA10:AB2000",
  "'It''s!'!XFD1048576",
  "'Q1'!B2:C3",
  "'2024'!A1",
  "'$ rates'!A1",
])("%s reads back as itself", (address) => {
  expect(addressOf(parseAddress(address, "Other"))).toBe(address);
});

test("addresses may be absolute, reversed, or whole columns; other text is none", () => {
  expect(addressOf(parseAddress("=$c$5:a2", "S"))).toBe("S!A2:C5");
  expect(addressOf(parseAddress("B:C", "S"), "S")).toBe("B1:C1048576");
  for (const text of ["0.99", "call", "A0", "XFE1", "1E5", "A1:B"])
    expect(parseAddress(text, "S")).toBeUndefined();
});

test("a formula guards blanks, skips omitted arguments and keeps each text within Excel's limit", () => {
  const area = parseAddress("Data!A1:A2", "");
  expect(
    formulaFor(
      "F",
      [{ area, value: [[1], [null]] }, undefined, { value: 1e-7 }, undefined],
      "",
      "Data",
    ),
  ).toBe('=QF.F(IF(A1:A2="","",A1:A2),,1E-7)');
  expect(formulaFor("F", [{ area, value: [[1], [0]] }, undefined], 'column="a;b"', "Other")).toBe(
    '=QF.F(Data!A1:A2,,"column=""a;b""")',
  );
  expect(formulaFor("F", [], "x".repeat(300), "S")).toMatch(/^=QF\.F\(("x{1,255}"&?)+\)$/);
});
