import { isMissing, isVoid, textOf, type Range } from "./cell";
import { nameKey } from "./names";
import { columnOption, type Settings } from "./option";
import { countsRows, LABEL_HEADERS } from "./series";
import {
  blankRowsWithout,
  namedColumn,
  readTable,
  tableOptions,
  type Column,
  type Table,
} from "./table";

export const unitOptions = {
  ...tableOptions,
  label_column: columnOption('The column that names the rows and is not data; or "none".'),
};

/** A table with one row per firm, branch or other unit. */
export interface Units {
  table: Table;
  label?: Column;
  /** Every other column, of whatever kind. */
  data: Column[];
}

const UNITS = "firm company unit dmu branch fund bank site farm farmer school hospital".split(" ");

export const UNIT_HEADERS = [
  ...LABEL_HEADERS,
  ...UNITS.flatMap((unit) => [unit, `${unit}id`]),
  "ticker",
];

function isLabel(column: Column, table: Table): boolean {
  const filled = column.cells.filter((cell) => !isVoid(cell) && !isMissing(cell));
  const whole = column.kind !== "number" || filled.every((cell) => Number.isInteger(Number(cell)));
  if (UNIT_HEADERS.includes(nameKey(column.name))) return whole;
  if (column.kind === "number") {
    const others = table.columns.some((other) => other !== column && other.kind === "number");
    return column === table.columns[0] && others && countsRows(column);
  }
  // Text that repeats a lot is a category.
  return column.kind !== "empty" && new Set(filled.map(textOf)).size > 0.9 * filled.length;
}

/** With `elsewhere`, a `label_column` that this range lacks may be in the range paired with it. */
export function readUnits(
  argument: string,
  range: Range,
  settings: Settings<typeof unitOptions>,
  elsewhere = false,
): Units {
  const table = readTable(argument, range, settings);
  const { columns } = table;
  const chosen = settings.label_column;
  let label: Column | undefined;
  if (chosen === undefined)
    label = columns.length > 1 ? columns.find((column) => isLabel(column, table)) : undefined;
  else if (nameKey(chosen) === "none") label = undefined;
  else if (!elsewhere || columns.some(({ name }) => nameKey(name) === nameKey(chosen)))
    label = namedColumn(table, "label_column", chosen);
  if (label && label.cells.lastIndexOf(0) > 0) blankRowsWithout(table, label);
  return { table, label, data: columns.filter((column) => column !== label) };
}
