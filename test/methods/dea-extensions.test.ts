import { exampleTable, sidesOf } from "../../src/methods/efficiency/example";
import { body, expectScores, scores, TECHNOLOGIES } from "../support/efficiency";
import { column, run } from "../support/run";

const [x, y] = [column([2, 4, 8, 6]), column([1, 4, 6, 3])];

describe("DEA_SCORE", () => {
  test("new units may pass 1, and fail alone where they cannot be compared", async () => {
    expectScores(
      await scores("DEA_SCORE", column([3, 12, 5]), column([5, 5, 7]), x, y),
      [2, 0.5, null],
      1e-15,
    );
    expectScores(await scores("DEA_SCORE", 3, 5, x, y, "hull=free"), [8 / 3], 1e-15);
    expectScores(await scores("DEA_SCORE", 1, 5, x, y, "orientation=output"), [null], 0);
  });

  test("a plan that uses nothing fails alone", async () => {
    const plans = [column([0, 4]), column([1, 2])];
    expectScores(await scores("DEA_SCORE", ...plans, x, y, "returns=constant"), [null, 0.5], 1e-15);
  });

  test("one unit may be a bare row, hold a zero, or have its columns in another order", async () => {
    const { inputs, outputs } = sidesOf(exampleTable());
    const score = (...unit) => scores("DEA_SCORE", ...unit, inputs, outputs);
    const expected = await score(
      [
        ["staff", "costs"],
        [12, 400],
      ],
      [
        ["loans", "deposits"],
        [0, 50],
      ],
    );
    expect(expected[0]).toBeGreaterThan(0);
    expect(await score([[12, 400]], [[0, 50]])).toEqual(expected);
    expect(
      await score(
        [
          ["costs", "plan", "staff"],
          [400, "A", 12],
        ],
        [
          ["deposits", "loans"],
          [50, 0],
        ],
      ),
    ).toEqual(expected);
    expect(
      await score(
        [
          [12, 400],
          [13, 400],
        ],
        [
          [0, 50],
          [0, 60],
        ],
      ),
    ).toEqual([expected[0], expect.any(Number)]);
    await expect(score([[12, 400, 3]], [[0, 50]])).rejects.toThrow(
      "it has 3 columns of numbers, but reference_inputs has 2",
    );
    await expect(
      score(
        [
          ["staff", "rent"],
          [12, 400],
        ],
        [[0, 50]],
      ),
    ).rejects.toThrow('reference_inputs has "costs"');
  });
});

describe("DEA_BOOTSTRAP", () => {
  test("with inputs spread tenfold and output almost constant, all stays in (0, 1]", async () => {
    const inputs = column(Array.from({ length: 30 }, (_, i) => 10 ** (i / 29)));
    const outputs = inputs.map((_, i) => [1 + 0.01 * Math.sin(7 * i)]);
    for (const options of TECHNOLOGIES) {
      for (const [score, corrected, , , lower, upper] of body(
        await run("DEA_BOOTSTRAP", inputs, outputs, `${options}; draws=200`),
      )) {
        const ordered = [Number.MIN_VALUE, lower, corrected, upper, score, 1];
        expect(ordered).toEqual(ordered.toSorted((a, b) => a - b));
      }
    }
  });

  test("it refuses what it cannot resample", async () => {
    await expect(run("DEA_BOOTSTRAP", x.slice(0, 3), y.slice(0, 3))).rejects.toThrow(
      "no unit is inefficient",
    );
    await expect(run("DEA_BOOTSTRAP", x, y, "level=0.999")).rejects.toThrow('"draws=4000"');
    expect(await run("DEA_BOOTSTRAP", x, y, "level=0.25; draws=50")).toEqual(
      await run("DEA_BOOTSTRAP", x, y, "level=0.75; draws=50"),
    );
  });
});

describe("DEA_MALMQUIST", () => {
  // With one input and one output the index is the growth of their ratio. The best is 1, 2 and 4.
  const panel = [
    ["A", 1, 2, 2],
    ["B", 1, 4, 2],
    ["C", 1, 5, 1],
    ["A", 2, 2, 3],
    ["B", 2, 3, 6],
    ["A", 3, 1, 4],
    ["B", 3, 3, 6],
    ["C", 3, 5, 8],
  ];
  const changes = async (rows, options = null, period = (time) => time) =>
    (
      await run(
        "DEA_MALMQUIST",
        rows.map((row) => [row[0], row[2]]),
        rows.map((row) => [row[3]]),
        rows.map((row) => [period(row[1])]),
        options,
      )
    ).slice(1);

  test("the index splits into catching up and the frontier's shift, and a gap is marked or bridged", async () => {
    const found = await changes(panel);
    expectScores(
      found.flatMap((row) => row.slice(1)),
      [
        [1, 2, 1.5, 0.75, 2],
        [2, 3, 8 / 3, 4 / 3, 2],
        [1, 2, 4, 2, 2],
        [2, 3, 1, 0.5, 2],
        [2, 3, null, null, null],
      ].flat(),
      1e-14,
    );
    expect(found[4][3].message).toMatch("lacks data for 2");
    expectScores((await changes(panel, "gaps=bridge"))[4].slice(1), [1, 3, 8, 2, 4], 1e-14);
    expectScores(
      (await changes(panel, "output=periods"))[0],
      [1, 2, Math.sqrt(6), Math.sqrt(1.5), 2, 2],
      1e-14,
    );
    expectScores((await changes(panel, "output=scores"))[0].slice(3), [1, 0.75, 0.5, 1.5], 1e-14);
    expectScores((await changes(panel, "output=scale"))[2].slice(3), [2, 2, 1], 1e-14);
  });

  test("an infeasible comparison keeps the catching up", async () => {
    expectScores((await changes(panel, "returns=variable"))[2].slice(3), [null, 2, null], 1e-14);
  });

  test("periods are put in time order, whatever their form", async () => {
    const indices = async (names) =>
      (await changes(panel, null, (time) => names[time - 1])).map((row) => row[3].error ?? row[3]);
    const expected = await indices([1, 2, 3]);
    for (const names of [
      [0, 1, 2],
      ["Q4 2023", "Q1 2024", "Q2 2024"],
      ["FY9", "FY10", "FY11"],
      ["31/12/2022", "30/06/2023", "31/12/2023"],
    ])
      expect(await indices(names)).toEqual(expected);
    const beside = (names) =>
      scores(
        "DEA_MALMQUIST",
        panel.map((row) => [row[2]]),
        panel.map((row) => [row[3]]),
        [["branch", "quarter"], ...panel.map(([name, time]: any) => [name, names[time - 1]])],
      );
    expect((await beside(["2023 H2", "2024 H1", "2024 H2"])).slice(0, 2)).toEqual([
      "2023 H2",
      "2024 H1",
    ]);
    await expect(beside(["FY23", "spring 24", "FY25"])).rejects.toThrow(
      'row 5 of "quarter" is "spring 24", whose place in time is not clear',
    );
  });

  test("a faulty panel is refused by its rows", async () => {
    await expect(changes([...panel, panel[1]])).rejects.toThrow(
      'row 2 and row 9 are both "B" in 1',
    );
    await expect(changes(panel.slice(0, 3))).rejects.toThrow("no unit has data in two periods");
    await expect(changes(panel.with(3, ["A", null, 2, 3]))).rejects.toThrow("Fill in its period");
    await expect(run("DEA_MALMQUIST", x, y, column([1, 1, 2, 2]))).rejects.toThrow(
      "no column names the units",
    );
  });
});
