import * as v from "valibot";
import { counted, shown } from "../cells/cell";
import { InputError } from "../numerics/failure";
import { addressOf } from "./address";
import { addRecord, RECORD_SHEET } from "./records/record";
import { readRecords, removeRecords, type Stored } from "./records/stored";
import type { Area, Workbook } from "./workbook";

const MOST_METHODS = 200;
export const MOST_FILE_CHARACTERS = 1_000_000;
export const MOST_TITLE_CHARACTERS = 80;

const name = v.pipe(v.string(), v.regex(/^\w{1,64}$/));
const settings = {
  title: v.pipe(v.string(), v.trim(), v.minLength(1), v.maxLength(MOST_TITLE_CHARACTERS)),
  method: name,
  /** What is typed into the dialog's fields, other than ranges. */
  settings: v.pipe(v.record(name, v.pipe(v.string(), v.maxLength(8192))), v.maxEntries(200)),
};

/** Format 1 of the record of a saved dialog. */
export const SAVED = {
  kind: "method",
  version: 1,
  schema: v.object({
    ...settings,
    /** The arguments that are ranges, in the order of the links. */
    ranges: v.pipe(v.array(name), v.maxLength(32)),
  }),
};

export const FILE = { format: "QF methods", version: 1 };
const FILE_HEAD = v.object({ format: v.literal(FILE.format), version: v.number() });
const FILE_BODY = v.object({
  methods: v.pipe(v.array(v.object(settings)), v.maxLength(MOST_METHODS)),
});

export interface MyMethod {
  title: string;
  method: string;
  settings: Record<string, string>;
  /** Undefined for a range that has been deleted. */
  ranges: Record<string, Area | undefined>;
}

async function stored(workbook: Workbook): Promise<Stored<v.InferOutput<typeof SAVED.schema>>[]> {
  return (await readRecords(workbook, RECORD_SHEET, SAVED)).records;
}

const isSameTitle = (a: string, b: string): boolean =>
  a.trim().toLowerCase() === b.trim().toLowerCase();

/** By title. Of two with one title, as a broken-off replacement leaves, the later counts. */
export async function listMyMethods(workbook: Workbook): Promise<MyMethod[]> {
  const methods = (await stored(workbook)).slice(-2 * MOST_METHODS).map(({ content, links }) => ({
    ...content,
    ranges: Object.fromEntries(content.ranges.map((argument, i) => [argument, links[i]?.area])),
  }));
  const latest = new Map(methods.map((method) => [method.title.toLowerCase(), method]));
  return [...latest.values()].sort((a, b) => a.title.localeCompare(b.title));
}

export async function hasMyMethod(workbook: Workbook, title: string): Promise<boolean> {
  return (await stored(workbook)).some(({ content }) => isSameTitle(content.title, title));
}

function addMyMethod(workbook: Workbook, { ranges, ...rest }: MyMethod): Promise<void> {
  const linked = Object.entries(ranges).flatMap(([argument, area]) =>
    area ? [{ argument, area }] : [],
  );
  const content = v.safeParse(SAVED.schema, {
    ...rest,
    ranges: linked.map(({ argument }) => argument),
  });
  if (!content.success) {
    throw new InputError(
      `Give it a name of up to ${MOST_TITLE_CHARACTERS} characters, and settings that fit a formula.`,
    );
  }
  const links = linked.map(({ area }) => addressOf(area));
  return addRecord(workbook, {
    kind: SAVED.kind,
    version: SAVED.version,
    content: content.output,
    links,
  });
}

function refuseOverfull(count: number): void {
  if (count > MOST_METHODS)
    throw new InputError(`A workbook keeps ${counted(MOST_METHODS, "method")}. Delete some first.`);
}

/** Replaces one of the same title, but only once the new one is stored. */
export async function saveMyMethod(workbook: Workbook, method: MyMethod): Promise<void> {
  const records = await stored(workbook);
  const replaced = records.filter(({ content }) => isSameTitle(content.title, method.title));
  refuseOverfull(records.length - replaced.length + 1);
  await addMyMethod(workbook, method);
  await removeRecords(workbook, replaced);
}

export async function deleteMyMethod(workbook: Workbook, title: string): Promise<void> {
  const records = await stored(workbook);
  await removeRecords(
    workbook,
    records.filter(({ content }) => isSameTitle(content.title, title)),
  );
}

/** Without their ranges, which would mean other cells in another workbook. */
export function exportMyMethods(mine: MyMethod[]): string {
  const methods = mine.map(({ title, method, settings }) => ({ title, method, settings }));
  return JSON.stringify({ ...FILE, methods }, null, 2);
}

function readExport(text: string): v.InferOutput<typeof FILE_BODY>["methods"] {
  const foreign = new InputError('This is not what "Export" wrote, or not all of it.');
  if (text.length > MOST_FILE_CHARACTERS) throw foreign;
  let content: unknown;
  try {
    content = JSON.parse(text.trim());
  } catch {
    throw foreign;
  }
  if (!v.is(FILE_HEAD, content)) throw foreign;
  if (content.version > FILE.version) {
    throw new InputError(
      `These methods have format ${content.version}, but this QF reads only up to ${FILE.version}. Update QF.`,
    );
  }
  const body = v.safeParse(FILE_BODY, content, { abortEarly: true });
  if (body.success) return body.output.methods;
  throw new InputError(
    `These methods have been damaged, at ${shown(v.getDotPath(body.issues[0]) ?? "methods")}.`,
  );
}

/** Replaces nothing: a title that is taken by other settings gets a number. Returns how many were new. */
export async function importMyMethods(workbook: Workbook, text: string): Promise<number> {
  const mine = await listMyMethods(workbook);
  const added: MyMethod[] = [];
  const essence = ({ method, settings }: Omit<MyMethod, "ranges">): string =>
    JSON.stringify([method, Object.entries(settings).sort()]);
  for (const method of readExport(text)) {
    for (let copy = 1; ; copy++) {
      const title =
        copy === 1 ? method.title : `${method.title.slice(0, MOST_TITLE_CHARACTERS - 6)} (${copy})`;
      const holder = [...mine, ...added].find((other) => isSameTitle(other.title, title));
      if (!holder) added.push({ ...method, title, ranges: {} });
      if (!holder || essence(holder) === essence(method)) break;
    }
  }
  refuseOverfull(mine.length + added.length);
  for (const method of added) await addMyMethod(workbook, method);
  return added.length;
}
