import type { Cell, Range, Value } from "../cells/cell";
import type { Method } from "../methods/method";
import type { Runtime } from "../runtime/runtime";
import { addressOf, cellAt, sizedFor } from "./address";
import { argumentValues, type Argument } from "./arguments";
import { formulaFor } from "./formula";
import type { Area, Style, Workbook } from "./workbook";

export const TITLE: Style = { bold: true, fontSize: 15 };
export const CAPTION: Style = { bold: true, color: "#0f6cbd" };
export const NOTE: Style = { color: "#6b6b6b" };

/** Captions stand in this row, with their blocks below. */
const TOP = 3;

async function unusedName(workbook: Workbook, wanted: string): Promise<string> {
  const taken = (await workbook.sheetNames()).map((name) => name.toLowerCase());
  for (let copy = 1; ; copy++) {
    const suffix = copy === 1 ? "" : ` ${copy}`;
    const name = wanted.slice(0, 31 - suffix.length) + suffix;
    if (!taken.includes(name.toLowerCase())) return name;
  }
}

export function writable(range: Range): Value[][] {
  return range.map((row) => row.map((cell) => cell ?? ""));
}

function widthOf(cell: Cell): number {
  return typeof cell === "number"
    ? Math.min(String(cell).length + 1, 17)
    : typeof cell === "string"
      ? cell.length + 1
      : 0;
}

/** A bold header, set right above numbers. Nothing for a table without one. */
export function headerStyles(area: Area, [header, first]: Range): [Area, Style][] {
  if (!first || header.some((cell) => typeof cell !== "string")) return [];
  return header.map((_, j) => [
    cellAt(area.sheet, area.row, area.column + j),
    { bold: true, alignRight: typeof first[j] === "number" },
  ]);
}

/** Lays blocks side by side, each under a caption. */
export class SheetBuilder {
  private readonly styles: [Area, Style][] = [];
  private column = 0;

  constructor(
    private readonly workbook: Workbook,
    readonly sheet: string,
  ) {}

  async text(row: number, column: number, text: string, style: Style): Promise<void> {
    const cell = cellAt(this.sheet, row, column);
    await this.workbook.write(cell, [[text]]);
    this.styles.push([cell, style]);
  }

  /** Reserves the next columns for values of this shape. */
  async block(caption: string, values: Value[][] | Range): Promise<Area> {
    const area = sizedFor(cellAt(this.sheet, TOP + 1, this.column), values);
    await this.text(TOP, this.column, caption, CAPTION);
    for (let j = 0; j < area.columns; j++) {
      const longest = Math.max(10, ...values.slice(0, 60).map((row) => widthOf(row[j])));
      this.styles.push([
        cellAt(this.sheet, TOP, this.column + j),
        { columnWidth: Math.min(longest, 22) },
      ]);
    }
    this.styles.push(...headerStyles(area, values));
    this.column += area.columns + 1;
    this.styles.push([cellAt(this.sheet, TOP, this.column - 1), { columnWidth: 3 }]);
    return area;
  }

  /** Writes an example's arguments: each range as a block, and the single values in one list. */
  async arguments(method: Method): Promise<(Argument | undefined)[]> {
    const given = method.example.arguments();
    const args = new Map<string, Argument>();
    const singles = Object.entries(given).flatMap(([name, value]) =>
      Array.isArray(value) ? [] : [[name, value]],
    );
    for (const [name, value] of Object.entries(given)) {
      if (!Array.isArray(value)) continue;
      const area = await this.block(name, value);
      await this.workbook.write(area, writable(value));
      args.set(name, { area, value });
    }
    if (singles.length) {
      const area = await this.block("settings", [["name", "value"], ...singles]);
      await this.workbook.write(area, [["name", "value"], ...singles]);
      singles.forEach(([name, value], i) =>
        args.set(String(name), {
          area: cellAt(this.sheet, area.row + i + 1, area.column + 1),
          value: [[value]],
        }),
      );
    }
    return method.parameters.map(({ name }) => args.get(name));
  }

  finish(): Promise<void> {
    return this.workbook.format(this.styles);
  }
}

/** Adds a sheet with a method's example and live formulas. Returns the address of each argument. */
export async function addExampleSheet(
  workbook: Workbook,
  runtime: Runtime,
  method: Method,
): Promise<Record<string, string>> {
  const { name, title, example, parameters } = method;
  const given = example.arguments();
  const literal = parameters.map((parameter) =>
    parameter.name in given ? ({ value: given[parameter.name] } as Argument) : undefined,
  );
  const options = example.options ?? "";
  const summaryOptions = [options, "output=summary"].filter(Boolean).join("; ");
  const resultWith = (chosen: string): Promise<Value[][]> =>
    runtime.cells(name, argumentValues(literal, chosen));
  const plain = await resultWith(options);
  const summary = method.compute && (await resultWith(summaryOptions));

  const sheet = await unusedName(workbook, `${name} example`);
  await workbook.addSheet(sheet);
  const builder = new SheetBuilder(workbook, sheet);
  await builder.text(0, 0, title, TITLE);
  await builder.text(1, 0, example.note, NOTE);
  const resultArea = await builder.block(method.plain, plain);
  const args = await builder.arguments(method);
  await workbook.setFormula(resultArea, formulaFor(name, args, options, sheet));
  if (summary)
    await workbook.setFormula(
      await builder.block("summary", summary),
      formulaFor(name, args, summaryOptions, sheet),
    );
  await builder.finish();
  await workbook.show({ ...resultArea, rows: 1, columns: 1 });
  return Object.fromEntries(
    parameters.map((parameter, i) => [
      parameter.name,
      args[i]?.area ? addressOf(args[i].area) : "",
    ]),
  );
}
