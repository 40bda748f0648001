export type Expression =
  | { kind: "omitted" }
  | { kind: "constant"; value: number | string }
  | { kind: "reference"; address: string; blankAsText: boolean };

const REFERENCE = String.raw`(?:(?:'(?:[^']|'')+'|\w+)!)?\$?[A-Z]{1,3}\$?\d*(?::\$?[A-Z]{1,3}\$?\d*|#)?`;
const TEXT = String.raw`"(?:[^"]|""){0,255}"`;
const NUMBER = String.raw`-?\d*\.?\d+(?:E[-+]?\d+)?`;
const ARGUMENT = new RegExp(
  String.raw`(?:IF\((${REFERENCE})="","",\1\)|(${REFERENCE})|(${TEXT}(?:&${TEXT})*)|(${NUMBER})(?:/(${NUMBER}))?|)(?:,|\)$)`,
  "y",
);

/** One QF call on references and constants. Anything else is undefined. */
export function parseFormula(formula: string): { name: string; args: Expression[] } | undefined {
  const head = /^=QF\.(\w+)\(/.exec(formula);
  if (!head) return undefined;
  const args: Expression[] = [];
  for (ARGUMENT.lastIndex = head[0].length; ARGUMENT.lastIndex < formula.length;) {
    const match = ARGUMENT.exec(formula);
    if (!match) return undefined;
    const [, guarded, reference, text, number, divisor = "1"] = match;
    if (guarded ?? reference)
      args.push({
        kind: "reference",
        address: guarded ?? reference,
        blankAsText: Boolean(guarded),
      });
    else if (number) args.push({ kind: "constant", value: Number(number) / Number(divisor) });
    else if (!text) args.push({ kind: "omitted" });
    else {
      const pieces = text
        .match(new RegExp(TEXT, "g"))
        .map((piece) => piece.slice(1, -1).replaceAll('""', '"'));
      args.push({ kind: "constant", value: pieces.join("") });
    }
  }
  return { name: head[1], args };
}
