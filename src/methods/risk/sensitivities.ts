import { Matrix } from "ml-matrix";
import { counted, isVoid, listed, shown, textOf, wrongInput, type Range } from "../../cells/cell";
import { numbersOf } from "../../cells/column-values";
import { kindOfCell } from "../../cells/layout";
import { nameKey } from "../../cells/names";
import type { Table, TableSettings } from "../../cells/table";

export const MOST_FACTORS = 500;

/** A vector or a matrix, with NaN for a blank. Unlike in a table, a row of zeros is data. */
export interface Grid {
  argument: string;
  rows: number[][];
  rowNames?: string[];
  columnNames?: string[];
}

export function readGrid(
  argument: string,
  range: Range,
  { decimal }: Pick<TableSettings, "decimal">,
): Grid {
  const isWord = (i: number, j: number): boolean => kindOfCell(range[i][j]) === "text";
  const [allRows, allColumns] = [[...range.keys()], [...range[0].keys()]];
  const side = allColumns.find((j) => range.some((row) => !isVoid(row[j]))) ?? 0;
  const firstNumber = range.findIndex((row) => row.some((cell) => kindOfCell(cell) === "number"));
  const top = firstNumber < 0 ? allRows : allRows.slice(0, firstNumber);
  const header = top.findLast((i) => allColumns.some((j) => j > side && isWord(i, j)));
  // A lone word above the numbers is a title.
  const isTitle = (i: number): boolean =>
    top.includes(i) && isWord(i, side) && range[i].every((cell, j) => j === side || cell === null);
  const below = allRows.filter((i) => i > (header ?? -1) && !isTitle(i));
  const labelled = allColumns.length > 1 && below.some((i) => isWord(i, side));
  const body = below.filter(
    (i) => !range[i].every((cell) => cell === null || (labelled && cell === 0)),
  );
  const columns = allColumns.filter((j) => {
    if (labelled && j === side) return false;
    if (header === undefined) return body.some((i) => range[i][j] !== null);
    return !isVoid(range[header][j]) || body.some((i) => !isVoid(range[i][j]));
  });
  const kept = new Set(body);
  const table: Table = {
    ...{ argument, decimal, columns: [], rowCount: range.length, firstRow: 1 },
    ...{ blanksAbove: 0, blanksBelow: 0, hasHeader: false, across: false },
  };
  const values = columns.map((j) => {
    const cells = range.map((row, i) => (kept.has(i) ? row[j] : null));
    return numbersOf(table, { name: "", position: j + 1, kind: "number", cells });
  });
  if (!values.some((column) => column.some(Number.isFinite)))
    throw wrongInput(argument, "the range holds no numbers. Select the cells with the numbers.");
  return {
    argument,
    rows: body.map((i) => values.map((column) => column[i])),
    rowNames: labelled ? body.map((i) => textOf(range[i][side])) : undefined,
    columnNames: header === undefined ? undefined : columns.map((j) => textOf(range[header][j])),
  };
}

export function describeGrid({ rows, rowNames, columnNames }: Grid): string {
  const names = rowNames || columnNames ? ", with names" : "";
  return `${counted(rows.length, "row")}, ${counted(rows[0].length, "column")}${names}`;
}

/** Where each factor stands among the names, or just in their order if either side has none. */
function placesOf(argument: string, names: string[] | undefined, factors: Factors): number[] {
  if (!names || !factors.names) return Array.from({ length: factors.count }, (_, j) => j);
  const keys = names.map(nameKey);
  return factors.names.map((name) => {
    const place = keys.indexOf(nameKey(name));
    if (place >= 0 && keys.lastIndexOf(nameKey(name)) === place) return place;
    throw wrongInput(
      argument,
      `the factor ${shown(name)} is ${place < 0 ? "missing" : "named twice"} among ${listed(names)}. Name each factor once.`,
    );
  });
}

interface Factors {
  count: number;
  names?: string[];
}

function vectorOf(grid: Grid): { values: number[]; names?: string[] } | undefined {
  const { rows, rowNames, columnNames } = grid;
  if (rows[0].length === 1) return { values: rows.map(([x]) => x), names: rowNames };
  return rows.length === 1 ? { values: rows[0], names: columnNames } : undefined;
}

function wrongSize({ argument, rows }: Grid, { count }: Factors): Error {
  return wrongInput(
    argument,
    `found ${counted(rows.length, "row")} and ${counted(rows[0].length, "column")}, but delta has ${counted(count, "factor")}. Select a square of that size.`,
  );
}

/** A blank takes the value across the diagonal, so one triangle is enough, or else `blank`. */
function symmetricOf(grid: Grid, factors: Factors, blank: number): Matrix {
  const { argument, rows, rowNames, columnNames } = grid;
  const down = placesOf(argument, rowNames ?? columnNames, factors);
  const across = placesOf(argument, columnNames ?? rowNames, factors);
  const at = (a: number, b: number): number => rows[down[a]][across[b]];
  const entries = down.map((_, a) =>
    across.map((_, b) => {
      const pair = [at(a, b), at(b, a)].filter((x) => !Number.isNaN(x));
      const [first = blank, second = first] = pair;
      const size = Math.abs(first) + Math.sqrt(Math.abs(at(a, a) * at(b, b)) || 0);
      if (Math.abs(first - second) <= 1e-6 * size) return (first + second) / 2;
      const [one, other] = [a, b].map((j) => (factors.names ? shown(factors.names[j]) : j + 1));
      const problem = pair.length
        ? `${shown(first)} on one side of the diagonal and ${shown(second)} on the other. Make the matrix symmetric`
        : "blank. Fill it in";
      throw wrongInput(argument, `the entry for factors ${one} and ${other} is ${problem}.`);
    }),
  );
  return new Matrix(entries);
}

export interface Sensitivities {
  delta: number[];
  gamma: Matrix;
  covariance: Matrix;
}

/** In the order of delta. A named covariance matrix may hold further factors. */
export function matchFactors(grids: Record<keyof Sensitivities, Grid>): Sensitivities {
  const delta = vectorOf(grids.delta);
  if (!delta || delta.values.some(Number.isNaN))
    throw wrongInput(
      "delta",
      "one row or column of numbers without blanks is needed. Write 0 for none.",
    );
  const count = delta.values.length;
  if (count > MOST_FACTORS)
    throw wrongInput("delta", `found ${count} factors, but the limit is ${MOST_FACTORS}.`);
  const isSquare = ({ rows }: Grid): boolean => rows.length === rows[0].length;
  const namesOf = (grid: Grid): string[] | undefined =>
    isSquare(grid) ? (grid.rowNames ?? grid.columnNames) : undefined;
  const { gamma, covariance } = grids;
  // Unnamed deltas follow the order of the first matrix that has names.
  const borrowed = [gamma, covariance].map(namesOf).find((names) => names?.length === count);
  const factors = { count, names: delta.names ?? (count > 1 ? borrowed : undefined) };
  placesOf("delta", delta.names, factors);

  const diagonal = vectorOf(gamma);
  if (diagonal ? diagonal.values.length !== count : !isSquare(gamma) || gamma.rows.length !== count)
    throw wrongSize(gamma, factors);
  const picked = delta.names !== undefined && namesOf(covariance) !== undefined;
  if (!isSquare(covariance) || (!picked && covariance.rows.length !== count))
    throw wrongSize(covariance, factors);
  return {
    delta: delta.values,
    gamma: diagonal
      ? Matrix.diag(placesOf("gamma", diagonal.names, factors).map((j) => diagonal.values[j] || 0))
      : symmetricOf(gamma, factors, 0),
    covariance: symmetricOf(covariance, factors, NaN),
  };
}
