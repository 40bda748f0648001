import { FLAG_HEADERS, flagKey, usualDefault } from "../../../src/cells/default-flags";
import { nameKey } from "../../../src/cells/names";
import type { ColumnSurvey, TableSurvey } from "../../../src/cells/survey";
import { isBookkeeping } from "../../../src/methods/credit/ratio-columns";
import type { Argument } from "../../../src/workbook/arguments";
import type { Form } from "../../form";
import type { Source } from "../TableStep";

/** What each column of the table is for, by its position. */
export interface Roles {
  flag?: number;
  defaultValue?: string;
  year?: number;
  ratios: number[];
}

export function columnAt({ columns }: TableSurvey, position?: number): ColumnSurvey | undefined {
  return columns.find((column) => column.position === position);
}

/** A column's flags with their counts, as the fit will read them. */
export function flagsOf(column: ColumnSurvey | undefined): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [level, count] of column?.levels ?? []) {
    counts.set(flagKey(level), (counts.get(flagKey(level)) ?? 0) + count);
  }
  return counts;
}

export function flagCandidates({ columns }: TableSurvey): ColumnSurvey[] {
  return columns.filter((column) => flagsOf(column).size >= 2 && flagsOf(column).size <= 10);
}

function usualDefaultOf(column: ColumnSurvey | undefined): string | undefined {
  return usualDefault([...flagsOf(column).keys()], column?.name ?? "");
}

/** The columns that the formula takes for ratios unless it is told otherwise. */
function usualRatios({ columns }: TableSurvey, { flag, year }: Partial<Roles>): number[] {
  return columns
    .filter((column) => !column.isLabel && !isBookkeeping(column))
    .map(({ position }) => position)
    .filter((position) => position !== flag && position !== year);
}

export function withFlag(survey: TableSurvey, roles: Roles, flag: number | undefined): Roles {
  const ratios = roles.ratios.filter((position) => position !== flag);
  return { ...roles, flag, ratios, defaultValue: usualDefaultOf(columnAt(survey, flag)) };
}

export function guessRoles(survey: TableSurvey): Roles {
  const candidates = flagCandidates(survey);
  const flag =
    candidates.find(({ name }) => FLAG_HEADERS.includes(nameKey(name))) ??
    candidates.findLast((column) => usualDefaultOf(column) !== undefined);
  return withFlag(survey, { ratios: usualRatios(survey, {}) }, flag?.position);
}

/** The options that say what the formula would not find by itself. */
export function rolesAsOptions(survey: TableSurvey, roles: Roles): Form {
  const { flag, defaultValue = "", year, ratios } = roles;
  const picked = survey.columns.filter(({ position }) => ratios.includes(position));
  const isUsual =
    picked.map(({ position }) => position).join() === usualRatios(survey, roles).join();
  return {
    default_value: defaultValue === usualDefaultOf(columnAt(survey, flag)) ? "" : defaultValue,
    ratio_columns: isUsual ? "" : picked.map(({ key }) => key).join(" "),
    year_column: columnAt(survey, year)?.key ?? "",
  };
}

/** One column of the table, or one row where the variables lie in rows. */
export function columnArgument({ area, value, survey }: Source, position: number): Argument {
  const at = position - 1;
  return survey.across
    ? { area: { ...area, row: area.row + at, rows: 1 }, value: [value[at]] }
    : {
        area: { ...area, column: area.column + at, columns: 1 },
        value: value.map((row) => [row[at]]),
      };
}
