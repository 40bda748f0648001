import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { run } from "../support/run";

/** Runs a script against the built package. It must end by itself. */
function inNode(script: string, ...flags: string[]) {
  return JSON.parse(
    execFileSync(process.execPath, [...flags, "-e", script], {
      cwd: join(__dirname, "../.."),
      encoding: "utf8",
      timeout: 60_000,
    }),
  );
}

test("evaluate returns rows of cells, rejects with the cell's message, and lets the process end", async () => {
  const found = inNode(`
    const { evaluate } = require("./");
    (async () => {
      const sample = await evaluate("STABLE_RAND", 300, 1.6, 0);
      await evaluate("STABLEFIT", sample, null, "form=S0; output=summary");
      (await evaluate("STABLEFIT", sample, null, "form=S0"))[1][1] = "changed by the caller";
      const fit = await evaluate("STABLEFIT", sample, null, "form=S0");
      const cells = await evaluate("qf.stable_pdf", [[0], ["x"]], 2, 0);
      const failure = await evaluate("STABLEFIT", [[1]]).catch((error) => [error instanceof Error, error.code, error.message]);
      const unknown = await evaluate("STABELFIT").catch((error) => error.message);
      console.log(JSON.stringify({ fit, cells, failure, unknown }));
    })();`);
  expect(found.fit).toEqual(
    await run("STABLEFIT", await run("STABLE_RAND", 300, 1.6, 0), "form=S0"),
  );
  expect(found.cells[0][0]).toBeRelative(1 / Math.sqrt(4 * Math.PI), 1e-15);
  expect(found.cells[1][0]).toEqual({
    error: "#VALUE!",
    message: 'x: found "x", but it must be a number.',
  });
  expect(found.failure).toEqual([
    true,
    "#VALUE!",
    "sample: found 1 value, but a fit needs at least 10.",
  ]);
  expect(found.unknown).toMatch('Did you mean "STABLEFIT"');
});

test("it can be imported from a module, and takes many calls at once", () => {
  const script = `
    import { evaluate } from "./dist/node/index.js";
    const prices = await Promise.all(Array.from({ length: 300 }, (_, i) => evaluate("BS_PRICE", "call", 100 + i, 100, 0, 0, 0.2)));
    console.log(JSON.stringify(prices.flat(2)));`;
  expect(inNode(script, "--input-type=module")).toEqual(Array.from({ length: 300 }, (_, i) => i));
});

/** Rows that are all one object, so that the caller needs no memory for them. */
const UNDER_CAP = `
  const { evaluate } = require("./");
  const rows = (count, row) => Array(count).fill(row);
  const messageOf = (...call) => evaluate(...call).then(() => "answered", (error) => error.message);`;

test("input over a limit is refused within a heap of 48 MB, and before it is copied", () => {
  const script = `${UNDER_CAP}
    const wide = Array(16384).fill(1);
    const calls = [
      () => ["RETURNS", rows(1e6, wide)],
      () => ["RETURNS", rows(1e6, wide).with(0, [1])],
      () => ["RETURNS", rows(1e6, Array(16384).fill(0)).with(0, [1])],
      () => ["RETURNS", Array(4e9)],
      () => ["RETURNS", rows(1e6, [1, 2, 3, 4, 5, 6])],
      () => ["RETURNS", [1, 2], rows(1e6, ["a", "b"])],
      () => ["BS_PRICE", "call", rows(1e6, [1, 2]), 1, 1, 0, 0.2],
      () => ["BS_PRICE", "call", rows(20000, [1]), [wide], 1, 0, 0.2],
      () => ["STABLE_RAND", 1e6, 2, 0, null, null, "columns=16384"],
    ];
    (async () => {
      const messages = [];
      for (const call of calls) messages.push(await messageOf(...call()));
      console.log(JSON.stringify({ messages, bytes: require("./test/support/peak-bytes").peakBytes() }));
    })();`;
  const { messages, bytes } = inNode(script, "--max-old-space-size=48");
  expect(messages).toEqual(Array(9).fill(expect.stringMatching(/^\w+: .* the limit (is|of) /)));
  // Typed arrays lie outside the heap.
  expect(bytes).toBeLessThan(250e6);
});

test("a worker that runs out of memory fails its own call, and the next call gets another", () => {
  const script = `${UNDER_CAP}
    const price = (spot) => evaluate("BS_PRICE", "call", spot, 100, 0, 0, 0.2);
    (async () => {
      const prices = () => Array.from({ length: 50 }, (_, i) => price(100 + i));
      const greedy = ["BS_PRICE", "call", rows(32, [1]), [Array(16384).fill(1)], 1, 0, 0.2];
      const [lost, ...others] = await Promise.all([messageOf(...greedy, null, "output=greeks"), ...prices()]);
      console.log(JSON.stringify({ lost, others: others.flat(2), after: await price(200) }));
    })();`;
  expect(inNode(script, "--max-old-space-size=24")).toEqual({
    lost: expect.stringMatching(/^The calculation stopped \(.*memory/),
    others: Array.from({ length: 50 }, (_, i) => i),
    after: [[100]],
  });
});
