import { exampleTable, sidesOf } from "../../src/methods/efficiency/example";
import { column, named, run } from "../support/run";

const [x, y] = [column([2, 4, 8, 6]), column([1, 4, 6, 3])];

describe("reading", () => {
  const table = exampleTable();
  const { inputs, outputs } = sidesOf(table);

  test("one table can be both arguments, with columns picked by header or number", async () => {
    const mixed = table.map(([name, a, b, c, d], i) => [
      d,
      a,
      name,
      i ? i % 3 : "region",
      c,
      i ? b : "Other costs",
    ]);
    const expected = await run("DEA", inputs, outputs);
    for (const options of [
      "input_columns=STAFF other_costs; output_columns=loans, deposits",
      "input_columns=2 6; output_columns=5 1; label_column=3",
      [
        ["input_columns", "staff", "Other costs"],
        ["output_columns", "loans", "deposits"],
      ],
    ])
      expect(await run("DEA", mixed, mixed, options)).toEqual(expected);
    expect(
      await run("DEA", mixed, outputs, "input_columns=Other costs; output=input_names"),
    ).toEqual([["Other costs"]]);
    await expect(run("DEA", table, table)).rejects.toThrow('outputs: "staff" is an input too');
    await expect(run("DEA", table, outputs, "input_columns=staff rent")).rejects.toThrow(
      /^input_columns: no column .* "rent"/,
    );
    await expect(run("DEA", table, outputs, "input_columns=staff 2")).rejects.toThrow(
      "listed twice",
    );
    await expect(run("DEA", inputs, outputs, "label_column=city")).rejects.toThrow(
      /^label_column: no column/,
    );
  });

  test("a unit with a missing value keeps its row, and does not shape the frontier", async () => {
    const without = await run("DEA", inputs.toSpliced(2, 1), outputs.toSpliced(2, 1));
    for (const [blank, options] of [
      [null, null],
      ["n/a", null],
      [0, "zeros=missing"],
    ]) {
      const found = await run("DEA", inputs.with(2, inputs[2].with(1, blank)), outputs, options);
      expect(found[2]).toEqual([
        "Bridge",
        { error: "#N/A", message: expect.stringMatching("left out") },
      ]);
      expect(found.toSpliced(2, 1)).toEqual(without);
    }
    const summary = await named(
      "DEA",
      inputs.with(2, inputs[2].with(1, 0)),
      outputs,
      "output=summary",
    );
    expect(summary.warnings).toMatch('If they are blanks, add "zeros=missing"');
  });

  test("a table that is sorted by a whole-numbered variable never loses it unnoticed", async () => {
    const sorted = [
      ["staff", "rent"],
      [2, 9],
      [3, 4],
      [7, 5],
      [8, 1],
    ];
    await expect(run("DEA", sorted.slice(1), y)).rejects.toThrow(
      'Add "label_column=1" or "label_column=none"',
    );
    expect(await run("DEA", sorted, y, "label_column=none; output=input_names")).toEqual([
      ["staff, rent"],
    ]);
    expect(await run("DEA", x, sorted, "output=output_names")).toEqual([["staff, rent"]]);
    const counted = sorted.map((row, i) => row.with(0, i || "line"));
    expect((await named("DEA", counted, y, "output=summary")).warnings).toMatch('named by "line"');
  });

  test("names in both ranges must agree", async () => {
    const withNames = table.map(([name, , , ...made]) => [name, ...made]);
    expect(await run("DEA", inputs, withNames)).toEqual(await run("DEA", inputs, outputs));
    await expect(
      run("DEA", inputs, withNames.with(1, withNames[2]).with(2, withNames[1])),
    ).rejects.toThrow('outputs: row 2 is "Bridge", but inputs has "Airport" there');
  });
});
