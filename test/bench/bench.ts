import { buildSync } from "esbuild";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** The built package, so that timings include reading the cells and the trip to a worker. */
export const { evaluate } = createRequire(__filename)("../../dist/node/index.js");

/** A module of src, bundled as it ships. Under tsx, imports and closures cost far more. */
export function bundled(path: string) {
  const entryPoints = [join(__dirname, "../../src", path)];
  const [{ text }] = buildSync({
    entryPoints,
    bundle: true,
    write: false,
    globalName: "own",
  }).outputFiles;
  return new Function(`${text}; return own;`)();
}

/** The median of several runs on this thread, after one to warm up. */
export function timedHere(job: () => unknown, runs = 5): number {
  const seconds = Array.from({ length: runs + 1 }, () => {
    const start = performance.now();
    job();
    return (performance.now() - start) / 1000;
  });
  return seconds.slice(1).sort((a, b) => a - b)[runs >> 1];
}

export interface Row {
  job: string;
  seconds: number;
  peer?: string;
  peerSeconds?: number;
  note?: string;
}

/**
 * The median of several runs after one to warm up. `prepare` is not timed, and must give each run
 * other arguments, or the cache would answer.
 */
export async function timed(
  name: string,
  prepare: (run: number) => unknown[],
  runs = 5,
): Promise<number> {
  const seconds = [];
  for (let run = 0; run <= runs; run++) {
    const args = prepare(run);
    const start = performance.now();
    await evaluate(name, ...args);
    seconds.push((performance.now() - start) / 1000);
  }
  return seconds.slice(1).sort((a, b) => a - b)[runs >> 1];
}

const INTERPRETERS = {
  py: process.env.QF_PYTHON ?? (existsSync("/usr/bin/python3") ? "/usr/bin/python3" : "python3"),
  R: "Rscript",
  js: process.execPath,
};

/** Runs a script of this folder on a file of input. It prints JSON; undefined if it cannot run. */
export function peer(script: string, input: string | Uint8Array, ...args: string[]) {
  const folder = mkdtempSync(join(tmpdir(), "qf-bench-"));
  try {
    writeFileSync(join(folder, "input"), input);
    const command = [join(__dirname, script), join(folder, "input"), ...args];
    // These two, where set, hold NumPy to old and slow kernels.
    const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
    return JSON.parse(
      execFileSync(INTERPRETERS[script.split(".").at(-1)], command, {
        encoding: "utf8",
        env,
        maxBuffer: 1e9,
      }),
    );
  } catch (error) {
    console.warn(`The peer ${script} did not run: ${error.message.split("\n")[0]}`);
    return undefined;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
