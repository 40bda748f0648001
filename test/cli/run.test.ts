import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Terminal } from "../../src/cli/run/terminal";
import { sortWords } from "../../src/cli/run/words";
import { isoDate } from "../../src/cells/date-text";
import { valuesIn } from "../../src/files/book";
import { dataSheet } from "../../src/files/data-sheet";
import { readWorkbook } from "../../src/files/xlsx/read";
import { writeXlsx } from "../../src/files/xlsx/write";
import { loadMethod } from "../../src/methods/registry";
import { exampleQuotes } from "../../src/methods/surfaces/example-quotes";
import { parseAddress } from "../../src/workbook/address";
import { fingerprintOf } from "../../src/workbook/records/cell-text";
import { qfIn, scratchFolder } from "../support/command";
import { describeRealData } from "../support/real-data";
import { run } from "../support/run";

const folder = scratchFolder();
const qf = (...args) => qfIn(folder, ["run", ...args]);
const save = (file, content) => writeFileSync(join(folder, file), content);
const csv = (rows) => rows.map((row) => row.join()).join("\n");
const bookIn = (file) => readWorkbook(file, readFileSync(join(folder, file))).book;

function rowsOf(...args) {
  const { status, stdout, stderr } = qf(...args, "--format", "json", "-q");
  expect([status, stderr]).toEqual([0, ""]);
  return JSON.parse(stdout).rows;
}

// Newest first, so that losing the dates would turn the returns around.
const PRICES = [
  ["date", "DAX", "SMI", "X1"],
  ["2024-01-04", 121, 40, 1],
  ["2024-01-03", 110, 50, 2],
  ["2024-01-02", 100, 25, 4],
];

beforeAll(() => {
  save("prices.csv", `Closing prices\n${csv(PRICES)}`);
  const sheets = [
    dataSheet("My data", PRICES, { dates: true }),
    dataSheet("Other", [[1]], { dates: false }),
  ];
  save(
    "book.xlsx",
    writeXlsx({ sheets, names: [{ name: "Dax", formula: "='My data'!$A$1:$B$4" }] }),
  );
  copyFileSync(join(__dirname, "../reference/foreign-workbook.xlsx"), join(folder, "foreign.xlsx"));
});

test("values, fractions, negative numbers, cells in braces and columns are arguments", async () => {
  expect(
    rowsOf("qf.bs_price", "put", 100, "{90;110}", "62/365", -0.01, "20%", "output=delta"),
  ).toEqual(await run("BS_PRICE", "put", 100, [[90], [110]], 62 / 365, -0.01, 0.2, "output=delta"));
  save("chain.csv", "type,strike\ncall,90\nput,110\n");
  expect(
    rowsOf("BS_PRICE", "chain.csv:type", 100, "chain.csv:strike", 1, 0, "volatility=0.2"),
  ).toEqual(await run("BS_PRICE", [["call"], ["put"]], 100, [[90], [110]], 1, 0, 0.2));
});

test("words are sorted into arguments and options, also where parameters look like options", async () => {
  const method = await loadMethod("VAR_COPULA");
  expect(sortWords(method, ["a.csv", "seed=2", "Level=0.95", "b.csv", "copula=t; df=4"])).toEqual({
    args: ["a.csv", "b.csv", "0.95"],
    options: ["seed=2", "copula=t; df=4"],
  });
  expect(sortWords(method, ["a.csv", "DAX=1; SMI=2", "sede=2", "options=o.csv"])).toEqual({
    args: ["a.csv", "DAX=1; SMI=2", undefined],
    options: ["o.csv", "sede=2"],
  });
});

test.each([
  "prices.csv:DAX",
  "prices.csv:1,2",
  "prices.csv:A2:B5",
  "book.xlsx:My data!dax",
  "book.xlsx:'My data'!A:B",
  "book.xlsx:Dax",
])("%s is the prices with their dates", (argument) => {
  const { stdout } = qf("RETURNS", argument, "--format=csv");
  expect(stdout.replace(/(0\.1)0{9,}\d*|0\.09{9,}\d*/g, "0.1")).toBe(
    "date,DAX\n2024-01-04,0.1\n2024-01-03,0.1\n",
  );
});

test("standard input is a file, a header goes before an address, and text lines up", () => {
  expect(qfIn(folder, ["run", "RETURNS", "-:X1"], csv(PRICES)).stdout).toBe(
    "date          X1\n2024-01-04  -0.5\n2024-01-03  -0.5\n",
  );
});

test("a label stays text in CSV and in a report, and warnings go to the error stream", () => {
  save("units.csv", "unit,staff,loans\n=cmd|x,1,2\nZürich,2,2\n");
  const args = ["DEA", "units.csv:unit,staff", "units.csv:loans", "--out"];
  expect(qf(...args, "scores.csv")).toEqual({
    status: 0,
    stdout: "",
    stderr: expect.stringMatching(/^qf: warning: /),
  });
  expect(readFileSync(join(folder, "scores.csv"), "utf8")).toMatch(
    /^\ufeffunit,efficiency\n'=cmd\|x,1\nZürich,/,
  );
  qf(...args, "scores.xlsx");
  const labels = bookIn("scores.xlsx")
    .sheets[0].cells.flat()
    .filter((cell) => cell?.value === "=cmd|x");
  expect(labels.length).toBeGreaterThan(0);
  expect(labels.map(({ formula }) => formula).filter(Boolean)).toEqual([]);
});

test("a model goes through a report and through CSV, and the report's record fits its data", async () => {
  const quotes = exampleQuotes().map(([date, ...rest], i) => [
    i && typeof date === "number" ? isoDate(date) : date,
    ...rest,
  ]);
  save("quotes.csv", csv(quotes));
  save("options.csv", "name,value\nstarts,1\n");
  const expected = await run("DSFM_VOL", await run("DSFM_FIT", quotes, 2, "starts=1"), 1, 0.2);
  for (const file of ["model.xlsx", "model.csv"]) {
    expect(qf("DSFM_FIT", "quotes.csv", 2, "options=options.csv", "-o", file).status).toBe(0);
    expect(rowsOf("DSFM_VOL", file, 1, 0.2)).toEqual(expected);
  }
  const [report, data, records] = bookIn("model.xlsx").sheets;
  expect([report.name, data.name, records.hidden]).toEqual(["DSFM_FIT report", "quotes", true]);
  const held = valuesIn(data, parseAddress(`A1:D${quotes.length}`, "quotes"));
  expect(records.cells[1][2].value).toContain(await fingerprintOf(held));
  const live = report.cells.flat().find((cell) => cell?.formula);
  expect([live.formula.slice(0, 12), typeof live.value]).toEqual(["=QF.DSFM_VOL", "number"]);
  qf("DSFM_FIT", join(folder, "quotes.csv"), "starts=1", "-o", "bare.xlsx", "--without-data");
  const { sheets } = bookIn("bare.xlsx");
  expect([sheets.length, sheets[0].cells[6][1].value]).toEqual([2, "quotes.csv"]);
});

test.each([
  [1, 'prices: there is no file "none.csv"', "RETURNS none.csv"],
  [1, 'prices.csv: no column is called "CAC". There are "date", "DAX"', "RETURNS prices.csv:CAC"],
  [1, 'book.xlsx: it has the sheets "My data", "Other"', "RETURNS book.xlsx"],
  [1, "E1 holds a formula without a saved value", "RETURNS foreign.xlsx:A1:E4"],
  [1, "volatility: 20 would be 2000%", "BS_PRICE call 100 100 1 0 20"],
  [2, 'Did you mean "STABLEFIT"', "STABELFIT prices.csv"],
  [2, "Did you mean --format?", "RETURNS prices.csv --fromat csv"],
  [2, "spot is missing", "BS_PRICE call"],
  [2, "is an input of this run", "RETURNS prices.csv --out ./prices.csv"],
  [3, "price", "IMPLIED_VOL call 100 100 1 0 200"],
])("exit code %i: %s", (status, message, words) => {
  const out = words.includes("--out") ? [] : ["--out", "never.csv"];
  expect(qf(...words.split(" "), ...out)).toEqual({
    status,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(join(folder, "never.csv"))).toBe(false);
});

test("progress shows on a terminal only, and is wiped before a note", async () => {
  const written = [true, false].map((isTTY) => ({ isTTY, columns: 80, write: jest.fn() }));
  const terminals = written.map((stream) => new Terminal(false, stream));
  await new Promise((resolve) => setTimeout(resolve, 120));
  for (const terminal of terminals) {
    terminal.progress(0.5, "Fitting");
    terminal.note("done");
  }
  expect(written.map(({ write }) => write.mock.calls.join(""))).toEqual([
    "\r[##########..........]  50% Fitting\x1b[K\r\x1b[Kqf: done\n",
    "qf: done\n",
  ]);
});

describeRealData("on files as their authors saved them", () => {
  const raw = (file) => join(process.env.QF_DATA_DIR, "raw", file);
  const numbers = (file, column) =>
    readFileSync(raw(file), "utf8")
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => [Number(line.split(";")[column].replace(",", "."))]);

  test.each([
    ["SP1997-2005s.txt", "", 0],
    ["SFEMoodydefault.csv", ":Ba", 5],
  ])("%s has decimal commas", async (file, columns, place) => {
    expect(rowsOf("STABLE_CDF", raw(file) + columns, 2, 0)).toEqual(
      await run("STABLE_CDF", numbers(file, place), 2, 0),
    );
  });
});
