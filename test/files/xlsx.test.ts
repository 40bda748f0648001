import { utils, write } from "@e965/xlsx";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cellOf, newSheet } from "../../src/files/book";
import { dataSheet } from "../../src/files/data-sheet";
import { mayUseArrays, storedFormula, typedFormula } from "../../src/files/xlsx/formula";
import { readWorkbook } from "../../src/files/xlsx/read";
import { writeXlsx } from "../../src/files/xlsx/write";

const FOREIGN = readFileSync(join(__dirname, "../reference/foreign-workbook.xlsx"));
const bookOf = (bytes) => readWorkbook("book.xlsx", bytes).book;

function edited(bytes, part, change) {
  const files = unzipSync(bytes);
  return zipSync({ ...files, [part]: strToU8(change(strFromU8(files[part]))) });
}

test.each([
  ['=QF.SPD(A1:E9,"QF.X( A1#")', '_xldudf_QF_SPD(A1:E9,"QF.X( A1#")'],
  ["=SUM('It''s A1#'!$B$2#,C3#)", "SUM(_xlfn.ANCHORARRAY('It''s A1#'!$B$2),_xlfn.ANCHORARRAY(C3))"],
  ["=STDEV.S(FILTER(A:A,B:B))+STDEV(A:A)", "_xlfn.STDEV.S(_xlfn._xlws.FILTER(A:A,B:B))+STDEV(A:A)"],
  ["=LET(x,{1,2},y,x*2,y+Rate)", "_xlfn.LET(_xlpm.x,{1,2},_xlpm.y,_xlpm.x*2,_xlpm.y+Rate)"],
  ["=@A1:A9*2", "_xlfn.SINGLE(A1:A9)*2"],
])("%s has its spelling in a file", (typed, stored) => {
  expect([storedFormula(typed), typedFormula(stored)]).toEqual([stored, typed]);
});

test("a formula is marked as dynamic unless it surely uses no array", () => {
  const plain = ["=A1*$B$2+1E-3", "=SUM(A1:A9)/2", "=ISREF('a b'!A1:B2)", '=IF(A1>0,"a:b",0)'];
  const dynamic = [
    "=SUM(A1:A3*B1:B3)",
    "=Prices*2",
    "=QF.BS_PRICE(A1)",
    "=SUM(A1#)",
    "=SEQUENCE(A1)",
  ];
  expect([plain.filter(mayUseArrays), dynamic.filter(mayUseArrays)]).toEqual([[], dynamic]);
});

test("a workbook from openpyxl is read with its looks and names, and with what is left behind", () => {
  const { book, lost } = readWorkbook("foreign.xlsx", FOREIGN);
  const [{ cells, frozen, columns, merges }, settings] = book.sheets;
  expect(cells[0][0].style).toEqual({
    ...{ bold: true, color: "#0f6cbd", fill: "#fff4ce", align: "center" },
    borders: { bottom: { line: "double", color: "#000000" } },
  });
  expect(cells.slice(1, 4).map((row) => row.slice(0, 3).map(({ value }) => value))).toEqual([
    [45293, 100.5, "=not a formula"],
    [45294, 101.25, "007"],
    [45295, 99.75, { error: "#N/A" }],
  ]);
  // openpyxl calculates nothing, and a missing value must not be read as zero.
  expect(cells[1][4]).toEqual({
    ...{ value: null, uncalculated: true },
    formula: '=QF.BS_PRICE("call",B2,100,1,Rate,0.2)',
  });
  expect([frozen, columns[0].size, merges.length, settings.hidden]).toEqual([
    ...[{ rows: 1, columns: 0 }, 140, 1, true],
  ]);
  expect(book.names).toContainEqual({ name: "Prices", formula: "='Bob''s data'!$B$2:$B$4" });
  expect([...lost].sort()).toEqual(["charts", "conditional formats", "notes and comments"]);
});

test("what is written is read back exactly, and no text becomes a formula", () => {
  const sheet = newSheet("A & <B>");
  const texts = ["=1+1", "+A1", "#N/A", " x\ty\n", "_x0041_ \x01", "&lt;<b>\"'", "😀é", "1e5"];
  const values = [...texts, 0.1 + 0.2, 5e-324, -1.7e308, false, { error: "#DIV/0!" }];
  values.forEach((value, i) => (cellOf(sheet, i, 0).value = value));
  const spill = { rows: 2, columns: 1 };
  Object.assign(cellOf(sheet, 0, 2), { value: "a<é", formula: '=QF.DEA(A1,"é<&")', spill });
  cellOf(sheet, 1, 2).value = 2;
  const names = [{ name: "Own", formula: "='A & <B>'!$C$1#", sheet: sheet.name, hidden: true }];
  const book = { sheets: [{ ...sheet, columnWidth: 70 }], names, active: sheet.name };
  const bytes = writeXlsx(book);
  expect(bookOf(bytes)).toEqual(book);
  const xml = strFromU8(unzipSync(bytes)["xl/worksheets/sheet1.xml"]);
  expect(xml.match(/<c [^>]*><f[^>]*>/g)).toEqual([
    '<c r="C1" t="str" cm="1"><f t="array" ref="C1:C2">',
  ]);
});

test("dates of the 1904 system keep their day", () => {
  const shifted = edited(FOREIGN, "xl/workbook.xml", (xml) =>
    xml.replace("<workbookPr", '<workbookPr date1904="1"'),
  );
  const [date, price] = bookOf(shifted).sheets[0].cells[1];
  expect([date.value, price.value]).toEqual([45293 + 1462, 100.5]);
});

test.each(["xls", "xlsb", "ods"] as const)("the values of .%s are read", (bookType) => {
  const file = write(utils.book_new(utils.aoa_to_sheet([["x", 1.5]]), "Data"), {
    type: "buffer",
    bookType,
  });
  const { book, lost } = readWorkbook("book", file);
  expect(book.sheets[0].cells[0].map(({ value }) => value)).toEqual(["x", 1.5]);
  expect([...lost]).toEqual([expect.stringContaining("formulas")]);
});

test("a damaged file, another kind of archive, and one that unpacks without end are refused", () => {
  const { "xl/worksheets/sheet1.xml": sheet, ...rest } = unzipSync(FOREIGN);
  for (const bytes of [FOREIGN.subarray(0, 3000), zipSync({ "a.txt": sheet }), zipSync(rest)])
    expect(() => bookOf(bytes)).toThrow("book.xlsx: it is damaged, or is no workbook");
  const huge = Buffer.from(FOREIGN);
  // The unpacked size of the first part, in the archive's directory.
  huge.writeUInt32LE(2e9, huge.indexOf("PK\x01\x02", 0, "latin1") + 24);
  expect(() => bookOf(huge)).toThrow("unpacks to over 400 MB");
});

test("text becomes dates only where day and month cannot be swapped", () => {
  const table = [
    ["sure", "doubtful", "old"],
    ["01/02/2024", "01/02/2024", "1899-01-02"],
    ["13/02/2024", "03/02/2024", "1950-01-02"],
  ];
  const { cells } = dataSheet("Data", table, { dates: true });
  expect(cells[1].map(({ value }) => value)).toEqual([45323, "01/02/2024", "1899-01-02"]);
});
