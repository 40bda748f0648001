import type { Cell } from "./cell";

export type DecimalMark = "point" | "comma";

/** What a text means under each convention; NaN where it is not a number in that one. */
export type Readings = Record<DecimalMark, number>;

const CURRENCY = /[$€£¥₹₽₩]|US\$|R\$|\b(?:USD|EUR|GBP|CHF|JPY)\b/u;
const GRAMMAR: Record<DecimalMark, RegExp> = {
  point: /^(?:\d+|[1-9]\d{0,2}(?:([, '])\d{3})(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})?(?:\.\d*)?$/,
  comma: /^(?:\d+|[1-9]\d{0,2}(?:([. '])\d{3})(?:\1\d{3})*)?(?:,\d+)?$/,
};
const PLAIN = /^-?\d+(?:\.(?:\d{1,2}|\d{4,}))?$/;

export function numberReadings(text: string): Readings | undefined {
  if (PLAIN.test(text)) {
    const value = Number(text);
    if (Number.isFinite(value)) return { point: value, comma: text.includes(".") ? NaN : value };
  }
  if (text.length > 80) return undefined;
  const plain = text.replace(/[−–]/g, "-").replace(/’/g, "'").replace(/\s/g, " ");
  const [before, after = "", ...more] = plain.split(CURRENCY);
  // Without its sign, "1€50" would read as 150.
  if (more.length > 0 || (/\d/.test(before) && /\d/.test(after))) return undefined;
  const rest = (before + after).trim();
  const parts = /^(\(|[-+])? *([\d.,' ]*?)(?:e([-+]?\d{1,3}))? *(%)? *(\)|-)?$/i.exec(rest);
  if (!parts) return undefined;
  const [, lead = "", digits, exponent = "0", percent, trail = ""] = parts;
  if (!/\d/.test(digits) || !["", "+", "-", "()"].includes(lead + trail)) return undefined;
  const sign = lead === "(" || lead + trail === "-" ? "-" : "";
  // Shifting the exponent gives the same double as typing the decimal; dividing by 100 may not.
  const power = Number(exponent) - (percent ? 2 : 0);
  const read = (mark: DecimalMark): number => {
    if (!GRAMMAR[mark].test(digits)) return NaN;
    const bare = digits.replace(mark === "point" ? /[, ']/g : /[. ']/g, "").replace(",", ".");
    const value = Number(`${sign}${bare}e${power}`);
    return Number.isFinite(value) ? value : NaN;
  };
  const readings = { point: read("point"), comma: read("comma") };
  return Number.isNaN(readings.point) && Number.isNaN(readings.comma) ? undefined : readings;
}

export function isAmbiguous({ point, comma }: Readings): boolean {
  return point !== comma && !Number.isNaN(point) && !Number.isNaN(comma);
}

/**
 * The convention of a whole column: that of most texts which allow only one. Failing that, the one
 * under which the doubtful texts have the size of the other numbers. Undefined if a doubt remains.
 */
export function decimalMarkOf(cells: Cell[]): DecimalMark | undefined {
  const votes = { point: 0, comma: 0 };
  const doubtful: Readings[] = [];
  let [smallest, largest] = [Infinity, 0];
  for (const cell of cells) {
    const readings = typeof cell === "string" ? numberReadings(cell) : undefined;
    if (readings && Number.isNaN(readings.comma)) votes.point++;
    else if (readings && Number.isNaN(readings.point)) votes.comma++;
    else if (readings && isAmbiguous(readings)) doubtful.push(readings);
    else {
      const size = Math.abs(readings?.point ?? (typeof cell === "number" ? cell : 0));
      if (size > 0) [smallest, largest] = [Math.min(smallest, size), Math.max(largest, size)];
    }
  }
  if (votes.point + votes.comma > 0 || doubtful.length === 0) {
    return votes.comma > votes.point ? "comma" : "point";
  }
  const fitting = (["point", "comma"] as const).filter((mark) =>
    doubtful.some((r) => Math.abs(r[mark]) > smallest / 10 && Math.abs(r[mark]) < largest * 10),
  );
  return fitting.length === 1 ? fitting[0] : undefined;
}
