import fc from "fast-check";
import { modelCells } from "../../src/cells/model-cells";
import { examplePrices } from "../../src/methods/example-data";
import { Failure } from "../../src/numerics/failure";
import { cellAt } from "../../src/workbook/address";
import { frozenRecord } from "../../src/workbook/frozen/format";
import { freeze } from "../../src/workbook/frozen/freeze";
import { thaw } from "../../src/workbook/frozen/thaw";
import { listMyMethods } from "../../src/workbook/my-methods";
import { FROZEN_SHEET } from "../../src/workbook/records/record";
import { listModels } from "../../src/workbook/results/models";
import { listReports, requestOf } from "../../src/workbook/results/reports";
import { verify } from "../../src/workbook/results/verify";
import { openExcel } from "../host/node";
import { forgeRecord, writeReport } from "../support/reports";
import { runtime } from "../support/run";

let host, workbook, sound, cellsRead;
const EVERYTHING = "Sheet1!A1:XFD1048576";

beforeAll(async () => {
  let excel;
  ({ host, workbook: excel } = await openExcel());
  const counting = (name) => (areas) => {
    for (const { rows, columns } of [areas].flat()) cellsRead += rows * columns;
    if (cellsRead > 2_000_000) throw new Error("It reads without bound.");
    return excel[name](areas);
  };
  workbook = Object.assign(Object.create(excel), {
    read: counting("read"),
    inspect: counting("inspect"),
  });
});

beforeEach(async () => {
  cellsRead = 0;
  host.edit("reset");
  host.enter("A1", examplePrices(20));
  await writeReport(workbook, "RETURNS", { prices: "Sheet1!A1:D21" });
  const { content, links } = (await listReports(workbook, {})).reports[0].record;
  sound = { kind: "report", version: 1, content, links: links.map(({ text }) => text) };
});

const forged = (content, rest = {}) =>
  forgeRecord(workbook, { ...sound, content: { ...sound.content, ...content }, ...rest });
const refusals = async () => (await listReports(workbook, {})).refused.map(({ reason }) => reason);
const newest = async () => (await listReports(workbook, {})).reports[0];
const DAMAGED = "It has been edited or damaged.";

test("a damaged, newer or unknown record is refused by name, and the sound one beside it is read", async () => {
  await forged({});
  host.enter("'QF records'!C3", [
    [host.values("'QF records'!C3")[0][0].replace("prices", "Prices")],
  ]);
  await forged({}, { version: 2 });
  await forged({ method: "constructor" });
  await forged({ options: { toString: 1 } });
  host.enter("'QF records'!A7", [
    ["QF report; format 1; pieces 999999; links 999999; checksum 00000000"],
    [42],
  ]);
  expect((await refusals()).sort()).toEqual([
    DAMAGED,
    DAMAGED,
    DAMAGED,
    DAMAGED,
    "It has format 2, but this QF reads only up to 1. Update QF.",
    "It is of QF.constructor, which this QF does not have. Update QF.",
  ]);
  expect((await listReports(workbook, {})).reports).toHaveLength(1);
});

test("a record cannot bring a formula of its own into the report that a rerun writes", async () => {
  await forged({ inputs: [{ name: "prices", value: 1, written: 'HYPERLINK("x")' }] });
  expect(await refusals()).toEqual([DAMAGED]);
});

test("links to whole sheets and cells in far corners are not read", async () => {
  await forged({}, { links: sound.links.map(() => EVERYTHING) });
  expect((await newest()).sources[0].state).toBe("too large");
  await expect(requestOf(workbook, await newest())).rejects.toThrow("is over the limit");
  await forged({}, { links: sound.links.map((link, i) => (i ? EVERYTHING : link)) });
  await expect(verify({ workbook, runtime }, await newest(), {})).rejects.toThrow(
    "more cells than a report can have",
  );
  host.enter("XFD1048576", [["QF model: SVM, far out"]]);
  host.enter("'QF records'!A1048576", [["far out"]]);
  expect([await refusals(), (await listModels(workbook, runtime, {})).length]).toEqual([
    [DAMAGED],
    1,
  ]);
  expect((await freeze(workbook, {}, {})).frozen).toBe(0);
  expect(cellsRead).toBeLessThan(10_000);
});

test("a sheet of records that is larger than any QF writes is refused whole", async () => {
  const head = "QF report; format 1; pieces 10; links 2000; checksum 00000000";
  host.enter("'QF records'!A3", new Array(600).fill([head]));
  await expect(listReports(workbook, {})).rejects.toThrow("holds more than QF reads");
});

test("whatever a record with a right checksum holds, it is used or refused with a message", async () => {
  const fields = Object.keys(sound.content);
  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(
      1e9,
      -1,
      "__proto__",
      [],
      [{ output: "__proto__", link: 1, fingerprint: "" }],
      [{ name: "prices", link: 1e9, address: "", fingerprint: "" }],
    ),
  );
  for (const [field, value] of fc.sample(fc.tuple(fc.constantFrom(...fields), odd), {
    numRuns: 60,
    seed: 1,
  }))
    await forged({ [field]: value });
  await forged({ tables: [{ output: "__proto__", link: 1, fingerprint: "" }] });
  const { reports, refused } = await listReports(workbook, {});
  expect([reports.length + refused.length, reports.length > 3, refused.length > 3]).toEqual([
    62,
    true,
    true,
  ]);
  for (const report of reports)
    await verify({ workbook, runtime }, report, {}).catch((error) =>
      expect(error).toBeInstanceOf(Failure),
    );
  await forgeRecord(workbook, {
    kind: "method",
    version: 1,
    links: [],
    content: JSON.parse(`${"[".repeat(2000)}${"]".repeat(2000)}`),
  });
  expect(await listMyMethods(workbook)).toEqual([]);
});

test.each([
  ['=QF.STABLE_CDF(LEN(WEBSERVICE("x")),2,0)', "It also calls WEBSERVICE"],
  ["=QF.STABLE_CDF(MyMacro (),2,0)", "It also calls MyMacro"],
  ["=QF.STABLE_CDF(1,2,0)+app|topic!item", "outside this workbook"],
  ["=QF.STABLE_CDF([Other.xlsx]Data!A1,2,0)", "outside this workbook"],
  ["=QF.STABLE_CDF('[Other.xlsx]My data'!A1,2,0)", "outside this workbook"],
  ["=QF.STABLE_CDF(Other.xlsx!rate,2,0)", "outside this workbook"],
  ['=SUM(1)&"QF.SPD("', "It is no QF formula"],
])("thawing does not enter %s unasked", async (formula, reason) => {
  host.enter("Sheet1!H1", [[1]]);
  const record = await frozenRecord(
    { area: cellAt("Sheet1", 0, 7), formula, values: [[1]] },
    new Map(),
  );
  await forgeRecord(workbook, { ...record, state: "thawing" }, FROZEN_SHEET);
  const asked = [expect.objectContaining({ formula, reason: expect.stringContaining(reason) })];
  expect([(await thaw(workbook, {}, {})).held, host.formulas()]).toEqual([asked, {}]);
  await freeze(workbook, {}, {});
  expect(host.formulas()).toEqual({});
});

test("a frozen record that claims a whole sheet is not followed", async () => {
  const record = await frozenRecord(
    { area: cellAt("Sheet1", 0, 7), formula: "=QF.SPD(1)", values: [[1]] },
    new Map(),
  );
  await forgeRecord(workbook, { ...record, links: [EVERYTHING] }, FROZEN_SHEET);
  const values = { columns: 16_384, heights: new Array(1000).fill(1000), fingerprints: [] };
  await forgeRecord(
    workbook,
    { ...record, content: { ...(record.content as object), values } },
    FROZEN_SHEET,
  );
  const { thawed, held, refused } = await thaw(workbook, {}, {});
  expect([thawed, held.map(({ consent }) => consent), refused.length, cellsRead < 1000]).toEqual([
    0,
    [undefined],
    1,
    true,
  ]);
});

test("model cells that are cut off, edited, forged or newer are listed with their refusal", async () => {
  const of = (kind, version, content) => modelCells({ kind, version, content }, "forged");
  const models = [
    of("SVM", 1, { x: new Float64Array(9000) }).slice(0, 2),
    of("SVM", 1, {}).with(1, ["qf1:AAAA"]),
    of("DSFM", 1, { loadings: { $doubles: 2 ** 40 } }),
    of("SVM", 99, {}),
    of("TREE", 1, {}),
  ];
  models.forEach((cells, j) => host.enter(`${"HIJKL"[j]}1`, cells));
  expect(
    (await listModels(workbook, runtime, {})).map(
      ({ usable, description }) => usable || description,
    ),
  ).toEqual(
    [
      "is cut off",
      "edited or damaged",
      "edited or damaged",
      "has format 99",
      "does not know models of the kind TREE",
    ].map((words) => expect.stringContaining(words)),
  );
});
