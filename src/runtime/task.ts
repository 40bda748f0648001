import type { Call } from "../methods/method";
import type { PackedFit } from "./packed-fit";
import type { PackedRange } from "./packed-range";

export type PackedCall = Omit<Call, "ranges"> & { ranges: Record<string, PackedRange> };

/** An output of a call. Its fit is given, or is made first, or the method has none. */
export interface OutputTask {
  kind: "cells" | "plots";
  call: PackedCall;
  fit?: PackedFit;
  makesFit?: boolean;
}

/** One piece of work for a worker. Workers keep nothing, so any of them can take it. */
export type Task =
  | OutputTask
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

export interface TaskWatch extends Watch {
  /** Gets the fit before its output is begun, so that the output cannot lose it. */
  onFit?: (fit: PackedFit) => void;
}

export type Outcome =
  { kind: "done"; value: unknown } | { kind: "failed"; code: "#VALUE!" | "#N/A"; message: string };

/** A worker takes a batch of tasks, and answers them in order. `last` hands back those that are left. */
export type Reply =
  | { kind: "progress"; progress: Progress }
  | { kind: "fit"; fit: PackedFit }
  | (Outcome & { last: boolean });

/** Milliseconds after which a worker begins no further task of a batch. */
export const BATCH_TIME = 50;

export interface Executor {
  run(task: Task, watch: TaskWatch): Promise<unknown>;
}

export function rangesOf(task: Task): PackedRange[] {
  return "range" in task ? [task.range] : Object.values(task.call.ranges);
}
