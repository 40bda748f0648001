import {
  counted,
  isError,
  isMissing,
  isVoid,
  textOf,
  wrongInput,
  type Cell,
  type Range,
} from "../../../cells/cell";
import { hasPercentSigns, numbersOf } from "../../../cells/column-values";
import { labelKey } from "../../../cells/names";
import { columnLabel, columnList, wrongCell, type Column, type Table } from "../../../cells/table";
import { findLoanColumns, ROLES, type LoanSettings, type Role, type Roles } from "./loan-columns";

export const MOST_LOANS = 1_000_000;

export interface LoanRow {
  /** Its row among the data, from 0. */
  row: number;
  name: string;
  pd: number;
  exposure: number;
  lgd: number;
  /** NaN where it has none of its own. */
  correlation: number;
  sector: string;
  count: number;
}

export interface Loans {
  rows: LoanRow[];
  rowCount: number;
  /** The columns in use, in words. */
  reading: string;
  warnings: string[];
}

/** A column of shares, with NaN for a blank. */
function sharesOf(table: Table, column: Column, role: Role, { units }: LoanSettings): Float64Array {
  const given = numbersOf(table, column);
  const inPercent = units === "percent" && !hasPercentSigns(column);
  if (inPercent && role !== "pd" && given.some((x) => x > 0) && !given.some((x) => x > 1)) {
    throw wrongInput(
      "units",
      `${columnLabel(table, column)} has no value above 1, so it is hardly in percent. Write all the rates in one unit.`,
    );
  }
  const shares = inPercent ? given.map((x) => x / 100) : given;
  const odd = shares.findIndex((x) => x < 0 || x > 1 || (x === 1 && role === "correlation"));
  if (odd < 0) return shares;
  const mend =
    !inPercent && shares[odd] > 1 && shares[odd] <= 100
      ? ' If these are percentages, add "units=percent".'
      : "";
  throw wrongCell(
    table,
    column,
    odd,
    `but it must be from 0 to ${role === "correlation" ? "below " : ""}100%.${mend}`,
  );
}

function loanWarnings(
  table: Table,
  roles: Roles,
  rows: LoanRow[],
  settings: LoanSettings,
): string[] {
  const used = Object.values(roles);
  const unread = table.columns.filter(
    (column) => column.kind === "number" && !used.includes(column),
  );
  const zeros = (of: (loan: LoanRow) => number): number =>
    rows.filter((loan) => of(loan) === 0).length;
  const names = rows.map(({ name }) => labelKey(name)).filter(Boolean);
  const repeats = names.length - new Set(names).size;
  const idle = zeros(({ pd, exposure, lgd }) => pd * exposure * lgd);
  return [
    !roles.exposure && "There is no column of exposures, so each is 1.",
    !roles.recovery &&
      !roles.lgd &&
      settings.recovery === undefined &&
      "There is no column of recoveries, so nothing is recovered.",
    unread.length > 0 && `These columns are not used: ${columnList(table, unread)}.`,
    idle > 0 && `${counted(idle, "row")} cannot lose anything. Check that no blank was read as 0.`,
    zeros(({ correlation }) => correlation) > 0 &&
      "Some loans have an asset correlation of 0. Check that no blank was read as 0.",
    repeats > 0 &&
      `Names repeat in ${counted(repeats, "row")}, but each row defaults on its own. Add up the loans of one borrower.`,
    rows.filter(({ pd }) => pd > 0.3).length > rows.length / 3 &&
      settings.units !== "percent" &&
      'Many default probabilities are above 30%. If they are percentages, add "units=percent".',
  ].filter((warning) => warning !== false);
}

export function readLoans(argument: string, range: Range, settings: LoanSettings): Loans {
  const { table, roles } = findLoanColumns(argument, range, settings);
  const { pd, exposure, recovery, lgd, sector, count, label } = roles;
  if (!pd)
    throw wrongInput(
      argument,
      `no column is called pd among ${columnList(table)}. Rename one, or add "pd_column=" and its header.`,
    );
  const shares = (role: Role): Float64Array | undefined =>
    roles[role] && sharesOf(table, roles[role], role, settings);
  const [pds, recoveries, lgds, correlations] = (
    ["pd", "recovery", "lgd", "correlation"] as const
  ).map(shares);
  const [exposures, counts] = [exposure, count].map((column) => column && numbersOf(table, column));
  const severity = lgd ?? recovery;
  const isBlank = (cell: Cell): boolean => isVoid(cell) || isMissing(cell);
  const filled = Object.values(roles).filter((column) => column !== undefined);

  const rows: LoanRow[] = [];
  let defaulted = 0;
  for (let row = 0; row < table.rowCount; row++) {
    if (filled.every(({ cells }) => isBlank(cells[row]))) continue;
    const need = (column: Column | undefined, holds: boolean, rule: string): void => {
      if (column && !holds) throw wrongCell(table, column, row, rule);
    };
    const loan = {
      row,
      name: label && !isBlank(label.cells[row]) ? textOf(label.cells[row]) : "",
      pd: pds?.[row] ?? NaN,
      exposure: exposures?.[row] ?? 1,
      lgd: lgds?.[row] ?? 1 - (recoveries?.[row] ?? NaN),
      correlation: correlations?.[row] ?? NaN,
      sector: sector ? textOf(sector.cells[row]) : "",
      count: counts?.[row] ?? 1,
    };
    need(
      pd,
      loan.pd >= 0,
      "but every loan needs a default probability. Fill it in, or leave out the row.",
    );
    need(
      pd,
      loan.pd === 0 || loan.pd >= 1e-12,
      "but a default probability is 0 or at least 1E-12.",
    );
    need(
      exposure,
      loan.exposure >= 0 && loan.exposure < 1e100,
      "but every loan needs an exposure of 0 or more.",
    );
    need(
      count,
      Number.isInteger(loan.count) && loan.count >= 1,
      "but a count of loans is a whole number from 1.",
    );
    need(
      sector,
      !sector || !(sector.cells[row] === null || isError(sector.cells[row])),
      "but every loan needs a sector.",
    );
    need(
      lgd,
      !(Math.abs(loan.lgd + (recoveries?.[row] ?? NaN) - 1) > 1e-6),
      'which does not fit its recovery. Pick one with "lgd_column=" or "recovery_column=".',
    );
    if (Number.isNaN(loan.lgd)) {
      need(
        severity,
        settings.recovery !== undefined,
        'but every loan needs one. Fill it in, or add "recovery=" for the blanks.',
      );
      loan.lgd = 1 - (settings.recovery ?? 0);
      defaulted++;
    }
    rows.push(loan);
  }
  const total = rows.reduce((loans, loan) => loans + loan.count, 0);
  if (total === 0 || total > MOST_LOANS)
    throw wrongInput(
      argument,
      `found ${counted(total, "loan")}, but there must be 1 to ${counted(MOST_LOANS, "loan")}.`,
    );
  if (settings.recovery !== undefined && defaulted === 0)
    throw wrongInput(
      "recovery",
      "every loan has one of its own. Leave out this option, or that column.",
    );
  const reading = ROLES.flatMap((role) =>
    roles[role] ? [`${role} in ${columnLabel(table, roles[role])}`] : [],
  );
  return {
    rows,
    rowCount: table.rowCount,
    reading: reading.join(", "),
    warnings: loanWarnings(table, roles, rows, settings),
  };
}
