import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Value } from "../cells/cell";
import { Pool, type Spawn } from "./pool";
import { Runtime } from "./runtime";

// The types that the package's users see are written by scripts/package-types.js.
export type { CellError, Value } from "../cells/cell";

const spawn: Spawn = (onReply, onDeath) => {
  // The parent's flags, such as --input-type, may not suit a worker.
  const worker = new Worker(join(__dirname, "worker.js"), { execArgv: [] });
  worker.on("message", onReply);
  worker.on("error", (error) => onDeath(error.message));
  worker.on("exit", () => onDeath("its worker ended"));
  return {
    post(tasks, moved) {
      worker.postMessage(tasks, moved);
      worker.ref();
    },
    rest: () => worker.unref(),
    terminate: () => void worker.terminate(),
  };
};

const runtime = new Runtime(new Pool(spawn, Math.min(availableParallelism(), 8)));

/**
 * Runs a worksheet function. Each argument is a value, rows of values, or null for one left out.
 * A failed call rejects with the cell's message, and with its error as `code`.
 */
export function evaluate(name: string, ...args: unknown[]): Promise<Value[][]> {
  return runtime.cells(name, args);
}
