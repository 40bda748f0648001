import { asFailure } from "../../numerics/failure";
import type { Watch } from "../../runtime/task";
import { addressOf, firstCell } from "../address";
import { qfFunctionsIn } from "../formula-text";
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
import {
  cellKey,
  formulaNow,
  FROZEN,
  originalText,
  spillsUsed,
  STATE,
  type FrozenRecord,
} from "./format";
import { reasonToAsk } from "./vetting";

/** A formula that stays frozen. */
export interface Held {
  record: FrozenRecord;
  address: string;
  area?: Area;
  formula: string;
  reason: string;
  /** Given where the user may overrule the reason, by handing this to `thaw`. */
  consent?: string;
}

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

function hold(record: FrozenRecord, reason: string, consent?: string): Held {
  const area = areaOf(record);
  const intact = area && record.links.every(Boolean);
  const formula = intact ? formulaNow(record) : originalText(record.content.parts);
  return {
    record,
    area,
    address: area ? addressOf(area) : record.content.address,
    formula,
    reason,
    consent,
  };
}

const keyOf = (record: FrozenRecord): string => cellKey(areaOf(record) ?? record.area);

/** What speaks against thawing it, but may be overruled. */
function doubtsAbout({ record, kind }: Condition, lostSpill: boolean): string[] {
  const { values } = record.content;
  // A formula that stands in its cell already brings nothing new with it.
  if (kind === "live" || (!values && kind === "frozen")) return [];
  const formula = formulaNow(record);
  const lostInput = lostSpill || !record.links.every(Boolean);
  return [
    kind === "edited" && "Its cells have been edited since, and thawing would replace that.",
    lostInput && "Cells that it reads have been deleted, so it would give an error.",
    values && qfFunctionsIn(formula).length === 0 && "It is no QF formula.",
    reasonToAsk(formula),
  ].filter((doubt) => typeof doubt === "string");
}

/** Holds back whatever uses the spill of a formula that stays frozen, and so on from there. */
function holdDependents(ready: Condition[], staying: Set<string>, held: Held[]): Condition[] {
  const waits = ({ record, kind }: Condition): Area | undefined =>
    kind === "live"
      ? undefined
      : spillsUsed(record).find(({ cell }) => staying.has(cellKey(cell)))?.cell;
  for (let left = ready; ;) {
    const waiting = new Map(left.map((item) => [item, waits(item)]));
    const free = left.filter((item) => !waiting.get(item));
    if (free.length === left.length) return left;
    for (const [{ record }, cell] of waiting) {
      if (!cell) continue;
      held.push(hold(record, `It uses the spill of ${addressOf(cell)}, and thaws with that.`));
      if (record.content.values) staying.add(keyOf(record));
    }
    left = free;
  }
}

/** So that a formula with A1# is entered only after A1 has been. */
function sourcesFirst(conditions: Condition[]): Condition[] {
  const ordered: Condition[] = [];
  for (let left = conditions; left.length > 0;) {
    const pending = new Set(left.map(({ record }) => keyOf(record)));
    const free = new Set(
      left.filter(
        ({ record }) => !spillsUsed(record).some(({ cell }) => pending.has(cellKey(cell))),
      ),
    );
    // Only a circle leaves none free.
    for (const condition of free.size > 0 ? free : left) ordered.push(condition);
    left = free.size > 0 ? left.filter((condition) => !free.has(condition)) : [];
  }
  return ordered;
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
