import { exampleFirms } from "../../src/methods/credit/example-firms";
import { expectAccessible } from "../support/accessibility";
import { screenshot } from "../support/browser";
import { describeInBrowser, eventually } from "../support/browser-suite";
import { expectSameCells, gridOf, hostOf, paneOf } from "../support/pages";
import { run } from "../support/run";

// The flag is a word that QF does not know, and lies among the ratios.
const firms = exampleFirms(500).map(([firm, ...rest], i) => [
  firm,
  i ? 2020 + (i % 3) : "year",
  i ? (rest.at(-1) ? "gone" : "here") : "fate",
  ...rest.slice(0, -1),
]);
const flags = firms.map((row) => [row[2]]);
const applicants = exampleFirms(12, 8).map((row) => row.slice(0, -1).reverse());
const OPTIONS =
  "year_column=year; default_value=gone; ratio_columns=ni_ta tl_ta sales_growth cash_ta";

async function wholeDialog(page, sheet, name) {
  const pane = paneOf(page);
  const at = (address) => `${name}!${address}`;
  const tab = (title) => pane.shown.getByRole("tab", { name: title }).click();
  const plotted = () => pane.shown.locator(".main-svg").first().waitFor();
  const cell = (text) =>
    pane.shown.getByRole("cell", { name: text, exact: true }).first().waitFor();
  const picture = (step) => screenshot(page, `rating-${name}-${step}`);
  await sheet.enter(
    at("A1"),
    firms.map((row) => row.map((entry) => entry ?? "")),
  );
  await sheet.enter(
    at("K1"),
    applicants.map((row) => row.map((entry) => entry ?? "")),
  );
  await sheet.select(at("A1:H501"));
  await pane.open("Fit a rating model");
  await pane.see("500 rows, 8 columns");

  await pane.press("Fit");
  await pane.see("defaults: choose the column of flags");
  await pane.choose("Default flag", { label: "fate" });
  await pane.choose("A default is", "gone");
  const defaults = flags.filter(([flag]) => flag === "gone").length;
  await pane.see(
    `${defaults} defaults (${(defaults / 5).toFixed(1)}%), ${500 - defaults} sound firms`,
  );
  await pane.see("42 gaps");
  await pane.see("3 categories");
  await pane.shown.getByRole("checkbox", { name: "sector" }).uncheck();
  await pane.choose("Validate by year", { label: "year" });
  await picture("roles");
  await pane.press("Fit");
  await pane.see(/(Tuning|Validating|Forecasting \d+), \d+%/);

  await plotted();
  await cell("discriminant");
  const [[power]] = await run("SVM_FIT", firms, flags, `${OPTIONS}; output=accuracy_ratio`);
  await pane.see(new RegExp(`^${power.toFixed(4).slice(0, -1)}`));
  await picture("power");
  for (const [title, header] of [
    ["Calibration", "mean_score"],
    ["Grades", "highest_pd"],
  ]) {
    await tab(title);
    await pane.see(header);
    await plotted();
    await picture(title.toLowerCase());
  }
  await tab("Map");
  await pane.choose("Across", "tl_ta");
  await pane.choose("Up", "sales_growth");
  await eventually(async () =>
    expect(await pane.shown.locator(".xtitle, .ytitle").allTextContents()).toEqual([
      "tl_ta",
      "sales_growth",
    ]),
  );
  expect(await pane.shown.locator(".heatmaplayer image").count()).toBe(1);
  expect(await pane.shown.locator(".scatterlayer .point").count()).toBe(500);
  await picture("map");

  await pane.field("Place at").fill(at("R1"));
  await pane.press("Insert formula");
  await pane.see("Inserted the formula");
  const model = await run("SVM_FIT", firms, flags, OPTIONS);
  await eventually(async () =>
    expectSameCells(await sheet.values(at(`R1:R${model.length}`)), model),
  );

  await sheet.select(at("K1:P13"));
  await pane.press("Rate these firms");
  const rating = pane.shown.getByRole("region", { name: "Rate firms" });
  await rating.getByText("Mean probability").waitFor();
  await eventually(async () =>
    expect(await rating.getByRole("textbox", { name: /^Place at/ }).inputValue()).toBe(at("T1")),
  );
  await picture("rated");
  await rating.getByRole("textbox", { name: /^Place at/ }).fill(at("K20"));
  await rating.getByRole("button", { name: "Insert formula" }).click();
  const ratings = await run("SVM_RATE", model, applicants);
  await eventually(async () => expectSameCells(await sheet.values(at("K20:M32")), ratings));

  await pane.shown.getByRole("button", { name: "Write a report sheet" }).first().click();
  await pane.see("Wrote the sheet “SVM_FIT report”.");
  await eventually(async () => {
    const report = await sheet.values("'SVM_FIT report'!A1:BZ8");
    expect(report.flat()).toEqual(
      expect.arrayContaining(["QF.SVM_FIT", "brier_score", "highest_pd", "accuracy_loss"]),
    );
    const row = report.findIndex((cells) => cells.includes("score"));
    const [[expected]] = await run("SVM_RATE", model, firms, "headers=false");
    expect(report[row + 1][report[row].indexOf("score")]).toBeWithin(expected, 1e-5);
  });
  await picture("report");
}

describeInBrowser("the rating dialog", ({ openAddin, openPlayground }) => {
  test("from selection to report on the stand-in host, where formulas get blanks as 0", async () => {
    const page = await openAddin({ blank: 0 });
    const host = hostOf(page);
    await wholeDialog(page, host, "Sheet1");
    await expectAccessible(page, "the guide");
    expect(await host.formula("Sheet1!R1")).toMatch(
      /^=QF.SVM_FIT\(IF\(A1:H501="","",A1:H501\),C1:C501,/,
    );
    const { charts, shapes } = await host.drawings("SVM_FIT report");
    expect(charts.map((chart) => chart.Title.Text)).toEqual([
      "Power curves, out of fold",
      "Calibration",
      "Grades",
    ]);
    expect(shapes).toHaveLength(1);
  });

  test("from selection to report in the playground", async () => {
    const page = await openPlayground();
    const grid = gridOf(page);
    await grid.addSheet("Firms");
    await wholeDialog(page, grid, "Firms");
  });

  test("a stored model rates firms without any fit, and the example needs no choices", async () => {
    const page = await openAddin();
    const [host, pane] = [hostOf(page), paneOf(page)];
    const model = await run("SVM_FIT", firms, flags, OPTIONS);
    await host.enter("A1", model);
    await host.enter(
      "C1",
      applicants.map((row) => row.map((entry) => entry ?? "")),
    );
    await pane.open("Fit a rating model");
    await pane.press("Rate these firms");
    await pane.see("model: fit one above");
    await host.select(`A1:A${model.length}`);
    await pane.press("Use the selection for the model");
    await host.select("C1:H13");
    await pane.press("Rate these firms");
    const [[, , grade]] = await run("SVM_RATE", model, applicants, "headers=false");
    await pane.shown.getByRole("cell", { name: grade, exact: true }).first().waitFor();
    await host.enter("D2", [[0]]);
    await pane.press("Rate these firms");
    await pane.see("in the fit this ratio had gaps and no zeros");
    await pane.choose("Zeros", "value");
    await pane.press("Rate these firms");
    await pane.see('"zeros=value")');
    await pane.press("Try an example");
    await pane.press("Fit");
    await pane.see("Logit, to compare");
  });
});
