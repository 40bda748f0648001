import { str as crc32 } from "crc-32";
import { InputError } from "../numerics/failure";
import { base64 } from "./base64";
import { counted, isError, isVoid, shown, wrongInput, type Range } from "./cell";

// A model as one column of text. The first cell is for people; the others are numbered pieces of
// base64 that hold the length of a JSON text, that text, and then its Float64Arrays in order.

export interface StoredModel {
  kind: string;
  version: number;
  /** Plain data and Float64Arrays. From a workbook it is untrusted until a schema has checked it. */
  content: unknown;
}

const PIECE = 30_000;
/** Keeps a model's text under the size that one formula can return. */
const MOST_BYTES = 2_600_000;
export const MOST_MODEL_CELLS = 10_000;
const HEAD =
  /^(QF model: ([\w-]{1,30}), .{0,200}; format (\d{1,6}); (\d{1,4}) cells); checksum ([\da-f]{8})$/;

function checksum(head: string, body: string): string {
  return (crc32(body, crc32(head)) >>> 0).toString(16).padStart(8, "0");
}

function pack(content: unknown): Uint8Array {
  const arrays: Float64Array[] = [];
  const json = JSON.stringify(content, (_, value: unknown) => {
    if (value instanceof Float64Array) return { $doubles: arrays[arrays.push(value) - 1].length };
    if (Object.is(value, -0)) return { $number: "-0" };
    return typeof value === "number" && !Number.isFinite(value)
      ? { $number: String(value) }
      : value;
  });
  const text = new TextEncoder().encode(json);
  const bytes = new Uint8Array(
    arrays.reduce((size, array) => size + array.byteLength, 4 + text.length),
  );
  const view = new DataView(bytes.buffer);
  view.setUint32(0, text.length, true);
  bytes.set(text, 4);
  let at = 4 + text.length;
  for (const array of arrays)
    for (const value of array) view.setFloat64((at += 8) - 8, value, true);
  return bytes;
}

/** Each array takes the next bytes, so a forged text cannot claim more memory than it brings. */
function unpack(bytes: Uint8Array): unknown {
  const view = new DataView(bytes.buffer);
  let at = 4 + view.getUint32(0, true);
  return JSON.parse(new TextDecoder().decode(bytes.subarray(4, at)), (_, value: unknown) => {
    if (typeof value !== "object" || value === null) return value;
    if ("$number" in value) return Number(value.$number);
    if (!("$doubles" in value)) return value;
    const length = Number(value.$doubles);
    if (!(8 * length <= bytes.length - at)) throw new RangeError("An array runs past the end.");
    return Float64Array.from({ length }, () => view.getFloat64((at += 8) - 8, true));
  });
}

/** `size` is a few words for people, like "3 factors, 155 days". */
export function modelCells({ kind, version, content }: StoredModel, size: string): string[][] {
  const bytes = pack(content);
  if (bytes.length > MOST_BYTES) {
    throw new InputError(
      `The model (${size}) takes ${(bytes.length / 1e6).toFixed(1)} MB, but ${MOST_BYTES / 1e6} MB fit into cells. Fit a smaller one.`,
    );
  }
  const body = base64(bytes);
  const pieces = Array.from(
    { length: Math.ceil(body.length / PIECE) },
    (_, i) => `qf${i + 1}:${body.slice(i * PIECE, (i + 1) * PIECE)}`,
  );
  const head = `QF model: ${kind}, ${size}; format ${version}; ${pieces.length + 1} cells`;
  return [`${head}; checksum ${checksum(head, body)}`, ...pieces].map((cell) => [cell]);
}

export function damagedModel(argument: string, kind: string): InputError {
  return wrongInput(
    argument,
    `this ${kind} model has been edited or damaged. Copy it again from where it was made, or fit it anew.`,
  );
}

export function holdsModel(range: Range): boolean {
  return range.slice(0, 5).some(([cell]) => typeof cell === "string" && HEAD.test(cell));
}

/** A caption above the model and blanks around it do no harm. */
export function readModelCells(argument: string, range: Range): StoredModel {
  const cells = range.flat().filter((cell) => !isVoid(cell));
  const texts = cells.filter((cell) => typeof cell === "string").map((text) => text.trim());
  const heads = texts.filter((text) => text.startsWith("QF model:"));
  if (heads.length !== 1) {
    const found = heads.length
      ? counted(heads.length, "model")
      : shown(cells.find(isError) ?? cells.at(0) ?? null);
    throw wrongInput(
      argument,
      `found ${found}, but one model is needed. Select its cells, from the one that begins with "QF model:" down.`,
    );
  }
  const parts = HEAD.exec(heads[0]);
  if (!parts) throw damagedModel(argument, "QF");
  const [, head, kind, version, count, sum] = parts;
  const pieces = texts.filter((text) => /^qf\d+:/.test(text));
  if (pieces.length + 1 < Number(count)) {
    throw wrongInput(
      argument,
      `this ${kind} model is cut off: it has ${count} cells, and the range holds ${pieces.length + 1}. Select them all, or refer to the first with a # after it.`,
    );
  }
  if (pieces.reduce((length, piece) => length + piece.length, 0) > 1.4 * MOST_BYTES)
    throw damagedModel(argument, kind);
  const body = pieces.map((piece) => piece.slice(piece.indexOf(":") + 1)).join("");
  if (checksum(head, body) !== sum) throw damagedModel(argument, kind);
  try {
    const binary = atob(body);
    const bytes = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
    return { kind, version: Number(version), content: unpack(bytes) };
  } catch {
    throw damagedModel(argument, kind);
  }
}
