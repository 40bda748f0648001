import { serialize } from "node:v8";
import { unwatched } from "../../src/numerics/job";
import { Runtime } from "../../src/runtime/runtime";
import { perform } from "../../src/runtime/serve";

/** Throws on anything that could not cross to a worker. */
function crossing(value) {
  serialize(value);
  return value;
}

/** The product's own path from cells to results, on this thread. */
export function inlineRuntime(cacheBytes?: number) {
  const run = async (task, { onFit }) => {
    crossing(task.call?.settings);
    return crossing(await perform(task, unwatched, onFit));
  };
  return new Runtime({ run } as any, cacheBytes);
}

export const runtime = inlineRuntime();

export const run = (name, ...args): Promise<any[][]> => runtime.cells(name, args);

export async function value(name, ...args): Promise<any> {
  const rows = await run(name, ...args);
  expect(rows.map((row) => row.length)).toEqual([1]);
  return rows[0][0];
}

/** A table whose first column names its rows, as an object of the second. */
export async function named(name, ...args): Promise<Record<string, any>> {
  return Object.fromEntries(
    (await run(name, ...args)).slice(1).map(([key, entry]) => [key, entry]),
  );
}

export function records([header, ...rows]: any[][]): Record<string, any>[] {
  return rows.map((row) => Object.fromEntries(header.map((name, j) => [name, row[j]])));
}

export const column = (values) => Array.from(values, (entry) => [entry]);
