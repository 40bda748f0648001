import { loadAllMethods } from "../../src/methods/registry";
import { exampleCall } from "../../src/runtime/example";
import { screenshot } from "../support/browser";
import { describeInBrowser, eventually } from "../support/browser-suite";
import { expectSameCells, hostOf, paneOf } from "../support/pages";
import { run, runtime } from "../support/run";

describeInBrowser("the methods' examples in the pane, 320 px wide", ({ openAddin }) => {
  test("each adds a sheet with live formulas, and shows results, plots and help without overflow", async () => {
    const page = await openAddin(
      {},
      { viewport: { width: 320, height: 1300 }, colorScheme: "dark" },
    );
    const [host, pane] = [hostOf(page), paneOf(page)];
    const overflow = () =>
      pane.shown.evaluate((element) => element.scrollWidth - element.clientWidth);
    for (const method of await loadAllMethods()) {
      const { name, title } = method;
      await pane.open(title);
      await pane.shown.getByRole("tab", { name: "Calculate" }).click();
      await pane.press("Try an example");
      await pane.shown.getByRole("table").first().waitFor();
      await screenshot(page, `example-${name}`);
      for (const plot of await pane.shown.locator("figure").all()) {
        await plot.scrollIntoViewIfNeeded();
        await plot.locator(".main-svg").first().waitFor();
      }
      expect([name, await overflow()]).toEqual([name, 0]);
      const [expected] = await run(name, ...(await exampleCall(runtime, method)));
      expect(await host.formula(`'${name} example'!A5`)).toMatch(`=QF.${name}(`);
      await eventually(async () =>
        expectSameCells(await host.values(`'${name} example'!A5`), [[expected[0]]]),
      );
      await pane.shown.getByRole("tab", { name: "Help" }).click();
      await pane.see("Arguments");
      expect([name, await overflow()]).toEqual([name, 0]);
      await pane.press("All methods");
    }
  }, 1_200_000);
});
