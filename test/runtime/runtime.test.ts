import { NoAnswer } from "../../src/numerics/failure";
import { unwatched } from "../../src/numerics/job";
import { Runtime } from "../../src/runtime/runtime";
import { perform, serve } from "../../src/runtime/serve";
import { eventually } from "../support/browser-suite";
import { run, runtime } from "../support/run";

const sample = () => run("STABLE_RAND", 200, 1.5, 0);

function counting(cacheBytes?: number) {
  const trips = [];
  const executor = {
    async run(task, { onFit }) {
      trips.push(task.makesFit ? "fit" : "output");
      await new Promise((resolve) => setTimeout(resolve, 20));
      return perform(task, unwatched, onFit);
    },
  };
  return { trips, runtime: new Runtime(executor as any, cacheBytes) };
}

/** Its trips end only when the test says so. */
function held() {
  const trips = [];
  const runtime = new Runtime({
    run: (task, watch) =>
      new Promise((resolve, reject) => trips.push({ task, resolve, reject, ...watch })),
  });
  const ask = (output) => {
    const controller = new AbortController();
    const outcome = runtime
      .cells("STABLEFIT", [1, null, `output=${output}`], { signal: controller.signal })
      .catch((error) => (controller.signal.aborted ? "cancelled" : error.message));
    return { outcome, cancel: () => controller.abort() };
  };
  const made = (count) => eventually(async () => expect(trips).toHaveLength(count));
  return { trips, ask, made };
}

test("equal calls share one fit, whichever output they ask for and however they are spelled", async () => {
  const { trips, runtime } = counting();
  const data = await sample();
  await Promise.all([
    runtime.cells("STABLEFIT", [data]),
    runtime.cells("STABLEFIT", [data, "ML", "output=alpha"]),
    runtime.plots("STABLEFIT", [data]),
  ]);
  await runtime.cells("STABLEFIT", [await sample(), "form=s1; output=summary"]);
  expect(trips).toEqual(["fit", "output", "output", "output"]);
  await runtime.cells("STABLEFIT", [data.with(100, [0.123])]);
  expect(trips.slice(4)).toEqual(["fit"]);
});

test("the cache is bounded and is only a cache", async () => {
  const { trips, runtime } = counting(100);
  const data = await sample();
  expect(await runtime.cells("STABLEFIT", [data])).toEqual(
    await runtime.cells("STABLEFIT", [data]),
  );
  expect(trips).toEqual(["fit", "fit"]);
});

test("a shared fit is cancelled only when its last caller leaves, and can start again", async () => {
  const { trips, ask, made } = held();
  const [first, second] = [ask("alpha"), ask("beta")];
  await made(1);
  first.cancel();
  expect([await first.outcome, trips[0].signal.aborted]).toEqual(["cancelled", false]);
  second.cancel();
  expect([await second.outcome, trips[0].signal.aborted]).toEqual(["cancelled", true]);
  ask("beta");
  await made(2);
  expect([trips[1].task.makesFit, trips[1].signal.aborted]).toEqual([true, false]);
});

test("a first output that fails does not lose the fit", async () => {
  const { trips, ask, made } = held();
  const first = ask("alpha");
  await made(1);
  trips[0].onFit("the fit");
  trips[0].reject(new NoAnswer("The worker died."));
  expect(await first.outcome).toBe("The worker died.");
  ask("alpha");
  await made(2);
  expect(trips[1].task).toMatchObject({ fit: "the fit", call: { ranges: {} } });
});

test.each(["before", "after"])(
  "a first output that is cancelled %s the fit is made stops there, and the fit serves the others",
  async (when) => {
    const { trips, ask, made } = held();
    const [first, second] = [ask("alpha"), ask("beta")];
    await made(1);
    if (when === "before") first.cancel();
    trips[0].onFit("the fit");
    await made(2);
    expect(trips[0].signal.aborted).toBe(when === "before");
    first.cancel();
    trips[1].resolve("[[0.5]]");
    expect([trips[0].signal.aborted, await second.outcome]).toEqual([true, [[0.5]]]);
  },
);

test("a worker answers each task of a batch, whatever became of the one before", async () => {
  const task = (name) => ({ kind: "describe", call: { name }, input: "x", range: "[[1]]" });
  const [tasks, replies]: any[][] = [["STABLE_PDF", "NONE", "STABLE_PDF"].map(task), []];
  while (replies.length < 3) await serve(tasks.slice(replies.length), (one) => replies.push(one));
  expect(replies).toMatchObject([
    { kind: "done", value: "1 value" },
    { kind: "failed", message: expect.stringMatching('"NONE" is not known') },
    { kind: "done", value: "1 value", last: true },
  ]);
});

test("a result too large for a formula is refused with the way out", async () => {
  await expect(runtime.formula("STABLE_RAND", [200_000, 2, 0])).rejects.toThrow('"Write values"');
  expect(await runtime.formula("STABLE_RAND", [100_000, 2, 0])).toHaveLength(100_000);
});
