import type { Page } from "playwright-core";
import { parseAddress } from "../../src/workbook/address";

/** The stand-in host's `window.host`, from the test's side. */
export function hostOf(page: Page) {
  const call =
    (member) =>
    (...args) =>
      page.evaluate(([name, given]: any) => (window as any).host[name](...given), [member, args]);
  return {
    enter: call("enter"),
    select: call("select"),
    values: call("values"),
    formula: call("formula"),
    formulas: call("formulas"),
    edit: call("edit"),
    drawings: call("drawings"),
  };
}

/** The playground's grid, from the test's side. */
export function gridOf(page: Page) {
  const call =
    (member) =>
    (address, ...args) =>
      page.evaluate(
        ([name, given]: any) => (window as any).workbook[name](...given),
        [member, [parseAddress(address, "Start"), ...args]],
      );
  return {
    enter: call("write"),
    formula: call("setFormula"),
    select: call("show"),
    values: call("read"),
    addSheet: (name) => page.evaluate((given) => (window as any).workbook.addSheet(given), name),
    /** With the keyboard, as a person does, who also looks at the cell and retypes a garbled formula. */
    async type(address, text) {
      const { sheet, row, column } = parseAddress(address, "Start");
      const entered = () =>
        page.evaluate(
          ([name, i, j]) => (window as any).workbook.layers(name)[0][i]?.[j]?.f,
          [sheet, row, column],
        );
      const frames = () =>
        page.evaluate(
          () =>
            new Promise((resolve) =>
              setTimeout(() => requestAnimationFrame(() => requestIdleCallback(resolve)), 150),
            ),
        );
      const expected = text.replace(/\b([A-Z]+\d+)#/g, "ANCHORARRAY($1)").toUpperCase();
      for (let attempt = 0; attempt < 3; attempt++) {
        await page.mouse.click(500, 500);
        await call("show")(address);
        // Univer moves its editor to the cell, and opens it on the first key, a frame or more later.
        await frames();
        await page.keyboard.type(text[0]);
        await frames();
        await page.keyboard.type(text.slice(1));
        await frames();
        await page.keyboard.press("Enter");
        await frames();
        if (!text.startsWith("=") || (await entered())?.toUpperCase() === expected) return;
        console.warn(`Typed ${text}, but the cell holds ${await entered()}`);
      }
      throw new Error(`${text} could not be typed into ${address}`);
    },
  };
}

export function paneOf(page: Page) {
  const shown = page.locator("main:not([hidden])");
  return {
    shown,
    /** From the tree if it is on show there, and else by searching for it. */
    async open(title) {
      const name = new RegExp(`^${title.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")} QF`);
      const item = shown.getByRole("treeitem", { name }).first();
      const box = shown.getByRole("searchbox", { name: "Search methods" });
      await box.waitFor();
      if (!(await item.isVisible())) await box.fill(title);
      await item.click();
    },
    tab: (name) => shown.getByRole("tab", { name }).click(),
    card: (name) => shown.getByRole("article", { name, exact: true }),
    press: (name) => shown.getByRole("button", { name, exact: true }).click(),
    field: (name) => shown.getByRole("textbox", { name: new RegExp(`^${name}`) }),
    choose: (name, option) =>
      shown.getByRole("combobox", { name: new RegExp(`^${name}`) }).selectOption(option),
    see: (words) => shown.getByText(words).filter({ visible: true }).first().waitFor(),
  };
}

/** The browser's Math may differ from Node's in the last bits, which a search can magnify. */
export function expectSameCells(found: any[][], expected: any[][]) {
  expect(found.map((row) => row.length)).toEqual(expected.map((row) => row.length));
  expected.forEach((row, i) =>
    row.forEach((cell, j) => {
      if (typeof cell === "number")
        expect(found[i][j]).toBeWithin(cell, 1e-5 * Math.abs(cell) + 1e-12);
      // A model's text spells out every last bit.
      else if (/^(QF model|qf\d+):/.test(cell))
        expect(found[i][j].split(";")[0].slice(0, cell[0] === "Q" ? 200 : 4)).toBe(
          cell.split(";")[0].slice(0, cell[0] === "Q" ? 200 : 4),
        );
      else expect(found[i][j]?.error ?? found[i][j] ?? "").toBe(cell.error ?? cell);
    }),
  );
}
