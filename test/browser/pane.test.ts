import { examplePrices } from "../../src/methods/example-data";
import { addressOf } from "../../src/workbook/address";
import { screenshot } from "../support/browser";
import { describeInBrowser, eventually } from "../support/browser-suite";
import { expectSameCells, hostOf, paneOf } from "../support/pages";
import { run } from "../support/run";

describeInBrowser("the pane under Microsoft's client, 320 px wide", ({ openAddin }) => {
  const prices = examplePrices(300);

  async function openRisk(options = {}, rows = prices) {
    const page = await openAddin(options);
    const [host, pane] = [hostOf(page), paneOf(page)];
    await host.enter("A1", rows);
    await host.enter("F1", [[5], [3], [2]]);
    await host.select("A:D");
    await pane.open("Value at risk with a copula");
    await pane.see(/rows, 3 assets/);
    await host.select("F1:F3");
    await pane.press("Use the selection for positions");
    await pane.see("3 positions, in the order of the assets, total 10");
    return { page, host, pane };
  }

  test("select, run, and insert a formula that guards its blanks", async () => {
    const rows = [prices[0], ...prices.slice(1).reverse().with(7, prices[293].with(1, ""))];
    const { page, host, pane } = await openRisk({ blank: 0 }, rows);
    await pane.see("300 rows, 3 assets, dated, newest first, 1 row with gaps");
    await pane.press("Options");
    await pane.choose("Copula", "gumbel");
    await pane.choose("Rotation", "180");
    await screenshot(page, "dialog");
    await pane.press("Run");
    await pane.shown.locator(".main-svg").first().waitFor();
    await pane.choose("Output", "contributions");
    await pane.shown.getByRole("cell", { name: "Energy" }).waitFor();
    await pane.press("Insert formula");
    await pane.see("Inserted the formula in Sheet1!H1:L4.");
    await screenshot(page, "inserted");
    const options = "copula=gumbel; rotation=180; output=contributions";
    expect(await host.formula("H1")).toBe(
      `=QF.VAR_COPULA(IF(A1:D301="","",A1:D301),F1:F3,,"${options}")`,
    );
    await eventually(async () =>
      expectSameCells(
        await host.values("H1:L4"),
        await run("VAR_COPULA", rows, [[5, 3, 2]], options),
      ),
    );
  });

  test("nothing is overwritten without asking, and a user's text stays text", async () => {
    const names = ["=1+1", "<b>bold</b>", "007"];
    const { page, host, pane } = await openRisk(
      {},
      prices.with(0, ["date", ...names.map((name) => `'${name}`)]),
    );
    await host.enter("I3", [["precious"]]);
    await pane.press("Run");
    await pane.choose("Output", "contributions");
    await pane.shown.getByRole("cell", { name: "<b>bold</b>" }).waitFor();
    await pane.field("Place at").fill("B5");
    await pane.press("Write values");
    await pane.see("would cover its own input");
    await pane.field("Place at").fill("H1");
    await pane.press("Write values");
    await pane.see("Sheet1!I3 is not empty.");
    await screenshot(page, "overwrite");
    await pane.press("Cancel");
    expect(await host.values("H3:I3")).toEqual([[null, "precious"]]);
    await pane.press("Write values");
    await pane.press("Replace");
    await pane.see("Wrote the values");
    expect((await host.values("H1:H4")).flat()).toEqual(["asset", ...names]);
  });

  test("a long run shows progress, and Cancel stops it", async () => {
    const { page, pane } = await openRisk();
    let ended = 0;
    page.workers().forEach((worker) => worker.on("close", () => ended++));
    await pane.press("Options");
    await pane.field("Horizon").fill("2500");
    await pane.press("Run");
    await pane.see(/Simulating, \d+%/);
    await screenshot(page, "progress");
    await pane.press("Cancel");
    await eventually(async () =>
      expect([ended, await pane.shown.getByRole("progressbar").count()]).toEqual([1, 0]),
    );
    await pane.field("Horizon").fill("");
    await pane.press("Run");
    await pane.see("Expected shortfall");
  });

  test("bad data and Excel's own refusals are explained", async () => {
    const { page, host, pane } = await openRisk();
    await host.select("A1:A3", "C1:C3");
    await pane.press("Use the selection for level");
    await pane.see("Select one block of cells");
    await page.evaluate("host.editMode = true");
    await pane.press("Run");
    await pane.shown.getByRole("alert").getByText("A cell is being edited").first().waitFor();
    await page.evaluate("host.editMode = false");
    await host.enter("C14", [[-0.012]]);
    await pane.press("Run");
    await pane.see('prices: row 14 of "Energy" is -0.012, but prices must be positive.');
    await screenshot(page, "error");
  });

  test("on the web, a formula on over 10,000 cells offers values, which go in pieces", async () => {
    const page = await openAddin({ web: true });
    const [host, pane] = [hostOf(page), paneOf(page)];
    const rows = (await run("STABLE_RAND", 30_000, 2, 0, 1, 100, "columns=10")) as number[][];
    await host.enter("A1", rows);
    await host.select("A1:J30000");
    await pane.open("Returns from prices");
    await pane.see("30,000 rows, 10 assets");
    await pane.press("Run");
    await pane.press("Insert formula");
    await pane.see("too much for one formula");
    await pane.press("Write values");
    await pane.see("Wrote the values to Sheet1!L1:U29999.");
    expectSameCells(await host.values("L29999:U29999"), await run("RETURNS", rows.slice(-2)));
    await pane.choose("Output", "observations");
    await pane.field("Place at").fill("Z1");
    await pane.shown.getByRole("cell", { name: "29,999" }).waitFor();
    await pane.press("Insert formula");
    await pane.see("This formula refers to 300,000 cells.");
    await pane.press("Write values instead");
    await eventually(async () =>
      expect([await host.values("Z1"), await host.formula("Z1")]).toEqual([[[29_999]], undefined]),
    );
  });

  test("a report holds values, native charts where Excel has the type, and pictures elsewhere", async () => {
    const page = await openAddin();
    const [host, pane] = [hostOf(page), paneOf(page)];
    await pane.open("Fit a stable law");
    await pane.press("Try an example");
    await pane.press("Write a report sheet");
    await pane.see("Wrote the sheet “STABLEFIT report”.");
    const at = (address) => `'STABLEFIT report'!${address}`;
    expect(await host.values(at("A6:B7"))).toEqual([
      ["function", "QF.STABLEFIT"],
      ["sample", "'STABLEFIT example'!E5:F1005"],
    ]);
    await eventually(async () =>
      expect(await host.values(at("E5:G9"))).toEqual(
        await host.values("'STABLEFIT example'!A5:C9"),
      ),
    );
    expect(await host.formula(at("E5"))).toBeUndefined();
    const { charts, shapes } = await host.drawings("STABLEFIT report");
    expect(shapes.map((shape) => shape.AltTextDescription)).toEqual(["Density"]);
    expect(charts.map((chart) => [chart.Title.Text, chart.Axes.ValueAxis.ScaleType])).toEqual([
      ["Left tail", "Logarithmic"],
      ["Right tail", "Logarithmic"],
    ]);
    for (const { Name, y } of charts[0].series) {
      const [[header], ...heights] = await host.values(
        addressOf({ ...y, sheet: "STABLEFIT report", row: y.row - 1, rows: 3 }),
      );
      expect([header, heights.every(([height]) => height > 0 && height < 1)]).toEqual([Name, true]);
    }
  });

  test("the tree shows the main six, and another method once its branch is opened", async () => {
    const pane = paneOf(await openAddin());
    const names = () => pane.shown.getByText(/^QF\./).allTextContents();
    const main = ["VAR_COPULA", "SPD", "STABLEFIT", "DSFM_FIT", "SVM_FIT", "DEA"];
    await pane.see("Main methods");
    expect(await names()).toEqual(main.map((name) => `QF.${name}`));
    await pane.shown.getByText("Price options").click();
    await pane.shown.getByText("QF.BS_PRICE").click();
    await pane.shown.getByRole("heading", { name: "Black-Scholes price and greeks" }).waitFor();
  });

  test("what a guide saves to My methods opens as a dialog that gives the same result", async () => {
    const pane = paneOf(await openAddin());
    const shownResult = async () => {
      await pane.shown.getByRole("table").waitFor();
      return [
        await pane.shown.getByRole("table").textContent(),
        await pane.shown
          .getByText(/^=QF\./)
          .filter({ visible: true })
          .textContent(),
      ];
    };
    await pane.open("Data envelopment analysis");
    await pane.press("Try an example");
    await pane.choose("costs", "unused");
    await pane.choose("Returns", "constant");
    await pane.press("Run");
    const [scores, formula] = await shownResult();
    await pane.press("Save to My methods");
    await pane.field("Name for these settings").fill("Branches");
    await pane.press("Save");
    await pane.see("Saved “Branches”");
    await pane.press("All methods");
    await pane.open("Branches");
    expect(await pane.field("Inputs").inputValue()).toMatch(/^'DEA data'!A5:E\d+$/);
    await pane.press("Run");
    const [again, saved] = await shownResult();
    const partsOf = (text) => text.split(/"|; /).sort();
    expect(formula).toMatch(/input_columns=staff;.*returns=constant/);
    expect([again, partsOf(saved)]).toEqual([scores, partsOf(formula)]);
  });

  test("it works by keyboard alone", async () => {
    const page = await openAddin();
    const pane = paneOf(page);
    const focused = () => page.evaluate(() => document.activeElement.textContent);
    const tabTo = async (words) => {
      for (let presses = 0; (await focused()) !== words; presses++) {
        expect(presses).toBeLessThan(30);
        await page.keyboard.press("Tab");
      }
    };
    await pane.see("Measure market risk");
    for (const key of ["Tab", "Tab"]) await page.keyboard.press(key);
    await page.keyboard.type("bs_price greeks");
    await eventually(async () =>
      expect(await pane.shown.getByText(/^QF\./).allTextContents()).toEqual(["QF.BS_PRICE"]),
    );
    for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
    await tabTo("Calculate");
    for (const typed of ["call", "100", "120", "6/12", "5%", "0.249429"]) {
      await page.keyboard.press("Tab");
      await page.keyboard.type(typed);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Shift+Tab");
    await page.keyboard.press("Enter");
    await pane.shown.getByRole("cell", { name: "1.94" }).waitFor();
    await tabTo("Insert formula");
    await page.keyboard.press("Enter");
    await pane.see("Inserted the formula");
    expect(await hostOf(page).formula("A1")).toBe(
      '=QF.BS_PRICE("call",100,120,6/12,"5%",0.249429)',
    );
  });

  test.each([
    ["light", {}, "light", "rgb(255, 255, 255)"],
    ["dark, after Office", { dark: true }, "light", "rgb(41, 41, 41)"],
    ["dark, after the system", {}, "dark", "rgb(41, 41, 41)"],
  ])("the theme is %s", async (_, options, colorScheme, background) => {
    const page = await openAddin(options, { colorScheme });
    expect(
      await page
        .locator("#pane > div")
        .evaluate((element) => getComputedStyle(element).backgroundColor),
    ).toBe(background);
  });
});
