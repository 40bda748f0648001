import { examplePrices } from "../../src/methods/example-data";
import { expectAccessible } from "../support/accessibility";
import { screenshot } from "../support/browser";
import { describeInBrowser, eventually } from "../support/browser-suite";
import { expectSameCells, gridOf, hostOf, paneOf } from "../support/pages";
import { named, run } from "../support/run";

const prices = examplePrices(451);
const positions = [
  ["Equity", 500],
  ["Gold", -200],
];
const COMPARED = {
  historical: "model=historical",
  "historical, ewma": "model=historical; volatility=ewma",
  "copula, ewma": "model=copula; volatility=ewma",
  "normal, mapping beta": "model=normal; mapping=beta",
};
const call = (options) =>
  ["VAR_BACKTEST", prices, positions, 0.95, `window=200; ${options}`] as const;

/** From the selected prices to the comparison sheet. `sheet` is the stand-in host or the grid. */
async function wholeDialog(page, sheet, name, shots) {
  const pane = paneOf(page);
  await sheet.enter(`${name}!A1`, prices);
  await sheet.enter(`${name}!F1`, positions);
  await sheet.select(`${name}!A1:D452`);
  await pane.open("Backtest of value at risk");
  await pane.see("451 rows, 3 assets");
  await pane.field("Positions").fill("F1:G2");
  await pane.field("Level").fill("95%");
  await pane.see("2 positions, matched by name");
  await screenshot(page, `${shots}-form`);
  await pane.press("Options");
  await pane.field("Window").fill("200");
  await pane.shown.getByRole("checkbox", { name: "normal, ewma" }).uncheck();
  await pane.press("Another method");
  await pane.choose("Model", "normal");
  await pane.choose("Mapping", "beta");
  await pane.press("Add to the list");
  await pane.field("Index").fill("DAX");
  await pane.press("Add to the list");
  await screenshot(page, `${shots}-methods`);
  await pane.press("Run");

  const rows = pane.shown.getByRole("table", { name: "Comparison" }).locator("tbody tr");
  await rows.first().waitFor();
  expect(await rows.getByRole("button").allTextContents()).toEqual(Object.keys(COMPARED));
  const summaries = await Promise.all(
    Object.values(COMPARED).map((options) => named(...call(`${options}; output=summary`))),
  );
  for (const [i, summary] of summaries.entries()) {
    const [rate, kupiec, christoffersen, light] = await rows
      .nth(i)
      .getByRole("cell")
      .allTextContents();
    expect([rate, light]).toEqual([
      `${(100 * summary.exceedance_rate).toFixed(2)}%`,
      summary.traffic_light,
    ]);
    expect(Number(kupiec.replace("<", ""))).toBeWithin(summary.kupiec_p, 1e-3);
    expect(Number(christoffersen.replace("<", ""))).toBeWithin(summary.christoffersen_p, 1e-3);
  }
  await pane.see("3 of 4 methods pass both tests");
  await pane.see(/index DAX” could not be tested. index: no column/);
  const plot = pane.shown.getByRole("img", { name: /^profit against date/ });
  for (const label of Object.keys(COMPARED)) await plot.getByText(label, { exact: true }).waitFor();
  await screenshot(page, `${shots}-comparison`);

  await pane.press("Write the comparison to a sheet");
  await pane.see("Wrote the sheet “VaR comparison”.");
  const written = await sheet.values("'VaR comparison'!A5:E30");
  expect(written[0]).toEqual(["method", ...Object.keys(COMPARED)]);
  expect(written.find(([figure]) => figure === "exceedances").slice(1)).toEqual(
    summaries.map((summary) => summary.exceedances),
  );
  await screenshot(page, `${shots}-sheet`);

  await pane.press("historical, ewma");
  await pane.see("Basel traffic light");
  await pane.shown.getByRole("img").getByText("exceeded", { exact: true }).waitFor();
  await screenshot(page, `${shots}-one`);
  await pane.press("Insert formula");
  await pane.see(`Inserted the formula in ${name}!I1:L251.`);
  await eventually(async () =>
    expectSameCells(
      await sheet.values(`${name}!I1:L251`),
      await run(...call(COMPARED["historical, ewma"])),
    ),
  );
  await pane.shown.getByRole("checkbox", { name: "normal, ewma" }).check();
  await pane.see("The settings have changed");
}

describeInBrowser("the guide to backtests", ({ openAddin, openPlayground }) => {
  test("the whole dialog, on the stand-in host", async () => {
    const page = await openAddin({ blank: 0 });
    const host = hostOf(page);
    await wholeDialog(page, host, "Sheet1", "backtest-host");
    await expectAccessible(page, "the guide");
    const { charts } = await host.drawings("VaR comparison");
    expect(charts.map((chart) => chart.Title.Text)).toEqual([
      "Profit and value at risk",
      "Exceedances so far",
    ]);
  });

  test("the whole dialog, in the playground", async () => {
    const page = await openPlayground({ colorScheme: "dark" });
    const grid = gridOf(page);
    await grid.addSheet("Work");
    await wholeDialog(page, grid, "Work", "backtest-playground");
  });

  test("a missing range is asked for, and the example shows its progress", async () => {
    const page = await openAddin();
    const pane = paneOf(page);
    await pane.open("Backtest of value at risk");
    await pane.press("Run");
    await pane.see("prices: this argument is missing");
    await pane.press("Try an example");
    await pane.see(/^Backtesting, \d+%/);
    await pane.see("Exceedances in 500 days, where 1% are promised");
    await pane.shown.locator(".main-svg").first().waitFor();
    await screenshot(page, "backtest-example");
  });

  test.each([
    ["Tests of value at risk forecasts", 7],
    ["Delta-normal value at risk", 2],
    ["Value at risk by historical simulation", 1],
  ])("%s plots its example", async (title, count) => {
    const page = await openAddin();
    const pane = paneOf(page);
    await pane.open(title);
    await pane.press("Try an example");
    for (let i = 0; i < count; i++) {
      const plot = pane.shown.locator("figure").nth(i);
      await plot.locator(".main-svg").first().waitFor();
      await plot.scrollIntoViewIfNeeded();
      await screenshot(page, `${title.split(" ")[0].toLowerCase()}-var-${i}`);
    }
  });
});
