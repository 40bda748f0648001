import type { Value } from "../src/cells/cell";
import type { Method } from "../src/methods/method";
import type { Plot } from "../src/methods/plot";
import type { Runtime } from "../src/runtime/runtime";
import type { Watch } from "../src/runtime/task";
import { argumentValues, withOutput, type Request } from "../src/workbook/arguments";

/** What the pane shows at once after a run. Other tables are fetched when they are chosen. */
export interface Outcome {
  request: Request;
  plain: Value[][];
  headline: { label: string; value: Value }[];
  warnings?: string;
  plots: Plot[];
}

export function tableOf(
  runtime: Runtime,
  method: Method,
  { args, options }: Request,
  output: string,
  watch: Watch,
): Promise<Value[][]> {
  return runtime.cells(
    method.name,
    argumentValues(args, withOutput(method, options, output)),
    watch,
  );
}

export function plotsOf(
  runtime: Runtime,
  method: Method,
  { args, options }: Request,
  watch: Watch,
): Promise<Plot[]> {
  return runtime.plots(method.name, argumentValues(args, options), watch);
}

export async function runRequest(
  runtime: Runtime,
  method: Method,
  request: Request,
  watch: Watch,
): Promise<Outcome> {
  const plain = await tableOf(runtime, method, request, method.plain, watch);
  const summary =
    "warnings" in method.outputs ? await tableOf(runtime, method, request, "summary", watch) : [];
  const values = new Map(summary.map(([name, value]) => [name, value]));
  const warnings = values.get("warnings");
  return {
    request,
    plain,
    headline: Object.entries(method.headline).flatMap(([name, label]) => {
      const value = values.get(name);
      return value === undefined ? [] : [{ label, value }];
    }),
    warnings: typeof warnings === "string" && warnings !== "none" ? warnings : undefined,
    plots: await plotsOf(runtime, method, request, watch),
  };
}
