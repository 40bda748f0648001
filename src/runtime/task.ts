import { finishResult } from "../cells/result";
import type { Call } from "../methods/method";
import { loadMethod } from "../methods/registry";
import type { Job } from "../numerics/job";
import { unpackRange, type PackedRange } from "./packed-range";

export type PackedCall = Omit<Call, "ranges"> & { ranges: Record<string, PackedRange> };

/** One piece of work for a worker. Workers keep nothing, so any of them can take it. */
export type Task =
  | { kind: "compute"; call: PackedCall }
  | { kind: "cells" | "plots"; call: PackedCall; fit: unknown }
  | { kind: "columns"; range: PackedRange }
  | {
      kind: "describe" | "preview";
      call: Pick<Call, "name" | "settings">;
      input: string;
      range: PackedRange;
    };

export interface Progress {
  fraction: number;
  stage: string;
}

export interface Watch {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export type Reply =
  | { kind: "progress"; progress: Progress }
  | { kind: "done"; value: unknown }
  | { kind: "cells"; cells: PackedRange }
  | { kind: "failed"; code: "#VALUE!" | "#N/A"; message: string };

export interface Executor {
  run(task: Task, watch: Watch): Promise<unknown>;
}

/** The memory that can move to the worker uncopied, since ranges are packed for one task. */
export function buffersOf(task: Task): ArrayBuffer[] {
  const ranges = "range" in task ? [task.range] : Object.values(task.call.ranges);
  return ranges.flatMap(({ numbers, places }) => [numbers.buffer, places.buffer]);
}

function unpackCall(call: PackedCall): Call {
  const ranges = Object.entries(call.ranges).map(
    ([name, range]) => [name, unpackRange(range)] as const,
  );
  return { ...call, ranges: Object.fromEntries(ranges) };
}

export async function perform(task: Task, job: Job): Promise<unknown> {
  if (task.kind === "columns")
    return (await import("../cells/survey")).surveyTable(unpackRange(task.range));
  const method = await loadMethod(task.call.name);
  switch (task.kind) {
    case "compute":
      return method.compute?.(unpackCall(task.call), job);
    case "cells":
      return finishResult(method.present(unpackCall(task.call), task.fit, job));
    case "plots":
      return method.plots(unpackCall(task.call), task.fit);
    case "describe":
      return method.describeInput(task.input, unpackRange(task.range), task.call.settings);
    case "preview":
      return method.preview?.(task.input, unpackRange(task.range), task.call.settings);
  }
}
