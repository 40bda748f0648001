import fc from "fast-check";
import {
  isSameFormula,
  qfFunctionsIn,
  referencesIn,
  tokensOf,
  withSpillMarks,
} from "../../src/workbook/formula-text";

test.each([
  ["=SUM(A1:B2,$C$3#,Data!D:D,'It''s'!$4:$5)", ["A1:B2", "$C$3#", "Data!D:D", "'It''s'!$4:$5"]],
  ['=LOG10(A1)&"B2 ""C3"""&Données!E5', ["A1", "Données!E5"]],
  ["=1E5+1.5E+10+ZZZ1+rate1x+my.A1+A1_b", []],
  ["=Prices[[#All],[Q1]:[Q4]]+T1x[A1'[B2]+[@C3]", []],
  ["=[1]Data!A1+'C:\\x\\[b.xlsx]S'!A1+Jan:Dec!A1+'Q 1:Q 4'!A1", []],
  ["=#REF!A1+Data!#REF!+B1", ["B1"]],
  ["=A1:INDEX(B:B,3)+'Q1'!C1", ["A1", "B:B", "'Q1'!C1"]],
])("the references of %s", (formula, expected) => {
  expect(referencesIn(formula, "S").map(({ text }) => text)).toEqual(expected);
});

test("the tokens of any text add up to it", () => {
  const piece = fc.constantFrom(
    ..."\"'![]():#$ ,=\n😀".match(/./gsu),
    "A1",
    "QF.SPD",
    "Data",
    "#REF!",
  );
  fc.assert(
    fc.property(
      fc.array(piece),
      (pieces) =>
        tokensOf(pieces.join(""), "S")
          .map(({ text }) => text)
          .join("") === pieces.join(""),
    ),
    { seed: 1, numRuns: 500 },
  );
});

test("QF is found at any depth, but not in a text or in another's name", () => {
  expect(
    qfFunctionsIn('=2*INDEX(qf.spd(A1),1)+_xldudf_QF_BS_PRICE(1)+MYQF.X(1)&"QF.DEA("'),
  ).toEqual(["SPD", "BS_PRICE"]);
});

test("formulas are the same whatever their spelling, but not with other texts or cells", () => {
  const formula = '=QF.SPD(Data!A1#,B2,"a")';
  expect(
    isSameFormula(
      withSpillMarks("=_xldudf_QF_SPD(_xlfn.ANCHORARRAY('data'!a1), S!B2,\"a\")"),
      formula,
      "S",
    ),
  ).toBe(true);
  for (const other of [
    '=QF.SPD(Data!A1,B2,"a")',
    '=QF.SPD(Data!A1#,B2,"A")',
    '=QF.SPD(Data!A1#,$B2,"a")',
  ])
    expect(isSameFormula(other, formula, "S")).toBe(false);
});
