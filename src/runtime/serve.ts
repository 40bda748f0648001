import type { Range } from "../cells/cell";
import { asFailure } from "../numerics/failure";
import { packRange } from "./packed-range";
import { perform, type Reply, type Task } from "./task";

/** Milliseconds between reports of progress. The clock paces only these, never the work. */
const PACE = 50;

/** The worker's side: performs a task and sends the replies. */
export async function serve(task: Task, send: (reply: Reply) => void): Promise<void> {
  let reported = performance.now();
  const progress = (fraction: number, stage: string): void => {
    if (performance.now() - reported < PACE) return;
    reported = performance.now();
    send({ kind: "progress", progress: { fraction, stage } });
  };
  try {
    const value = await perform(task, { progress });
    send(
      task.kind === "cells"
        ? { kind: "cells", cells: packRange(value as Range) }
        : { kind: "done", value },
    );
  } catch (error) {
    const { code, message } = asFailure(error);
    send({ kind: "failed", code, message });
  }
}
