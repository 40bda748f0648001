import { exampleQuotes } from "../../src/methods/surfaces/example-quotes";
import { blackScholesPrice } from "../../src/models/options/black-scholes";
import { expectAccessible } from "../support/accessibility";
import { screenshot } from "../support/browser";
import { describeInBrowser, eventually } from "../support/browser-suite";
import { expectSameCells, gridOf, hostOf, paneOf } from "../support/pages";
import { named, run } from "../support/run";
import { simulateStrings } from "../support/strings";

const TITLE = "Volatility surface factors";
const REPORT = "DSFM_FIT report";

/** Raw prices, with a column that must be pointed out and one impossible price. */
function rawQuotes() {
  const rows = exampleQuotes()
    .slice(1)
    .map(([date, moneyness, maturity, iv]: any[]) => {
      const type = moneyness > 1 ? 1 : -1;
      const strike = 100 * moneyness * Math.exp(0.02 * maturity);
      const price = blackScholesPrice(
        { type, spot: 100, strike, maturity, rate: 0.02, dividend: 0 },
        iv,
      );
      return [date, strike, 100, 0.02, maturity, price, type === 1 ? "C" : "P"];
    });
  return [
    ["date", "strike", "close of index", "rate", "maturity", "price", "type"],
    ...rows.with(3, rows[3].with(5, 500)),
  ];
}

const plotOf = (pane, title) =>
  pane.shown.locator("figure", { hasText: title }).locator(".js-plotly-plot");
const plotted = (pane, title, read) => plotOf(pane, title).evaluate(read);

/** Turns a factor, looks at the loadings, and slides to an earlier day. */
async function explore(page, pane, name) {
  await pane.choose("Surface", "Factor 2");
  const factor = plotOf(pane, "Factor 2");
  await factor.locator("canvas").first().waitFor();
  await factor.scrollIntoViewIfNeeded();
  const eye = () =>
    plotted(pane, "Factor 2", (plot) => plot._fullLayout.scene._scene.getCamera().eye);
  const [before, box] = [await eye(), await factor.boundingBox()];
  await screenshot(page, `dsfm-${name}-factor`);
  // The scene turns only as far as it has drawn frames, and without a graphics card those are few.
  await eventually(async () => {
    await page.mouse.move(box.x + 100, box.y + 140);
    await page.mouse.down();
    await page.mouse.move(box.x + 180, box.y + 140, { steps: 3 });
    await page.mouse.up();
    const { x, y } = await eye();
    expect(Math.hypot(x - before.x, y - before.y)).toBeGreaterThan(0.05);
  });

  await pane.shown.getByRole("tab", { name: "Loadings" }).click();
  await eventually(async () =>
    expect(
      await plotted(pane, "Loadings", (plot) =>
        plot.data.map(({ name, x }) => [name, x.length, x[0]]),
      ),
    ).toEqual(["z1", "z2", "z3"].map((loading) => [loading, 40, "2022-01-03"])),
  );
  await screenshot(page, `dsfm-${name}-loadings`);

  await pane.shown.getByRole("tab", { name: "Days" }).click();
  await pane.see("The surface on 2022-02-25");
  await pane.shown.getByRole("slider").focus();
  for (const key of ["Home", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
  await pane.see("Day 3 of 40: 2022-01-05");
  const quoted = exampleQuotes()
    .filter(([date]) => date === "2022-01-05")
    .map((row) => Number(row[3]));
  await eventually(async () =>
    expectSameCells(
      [await plotted(pane, "The surface on 2022-01-05", (plot) => plot.data[0].z)],
      [quoted],
    ),
  );
  await plotOf(pane, "Smiles on 2022-01-05").scrollIntoViewIfNeeded();
  await screenshot(page, `dsfm-${name}-day`);
}

/** The report's live formula gives what its model cells give for the arguments beside them. */
async function expectLiveSurface(read: (address: string) => Promise<any[][]>) {
  await eventually(async () => {
    const [captions, ...rows] = await read(`'${REPORT}'!A4:BZ12`);
    const block = (caption, height, width) =>
      rows.slice(0, height).map((row) => row.slice(captions.indexOf(caption)).slice(0, width));
    expect(captions).toEqual(
      expect.arrayContaining(["settings and summary", "selection", "loadings", "factors"]),
    );
    const expected = await run(
      "DSFM_VOL",
      block("model", 9, 1),
      block("moneyness", 5, 1),
      block("maturity", 1, 4),
    );
    expect(expected.flat().every((cell) => cell > 0.1 && cell < 0.4)).toBe(true);
    expectSameCells(block("QF.DSFM_VOL, live", 5, 4), expected);
  });
}

describeInBrowser("the guide to DSFM_FIT", ({ openAddin, openPlayground }) => {
  test("on the stand-in host: from raw prices to a report sheet", async () => {
    const page = await openAddin();
    const [host, pane] = [hostOf(page), paneOf(page)];
    const quotes = rawQuotes();
    await host.enter("A1", quotes);
    await host.select("A:G");
    await pane.open(TITLE);
    await pane.see("No column of spot or forward prices was found");
    await screenshot(page, "dsfm-host-unclear");
    await pane.choose("Spot", "close of index");
    const count = (label) =>
      pane.shown.getByRole("row", { name: label }).getByRole("cell").textContent();
    expect(await count("Left out, without a volatility")).toBe("1");
    await pane.press("Filters");
    await pane.field("Min maturity").fill("0.05");
    const summary = await named(
      "DSFM_FIT",
      quotes,
      "spot_column=3; min_maturity=0.05; output=summary",
    );
    await eventually(async () =>
      expect(await count("outside the maturities")).toBe(String(summary.skipped_maturity)),
    );
    await plotOf(pane, "Where the quotes lie").scrollIntoViewIfNeeded();
    await screenshot(page, "dsfm-host-filters");

    await pane.press("Fit");
    await pane.see(summary.warnings);
    await pane.see(summary.explained_variance.toFixed(6).slice(0, 5));
    await explore(page, pane, "host");
    const surface = plotOf(pane, "The surface on 2022-01-05");
    const label = await surface.getByText("↑ volatility").boundingBox();
    expect(label.x).toBeGreaterThanOrEqual((await surface.boundingBox()).x);
    await expectAccessible(page, "the guide");

    await pane.press("Write a report sheet");
    await pane.see(`Wrote the sheet “${REPORT}”.`);
    await expectLiveSurface(host.values);
    const { charts, shapes } = await host.drawings(REPORT);
    expect(charts.map((chart) => chart.Title.Text)).toEqual(["Smiles on 2022-02-25", "Loadings"]);
    expect(shapes.map((shape) => shape.AltTextDescription)).toEqual([
      "The surface on 2022-02-25",
      "The mean surface",
      ...["Factor 1", "Factor 2", "Factor 3"],
    ]);
  });

  test("in the playground: from the example to a report sheet", async () => {
    const page = await openPlayground();
    const [grid, pane] = [gridOf(page), paneOf(page)];
    await pane.open(TITLE);
    await pane.press("Try an example");
    await pane.see("Quotes used");
    await plotOf(pane, "Where the quotes lie").waitFor();
    await screenshot(page, "dsfm-playground-steps");
    await pane.choose("Method", "spline");
    await pane.press("Fit");
    await explore(page, pane, "playground");
    await pane.press("Write a report sheet");
    await pane.see(`Wrote the sheet “${REPORT}”.`);
    await expectLiveSurface(grid.values);
    await screenshot(page, "dsfm-playground-report");
  });

  test("a long fit shows its progress, can be cancelled, and leaves the pane working", async () => {
    const page = await openAddin();
    const [host, pane] = [hostOf(page), paneOf(page)];
    await host.enter("A1", simulateStrings({ days: 200, perString: 8 }).rows);
    await host.select("A:D");
    await pane.open(TITLE);
    await pane.press("Smoothing");
    await pane.field("Starts").fill("50");
    await pane.field("Grid").fill("100");
    await pane.press("Fit");
    await pane.see(/Start \d+ of 50, \d+%/);
    await screenshot(page, "dsfm-host-progress");
    const workers = page.workers();
    await pane.press("Cancel");
    await eventually(async () =>
      expect(workers.some((worker) => !page.workers().includes(worker))).toBe(true),
    );
    await pane.field("Starts").fill("1");
    await pane.field("Grid").fill("");
    await pane.press("Fit");
    await pane.see("Explained variance");
  });
});
