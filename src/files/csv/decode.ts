import { InputError } from "../../numerics/failure";

/** Asked for anew for each pass over the file. */
export type Chunks = () => Iterable<Uint8Array>;

export const WESTERN = "windows-1252";

function markedEncoding(start: Uint8Array): string | undefined {
  const [a, b, c, d] = start;
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a + b === 0 && c === 0xfe))
    throw new InputError("it is in UTF-32. Save it as UTF-8.");
  if (a === 0xff && b === 0xfe) return "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  // Digits and separators in UTF-16 have a zero in every other byte.
  const zeros = [0, 0];
  const sample = start.subarray(0, 4096);
  sample.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.max(...zeros) > sample.length / 4 && Math.min(...zeros) < sample.length / 40)
    return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
  return undefined;
}

/** A stray byte does not make it a code page, whose letters would nearly all be invalid. */
function isUtf8(chunks: Chunks): boolean {
  const decoder = new TextDecoder("utf-8");
  let lead = 0;
  const count = (text: string): void => {
    for (const [letter] of text.matchAll(/\P{ASCII}/gu)) lead += letter === "\ufffd" ? -1 : 1;
  };
  for (const chunk of chunks()) count(decoder.decode(chunk, { stream: true }));
  count(decoder.decode());
  return lead >= 0;
}

/** Undefined for a code page, since a file does not say which. */
export function encodingOf(chunks: Chunks): string | undefined {
  const [start = new Uint8Array()] = chunks();
  return markedEncoding(start) ?? (isUtf8(chunks) ? "utf-8" : undefined);
}

/** In pieces, with every kind of line end as "\n". */
export function* textOfFile(chunks: Chunks, encoding: string): Generator<string> {
  const decoder = new TextDecoder(encoding);
  let held = "";
  for (const chunk of chunks()) {
    // Without `stream`, Node 20 takes windows-1252 for Latin-1, and loses the euro sign.
    const text = held + decoder.decode(chunk, { stream: true });
    // A piece may end between the two characters of a line end.
    held = /\r{1,2}$/.exec(text.slice(-2))?.[0] ?? "";
    yield text.slice(0, text.length - held.length).replace(/\r\r\n|\r\n?/g, "\n");
  }
  // A file that ends within a character gets the mark of one that cannot be read.
  const cutOff = decoder.decode();
  if (cutOff) yield (held && "\n") + cutOff;
}
