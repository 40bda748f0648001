export const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
export const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
export const DRAWING = "http://schemas.openxmlformats.org/drawingml/2006";
export const EMU_PER_PIXEL = 9525;
export const POINTS_PER_PIXEL = 0.75;

type Attributes = Record<string, string | number | false | undefined>;

/** What XML cannot hold, or would alter. */
const UNFIT = /[^\t\n\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function escaped(text: string): string {
  return text
    .replace(UNFIT, " ")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll('"', "&quot;");
}

/** A cell's text, in which .xlsx has escapes of its own. */
export function cellText(text: string): string {
  const code = (character: string): string =>
    `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  return escaped(text.replace(/_(?=x[\da-f]{4}_)/gi, code).replace(UNFIT, code));
}

/** The content is XML already. An attribute that is false or undefined is left out. */
export function tag(
  name: string,
  attributes: Attributes = {},
  ...content: (string | false | undefined | string[])[]
): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined || value === false ? [] : [` ${key}="${escaped(String(value))}"`],
  );
  const inner = content.flat().filter(Boolean).join("");
  return `<${name}${written.join("")}${inner ? `>${inner}</${name}>` : "/>"}`;
}

export function valued(name: string, val: string | number): string {
  return tag(name, { val });
}
