import { SSF } from "@e965/xlsx";
import type { Element } from "@xmldom/xmldom";
import { SIDES, type CellStyle } from "../book";
import { all, attribute, first, isOn, numeric } from "./archive";

const THEME = "lt1 dk1 lt2 dk2 accent1 accent2 accent3 accent4 accent5 accent6 hlink folHlink";
/** The first colours of the old palette, which it holds twice. */
const PALETTE = "000000 FFFFFF FF0000 00FF00 0000FF FFFF00 FF00FF 00FFFF".split(" ");

const formats = SSF as { get_table(): Record<number, string>; is_date(format: string): boolean };
// Excel shows these two in the reader's own order, which ISO is nearest to.
const BUILT_IN = { ...formats.get_table(), 14: "yyyy-mm-dd", 22: "yyyy-mm-dd hh:mm" };

/** A day, as against a time or a duration. */
export function isDateFormat(format = ""): boolean {
  return formats.is_date(format) && /[dy]/i.test(format.replace(/"[^"]*"|\[[^\]]*\]/g, ""));
}

function oneOf<T extends string>(value: string | undefined, allowed: T[]): T | undefined {
  return allowed.find((word) => word === value);
}

function colorOf(element: Element | undefined, theme: (string | undefined)[]): string | undefined {
  const indexed = numeric(element, "indexed") ?? Infinity;
  const hex =
    attribute(element, "rgb")?.slice(-6) ??
    theme[numeric(element, "theme") ?? -1] ??
    (indexed < 16 ? PALETTE[indexed % 8] : undefined);
  if (!hex || !/^[\da-f]{6}$/i.test(hex)) return undefined;
  const tint = Math.max(-1, Math.min(1, numeric(element, "tint") ?? 0));
  const channels = [0, 2, 4]
    .map((at) => parseInt(hex.slice(at, at + 2), 16))
    .map((level) => Math.round(level + tint * (tint > 0 ? 255 - level : level)));
  return `#${channels.map((level) => level.toString(16).padStart(2, "0")).join("")}`;
}

/** The style for each number that a cell may name. What the workbook's plain style has is left out. */
export function readStyles(
  styles: Element | undefined,
  themes: Element | undefined,
): (CellStyle | undefined)[] {
  const theme = THEME.split(" ").map((name) => {
    const entry = first(themes, name);
    return (
      attribute(first(entry, "srgbClr"), "val") ?? attribute(first(entry, "sysClr"), "lastClr")
    );
  });
  const [fonts, fills, borders] = ["font", "fill", "border"].map((name) =>
    all(first(styles, `${name}s`), name),
  );
  const codes: Record<number, string | undefined> = { ...BUILT_IN };
  for (const format of all(first(styles, "numFmts"), "numFmt"))
    codes[numeric(format, "numFmtId") ?? 0] = attribute(format, "formatCode");

  const fontOf = (font: Element | undefined): CellStyle => {
    const has = (name: string): true | undefined =>
      (first(font, name) && !/^(0|false|none)$/.test(attribute(first(font, name), "val") ?? "")) ||
      undefined;
    return {
      ...{ bold: has("b"), italic: has("i"), underline: has("u"), strike: has("strike") },
      fontName: attribute(first(font, "name"), "val"),
      fontSize: numeric(first(font, "sz"), "val"),
      color: colorOf(first(font, "color"), theme),
    };
  };
  const plain: Record<string, unknown> = { ...fontOf(fonts.at(0)), numberFormat: "General" };
  return all(first(styles, "cellXfs"), "xf").map((entry) => {
    const pattern = first(fills[numeric(entry, "fillId") ?? 0], "patternFill");
    const alignment = first(entry, "alignment");
    const lines = SIDES.flatMap((side) => {
      const edge = first(borders[numeric(entry, "borderId") ?? 0], side);
      const line = attribute(edge, "style") ?? "none";
      const color = colorOf(first(edge, "color"), theme);
      return line === "none" ? [] : [[side, { line, color }] as const];
    });
    const solid = attribute(pattern, "patternType") === "solid";
    const style: CellStyle = {
      ...fontOf(fonts[numeric(entry, "fontId") ?? 0]),
      fill: solid ? colorOf(first(pattern, "fgColor"), theme) : undefined,
      align: oneOf(attribute(alignment, "horizontal"), ["left", "center", "right"]),
      verticalAlign: oneOf(attribute(alignment, "vertical"), ["top", "center"]),
      wrap: isOn(attribute(alignment, "wrapText")) || undefined,
      numberFormat: codes[numeric(entry, "numFmtId") ?? 0],
      borders: lines.length ? Object.fromEntries(lines) : undefined,
    };
    const own = Object.entries(style).filter(
      ([name, value]) => value !== undefined && value !== plain[name],
    );
    return own.length ? Object.fromEntries(own) : undefined;
  });
}
