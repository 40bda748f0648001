import { counted, shown, wrongInput, type Range } from "../cells/cell";
import type { Method, Parameter } from "../methods/method";
import { parseAddress } from "./address";
import type { Area, Workbook } from "./workbook";

/** An argument as a dialog holds it: cells of the workbook, or a value typed in. */
export type Argument =
  | {
      area: Area;
      value: Range;
      /** The area is one formula's spill, and may change its size. */ spills?: boolean;
    }
  | { area?: undefined; value: number | string; written?: string };

/** Without the empty rows and columns at its end, as when whole columns are selected. */
export async function trimmed(workbook: Workbook, area: Area): Promise<Area> {
  const used = (await workbook.usedPart(area)) ?? { ...area, rows: 1, columns: 1 };
  return {
    ...area,
    rows: used.row + used.rows - area.row,
    columns: used.column + used.columns - area.column,
  };
}

/** The area that a text refers to, with its sheet spelled as the workbook does. */
export async function findArea(
  workbook: Workbook,
  name: string,
  text: string,
): Promise<Area | undefined> {
  const area = parseAddress(text, "");
  if (!area) return undefined;
  if (area.sheet === "") return { ...area, sheet: (await workbook.selection()).sheet };
  const sheet = (await workbook.sheetNames()).find(
    (known) => known.toLowerCase() === area.sheet.toLowerCase(),
  );
  if (!sheet) throw wrongInput(name, `there is no sheet called ${shown(area.sheet)}.`);
  return { ...area, sheet };
}

export async function resolveArgument(
  workbook: Workbook,
  method: Method,
  { name, kind }: Parameter,
  given: string,
): Promise<Argument | undefined> {
  const text = given.trim();
  if (text === "") return undefined;
  const found = await findArea(workbook, name, text);
  if (!found) {
    if (kind === "data" && !Number.isFinite(Number(text))) {
      throw wrongInput(
        name,
        `${shown(text)} is not a range. Select the cells, or type an address like A1:D500.`,
      );
    }
    return literal(text);
  }
  // Small ranges keep their blank ends, which may line up with another argument.
  const area = found.rows * found.columns > 10_000 ? await trimmed(workbook, found) : found;
  const limit = Math.max(method.maxCells, 10_000);
  if (area.rows * area.columns > limit) {
    throw wrongInput(
      name,
      `the range has ${counted(area.rows * area.columns, "cell")}, but the limit is ${counted(limit, "cell")}. Select less.`,
    );
  }
  return { area, value: await workbook.read(area) };
}

export function literal(text: string): Argument {
  if (/^-?\d*\.?\d+(e-?\d+)?$/i.test(text)) return { value: Number(text) };
  // Maturities are often thought of as 62/365.
  const fraction = /^=?(\d*\.?\d+) *\/ *([1-9]\d*\.?\d*)$/.exec(text);
  if (!fraction) return { value: text };
  return {
    value: Number(fraction[1]) / Number(fraction[2]),
    written: `${fraction[1]}/${fraction[2]}`,
  };
}

/** As the runtime takes them, with the options last. */
export function argumentValues(args: ReportRequest["args"], options: string): unknown[] {
  return [...args.map((argument) => argument?.value ?? null), options || null];
}

export function inOrder(
  { parameters }: Method,
  args: Record<string, Argument | undefined>,
): (Argument | undefined)[] {
  return parameters.map(({ name }) => args[name]);
}

export function withOutput(method: Method, options: string, output: string): string {
  return [options, output !== method.plain && `output=${output}`].filter(Boolean).join("; ");
}

/** Data that is not in the workbook, such as a file too large for a sheet. */
export interface OutsideData {
  area?: undefined;
  /** The file's name, as the report shows it. */
  file: string;
  value: Range;
}

/** A call as a report records it. */
export interface ReportRequest {
  args: (Argument | OutsideData | undefined)[];
  options: string;
}

/** A call as a dialog makes it, with the cells as they were when it ran. */
export interface Request {
  args: (Argument | undefined)[];
  options: string;
}
