import { type Range } from "../../../cells/cell";
import { tableUnderHeaders } from "../../../cells/known-headers";
import { nameKey } from "../../../cells/names";
import {
  choiceOption,
  columnOption,
  numberOption,
  readingOption,
  type Settings,
} from "../../../cells/option";
import { countsRows } from "../../../cells/series";
import { findColumn, readTable, tableOptions, type Column, type Table } from "../../../cells/table";
import { UNIT_HEADERS } from "../../../cells/units";
import { probabilitySlip } from "../probability";

export const loanOptions = {
  recovery: numberOption({
    help: "The share recovered in default, for loans without one of their own.",
    otherwise: "0 where the loans have no such column",
    min: 0,
    max: 1,
    slip: probabilitySlip,
  }),
  pd_column: columnOption("The column of default probabilities."),
  exposure_column: columnOption("The column of exposures at default."),
  recovery_column: columnOption("The column of recovery rates."),
  lgd_column: columnOption(
    "The column of losses given default, as shares, in place of recovery rates.",
  ),
  sector_column: columnOption("The column of sectors."),
  correlation_column: columnOption("The column of the loans' own asset correlations."),
  count_column: columnOption("The column that says for how many like loans a row stands."),
  label_column: columnOption("The column that names the loans."),
  units: readingOption(
    choiceOption(["decimal", "percent"], {
      help: "Whether the loans' probabilities, recoveries and correlations are like 0.02 or like 2.",
      otherwise: "decimal",
    }),
  ),
  ...tableOptions,
};

export type LoanSettings = Settings<typeof loanOptions>;

const withPercent = (headers: string[]): string[] =>
  headers.flatMap((h) => [h, `${h}%`, `${h}pct`]);

const HEADERS = {
  pd: withPercent([
    "pd",
    "defaultprobability",
    "probabilityofdefault",
    "probability",
    "prob",
    "edf",
    "defaultrate",
  ]),
  exposure: [
    "exposure",
    "ead",
    "exposureatdefault",
    "balance",
    "outstanding",
    "amount",
    "loanamount",
    "notional",
    "principal",
  ],
  recovery: withPercent(["recovery", "recoveryrate", "rr"]),
  lgd: withPercent(["lgd", "lossgivendefault", "severity"]),
  sector: ["sector", "industry", "segment", "factor", "group", "region", "country"],
  correlation: withPercent(["correlation", "assetcorrelation", "rho", "rsquared", "r2"]),
  count: ["count", "loans", "numberofloans", "obligors"],
  label: [
    "borrower",
    "obligor",
    "counterparty",
    "issuer",
    "customer",
    "loan",
    "loanid",
    ...UNIT_HEADERS,
  ],
};

export type Role = keyof typeof HEADERS;
export type Roles = Partial<Record<Role, Column>>;
export const ROLES = Object.keys(HEADERS) as Role[];

/** Without a header: numbers are pd, exposure and recovery in turn, and text that repeats is the sector. */
function rolesByPlace({ columns }: Table): Roles {
  const numeric = columns.filter(({ kind }) => kind === "number");
  const numbered =
    numeric.length > 1 && numeric[0].cells.some((c) => Number(c) > 1) && countsRows(numeric[0]);
  const [pd, exposure, recovery] = numeric.slice(Number(numbered));
  const texts = columns.filter(({ kind }) => kind === "text");
  const sector = texts.findLast(({ cells }) => new Set(cells).size < cells.length);
  return { pd, exposure, recovery, sector, label: texts.find((text) => text !== sector) };
}

function findRoles(table: Table, settings: LoanSettings): Roles {
  const placed = table.hasHeader ? {} : rolesByPlace(table);
  const roles: Roles = {};
  const chosen = (role: Role): string | undefined => settings[`${role}_column`];
  for (const role of ROLES.filter(chosen)) roles[role] = findColumn(table, role, chosen(role), []);
  const taken = Object.values(roles);
  for (const role of ROLES.filter((other) => !chosen(other))) {
    const column = findColumn(table, role, undefined, HEADERS[role]) ?? placed[role];
    const replaced =
      (role === "recovery" && chosen("lgd")) || (role === "lgd" && chosen("recovery"));
    if (column && !taken.includes(column) && !replaced) roles[role] = column;
  }
  return roles;
}

/** The table of loans, and the role of each of its columns. */
export function findLoanColumns(
  argument: string,
  range: Range,
  settings: LoanSettings,
): { table: Table; roles: Roles } {
  const known = new Set([
    ...Object.values(HEADERS).flat(),
    ...ROLES.map((role) => nameKey(settings[`${role}_column`] ?? "pd")),
  ]);
  const pdHeaders = [...HEADERS.pd, nameKey(settings.pd_column ?? "pd")];
  // A sector may be called "Bank" or "Industry", so only the header of the probabilities marks a header row.
  const headed = tableUnderHeaders(argument, range, (text) => known.has(nameKey(text)), settings);
  const table = headed?.columns.some(({ name }) => pdHeaders.includes(nameKey(name)))
    ? headed
    : readTable(argument, range, settings);
  return { table, roles: findRoles(table, settings) };
}
