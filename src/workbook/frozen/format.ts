import * as v from "valibot";
import type { Range } from "../../cells/cell";
import { addressOf, cellsIn, firstCell, parseAddress, sheetPrefix } from "../address";
import { tokensOf, type Reference } from "../formula-text";
import { cellText, fingerprintOf } from "../records/cell-text";
import type { NewRecord } from "../records/record";
import type { Stored } from "../records/stored";
import type { Area } from "../workbook";

const MOST_FORMULA_CHARACTERS = 8192;
export const MOST_FROZEN_CELLS = 1_000_000;
export const MOST_CELLS_AT_ONCE = 5_000_000;
/** A strip is written in one action, so a failure leaves it either whole or untouched. */
const STRIP = { cells: 1000, characters: 500_000 };

const whole = (least: number, most: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
const text = v.pipe(v.string(), v.maxLength(MOST_FORMULA_CHARACTERS));

const reference = v.object({
  link: whole(1, 9999),
  /** As it was written. */
  text: v.pipe(text, v.minLength(2)),
  /** It ends in "#", and its link covers the spill, which was frozen too. */
  fixed: v.optional(v.boolean()),
});

/** Format 1 of a frozen formula. Link 0 is its own cells. */
export const FROZEN = {
  kind: "formula",
  version: 1,
  schema: v.object({
    /** Where it was at the time, for saying what is gone. */
    address: v.pipe(v.string(), v.maxLength(200)),
    parts: v.pipe(
      v.array(v.union([text, reference])),
      v.check(([first]) => typeof first === "string" && first.startsWith("=")),
      v.check((parts) => originalText(parts).length <= MOST_FORMULA_CHARACTERS),
    ),
    /** Left out for a formula that stays, with only its A1# written as a range. */
    values: v.optional(
      v.pipe(
        v.object({
          columns: whole(1, 16_384),
          /** Of the strips below the first row. */
          heights: v.array(whole(1, STRIP.cells)),
          fingerprints: v.array(v.pipe(v.string(), v.maxLength(64))),
        }),
        v.check((values) => rowsOf(values) * values.columns <= MOST_FROZEN_CELLS),
      ),
    ),
  }),
};

type Part = string | v.InferOutput<typeof reference>;
export type FrozenFormula = v.InferOutput<typeof FROZEN.schema>;
export type FrozenRecord = Stored<FrozenFormula>;

/** Any other state than "frozen" means that the work on this record was broken off. */
export const STATE = { frozen: "frozen", freezing: "freezing", thawing: "thawing" };

export function originalText(parts: Part[]): string {
  return parts.map((part) => (typeof part === "string" ? part : part.text)).join("");
}

export function rowsOf({ heights }: { heights: number[] }): number {
  return heights.reduce((rows, height) => rows + height, 1);
}

/** The formula's own cell, the rest of its row, and then strips of these heights. */
export function stripsOf(area: Area, heights: number[]): Area[] {
  const beside = { ...area, rows: 1, column: area.column + 1, columns: area.columns - 1 };
  let row = area.row + 1;
  const below = heights.map((rows) => ({ ...area, row: (row += rows) - rows, rows }));
  return [firstCell(area), ...(beside.columns > 0 ? [beside] : []), ...below];
}

export function stripHeights(values: Range): number[] {
  const heights: number[] = [];
  let [cells, characters] = [Infinity, 0];
  for (const row of values.slice(1)) {
    const length = row.reduce<number>((total, cell) => total + cellText(cell).length, 0);
    if (cells + row.length > STRIP.cells || characters + length > STRIP.characters) {
      heights.push(0);
      [cells, characters] = [0, 0];
    }
    heights[heights.length - 1]++;
    [cells, characters] = [cells + row.length, characters + length];
  }
  return heights;
}

/** A formula that is about to be frozen. Without values it only has its A1# written as a range. */
export interface Target {
  area: Area;
  formula: string;
  values?: Range;
}

export function cellKey({ sheet, row, column }: Area): string {
  return `${row} ${column} ${sheet.toLowerCase()}`;
}

/** The spill as a range, with the dollar signs of the reference to its first cell. */
function spillRange({ cells }: Reference, spill: Area): string {
  const [, last] = addressOf(spill, spill.sheet).split(":");
  const [, ofColumn, ofRow] = /^(\$?)[A-Z]+(\$?)/i.exec(cells) ?? [];
  return last ? `${cells}:${ofColumn}${last.replace(/(?=\d)/, () => ofRow)}` : cells;
}

/** `frozenSpills` has the area of every formula that becomes values, by its first cell. */
export async function frozenRecord(
  { area, formula, values }: Target,
  frozenSpills: Map<string, Area>,
): Promise<NewRecord> {
  const links = [addressOf(area)];
  const parts: Part[] = [];
  for (const token of tokensOf(formula, area.sheet)) {
    if (token.kind === "reference") {
      const spill = token.spill ? frozenSpills.get(cellKey(token.area)) : undefined;
      links.push(sheetPrefix(token.area.sheet) + (spill ? spillRange(token, spill) : token.cells));
      parts.push({ link: links.length - 1, text: token.text, fixed: spill && true });
    } else
      parts.push((typeof parts.at(-1) === "string" ? (parts.pop() as string) : "") + token.text);
  }
  const content: FrozenFormula = { address: links[0], parts };
  if (values) {
    const heights = stripHeights(values);
    const strips = stripsOf(area, heights).map((strip) => cellsIn(values, area, strip));
    const fingerprints = await Promise.all(strips.map(fingerprintOf));
    content.values = { columns: area.columns, heights, fingerprints };
  }
  return { kind: FROZEN.kind, version: FROZEN.version, state: STATE.freezing, content, links };
}

/** The first cells of the spills that it refers to with "#". */
export function spillsUsed({ content, links }: FrozenRecord): { cell: Area; fixed: boolean }[] {
  return content.parts.flatMap((part) => {
    if (typeof part === "string" || !part.text.endsWith("#")) return [];
    const link = links[part.link];
    return link ? [{ cell: firstCell(link.area), fixed: Boolean(part.fixed) }] : [];
  });
}

/**
 * The formula as it must read today, with its references where their links have moved. Those to a
 * frozen spill are written as a range where `asRange` says so.
 */
export function formulaNow(
  { content, links }: FrozenRecord,
  asRange: (cell: Area) => boolean = () => false,
): string {
  const rewritten = (part: Exclude<Part, string>): string => {
    const link = links[part.link];
    if (!link) return "#REF!";
    const { sheet } = link.area;
    const written = part.text.slice(0, part.text.lastIndexOf("!") + 1);
    const named = written ? parseAddress(`${written}A1`, "")?.sheet : links[0]?.area.sheet;
    const prefix = named?.toLowerCase() === sheet.toLowerCase() ? written : sheetPrefix(sheet);
    const marked = part.text.endsWith("#") && !(part.fixed && asRange(link.area));
    return prefix + (marked ? `${link.cells.split(":")[0]}#` : link.cells);
  };
  return content.parts.map((part) => (typeof part === "string" ? part : rewritten(part))).join("");
}

/** What stands in a cell that keeps a formula while the spills that it uses are frozen. */
export function standIn(record: FrozenRecord): string {
  return formulaNow(record, () => true);
}
