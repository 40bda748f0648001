import { addressOf } from "../address";
import { qfFunctionsIn } from "../formula-text";
import type { Area } from "../workbook";
import { areaOf, type Condition } from "./condition";
import { cellKey, formulaNow, originalText, spillsUsed, type FrozenRecord } from "./format";
import { reasonToAsk } from "./vetting";

// Which formulas a thaw holds back, and in which order it takes the others.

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

export function hold(record: FrozenRecord, reason: string, consent?: string): Held {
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

export const keyOf = (record: FrozenRecord): string => cellKey(areaOf(record) ?? record.area);

/** What speaks against thawing it, but may be overruled. */
export function doubtsAbout({ record, kind }: Condition, lostSpill: boolean): string[] {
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
export function holdDependents(
  ready: Condition[],
  staying: Set<string>,
  held: Held[],
): Condition[] {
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
export function sourcesFirst(conditions: Condition[]): Condition[] {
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
