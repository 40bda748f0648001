import { examplePrices } from "../../src/methods/example-data";
import { expectAccessible } from "../support/accessibility";
import { screenshot } from "../support/browser";
import { describeInBrowser } from "../support/browser-suite";
import { hostOf, paneOf } from "../support/pages";

// The tests of each guide, and of Results, Share and Check, do the same where they have got that far.

describeInBrowser("axe-core finds no fault, in the light theme or the dark", ({ openAddin }) => {
  test("in the tree, a dialog, its results and its help, or on the site's pages", async () => {
    const page = await openAddin();
    const [host, pane] = [hostOf(page), paneOf(page)];
    const check = async (view) => {
      await expectAccessible(page, view);
      await screenshot(page, `view-${view}`);
    };
    await host.enter("A1", examplePrices(300));
    await host.enter("F1", [[5], [3], [2]]);
    await host.select("A:D");
    await pane.see("Main methods");
    await check("tree");
    await pane.shown.getByRole("searchbox").fill("historical var");
    await check("search");
    await page.keyboard.press("Enter");
    await pane.see("rows, 3 assets");
    await pane.press("Options");
    await pane.field("Positions").fill("nowhere");
    await pane.press("Run");
    await pane.shown.getByRole("alert").nth(1).waitFor();
    await pane.shown.getByRole("button", { name: /^Window/ }).click();
    await check("dialog");
    await page.keyboard.press("Escape");
    await pane.field("Positions").fill("F1:F3");
    await pane.press("Run");
    await pane.shown.locator(".main-svg").first().waitFor();
    await pane.field("Place at").fill("F1");
    await pane.press("Write values");
    await pane.see("would cover its own input");
    await check("results");
    await pane.tab("Help");
    await check("help");
    for (const name of ["help/index", "help/STABLEFIT", "install"]) {
      await page.goto(new URL(`/${name}.html`, page.url()).href);
      await check(name.replace("/", "-"));
    }
  });
});
