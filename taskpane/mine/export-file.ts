import { MOST_FILE_CHARACTERS } from "../../src/workbook/my-methods";
import { download } from "../download";

export const saveExport = (text: string): void =>
  download("qf-methods.json", text, "application/json");

/** Windows editors may save it again as UTF-16. No more is read than an export can hold. */
export async function readExport(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.slice(0, 4 * MOST_FILE_CHARACTERS).arrayBuffer());
  const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0]] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
