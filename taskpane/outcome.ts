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

export async function runRequest(
  runtime: Runtime,
  method: Method,

  request: Request,
  watch: Watch,
): Promise<Outcome> {
  const argsFor = (output: string): unknown[] =>
    argumentValues(request.args, withOutput(method, request.options, output));
  const plain = await runtime.cells(method.name, argsFor(method.plain), watch);
  const summary =
    "warnings" in method.outputs ? await runtime.cells(method.name, argsFor("summary"), watch) : [];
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
    plots: await runtime.plots(method.name, argsFor(method.plain), watch),
  };
}
