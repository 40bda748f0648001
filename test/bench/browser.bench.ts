import { on, once } from "node:events";
import type { Page } from "playwright-core";
import { examplePrices } from "../../src/methods/example-data";
import { launch } from "../support/browser";
import { compressedBytes, firstAnswer, loadedFiles } from "../support/first-load";
import { paneOf } from "../support/pages";
import { simulateStrings } from "../support/strings";
import type { Row } from "./bench";

// The built add-in in Chromium, under Microsoft's client on the stand-in host. That client parses
// each argument in one piece and spaces its results 500 ms apart, so QF's own share is measured by
// calling the functions as the client does.

declare const host, call, price, quotes, timed, window;

/** As text, since tsx would put its own names into a function. */
const IN_PAGE = `
  window.__name = (given) => given;
  window.call = (id, args, invocation = {}) =>
    CustomFunctions._association.mappings[id](...args, invocation);
  window.price = (spot) => [...["call", spot, 100, 1, 0.02, 0.2].map((x) => [[x]]), null, null];
  window.timed = async (job) => {
    const pause = () => new Promise((resolve) => setTimeout(resolve, 50));
    await pause();
    let held = 0;
    const observer = new PerformanceObserver((tasks) => {
      held = Math.max(held, ...tasks.getEntries().map(({ duration }) => duration));
    });
    observer.observe({ type: "longtask" });
    const start = performance.now();
    await job();
    const seconds = (performance.now() - start) / 1000;
    await pause();
    observer.disconnect();
    return { seconds, note: "thread held " + (held ? Math.round(held) : "under 50") + " ms" };
  };`;

const kB = (bytes) => `${Math.round(bytes / 1000)} kB`;

async function* firstLoad(page: Page): AsyncIterable<Row> {
  const whole = compressedBytes(await loadedFiles(page));
  const args = ["call", 100, 100, 1, 0, 0.2].map((x) => [[x]]);
  const { bytes } = await firstAnswer(page, "BS_PRICE", [...args, null, null]);
  yield {
    job: "The first BS_PRICE, from the page's start",
    seconds: await page.evaluate(() => performance.now() / 1000),
    note: `waits for ${kB(bytes)} of gzipped code; with the pane, which loads beside it, ${kB(whole)}`,
  };
}

async function* manyCells(page: Page): AsyncIterable<Row> {
  const direct = (from) =>
    page.evaluate(
      (first) =>
        timed(() =>
          Promise.all(
            Array.from({ length: 10_000 }, (_, i) => call("BS_PRICE", price(first + i / 1e3))),
          ),
        ),
      from,
    );
  yield { job: "10,000 separate BS_PRICE cells, workers not yet started", ...(await direct(70)) };
  yield { job: "Another 10,000", ...(await direct(90)) };
  const throughClient = await page.evaluate(() =>
    timed(async () => {
      const outcomes = [];
      for (let i = 0; i < 10_000; i++) {
        outcomes.push(host.invoke("BS_PRICE", price(110 + i / 1e3)).outcome);
        if (i % 500 === 499) await new Promise((resolve) => setTimeout(resolve));
      }
      if (!(await Promise.all(outcomes)).every(({ ok }) => ok)) throw new Error("A call failed.");
    }),
  );
  yield { job: "Another 10,000, through Microsoft's client, 500 at a time", ...throughClient };
}

async function* besideLongFit(page: Page): AsyncIterable<Row> {
  const [alone, beside] = await page.evaluate(async (prices) => {
    const quick = async (from) => {
      const times = [];
      for (let i = 0; i < 9; i++)
        times.push((await timed(() => call("BS_PRICE", price(from + i)))).seconds);
      return times.sort((a, b) => a - b);
    };
    const before = await quick(10);
    const invocation: any = {};
    let ended = false;
    const args = [prices, [[1, 1, 1]], null, [["draws=1000000; horizon=1000"]]];
    call("VAR_COPULA", args, invocation)
      .catch(() => undefined)
      .then(() => (ended = true));
    await new Promise((resolve) => setTimeout(resolve, 300));
    const during = await quick(20);
    if (ended) throw new Error("The long fit ended too soon.");
    invocation.onCanceled();
    return [before, during];
  }, examplePrices(200));
  const ms = (seconds) => `${(1000 * seconds).toFixed(1)} ms`;
  yield {
    job: "One BS_PRICE while a long fit runs",
    seconds: beside[4],
    note: `the slowest of 9 took ${ms(beside[8])}; without the fit, ${ms(alone[4])}`,
  };
}

async function* largeRanges(page: Page): AsyncIterable<Row> {
  const JOBS = {
    numbers: "TAIL_INDEX of a million numbers",
    labelled: "RETURNS of a million prices, each with its own label; the summary",
    table: "The same fit, for its table of two million cells",
    widest: "The largest result that a formula can return, 120,000 cells",
  };
  for (const [key, job] of Object.entries(JOBS)) {
    const row = await page.evaluate((which) => {
      const million = (rowAt) => Array.from({ length: 1e6 }, (_, i) => rowAt(i));
      const labelled = () => million((i) => [`tick ${i}`, 100 + Math.sin(i)]);
      const [name, args] = {
        numbers: () => ["TAIL_INDEX", [million((i) => [Math.sin(i) / 100]), null]],
        labelled: () => ["RETURNS", [labelled(), [["output=summary"]]]],
        table: () => ["RETURNS", [labelled(), null]],
        widest: () => ["STABLE_RAND", [[[120_000]], [[2]], [[0]], null, null, null]],
      }[which]();
      // The table is refused for a formula only after it has been unpacked, as it is for the pane.
      const unlessTooMuch = ({ message }) => {
        if (!message.includes("too much for one formula")) throw new Error(message);
      };
      return timed(() => call(name, args).catch(unlessTooMuch));
    }, key);
    yield { job, ...row };
  }
}

async function* millionQuotes(page: Page): AsyncIterable<Row> {
  const { rows } = simulateStrings({ days: 860, perString: 194 });
  await page.evaluate((text) => void (window.quotes = JSON.parse(text)), JSON.stringify(rows));
  const whole = await page.evaluate(() => timed(() => call("DSFM_FIT", [quotes, null, null])));
  yield { job: "DSFM_FIT of a million quotes, workers not yet started", ...whole };
  const ended = Promise.any(page.workers().map((worker) => once(worker as any, "close")));
  const [cancelled, answered] = await page.evaluate(async () => {
    const invocation: any = {};
    const fit = call("DSFM_FIT", [quotes, [[6]], [["starts=50; grid=100"]]], invocation);
    await new Promise((resolve) => setTimeout(resolve, 2000));
    const now = Date.now();
    invocation.onCanceled();
    await fit.catch(() => undefined);
    await call("DSFM_FIT", [quotes.slice(0, 20_000), null, null]);
    return [now, Date.now()];
  });
  await ended;
  yield {
    job: "From cancelling a long fit of them to the result of a small one",
    seconds: (answered - cancelled) / 1000,
    note: `the browser ends the cancelled worker after ${((Date.now() - cancelled) / 1000).toFixed(1)} s`,
  };
}

/** Drawing cannot be cut into slices. Without a graphics card, 3-D is drawn by the processor. */
async function* inPane(page: Page): AsyncIterable<Row> {
  const pane = paneOf(page);
  for (const [title, job] of [
    ["Fit a stable law", "The pane's example of STABLEFIT, which loads the plotting code"],
    ["Value at risk with a copula", "Then that of VAR_COPULA"],
    ["Copula density", "Then that of COPULA_PDF, with a 3-D plot"],
  ]) {
    await pane.open(title);
    await pane.shown.getByRole("button", { name: "Try an example" }).waitFor();
    const row = await page.evaluate(() =>
      timed(async () => {
        const shown = document.querySelector("main:not([hidden])");
        const buttons = [...shown.querySelectorAll("button")];
        buttons.find(({ textContent }) => textContent === "Try an example").click();
        while (!shown.querySelector(".main-svg"))
          await new Promise((resolve) => setTimeout(resolve, 20));
      }),
    );
    yield { job, ...row };
    await pane.press("All methods");
  }
}

/** Of the page and of its workers, in MB, after collecting garbage. */
async function memory(page: Page): Promise<number[]> {
  const session = await page.context().newCDPSession(page);
  const inUse = async (send) => {
    await send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize } = await send("Runtime.getHeapUsage");
    return (usedSize + backingStorageSize) / 1e6;
  };
  const workers: string[] = [];
  session.on("Target.attachedToTarget", ({ sessionId }) => workers.push(sessionId));
  await session.send("Target.setAutoAttach", {
    autoAttach: true,
    waitForDebuggerOnStart: false,
    flatten: false,
  });
  let inWorkers = 0;
  for (const sessionId of workers) {
    inWorkers += await inUse(async (method) => {
      const messages = on(session as any, "Target.receivedMessageFromTarget");
      const message = JSON.stringify({ id: 1, method });
      await session.send("Target.sendMessageToTarget", { sessionId, message });
      for await (const [received] of messages) {
        const { id, result } = JSON.parse(received.message);
        if (id) return result;
      }
    });
  }
  const inPage = await inUse((method) => session.send(method));
  await session.detach();
  return [inPage, inWorkers];
}

async function* recalculations(page: Page): AsyncIterable<Row> {
  const recalculate = (days, count, changing) =>
    page.evaluate(
      ([length, times, changes]) => {
        const prices = Array.from({ length }, (_, i) => [100 + Math.sin(i)]);
        return timed(async () => {
          for (let i = 0; i < times; i++) {
            if (changes) prices[0] = [100 + i / 1000];
            await call("RETURNS", [prices, null]);
          }
        });
      },
      [days, count, changing],
    );
  await recalculate(100, 1, false);
  for (const [days, changing] of [
    [2500, false],
    [2500, true],
    [10_000, true],
  ]) {
    const before = await memory(page);
    const { seconds } = await recalculate(days, 1000, changing);
    const [inPage, inWorkers] = (await memory(page)).map(
      (after, i) => `from ${before[i].toFixed(0)} to ${after.toFixed(0)} MB`,
    );
    yield {
      job: `1,000 recalculations of RETURNS on ${days.toLocaleString("en-US")} prices, ${changing ? "one of which changes" : "unchanged"}`,
      seconds,
      note: `the page ${inPage}, its workers ${inWorkers}`,
    };
  }
}

export async function* bench(): AsyncIterable<Row> {
  const browser = await launch();
  try {
    for (const part of [
      firstLoad,
      manyCells,
      besideLongFit,
      largeRanges,
      millionQuotes,
      inPane,
      recalculations,
    ]) {
      const page = await browser.openAddin();
      await page.getByRole("tree").first().waitFor();
      await page.evaluate(IN_PAGE);
      yield* part(page);
      await page.context().close();
    }
  } finally {
    await browser.close();
  }
}
