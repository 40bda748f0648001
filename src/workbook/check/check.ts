import { counted, isError, shown, type Range } from "../../cells/cell";
import type { Method } from "../../methods/method";
import { asFailure } from "../../numerics/failure";
import { exampleCall } from "../../runtime/example";
import type { Runtime } from "../../runtime/runtime";
import type { Watch } from "../../runtime/task";
import { cellAt, firstCell } from "../address";
import type { Argument } from "../arguments";
import { formulaFor } from "../formula";
import { QF_VERSION } from "../records/report-record";
import { figuresOf, roundingGap } from "../results/figures";
import { runsOf } from "../scan";
import { unusedName } from "../sheet-builder";
import type { Workbook } from "../workbook";
import { probe, type Finding } from "./probes";
import { Scratch } from "./scratch";

export interface Checked {
  name: string;
  /** Undefined when the formula gave what QF computes in the pane. */
  fault?: string;
}

export interface CheckReport {
  platform: string;
  findings: Finding[];
  examples: Checked[];
}

/** Excel answers in rounds of half a second, so formulas go in together. */
const AT_A_TIME = 12;

function faultOf(found: Range, expected: Range): string | undefined {
  const size = (range: Range): string => `${range.length} × ${range[0].length}`;
  if (size(found) === "1 × 1" && isError(found[0][0]))
    return `The formula gave ${found[0][0].error}.`;
  if (size(found) !== size(expected))
    return `The formula gave ${size(found)} cells, and not ${size(expected)}.`;
  const [ours, theirs] = [figuresOf("", expected), figuresOf("", found)];
  for (const name of new Set([...ours.keys(), ...theirs.keys()])) {
    const value = theirs.get(name)?.value ?? null;
    if (roundingGap(value, ours.get(name)) === undefined)
      return `At ${name} the formula gave ${shown(value)}, and not ${shown(ours.get(name)?.value ?? null)}.`;
  }
  return undefined;
}

async function checkExamples(
  scratch: Scratch,
  runtime: Runtime,
  methods: Method[],
  watch: Watch,
): Promise<Checked[]> {
  const checked: Checked[] = methods.map(({ name }) => ({ name }));
  const asked: { entry: Checked; expected: Range }[] = [];
  for (const [i, method] of methods.entries()) {
    try {
      const call = await exampleCall(runtime, method);
      const expected = await runtime.cells(method.name, call, { signal: watch.signal });
      const args = (call.slice(0, -1) as (Range | number | string | null)[]).map(
        (value): Argument | undefined => {
          if (value === null) return undefined;
          return Array.isArray(value) ? { area: scratch.put(value), value } : { value };
        },
      );
      scratch.ask(
        formulaFor(method.name, args, method.example.options ?? "", scratch.sheet),
        expected,
      );
      asked.push({ entry: checked[i], expected });
    } catch (error) {
      watch.signal?.throwIfAborted();
      checked[i].fault = `It failed in the pane: ${asFailure(error).message}`;
    }
  }
  for (const [i, found] of (await scratch.results(watch)).entries()) {
    try {
      asked[i].entry.fault = faultOf(found, asked[i].expected);
    } catch (error) {
      // A model that was garbled on its way into the cells.
      asked[i].entry.fault = asFailure(error).message;
    }
  }
  return checked;
}

/** Enters every method's example as a formula, on a sheet that is removed again. */
export async function checkExcel(
  workbook: Workbook,
  runtime: Runtime,
  methods: Method[],
  watch: Watch,
): Promise<CheckReport> {
  const before = await workbook.selection().catch(() => undefined);
  const sheet = await unusedName(workbook, "QF check");
  await workbook.addSheet(sheet);
  try {
    await workbook.show(cellAt(sheet, 0, 0));
    const scratch = new Scratch(workbook, sheet);
    watch.onProgress?.({ fraction: 0, stage: "Trying blanks and errors" });
    const findings = await probe(scratch, watch);
    const examples: Checked[] = [];
    for (const run of runsOf(methods, () => 1, AT_A_TIME)) {
      watch.onProgress?.({
        fraction: examples.length / methods.length,
        stage: "Trying the examples",
      });
      examples.push(...(await checkExamples(scratch, runtime, run, watch)));
    }
    return { platform: workbook.platform, findings, examples };
  } finally {
    await workbook.removeSheet(sheet);
    if (before) await workbook.show(firstCell(before));
  }
}

/** It holds nothing of the user's workbook. */
export function checkText({ platform, findings, examples }: CheckReport, browser: string): string {
  const faults = examples.filter(({ fault }) => fault);
  const passed = examples.filter(({ fault }) => !fault).map(({ name }) => name);
  return [
    `QF ${QF_VERSION} in ${platform}`,
    browser,
    "",
    ...findings.map(({ subject, found, rating }) => `${subject} (${rating}): ${found}`),
    "",
    `${passed.length} of ${counted(examples.length, "example")} agree.`,
    ...faults.map(({ name, fault }) => `QF.${name}: ${fault}`),
    `Agree: ${passed.join(" ") || "none"}`,
  ].join("\n");
}
