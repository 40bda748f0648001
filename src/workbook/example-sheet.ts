import type { Method } from "../methods/method";
import { loadMethod } from "../methods/registry";
import { exampleCall } from "../runtime/example";
import type { Runtime } from "../runtime/runtime";
import { addressOf } from "./address";
import { inOrder, withOutput, type Argument } from "./arguments";
import { formulaFor } from "./formula";
import { SheetBuilder } from "./sheet-builder";
import type { Workbook } from "./workbook";

/** Adds a sheet with a method's example and live formulas. Returns the address of each argument. */
export async function addExampleSheet(
  workbook: Workbook,
  runtime: Runtime,
  method: Method,
): Promise<Record<string, string>> {
  const resultOf = async (source: Method, output: string): ReturnType<Runtime["cells"]> =>
    runtime.cells(
      source.name,
      await exampleCall(runtime, source, withOutput(source, source.example.options ?? "", output)),
    );
  const plain = await resultOf(method, method.plain);
  const builder = await SheetBuilder.create(
    workbook,
    `${method.name} example`,
    method.title,
    method.example.note,
  );
  const formulaOf = (source: Method, args: Record<string, Argument>, output: string): string =>
    formulaFor(
      source.name,
      inOrder(source, args),
      withOutput(source, source.example.options ?? "", output),
      builder.sheet,
    );

  const writeArguments = async (user: Method): Promise<Record<string, Argument>> => {
    const given = user.example.arguments();
    const args = await builder.arguments(given);
    for (const [name, value] of Object.entries(given)) {
      if (typeof value !== "object" || Array.isArray(value)) continue;
      const source = await loadMethod(value.from);
      const result = await resultOf(source, source.plain);
      const area = await builder.block(name, result);
      await workbook.setFormula(
        area,
        formulaOf(source, await writeArguments(source), source.plain),
      );
      args[name] = { area, value: result, spills: true };
    }
    return args;
  };

  const resultArea = await builder.block(method.plain, plain);
  const args = await writeArguments(method);
  await workbook.setFormula(resultArea, formulaOf(method, args, method.plain));
  if (method.compute && method.plain !== "summary") {
    await workbook.setFormula(
      await builder.block("summary", await resultOf(method, "summary")),
      formulaOf(method, args, "summary"),
    );
  }
  await builder.finish();
  await workbook.show({ ...resultArea, rows: 1, columns: 1 });
  for (const argument of Object.values(args)) {
    if (argument.area && argument.spills) await calculated(workbook, argument);
  }
  return Object.fromEntries(
    Object.entries(args).map(([name, { area }]) => [name, area ? addressOf(area) : ""]),
  );
}

/** A formula's result comes some time after it is entered, and the dialog is about to read it. */
async function calculated(workbook: Workbook, { area }: Argument): Promise<void> {
  for (let attempt = 0; area && attempt < 100; attempt++) {
    const [[last]] = await workbook.read({
      ...area,
      row: area.row + area.rows - 1,
      rows: 1,
      columns: 1,
    });
    if (last !== null) return;
    await new Promise((resolve) => setTimeout(resolve, 200));
  }
}
