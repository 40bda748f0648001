import { isError, type Range } from "../../cells/cell";
import { cellCount, cellsIn, overlap, sizedFor } from "../address";
import { isSameFormula } from "../formula-text";
import {
  fingerprintOf,
  fingerprintsAgree,
  isFilled,
  withoutBlankLines,
} from "../records/cell-text";
import { runsOf } from "../scan";
import type { Area, Contents, Workbook } from "../workbook";
import {
  formulaNow,
  MOST_CELLS_AT_ONCE,
  MOST_FROZEN_CELLS,
  rowsOf,
  standIn,
  STATE,
  stripHeights,
  stripsOf,
  type FrozenFormula,
  type FrozenRecord,
} from "./format";

/** What the cells of a record hold now. It is read from the cells, never taken from the record. */
export interface Condition {
  record: FrozenRecord;
  /** Partial: some strips have their values, and the others are empty. */
  kind: "live" | "frozen" | "partial" | "edited" | "gone";
  /** What must be emptied for the formula to spill. */
  inTheWay: Area[];
  /** Of edited cells, so that agreeing to replace them does not cover a later edit. */
  evidence?: string;
}

const CELLS_AT_A_TIME = 20_000;

const isBlank = (range: Range): boolean => !range.some((row) => row.some(isFilled));

/** For each strip, whether it holds what was frozen. Undefined if the area has another shape. */
async function stripsIntact(
  frozen: NonNullable<FrozenFormula["values"]>,
  area: Area,
  values: Range,
): Promise<{ strip: Area; intact: boolean; blank: boolean }[] | undefined> {
  if (area.rows !== rowsOf(frozen) || area.columns !== frozen.columns) return undefined;
  return Promise.all(
    stripsOf(area, frozen.heights).map(async (strip, i) => {
      const cells = cellsIn(values, area, strip);
      const intact = fingerprintsAgree(await fingerprintOf(cells), frozen.fingerprints[i]);
      return { strip, intact, blank: isBlank(cells) };
    }),
  );
}

async function conditionOf(
  record: FrozenRecord,
  area: Area,
  { values, formulas }: Contents,
  spill: Area | undefined,
): Promise<Condition> {
  const frozen = record.content.values;
  const [[formula]] = formulas;
  const rest = frozen ? stripsOf(area, stripHeights(values)).slice(1) : [];
  const found = (kind: Condition["kind"], inTheWay = rest): Condition => ({
    record,
    kind,
    inTheWay,
  });
  const edited = async (): Promise<Condition> => ({
    ...found("edited"),
    evidence: await fingerprintOf(
      values.map((row, i) => row.map((cell, j) => formulas[i][j] ?? cell)),
    ),
  });
  const live = isSameFormula(formula, formulaNow(record), area.sheet);
  if (!frozen) {
    if (live) return found("live");
    return isSameFormula(formula, standIn(record), area.sheet) ? found("frozen") : edited();
  }

  const hasFormulas = formulas.some((row, i) => row.some((text, j) => text && i + j > 0));
  const strips = hasFormulas ? undefined : await stripsIntact(frozen, area, values);
  if (live) {
    const left = strips
      ?.slice(1)
      .filter(({ strip, blank }) => !blank && !(spill && overlap(strip, spill)));
    const blocked = isError(values[0][0]) && values[0][0].error === "#SPILL!";
    const foreign = left
      ? left.some(({ intact }) => !intact)
      : rest.some((strip) => !isBlank(cellsIn(values, area, strip)));
    if (foreign && blocked) return edited();
    return found(
      "live",
      (left ?? []).filter(({ intact }) => intact).map(({ strip }) => strip),
    );
  }
  if (formula !== undefined || hasFormulas) return edited();
  if (strips?.every(({ intact }) => intact)) return found("frozen");
  if (record.state !== STATE.frozen && strips?.every(({ intact, blank }) => intact || blank))
    return found("partial");
  // Empty rows or columns may have been inserted into it.
  const closed = withoutBlankLines(values);
  const again =
    !strips && closed.length > 0 && (await stripsIntact(frozen, sizedFor(area, closed), closed));
  return again && again.every(({ intact }) => intact) ? found("frozen") : edited();
}

/** The cells of a record, unless they are gone or far more than it can have frozen. */
export function areaOf({ links, content }: FrozenRecord): Area | undefined {
  const area = links[0]?.area;
  return area && cellCount(area) <= (content.values ? MOST_FROZEN_CELLS : 1) ? area : undefined;
}

/** The first records, as many as can be looked at in one go, whatever sizes they claim. */
export function withinReach(records: FrozenRecord[]): FrozenRecord[] {
  const size = (record: FrozenRecord): number => cellCount(areaOf(record) ?? record.area);
  const [first = []] = runsOf(records, size, MOST_CELLS_AT_ONCE);
  return first;
}

export async function conditionsOf(
  workbook: Workbook,
  records: FrozenRecord[],
): Promise<Condition[]> {
  const placed = records.flatMap((record) => {
    const area = areaOf(record);
    return area ? [{ record, area }] : [];
  });
  const found = new Map<FrozenRecord, Condition>();
  for (const run of runsOf(placed, ({ area }) => cellCount(area), CELLS_AT_A_TIME)) {
    const contents = await workbook.inspect(run.map(({ area }) => area));
    const spilling = run.filter(({ area }, i) => cellCount(area) > 1 && contents[i].formulas[0][0]);
    const spills = await workbook.spills(spilling.map(({ area }) => area));
    const spillOf = new Map(spilling.map(({ record }, i) => [record, spills[i]]));
    for (const [i, { record, area }] of run.entries())
      found.set(record, await conditionOf(record, area, contents[i], spillOf.get(record)));
  }
  return records.map((record) => found.get(record) ?? { record, kind: "gone", inTheWay: [] });
}
