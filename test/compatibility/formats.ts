import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { FORMATS } from "../../src/methods/models/formats";
import { FROZEN } from "../../src/workbook/frozen/format";
import { FILE, SAVED } from "../../src/workbook/my-methods";
import { REPORT } from "../../src/workbook/records/report-record";

export const STORED = join(__dirname, "stored");

export interface Format {
  kind: string;
  version: number;
}

/** Every format that QF writes, at its present version. */
export const WRITTEN: Format[] = [
  ...FORMATS,
  ...[REPORT, FROZEN, SAVED],
  { kind: FILE.format, version: FILE.version },
];

const files = () =>
  readdirSync(STORED).map((name) => [name, JSON.parse(readFileSync(join(STORED, name), "utf8"))]);

/** Of the content, so that line ends do not matter. */
export function storedDigests(): Record<string, string> {
  const digest = (content) => createHash("sha256").update(JSON.stringify(content)).digest("hex");
  return Object.fromEntries(files().map(([name, content]) => [name, digest(content).slice(0, 16)]));
}

/** An example says itself what it is, in its first cell or its first fields. A model has its `cells`. */
function examplesIn(content): (Format & { cells?: string[][] })[] {
  if (typeof content === "string") {
    const [, kind, version] = /^QF ([a-z]+); format (\d+);/.exec(content) ?? [];
    return kind ? [{ kind, version: Number(version) }] : [];
  }
  if (typeof content !== "object" || content === null) return [];
  if (content.format && content.version)
    return [{ kind: content.format, version: content.version }];
  const head = Array.isArray(content) ? [content[0]].flat()[0] : undefined;
  const [, kind, version] = /^QF model: ([\w-]+), .*; format (\d+);/.exec(String(head)) ?? [];
  if (!kind) return Object.values(content).flatMap(examplesIn);
  return [{ kind, version: Number(version), cells: content.flat().map((cell) => [cell]) }];
}

export const storedExamples = () => files().flatMap(([, content]) => examplesIn(content));

/** The versions, from the first to the present one, of which nothing is stored. */
export function withoutExample(formats: Format[]): Format[] {
  const examples = storedExamples();
  return formats
    .flatMap(({ kind, version }) =>
      Array.from({ length: version }, (_, i) => ({ kind, version: i + 1 })),
    )
    .filter(({ kind, version }) => !examples.some((e) => e.kind === kind && e.version === version));
}
