import { writeOptions } from "../../../src/cells/option-text";
import type { ColumnSurvey } from "../../../src/cells/survey";

export type Role = "input" | "output" | "label" | "unused";

const HINTS: [Role, RegExp][] = [
  ["input", /^(in|inputs?)([_ \d]|$)|^x_?\d*$|^\(i\)|\{i\}$/i],
  ["output", /^(out|outputs?)([_ \d]|$)|^y_?\d*$|^\(o\)|\{o\}$/i],
  ["input", /^(staff|employees|labou?r|capital|costs?|expenses)$/i],
  ["output", /^(loans|deposits|sales|revenues?|profits?)$/i],
];

export function holdsNumbers({ kind }: ColumnSurvey): boolean {
  return kind === "number" || kind === "empty";
}

/** A first proposal from the header, for the user to check. */
export function likelyRole(column: ColumnSurvey): Role {
  const hinted = holdsNumbers(column) && HINTS.find(([, hint]) => hint.test(column.name));
  return hinted ? hinted[0] : column.isLabel ? "label" : "unused";
}

/** There is only one label, so choosing it frees the column that had the role. */
export function withRole(roles: Role[], column: number, role: Role): Role[] {
  return roles.map((old, j) =>
    j === column ? role : old === "label" && role === old ? "unused" : old,
  );
}

/** The options that pick the marked columns from one table. */
export function roleOptions(columns: ColumnSurvey[], roles: Role[]): string {
  const keys = (role: Role): string =>
    columns.flatMap(({ key }, j) => (roles[j] === role ? [key] : [])).join(" ");
  return writeOptions([
    ["input_columns", keys("input")],
    ["output_columns", keys("output")],
    ["label_column", keys("label") || "none"],
  ]);
}
