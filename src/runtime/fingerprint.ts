import { buffersOfRange, type PackedRange } from "./packed-range";
import { inSlices, type Steps } from "./slices";

/** A text of up to so many characters stands for itself. */
const SHORT = 1000;
/** A digest holds the thread while it copies its bytes. Pieces are also hashed side by side. */
const PIECE = 2 ** 21;

async function digest(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  return btoa(String.fromCharCode(...new Uint8Array(await crypto.subtle.digest("SHA-256", bytes))));
}

function* digestPieces(buffers: ArrayBuffer[]): Steps<Promise<string>[]> {
  const digests: Promise<string>[] = [];
  for (const buffer of buffers) {
    for (let at = 0; at < buffer.byteLength; at += PIECE) {
      digests.push(digest(new Uint8Array(buffer).subarray(at, at + PIECE)));
      yield;
    }
  }
  return digests;
}

/** Equal for equal ranges and for no others. A collision would show another call's result. */
export async function fingerprint(range: PackedRange, signal?: AbortSignal): Promise<string> {
  const ofText = (text: string): string | Promise<string> =>
    text.length <= SHORT ? text : digest(new TextEncoder().encode(text));
  if (typeof range === "string") return ofText(range);
  const digests = await Promise.all(await inSlices(digestPieces(buffersOfRange(range)), signal));
  return ofText([range.width, range.numbers.length, range.places.length, ...digests].join(" "));
}
