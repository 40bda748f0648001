import type { Range } from "../cells/cell";
import type { Method } from "../methods/method";
import { loadMethod } from "../methods/registry";
import type { Runtime } from "./runtime";

/** The arguments of a method's example by name, with those that come from other examples computed. */
export async function exampleValues(
  runtime: Runtime,
  method: Method,
): Promise<Record<string, number | string | Range>> {
  const values: Record<string, number | string | Range> = {};
  for (const [name, given] of Object.entries(method.example.arguments())) {
    if (typeof given !== "object" || Array.isArray(given)) values[name] = given;
    else
      values[name] = await runtime.cells(
        given.from,
        await exampleCall(runtime, await loadMethod(given.from)),
      );
  }
  return values;
}

/** The example as the runtime takes it. */
export async function exampleCall(
  runtime: Runtime,
  method: Method,
  options = method.example.options,
): Promise<unknown[]> {
  const values = await exampleValues(runtime, method);
  return [...method.parameters.map(({ name }) => values[name] ?? null), options || null];
}
