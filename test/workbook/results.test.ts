import { modelCells, readModelCells } from "../../src/cells/model-cells";
import { exampleFirms } from "../../src/methods/credit/example-firms";
import { examplePrices } from "../../src/methods/example-data";
import { addressOf } from "../../src/workbook/address";
import { listModels } from "../../src/workbook/results/models";
import { listReports, requestOf } from "../../src/workbook/results/reports";
import { verify } from "../../src/workbook/results/verify";
import { openExcel } from "../host/node";
import { writeReport } from "../support/reports";
import { runtime } from "../support/run";

let host, workbook, calculated;
beforeAll(async () => ({ host, workbook, calculated } = await openExcel()));

const RISK = {
  prices: "Sheet1!A1:D301",
  positions: "Sheet1!F1:F3",
  level: "0.975",
  draws: "20000",
  seed: "7",
};
const REPORT = "VAR_COPULA report";

beforeEach(() => {
  host.edit("reset");
  host.enter("A1", examplePrices(300));
  host.enter("Sheet1!F1", [[5], [3], [2]]);
});

const newest = async () => (await listReports(workbook, {})).reports[0];
const sources = async () =>
  (await newest()).sources.map(({ name, address, state }) => [name, address, state]);

async function verdict(writtenBy?: string) {
  const report = await newest();
  if (writtenBy) report.record.content.qf = writtenBy;
  return verify({ workbook, runtime }, report, {});
}

/** Another QF, whose results are this one's after `alter`, for arguments after `redirect`. */
function otherQf(alter, redirect = (args) => args) {
  const cells = async (name, args) => alter(await runtime.cells(name, redirect(args)));
  return Object.assign(Object.create(runtime), { cells });
}
const scaled = (factor) => (rows) =>
  rows.map((row) =>
    row.map((cell) => (typeof cell === "number" && cell % 1 !== 0 ? cell * factor : cell)),
  );

test("a report records its call, on a hidden sheet", async () => {
  await writeReport(workbook, "VAR_COPULA", RISK);
  const { record, place } = await newest();
  expect(record.content).toMatchObject({
    method: "VAR_COPULA",
    options: "draws=20000; seed=7",
    seed: 7,
    qf: "0.1.0",
  });
  expect(record.content.inputs[2]).toEqual({ name: "level", value: 0.975 });
  expect([place.sheet, host.book.sheet("QF records").hidden]).toEqual([REPORT, true]);
  expect(await verdict()).toMatchObject({
    agreement: "identical",
    edited: [],
    changed: [],
    deleted: [],
  });
});

test("it follows renamed sheets, inserted rows and moved cells, in its sources and in itself", async () => {
  await writeReport(workbook, "VAR_COPULA", RISK);
  host.edit("insertRows", "Sheet1!A1", 4);
  host.edit("move", "Sheet1!F5:F7", "Sheet1!K1");
  host.edit("renameSheet", "Sheet1", "Kurse 2026");
  host.edit("insertRows", `'${REPORT}'!A16`, 1);
  host.edit("renameSheet", REPORT, "Risk");
  expect(await sources()).toEqual([
    ["prices", "'Kurse 2026'!A5:D305", "same"],
    ["positions", "'Kurse 2026'!K1:K3", "same"],
  ]);
  expect((await newest()).place.sheet).toBe("Risk");
  expect(await verdict()).toMatchObject({ agreement: "identical", edited: [] });
});

test("it marks an input that has changed, and says when one is gone", async () => {
  await writeReport(workbook, "VAR_COPULA", RISK);
  host.enter("Sheet1!F2", [[3.000001]]);
  expect((await sources()).map((source) => source[2])).toEqual(["same", "changed"]);
  host.enter("Sheet1!F2", [[30]]);
  expect(await verdict()).toMatchObject({ agreement: "none", changed: ["positions"] });
  host.enter("Sheet1!F1", [[""], [""], [""]]);
  expect((await sources()).map((source) => source[2])).toEqual(["same", "gone"]);
  host.edit("deleteSheet", "Sheet1");
  expect(await sources()).toEqual([
    ["prices", "Sheet1!A1:D301", "gone"],
    ["positions", "Sheet1!F1:F3", "gone"],
  ]);
  await expect(requestOf(workbook, await newest())).rejects.toThrow(
    "prices: its source, Sheet1!A1:D301, is gone.",
  );
});

test("inputs that a program has saved with 15 digits have not changed", async () => {
  host.enter("Sheet1!F1", [[1 / 3], [Math.PI], [2]]);
  await writeReport(workbook, "VAR_COPULA", RISK);
  host.enter("Sheet1!F1", [[0.333333333333333], [3.14159265358979]]);
  expect(await verdict()).toMatchObject({
    agreement: expect.stringMatching(/identical|rounding/),
    changed: [],
  });
});

test("a number that was edited is found, however slightly", async () => {
  await writeReport(workbook, "VAR_COPULA", RISK);
  const { record } = await newest();
  const { link, output } = record.content.tables[1];
  const address = addressOf(record.links[link].area);
  const [[risk]] = host.values(address);
  host.enter(address, [[risk * (1 + 1e-9)]]);
  expect(await verdict()).toMatchObject({ agreement: "rounding", edited: [output] });
  // Well within the Monte Carlo error, which is no excuse for an edit.
  host.enter(address, [[risk * 1.001]]);
  expect(await verdict("0.0.9")).toMatchObject({
    ...{ agreement: "none", differing: 1, edited: [output] },
    differences: [{ output, stored: risk * 1.001, fresh: risk }],
  });
});

test("rounding is allowed for, and more than rounding is not", async () => {
  await writeReport(workbook, "VAR_COPULA", RISK, otherQf(scaled(1 + 1e-7)));
  expect(await verdict()).toMatchObject({ agreement: "rounding", gap: expect.closeTo(1e-7, 9) });
  await writeReport(workbook, "VAR_COPULA", RISK, otherQf(scaled(1 + 1e-4)));
  expect((await verdict()).agreement).toBe("none");
});

test("other random numbers pass within Monte Carlo error, but only from another version", async () => {
  const reseeded = (args) => args.with(-1, args.at(-1).replace("seed=7", "seed=4711"));
  const asSeven = (rows) => rows.map((row) => (row[0] === "seed" ? ["seed", 7] : row));
  await writeReport(workbook, "VAR_COPULA", RISK, otherQf(asSeven, reseeded));
  expect((await verdict()).agreement).toBe("none");
  expect((await verdict("0.0.9")).agreement).toBe("monte carlo");
  // The standard error of this VaR is about 1%.
  const biased = (rows) => (rows.length === 1 ? scaled(1.15)(rows) : asSeven(rows));
  await writeReport(workbook, "VAR_COPULA", RISK, otherQf(biased, reseeded));
  expect(await verdict("0.0.9")).toMatchObject({ agreement: "none", differing: 1 });
});

test("what a later version adds to a summary is no difference", async () => {
  await writeReport(
    workbook,
    "VAR_COPULA",
    RISK,
    otherQf((rows) => rows.filter(([name]) => name !== "draws")),
  );
  expect([(await verdict()).agreement, (await verdict("0.0.9")).agreement]).toEqual([
    "none",
    "identical",
  ]);
});

describe("with an SVM", () => {
  const firms = exampleFirms(120).map((row) => row.map((cell) => cell ?? ""));
  const form = { ratios: "Firms!A1:F121", defaults: "Firms!G1:G121" };
  beforeEach(() => {
    host.edit("addSheet", "Firms");
    host.enter("Firms!A1", firms);
  });

  test("the report holds the model as values, warns of what that contains, and lists it", async () => {
    await writeReport(workbook, "SVM_FIT", form);
    host.enter("Sheet1!H1", [["=QF.SVM_FIT(Firms!A1:F121,Firms!G1:G121)"]]);
    await calculated();
    expect(host.values("'SVM_FIT report'!A3")[0][0]).toMatch(
      "contains the ratios of some of the firms",
    );
    const models = await listModels(workbook, runtime, {});
    expect(models.map(({ kind, live, usable, area }) => [kind, live, usable, area.sheet])).toEqual([
      ["SVM", true, true, "Sheet1"],
      ["SVM", false, true, "SVM_FIT report"],
    ]);
  });

  test("models are compared by their numbers, not by their text", async () => {
    const nudged = (factor) => (rows) => {
      if (!String(rows[0][0]).startsWith("QF model")) return rows;
      const stored = readModelCells("model", rows);
      const visit = (part) =>
        Object.values(part ?? {}).forEach((item) =>
          item instanceof Float64Array
            ? arrays.push(item)
            : typeof item === "object" && visit(item),
        );
      const arrays = [];
      visit(stored.content);
      const longest = arrays.sort((a, b) => b.length - a.length)[0];
      longest[longest.findIndex((x) => Math.abs(x) > 0.1)] *= factor;
      return modelCells(stored, "nudged");
    };
    await writeReport(workbook, "SVM_FIT", form, otherQf(nudged(1 + 1e-10)));
    expect((await verdict()).agreement).toBe("rounding");
    await writeReport(workbook, "SVM_FIT", form, otherQf(nudged(1.01)));
    expect(await verdict()).toMatchObject({
      agreement: "none",
      differing: 1,
      differences: [{ output: "model" }],
    });
  });
});
