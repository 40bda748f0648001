import fc from "fast-check";
import { readCsv } from "../../src/files/csv/read";
import { writeCsv } from "../../src/files/csv/write";

function read(given: string | Uint8Array, settings = {}, piece = 2 ** 16) {
  const bytes = Buffer.from(given as Uint8Array);
  const chunks = function* () {
    for (let at = 0; at < bytes.length; at += piece) yield bytes.subarray(at, at + piece);
  };
  return readCsv("file.csv", chunks, { mostCells: 1e6, wayOut: "Take less.", ...settings });
}
const rows = (given, settings?) => read(given, settings).rows;

const TEXT = 'date,firm,price\n2024-01-02,"Müller, Söhne €",1234.5\n2024-01-03,007,-0.25\n';
const GERMAN = "date;firm;price\n2024-01-02;Müller, Söhne €;1.234,5\n2024-01-03;007;-0,25\n";
const TABLE = [
  ["date", "firm", "price"],
  ["2024-01-02", "Müller, Söhne €", 1234.5],
  ["2024-01-03", "007", -0.25],
];
const western = (text) => Buffer.from(text.replace("€", "\x80"), "latin1");

test.each([
  ["UTF-8", TEXT],
  ["a byte-order mark", `\ufeff${TEXT}`],
  ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["UTF-16 with the high byte first", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ["UTF-16 without a mark", Buffer.from(TEXT, "utf16le")],
  ["Windows-1252", western(TEXT)],
  ["Windows line ends", TEXT.replaceAll("\n", "\r\n")],
  ["old Mac line ends", TEXT.replaceAll("\n", "\r")],
  ["mixed and doubled line ends", TEXT.replace("price\n", "price\r\r\n").replace("5\n", "5\r")],
  ["no last line end", TEXT.trim()],
  ["semicolons and decimal commas", GERMAN],
  ["tabs", GERMAN.replaceAll(";", "\t")],
  ["Excel's hint", `sep=;\n${GERMAN}`],
  ["spaces after commas", TEXT.replace(/,(?! )/g, ", ")],
  ["columns lined up by spaces", TEXT.replace(/,(?! )/g, "   ")],
  ["quoted thousands", TEXT.replace("1234.5", '"1,234.5"')],
])("a table is read the same with %s, also a byte at a time", (_, file) => {
  expect(rows(file)).toEqual(TABLE);
  expect(read(file, {}, Buffer.isBuffer(file) ? 6 : 1).rows).toEqual(TABLE);
});

test("a code page is reported as a guess and can be named, and a stray byte does not make one", () => {
  const polish = Buffer.from("city\n\xa3\xf3d\x9f\n", "latin1");
  expect([read(polish).guessedEncoding, read(TEXT).guessedEncoding]).toEqual([true, false]);
  expect(rows(polish, { encoding: "windows-1250" })[1]).toEqual(["Łódź"]);
  expect(rows(Buffer.concat([Buffer.from([0xff]), Buffer.from(TEXT)]))[1]).toEqual(TABLE[1]);
});

test("titles keep their rows, and R's row names get a column", () => {
  expect(rows(`Prices, daily\n\n${GERMAN}`)).toEqual([
    ["Prices, daily", null, null],
    [null, null, null],
    ...TABLE,
  ]);
  expect(rows('"a" "b"\n"1" 0.5 7\n"2" 1.5 8\n')).toEqual([
    [null, "a", "b"],
    [1, 0.5, 7],
    [2, 1.5, 8],
  ]);
});

test("a comma in a lone column is a decimal mark, unless the header has one too", () => {
  expect(rows("return\n-17,845\n0,3\n")).toEqual([["return"], [-17.845], [0.3]]);
  expect(rows("-0,5\n12,25\n")).toEqual([[-0.5], [12.25]]);
  expect(rows("a,b\n17,845\n1,3\n").slice(1)).toEqual([
    [17, 845],
    [1, 3],
  ]);
  expect(() => rows("17,845\n1,3\n")).toThrow(
    'file.csv: its line "17,845" is either one number or two',
  );
  expect(rows("17,845\n", { delimiter: "," })).toEqual([[17, 845]]);
});

test("a space within a name is no delimiter, but one between numbers with decimal commas is", () => {
  expect(rows("rating,sector,firm\nBB,Steel,Firm 1\nA,Retail,Firm 2\n")[2]).toEqual([
    "A",
    "Retail",
    "Firm 2",
  ]);
  expect(rows("date,name\n2020-01-31,Fund 1\n2020-02-29,Fund 2\n")[2]).toEqual([
    "2020-02-29",
    "Fund 2",
  ]);
  expect(rows("a b\n0,5 1,25\n0,75 2,5\n")[2]).toEqual([0.75, 2.5]);
});

test("1.234 follows the file's other numbers, and stays text where they do not tell", () => {
  expect(rows("a;b\n1.234;0,5\n")[1]).toEqual([1234, 0.5]);
  expect(rows("a;b\n1.234;0.5\n")[1]).toEqual([1.234, 0.5]);
  expect(rows("a,b\n1.234,5\n")[1]).toEqual([1.234, 5]);
  expect(rows("a;b\n1.234;5\n")[1]).toEqual(["1.234", 5]);
  expect(rows("a;b\n1.234;5\n", { decimal: "comma" })[1]).toEqual([1234, 5]);
});

test("a long file is read across its pieces, also within quoted line ends", () => {
  const table = Array.from({ length: 30_000 }, (_, i) => [i + 0.5, `line\n"${i % 7}"`]);
  expect(JSON.stringify(rows(writeCsv(table)))).toBe(JSON.stringify(table));
});

test.each([
  ["", "it is empty"],
  ["\n \n", "it is empty"],
  ['a,b\n1,2\n3,"4\n5,6\n', "row 3 has a quote that is not closed"],
  [
    "name,price\nA,1.5\nB,1,234.5\nC,2.5\n",
    'row 3 has 3 fields, but the table has 2 columns; "234.5"',
  ],
  ["%PDF\0\x01\x02 and more", "NUL bytes"],
  [Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), "UTF-32"],
  ["a,b\n".repeat(100), "over 99 cells. Take less."],
])("a file that cannot be read says why (%#)", (file, message) => {
  expect(() => rows(file, { mostCells: 99 })).toThrow(message);
});

test("written text never starts a formula, and text and numbers come back exactly", () => {
  expect(writeCsv([["=1+1", "+A1", "-x", "@SUM(A1)", " =A1", "a;=A1", -1.5, "plain"]])).toBe(
    "'=1+1,'+A1,'-x,'@SUM(A1),' =A1,a;'=A1,-1.5,plain\n",
  );
  const text = fc.string({ unit: fc.constantFrom(..."=+-@'\";,x\n\t") }).map((t) => `${t}y`);
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
  fc.assert(
    fc.property(text, number, (words, value) => {
      // Sixteen digits and more are taken for a code, and stay text.
      fc.pre(!/^\d{16,}$/.test(String(value)));
      const table = [
        ["label", "value"],
        [words.trim(), value],
      ];
      const written = writeCsv(table);
      expect(written.replace(/,-\d/, "")).not.toMatch(/(^|[;\t\n])[\s"]*[=+\-@]/);
      expect(rows(written, { delimiter: "," })).toEqual(table);
    }),
    { seed: 1, numRuns: 500 },
  );
});
