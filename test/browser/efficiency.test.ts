import { exampleTable } from "../../src/methods/efficiency/example";
import { expectAccessible } from "../support/accessibility";
import { screenshot } from "../support/browser";
import { describeInBrowser, eventually } from "../support/browser-suite";
import { expectSameCells, gridOf, hostOf, paneOf } from "../support/pages";
import { run } from "../support/run";

// Inputs and outputs are interleaved, with a column to leave out, markup in a name, and a gap.
const table = exampleTable().map(([name, staff, costs, loans, deposits], i) =>
  i === 0
    ? ["Office", "Lent", "Head count", "Opened", "Taken in", "Spent"]
    : [i === 3 ? "<b>=Campus" : name, loans, staff, 1990 + (i % 7), deposits, i === 5 ? "" : costs],
);
const OPTIONS =
  "input_columns=3 Spent; output_columns=Lent 5; label_column=Office; returns=constant";

/** From the selected table to the report. `sheet` is the stand-in host or the grid. */
async function wholeDialog(page, sheet, name, shots) {
  const pane = paneOf(page);
  const expected = (output) => run("DEA", table, table, `${OPTIONS}; output=${output}`);
  await sheet.enter(`${name}!A1`, table);
  await sheet.select(`${name}!A1:F25`);
  await pane.open("Data envelopment analysis");
  await pane.see("24 rows, 6 columns");
  await pane.see("Mark at least one input and one output.");
  const marks = { "Head count": "input", Spent: "input", Lent: "output", "Taken in": "output" };
  for (const [column, role] of Object.entries(marks)) await pane.choose(column, role);
  await pane.choose("Returns", "constant");
  await screenshot(page, `${shots}-marked`);
  await pane.press("Run");

  const units = pane.shown.getByRole("group", { name: "Ranking" }).getByRole("button");
  const ranking = (await expected("ranking")).slice(1);
  await units.first().waitFor();
  expect(await units.allTextContents()).toEqual([
    ...ranking.map(([rank, unit, score]) => `${rank}${unit}${score.toFixed(3)}`),
    "–Central#N/A",
  ]);
  await pane.see("Left out for missing values: 1 row.");
  await pane.shown.locator(".main-svg").first().waitFor();
  await screenshot(page, `${shots}-ranking`);

  const card = pane.shown.getByRole("region", { name: "Chosen unit" });
  await units.last().click();
  await card.getByText("a value is missing").waitFor();
  const [, worst, score] = ranking.at(-1);
  await units.filter({ hasText: worst }).click();
  await card.getByText(`${worst}: efficiency ${score.toFixed(3)}`).waitFor();
  const peers = (await expected("peers"))
    .filter(([unit]) => unit === worst)
    .map(([, peer]) => peer);
  expect(await card.getByRole("button").allTextContents()).toEqual(peers);
  const target = (await expected("targets")).find(([unit]) => unit === worst)[1];
  const shown = await card
    .getByRole("row", { name: /^Head count/ })
    .getByRole("cell")
    .allTextContents();
  expect(Number(shown[2])).toBeRelative(target, 1e-3);
  await screenshot(page, `${shots}-unit`);
  await card.getByRole("button").first().click();
  await card.getByText("nobody to copy").waitFor();

  await pane.choose("Vertical", "Spent");
  const plot = pane.shown.getByRole("img", { name: /^Spent \/ Lent against Head count \/ Lent/ });
  await plot.getByText("Spent / Lent").waitFor();
  await plot.evaluate((element) => element.scrollIntoView({ block: "center" }));
  // The point that lies highest has no neighbour to be mistaken for.
  const others = (await expected("efficiency")).slice(1).filter(([, found]) => found < 1);
  const heights = others
    .map(([unit]) => table.find(([label]) => label === unit))
    .map((row: any) => row[5] / row[1]);
  const highest = heights.indexOf(Math.max(...heights));
  await eventually(async () => {
    await plot
      .locator(".scatterlayer .trace")
      .first()
      .locator(".point")
      .nth(highest)
      .click({ force: true });
    await card.getByText(`${others[highest][0]}: efficiency`).waitFor({ timeout: 1000 });
  });
  await screenshot(page, `${shots}-frontier`);

  await pane.press("Insert formula");
  await pane.see(`Inserted the formula in ${name}!H1:I25.`);
  await eventually(async () =>
    expectSameCells(await sheet.values(`${name}!H1:I25`), await expected("efficiency")),
  );

  await pane.press("Write a report sheet");
  await pane.see("Wrote the sheet “DEA report”.");
  const report = await sheet.values("'DEA report'!A1:AZ90");
  for (const output of ["ranking", "targets", "slacks", "peers", "scale"]) {
    const rows = await expected(output);
    const left = report[3].findIndex((title) => String(title).toLowerCase() === output);
    expectSameCells(
      report.slice(4, 4 + rows.length).map((row) => row.slice(left, left + rows[0].length)),
      rows,
    );
  }
  await screenshot(page, `${shots}-report`);
  await pane.choose("Opened", "input");
  await pane.see("The settings have changed");
}

describeInBrowser("the guide to efficiency", ({ openAddin, openPlayground }) => {
  test("the whole dialog, on the stand-in host", async () => {
    const page = await openAddin({ blank: 0 });
    const host = hostOf(page);
    await wholeDialog(page, host, "Sheet1", "dea-host");
    await expectAccessible(page, "the guide");
    const { charts } = await host.drawings("DEA report");
    expect(charts.map((chart) => chart.Title.Text)).toEqual([
      "Frontier of this pair alone",
      "Scores, best first",
    ]);
    expect(charts[0].Axes.ValueAxis.Title.Text).toBe("Spent / Lent");
  });

  test("the whole dialog, in the playground", async () => {
    const page = await openPlayground({ colorScheme: "dark" });
    const grid = gridOf(page);
    await grid.addSheet("Work");
    await wholeDialog(page, grid, "Work", "dea-playground");
  });

  test("FDH runs on the example, and a refused cell can be mended and run again", async () => {
    const page = await openAddin();
    const [host, pane] = [hostOf(page), paneOf(page)];
    await pane.open("Free disposal hull");
    await pane.press("Try an example");
    await pane.see("24 rows, 5 columns");
    await host.enter("'FDH data'!B6", [[-4]]);
    await pane.press("Run");
    await pane.see(/row 2 of "staff" is -4, but a negative input/);
    await host.enter("'FDH data'!B6", [[14]]);
    await pane.press("Run");
    const plot = pane.shown.getByRole("img", { name: /^loans against staff/ });
    await plot.locator(".point").first().waitFor();
    await plot.scrollIntoViewIfNeeded();
    await screenshot(page, "fdh");
  });

  test.each([
    ["Bootstrap DEA scores", "corrected"],
    ["Malmquist productivity index", "catch_up"],
  ])("%s plots its example", async (title, series) => {
    const page = await openAddin();
    const pane = paneOf(page);
    await pane.open(title);
    await pane.press("Try an example");
    await pane.shown.getByRole("img").getByText(series, { exact: true }).waitFor();
    await screenshot(page, `dea-${series}`);
  });
});
