import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findSheet, valuesIn } from "../../src/files/book";
import { readWorkbook } from "../../src/files/xlsx/read";
import { writeXlsx } from "../../src/files/xlsx/write";
import { exampleQuotes } from "../../src/methods/surfaces/example-quotes";
import { parseAddress } from "../../src/workbook/address";
import { screenshot } from "../support/browser";
import { describeInBrowser, eventually } from "../support/browser-suite";
import { expectSameCells, gridOf, paneOf } from "../support/pages";
import { filesOf, reload } from "../support/playground-files";
import { run } from "../support/run";

const FOREIGN = readFileSync(join(__dirname, "../reference/foreign-workbook.xlsx"));

const enter = (page, address, formula) =>
  page.evaluate(
    ([area, text]: any) => (window as any).workbook.setFormula(area, text),
    [parseAddress(address, "Start"), formula],
  );
const sheetNames = (page) => page.evaluate(() => (window as any).workbook.sheetNames());

describeInBrowser("the playground's files", ({ openPlayground }) => {
  test("formulas, spills, a report and a model survive saving, a reload and opening", async () => {
    const page = await openPlayground();
    const [grid, pane, files] = [gridOf(page), paneOf(page), filesOf(page)];
    await pane.open("Fit a stable law");
    await pane.press("Try an example");
    await pane.press("Write a report sheet");
    await pane.see("Wrote the sheet");
    await grid.addSheet("Work");
    await grid.enter("Work!E1", [["=1+1"], ["007"], [true], [0.1 + 0.2]]);
    await enter(page, "Work!A1", "=QF.STABLE_RAND(3,1.5,0)");
    await enter(page, "Work!C1", "=SUM(A1#)");
    const model = await run("DSFM_FIT", exampleQuotes());
    await grid.enter("Work!G1", model);
    await enter(page, "Work!C2", `=QF.DSFM_VOL(G1:G${model.length},1,0.2)`);
    // It is saved while these still calculate.
    const bytes = await files.save();

    const draws = await run("STABLE_RAND", 3, 1.5, 0);
    const [[volatility]] = await run("DSFM_VOL", model, 1, 0.2);
    const expected = [
      [draws[0][0], "", draws[0][0] + draws[1][0] + draws[2][0], "", "=1+1"],
      [draws[1][0], "", volatility, "", "007"],
      [draws[2][0], "", "", "", true],
      ["", "", "", "", 0.1 + 0.2],
    ];
    const { book, lost } = readWorkbook("saved.xlsx", bytes);
    const [work, report] = ["Work", "STABLEFIT report"].map((name) => findSheet(book, name));
    expect([...lost, await files.notice()]).toEqual([""]);
    expectSameCells(valuesIn(work, parseAddress("A1:E4", "Work")), expected);
    expect([work.cells[0][0], work.cells[0][2], work.cells[0][4]]).toEqual([
      expect.objectContaining({
        formula: "=QF.STABLE_RAND(3,1.5,0)",
        spill: { rows: 3, columns: 1 },
      }),
      expect.objectContaining({ formula: "=SUM(A1#)" }),
      { value: "=1+1" },
    ]);
    expect(report.pictures.length).toBeGreaterThan(0);
    expect(findSheet(book, "QF records").hidden).toBe(true);

    const address = "'STABLEFIT report'!A1:AZ60";
    const [shown, names] = [await grid.values(address), await sheetNames(page)];
    const expectTheSame = async (work) => {
      await eventually(async () => expectSameCells(await grid.values("Work!A1:E4"), work));
      await eventually(async () => expect(await grid.values(address)).toEqual(shown));
      expect(await sheetNames(page)).toEqual(names);
    };
    // The reload comes before the change has been kept.
    await grid.enter("Work!D4", [["new"]]);
    page.on("dialog", (dialog) => dialog.accept());
    await reload(page);
    await expectTheSame(expected.with(3, expected[3].with(3, "new")));
    await grid.select("'STABLEFIT report'!A1");
    await screenshot(page, "reloaded-report");

    await files.open("saved.xlsx", bytes, "Cancel");
    expect(await grid.values("Work!D4")).toEqual([["new"]]);
    await files.open("saved.xlsx", bytes, "Discard changes");
    await expectTheSame(expected);
    expect(readWorkbook("again.xlsx", await files.save()).book).toEqual(book);
    await grid.select("'STABLEFIT report'!A1");
    await screenshot(page, "opened-report");

    work.cells[0][2].value = 1234;
    await files.open("stale.xlsx", writeXlsx(book));
    await page.getByText("Other results than in the file: 1 formula (Work!C1).").waitFor();
  });

  test("it opens another program's workbook and says what it cannot keep, and adds CSV as a sheet", async () => {
    const page = await openPlayground();
    const [grid, files] = [gridOf(page), filesOf(page)];
    await files.open("cut.xlsx", FOREIGN.subarray(0, 2000));
    expect(await files.notice()).toMatch("cut.xlsx: it is damaged");
    expect(await sheetNames(page)).toContain("Portfolio");

    await files.open("foreign.xlsx", FOREIGN);
    const notice = await files.notice();
    for (const words of [
      "charts",
      "conditional formats",
      "notes",
      "1 formula with BDP",
      "another workbook",
    ])
      expect(notice).toContain(words);
    const [[price]] = await run("BS_PRICE", "call", 100.5, 100, 1, 0.03, 0.2);
    await eventually(async () =>
      expectSameCells(await grid.values("'Bob''s data'!E1:E3"), [[301.5 * 0.03], [price], [0.75]]),
    );
    await screenshot(page, "opened-foreign");
    await grid.type("'Bob''s data'!B2", "110");
    await eventually(async () =>
      expectSameCells(await grid.values("'Bob''s data'!E1"), [[311 * 0.03]]),
    );

    const csv =
      "Kurse\r\nDatum;Kurs;Börse\r\n02.01.2024;1.234,5;=A1\r\n03.01.2024;-0,25;München\r\n";
    await files.open("kurse [neu].csv", Buffer.from(csv, "latin1"));
    expect(await grid.values("'kurse  neu'!A2:C4")).toEqual([
      ["Datum", "Kurs", "Börse"],
      [45293, 1234.5, "=A1"],
      [45294, -0.25, "München"],
    ]);
    expect(await files.notice()).toMatch("Windows-1252");
    await screenshot(page, "opened-csv");

    const [saved, original] = [await files.save(), FOREIGN].map(
      (bytes) => readWorkbook("book.xlsx", bytes).book,
    );
    expect(saved.names).toEqual(original.names);
    expect(saved.sheets.map(({ hidden }) => hidden)).toEqual([false, true, false]);
    const looks = ({ cells, merges, frozen, columns }) => [
      cells[0][0],
      cells[1][0],
      merges,
      frozen,
      columns[0],
    ];
    expect(looks(saved.sheets[0])).toEqual(looks(original.sheets[0]));
  });
});
