import { isVoid, listed, shown, wrongInput } from "../../../../cells/cell";
import { numbersOf } from "../../../../cells/column-values";
import { nameKey } from "../../../../cells/names";
import { rowLabel, wrongCell, type Column, type Table } from "../../../../cells/table";
import { sum } from "../../../../numerics/statistics";
import { readPeriods } from "./period-column";
import { refuseOthers, type Migrations, type ReadingSettings } from "./reading-options";
import { labelsOf, ratingKey, ratingScale } from "./scale";
import { Tally } from "./tally";

// A matrix of counts or of probabilities, or one below the other for several periods.

export interface Matrix {
  table: Table;
  /** The ratings at the start, for each row of the table, and at the end, for each of `body`. */
  from: string[];
  to: string[];
  body: Column[];
  period?: Column;
  total?: Column;
}

const TOTALS = [
  "total",
  "totals",
  "grandtotal",
  "sum",
  "all",
  "n",
  "nj",
  "count",
  "obligors",
  "issuers",
  "firms",
];
const isTotal = (name: string): boolean => TOTALS.includes(nameKey(name));

const filledRows = ({ columns, rowCount }: Table): number[] =>
  Array.from({ length: rowCount }, (_, row) => row).filter((row) =>
    columns.some(({ cells }) => !isVoid(cells[row])),
  );

/** Stray text in a column of zeros must not hide a matrix, so that the message can name its cell. */
const areNumeric = (columns: Column[]): boolean =>
  columns.filter(({ kind }) => kind === "number" || kind === "empty").length > columns.length / 2;

/** Where a column at the left holds the very ratings that head the columns beside it. */
export function labelledMatrix(table: Table): Matrix | undefined {
  const { columns } = table;
  for (const s of [0, 1]) {
    const rest = columns.slice(s + 1);
    const body = rest.filter(({ name }) => !isTotal(name));
    const keys = new Set(body.map(({ name }) => ratingKey(name)));
    if (body.length < 2 || keys.size < body.length || keys.has("") || !areNumeric(rest)) continue;
    const from = labelsOf(table, columns[s]).map((label) =>
      label === "0" || isTotal(label) ? "" : label,
    );
    const sides = from.filter(Boolean).map(ratingKey);
    const repeats = s === 0 && columns[0].kind === "number" && new Set(sides).size < sides.length;
    if (repeats || sides.filter((key) => keys.has(key)).length <= sides.length / 2) continue;
    const total = rest.find(({ name }) => isTotal(name));
    return { table, from, to: body.map(({ name }) => name), body, period: columns[s - 1], total };
  }
  return undefined;
}

/** Where the ratings are not named alike on both sides, so that only its shape shows a matrix. */
export function bareMatrix(table: Table): Matrix | undefined {
  const side = table.columns.at(0)?.kind === "text" ? table.columns[0] : undefined;
  const body = table.columns.filter((column) => column !== side);
  const rows = filledRows(table);
  if (body.length < 2 || !areNumeric(body) || ![0, 1].includes(body.length - rows.length))
    return undefined;
  const sides = side && labelsOf(table, side);
  const isMisplaced = ({ name }: Column, k: number): boolean =>
    rows.some((row, j) => j !== k && ratingKey(sides?.[row] ?? "?") === ratingKey(name));
  if (body.some(isMisplaced)) return undefined;
  const to = body.map(({ name }, k) => sides?.[rows[k]] ?? (name || (sides ? "D" : String(k + 1))));
  if (new Set(to.map(ratingKey)).size < to.length) return undefined;
  const from = Array.from({ length: table.rowCount }, (_, row) => to[rows.indexOf(row)] ?? "");
  return { table, from, to, body };
}

/** Printed probabilities are rounded, so their rows add up only this well. */
const ROUNDED = 0.03;

/** The entries of each of the rows: counts as far as they can be had, and else probabilities. */
function entriesOf(
  { table, body, total }: Matrix,
  rows: number[],
): { entries: number[][]; counted: boolean; warnings: string[] } {
  const columns = body.map((column) => {
    const values = numbersOf(table, column);
    const odd = values.findIndex((value) => value < 0);
    if (odd >= 0)
      throw wrongCell(table, column, odd, "but a count or a probability is not negative.");
    return values;
  });
  const entries = rows.map((row) => columns.map((values) => values[row] || 0));
  const sums = entries.map(sum);
  const addUpTo = (unit: number, totals: number[]): boolean =>
    totals.every((value) => !value || Math.abs(value / unit - 1) <= ROUNDED);
  const unit = [1, 100].find((candidate) => addUpTo(candidate, sums));
  const totals = total && numbersOf(table, total);
  const firms = totals && rows.map((row) => totals[row] || 0);
  if (unit && firms && !addUpTo(unit, firms)) {
    return {
      entries: entries.map((row, i) => row.map((share) => Math.round((firms[i] * share) / unit))),
      counted: true,
      warnings: ["The counts are the probabilities times the numbers of firms, rounded."],
    };
  }
  if (entries.flat().every(Number.isInteger)) {
    const doubt =
      "Each row adds up to about 100. If these are percentages, add a column n with the numbers of firms.";
    return { entries, counted: true, warnings: unit === 100 ? [doubt] : [] };
  }
  if (unit)
    return {
      entries,
      counted: false,
      warnings: [
        "Without a column n of the numbers of firms, probabilities have no errors or tests.",
      ],
    };
  const odd = sums.findIndex((value) => !addUpTo(sums[0] > 10 ? 100 : 1, [value]));
  throw wrongInput(
    table.argument,
    `counts are whole numbers and probabilities add up to 1, but ${rowLabel(table, rows[odd])} adds up to ${shown(sums[odd])}. Select every column, also those of default and of withdrawn ratings.`,
  );
}

export function readMatrix(matrix: Matrix, settings: ReadingSettings): Migrations {
  const { table, from, to, period } = matrix;
  refuseOthers(settings, ["data"], "a matrix");
  const rows = [...from.keys()].filter((row) => from[row]);
  const { entries, counted, warnings } = entriesOf(matrix, rows);
  const isLeft = (key: string): boolean =>
    rows.some(
      (row, i) =>
        ratingKey(from[row]) === key &&
        to.some((end, k) => ratingKey(end) !== key && entries[i][k] > 0),
    );
  const scale = ratingScale(table.argument, to, { ordered: true, isLeft }, settings);
  const { places, names } = readPeriods(table, period);
  if (!counted && names.length > 1)
    throw wrongInput(
      table.argument,
      "probabilities of several periods cannot be pooled without the numbers of firms. Add a column n.",
    );
  const tally = new Tally(table.argument, scale, names);
  const seen = new Set<string>();
  // A period is often named only in its first row.
  let t = 0;
  rows.forEach((row, i) => {
    if (!Number.isNaN(places[row])) t = places[row];
    const [key, where] = [
      ratingKey(from[row]),
      `${rowLabel(table, row)} starts from ${shown(from[row])}`,
    ];
    if (!to.some((end) => ratingKey(end) === key))
      throw wrongInput(
        table.argument,
        `${where}, which is not among ${listed(to)}. If the starts run across, add "layout=rows".`,
      );
    if (seen.size === seen.add(`${t} ${key}`).size)
      throw wrongInput(
        table.argument,
        `${where} a second time. For several periods, name them in a column to the left.`,
      );
    to.forEach((end, k) => tally.add(t, scale.place(from[row]), scale.place(end), entries[i][k]));
  });
  return {
    ...tally.finish(`a matrix of ${counted ? "counts" : "probabilities"}`, warnings),
    counted,
  };
}
