import { loadMethod } from "../../src/methods/registry";
import { screenshot } from "../support/browser";
import { describeInBrowser, eventually } from "../support/browser-suite";
import { expectSameCells, gridOf, paneOf } from "../support/pages";
import { dataFile, describeRealData } from "../support/real-data";
import { run } from "../support/run";

const exampleOf = async (name) => (await loadMethod(name)).example.arguments();

describeInBrowser("the playground", ({ openPlayground }) => {
  test("it opens on three live formulas", async () => {
    const page = await openPlayground();
    const grid = gridOf(page);
    const { prices, positions } = (await exampleOf("VAR_COPULA")) as any;
    await eventually(async () => {
      expectSameCells(await grid.values("A6"), await run("VAR_COPULA", prices, positions));
      expectSameCells(
        await grid.values("A10:C14"),
        await run("STABLEFIT", (await exampleOf("STABLEFIT")).sample),
      );
      expect(await grid.values("E6:G6")).toEqual([["strike", "density", "cdf"]]);
    });
    await screenshot(page, "playground");
    await grid.type("Portfolio!G6", "-500000");
    await eventually(async () =>
      expectSameCells(
        await grid.values("A6"),
        await run("VAR_COPULA", prices, positions.with(1, ["Equity", -500_000])),
      ),
    );
  });

  test("typed formulas nest, spill, refer to spills, and explain their errors", async () => {
    const page = await openPlayground();
    const grid = gridOf(page);
    await grid.addSheet("Work");
    await grid.type("Work!A1", "=QF.STABLE_RAND(300,1.5,0)");
    await grid.type("Work!C1", '=QF.STABLEFIT(A1#,,"output=alpha")');
    await grid.type("Work!C2", '=qf.stablefit(QF.STABLE_RAND(300,1.5,0),"output=alpha")+1');
    const [[alpha]] = await run("STABLEFIT", await run("STABLE_RAND", 300, 1.5, 0), "output=alpha");
    await eventually(async () =>
      expectSameCells(await grid.values("Work!C1:C2"), [[alpha], [alpha + 1]]),
    );
    await grid.type("Work!C4", '=QF.BS_PRICE("call",100,100,1,0.03,20)');
    await grid.select("Work!C4");
    await page.getByText("#VALUE! volatility: 20 would be 2000% a year.").waitFor();
  });

  test("the pane runs on the grid's selection and inserts into it, in dark mode", async () => {
    const page = await openPlayground({ colorScheme: "dark" });
    const [grid, pane] = [gridOf(page), paneOf(page)];
    await grid.select("Options!A1:E60");
    await pane.open("State price density");
    await pane.see("25 strikes, calls and puts, bids and asks");
    await pane.field("Spot").fill("100");
    await pane.field("Maturity").fill("H7");
    await pane.press("Run");
    await pane.choose("Output", "summary");
    await pane.shown.getByRole("cell", { name: "forward_source" }).waitFor();
    await pane.press("Insert formula");
    await pane.see("Inserted the formula in Options!J1");
    const expected = await run("SPD", (await exampleOf("SPD")).chain, 100, 0.25, "output=summary");
    await eventually(async () =>
      expectSameCells(await grid.values("Options!J1:K6"), expected.slice(0, 6)),
    );
    await screenshot(page, "playground-dark");
    // The spilled cells count as filled, too.
    await pane.field("Place at").fill("K3");
    await pane.press("Write values");
    await pane.see("is not empty");
  });

  test("the pane adds an example sheet and a report", async () => {
    const page = await openPlayground({ viewport: { width: 1280, height: 680 } });
    const [grid, pane] = [gridOf(page), paneOf(page)];
    await pane.open("Value at risk with a copula");
    await pane.press("Try an example");
    await pane.shown.locator(".main-svg").first().waitFor();
    await eventually(async () =>
      expect((await grid.values("'VAR_COPULA example'!A5"))[0][0]).toBeGreaterThan(0),
    );
    await screenshot(page, "readme");
    await pane.press("Write a report sheet");
    await pane.see("Wrote the sheet");
    expect(await grid.values("'VAR_COPULA report'!A6:B6")).toEqual([["function", "QF.VAR_COPULA"]]);
    await screenshot(page, "report");
  });

  describeRealData("on real data", () => {
    test("the three formulas, typed into the grid and run from the pane", async () => {
      const page = await openPlayground();
      const [grid, pane] = [gridOf(page), paneOf(page)];
      const files = {
        Dow: "px_djia_1987_1994.csv",
        Gaps: "px_mixed_assets_with_gaps_2000_2009.csv",
        Chain: "opt_spx_2013-04-19.csv",
      };
      for (const [sheet, file] of Object.entries(files)) {
        await grid.addSheet(sheet);
        await grid.enter(
          `${sheet}!A1`,
          dataFile(file).map((row) => row.map((cell) => cell ?? "")),
        );
      }
      await grid.enter("Gaps!L1", [
        ["DAX", 1e6],
        ["Gold", -4e5],
      ]);
      await grid.type("Dow!E1", '=QF.STABLEFIT(QF.RETURNS(A1:B2002),"output=alpha")');
      await grid.type("Dow!E2", "=QF.VAR_COPULA(Gaps!A:J,Gaps!L1:M2)");
      await grid.type("Dow!E3", '=QF.SPD(Chain!A1:V172,1555.25,62/365,"output=sd")');
      const [[risk]] = await run("VAR_COPULA", dataFile(files.Gaps), [
        ["DAX", 1e6],
        ["Gold", -4e5],
      ]);
      const [[sd]] = await run("SPD", dataFile(files.Chain), 1555.25, 62 / 365, "output=sd");
      await eventually(async () =>
        expectSameCells(await grid.values("Dow!E1:E3"), [[1.61261], [risk], [sd]]),
      );

      await grid.select("Chain!A1:V172");
      await pane.open("State price density");
      await pane.field("Spot").fill("C2");
      await pane.field("Maturity").fill("62/365");
      await pane.press("Run");
      await pane.see(sd.toFixed(2));
      await screenshot(page, "real-spd");
      await pane.press("All methods");
      await grid.select("Dow!A1:B2002");
      await pane.open("Fit a stable law");
      await pane.see("look like prices");
      await pane.press("Options");
      await pane.choose("Data", "prices");
      await pane.press("Run");
      await pane.shown.getByRole("cell", { name: "1.6126" }).waitFor();
      await screenshot(page, "real-stable");
      await pane.press("All methods");
      await grid.select("Gaps!A1:J2610");
      await pane.open("Value at risk with a copula");
      await pane.field("Positions").fill("L1:M2");
      await pane.press("Run");
      await pane.see(Math.round(risk).toLocaleString("en-US"));
      await screenshot(page, "real-var");
    });
  });
});
