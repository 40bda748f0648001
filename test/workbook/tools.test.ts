import { loadMethod } from "../../src/methods/registry";
import { parseAddress } from "../../src/workbook/address";
import { checkExcel, checkText } from "../../src/workbook/check/check";
import {
  deleteMyMethod,
  exportMyMethods,
  importMyMethods,
  listMyMethods,
  saveMyMethod,
} from "../../src/workbook/my-methods";
import { repair } from "../../src/workbook/repair";
import { openExcel } from "../host/node";
import { runtime } from "../support/run";

let host, workbook, calculated;
beforeAll(async () => ({ host, workbook, calculated } = await openExcel({ blank: 0 })));
beforeEach(() => host.edit("reset"));

test("long texts are written and read in requests that Excel takes", async () => {
  const rows = Array.from({ length: 200 }, (_, i) => [String(i).padEnd(30_000, "x")]);
  const area = parseAddress("A1:A200", "Sheet1");
  await workbook.write(area, rows);
  expect(JSON.stringify((await workbook.inspect([area]))[0].values) === JSON.stringify(rows)).toBe(
    true,
  );
});

test("Repair enters again what Excel could not bind, and names what it cannot mend", async () => {
  const good = "=QF.STABLE_CDF(0,2,0)";
  host.edit("addSheet", "Locked");
  host.enter("A1", [
    [good],
    [good],
    ["=_xldudf_QF_STABLE_CDF(0,2,0)"],
    [String.raw`='C:\Add-ins\Other.xlam'!_xldudf_QF_STABLE_CDF(0,2,0)`],
    ["=[1]!_xldudf_QF_STABLE_CDF(0,2,0)"],
    ["=QF.STABLE_CFD(0,2,0)"],
    ["=QF.STABLE_CDF(misspelt,2,0)"],
    ["=_xldudf_OTHER_PRICE(1)"],
    ["'=_xldudf_QF_SPD(1)"],
  ]);
  host.enter("Locked!A1", [["=_xldudf_QF_STABLE_CDF(0,2,0)"]]);
  host.edit("protect", "Locked");
  host.edit("unbind", "A2");
  await calculated();
  const { formulas, repaired, left } = await repair(workbook, {});
  expect([
    formulas,
    repaired,
    ...left.map(({ address, reason }) => `${address}: ${reason}`),
  ]).toEqual([
    8,
    4,
    "Sheet1!A6: This QF has no QF.STABLE_CFD. Update QF, or did you mean QF.STABLE_CDF?",
    "Locked!A1: Its sheet is protected.",
    expect.stringMatching(/^Sheet1!A7: It still shows #NAME\?/),
  ]);
  expect(host.values("A1:A5").flat()).toEqual(new Array(5).fill(0.5));
  expect([host.formula("A4"), host.formula("A8"), host.formula("A9")]).toEqual([
    good,
    "=_xldudf_OTHER_PRICE(1)",
    undefined,
  ]);
});

describe("My methods", () => {
  const risk = {
    title: "Tägliches VaR",
    method: "VAR_COPULA",
    settings: { copula: "t" },
    ranges: { prices: parseAddress("A1:D9", "Sheet1") },
  };
  const titles = async () => (await listMyMethods(workbook)).map(({ title }) => title);

  test("they follow their ranges, and are replaced and deleted by title", async () => {
    await saveMyMethod(workbook, risk);
    await saveMyMethod(workbook, { ...risk, title: "Other" });
    await saveMyMethod(workbook, { ...risk, settings: { copula: "gumbel" } });
    await deleteMyMethod(workbook, "other");
    host.edit("insertRows", "A1", 2);
    host.edit("renameSheet", "Sheet1", "Data");
    expect(await listMyMethods(workbook)).toEqual([
      {
        ...risk,
        settings: { copula: "gumbel" },
        ranges: { prices: parseAddress("A3:D11", "Data") },
      },
    ]);
  });

  test("an import replaces nothing, and adds nothing twice", async () => {
    await saveMyMethod(workbook, risk);
    const text = exportMyMethods(await listMyMethods(workbook));
    host.edit("reset");
    await saveMyMethod(workbook, { ...risk, settings: {} });
    expect([
      await importMyMethods(workbook, `\uFEFF${text}\r\n`),
      await importMyMethods(workbook, text),
    ]).toEqual([1, 0]);
    expect((await listMyMethods(workbook))[1]).toEqual({
      ...risk,
      title: "Tägliches VaR (2)",
      ranges: {},
    });
  });

  test.each([
    ["a,b", 'not what "Export" wrote'],
    ['{"format":"QF methods","version":1,"methods":[{"title":"x"', "or not all of it"],
    ['{"format":"QF methods","version":2}', "have format 2"],
    [
      '{"format":"QF methods","version":1,"methods":[{"title":"x","method":"SPD","settings":{}},{"title":7}]}',
      'damaged, at "methods.1.title"',
    ],
  ])("%s is refused whole", async (text, message) => {
    await expect(importMyMethods(workbook, text)).rejects.toThrow(message);
    expect(await titles()).toEqual([]);
  });
});

describe("Check this Excel", () => {
  const some = () => Promise.all(["RETURNS", "BS_PRICE", "STABLE_PDF"].map(loadMethod));

  test("it finds that blanks arrive as 0, and names a formula whose result comes back wrong", async () => {
    const garbling = Object.create(workbook);
    garbling.setFormula = (area, formula) =>
      workbook.setFormula(
        area,
        formula.replace("STABLE_PDF", "STABLE_CDF").replace("RETURNS", "GONE"),
      );
    const report = await checkExcel(garbling, runtime, await some(), {});
    expect(report.findings.map(({ rating }) => rating)).toEqual([
      "quirk",
      "good",
      "good",
      "good",
      "good",
      "good",
    ]);
    expect(checkText(report, "")).toMatch(
      /Excel 16\.0.*Blank cells \(quirk\): They arrive as 0.*1 of 3 examples agree\.\nQF.RETURNS: The formula gave #NAME\?\.\nQF.STABLE_PDF: At row 1, column 1 the formula gave .*Agree: BS_PRICE$/s,
    );
    expect(host.book.sheets.map(({ name }) => name)).toEqual(["Sheet1"]);
  });

  test("when it is cancelled, it removes its own sheet and no other", async () => {
    host.edit("addSheet", "QF check");
    const controller = new AbortController();
    const watch = {
      signal: controller.signal,
      onProgress: ({ stage }) => /examples/.test(stage) && controller.abort(),
    };
    await expect(checkExcel(workbook, runtime, await some(), watch)).rejects.toBeDefined();
    expect(host.book.sheets.map(({ name }) => name)).toEqual(["Sheet1", "QF check"]);
  });
});
