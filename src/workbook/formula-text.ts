import { parseAddress, sheetPrefix } from "./address";
import type { Area } from "./workbook";

// Reads just enough of a formula to find its references and the functions that it calls.

export interface Reference {
  kind: "reference";
  text: string;
  /** The sheet as written, with its "!", or empty. */
  prefix: string;
  /** With any dollar signs. */
  cells: string;
  /** Followed by "#". */
  spill: boolean;
  area: Area;
}

/** A call is a function's name. What is foreign lies in another workbook, or across sheets. */
export type Token = Reference | { kind: "call" | "foreign" | "other"; text: string };

const WORD = String.raw`[\p{L}\p{M}\p{N}_.\\?]+`;
const QUOTED = String.raw`'(?:[^']|'')+'`;
const [COLUMN, ROW] = [String.raw`\$?[A-Z]{1,3}`, String.raw`\$?\d{1,7}`];
const CELLS = `(?:${COLUMN}${ROW}(?::${COLUMN}${ROW})?|${COLUMN}:${COLUMN}|${ROW}:${ROW})`;
const END = String.raw`(?![\p{L}\p{N}_.(\[!])`;
const TOKEN = new RegExp(
  [
    `"(?:[^"]|"")*"`,
    `#REF!(?:${CELLS}${END})?`,
    `(?<prefix>(?:${QUOTED}|${WORD})!)?(?<cells>${CELLS})${END}(?<spill>#)?`,
    String.raw`(?<foreign>(?:'(?=[^']*[\[:\\/])(?:[^']|'')+'|\[[^\[\]]{1,260}\](?:${WORD})?|${WORD}:${WORD})!(?:${CELLS}${END})?)`,
    // The column of a table, in which an apostrophe escapes the next character.
    String.raw`\[(?:'.|[^\[\]'])*\]`,
    String.raw`(?<call>${WORD})(?=\s*\()`,
    WORD,
    QUOTED,
    "[^]",
  ].join("|"),
  "giu",
);

/** `sheet` is the formula's own. The texts of the tokens add up to the formula. */
export function tokensOf(formula: string, sheet: string): Token[] {
  return Array.from(formula.matchAll(TOKEN), ({ 0: text, groups = {} }): Token => {
    const { prefix = "", cells, spill, foreign, call } = groups;
    if (foreign || /[[:\\/]/.test(prefix)) return { kind: "foreign", text };
    const area = cells && parseAddress(prefix + cells, sheet);
    if (area) return { kind: "reference", text, prefix, cells, spill: Boolean(spill), area };
    return { kind: call ? "call" : "other", text };
  });
}

export function referencesIn(formula: string, sheet: string): Reference[] {
  return tokensOf(formula, sheet).filter((token) => token.kind === "reference");
}

/** A file holds QF.NAME as _xldudf_QF_NAME, and Excel shows that while it cannot bind the name. */
const QF_CALL = /^(?:_xl(?:l|udf|fn)\.)*(?:QF\.|_xldudf_QF[_.])(\w+)$/i;

/** The function's name without "QF.", if the token calls one of ours. */
export function qfFunction({ kind, text }: Token): string | undefined {
  return kind === "call" ? QF_CALL.exec(text)?.[1].toUpperCase() : undefined;
}

export function qfFunctionsIn(formula: string): string[] {
  return /QF[._]/i.test(formula)
    ? tokensOf(formula, "").flatMap((token) => qfFunction(token) ?? [])
    : [];
}

/** With each QF function under its plain name, and without the path of an add-in before it. */
export function withPlainNames(formula: string): string {
  const kept: Token[] = [];
  for (const token of tokensOf(formula, "")) {
    const name = qfFunction(token);
    if (name && kept.at(-1)?.text.endsWith("!")) {
      // The path may be a token of its own, but the "=" at the start is none.
      if (kept.pop()?.text === "!" && kept.length > 1) kept.pop();
    }
    kept.push(name ? { kind: "call", text: `QF.${name}` } : token);
  }
  return kept.map(({ text }) => text).join("");
}

/** A1# in place of ANCHORARRAY(A1), which is how files and the playground hold it. */
export function withSpillMarks(formula: string): string {
  if (!/ANCHORARRAY/i.test(formula)) return formula;
  const tokens = tokensOf(formula, "");
  let text = "";
  for (let i = 0; i < tokens.length; i++) {
    const [name, , inner, close] = tokens.slice(i, i + 4);
    const wraps =
      /^(_xlfn\.)?ANCHORARRAY$/i.test(name.text) &&
      inner?.kind === "reference" &&
      close?.text === ")";
    text += wraps ? `${inner.text}#` : name.text;
    if (wraps) i += 3;
  }
  return text;
}

/** Whatever their case, spacing and quoting of sheets, which a spreadsheet may change. */
export function isSameFormula(a: string | undefined, b: string, sheet: string): boolean {
  const plain = (formula: string): string =>
    tokensOf(withPlainNames(formula), sheet)
      .map((token) => {
        if (token.kind === "reference")
          return (
            sheetPrefix(token.area.sheet) + token.text.slice(token.prefix.length)
          ).toUpperCase();
        return token.text.startsWith('"') ? token.text : token.text.trim().toUpperCase();
      })
      .join("");
  return a === b || (a !== undefined && plain(a) === plain(b));
}
