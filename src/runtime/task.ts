import type { Range } from "../cells/cell";
import { finishResult } from "../cells/result";
import type { Call } from "../methods/method";
import { loadMethod } from "../methods/registry";
import type { Job } from "../numerics/job";

/** One piece of work for a worker. Workers keep nothing, so any of them can take it. */
export type Task =
  | { kind: "compute"; call: Call }
  | { kind: "cells" | "plots"; call: Call; fit: unknown }
  | { kind: "columns"; range: Range }
  | {
      kind: "describe" | "preview";
      call: Pick<Call, "name" | "settings">;
      input: string;
      range: Range;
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
  | { kind: "failed"; code: "#VALUE!" | "#N/A"; message: string };

export interface Executor {
  run(task: Task, watch: Watch): Promise<unknown>;
}

export async function perform(task: Task, job: Job): Promise<unknown> {
  if (task.kind === "columns") return (await import("../cells/survey")).surveyTable(task.range);
  const method = await loadMethod(task.call.name);
  switch (task.kind) {
    case "compute":
      return method.compute?.(task.call, job);
    case "cells":
      return finishResult(method.present(task.call, task.fit, job));
    case "plots":
      return method.plots(task.call, task.fit);
    case "describe":
      return method.describeInput(task.input, task.range, task.call.settings);
    case "preview":
      return method.preview?.(task.input, task.range, task.call.settings);
  }
}
