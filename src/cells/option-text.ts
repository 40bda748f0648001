import { isVoid, shown, wrongInput, type Cell, type Range } from "./cell";
import { nameKey } from "./names";

export interface OptionEntry {
  name: string;
  cells: Cell[];
  /** The cells as they lay, if they came as an argument. */
  range?: Range;
}

const ENTRY =
  /\s*([^=;\n]*)(?:=[ \t]*(?:"((?:[^"]|"")*)"|'([^']*)'|[“„]([^”“]*)[”“]|([^;\n]*)))?[ \t\r]*(?:[;\n]|$)/y;
const EXAMPLE = 'Write options like "name=value; name=value".';

function fromText(text: string): OptionEntry[] {
  if (text.length > 32_767)
    throw wrongInput("options", `the text is longer than a cell can hold. ${EXAMPLE}`);
  const entries: OptionEntry[] = [];
  for (let at = 0; at < text.length;) {
    ENTRY.lastIndex = at;
    const match = ENTRY.exec(text);
    if (!match?.[0])
      throw wrongInput("options", `${shown(text.slice(at))} cannot be read. ${EXAMPLE}`);
    at += match[0].length;
    const [whole, name, doubled, single, curly, bare] = match;
    const value = doubled?.replaceAll('""', '"') ?? single ?? curly ?? bare?.trim();
    if (name.trim() === "" && value === undefined) continue;
    const entry = shown(whole.replace(/;$/, "").trim());
    if (!value || name.trim() === "")
      throw wrongInput("options", `${entry} needs a name and a value. ${EXAMPLE}`);
    if (bare?.includes("="))
      throw wrongInput("options", `${entry} holds several options. Put ";" between them.`);
    entries.push({ name: name.trim(), cells: [value] });
  }
  return entries;
}

/** Options as text, or as rows of a name and its value. A name with a blank value is not given. */
export function readOptionEntries(range: Range): OptionEntry[] {
  const rows = range.filter((row) => !row.every(isVoid));
  const first = rows[0]?.findIndex((cell) => !isVoid(cell));
  return rows.flatMap((row, i): OptionEntry[] => {
    const [name, ...values] = row.slice(
      Math.min(
        first,
        row.findIndex((cell) => !isVoid(cell)),
      ),
    );
    if (typeof name !== "string")
      throw wrongInput("options", `${shown(name)} is not the name of an option. ${EXAMPLE}`);
    if (name.includes("=") || values.length === 0) {
      return [name, ...values].flatMap((cell) =>
        isVoid(cell) ? [] : fromText(typeof cell === "string" ? cell : shown(cell)),
      );
    }
    if (i === 0 && /^(name|option|setting|parameter)s?$/.test(nameKey(name))) return [];
    const cells = values.filter((cell, j) => (j === 0 ? cell !== null : !isVoid(cell)));
    return cells.length ? [{ name: name.trim(), cells }] : [];
  });
}

/** The inverse of reading option text. */
export function writeOptions(entries: [name: string, value: string][]): string {
  const quoted = (value: string): string =>
    /[;=\n"'“„]|^\s|\s$/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
  return entries.map(([name, value]) => `${name}=${quoted(value)}`).join("; ");
}
