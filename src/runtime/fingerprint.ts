import { unpackRange, type PackedRange } from "./packed-range";

const SMALL = 32;

async function digest(data: BufferSource): Promise<string> {
  const bytes = new Uint8Array(await crypto.subtle.digest("SHA-256", data));
  return btoa(String.fromCharCode(...bytes));
}

/** Equal for equal ranges and for no others. A collision would show another call's result. */
export async function fingerprint(range: PackedRange): Promise<string> {
  const { width, numbers, places, others } = range;
  if (numbers.length <= SMALL) return JSON.stringify(unpackRange(range));
  // Numbers are hashed as bytes, which is far quicker than writing them out.
  const text = new TextEncoder().encode(JSON.stringify(others));
  return [width, ...(await Promise.all([numbers, places, text].map(digest)))].join(" ");
}
