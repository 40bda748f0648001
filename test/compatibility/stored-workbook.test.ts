import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseAddress } from "../../src/workbook/address";
import { thaw } from "../../src/workbook/frozen/thaw";
import { importMyMethods, listMyMethods } from "../../src/workbook/my-methods";
import { fingerprintOf, fingerprintsAgree } from "../../src/workbook/records/cell-text";
import { listReports } from "../../src/workbook/results/reports";
import { verify } from "../../src/workbook/results/verify";
import { openExcel } from "../host/node";
import { runtime } from "../support/run";

// The files in stored/ are what people's workbooks hold. They are never changed: a new format gets a new file.
const stored = (name) => readFileSync(join(__dirname, "stored", name), "utf8");

let host, workbook;
beforeAll(async () => ({ host, workbook } = await openExcel()));
beforeEach(() => {
  host.edit("reset");
  const sheets = Object.entries<object>(JSON.parse(stored("records-1.json")));
  for (const [name] of sheets.slice(1)) host.edit("addSheet", name);
  for (const [name, cells] of sheets) {
    for (const [address, cell] of Object.entries(cells))
      host.enter(`'${name}'!${address}`, [
        [typeof cell === "string" && cell[0] !== "=" ? `'${cell}` : cell],
      ]);
  }
});

const SAVED = { title: "Tägliche Renditen", method: "RETURNS", settings: { order: "oldest" } };

test("format 1 of a report is listed and verified", async () => {
  const { reports, refused } = await listReports(workbook, {});
  expect([
    refused,
    reports.map(({ sources }) => sources.map(({ address, state }) => [address, state])),
  ]).toEqual([[], [[["Sheet1!A2:A3", "same"]]]]);
  expect(await verify({ workbook, runtime }, reports[0], {})).toMatchObject({
    ...{ agreement: expect.stringMatching(/identical|rounding/), compared: 2, edited: [] },
  });
});

test("format 1 of frozen formulas thaws", async () => {
  expect(await thaw(workbook, {}, {})).toEqual({ thawed: 2, held: [], refused: [] });
  expect(["C1", "E1", "G1"].map((address) => host.formula(address))).toEqual([
    "=QF.RETURNS($A$1:$A$6)",
    "=SUM(C1#)",
    '=QF.STABLE_RAND(2,2,0,1,0,"columns=2")',
  ]);
});

test("format 1 of a saved method, and of their export, is read", async () => {
  expect(await listMyMethods(workbook)).toEqual([
    { ...SAVED, ranges: { prices: parseAddress("A1:A6", "Sheet1") } },
  ]);
  host.edit("reset");
  await importMyMethods(workbook, stored("my-methods-1.json"));
  expect(await listMyMethods(workbook)).toEqual([{ ...SAVED, ranges: {} }]);
});

test("a fingerprint is what the manual says", async () => {
  const sha = (text) => createHash("sha256").update(text).digest("hex");
  const range = [
    ["a", 1 / 3, null],
    [null, true, { error: "#N/A" }],
    [null, null, null],
  ];
  const digest = sha(sha('\n"a",3.33333333333333e-1\n,true,#N/A')).slice(0, 16);
  expect(await fingerprintOf(range)).toBe(digest + digest);
});

test("a fingerprint survives either way of rounding to 15 digits, and no other change", async () => {
  // This double lies just below its shortest decimal.
  const number = 0.8327879335222255;
  expect(number.toPrecision(15)).toBe("0.832787933522225");
  const original = await fingerprintOf([[number]]);
  const agrees = async (saved) => fingerprintsAgree(await fingerprintOf([[saved]]), original);
  const saved = [0.832787933522224, 0.832787933522225, 0.832787933522226, 0.832787933522227];
  expect(await Promise.all(saved.map(agrees))).toEqual([false, true, true, false]);
});
