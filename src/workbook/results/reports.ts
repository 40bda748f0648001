import { counted, wrongInput, type Range } from "../../cells/cell";
import type { Method } from "../../methods/method";
import { loadMethod, METHOD_NAMES } from "../../methods/registry";
import { InputError } from "../../numerics/failure";
import type { Watch } from "../../runtime/task";
import { addressOf, cellCount } from "../address";
import type { Request } from "../arguments";
import { fingerprintOf, fingerprintsAgree } from "../records/cell-text";
import { RECORD_SHEET } from "../records/record";
import { REPORT, type RecordedInput, type ReportRecord } from "../records/report-record";
import { readRecords, type RefusedRecord, type Stored } from "../records/stored";
import type { Area, Workbook } from "../workbook";

/** Where a report's data came from, and how it stands now. */
export interface Source {
  name: string;
  /** Where it is now, or where it was. */
  address: string;
  area?: Area;
  state: "same" | "changed" | "gone" | "file" | "too large";
}

export interface Report {
  record: Stored<ReportRecord>;
  method: Method;
  /** Undefined once the report has been deleted. */
  place?: Area;
  sources: Source[];
}

/** Only the newest are listed, so that no workbook can keep the pane busy for long. */
const MOST_REPORTS = 200;

const mostCells = (method: Method): number => Math.max(method.maxCells, 10_000);

async function filledArea(workbook: Workbook, area: Area | undefined): Promise<Area | undefined> {
  return area && (await workbook.usedPart(area)) && area;
}

async function sourceOf(
  workbook: Workbook,
  { record, method }: Pick<Report, "record" | "method">,
  input: Exclude<RecordedInput, { value: unknown }>,
  fingerprint: (area: Area) => Promise<string>,
): Promise<Source> {
  const { name } = input;
  if ("file" in input) return { name, address: input.file, state: "file" };
  const area = record.links[input.link]?.area;
  if (!area) return { name, address: input.address, state: "gone" };
  const found = { name, area, address: addressOf(area) };
  if (cellCount(area) > mostCells(method)) return { ...found, state: "too large" };
  if (fingerprintsAgree(await fingerprint(area), input.fingerprint))
    return { ...found, state: "same" };
  return { ...found, state: (await workbook.usedPart(area)) ? "changed" : "gone" };
}

/** Newest first. It reads the sources to see whether they have changed, and computes nothing. */
export async function listReports(
  workbook: Workbook,
  watch: Watch,
): Promise<{ reports: Report[]; unlisted: number; refused: RefusedRecord[] }> {
  const { records, refused } = await readRecords(workbook, RECORD_SHEET, REPORT);
  const known = new Map<string, string>();
  const fingerprint = async (area: Area): Promise<string> => {
    const address = addressOf(area);
    if (!known.has(address)) known.set(address, await fingerprintOf(await workbook.read(area)));
    return known.get(address) as string;
  };
  const newest = records.slice(-MOST_REPORTS).reverse();
  const reports: Report[] = [];
  for (const [i, record] of newest.entries()) {
    watch.onProgress?.({ fraction: i / newest.length, stage: "Checking the inputs" });
    const { content, links, area } = record;
    if (!METHOD_NAMES.includes(content.method)) {
      const reason = `It is of QF.${content.method}, which this QF does not have. Update QF.`;
      refused.push({ cell: { ...area, columns: 1 }, reason });
      continue;
    }
    const method = await loadMethod(content.method);
    const sources: Source[] = [];
    for (const input of content.inputs) {
      watch.signal?.throwIfAborted();
      if (!("value" in input))
        sources.push(await sourceOf(workbook, { record, method }, input, fingerprint));
    }
    reports.push({
      record,
      method,
      sources,
      place: await filledArea(workbook, links[content.place]?.area),
    });
  }
  return { reports, unlisted: records.length - newest.length, refused };
}

/** The same report with its links as they are now, since the sheets may have changed under the list. */
export async function refreshed(workbook: Workbook, report: Report): Promise<Report> {
  const { records } = await readRecords(workbook, RECORD_SHEET, REPORT);
  const record = records.find(({ head }) => head === report.record.head);
  if (!record) throw new InputError("The record of this report is no longer there.");
  return { ...report, record, place: record.links[record.content.place]?.area };
}

/** The call that made the report, on the cells as they are now. */
export async function requestOf(
  workbook: Workbook,
  report: Report,
): Promise<{ request: Request; changed: string[] }> {
  const { record, method } = report;
  const args: Request["args"] = method.parameters.map(() => undefined);
  const changed: string[] = [];
  for (const input of record.content.inputs) {
    const { name } = input;
    const at = method.parameters.findIndex((parameter) => parameter.name === name);
    if (at < 0) throw wrongInput(name, `QF.${method.name} has no such argument here. Update QF.`);
    if ("value" in input) {
      args[at] = { value: input.value, written: input.written };
      continue;
    }
    let value: Range = [];
    const read = async (area: Area): Promise<string> =>
      fingerprintOf((value = await workbook.read(area)));
    const { state, area, address } = await sourceOf(workbook, report, input, read);
    if (state === "file")
      throw wrongInput(name, `it came from the file ${address}, which is not in this workbook.`);
    if (!area || state === "gone")
      throw wrongInput(
        name,
        `its source, ${address}, is gone. Reopen the dialog to choose another.`,
      );
    if (state === "too large")
      throw wrongInput(
        name,
        `${address} is over the limit of ${counted(mostCells(method), "cell")}.`,
      );
    if (state === "changed") changed.push(name);
    args[at] = { area, value };
  }
  return { request: { args, options: record.content.options }, changed };
}
