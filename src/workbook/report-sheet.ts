import project from "../../package.json";
import { counted, type Range, type Value } from "../cells/cell";
import type { Method } from "../methods/method";
import { loadMethod } from "../methods/registry";
import { asFailure } from "../numerics/failure";
import type { Runtime } from "../runtime/runtime";
import type { Watch } from "../runtime/task";
import { addressOf, cellAt } from "./address";
import { argumentValues, inOrder, withOutput, type Argument, type Request } from "./arguments";
import { formulaFor } from "./formula";
import { PLOT_COLUMN, preparePlots, type Painter } from "./report-charts";
import { SheetBuilder } from "./sheet-builder";
import type { Workbook } from "./workbook";

const MOST_TABLE_CELLS = 200_000;

export interface ReportTools {
  workbook: Workbook;
  runtime: Runtime;
  paint: Painter;
}

function settingRows(method: Method, { args, options }: Request): Range {
  const given = method.parameters.flatMap(({ name }, i): Range => {
    const argument = args[i];
    return argument ? [[name, argument.area ? addressOf(argument.area) : argument.value]] : [];
  });
  return [
    ["function", `QF.${method.name}`],
    ...given,
    ["options", options || "none"],
    ["qf_version", project.version],
  ];
}

async function tablesOf(
  runtime: Runtime,
  method: Method,
  { args, options }: Request,
  watch: Watch,
): Promise<Map<string, Value[][]>> {
  const tables = new Map<string, Value[][]>();
  const summary = method.compute ? ["summary"] : [];
  for (const output of new Set([...summary, method.plain, ...(method.report?.tables ?? [])])) {
    try {
      const rows = await runtime.cells(
        method.name,
        argumentValues(args, withOutput(method, options, output)),
        watch,
      );
      const cells = rows.length * rows[0].length;
      tables.set(
        output,
        cells > MOST_TABLE_CELLS
          ? [[`${counted(cells, "cell")}: use "Write values" for this table.`]]
          : rows,
      );
    } catch (error) {
      // A failure from a worker keeps its code, but not its class.
      if (asFailure(error).code !== "#N/A" || output === method.plain) throw error;
    }
  }
  return tables;
}

/**
 * Adds a sheet with a run's settings, tables and plots, and returns its name. It holds values, so
 * that it can be read without QF; only the formula that shows how to use a model is live.
 */
export async function addReportSheet(
  { workbook, runtime, paint }: ReportTools,
  method: Method,
  request: Request,
  watch: Watch,
): Promise<string> {
  const tables = await tablesOf(runtime, method, request, watch);
  const plots = await runtime.plots(
    method.name,
    argumentValues(request.args, request.options),
    watch,
  );
  watch.signal?.throwIfAborted();

  const builder = await SheetBuilder.create(
    workbook,
    `${method.name} report`,
    method.title,
    "These results are values. They do not follow changes to the data.",
  );
  const summary = tables.get("summary")?.slice(1) ?? [];
  await builder.table("settings and summary", [
    ["name", "value"],
    ...settingRows(method, request),
    ...summary,
  ]);
  const plotCorner = builder.space(plots.length ? PLOT_COLUMN : 1);
  tables.delete("summary");
  for (const [name, rows] of tables) {
    const area = await builder.table(name, rows);
    if (name === method.plain)
      await addUsage(
        { workbook, runtime },
        builder,
        method,
        request,
        { area, value: rows },
        summary,
      );
  }
  const draw = await preparePlots(workbook, builder, plots, paint);
  await builder.finish();
  await workbook.show(cellAt(builder.sheet, 0, 0));
  await draw(plotCorner);
  return builder.sheet;
}

async function addUsage(
  { workbook, runtime }: Omit<ReportTools, "paint">,
  builder: SheetBuilder,
  method: Method,
  request: Request,
  model: Argument,
  summary: Value[][],
): Promise<void> {
  const usage = method.report?.usage;
  if (!usage) return;
  const user = await loadMethod(usage.name);
  const ofFit = Object.fromEntries(method.parameters.map(({ name }, i) => [name, request.args[i]]));
  const own = await builder.arguments(
    usage.arguments(Object.fromEntries(summary) as Record<string, Value>),
  );
  const args = inOrder(user, { ...ofFit, ...own, [user.parameters[0].name]: model });
  const result = await runtime.cells(user.name, argumentValues(args, ""));
  await workbook.setFormula(
    await builder.block(`QF.${user.name}, live`, result),
    formulaFor(user.name, args, "", builder.sheet),
  );
}
