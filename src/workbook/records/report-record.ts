import * as v from "valibot";
import project from "../../../package.json";
import { toRange, type Range } from "../../cells/cell";
import { applies } from "../../cells/option";
import { bindCall } from "../../methods/call";
import type { Method } from "../../methods/method";
import { addressOf } from "../address";
import { argumentValues, type ReportRequest } from "../arguments";
import type { Area, ReportTarget } from "../workbook";
import { digestOf, fingerprintOf, withoutBlankLines } from "./cell-text";
import { addRecord, type NewRecord } from "./record";

export const QF_VERSION = project.version;

const text = (most: number): v.GenericSchema<string> => v.pipe(v.string(), v.maxLength(most));
const name = v.pipe(v.string(), v.regex(/^\w{1,64}$/));
const link = v.pipe(v.number(), v.integer(), v.minValue(0));
const finite = v.pipe(v.number(), v.finite());

/** It goes into formulas as it stands. */
const fraction = v.pipe(text(200), v.regex(/^[\d.]+\/[\d.]+$/));

const input = v.union([
  /** `address` is where the cells were at the time, for saying what is gone. */
  v.object({ name, link, address: text(200), fingerprint: text(64) }),
  v.object({ name, file: text(4096), fingerprint: text(64) }),
  v.object({ name, value: v.union([finite, text(32_767)]), written: v.optional(fraction) }),
]);

/** Format 1 of the record of a report. */
export const REPORT = {
  kind: "report",
  version: 1,
  schema: v.object({
    method: name,
    inputs: v.pipe(v.array(input), v.maxLength(32)),
    options: text(32_767),
    seed: v.optional(finite),
    qf: v.pipe(v.string(), v.regex(/^[\w.+-]{1,40}$/)),
    written: v.pipe(v.string(), v.isoTimestamp()),
    /** The link to the report's title and settings, or to the cells of a model on its own. */
    place: link,
    tables: v.pipe(
      v.array(v.object({ output: name, link, fingerprint: text(64) })),
      v.maxLength(64),
    ),
  }),
};

export type ReportRecord = v.InferOutput<typeof REPORT.schema>;
export type RecordedInput = ReportRecord["inputs"][number];

/** The record of a run before its report is laid out. */
export interface RunRecord extends Omit<ReportRecord, "place" | "tables"> {
  links: string[];
}

/** Undefined where these settings draw no random numbers. */
export function seedOf(method: Method, { args, options }: ReportRequest): number | undefined {
  const { settings } = bindCall(method, argumentValues(args, options));
  return typeof settings.seed === "number" && applies(method.options.seed, settings)
    ? settings.seed
    : undefined;
}

export async function recordRun(method: Method, request: ReportRequest): Promise<RunRecord> {
  const links: string[] = [];
  const inputs: RecordedInput[] = [];
  for (const [i, { name }] of method.parameters.entries()) {
    const argument = request.args[i];
    if (!argument) continue;
    if (argument.area) {
      const address = addressOf(argument.area);
      const fingerprint = await fingerprintOf(argument.value);
      inputs.push({ name, link: links.push(address) - 1, address, fingerprint });
    } else if ("file" in argument) {
      inputs.push({ name, file: argument.file, fingerprint: await digestOf(argument.value) });
    } else inputs.push({ name, value: argument.value, written: argument.written });
  }
  return {
    ...{ method: method.name, inputs, options: request.options, links },
    seed: seedOf(method, request),
    qf: QF_VERSION,
    written: new Date().toISOString(),
  };
}

/** One short fingerprint of all inputs, which the report shows. */
export function inputsFingerprint({ inputs }: RunRecord): Promise<string> {
  const parts = inputs.map((given) => ("value" in given ? given.value : given.fingerprint));
  return digestOf(toRange(parts));
}

export interface WrittenTable {
  output: string;
  area: Area;
  values: Range;
}

export async function reportRecord(
  { links: sources, ...run }: RunRecord,
  place: Area,
  written: WrittenTable[],
): Promise<NewRecord> {
  const links = [...sources];
  const linkTo = (area: Area): number => links.push(addressOf(area)) - 1;
  const content: ReportRecord = { ...run, place: linkTo(place), tables: [] };
  for (const { output, area, values } of written) {
    const fingerprint = await fingerprintOf(withoutBlankLines(values));
    content.tables.push({ output, link: linkTo(area), fingerprint });
  }
  return { kind: REPORT.kind, version: REPORT.version, content, links };
}

/** Keeps where a model came from, when it has been written as values without a report. */
export async function recordModel(
  workbook: ReportTarget,
  method: Method,
  request: ReportRequest,
  area: Area,
  values: Range,
): Promise<void> {
  const run = await recordRun(method, request);
  await addRecord(
    workbook,
    await reportRecord(run, area, [{ output: method.plain, area, values }]),
  );
}
