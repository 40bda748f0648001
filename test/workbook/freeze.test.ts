import { freeze, frozenState } from "../../src/workbook/frozen/freeze";
import { forget, thaw } from "../../src/workbook/frozen/thaw";
import { openExcel } from "../host/node";

let host, workbook, calculated, pause;
beforeAll(async () => ({ host, workbook, calculated, pause } = await openExcel()));

const FORMULAS = {
  "Sheet1!C1": "=QF.RETURNS($A$1:$A$6)",
  "Sheet1!E1": '=QF.STABLE_CDF(G1#,2,0,,,"tail=upper")',
  "Sheet1!G1": "=QF.STABLE_RAND(3,2,0)",
  "Sheet1!I1": "=SUM($G$1#,A2)",
  "Other sheet!A1": '=QF.BS_PRICE("call",Sheet1!A2,100,1,0.05,0.2)',
  "Other sheet!A2": "=SUM(Sheet1!E1#)",
};

async function build(formulas: Record<string, string> = FORMULAS) {
  Object.assign(host, { failFrom: Infinity, failures: Infinity });
  host.edit("reset");
  host.edit("addSheet", "Other sheet");
  host.enter("A1", [["'=price"], [100], [101], [99], [104], [103]]);
  for (const [address, formula] of Object.entries(formulas)) host.enter(address, [[formula]]);
  await calculated();
}

const plain = (cell) => (cell?.error ? cell.error : cell === "" ? null : cell);
const shownCells = (address = "Sheet1!A1:L12") =>
  [...host.values(address), ...host.values("'Other sheet'!A1:B3")].map((row) => row.map(plain));
const sheetNames = () => host.book.sheets.map(({ name }) => name);
const freezeAll = (settings = {}) => freeze(workbook, settings, {});

async function thawAll(consents = []) {
  const outcome = await thaw(workbook, { consents }, {});
  await calculated();
  return outcome;
}

const reasons = (list) => list.map(({ address, reason }) => `${address}: ${reason}`);

test("freezing keeps every value and leaves no QF formula; thawing restores every formula", async () => {
  await build();
  const before = shownCells();
  expect(before.flat().filter((cell) => /^#/.test(cell))).toEqual([]);
  expect(await freezeAll()).toEqual({
    frozen: 4,
    rewritten: 2,
    obstacles: [],
    failed: [],
    held: [],
  });
  expect(host.formulas()).toEqual({
    "Sheet1!I1": "=SUM($G$1:$G$3,A2)",
    "Other sheet!A2": "=SUM(Sheet1!E1:E3)",
  });
  expect(shownCells()).toEqual(before);
  expect(await frozenState(workbook)).toEqual({ frozen: 4, stopped: undefined, refused: [] });
  expect(await thawAll()).toEqual({ thawed: 4, held: [], refused: [] });
  expect([host.formulas(), shownCells(), sheetNames()]).toEqual([
    FORMULAS,
    before,
    ["Sheet1", "Other sheet"],
  ]);
});

describe("with the host failing at each step", () => {
  // A spill, a QF formula that uses it, and a plain one that uses that.
  const formulas = {
    "Sheet1!C1": '=QF.STABLE_RAND(3,2,0,1,0,"columns=2")',
    "Sheet1!F1": "=QF.STABLE_CDF(C1#,2,0)",
    "Other sheet!A1": "=SUM(Sheet1!F1#)",
  };
  const frozen = { "Other sheet!A1": "=SUM(Sheet1!F1:G3)" };

  async function stepsOf(work) {
    const from = host.steps;
    await work();
    return host.steps - from;
  }

  /** Whether the failure came to the caller's notice. */
  async function failing(at, failures, work) {
    Object.assign(host, { failFrom: host.steps + at, failures });
    const noticed = await work().then(
      ({ held }) => held.length > 0,
      () => true,
    );
    Object.assign(host, { failFrom: Infinity });
    await calculated();
    return noticed;
  }

  test.each([
    ["freeze", "finished"],
    ["freeze", "undone"],
    ["thaw", "finished"],
    ["thaw", "undone"],
  ])("a %s can be %s", async (work, ending) => {
    const prepare = async () => {
      await build(formulas);
      const values = shownCells();
      if (work === "thaw") await freezeAll();
      return values;
    };
    const run = work === "freeze" ? freezeAll : thawAll;
    const before = await prepare();
    const steps = await stepsOf(run);
    expect(steps).toBeGreaterThan(25);
    for (let at = 0; at < steps; at++) {
      await prepare();
      // Excel stays down, or fails only once.
      const noticed = await failing(at, ending === "finished" ? Infinity : 1, run);
      if (ending === "finished") expect([at, noticed]).toEqual([at, true]);
      const state = await frozenState(workbook);
      const isWhole = [formulas, frozen].some(
        (whole) =>
          JSON.stringify(Object.entries(whole).sort()) ===
          JSON.stringify(Object.entries(host.formulas()).sort()),
      );
      if (!isWhole && !noticed) throw new Error(`Step ${at} failed unnoticed.`);
      if (!isWhole) expect([at, Boolean(state.stopped) || state.frozen > 0]).toEqual([at, true]);
      if ((work === "freeze") === (ending === "finished")) {
        await freezeAll();
        expect([at, host.formulas(), shownCells()]).toEqual([at, frozen, before]);
        expect((await frozenState(workbook)).stopped).toBeUndefined();
      }
      expect([at, (await thawAll()).held]).toEqual([at, []]);
      expect([at, host.formulas(), shownCells(), sheetNames()]).toEqual([
        at,
        formulas,
        before,
        ["Sheet1", "Other sheet"],
      ]);
    }
  });

  test("a long spill that is half written is finished, but not over what was typed into its gap", async () => {
    const long = { "Sheet1!C1": "=QF.STABLE_RAND(2500,2,0)" };
    const halfFrozen = async () => {
      for (let at = 0; ; at++) {
        await build(long);
        await failing(at, Infinity, freezeAll);
        if (!host.formula("C1") && host.values("C1000")[0][0] !== null) return;
      }
    };
    await build(long);
    const before = shownCells("C1:C2500");
    await halfFrozen();
    expect([host.values("C2500"), (await frozenState(workbook)).stopped]).toEqual([
      [[null]],
      "freezing",
    ]);
    host.enter("C2400", [["mine"]]);
    expect(reasons((await freezeAll()).held)).toEqual([
      expect.stringMatching(/C1:C2500: Its cells have been edited/),
    ]);
    expect(host.values("C2400")).toEqual([["mine"]]);
    host.enter("C2400", [[""]]);
    expect((await freezeAll()).frozen).toBe(1);
    expect([host.formulas(), shownCells("C1:C2500")]).toEqual([{}, before]);
  });
});

test("thawed formulas are what they would have become had they stayed live through the same moves", async () => {
  const rearrange = () => {
    host.edit("insertRows", "Sheet1!A1", 2);
    host.edit("renameSheet", "Sheet1", "Bob's data");
    host.edit("move", "'Bob''s data'!G3:G5", "'Other sheet'!K7");
    host.edit("move", "'Other sheet'!A1", "'Bob''s data'!K1");
    host.edit("insertRows", "'Bob''s data'!A5", 1);
  };
  await build();
  rearrange();
  const expected = host.formulas();
  expect(expected["Bob's data!E3"]).toBe(`=QF.STABLE_CDF('Other sheet'!K7#,2,0,,,"tail=upper")`);
  await build();
  await freezeAll();
  rearrange();
  expect((await thawAll()).held).toEqual([]);
  expect(host.formulas()).toEqual(expected);
  expect(JSON.stringify(host.values("'Bob''s data'!C1:E12"))).not.toContain("#SPILL!");
});

test("an edit is replaced only after consent, which does not cover a later edit", async () => {
  await build();
  await freezeAll();
  host.enter("G2", [[7]]);
  const { thawed, held } = await thawAll();
  expect([thawed, ...reasons(held)]).toEqual([
    2,
    "Sheet1!G1:G3: Its cells have been edited since, and thawing would replace that.",
    "Sheet1!E1:E3: It uses the spill of Sheet1!G1, and thaws with that.",
    "Sheet1!I1: It uses the spill of Sheet1!G1, and thaws with that.",
    "'Other sheet'!A2: It uses the spill of Sheet1!E1, and thaws with that.",
  ]);
  host.enter("G3", [["=SUM(A2)"]]);
  const again = await thawAll([held[0].consent]);
  expect([again.thawed, host.values("G2:G3")]).toEqual([0, [[7], [100]]]);
  await thawAll([again.held[0].consent]);
  expect(host.formulas()).toEqual(FORMULAS);
  expect(host.values("G1")[0][0]).toEqual(expect.any(Number));
});

test("when an edit is kept, what used its spill thaws with the range instead", async () => {
  await build();
  await freezeAll();
  host.enter("G2", [[0]]);
  await forget(workbook, (await thawAll()).held.slice(0, 1));
  expect((await thawAll()).held).toEqual([]);
  expect([host.formula("E1"), host.formula("I1"), host.values("E2")[0][0]]).toEqual([
    '=QF.STABLE_CDF(G1:G3,2,0,,,"tail=upper")',
    "=SUM($G$1:$G$3,A2)",
    0.5,
  ]);
});

test("frozen values are not traded for an error when their input or their own cells are gone", async () => {
  await build({ "Other sheet!A1": FORMULAS["Other sheet!A1"], "Sheet1!C1": FORMULAS["Sheet1!C1"] });
  const price = host.values("'Other sheet'!A1");
  await freezeAll();
  host.edit("deleteSheet", "Sheet1");
  const { held } = await thawAll();
  expect(held.map(({ formula, reason }) => [formula, reason])).toEqual([
    [FORMULAS["Sheet1!C1"], "Its cells have been deleted."],
    [
      FORMULAS["Other sheet!A1"],
      "Cells that it reads have been deleted, so it would give an error.",
    ],
  ]);
  expect(host.values("'Other sheet'!A1")).toEqual(price);
});

test("a protected sheet is left alone, and so are the spills that it uses", async () => {
  await build();
  const before = shownCells();
  host.edit("protect", "Other sheet");
  const asked = await freezeAll();
  expect(reasons(asked.obstacles)).toEqual([
    "'Other sheet'!A1: Its sheet is protected.",
    "Sheet1!E1: Its spill is used with # by 'Other sheet'!A2, which cannot be changed.",
    "Sheet1!G1: Its spill is used with # by Sheet1!E1, which cannot be changed.",
  ]);
  expect([asked.frozen, host.formulas(), sheetNames().length]).toEqual([0, FORMULAS, 2]);
  expect((await freezeAll({ despiteObstacles: true })).frozen).toBe(1);
  host.edit("protect", "Other sheet", false);
  expect((await freezeAll()).frozen).toBe(3);
  host.edit("protect", "Other sheet");
  expect(reasons((await thawAll()).held)).toEqual([
    "'Other sheet'!A1: Its sheet is protected. Unprotect it, and thaw again.",
    "'Other sheet'!A2: Its sheet is protected. Unprotect it, and thaw again.",
  ]);
  expect(shownCells()).toEqual(before);
  host.edit("protect", "Other sheet", false);
  await thawAll();
  expect(host.formulas()).toEqual(FORMULAS);
});

test("a formula that was rewritten in two freezes gets both its spills back", async () => {
  const formulas = {
    "Sheet1!C1": FORMULAS["Sheet1!G1"],
    "Other sheet!A1": FORMULAS["Sheet1!G1"],
    "Sheet1!E1": "=SUM(C1#,'Other sheet'!A1#)",
  };
  await build(formulas);
  host.edit("protect", "Other sheet");
  await freezeAll({ despiteObstacles: true });
  host.edit("protect", "Other sheet", false);
  await freezeAll();
  expect(host.formula("E1")).toBe("=SUM(C1:C3,'Other sheet'!A1:A3)");
  expect([(await thawAll()).held, host.formulas()]).toEqual([[], formulas]);
});

test("cells that are calculating are waited for, and never frozen as #BUSY!", async () => {
  await build({});
  const resume = pause();
  host.enter("C1", [[FORMULAS["Sheet1!C1"]]]);
  expect(reasons((await freezeAll({ patience: 0.1, despiteObstacles: true })).obstacles)).toEqual([
    "Sheet1!C1: It is still calculating.",
  ]);
  expect(
    (await freeze(workbook, {}, { onProgress: ({ stage }) => /Waiting/.test(stage) && resume() }))
      .frozen,
  ).toBe(1);
  expect(host.values("C5")[0][0]).toBeCloseTo(103 / 104 - 1, 12);
});

test("what has no result, and what a defined name needs, is named and left", async () => {
  await build({
    "Sheet1!C1": "=QF.NOTHING(1)",
    "Sheet1!E1": FORMULAS["Sheet1!G1"],
    "Sheet1!G1": FORMULAS["Sheet1!G1"],
  });
  host.enter("E2", [["in the way"]]);
  host.book.names.push(
    { name: "draws", formula: "=Sheet1!$G$1#" },
    { name: "price", formula: "=QF.STABLE_CDF(1,2,0)" },
  );
  expect(reasons((await freezeAll()).obstacles)).toEqual([
    "Sheet1!C1: It shows #NAME? instead of a result. Try Repair first.",
    "Sheet1!E1: It shows #SPILL! instead of a result.",
    "Sheet1!G1: Its spill is used with # by the defined name draws.",
    "price: This defined name calls QF, and has no cell to hold a value.",
  ]);
});

test("a formula that Excel no longer takes keeps its values, and holds up no other", async () => {
  await build();
  const before = shownCells();
  await freezeAll();
  host.book.sheet("Sheet1").refuses = /STABLE_RAND/;
  const { held } = await thawAll();
  expect(reasons(held)[0]).toMatch(/^Sheet1!G1:G3: Excel refused/);
  expect([shownCells(), host.formula("C1"), (await frozenState(workbook)).stopped]).toEqual([
    before,
    FORMULAS["Sheet1!C1"],
    undefined,
  ]);
  host.book.sheet("Sheet1").refuses = undefined;
  await thawAll();
  expect(host.formulas()).toEqual(FORMULAS);
});

test("no cell is touched when the stored formula does not read back", async () => {
  await build();
  const garbling = Object.create(workbook);
  garbling.enter = (changes) =>
    workbook.enter(
      changes.map(([area, rows]) => [
        area,
        rows.map((row) => row.map((cell) => cell.replace?.("RETURNS", "RETURN") ?? cell)),
      ]),
    );
  await expect(freeze(garbling, {}, {})).rejects.toThrow(
    "The stored formula of Sheet1!C1:C5 does not match its cell",
  );
  expect([host.formulas(), sheetNames().length]).toEqual([FORMULAS, 2]);
});

test("text stays text, and errors that are results stay errors", async () => {
  await build({});
  host.enter("C1", [
    ["'=1+1", "'007"],
    [1, 2],
    [2, 3],
    [4, 5],
  ]);
  host.enter("F1", [["=QF.RETURNS(C1:D4)", "", "", "=QF.STABLE_CDF(C1:C2,2,0)"]]);
  await calculated();
  const before = shownCells();
  expect(before[0].slice(5, 9)).toEqual(["=1+1", "007", null, "#VALUE!"]);
  await freezeAll();
  expect([host.formulas(), shownCells()]).toEqual([{}, before]);
  expect((await thawAll()).thawed).toBe(2);
});

test("a formula that has failed is frozen as its error, and pointed out", async () => {
  await build({ "Sheet1!C1": "=QF.STABLE_CDF(1,7,0)" });
  expect(reasons((await freezeAll()).failed)).toEqual(["Sheet1!C1: #VALUE!"]);
  expect([host.formulas(), host.values("C1")]).toEqual([{}, [[{ error: "#VALUE!" }]]]);
});
