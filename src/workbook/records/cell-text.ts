import { isError, type Cell, type Range } from "../../cells/cell";

const CELLS_AT_A_TIME = 50_000;

export function isFilled(cell: Cell): boolean {
  return cell !== null && cell !== "";
}

/** A table as it was before anyone inserted rows or columns into it. */
export function withoutBlankLines(range: Range): Range {
  const rows = range.filter((row) => row.some(isFilled));
  const kept = (rows[0] ?? []).map((_, j) => rows.some((row) => isFilled(row[j])));
  return kept.every(Boolean) ? rows : rows.map((row) => row.filter((_, j) => kept[j]));
}

/** Numbers have the 15 digits that every spreadsheet keeps. Part of the stored formats. */
export function cellText(cell: Cell): string {
  if (typeof cell === "number") return cell.toExponential(14);
  if (isError(cell)) return cell.error;
  return cell === null || cell === "" ? "" : JSON.stringify(cell);
}

async function sha256(text: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Of values alone, without blanks at the ends of rows and below. Part of the stored formats. */
export async function digestOf(range: Range, textOf = cellText): Promise<string> {
  const height = range.findLastIndex((row) => row.some(isFilled)) + 1;
  let digest = "";
  for (let i = 0; i < height;) {
    const lines = [digest];
    for (let cells = 0; i < height && cells < CELLS_AT_A_TIME; i++) {
      const row = range[i].slice(0, range[i].findLastIndex(isFilled) + 1);
      lines.push(row.map((cell) => textOf(cell)).join());
      cells += row.length + 1;
    }
    digest = await sha256(lines.join("\n"));
  }
  return (await sha256(digest)).slice(0, 16);
}

/** As LibreOffice saves a number: its shortest digits are rounded, and a final 5 always goes up. */
function savedText(cell: Cell): string {
  const shortest = typeof cell === "number" ? cell.toExponential() : "";
  const isTie = /\.\d{14}5e/.test(shortest);
  return cellText(isTie ? Number(shortest.replace("5e", "9e")) : cell);
}

/** Two digests, since programs round to 15 digits in two ways, which differ for one number in 20. */
export async function fingerprintOf(range: Range): Promise<string> {
  return (await digestOf(range)) + (await digestOf(range, savedText));
}

export function fingerprintsAgree(a: string, b = ""): boolean {
  return a.slice(0, 16) === b.slice(0, 16) || a.slice(16) === b.slice(16);
}
