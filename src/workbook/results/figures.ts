import { isError, shown, textOf, type Cell, type Range } from "../../cells/cell";
import { holdsModel, readModelCells } from "../../cells/model-cells";
import { FORMATS } from "../../methods/models/formats";
import { normalQuantile } from "../../numerics/normal";
import { mean, standardDeviation } from "../../numerics/statistics";
import { studentFromScore } from "../../numerics/student";
import { hasHeaderRow } from "../placement";
import { cellText, withoutBlankLines } from "../records/cell-text";

// A result as named figures, so that a table, a summary and a model are compared alike.

export interface Figure {
  value: Cell;
  /** The largest number beside it. What is tiny against that is rounding noise around zero. */
  scale: number;
}

/** By a name that tells a person where the figure is. */
export type Figures = Map<string, Figure>;

/** Browsers differ in the last bit of exp and log, and a search for an optimum magnifies that. */
const ROUNDING = { relative: 1e-5, ofScale: 1e-9, absolute: 1e-12 };
/** The chance that two honest simulations are said to differ, over all their figures together. */
const FALSE_ALARM = 0.01;

function largest(values: Iterable<unknown>): number {
  let most = 0;
  for (const value of values)
    if (typeof value === "number" && Math.abs(value) > most) most = Math.abs(value);
  return most;
}

function addParts(figures: Figures, path: string, part: unknown, scale = 0): void {
  if (Array.isArray(part) || part instanceof Float64Array) {
    const most = largest(part);
    part.forEach((item: unknown, i: number) => addParts(figures, `${path}[${i + 1}]`, item, most));
  } else if (typeof part === "object" && part !== null) {
    for (const [name, item] of Object.entries(part))
      addParts(figures, path ? `${path}.${name}` : name, item);
  } else if (part !== undefined) {
    const value =
      typeof part === "number" && !Number.isFinite(part) ? String(part) : (part as Cell);
    figures.set(path, { value, scale });
  }
}

/** A model's text spells out every last bit, so the numbers in it are compared instead. */
function modelFigures(range: Range): Figures {
  const stored = readModelCells("model", range);
  const format = FORMATS.find(({ kind }) => kind === stored.kind);
  const figures: Figures = new Map();
  addParts(figures, "", format?.open("model", stored));
  return figures;
}

/** `range` is the output as a report holds it: a summary without its header, any other with it. */
export function figuresOf(output: string, range: Range): Figures {
  if (holdsModel(range)) return modelFigures(range);
  const rows = withoutBlankLines(range);
  if (output === "summary")
    return new Map(rows.map(([name, value = null]) => [textOf(name), { value, scale: 0 }]));
  const figures: Figures = new Map();
  const header = hasHeaderRow(rows) ? rows[0] : undefined;
  for (let j = 0; j < (rows[0]?.length ?? 0); j++) {
    const scale = largest(rows.map((row) => row[j]));
    const column = `column ${j + 1}${header ? ` (${shown(header[j])})` : ""}`;
    rows.forEach((row, i) => figures.set(`row ${i + 1}, ${column}`, { value: row[j], scale }));
  }
  return figures;
}

/** To the 15 digits that a spreadsheet keeps. */
function isSame(a: Cell | undefined, b: Cell | undefined): boolean {
  return cellText(a ?? null) === cellText(b ?? null);
}

/** The relative gap of two values that differ only by rounding, and else undefined. */
export function roundingGap(
  found: Cell | undefined,
  expected: Figure | undefined,
): number | undefined {
  const value = expected?.value;
  if (isSame(found, value)) return 0;
  if (typeof found !== "number" || typeof value !== "number") return undefined;
  const gap = Math.abs(found - value);
  const size = Math.max(Math.abs(found), Math.abs(value));
  if (gap <= ROUNDING.relative * size) return gap / size;
  return gap <= ROUNDING.ofScale * (expected?.scale ?? 0) + ROUNDING.absolute
    ? Number.EPSILON
    : undefined;
}

/**
 * Whether a figure could be one more draw like these, which come from other seeds: a prediction
 * interval of Student's, widened after Bonferroni for the number of figures that are tested.
 */
export function isWithinSpread(
  found: Cell | undefined,
  draws: (Cell | undefined)[],
  tested: number,
): boolean {
  const numbers = Float64Array.from(draws.filter((draw) => typeof draw === "number"));
  if (typeof found !== "number" || numbers.length < 3) {
    // A word, or a row that only some seeds have: all that can be asked is that the seed decides it.
    const kindOf = (cell: Cell | undefined): string => (isError(cell) ? "error" : typeof cell);
    const varies = draws.some((draw) => !isSame(draw, draws[0]));
    return (
      varies && (typeof found === "number" || draws.some((draw) => kindOf(draw) === kindOf(found)))
    );
  }
  const n = numbers.length;
  const t = studentFromScore(-normalQuantile(FALSE_ALARM / (2 * tested)), n - 1);
  return Math.abs(found - mean(numbers)) <= t * standardDeviation(numbers) * Math.sqrt(1 + 1 / n);
}
