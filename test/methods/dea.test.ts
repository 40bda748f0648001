import fc from "fast-check";
import { exampleTable, sidesOf } from "../../src/methods/efficiency/example";
import { dot } from "../../src/numerics/statistics";
import { body, expectScores, scores, TECHNOLOGIES } from "../support/efficiency";
import { column, named, run, runtime } from "../support/run";
import { simulatedSides } from "../support/simulated-units";

const [x, y] = [column([2, 4, 8, 6]), column([1, 4, 6, 3])];
const MODELS = [
  ...TECHNOLOGIES.flatMap((options) =>
    ["radial", "super", "sbm"].map((model) => `${options}; model=${model}`),
  ),
  ...["variable", "constant"].flatMap((returns) =>
    ["additive", "sbm"].map((model) => `returns=${returns}; model=${model}`),
  ),
];

describe("hard cases", () => {
  test("a unit that uses nothing is refused by its row where peers may be scaled up", async () => {
    const free = column([0, 4, 8, 6]);
    for (const returns of ["constant", "increasing"])
      await expect(run("DEA", free, y, `returns=${returns}`)).rejects.toThrow(
        /^inputs: row 1 makes output from no input/,
      );
    expectScores(await scores("DEA", free, y), [null, 1, 1, 4 / 9], 1e-15);
  });

  test("an infeasible super-efficiency fails its row alone", async () => {
    const found = await scores("DEA", x, y, "model=super");
    expectScores(found, [2, 1.4, null, 5 / 9], 1e-15);
    expect(found[2].message).toMatch(/^Infeasible: no mix of the other units reaches/);
  });

  test("a negative value counts only where the model has a meaning for it", async () => {
    const losses = column([1, 4, 6, -3]);
    expectScores(await scores("DEA", x, losses), [1, 1, 1, 1 / 3], 1e-15);
    expectScores(
      await scores("DEA", x, losses, "model=additive"),
      await scores("DEA", x, column([11, 14, 16, 7]), "model=additive"),
      1e-15,
    );
    for (const options of [
      "returns=constant",
      "returns=decreasing",
      "orientation=output",
      "model=sbm",
    ])
      await expect(run("DEA", x, losses, options)).rejects.toThrow(
        /^outputs: row 4 .* is -3, but a negative output/,
      );
    await expect(run("FDH", losses, y)).rejects.toThrow('It has one with "orientation=output"');
    await expect(run("DEA", x, losses, "output=scale")).rejects.toThrow("negative values");
  });

  test("a size whose ratios would overflow is refused", async () => {
    await expect(run("DEA", x.with(1, [4e-300]), y)).rejects.toThrow("sizes run from");
  });

  test("a unit without output has no expansion factor", async () => {
    const found = await scores("DEA", x, column([1, 4, 6, 0]), "orientation=output");
    expectScores(found, [1, 1, 1, null], 0);
    expect(found[3].message).toMatch("no output");
  });
});

describe("four units, worked by hand", () => {
  const table = async (name, options) => body(await run(name, x, y, options));
  const close = (rows) =>
    rows.map((row) =>
      row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 12) : cell)),
    );

  test("peers, targets and weights", async () => {
    expect(await run("DEA", x, y)).toEqual(
      close([
        ["unit", "efficiency"],
        [1, 1],
        [2, 1],
        [3, 1],
        [4, 5 / 9],
      ]),
    );
    expect(await table("DEA", "output=peers")).toEqual(
      close([
        [1, 1, 1, 1],
        [2, 1, 2, 2],
        [3, 1, 3, 3],
        [2, 2 / 3, 4, 2],
        [1, 1 / 3, 4, 1],
      ]),
    );
    expect((await table("DEA", "output=targets"))[3]).toEqual(close([[10 / 3, 3]])[0]);
    expect((await table("DEA", "orientation=output; output=targets"))[3]).toEqual(
      close([[6, 5]])[0],
    );
    expect((await table("DEA", "output=weights"))[3]).toEqual(close([[1 / 6, 1 / 9, 2 / 9]])[0]);
    expect((await run("DEA", x, y, "output=ranking")).map(([rank]) => rank)).toEqual([
      "rank",
      1,
      1,
      1,
      4,
    ]);
  });

  test("the kind of returns is that of the point where a unit meets the frontier", async () => {
    expect(await table("DEA", "output=scale")).toEqual(
      close([
        [0.5, "increasing", 0.5, 1],
        [1, "constant", 1, 1],
        [0.75, "decreasing", 0.75, 1],
        [0.9, "increasing", 0.5, 5 / 9],
      ]),
    );
    expect((await table("DEA", "orientation=output; output=scale"))[3][1]).toBe("decreasing");
  });

  test("the free disposal hull takes one peer, and leaves a slack", async () => {
    expectScores(await scores("FDH", x, y), [1, 1, 1, 2 / 3], 1e-15);
    expectScores(await scores("FDH", x, y, "orientation=output"), [1, 1, 1, 3 / 4], 1e-15);
    expect((await table("FDH", "output=slacks"))[3]).toEqual([0, 1]);
    expect((await table("FDH", "orientation=output; output=targets"))[3]).toEqual([4, 4]);
  });

  test("the plot's frontier runs through the corners", async () => {
    const line = async (name, options, sides = [x, y]) => {
      const { x: across, y: up } = (await runtime.plots(name, [...sides, options]))[0].traces[2];
      return Array.from(up, (height, i) => `${across[i]},${height}`).join(" ");
    };
    expect(await line("DEA", null)).toBe("2,0 2,1 4,4 8,6 8,6");
    expect(await line("DEA", "returns=constant")).toBe("0,0 4,4 6,6");
    expect(await line("FDH", null)).toBe("2,0 2,1 4,1 4,4 8,4 8,6 8,6");
    const two = [
      [
        [4, 2],
        [2, 8],
        [6, 6],
      ],
      column([2, 2, 1]),
    ];
    expect(await line("DEA", "frontier_columns=input_1 input_2", two)).toBe("1,6 1,4 2,1 6,1");
    await expect(line("DEA", "frontier_columns=input_1 input_1", two)).rejects.toThrow(
      "two different",
    );
  });
});

describe.each(["DEA", "FDH"])("%s", (name) => {
  const [inputs, outputs] = simulatedSides(40, 3, 2);

  test("scores depend neither on the units of a column nor on the order of rows", async () => {
    const rescaled = (rows, factors) =>
      rows.map((row) => row.map((value, k) => value * factors[k]));
    const turned = (rows) => [...rows.slice(17), ...rows.slice(0, 17).reverse()];
    for (const options of MODELS) {
      const plain = await scores(name, inputs, outputs, options);
      const sides = [rescaled(inputs, [1e-10, 1e10, 3]), rescaled(outputs, [7e9, 3e-10])];
      expectScores(
        await scores(name, ...sides, options),
        plain.map((score) => (score.error ? null : score)),
        1e-11,
      );
      expect(await scores(name, turned(inputs), turned(outputs), options)).toEqual(turned(plain));
    }
  });

  test("twins are each their own peer, and are not super-efficient", async () => {
    const twice = [x, y].map((side) => [...side, ...side]);
    expectScores(await scores(name, ...twice, "model=super"), await scores(name, ...twice), 1e-15);
    const peers = await run(name, ...twice, "output=peers");
    expect(peers.filter(([unit]) => unit === 7)).toEqual([[7, 7, 1, 7, 7]]);
  });

  test("among ties and zeros, targets are mixes of the peers and leave no slack", async () => {
    const [some, any] = [fc.integer({ min: 1, max: 3 }), fc.integer({ min: 0, max: 3 })];
    const units = fc.array(fc.tuple(any, some, some, any), { minLength: 5, maxLength: 14 });
    const models = fc.constantFrom(...MODELS.filter((options) => !/super/.test(options)));
    const property = fc.asyncProperty(units, models, async (rows, model) => {
      const split = (points) => [
        [["a", "b"], ...points.map((row) => row.slice(0, 2))],
        [["c", "d"], ...points.map((row) => row.slice(2))],
      ];
      const options = `${model}; label_column=none`;
      const targets = body(await run(name, ...split(rows), `${options}; output=targets`));
      const peers = (await run(name, ...split(rows), `${options}; output=peers`)).slice(1);
      targets.forEach((target, i) => {
        const own = peers.filter(([unit]) => unit === i + 1);
        const mix = (k) =>
          dot(
            own.map((peer) => peer[2]),
            own.map((peer) => rows[peer[1] - 1][k]),
          );
        target.forEach((value, k) => expect(value).toBeWithin(mix(k), 1e-12));
      });
      const against = `${model.match(/returns=\w+/)[0]}; hull=${name === "FDH" ? "free" : "convex"}`;
      const left = await run(
        "DEA_SCORE",
        ...split(targets),
        ...split(rows),
        `${against}; label_column=none; output=slacks`,
      );
      expect(Math.max(...body(left).flat())).toBeLessThan(1e-11);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

test("FDH has the closed form of Härdle and Jeong, also with zero inputs", async () => {
  const [positive, outputs] = simulatedSides(200, 3, 2);
  const inputs = positive.map((row, i) => row.with(2, i % 4 ? Math.round(row[2]) : 0));
  const all = (a, b, test) => a.every((value, k) => test(value, b[k]));
  const ratios = (a, b) =>
    a.map((value, k) => value / b[k]).filter((ratio) => !Number.isNaN(ratio));
  const units = [...inputs.keys()];
  const saving = units.map((o) =>
    Math.min(
      ...units
        .filter((i) => all(outputs[i], outputs[o], (a, b) => a >= b))
        .map((i) => Math.max(...ratios(inputs[i], inputs[o]))),
    ),
  );
  const growth = units.map((o) =>
    Math.max(
      ...units
        .filter((i) => all(inputs[i], inputs[o], (a, b) => a <= b))
        .map((i) => Math.min(...ratios(outputs[i], outputs[o]))),
    ),
  );
  expectScores(await scores("FDH", inputs, outputs), saving, 1e-15);
  expectScores(
    await scores("FDH", inputs, outputs, "orientation=output"),
    growth.map((factor) => 1 / factor),
    1e-15,
  );
});

test("FDH is the lowest DEA score against any single unit, under every kind of returns", async () => {
  const [inputs, outputs] = simulatedSides(12, 2, 2);
  for (const options of [...TECHNOLOGIES, "returns=constant; model=sbm", "model=sbm"]) {
    // DEA_SCORE is radial only, so Tone's measure is taken on each pair of units.
    const alone = async (i) =>
      /sbm/.test(options)
        ? Promise.all(
            inputs.map(
              async (_, o) =>
                (
                  await scores(
                    "DEA",
                    ...[inputs, outputs].map((side) => [
                      ["p", "q"].map((n) => n + side[0][0]),
                      side[o],
                      side[i],
                    ]),
                    options,
                  )
                )[0],
            ),
          )
        : scores(
            "DEA_SCORE",
            inputs,
            outputs,
            [["a", "b"], inputs[i]],
            [["c", "d"], outputs[i]],
            options,
          );
    const each = await Promise.all(inputs.map((_, i) => alone(i)));
    const lowest = inputs.map((_, o) =>
      Math.min(...each.map((found) => found[o]).filter(Number.isFinite)),
    );
    expectScores(await scores("FDH", inputs, outputs, options), lowest, 1e-12);
  }
});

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
