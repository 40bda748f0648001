import {
  ColorKit,
  HorizontalAlign,
  VerticalAlign,
  WrapStrategy,
  type IColorStyle,
  type IStyleData,
  type Nullable,
} from "@univerjs/presets";
import { SIDES, type CellStyle } from "../files/book";

/** The lines of .xlsx, in the order of Univer's numbers for them. */
const LINES = `none thin hair dotted dashed dashDot dashDotDot double medium mediumDashed
  mediumDashDot mediumDashDotDot slantDashDot thick`.split(/\s+/);
const EDGES = { left: "l", right: "r", top: "t", bottom: "b" } as const;
const ACROSS = {
  left: HorizontalAlign.LEFT,
  center: HorizontalAlign.CENTER,
  right: HorizontalAlign.RIGHT,
};
const DOWN = { top: VerticalAlign.TOP, center: VerticalAlign.MIDDLE, bottom: VerticalAlign.BOTTOM };

function keyOf<K extends string>(table: Record<K, unknown>, value: unknown): K | undefined {
  return (Object.keys(table) as K[]).find((key) => table[key] === value);
}

function hexOf(color: Nullable<IColorStyle>): string | undefined {
  return color?.rgb ? new ColorKit(color.rgb).toHexString().slice(0, 7) : undefined;
}

export function toGridStyle(style: CellStyle): IStyleData {
  const borders = SIDES.flatMap((side) => {
    const { line = "none", color = "#000000" } = style.borders?.[side] ?? {};
    const s = LINES.indexOf(line);
    return s > 0 ? [[EDGES[side], { s, cl: { rgb: color } }] as const] : [];
  });
  return {
    ...(style.bold && { bl: 1 }),
    ...(style.italic && { it: 1 }),
    ...(style.underline && { ul: { s: 1 } }),
    ...(style.strike && { st: { s: 1 } }),
    ...(style.fontName && { ff: style.fontName }),
    ...(style.fontSize && { fs: style.fontSize }),
    ...(style.color && { cl: { rgb: style.color } }),
    ...(style.fill && { bg: { rgb: style.fill } }),
    ...(style.align && { ht: ACROSS[style.align] }),
    ...(style.verticalAlign && { vt: DOWN[style.verticalAlign] }),
    ...(style.wrap && { tb: WrapStrategy.WRAP }),
    ...(style.numberFormat && { n: { pattern: style.numberFormat } }),
    ...(borders.length > 0 && { bd: Object.fromEntries(borders) }),
  };
}

export function fromGridStyle(data: IStyleData): CellStyle {
  const borders = SIDES.flatMap((side) => {
    const edge = data.bd?.[EDGES[side]];
    return edge?.s ? [[side, { line: LINES[edge.s], color: hexOf(edge.cl) }] as const] : [];
  });
  return {
    bold: Boolean(data.bl),
    italic: Boolean(data.it),
    underline: Boolean(data.ul?.s),
    strike: Boolean(data.st?.s),
    fontName: data.ff ?? undefined,
    fontSize: data.fs ?? undefined,
    color: hexOf(data.cl),
    fill: hexOf(data.bg),
    align: keyOf(ACROSS, data.ht),
    verticalAlign: keyOf(DOWN, data.vt),
    wrap: data.tb === WrapStrategy.WRAP || undefined,
    // Older versions of Univer write the text format like this.
    numberFormat: data.n?.pattern?.replace(/^@@@$/, "@") || undefined,
    borders: Object.fromEntries(borders),
  };
}
