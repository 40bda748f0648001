import project from "../../../package.json";
import type { Range } from "../../../src/cells/cell";
import type { Method } from "../../../src/methods/method";
import { addressOf, cellAt } from "../../../src/workbook/address";
import { PLOT_COLUMN, preparePlots } from "../../../src/workbook/report-charts";
import { SheetBuilder } from "../../../src/workbook/sheet-builder";
import type { Workbook } from "../../../src/workbook/workbook";
import { paint } from "../../plots/paint";
import { comparisonPlots, conclusion, type Comparison } from "./comparison";

/** Adds a sheet of values with a column for each method, and returns its name. */
export async function addComparisonSheet(
  workbook: Workbook,
  method: Method,
  { tested, failed }: Comparison,
): Promise<string> {
  const builder = await SheetBuilder.create(
    workbook,
    "VaR comparison",
    "Backtests of value at risk",
    `${conclusion(tested)} These results are values.`,
  );
  const outcomes = tested.map(({ outcome }) => outcome);
  const labels = tested.map(({ label }) => label);
  const inputs = outcomes[0].request.args.flatMap((argument, i): Range =>
    argument?.area
      ? [[method.parameters[i].name, ...labels.map(() => addressOf(argument.area))]]
      : [],
  );
  await builder.table("tests", [
    ["method", ...labels],
    ...Object.keys(tested[0].tests).map((name) => [
      name,
      ...tested.map(({ tests }) => tests[name]),
    ]),
    ...inputs,
    ["options", ...outcomes.map(({ request }) => request.options)],
    ["warnings", ...outcomes.map(({ warnings }) => warnings ?? "none")],
    ["qf_version", ...labels.map(() => project.version)],
  ]);
  const corner = builder.space(PLOT_COLUMN);
  if (failed.length)
    await builder.table("not tested", [
      ["method", "reason"],
      ...failed.map(({ label, message }) => [label, message]),
    ]);
  const draw = await preparePlots(workbook, builder, comparisonPlots(tested), paint);
  await builder.finish();
  await workbook.show(cellAt(builder.sheet, 0, 0));
  await draw(corner);
  return builder.sheet;
}
