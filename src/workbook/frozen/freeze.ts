import { isError } from "../../cells/cell";
import { InputError } from "../../numerics/failure";
import type { Watch } from "../../runtime/task";
import { addressOf, cellAt, cellCount, cellsIn, wholeSheet } from "../address";
import { isSameFormula } from "../formula-text";
import { freeRow, FROZEN_SHEET, linkFormula, recordTexts } from "../records/record";
import { readRecords, removeSheetIfEmpty, setStates, type RefusedRecord } from "../records/stored";
import type { Change, Entry, Workbook } from "../workbook";
import { conditionsOf, withinReach } from "./condition";
import {
  cellKey,
  formulaNow,
  FROZEN,
  frozenRecord,
  standIn,
  STATE,
  stripsOf,
  type FrozenRecord,
  type Target,
} from "./format";
import type { Held } from "./held";
import { planFreeze, type Obstacle } from "./plan";
import { thaw } from "./thaw";

export interface Frozen {
  /** QF formulas that became values. */
  frozen: number;
  /** Other formulas, whose A1# became a range. */
  rewritten: number;
  obstacles: Obstacle[];
  /** Formulas whose whole result was an error, which the reader will see. */
  failed: Obstacle[];
  /** Of a run that was broken off. They must be settled before anything is frozen. */
  held: Held[];
}

export interface FreezeSettings {
  /** Freeze the rest when some formulas cannot be. Otherwise nothing is frozen then. */
  despiteObstacles?: boolean;
  /** Seconds to wait for the next result of cells that are calculating. */
  patience?: number;
}

export interface FrozenState {
  frozen: number;
  /** The work that was broken off, if any was. */
  stopped?: "freezing" | "thawing";
  refused: RefusedRecord[];
}

const isUnfinished = ({ state }: FrozenRecord): boolean => state !== STATE.frozen;

export async function frozenState(workbook: Workbook): Promise<FrozenState> {
  const { records, refused } = await readRecords(workbook, FROZEN_SHEET, FROZEN);
  const thawing = records.some(({ state }) => state === STATE.thawing);
  return {
    frozen: records.length && Math.max(1, records.filter(({ content }) => content.values).length),
    stopped: thawing ? "thawing" : records.some(isUnfinished) ? "freezing" : undefined,
    refused,
  };
}

/** What a broken-off run left half done is thawed, so that it is frozen afresh with today's results. */
async function settle(
  workbook: Workbook,
  watch: Watch,
): Promise<{ kept: FrozenRecord[]; held: Held[] }> {
  const unfinished = (await readRecords(workbook, FROZEN_SHEET, FROZEN)).records.filter(
    isUnfinished,
  );
  const conditions = await conditionsOf(workbook, withinReach(unfinished));
  if (conditions.length < unfinished.length || conditions.some(({ kind }) => kind !== "frozen"))
    return { kept: [], held: (await thaw(workbook, { only: isUnfinished }, watch)).held };
  await setStates(workbook, unfinished, STATE.frozen);
  return { kept: unfinished, held: [] };
}

/** Stores the formulas, reads them back, and sees that each gives the formula that is in its cell. */
async function store(workbook: Workbook, targets: Target[]): Promise<FrozenRecord[]> {
  const spills = new Map(
    targets.filter(({ values }) => values).map(({ area }) => [cellKey(area), area]),
  );
  const rows: Entry[][] = [];
  for (const target of targets) {
    const record = await frozenRecord(target, spills);
    rows.push([
      ...recordTexts(record),
      ...record.links.map((link) => ({ formula: linkFormula(link) })),
    ]);
  }
  // One that an earlier failure left behind may not have been hidden yet.
  await removeSheetIfEmpty(workbook, FROZEN_SHEET);
  const top = await freeRow(workbook, FROZEN_SHEET, rows.length);
  await workbook.enter(rows.map((row, i): Change => [cellAt(FROZEN_SHEET, top + i, 0), [row]]));

  const stored = (await readRecords(workbook, FROZEN_SHEET, FROZEN)).records.filter(
    ({ area }) => area.row >= top,
  );
  const conditions = await conditionsOf(workbook, stored);
  const unsafe = targets.find(({ area, formula }, i) => {
    const link = stored.at(i)?.links[0];
    const same =
      link &&
      addressOf(link.area) === addressOf(area) &&
      isSameFormula(formula, formulaNow(stored[i]), area.sheet);
    return !same || conditions[i].kind !== "live";
  });
  if (!unsafe) return stored;
  await workbook.clear({ ...wholeSheet(FROZEN_SHEET), row: top, rows: rows.length });
  await removeSheetIfEmpty(workbook, FROZEN_SHEET);
  throw new InputError(
    `The stored formula of ${addressOf(unsafe.area)} does not match its cell, which may have just changed. Nothing has been frozen. Try again.`,
  );
}

function changesFor({ area, values }: Target, record: FrozenRecord): Change[] {
  if (!values) return [[area, [[{ formula: standIn(record) }]]]];
  return stripsOf(area, record.content.values?.heights ?? []).map((strip) => [
    strip,
    cellsIn(values, area, strip).map((row) => row.map((cell) => cell ?? "")),
  ]);
}

/** Replaces QF formulas with their values. It also finishes a freeze, or undoes a thaw, that was broken off. */
export async function freeze(
  workbook: Workbook,
  { despiteObstacles = false, patience = 30 }: FreezeSettings,
  watch: Watch,
): Promise<Frozen> {
  const outcome = (records: FrozenRecord[], obstacles: Obstacle[], held: Held[] = []): Frozen => {
    const frozen = records.filter(({ content }) => content.values).length;
    return { frozen, rewritten: records.length - frozen, obstacles, failed: [], held };
  };
  const { kept, held } = await settle(workbook, watch);
  if (held.length > 0) return outcome([], [], held);
  const { targets, obstacles } = await planFreeze(workbook, patience, watch);
  if (targets.length === 0 || (obstacles.length > 0 && !despiteObstacles))
    return outcome(kept, obstacles);

  watch.signal?.throwIfAborted();
  watch.onProgress?.({ fraction: 0.3, stage: "Storing the formulas" });
  const records = await store(workbook, targets);
  watch.signal?.throwIfAborted();
  watch.onProgress?.({ fraction: 0.6, stage: "Writing the values" });
  // The users of spills come last among the targets and go first here, so that they never show an error.
  await workbook.enter(
    targets
      .map((target, i) => changesFor(target, records[i]))
      .reverse()
      .flat(),
  );

  watch.onProgress?.({ fraction: 0.9, stage: "Checking" });
  const wrong = (await conditionsOf(workbook, records)).find(({ kind }) => kind !== "frozen");
  if (wrong) {
    throw new InputError(
      `${wrong.record.content.address} does not hold what QF wrote there. Its formula is stored, and can be thawed.`,
    );
  }
  await setStates(workbook, records, STATE.frozen);
  const failed = targets.flatMap(({ area, values }): Obstacle[] => {
    const only = values && cellCount(area) === 1 ? values[0][0] : null;
    return isError(only) ? [{ address: addressOf(area), area, reason: only.error }] : [];
  });
  return { ...outcome([...kept, ...records], obstacles), failed };
}
