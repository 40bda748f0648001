import { read as readXlsx } from "@e965/xlsx";
import { exampleFirms } from "../../src/methods/credit/example-firms";
import { loadMethod } from "../../src/methods/registry";
import { exampleQuotes } from "../../src/methods/surfaces/example-quotes";
import { screenshot } from "../support/browser";
import { describeInBrowser, eventually } from "../support/browser-suite";
import { findLibreOffice, recalculated } from "../support/libreoffice";
import { expectSameCells, gridOf, paneOf } from "../support/pages";
import { filesOf } from "../support/playground-files";
import { run } from "../support/run";

const filled = (rows) => rows.map((row) => row.map((cell) => cell ?? ""));
const firms = exampleFirms(200);
const applicants = exampleFirms(6, 8).map((row) => row.slice(0, -1));
const quotes = exampleQuotes(0, 25);
const FITS = [
  ["SVM_FIT", { Ratios: "Firms!A1:F201", Defaults: "Firms!G1:G201" }],
  ["DSFM_FIT", { Quotes: `Quotes!A1:D${quotes.length}` }],
] as const;

/** Beside the applicants: a spill, formulas of both kinds on it, QF within a formula, and text. */
const FORMULAS = {
  H1: '=QF.STABLE_RAND(4,1.7,0,1,0,"columns=2")',
  K1: "=QF.STABLE_CDF($H$1#,1.7,0)",
  N1: "=SUM(H1#)+MAX(K1#)",
  N2: '=2*QF.BS_PRICE("call",100,95,0.5,0.03,0.2)',
  N3: "=N1*N2",
  H8: `=QF.DSFM_FIT(Quotes!A1:D${quotes.length})`,
  K8: "=QF.MODEL(H8#)",
};

const inGrid = (page, script: string) =>
  page.evaluate(`(async () => { const { book } = workbook; ${script} })()`);

/** Every formula of the visible sheets, by its address. */
const formulasOf = (page): Promise<Record<string, string>> =>
  inGrid(
    page,
    `const found = {};
    for (const sheet of (await workbook.sheetNames()).filter((name) => !name.startsWith("QF "))) {
      const used = await workbook.usedPart({ sheet, row: 0, column: 0, rows: 1e6, columns: 1e4 });
      const [{ formulas, values }] = await workbook.inspect([used]);
      if (JSON.stringify(values).includes("#BUSY!")) throw new Error("Still calculating.");
      formulas.forEach((row, i) => row.forEach((formula, j) => {
        if (formula) found[sheet + "!" + book.getSheetByName(sheet).getRange(used.row + i, used.column + j).getA1Notation()] = formula;
      }));
    }
    return found;`,
  );

/** Each filled cell of a file, by its address. An error is its text in braces. */
function cellsOf(bytes) {
  return new Map<string, any>(
    Object.entries(readXlsx(bytes).Sheets).flatMap(([name, sheet]) =>
      Object.entries(sheet)
        .filter(([address, cell]) => address[0] !== "!" && cell.v !== undefined && cell.v !== "")
        .map(([address, { t, v, w }]): [string, any] => [
          `${name}!${address}`,
          t === "e" ? `{${w}}` : v,
        ]),
    ),
  );
}

describeInBrowser("a workbook that is sent to someone else", ({ openPlayground }) => {
  async function prepare() {
    const page = await openPlayground();
    // Without a graphics card, a report's 3-D picture is slow to draw.
    const [grid, pane, files] = [gridOf(page), paneOf(page), filesOf(page)];
    for (const [name, rows] of Object.entries({ Firms: firms, Quotes: quotes, Work: applicants })) {
      await grid.addSheet(name);
      await grid.enter(`${name}!A1`, filled(rows));
    }
    for (const [name, fields] of FITS) {
      await pane.shown
        .getByRole("treeitem", { name: new RegExp(`QF.${name}$`) })
        .last()
        .click();
      await pane.tab("Calculate");
      for (const [field, address] of Object.entries(fields)) await pane.field(field).fill(address);
      await pane.press("Run");
      await pane.press("Write a report sheet");
      const outcome = pane.shown.getByRole("alert").or(pane.shown.getByText("Wrote the sheet"));
      expect(await outcome.first().textContent()).toContain(`Wrote the sheet “${name} report”.`);
      await pane.press("All methods");
    }
    for (const [address, formula] of Object.entries(FORMULAS))
      await grid.formula(`Work!${address}`, formula);
    await grid.select("Work!N1");
    await eventually(async () => expect(await grid.values("Work!K8")).toEqual([["name"]]));
    const formulas = await eventually(() => formulasOf(page));
    const live = await files.save();
    await pane.tab("Share");
    await pane.press("Freeze");
    await pane.see(/Froze \d+ formulas\. 1 other formula/);
    await pane.see("contains the ratios of some of the firms");
    await screenshot(page, "sharing-frozen");
    const [frozen, left] = [await files.save(), await eventually(() => formulasOf(page))];
    await pane.press("Thaw");
    await pane.see(/^Thawed \d+ formulas\.$/);
    return { live, frozen, formulas, left, thawed: await eventually(() => formulasOf(page)) };
  }
  let prepared: ReturnType<typeof prepare>;
  const sent = () => (prepared ??= prepare());

  /** A browser that has nothing of the sender's: no storage, no cache and no worker. */
  async function receive(bytes) {
    const page = await openPlayground();
    await filesOf(page).open("sent.xlsx", bytes);
    return { page, grid: gridOf(page), pane: paneOf(page) };
  }

  test("freezing leaves no QF formula, and thawing restores every one", async () => {
    const { formulas, left, thawed } = await sent();
    for (const [address, formula] of Object.entries(FORMULAS))
      expect(formulas[`Work!${address}`]).toBe(formula);
    expect(left).toMatchObject({ "Work!N1": "=SUM(H1:I4)+MAX(K1:L4)", "Work!N3": "=N1*N2" });
    expect(Object.values(left).filter((formula) => formula.includes("QF."))).toEqual([]);
    expect(thawed).toEqual(formulas);
  });

  test("a fresh browser verifies the SVM and the DSFM, and uses both with their data deleted", async () => {
    const { page, grid, pane } = await receive((await sent()).live);
    await pane.tab("Results");
    for (const [name] of FITS) {
      const card = pane.card(`${name} report`);
      await card.getByText("Inputs unchanged").waitFor();
      await card.getByRole("button", { name: "Verify" }).click();
      await card
        .getByText(/^Verified\.All [\d,]+ values agree with a fresh calculation, to 15 digits/)
        .waitFor();
    }
    await screenshot(page, "sharing-verified");

    await inGrid(page, `for (const name of ["Firms", "Quotes"]) await workbook.removeSheet(name);`);
    await pane.press("Refresh");
    await pane.see("Firms!A1:F201 is gone");
    await pane.see(`Quotes!A1:D${quotes.length} is gone`);
    const svm = await run(
      "SVM_FIT",
      firms.map((row) => row.slice(0, -1)),
      firms.map((row) => row.slice(-1)),
    );
    const uses = [
      ["SVM", "SVM_RATE", { Ratios: "Work!A1:F7" }, "P1:R7", [svm, applicants]],
      [
        "DSFM",
        "DSFM_VOL",
        { Moneyness: "0.95", Maturity: "0.25" },
        "T1:T1",
        [await run("DSFM_FIT", quotes), 0.95, 0.25],
      ],
    ] as const;
    for (const [kind, name, fields, place, args] of uses) {
      const card = pane.card(`${kind} model`).filter({ hasText: "report" });
      await card.getByRole("button", { name: "Use" }).click();
      await screenshot(page, `sharing-use-${kind}`);
      await page
        .getByRole("menuitem", { name: (await loadMethod(name)).title, exact: true })
        .click();
      for (const [field, text] of Object.entries(fields)) await pane.field(field).fill(text);
      await pane.press("Run");
      await eventually(async () => expect(await pane.field("Place at").inputValue()).not.toBe(""));
      await pane.field("Place at").fill(`Work!${place}`);
      await pane.press("Insert formula");
      const expected = await run(name, ...args);
      await eventually(async () => expectSameCells(await grid.values(`Work!${place}`), expected));
      await pane.press("All results");
    }
  });

  test("after saving and reopening, thawing restores every formula, wherever its cells have gone", async () => {
    const { frozen, formulas } = await sent();
    const { page, grid, pane } = await receive(frozen);
    const values = await grid.values("Work!H1:N20");
    await inGrid(
      page,
      `book.getSheetByName("Firms").insertRowsBefore(0, 2); book.getSheetByName("Quotes").setName("Option quotes");`,
    );
    await pane.tab("Share");
    await pane.see(/This workbook has \d+ frozen formulas/);
    await pane.press("Thaw");
    await pane.see(/^Thawed \d+ formulas\.$/);
    const moved = JSON.stringify(formulas)
      .replaceAll("Firms!A1:F201", "Firms!A3:F203")
      .replace("Quotes!", "'Option quotes'!");
    expect(moved).toContain("Firms!A3:F203");
    expect(await eventually(() => formulasOf(page))).toEqual(JSON.parse(moved));
    await eventually(async () => expect(await grid.values("Work!H1:N20")).toEqual(values));
  });

  (findLibreOffice() ? test : test.skip)(
    "recalculated by LibreOffice, the frozen one shows the same numbers and no errors",
    async () => {
      const { live, frozen } = await sent();
      const [unfrozen, found] = recalculated(live, frozen).map(cellsOf);
      // Without freezing it does lose them, so it has recalculated.
      expect(unfrozen.get("Work!N3")).toMatch(/^\{#/);
      const expected = cellsOf(live);
      const numbers = [...expected].filter(([, value]) => typeof value === "number");
      expect(numbers.length).toBeGreaterThan(5000);
      // It writes 15 digits.
      const agrees = ([address, value]) =>
        typeof value === "number"
          ? Math.abs(found.get(address) - value) <= 1e-13 * Math.abs(value)
          : found.get(address) === value;
      expect([...expected].filter((cell) => !agrees(cell))).toEqual([]);
      // A report's own #N/A marks a value that does not exist.
      const errors = [...found].filter(
        ([address, value]) => /^\{#/.test(value) && expected.get(address) !== "{#N/A}",
      );
      expect(errors).toEqual([]);
    },
    240_000,
  );
});
