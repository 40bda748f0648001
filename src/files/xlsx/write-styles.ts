import { SIDES, type CellStyle } from "../book";
import { MAIN, tag, valued } from "./xml";

/** Numbers below this belong to Excel's own formats. */
const FIRST_FORMAT = 164;

/** Gives equal entries one number. */
export class Numbered {
  private readonly places = new Map<string, number>();

  constructor(...first: string[]) {
    first.forEach((entry) => this.placeOf(entry));
  }

  get entries(): string[] {
    return [...this.places.keys()];
  }

  placeOf(entry: string): number {
    if (!this.places.has(entry)) this.places.set(entry, this.places.size);
    return this.places.get(entry) as number;
  }
}

function color(name: string, hex: string | undefined): string | undefined {
  return hex && tag(name, { rgb: `FF${hex.slice(1).toUpperCase()}` });
}

function font(style: CellStyle): string {
  return tag(
    "font",
    {},
    style.bold && tag("b"),
    style.italic && tag("i"),
    style.strike && tag("strike"),
    style.underline && tag("u"),
    valued("sz", style.fontSize ?? 11),
    color("color", style.color),
    valued("name", style.fontName ?? "Calibri"),
  );
}

function fill(patternType: string, hex?: string): string {
  return tag("fill", {}, tag("patternFill", { patternType }, color("fgColor", hex)));
}

function border({ borders = {} }: CellStyle): string {
  const sides = SIDES.map((side) =>
    tag(side, { style: borders[side]?.line }, color("color", borders[side]?.color)),
  );
  return tag("border", {}, sides, tag("diagonal"));
}

/** Collects the styles that the sheets use. */
export class StyleTable {
  private readonly formats = new Numbered();
  private readonly fonts = new Numbered(font({}));
  // Excel takes the first two fills to be these.
  private readonly fills = new Numbered(fill("none"), fill("gray125"));
  private readonly borders = new Numbered(border({}));
  private readonly styles = new Numbered(this.entry({}));
  private readonly known = new Map<CellStyle, number>();

  /** Undefined for the plain style. */
  placeOf(style: CellStyle | undefined): number | undefined {
    if (!style) return undefined;
    if (!this.known.has(style)) this.known.set(style, this.styles.placeOf(this.entry(style)));
    return this.known.get(style) || undefined;
  }

  xml(): string {
    const list = (name: string, entries: string[]): string | false =>
      entries.length > 0 && tag(name, { count: entries.length }, entries);
    const formats = this.formats.entries.map((formatCode, i) =>
      tag("numFmt", { numFmtId: FIRST_FORMAT + i, formatCode }),
    );
    return tag(
      "styleSheet",
      { xmlns: MAIN },
      list("numFmts", formats),
      list("fonts", this.fonts.entries),
      list("fills", this.fills.entries),
      list("borders", this.borders.entries),
      list("cellStyleXfs", [tag("xf", { numFmtId: 0, fontId: 0, fillId: 0, borderId: 0 })]),
      list("cellXfs", this.styles.entries),
      list("cellStyles", [tag("cellStyle", { name: "Normal", xfId: 0, builtinId: 0 })]),
    );
  }

  private entry(style: CellStyle): string {
    const { numberFormat = "General", align, verticalAlign, wrap } = style;
    const aligned = Boolean(align ?? verticalAlign ?? wrap);
    return tag(
      "xf",
      {
        numFmtId:
          numberFormat === "General" ? 0 : FIRST_FORMAT + this.formats.placeOf(numberFormat),
        fontId: this.fonts.placeOf(font(style)),
        fillId: style.fill ? this.fills.placeOf(fill("solid", style.fill)) : 0,
        borderId: this.borders.placeOf(border(style)),
        ...{ xfId: 0, applyNumberFormat: 1, applyFont: 1, applyFill: 1, applyBorder: 1 },
        applyAlignment: aligned && 1,
      },
      aligned &&
        tag("alignment", { horizontal: align, vertical: verticalAlign, wrapText: wrap && 1 }),
    );
  }
}
