import { textOf, toRange, type Cell, type Range } from "../../cells/cell";
import { holdsModel } from "../../cells/model-cells";
import { findName } from "../../cells/names";
import { readOptionEntries, writeOptions } from "../../cells/option-text";
import type { Method } from "../../methods/method";
import { asFailure, InputError } from "../../numerics/failure";
import type { Runtime } from "../../runtime/runtime";
import type { Watch } from "../../runtime/task";
import { cellCount } from "../address";
import { argumentValues, withOutput, type Request } from "../arguments";
import { fingerprintOf, fingerprintsAgree, withoutBlankLines } from "../records/cell-text";
import { QF_VERSION, seedOf } from "../records/report-record";
import type { Workbook } from "../workbook";
import { figuresOf, isWithinSpread, roundingGap, type Figures } from "./figures";
import { requestOf, type Report } from "./reports";

export interface Difference {
  output: string;
  figure: string;
  stored?: Cell;
  fresh?: Cell;
}

export interface Verdict {
  agreement: "identical" | "rounding" | "monte carlo" | "none";
  compared: number;
  /** The largest relative gap among the figures that agree within rounding. */
  gap: number;
  differing: number;
  /** The first few. */
  differences: Difference[];
  /** Tables that are not as QF wrote them. */
  edited: string[];
  /** Tables that could not be compared, since they have been deleted. */
  deleted: string[];
  /** Arguments whose cells have changed. */
  changed: string[];
}

/** Besides the report's own, these show how far each figure moves by chance. */
const OTHER_SEEDS = 9;
const MOST_CELLS = 2_000_000;
const DIFFERENCES_SHOWN = 5;

interface Tools {
  workbook: Workbook;
  runtime: Runtime;
}

/** An output that has no answer has no rows. */
async function computed(
  runtime: Runtime,
  method: Method,
  { args, options }: Request,
  output: string,
  watch: Watch,
): Promise<Range> {
  try {
    const rows = await runtime.cells(
      method.name,
      argumentValues(args, withOutput(method, options, output)),
      watch,
    );
    return output === "summary" && method.compute ? rows.slice(1) : rows;
  } catch (error) {
    if (asFailure(error).code !== "#N/A" || output === method.plain) throw error;
    return [];
  }
}

function withSeed(method: Method, { args, options }: Request, seed: number): Request {
  const others = readOptionEntries(toRange(options))
    .filter(({ name }) => !findName(name, ["seed"]))
    .map(({ name, cells }): [string, string] => [name, textOf(cells[0])]);
  return {
    args: args.map((argument, i) => (method.parameters[i].name === "seed" ? undefined : argument)),
    options: writeOptions([...others, ["seed", String(seed)]]),
  };
}

/** The differences that chance does not explain. It needs nothing of a method but its seed. */
async function beyondChance(
  runtime: Runtime,
  method: Method,
  request: Request,
  seed: number,
  differences: Difference[],
  watch: Watch,
): Promise<Difference[]> {
  const draws = differences.map(({ fresh }) => [fresh]);
  const seeds = Array.from({ length: OTHER_SEEDS + 1 }, (_, i) => i + 1).filter(
    (other) => other !== seed,
  );
  for (const [k, other] of seeds.slice(0, OTHER_SEEDS).entries()) {
    watch.onProgress?.({ fraction: k / OTHER_SEEDS, stage: "Measuring the Monte Carlo error" });
    const call = withSeed(method, request, other);
    for (const output of new Set(differences.map((difference) => difference.output))) {
      const figures = figuresOf(
        output,
        await computed(runtime, method, call, output, { signal: watch.signal }),
      );
      differences.forEach((difference, i) => {
        if (difference.output === output) draws[i].push(figures.get(difference.figure)?.value);
      });
    }
  }
  return differences.filter(
    ({ stored }, i) => !isWithinSpread(stored, draws[i], differences.length),
  );
}

/** A later QF may add figures to a summary or a model and columns to a table, and reword its warnings. */
function inCommon(output: string, stored: Range, fresh: Range): [Figures, Figures] {
  const old = figuresOf(output, stored);
  if (output !== "summary" && !holdsModel(stored)) {
    const width = stored[0]?.length;
    return [
      old,
      figuresOf(
        output,
        withoutBlankLines(fresh).map((row) => row.slice(0, width)),
      ),
    ];
  }
  old.delete("warnings");
  return [old, new Map([...figuresOf(output, fresh)].filter(([name]) => old.has(name)))];
}

/** Computes the report again from the cells that it names, and compares every table. Changes nothing. */
export async function verify(
  { workbook, runtime }: Tools,
  report: Report,
  watch: Watch,
): Promise<Verdict> {
  const { method, record } = report;
  const { request, changed } = await requestOf(workbook, report);
  const otherVersion = record.content.qf !== QF_VERSION;
  const verdict = { compared: 0, gap: 0, edited: [] as string[], deleted: [] as string[], changed };
  let differences: Difference[] = [];
  let room = MOST_CELLS;
  for (const { output, link, fingerprint } of record.content.tables) {
    const area = record.links[link]?.area;
    if (area && (room -= cellCount(area)) < 0)
      throw new InputError(
        "The record names more cells than a report can have. It has been damaged.",
      );
    const stored = area ? withoutBlankLines(await workbook.read(area)) : [];
    if (stored.length === 0) {
      verdict.deleted.push(output);
      continue;
    }
    const edited = !fingerprintsAgree(await fingerprintOf(stored), fingerprint);
    if (edited) verdict.edited.push(output);
    const rows = await computed(runtime, method, request, output, watch);
    const [old, fresh] =
      otherVersion && !edited
        ? inCommon(output, stored, rows)
        : [figuresOf(output, stored), figuresOf(output, rows)];
    for (const figure of new Set([...old.keys(), ...fresh.keys()])) {
      const gap = roundingGap(old.get(figure)?.value, fresh.get(figure));
      if (gap !== undefined) verdict.gap = Math.max(verdict.gap, gap);
      else
        differences.push({
          output,
          figure,
          stored: old.get(figure)?.value,
          fresh: fresh.get(figure)?.value,
        });
      verdict.compared++;
    }
  }
  if (verdict.compared === 0)
    throw new InputError("The report's tables are gone, so there is nothing to compare.");

  let agreement: Verdict["agreement"] = verdict.gap > 0 ? "rounding" : "identical";
  const seed = seedOf(method, request);
  // One version gives the same draws for the same seed, and chance is no excuse for an edit.
  const byChance = otherVersion && verdict.edited.length + changed.length === 0;
  if (differences.length > 0 && byChance && seed !== undefined) {
    differences = await beyondChance(runtime, method, request, seed, differences, watch);
    agreement = "monte carlo";
  }
  return {
    ...verdict,
    agreement: differences.length > 0 ? "none" : agreement,
    differing: differences.length,
    differences: differences.slice(0, DIFFERENCES_SHOWN),
  };
}
