import {
  counted,
  isMissing,
  textOf,
  wrongInput,
  type Range,
  type Value,
} from "../../../cells/cell";
import { nameKey } from "../../../cells/names";
import { readSeries, valuesOf, type Series } from "../../../cells/series";
import { findColumn, wrongCell, type Column } from "../../../cells/table";
import { timeOrder } from "../../../cells/time-order";
import { MOST_GROUPS, MOST_POINTS, type PcaSettings } from "./pca-options";

export interface CurveGroup {
  name: string | number;
  /** Oldest first, with the date or label of each. */
  curves: number[][];
  labels: Value[];
}

export interface Curves {
  /** Ascending. Undefined where nothing says where the columns lie. */
  points?: number[];
  /** What the tables call each point. */
  names: (string | number)[];
  groups: CurveGroup[];
  /** The curves that have a gap, or that the quotes do not give. */
  skipped: number;
}

const YEARS: Record<string, number> = { d: 1 / 365, w: 7 / 365, m: 1 / 12, y: 1 };

const rises = (values: number[]): boolean =>
  values.every((value, i) => (i ? value > values[i - 1] : !Number.isNaN(value)));

/** From headers like 0.95, m095, 30d or 2Y. */
function pointsIn(columns: Column[]): number[] | undefined {
  const points = columns.map(({ name }) => {
    const [, digits, unit = ""] = /(\d+(?:[.,]\d+)?)\s*([dwmy])?\D*$/i.exec(name) ?? [];
    return digits ? Number(digits.replace(",", ".")) * (YEARS[unit.toLowerCase()] ?? 1) : NaN;
  });
  return rises(points) ? points : undefined;
}

function sideBySide(argument: string, columns: Column[], given?: number): Column[][] {
  const keys = columns.map(({ name }) => nameKey(name));
  const period = keys[0] ? keys.indexOf(keys[0], 1) : -1;
  const repeats =
    period > 1 && keys.length % period === 0 && keys.every((key, j) => key === keys[j % period]);
  const count = given ?? (repeats ? keys.length / period : 1);
  const width = columns.length / count;
  if (!Number.isInteger(width))
    throw wrongInput(
      "groups",
      `${counted(columns.length, "column")} do not make ${count} equal groups.`,
    );
  if (width < 2 || width > MOST_POINTS)
    throw wrongInput(
      argument,
      `a curve needs from 2 to ${MOST_POINTS} columns of numbers, but has ${width}.`,
    );
  return Array.from({ length: count }, (_, g) => columns.slice(g * width, (g + 1) * width));
}

function groupOf(
  series: Series,
  name: CurveGroup["name"],
  settings: PcaSettings,
): CurveGroup & { skipped: number } {
  const { data, key } = series;
  const values = data.map((column) => valuesOf(series, column, settings.zeros));
  const rows = timeOrder(series, settings).rows.filter((row) =>
    values.some((column) => !Number.isNaN(column[row])),
  );
  // No volatility is zero, so among levels a zero is a blank. A row of zeros without a label is one too.
  const levels =
    settings.zeros !== "value" && values.every((column) => column.every((value) => !(value < 0)));
  const blank = (row: number): boolean =>
    values.every((column) => column[row] === 0) &&
    (levels || (key !== undefined && isMissing(key.cells[row])));
  const filled = rows.filter((row) => !blank(row));
  const whole = filled.filter((row) =>
    values.every((column) => !Number.isNaN(column[row]) && !(levels && column[row] === 0)),
  );
  return {
    name,
    curves: whole.map((row) => values.map((column) => column[row])),
    labels: whole.map((row) => key?.cells[row] ?? row + 1),
    skipped: filled.length - whole.length,
  };
}

/** Each group sees the whole table with the others' rows blank, so that errors name the right row. */
function stacked(series: Series, by: Column): [CurveGroup["name"], Series][] {
  const { table, data, key } = series;
  const nameless = by.cells.findIndex(
    (cell, row) =>
      isMissing(cell) && data.some(({ cells }) => cells[row] && !isMissing(cells[row])),
  );
  if (nameless >= 0) throw wrongCell(table, by, nameless, "but that row has data. Give its group.");
  const names = [...new Set(by.cells.filter((cell) => !isMissing(cell)).map(textOf))];
  if (names.length > MOST_GROUPS)
    throw wrongInput(
      "group_column",
      `found ${names.length} groups, but the limit is ${MOST_GROUPS}.`,
    );
  return names.map((name) => {
    const own = (column: Column): Column => ({
      ...column,
      cells: column.cells.map((cell, row) => (textOf(by.cells[row]) === name ? cell : null)),
    });
    return [
      Number.isNaN(Number(name)) ? name : Number(name),
      { ...series, data: data.map(own), key: key && own(key) },
    ];
  });
}

/** A header of plain numbers looks like a curve, but one far from all others. */
function refuseNumericHeader(argument: string, [first, ...rest]: number[][]): void {
  const far = first.filter((value, j) => {
    const [low, high] = [Math.min, Math.max].map((pick) =>
      rest.reduce((end, curve) => pick(end, curve[j]), rest[0][j]),
    );
    return Math.max(value - high, low - value) > high - low;
  });
  if (rises(first) && far.length > first.length / 2)
    throw wrongInput(
      argument,
      'the first row looks like the points of the curves. Leave it out, and give them with "points=".',
    );
}

/** A row for each curve. Groups stand side by side, or below each other with a column of their names. */
export function readCurveTable(argument: string, range: Range, settings: PcaSettings): Curves {
  const read = readSeries(argument, range, settings);
  const by = findColumn(read.table, "group", settings.group_column, ["group", "maturity"]);
  const series = {
    ...read,
    data: read.data.filter((column) => column !== by),
    key: read.key === by ? undefined : read.key,
  };
  if (by && settings.groups)
    throw wrongInput("groups", "a column names the groups already. Leave it out.");
  const blocks = sideBySide(argument, series.data, by ? 1 : settings.groups);
  const parts = by
    ? stacked(series, by)
    : blocks.map((data, g): [number, Series] => [g + 1, { ...series, data }]);
  const groups = parts.map(([name, part]) => groupOf(part, name, settings));
  if (!read.table.hasHeader && groups[0].curves.length > 10)
    refuseNumericHeader(argument, groups[0].curves);
  const [columns] = blocks;
  const { points } = settings;
  if (points && (points.length !== columns.length || !rises(points)))
    throw wrongInput(
      "points",
      `give ${columns.length} rising numbers, one for each column of a curve.`,
    );
  return {
    points: points ?? pointsIn(columns),
    names:
      points ??
      columns.map(({ name }, j) =>
        name && Number.isNaN(Number(name)) ? name.toLowerCase() : name ? Number(name) : j + 1,
      ),
    groups,
    skipped: groups.reduce((total, { skipped }) => total + skipped, 0),
  };
}
