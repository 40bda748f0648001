import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadMethod } from "../../src/methods/registry";
import { addExampleSheet } from "../../src/workbook/example-sheet";
import { freeze } from "../../src/workbook/frozen/freeze";
import { thaw } from "../../src/workbook/frozen/thaw";
import { listReports } from "../../src/workbook/results/reports";
import { verify } from "../../src/workbook/results/verify";
import { openExcel } from "../host/node";
import { ROOT } from "../support/command";
import { writeReport } from "../support/reports";
import { runtime } from "../support/run";

// The guides are followed as a reader would, on the stand-in host. They quote what this code gives:
// that it is right is for each method's own tests.

const FOLDER = join(ROOT, "docs/guides");
const text = (file) => readFileSync(join(FOLDER, file), "utf8");
const GUIDES = readdirSync(FOLDER).filter((file) => file !== "README.md");
const FORMULA = /\| `([A-Z]+\d+)` +\| `(=.+?)` +\|/g;
const FIGURE = /\*\*([^*]+)\*\* \(`([A-Z]+\d+)`\)/g;

/** Whether the value rounds to what is quoted. In 26,000 the zeros are not digits. */
function isQuotedAs(value, quoted: string): boolean {
  if (typeof value !== "number") return value === quoted;
  const digits = quoted.replace("−", "-").replace(/[,%]/g, "");
  const [whole, decimals] = digits.split(".");
  const zeros = quoted.endsWith("%") || whole === "0" ? 0 : /0*$/.exec(whole)[0].length;
  const step = 10 ** (decimals ? -decimals.length : zeros);
  return Math.abs((quoted.endsWith("%") ? 100 * value : value) - Number(digits)) <= step / 2;
}

let host, workbook, calculated;
beforeAll(async () => ({ host, workbook, calculated } = await openExcel()));

/** Makes the guide's sheet, and enters the formulas that it does not have yet. */
async function follow(file) {
  const [, name, title] = /^Sheet: `(\w+) example`, from “(.+?)”/m.exec(text(file));
  const method = await loadMethod(name);
  expect(title).toBe(method.title);
  host.edit("reset");
  const ranges = await addExampleSheet(workbook, runtime, method);
  await calculated();
  const at = (cell) => `'${name} example'!${cell}`;
  const valueAt = (cell) => host.values(at(cell))[0][0];
  const formulas = [...text(file).matchAll(FORMULA)];
  for (const [, cell, written] of formulas) {
    const formula = written.replaceAll(", ", ",");
    if (valueAt(cell) === null) host.enter(at(cell), [[formula]]);
    expect(host.formula(at(cell))).toBe(formula);
    await calculated();
  }
  expect(formulas.filter(([, cell]) => valueAt(cell).error).map(([row]) => row)).toEqual([]);
  const misquoted = () =>
    [...text(file).matchAll(FIGURE)]
      .filter(([, quoted, cell]) => !isQuotedAs(valueAt(cell), quoted))
      .map(([figure, , cell]) => `${figure} is ${JSON.stringify(valueAt(cell))}`);
  return { ranges, misquoted };
}

test("a figure must be right to its last digit", () => {
  const quotes = (value, ...all) => all.map((quoted) => isQuotedAs(value, quoted));
  expect(quotes(25_714, "26,000", "25,700", "25,000", "25,715")).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(quotes(-0.0329, "−3.29%", "−0.03", "3.29%", "−3.30%")).toEqual([true, true, false, false]);
  expect([...quotes(0.54, "50%"), ...quotes(1, "0"), ...quotes(null, "0")]).not.toContain(true);
});

describe.each(GUIDES)("%s", (file) => {
  test("its formulas work on its sheet, and give the figures that it quotes", async () => {
    expect((await follow(file)).misquoted()).toEqual([]);
  });

  test("it has no formula or figure that goes unchecked, and no dead link", async () => {
    const rest = text(file).replace(FORMULA, "").replace(FIGURE, "");
    const prose = rest.replace(/`.*?`|\]\(.*?\)/g, "");
    // 0.05 is the level of a test.
    expect([
      rest.match(/`=.*?`|\*\*.*?\*\*/g),
      prose.match(/\b(?!0\.05\b)\d+[.,]\d+|\d{3}/g),
    ]).toEqual([null, null]);
    for (const [, name] of rest.matchAll(/`([A-Z][A-Z_]+)`/g))
      if (name !== "IF") await loadMethod(name);
    expect(text("README.md")).toContain(`](${file})`);
    for (const [, page, anchor] of text(file).matchAll(/\]\(([^#)]+)#?(.*?)\)/g)) {
      expect([page, existsSync(join(FOLDER, page))]).toEqual([page, true]);
      if (anchor)
        expect(text(page)).toMatch(new RegExp(`^#+ ${anchor.replaceAll("-", ".")}$`, "im"));
    }
  });
});

test("the steps of sharing leave values that verify, and thaw to the same formulas", async () => {
  const { ranges, misquoted } = await follow("sharing.md");
  const formulas = host.formulas();
  await writeReport(workbook, "STABLEFIT", ranges);
  expect((await freeze(workbook, {}, {})).obstacles).toEqual([]);
  expect([host.formulas(), misquoted()]).toEqual([{ "STABLEFIT example!K7": "=SUM(K5:K6)" }, []]);
  const { reports } = await listReports(workbook, {});
  expect((await verify({ workbook, runtime }, reports[0], {})).agreement).toBe("identical");
  await thaw(workbook, {}, {});
  await calculated();
  expect([host.formulas(), misquoted()]).toEqual([formulas, []]);
});
