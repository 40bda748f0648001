import type { Cell, Range } from "../cells/cell";
import type { Given } from "../methods/method";
import { cellAt, sizedFor } from "./address";
import type { Argument } from "./arguments";
import { dateStyles, hasHeaderRow } from "./placement";
import type { Area, Style, ReportTarget } from "./workbook";

export const TITLE: Style = { bold: true, fontSize: 15 };
export const CAPTION: Style = { bold: true, color: "#0f6cbd" };
export const NOTE: Style = { color: "#6b6b6b" };

/** Captions stand in this row, with their blocks below. */
const TOP = 3;

export async function unusedName(workbook: ReportTarget, wanted: string): Promise<string> {
  const taken = (await workbook.sheetNames()).map((name) => name.toLowerCase());
  for (let copy = 1; ; copy++) {
    const suffix = copy === 1 ? "" : ` ${copy}`;
    const name = wanted.slice(0, 31 - suffix.length) + suffix;
    if (!taken.includes(name.toLowerCase())) return name;
  }
}

function widthOf(cell: Cell): number {
  return typeof cell === "number"
    ? Math.min(String(cell).length + 1, 19)
    : typeof cell === "string"
      ? cell.length + 1
      : 0;
}

/** A bold header, set right above numbers. Nothing for a table without one. */
function headerStyles(area: Area, values: Range): [Area, Style][] {
  if (!hasHeaderRow(values)) return [];
  const [header, first] = values;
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
    private readonly workbook: ReportTarget,
    readonly sheet: string,
  ) {}

  /** Adds a sheet under an unused name, with a title and a note. */
  static async create(
    workbook: ReportTarget,
    name: string,
    title: string,
    note: string,
  ): Promise<SheetBuilder> {
    const builder = new SheetBuilder(workbook, await unusedName(workbook, name));
    await workbook.addSheet(builder.sheet);
    await builder.text(0, 0, title, TITLE);
    await builder.text(1, 0, note, NOTE);
    return builder;
  }

  async text(row: number, column: number, text: string, style: Style): Promise<void> {
    const cell = cellAt(this.sheet, row, column);
    await this.workbook.write(cell, [[text]]);
    this.styles.push([cell, style]);
  }

  /** Reserves the next columns for values of this shape. */
  async block(caption: string, values: Range): Promise<Area> {
    const area = sizedFor(cellAt(this.sheet, TOP + 1, this.column), values);
    await this.text(TOP, this.column, caption, CAPTION);
    for (let j = 0; j < area.columns; j++) {
      // A header is bold, and so wider.
      const header = Math.ceil(1.15 * widthOf(values[0][j]));
      const longest = Math.max(10, header, ...values.slice(0, 60).map((row) => widthOf(row[j])));
      this.styles.push([
        cellAt(this.sheet, TOP, this.column + j),
        { columnWidth: Math.min(longest, 30) },
      ]);
    }
    this.styles.push(...headerStyles(area, values));
    this.column += area.columns + 1;
    this.styles.push([cellAt(this.sheet, TOP, this.column - 1), { columnWidth: 3 }]);
    return area;
  }

  /** Writes values under a caption. */
  async table(caption: string, values: Range): Promise<Area> {
    const area = await this.block(caption, values);
    await this.workbook.write(
      area,
      values.map((row) => row.map((cell) => cell ?? "")),
    );
    this.styles.push(...dateStyles(area, values));
    return area;
  }

  /** Reserves one empty column of this width, in characters. */
  space(columnWidth: number): Area {
    const corner = cellAt(this.sheet, TOP, this.column++);
    this.styles.push([corner, { columnWidth }]);
    return corner;
  }

  /** Writes arguments: each range as a block, and the single values in one list. */
  async arguments(given: Given): Promise<Record<string, Argument>> {
    const args: Record<string, Argument> = {};
    const singles = Object.entries(given).flatMap(([name, value]) =>
      typeof value === "object" ? [] : [[name, value]],
    );
    for (const [name, value] of Object.entries(given)) {
      if (Array.isArray(value)) args[name] = { area: await this.table(name, value), value };
    }
    if (singles.length) {
      const { row, column } = await this.table("settings", [["name", "value"], ...singles]);
      singles.forEach(
        ([name, value], i) =>
          (args[name] = { area: cellAt(this.sheet, row + i + 1, column + 1), value: [[value]] }),
      );
    }
    return args;
  }

  finish(): Promise<void> {
    return this.workbook.format(this.styles);
  }
}
