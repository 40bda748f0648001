import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** A text never changes. A list and a set of named facts may only grow. */
export type Fact = string | string[] | Facts;
export interface Facts {
  [name: string]: Fact;
}

const FILE = join(__dirname, "record.json");

export const readRecord = (): Record<string, Record<string, Facts>> =>
  JSON.parse(readFileSync(FILE, "utf8"));

/** With a line for each fact, so that a change reads well in a diff. */
export function writeRecord(record: Facts) {
  const text = JSON.stringify(record, null, 1).replace(
    /\[\n[^]*?\n *\]/g,
    (list) =>
      `[${JSON.parse(list)
        .map((item) => JSON.stringify(item))
        .join(", ")}]`,
  );
  writeFileSync(FILE, `${text}\n`);
}

const shapeOf = (fact: Fact) => (Array.isArray(fact) ? "list" : typeof fact);
const entriesOf = (fact: Fact): Map<string, Fact> =>
  new Map(Array.isArray(fact) ? fact.map((item) => [item, ""]) : Object.entries(fact));

/** What was recorded and no longer holds, and what holds but is not recorded. */
export function differences(recorded: Fact, found: Fact, path: string[] = []) {
  const broken: string[] = [];
  const unrecorded: string[] = [];
  const at = (...names: string[]) => [...path, ...names].join(" > ");
  if (typeof recorded === "string" || shapeOf(recorded) !== shapeOf(found)) {
    if (recorded !== found)
      broken.push(`${at()} was ${JSON.stringify(recorded)}, and is ${JSON.stringify(found)}`);
    return { broken, unrecorded };
  }
  const [before, now] = [entriesOf(recorded), entriesOf(found)];
  for (const [name, fact] of before) {
    const inner = now.has(name)
      ? differences(fact, now.get(name), [...path, name])
      : { broken: [`${at(name)} is gone`], unrecorded: [] };
    broken.push(...inner.broken);
    unrecorded.push(...inner.unrecorded);
  }
  for (const name of now.keys()) if (!before.has(name)) unrecorded.push(at(name));
  return { broken, unrecorded };
}

/** All that was recorded, as it was, and after it what is new. */
export function extended<F extends Fact>(recorded: F, found: Fact): F {
  if (typeof recorded === "string" || shapeOf(recorded) !== shapeOf(found)) return recorded;
  if (Array.isArray(recorded)) return [...new Set([...recorded, ...(found as string[])])] as F;
  const all = entriesOf(recorded);
  for (const [name, fact] of entriesOf(found))
    all.set(name, all.has(name) ? extended(all.get(name), fact) : fact);
  return Object.fromEntries(all) as F;
}
