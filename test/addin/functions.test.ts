import { examplePrices } from "../../src/methods/example-data";
import { loadAllMethods } from "../../src/methods/registry";
import { exampleCall } from "../../src/runtime/example";
import { describeInBrowser, eventually } from "../support/browser-suite";
import { firstAnswer } from "../support/first-load";
import { expectSameCells, hostOf } from "../support/pages";
import { run, runtime } from "../support/run";

const price = (spot) => [...["call", spot, 100, 0, 0, 0.2].map((x) => [[x]]), null, null];

describeInBrowser("worksheet functions under Microsoft's client", ({ openAddin }) => {
  test("every function answers its example", async () => {
    const page = await openAddin();
    await Promise.all(
      (await loadAllMethods()).map(async (method) => {
        const { name } = method;
        const args = (await exampleCall(runtime, method)).map((arg) =>
          arg === null || Array.isArray(arg) ? arg : [[arg]],
        );
        const { ok, value } = await page.evaluate(
          ([id, values]) => (window as any).host.invoke(id, values).outcome,
          [name, args],
        );
        expect([name, ok]).toEqual([name, true]);
        const unwrapped = value.map((row) =>
          row.map((cell) => (cell.code ? { error: cell.code } : cell)),
        );
        expectSameCells(unwrapped, await run(name, ...args));
      }),
    );
  });

  test.each([null, 0 as const])(
    "with blanks as %p, a loose selection with gaps gives the clean result, and follows edits",
    async (blank) => {
      const host = hostOf(await openAddin({ blank }));
      const prices = examplePrices(200);
      const risk = (rows, positions) => run("VAR_COPULA", rows, [positions]);
      await host.enter("A1", [["Closing prices"]]);
      await host.enter(
        "A3",
        prices.with(50, prices[50].with(2, "")).with(90, prices[90].with(1, "#N/A")),
      );
      await host.enter("H1", [[5], [3], [2]]);
      await host.enter("J1", [["=QF.VAR_COPULA(A1:F400,H1:H9)", "=QF.RETURNS(A1:F400)"]]);
      await host.enter("P1", [['=QF.STABLEFIT(K1:L200,"output=observations")']]);
      const complete = prices.filter((_, i) => i !== 50 && i !== 90);
      await eventually(async () =>
        expectSameCells(await host.values("J1"), await risk(complete, [5, 3, 2])),
      );
      await eventually(async () => expect(await host.values("P1")).toEqual([[197]]));
      expect(await host.values("L50")).toEqual([
        [{ error: "#N/A", message: expect.stringMatching("a price is missing") }],
      ]);
      await host.enter("H2", [[-3]]);
      await eventually(async () =>
        expectSameCells(await host.values("J1"), await risk(complete, [5, -3, 2])),
      );
    },
  );

  test("errors reach the cell with their code and message", async () => {
    const host = hostOf(await openAddin());
    await host.enter("A1", [[1.5], ["#DIV/0!"], [2]]);
    await host.enter("C1", [
      ["=QF.RETURNS(A1:A3)"],
      ['=QF.IMPLIED_VOL("call",100,50,1,0,10)'],
      ["=QF.STABLE_RAND(500000,2,0)"],
    ]);
    await eventually(async () =>
      expect((await host.values("C1:C3")).flat()).toEqual([
        { error: "#VALUE!", message: expect.stringMatching("row 2 of column 1 is #DIV/0!") },
        { error: "#N/A", message: expect.stringMatching("lower bound 50") },
        { error: "#VALUE!", message: expect.stringMatching("too much for one formula") },
      ]),
    );
  });

  test("a long call leaves quick ones free, and replacing its formula ends its worker", async () => {
    const page = await openAddin();
    const host = hostOf(page);
    let ended = 0;
    page.on("worker", (worker) => worker.on("close", () => ended++));
    await host.enter("A1", [...examplePrices(200)]);
    await host.enter("F1", [[1, 1, 1]]);
    await host.enter("J1", [['=QF.VAR_COPULA(A1:D201,F1:H1,"draws=1000000; horizon=1000")']]);
    await eventually(async () => expect(page.workers()).toHaveLength(1));
    await host.enter("J2", [['=QF.BS_PRICE("call",110,100,0,0,0.2)']]);
    await eventually(async () =>
      expect(await host.values("J1:J2")).toEqual([[{ error: "#BUSY!" }], [10]]),
    );
    await host.enter("J1", [['=QF.BS_PRICE("call",120,100,0,0,0.2)']]);
    await eventually(async () => expect([await host.values("J1"), ended]).toEqual([[[20]], 1]));
  });

  test("the first formula waits for under 300 kB of compressed code", async () => {
    const { outcome, bytes } = await firstAnswer(await openAddin(), "BS_PRICE", price(110));
    expect(outcome).toMatchObject({ ok: true, value: [[10]] });
    expect(bytes).toBeLessThan(300_000);
  });

  test("many calls go in batches, in which bad and cancelled ones affect no others", async () => {
    const page = await openAddin();
    const spots = Array.from({ length: 600 }, (_, i) => (i % 7 === 3 ? "text" : 100 + i));
    const { outcomes, trips } = await page.evaluate(async (calls) => {
      const { host, Worker } = window as any;
      const post = Worker.prototype.postMessage;
      const started = calls.map((args) => host.invoke("BS_PRICE", args));
      let posted = 0;
      Worker.prototype.postMessage = function (tasks, moved) {
        post.call(this, tasks, moved);
        posted++;
        for (const { call } of tasks) {
          const i = JSON.parse(call.ranges.spot) - 100;
          if (i % 7 === 5) setTimeout(started[i].cancel);
        }
      };
      return { outcomes: await Promise.all(started.map(({ outcome }) => outcome)), trips: posted };
    }, spots.map(price));
    const kept = (_, i) => i % 7 !== 5;
    expect(outcomes.map(({ value }) => value).filter(kept)).toEqual(
      spots
        .map((spot, i) => (spot === "text" ? expect.stringMatching('^spot: found "text"') : [[i]]))
        .filter(kept),
    );
    expect(trips).toBeLessThan(200);
  });

  test("a worker that dies or does not load gives its cell an error, and is replaced", async () => {
    const page = await openAddin();
    const host = hostOf(page);
    const answerTo = async (spot, expected) => {
      await host.enter("A1", [[`=QF.BS_PRICE("call",${spot},100,0,0,0.2)`]]);
      await eventually(async () => expect(await host.values("A1")).toEqual([[expected]]));
    };
    const stopped = (reason) => ({
      error: "#N/A",
      message: expect.stringMatching(`^The calculation stopped \\(.*${reason}`),
    });
    await answerTo(101, 1);
    await page.workers()[0].evaluate("onmessage = () => { throw new Error('a fault'); }; 0");
    await answerTo(102, stopped("a fault"));
    await page.context().route("**/code/worker.*", (route) => route.abort(), { times: 1 });
    await answerTo(103, stopped("its worker did not load"));
    await answerTo(102, 2);
  });
});
