import { readTable } from "../../src/cells/table";
import { unwatched } from "../../src/numerics/job";
import { fingerprint } from "../../src/runtime/fingerprint";
import { packRange, unpackRange } from "../../src/runtime/packed-range";
import { Pool } from "../../src/runtime/pool";
import { Runtime } from "../../src/runtime/runtime";
import { perform } from "../../src/runtime/task";
import { column, run, runtime } from "../support/run";

const settle = () => new Promise((resolve) => setTimeout(resolve, 20));

describe("the runtime", () => {
  function counting(cacheBytes?: number) {
    const fits = [];
    const executor = {
      async run(task, watch) {
        if (task.kind === "compute") await (fits.push(watch), settle());
        return perform(task, unwatched);
      },
    };
    return { fits, runtime: new Runtime(executor, cacheBytes) };
  }
  const sample = () => run("STABLE_RAND", 200, 1.5, 0);

  test("equal calls share one fit, whichever output they ask for and however they are spelled", async () => {
    const { fits, runtime } = counting();
    const data = await sample();
    await Promise.all([
      runtime.cells("STABLEFIT", [data]),
      runtime.cells("STABLEFIT", [data, "ML", "output=alpha"]),
      runtime.plots("STABLEFIT", [data]),
    ]);
    await runtime.cells("STABLEFIT", [await sample(), "form=s1; output=summary"]);
    expect(fits).toHaveLength(1);
    await runtime.cells("STABLEFIT", [data.with(100, [0.123])]);
    expect(fits).toHaveLength(2);
  });

  test("the cache is bounded and is only a cache", async () => {
    const { fits, runtime } = counting(100);
    const data = await sample();
    expect(await runtime.cells("STABLEFIT", [data])).toEqual(
      await runtime.cells("STABLEFIT", [data]),
    );
    expect(fits).toHaveLength(2);
  });

  test("a shared fit is cancelled only when its last caller leaves, and can start again", async () => {
    const watches = [];
    const runtime = new Runtime({ run: (_, watch) => new Promise(() => watches.push(watch)) });
    const [first, second] = [new AbortController(), new AbortController()];
    const ask = (output, { signal }) =>
      runtime.cells("STABLEFIT", [1, null, output], { signal }).catch(() => "cancelled");
    const calls = [ask("output=alpha", first), ask("output=beta", second)];
    await settle();
    first.abort();
    expect([await calls[0], watches[0].signal.aborted]).toEqual(["cancelled", false]);
    second.abort();
    expect([await calls[1], watches[0].signal.aborted]).toEqual(["cancelled", true]);
    void ask("output=beta", new AbortController());
    await settle();
    expect(watches.map(({ signal }) => signal.aborted)).toEqual([true, false]);
  });

  test("a range crosses to a worker unchanged", () => {
    const range = [
      ["a", "b", null],
      [1, -0.5, 1e300],
      [true, { error: "#N/A" }, "a"],
      [0, null, 2],
    ];
    expect(unpackRange(packRange(range))).toEqual(range);
  });

  test("a tall range, whose rows are made on demand, reads as the same table", () => {
    const body = Array.from({ length: 60_000 }, (_, i) => [
      40_000 + i,
      i % 7 ? i / 3 : null,
      i % 11 ? `firm ${i % 5}` : { error: "#N/A" },
    ]);
    const range = [["Title", null, null], ["date", "x", "name"], ...body, [null, null, null]];
    const unpacked = unpackRange(packRange(range));
    expect(readTable("data", unpacked, {} as any)).toEqual(readTable("data", range, {} as any));
    expect(JSON.stringify([unpacked.flat(), unpacked.at(-2), unpacked[-1]])).toBe(
      JSON.stringify([range.flat(), range.at(-2), undefined]),
    );
  });

  test("ranges that differ in type, shape or place have different fingerprints", async () => {
    const base = Array.from({ length: 60 }, (_, i) => i);
    const ranges = [
      column(base),
      [base],
      column(base.with(3, "3" as any)),
      column(base.with(0, null)),
      column(base.with(1, null)),
    ];
    expect(new Set(await Promise.all(ranges.map(packRange).map(fingerprint))).size).toBe(5);
  });

  test("a result too large for a formula is refused with the way out", async () => {
    await expect(runtime.formula("STABLE_RAND", [200_000, 2, 0])).rejects.toThrow('"Write values"');
    expect(await runtime.formula("STABLE_RAND", [100_000, 2, 0])).toHaveLength(100_000);
  });
});

describe("the pool", () => {
  function pool(cores) {
    const threads = [];
    const spawn = (reply, die) => {
      const thread = {
        reply,
        die,
        tasks: [],
        ended: false,
        post: (task) => thread.tasks.push(task.id),
        terminate: () => (thread.ended = true),
      };
      threads.push(thread);
      return thread;
    };
    const executor = new Pool(spawn, cores);
    return { threads, run: (kind, id, watch = {}) => executor.run({ kind, id } as any, watch) };
  }

  test("fits wait their turn, and a quick task does not wait for them", async () => {
    const { threads, run } = pool(1);
    const progress = [];
    const first = run("compute", "a", { onProgress: (report) => progress.push(report) });
    void run("compute", "b");
    void run("cells", "quick");
    expect(threads.map(({ tasks }) => tasks)).toEqual([["a"], ["quick"]]);
    threads[0].reply({ kind: "progress", progress: "half" });
    threads[0].reply({ kind: "done", value: 7 });
    expect([await first, progress, threads[0].tasks]).toEqual([7, ["half"], ["a", "b"]]);
  });

  test("cancelling ends a running task's thread, and drops a waiting task", async () => {
    const { threads, run } = pool(1);
    const controller = new AbortController();
    const cancelled = Promise.allSettled([
      run("compute", "a", controller),
      run("compute", "b", controller),
    ]);
    void run("compute", "c");
    controller.abort();
    expect((await cancelled).map(({ status }) => status)).toEqual(["rejected", "rejected"]);
    expect(threads.filter(({ ended }) => !ended).map(({ tasks }) => tasks)).toEqual([["c"]]);
  });

  test("a thread that dies fails its task and is replaced", async () => {
    const { threads, run } = pool(1);
    const lost = run("compute", "a");
    void run("compute", "b");
    threads[0].die("out of memory");
    await expect(lost).rejects.toThrow("The calculation stopped (out of memory)");
    expect(threads[1].tasks).toEqual(["b"]);
  });
});
