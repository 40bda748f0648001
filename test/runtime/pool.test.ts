import { Pool } from "../../src/runtime/pool";

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const waitLong = () => jest.advanceTimersByTime(100);

/** A pool of one thread for fits and one more, which do only what the test tells them. */
function pool() {
  const threads = [];
  const spawn = (reply, die) => {
    const thread = {
      ...{ reply, die, batches: [], ended: false },
      post: (tasks) => thread.batches.push(tasks.map(({ id }) => id).join("")),
      terminate: () => (thread.ended = true),
      answer: (value, last = true) => reply({ kind: "done", value, last }),
    };
    threads.push(thread);
    return thread;
  };
  const executor = new Pool(spawn, 1);
  const outcomes = {};
  const controllers = {};
  const start = (id, more = {}, watch = {}) => {
    const { signal } = (controllers[id] = new AbortController());
    void executor
      .run({ kind: "cells", id, call: { ranges: { x: "[[1]]" } }, ...more } as any, {
        ...{ signal, ...watch },
      })
      .catch((error) => (signal.aborted ? "cancelled" : error.message))
      .then((outcome) => (outcomes[id] = outcome));
  };
  return {
    threads,
    quick: (ids) => [...ids].forEach((id) => start(id)),
    fit: (id, watch?) => start(id, { makesFit: true }, watch),
    cancel: (ids) => [...ids].forEach((id) => controllers[id].abort()),
    sent: () => threads.map(({ batches }) => batches),
    outcomes: () => jest.advanceTimersByTimeAsync(0).then(() => outcomes),
  };
}

/** The first thread has the batch "cde", the second is on "b", and "fgh" wait. */
function poolWithBatch() {
  const made = pool();
  made.quick("abcdefgh");
  made.threads[0].answer("A");
  expect(made.sent()).toEqual([["a", "cde"], ["b"]]);
  return made;
}

test("fits wait their turn, and a quick task does not wait for them", async () => {
  const { threads, fit, quick, sent, outcomes } = pool();
  const heard = [];
  fit("a", { onProgress: (report) => heard.push(report), onFit: (made) => heard.push(made) });
  fit("b");
  quick("q");
  expect(sent()).toEqual([["a"], ["q"]]);
  threads[0].reply({ kind: "progress", progress: "half" });
  threads[0].reply({ kind: "fit", fit: "the fit" });
  threads[0].answer(7);
  expect([await outcomes(), heard, sent()[0]]).toEqual([{ a: 7 }, ["half", "the fit"], ["a", "b"]]);
});

test("cancelling ends the thread that stays on the task, and drops a waiting task", async () => {
  const { threads, fit, cancel, sent, outcomes } = pool();
  [..."abc"].forEach((id) => fit(id));
  cancel("ab");
  expect(await outcomes()).toEqual({ a: "cancelled", b: "cancelled" });
  waitLong();
  expect([threads[0].ended, sent()]).toEqual([true, [["a"], ["c"]]]);
  waitLong();
  cancel("c");
  expect(threads[1].ended).toBe(true);
});

test("a thread that dies fails its task and is replaced", async () => {
  const { threads, fit, sent, outcomes } = pool();
  fit("a");
  fit("b");
  threads[0].die("out of memory");
  expect((await outcomes())["a"]).toMatch("The calculation stopped (out of memory)");
  expect(sent()).toEqual([["a"], ["b"]]);
});

test("in a batch, a task that fails or is cancelled affects no other, and costs no thread", async () => {
  const { threads, cancel, outcomes } = poolWithBatch();
  cancel("c");
  threads[0].answer("C", false);
  threads[0].reply({ kind: "failed", code: "#VALUE!", message: "bad", last: false });
  threads[0].answer("E");
  expect(await outcomes()).toEqual({ a: "A", c: "cancelled", d: "bad", e: "E" });
  expect(threads.map(({ ended }) => ended)).toEqual([false, false]);
});

test.each<[string, (made: ReturnType<typeof pool>) => void]>([
  ["kills its thread", ({ threads }) => threads[0].die("out of memory")],
  ["is slow", waitLong],
  ["is slow and cancelled", ({ cancel }) => (cancel("c"), waitLong())],
  ["uses up the batch's time", ({ threads }) => threads[0].answer("C")],
])("the tasks behind one that %s are sent again, once", async (_, event) => {
  const made = poolWithBatch();
  event(made);
  const answered = made.threads.map((_, i) => (i === 0 ? 2 : 0));
  for (let round = 0; round < 9; round++) {
    made.threads.forEach(({ batches, answer }, i) => {
      const ids = [...(batches[answered[i]] ?? "")];
      if (ids.length) answered[i]++;
      ids.forEach((id, j) => answer(id.toUpperCase(), j === ids.length - 1));
    });
  }
  expect(await made.outcomes()).toMatchObject({ d: "D", e: "E", f: "F", g: "G", h: "H" });
  expect([...made.sent().flat().join("")].sort().join("")).toBe("abcddeefgh");
});

test("a thread that was slow to start is still ended when it meets a cancelled slow task", () => {
  const { threads, cancel } = poolWithBatch();
  cancel("d");
  waitLong();
  threads[0].answer("C", false);
  expect(threads[0].ended).toBe(false);
  waitLong();
  expect(threads[0].ended).toBe(true);
});
