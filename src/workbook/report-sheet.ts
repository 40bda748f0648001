import { counted, type Range, type Value } from "../cells/cell";
import type { Method } from "../methods/method";
import { loadMethod } from "../methods/registry";
import { asFailure } from "../numerics/failure";
import type { Engine } from "../runtime/runtime";
import type { Watch } from "../runtime/task";
import { cellAt } from "./address";
import { argumentValues, withOutput, type Argument, type ReportRequest } from "./arguments";
import { formulaFor } from "./formula";
import { holdsSvmModel, SVM_NOTICE } from "./privacy";
import { addRecord } from "./records/record";
import {
  inputsFingerprint,
  recordRun,
  reportRecord,
  type RunRecord,
  type WrittenTable,
} from "./records/report-record";
import { PLOT_COLUMN, preparePlots, type Painter } from "./report-charts";
import { NOTE, SheetBuilder } from "./sheet-builder";
import type { ReportTarget } from "./workbook";

const MOST_TABLE_CELLS = 200_000;

export interface ReportTools {
  workbook: ReportTarget;
  runtime: Engine;
  paint: Painter;
}

async function settingRows(run: RunRecord): Promise<Range> {
  return [
    ["function", `QF.${run.method}`],
    ...run.inputs.map((input) => [
      input.name,
      "link" in input ? input.address : "file" in input ? input.file : input.value,
    ]),
    ["options", run.options || "none"],
    ["qf_version", run.qf],
    ["input_fingerprint", await inputsFingerprint(run)],
  ];
}

async function tablesOf(
  runtime: Engine,
  method: Method,
  { args, options }: ReportRequest,
  watch: Watch,
): Promise<Map<string, Value[][]>> {
  const tables = new Map<string, Value[][]>();
  const summary = method.compute ? ["summary"] : [];
  for (const output of new Set([...summary, method.plain, ...(method.report?.tables ?? [])])) {
    try {
      const call = argumentValues(args, withOutput(method, options, output));
      tables.set(output, await runtime.cells(method.name, call, watch));
    } catch (error) {
      // A failure from a worker keeps its code, but not its class.
      if (asFailure(error).code !== "#N/A" || output === method.plain) throw error;
    }
  }
  return tables;
}

/**
 * Adds a sheet with a run's settings, tables and plots, keeps a record of it, and returns its name.
 * It holds values, so that it can be read without QF; only the formula that shows how to use a
 * model is live.
 */
export async function addReportSheet(
  { workbook, runtime, paint }: ReportTools,
  method: Method,
  request: ReportRequest,
  watch: Watch,
): Promise<string> {
  const tables = await tablesOf(runtime, method, request, watch);
  const plots = await runtime.plots(
    method.name,
    argumentValues(request.args, request.options),
    watch,
  );
  const run = await recordRun(method, request);
  watch.signal?.throwIfAborted();

  const builder = await SheetBuilder.create(
    workbook,
    `${method.name} report`,
    method.title,
    "These results are values. They do not follow changes to the data.",
  );
  const written: WrittenTable[] = [];
  const summary = tables.get("summary")?.slice(1) ?? [];
  const settings = [["name", "value"], ...(await settingRows(run))];
  const first = await builder.table("settings and summary", [...settings, ...summary]);
  if (summary.length > 0) {
    const area = { ...first, row: first.row + settings.length, rows: summary.length };
    written.push({ output: "summary", area, values: summary });
  }
  const plotCorner = builder.space(plots.length ? PLOT_COLUMN : 1);
  tables.delete("summary");
  for (const [name, rows] of tables) {
    const cells = rows.length * rows[0].length;
    if (cells > MOST_TABLE_CELLS) {
      await builder.table(name, [
        [`${counted(cells, "cell")}: use "Write values" for this table.`],
      ]);
      continue;
    }
    const area = await builder.table(name, rows);
    written.push({ output: name, area, values: rows });
    if (holdsSvmModel(rows)) await builder.text(2, 0, SVM_NOTICE, NOTE);
    if (name === method.plain) {
      const model = { area, value: rows };
      await addUsage({ workbook, runtime }, builder, method, request, model, summary);
    }
  }
  const draw = await preparePlots(workbook, builder, plots, paint);
  await builder.finish();
  const frame = { ...first, row: 0, rows: first.row + first.rows };
  await addRecord(workbook, await reportRecord(run, frame, written));
  await workbook.show(cellAt(builder.sheet, 0, 0));
  await draw(plotCorner);
  return builder.sheet;
}

async function addUsage(
  { workbook, runtime }: Omit<ReportTools, "paint">,
  builder: SheetBuilder,
  method: Method,
  request: ReportRequest,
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
  const given = { ...ofFit, ...own, [user.parameters[0].name]: model };
  const args = user.parameters.map(({ name }) => given[name]);
  // A formula cannot refer to a file.
  if (!args.every((arg): arg is Argument | undefined => !arg || !("file" in arg))) return;
  const result = await runtime.cells(user.name, argumentValues(args, ""));
  await workbook.setFormula(
    await builder.block(`QF.${user.name}, live`, result),
    formulaFor(user.name, args, "", builder.sheet),
    result,
  );
}
