import fc from "fast-check";
import { dot } from "../../src/numerics/statistics";
import { body, expectScores, scores, TECHNOLOGIES } from "../support/efficiency";
import { column, run, runtime } from "../support/run";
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
