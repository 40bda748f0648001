import { spawnSync } from "node:child_process";
import { join } from "node:path";
import compiled from "../../src/numerics/simd/compiled/svm";
import { defineLoops } from "../../src/numerics/simd/workspace";

test("the compiled loops are those of their sources", () => {
  const script = join(__dirname, "../../scripts/compile-simd.mjs");
  const { status, stderr } = spawnSync(process.execPath, [script, "--check"], { encoding: "utf8" });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

describe("a workspace", () => {
  afterEach(() => jest.restoreAllMocks());

  function lender() {
    const addMultiple = jest.fn((out, factor, row, count) => {
      for (let t = 0; t < count; t++) out[t] += factor * row[t];
    });
    return { lend: defineLoops(compiled, { addMultiple }), twin: addMultiple };
  }

  /** One plus twice 0, 1, 2 and so on. */
  function lastOdd(space, count = 5) {
    const [out, row] = [space.take(Float64Array, count).fill(1), space.take(Float32Array, count)];
    row.set([...row.keys()]);
    space.loops.addMultiple(out, 2, row, count);
    return out[count - 1];
  }

  test("runs the compiled loop, and grows between loans", () => {
    const { lend, twin } = lender();
    expect(lend(60, lastOdd)).toBe(9);
    expect(lend(12 * 50_000, (space) => lastOdd(space, 50_000))).toBe(99_999);
    expect(twin).not.toHaveBeenCalled();
  });

  test("runs the twin once it is full", () => {
    const { lend, twin } = lender();
    expect(lend(60, (space) => lastOdd(space, 12_000))).toBe(23_999);
    expect(twin).toHaveBeenCalledTimes(1);
  });

  test("takes back what was taken briefly", () => {
    const { lend, twin } = lender();
    lend(12_000, (space) => {
      for (let i = 0; i < 50; i++) space.briefly(() => lastOdd(space, 1000));
    });
    expect(twin).not.toHaveBeenCalled();
  });

  test("is not shared with a loan inside its own", () => {
    const { lend } = lender();
    lend(60, lastOdd);
    lend(60, (outer) => {
      const kept = outer.copyOf([7, 8]);
      lend(60, lastOdd);
      expect([...kept]).toEqual([7, 8]);
    });
  });

  test.each(["Module", "Memory", "Instance"] as const)("does without WebAssembly's %s", (part) => {
    jest.spyOn(WebAssembly, part).mockImplementation(() => {
      throw new Error("Not on this host.");
    });
    const { lend, twin } = lender();
    expect(lend(60, lastOdd)).toBe(9);
    expect(twin).toHaveBeenCalledTimes(1);
  });
});
