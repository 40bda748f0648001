import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createContext, runInContext, Script } from "node:vm";
import { loadAllMethods } from "../../src/methods/registry";
import { ExcelWorkbook } from "../../src/workbook/excel";
import { runtime } from "../support/run";
import type { Invoke } from "./engine";
import { install, type HostOptions } from "./host";

const FILES = join(__dirname, "../../node_modules/@microsoft/office-js/dist");
const BASE = "office://files/";
const scripts = new Map<string, Script>();

/** The client keeps timers going, which must not outlive the tests. */
const timers: NodeJS.Timeout[] = [];
let ended = false;
const tracked =
  (start) =>
  (...args) =>
    ended ? undefined : timers[timers.push(start(...args)) - 1];
afterAll(() => {
  ended = true;
  timers.forEach((timer) => clearTimeout(timer));
});

/** Just enough of a page for the client to start. It has no way to make a request. */
function emptyPage() {
  const nothing = () => undefined;
  const storage = { getItem: () => null, setItem: nothing, removeItem: nothing };
  const head = {
    appendChild: (script) =>
      setTimeout(() => {
        load(script.src.slice(BASE.length));
        script.onload?.();
      }),
  };
  const page = createContext({
    ...{ console, performance, clearTimeout, clearInterval, name: "", history: {} },
    setTimeout: tracked(setTimeout),
    setInterval: tracked(setInterval),
    ...{ addEventListener: nothing, sessionStorage: storage, localStorage: storage },
    navigator: { userAgent: "" },
    location: { href: BASE, search: "", hash: "", protocol: "office:" },
    document: {
      ...{ readyState: "complete", head, addEventListener: nothing },
      createElement: () => ({ setAttribute: nothing }),
      getElementsByTagName: (tag) => (tag === "script" ? [{ src: `${BASE}office.js` }] : [head]),
    },
  });
  runInContext("var window = globalThis, self = window, top = window, parent = window;", page);
  function load(file: string) {
    if (!scripts.has(file)) scripts.set(file, new Script(readFileSync(join(FILES, file), "utf8")));
    scripts.get(file).runInContext(page);
  }
  return { page, load };
}

/** QF's Excel adapter under Microsoft's client library, on an empty workbook. One at a time. */
export async function openExcel(options: HostOptions = {}) {
  const pending = new Set<Promise<unknown>>();
  let gate = Promise.resolve();
  const toCell = (given) => (given?.code ? { error: given.code } : given);
  const toResult = (value) =>
    value.error ? { valueType: "CustomFunctionError", code: value.error } : value;
  const invoke: Invoke = (name, args) => {
    const outcome = gate
      .then(() =>
        runtime.formula(
          name,
          args.map((range) => range?.map((row) => row.map(toCell))),
        ),
      )
      .then(
        (rows) => ({ ok: true, value: rows.map((row) => row.map(toResult)) }),
        ({ code, message }) => ({ ok: false, value: message, code: code === "#N/A" ? 1 : 7 }),
      );
    pending.add(outcome);
    void outcome.then(() => pending.delete(outcome));
    return { outcome, cancel() {} };
  };
  const functions = (await loadAllMethods()).map(({ name, parameters }) => ({
    ...{ id: name, name },
    parameters: [...parameters, "options"],
  }));
  const { page, load } = emptyPage();
  install(
    { ...options, direct: { metadata: { functions, allowErrorForDataTypeAny: true }, invoke } },
    page,
  );
  load("office.js");
  await page.Office.onReady();
  await page.host.ready;
  // As getters, since Jest takes apart any object that it finds on the global one.
  for (const name of ["Office", "Excel", "OfficeExtension"])
    Object.defineProperty(globalThis, name, { configurable: true, get: () => page[name] });
  return {
    host: page.host,
    workbook: new ExcelWorkbook(),
    async calculated() {
      while (pending.size > 0) await Promise.all(pending);
    },
    /** Keeps formulas busy until what it returns is called. */
    pause() {
      let resume: () => void;
      gate = new Promise((resolve) => (resume = resolve));
      return resume;
    },
  };
}
