import { addressOf } from "./address";
import type { Argument } from "./arguments";

/** A text in a formula holds at most 255 characters, so a longer one is joined from pieces. */
function quoted(text: string): string {
  return (text.match(/[^]{1,120}/gu) ?? [""])
    .map((piece) => `"${piece.replaceAll('"', '""')}"`)
    .join("&");
}

function written(argument: Argument | undefined, sheet: string): string {
  if (!argument) return "";
  if (!argument.area) {
    return (
      argument.written ??
      (typeof argument.value === "number"
        ? String(argument.value).toUpperCase()
        : quoted(argument.value))
    );
  }
  if (argument.spills) return `${addressOf({ ...argument.area, rows: 1, columns: 1 }, sheet)}#`;
  const address = addressOf(argument.area, sheet);
  // Some builds of Excel hand a blank to a function as 0, but none does that to an empty text.
  return argument.value.some((row) => row.includes(null))
    ? `IF(${address}="","",${address})`
    : address;
}

/** The formula for a cell of the given sheet. */
export function formulaFor(
  name: string,
  args: (Argument | undefined)[],
  options: string,
  sheet: string,
): string {
  const parts = [...args.map((argument) => written(argument, sheet)), options && quoted(options)];
  return `=QF.${name}(${parts.slice(0, parts.findLastIndex(Boolean) + 1).join(",")})`;
}

export function referencedCells(args: (Argument | undefined)[]): number {
  return args.reduce(
    (total, argument) => total + (argument?.area ? argument.area.rows * argument.area.columns : 0),
    0,
  );
}
