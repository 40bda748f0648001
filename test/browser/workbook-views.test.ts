import { readFileSync } from "node:fs";
import { exampleFirms } from "../../src/methods/credit/example-firms";
import { examplePrices } from "../../src/methods/example-data";
import { METHOD_NAMES } from "../../src/methods/registry";
import { expectAccessible } from "../support/accessibility";
import { screenshot } from "../support/browser";
import { describeInBrowser, eventually } from "../support/browser-suite";
import { hostOf, paneOf } from "../support/pages";

describeInBrowser("the workbook's views under Microsoft's client, 320 px wide", ({ openAddin }) => {
  async function open(options = {}) {
    const page = await openAddin(options, { permissions: ["clipboard-read", "clipboard-write"] });
    const [host, pane] = [hostOf(page), paneOf(page)];
    /** Sees that nothing is too wide or inaccessible, and takes a picture in each theme. */
    const look = async (name) => {
      expect([name, await pane.shown.evaluate((e) => e.scrollWidth - e.clientWidth)]).toEqual([
        name,
        0,
      ]);
      await expectAccessible(page, name);
      for (const colorScheme of process.env.QF_SCREENSHOTS ? (["dark", "light"] as const) : []) {
        await page.emulateMedia({ colorScheme });
        await screenshot(page, `${name}-${colorScheme}`);
      }
    };
    const press = (card, name) =>
      pane.card(card).getByRole("button", { name, exact: true }).click();
    return { page, host, pane, look, press };
  }

  test("Results marks, reopens, reruns and verifies a report, and My methods keeps its settings", async () => {
    const { page, host, pane, look, press } = await open();
    const report = "VAR_COPULA report";
    const fields = () =>
      Promise.all(["Prices", "Positions", "Level"].map((name) => pane.field(name).inputValue()));
    await host.enter("A1", examplePrices(300));
    await host.enter("F1", [[5], [3], [2]]);
    await pane.tab("Results");
    await pane.see("None yet. Fits like");
    await look("results-empty");
    await pane.tab("Methods");
    await pane.open("Value at risk with a copula");
    await pane.field("Prices").fill("A1:D301");
    await pane.field("Positions").fill("F1:F3");
    await pane.field("Level").fill("0.975");
    await pane.press("Options");
    await pane.choose("Copula", "gumbel");
    await pane.press("Options (1 set)");
    await pane.press("Save to My methods");
    await pane.field("Name for these settings").fill("Daily <b>desk</b> risk");
    await look("save-method");
    await pane.press("Save");
    await pane.see("Saved “Daily <b>desk</b> risk”");
    await pane.press("Run");
    await pane.press("Write a report sheet");
    await pane.see("Wrote the sheet");
    await pane.field("Level").fill("0.9");
    await pane.press("All methods");

    await host.edit("insertRows", "Sheet1!A1", 2);
    await host.edit("renameSheet", "Sheet1", "Market data");
    await pane.tab("Results");
    await pane.card(report).getByText("Inputs unchanged").waitFor();
    await press(report, "Verify");
    await pane.see(/All \d+ values agree with a fresh calculation, to 15 digits/);
    await look("results-verified");
    await host.enter("'Market data'!F4", [[30]]);
    await pane.press("Refresh");
    await pane.see("'Market data'!F3:F5 has changed");
    expect(await pane.shown.getByText("Verified.").count()).toBe(0);
    await press(report, "Verify");
    await pane.see("Not verified.");
    await look("results-changed");
    await press(report, "Rerun");
    await pane.card(`${report} 2`).getByText("Inputs unchanged").waitFor();
    await press(report, "Go to");
    await eventually(async () => expect(await page.evaluate("host.book.active.name")).toBe(report));
    await press(report, "Reopen");
    const expected = ["'Market data'!A3:D303", "'Market data'!F3:F5", "0.975"];
    await eventually(async () => expect(await fields()).toEqual(expected));
    await pane.field("Level").fill("0.9");
    await pane.press("All results");

    await pane.tab("Methods");
    await pane.see("My methods");
    await look("tree");
    await pane.open("Daily <b>desk</b> risk");
    await eventually(async () => expect(await fields()).toEqual(expected));
    await pane.press("Options (1 set)");
    expect(await pane.shown.getByRole("combobox", { name: /^Copula/ }).inputValue()).toBe("gumbel");
    await pane.press("All methods");
    await pane.tab("Share");
    await pane.see("QF.VAR_COPULA");
    await pane.press("Export");
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      pane.press("Save a file"),
    ]);
    await look("export");
    await pane.press("Delete Daily <b>desk</b> risk");
    await pane.press("Delete it?");
    await pane.see("Deleted “Daily");
    await pane.press("Import");
    await look("import");
    const buffer = Buffer.from(`\uFEFF${readFileSync(await download.path(), "utf8")}`, "utf16le");
    await pane.shown
      .locator("input[type=file]")
      .setInputFiles({ name: "m.json", mimeType: "", buffer });
    await pane.see("Imported 1 method.");

    await host.edit("deleteSheet", "Market data");
    await host.edit("deleteSheet", `${report} 2`);
    await host.enter("'QF records'!A20", [["scribble"]]);
    await pane.tab("Results");
    await pane.see("Sheet1!A1:D301 is gone");
    await pane.see("1 record on a hidden sheet cannot be read");
    await look("results-gone");
    await pane.press("Remove");
    await eventually(async () => expect(await pane.shown.getByRole("article").count()).toBe(1));
  });

  test("Share warns of an SVM, finishes a freeze that broke off, and asks before thawing over an edit", async () => {
    const { page, host, pane, look, press } = await open();
    await host.enter(
      "A1",
      exampleFirms(120).map((row) => row.map((cell) => cell ?? "")),
    );
    await host.enter("I1", [
      ["=QF.SVM_FIT(A1:F121,G1:G121)", "", "=QF.SVM_RATE(I1#,A1:F6)", "", "", "", "=SUM(K1#)"],
    ]);
    const formulas = await host.formulas();
    await host.edit("addSheet", "Signed off");
    await host.enter("'Signed off'!B2", [["=_xldudf_QF_STABLE_CDF(0,2,0)"]]);
    await eventually(async () => expect(await host.values("O1")).toEqual([[expect.any(Number)]]));
    const values = await host.values("I1:O6");
    await pane.tab("Results");
    await press("SVM model", "Use");
    await look("results-model");
    await page.keyboard.press("Escape");
    await pane.tab("Share");
    await pane.see("contains the ratios of some of the firms");
    await look("share");
    await pane.press("Freeze");
    await pane.see("Try Repair first.");
    await look("share-obstacle");
    await pane.tab("Check");
    await pane.press("Repair");
    await pane.see("Repaired 1 formula.");
    await pane.tab("Share");

    // Excel goes down once the first formula has been replaced.
    await page.evaluate(`{
      const { cells } = host.book.sheet("Sheet1");
      Object.defineProperty(host, "failFrom", { configurable: true, get: () => (cells.get("0,10").formula ? Infinity : 0) });
    }`);
    await pane.press("Freeze");
    await pane.see("Excel refused");
    await page.evaluate(`delete host.failFrom`);
    await pane.tab("Methods");
    await pane.tab("Share");
    await pane.see("Freezing was broken off.");
    await look("share-stopped");
    await pane.press("Finish");
    await pane.see("Froze 3 formulas. 1 other formula now names a range");
    await look("share-frozen");
    expect([await host.formulas(), await host.values("I1:O6")]).toEqual([
      { "Sheet1!O1": "=SUM(K1:M6)" },
      values,
    ]);

    await host.enter("L3", [[0.5]]);
    await pane.press("Thaw");
    await pane.see("Its cells have been edited since");
    await look("share-held");
    expect(await host.values("L3")).toEqual([[0.5]]);
    await press("Sheet1!K1:M6", "Thaw anyway");
    await pane.see(/^Thawed 1 formula\.$/);
    expect(await host.formulas()).toEqual({
      ...formulas,
      "Signed off!B2": "=QF.STABLE_CDF(0,2,0)",
    });
    await eventually(async () => expect(await host.values("I1:O6")).toEqual(values));
  });

  test("Check this Excel runs every method's example, and gives a report to copy", async () => {
    const { page, pane, look } = await open({ blank: 0 });
    await pane.tab("Check");
    await pane.see("Run the check");
    await look("check");
    await pane.press("Run the check");
    await pane.shown.getByRole("button", { name: "Copy" }).click({ timeout: 560_000 });
    await pane.see("Copied.");
    await look("checked");
    const text = await page.evaluate(() => navigator.clipboard.readText());
    expect(text).toContain(`${METHOD_NAMES.length} of ${METHOD_NAMES.length} examples agree.`);
    expect(text).toContain("Blank cells (quirk): They arrive as 0.");
    expect(text).toContain("Error cells (good)");
    expect(await page.evaluate("host.book.sheets.length")).toBe(1);
  }, 600_000);
});
