import { asFailure } from "../../numerics/failure";
import type { Watch } from "../../runtime/task";
import { firstCell } from "../address";
import { FROZEN_SHEET } from "../records/record";
import {
  readRecords,
  removeRecords,
  removeSheetIfEmpty,
  setStates,
  type RefusedRecord,
} from "../records/stored";
import type { Area, Change, Workbook } from "../workbook";
import { areaOf, conditionsOf, withinReach, type Condition } from "./condition";
import { cellKey, formulaNow, FROZEN, spillsUsed, STATE, type FrozenRecord } from "./format";
import { doubtsAbout, hold, holdDependents, keyOf, sourcesFirst, type Held } from "./held";

export interface Thawed {
  /** QF formulas. Those that only used their spills are not counted. */
  thawed: number;
  held: Held[];
  refused: RefusedRecord[];
}

const MOST_ROUNDS = 20;

interface Choice {
  consents?: string[];
  only?: (record: FrozenRecord) => boolean;
}

/** The formula goes in first, so that no value has been cleared if Excel refuses it. */
function changesFor(
  { record, kind, inTheWay }: Condition,
  isDead: (cell: Area) => boolean,
): Change[] {
  const area = areaOf(record) as Area;
  const blanks = inTheWay.map((strip): Change => [
    strip,
    Array.from({ length: strip.rows }, () => new Array<string>(strip.columns).fill("")),
  ]);
  return kind === "live"
    ? blanks
    : [[firstCell(area), [[{ formula: formulaNow(record, isDead) }]]], ...blanks];
}

/** Thaws records of which no two have the same first cell. Returns those that are done. */
async function thawRound(
  workbook: Workbook,
  records: FrozenRecord[],
  others: FrozenRecord[],
  consents: string[],
  held: Held[],
): Promise<FrozenRecord[]> {
  const locked = await workbook.protectedSheets();
  const frozenCells = new Set(
    [...records, ...others].filter(({ content }) => content.values).map(keyOf),
  );
  const used = records
    .flatMap(spillsUsed)
    .map(({ cell }) => cell)
    .filter((cell) => !frozenCells.has(cellKey(cell)));
  const contents = await workbook.inspect(used);
  const dead = new Set(used.filter((_, i) => !contents[i].formulas[0][0]).map(cellKey));
  const isDead = (cell: Area): boolean => dead.has(cellKey(cell));

  const candidates: Condition[] = [];
  for (const condition of await conditionsOf(workbook, records)) {
    const { record, kind, inTheWay, evidence } = condition;
    const lostSpill = spillsUsed(record).some(({ cell, fixed }) => !fixed && isDead(cell));
    const doubts = doubtsAbout(condition, lostSpill);
    const consent = JSON.stringify([record.area.row, formulaNow(record), doubts, evidence]);
    if (kind === "gone") held.push(hold(record, "Its cells have been deleted."));
    else if (
      locked.includes(areaOf(record)?.sheet ?? "") &&
      (kind !== "live" || inTheWay.length > 0)
    )
      held.push(hold(record, "Its sheet is protected. Unprotect it, and thaw again."));
    else if (doubts.length > 0 && !consents.includes(consent))
      held.push(hold(record, doubts.join(" "), consent));
    else candidates.push(condition);
  }
  const staying = [...others, ...held.map(({ record }) => record)].filter(
    ({ content }) => content.values,
  );
  const ready = sourcesFirst(holdDependents(candidates, new Set(staying.map(keyOf)), held));

  await setStates(
    workbook,
    ready.map(({ record }) => record),
    STATE.thawing,
  );
  try {
    await workbook.enter(ready.flatMap((condition) => changesFor(condition, isDead)));
    return ready.map(({ record }) => record);
  } catch {
    return thawSingly(workbook, ready, isDead, held);
  }
}

/** After a failure, so that one formula which Excel no longer takes does not hold up the rest. */
async function thawSingly(
  workbook: Workbook,
  ready: Condition[],
  isDead: (cell: Area) => boolean,
  held: Held[],
): Promise<FrozenRecord[]> {
  const done: FrozenRecord[] = [];
  const refused = new Set<string>();
  for (const condition of ready) {
    const { record } = condition;
    const [now] = await conditionsOf(workbook, [record]);
    const waits = now.kind === "frozen" && holdDependents([now], refused, held).length === 0;
    try {
      if (!waits) await workbook.enter(changesFor({ ...condition, kind: now.kind }, isDead));
    } catch (error) {
      if ((await conditionsOf(workbook, [record]))[0].kind !== "frozen") throw error;
      held.push(hold(record, asFailure(error).message));
      refused.add(keyOf(record));
    }
    if (held.at(-1)?.record === record) await setStates(workbook, [record], STATE.frozen);
    else done.push(record);
  }
  return done;
}

/** Brings frozen formulas back. A record is removed only once its formula is seen in its cell. */
export async function thaw(
  workbook: Workbook,
  { consents = [], only = () => true }: Choice,
  watch: Watch,
): Promise<Thawed> {
  watch.onProgress?.({ fraction: 0, stage: "Reading the frozen formulas" });
  const { records, refused } = await readRecords(workbook, FROZEN_SHEET, FROZEN);
  const taken = new Set(withinReach(records.filter(only)));
  const others = records.filter((record) => !taken.has(record));
  const held = others
    .filter(only)
    .map((record) => hold(record, "It was too much for one go. Thaw again."));
  const outcome: Thawed = { thawed: 0, held, refused };
  const seen = new Set<string>();
  // A cell that was frozen twice has two records. The later is undone first.
  for (let left = [...taken], round = 0; left.length > 0; round++) {
    watch.signal?.throwIfAborted();
    watch.onProgress?.({ fraction: 0.5, stage: "Thawing" });
    const latest = new Set(new Map(left.map((record) => [keyOf(record), record])).values());
    const done = await thawRound(workbook, [...latest], others, consents, outcome.held);
    const entered = await workbook.inspect(done.map((record) => firstCell(areaOf(record) as Area)));
    const back = done.filter((_, i) => entered[i].formulas[0][0] !== undefined);
    await removeRecords(workbook, back);
    for (const record of back) if (record.content.values) seen.add(keyOf(record));
    for (const record of done.filter((_, i) => entered[i].formulas[0][0] === undefined))
      outcome.held.push(
        hold(record, "Excel did not take it as a formula. Is its cell formatted as text?"),
      );
    const freed = new Set(round < MOST_ROUNDS ? back.map(keyOf) : []);
    const earlier = left.filter((record) => !latest.has(record));
    for (const record of earlier.filter((record) => !freed.has(keyOf(record))))
      outcome.held.push(hold(record, "Another formula was frozen in its cell later."));
    left = earlier.filter((record) => freed.has(keyOf(record)));
  }
  await removeSheetIfEmpty(workbook, FROZEN_SHEET);
  return { ...outcome, thawed: seen.size };
}

/** Gives up the formulas, and leaves their cells as they are. */
export function forget(workbook: Workbook, held: Held[]): Promise<void> {
  return removeRecords(
    workbook,
    held.map(({ record }) => record),
  );
}
