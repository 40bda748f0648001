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
