import { finishResult } from "../cells/result";
import { fitSettings } from "../methods/call";
import type { Method } from "../methods/method";
import { loadMethod } from "../methods/registry";
import { asFailure } from "../numerics/failure";
import type { Job } from "../numerics/job";
import { sum } from "../numerics/statistics";
import { buffersOfFit, packFit, unpackFit, type PackedFit } from "./packed-fit";
import { buffersOfRange, packRange, unpackRange, type PackedRange } from "./packed-range";
import { atOnce } from "./slices";
import { BATCH_TIME, type OutputTask, type Reply, type Task } from "./task";

/** Milliseconds between reports of progress. The clock paces only these, never the work. */
const PACE = 50;

type Send = (reply: Reply, moved?: ArrayBuffer[]) => void;

const MOST_COPIED = 48_000_000;

/**
 * Once a thread has given a buffer away, V8 checks every typed array there at every access, and
 * loops take up to twice as long. So a reply is copied, unless that would hold its receiver.
 */
function toMove(buffers: ArrayBuffer[]): ArrayBuffer[] {
  return sum(buffers.map(({ byteLength }) => byteLength)) > MOST_COPIED ? buffers : [];
}

/** The worker's side: performs a batch of tasks and sends the replies. */
export async function serve(tasks: Task[], send: Send): Promise<void> {
  const begun = performance.now();
  for (const task of tasks) {
    let last = task === tasks.at(-1);
    const isLast = (): boolean => (last ||= performance.now() - begun > BATCH_TIME);
    try {
      const value = await perform(task, reporting(send), (fit) =>
        send({ kind: "fit", fit }, toMove(buffersOfFit(fit))),
      );
      const moved = task.kind === "cells" ? buffersOfRange(value as PackedRange) : [];
      send({ kind: "done", value, last: isLast() }, toMove(moved));
    } catch (error) {
      const { code, message } = asFailure(error);
      send({ kind: "failed", code, message, last: isLast() });
    }
    if (last) return;
  }
}

function reporting(send: Send): Job {
  let reported = performance.now();
  return {
    progress(fraction, stage) {
      if (performance.now() - reported < PACE) return;
      reported = performance.now();
      send({ kind: "progress", progress: { fraction, stage } });
    },
  };
}

export async function perform(
  task: Task,
  job: Job,
  onFit: (fit: PackedFit) => void,
): Promise<unknown> {
  if (task.kind === "columns")
    return (await import("../cells/survey")).surveyTable(unpackRange(task.range));
  const method = await loadMethod(task.call.name);
  if (!("range" in task)) return output(method, task, job, onFit);
  const { input, range, call } = task;
  return task.kind === "describe"
    ? method.describeInput(input, unpackRange(range), call.settings)
    : method.preview?.(input, unpackRange(range), call.settings);
}

function output(
  method: Method,
  task: OutputTask,
  job: Job,
  onFit: (fit: PackedFit) => void,
): unknown {
  const ranges = Object.entries(task.call.ranges).map(
    ([name, range]) => [name, unpackRange(range)] as const,
  );
  const call = { ...task.call, ranges: Object.fromEntries(ranges) };
  let fit = task.fit && unpackFit(task.fit);
  if (task.makesFit) {
    fit = method.compute?.({ ...call, settings: fitSettings(method, call.settings) }, job);
    onFit(packFit(fit));
    call.ranges = {};
  }
  if (task.kind === "plots") return method.plots(call, fit);
  const rows = finishResult(method.present(call, fit, job));
  return atOnce(packRange({ rows, width: rows[0].length }));
}
