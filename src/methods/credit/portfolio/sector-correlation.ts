import {
  counted,
  isVoid,
  listed,
  shown,
  wrongInput,
  type Cell,
  type Range,
} from "../../../cells/cell";
import { labelKey, nameKey } from "../../../cells/names";
import type { TableSettings } from "../../../cells/table";
import { factorRoot, type Book } from "../../../models/credit/portfolio/book";
import { readGrid, type Grid } from "../../risk/sensitivities";
import type { LoanRow } from "./loan-input";

// The argument `correlation` of CREDIT_VAR: one number, one for each sector, or a matrix.

const MOST_SECTORS = 500;

/** Sectors may have numbers for names. Beside correlations, those stand out as whole and above one. */
function withCodesAsNames(range: Range): Range {
  const isCode = (cell: Cell): boolean => Number.isInteger(cell) && Number(cell) > 1;
  const areCodes = (line: Cell[]): boolean => {
    const numbers = line.filter((cell) => typeof cell === "number");
    return numbers.some(isCode) && numbers.every(Number.isInteger);
  };
  const top = range.findIndex((row) => row.filter((cell) => !isVoid(cell)).length > 1);
  if (top < 0) return range;
  const side = range[0].findIndex((_, j) => range.some((row) => !isVoid(row[j])));
  const across = areCodes(range[top].slice(side + 1));
  const down = areCodes(range.slice(top + Number(across)).map((row) => row[side]));
  const isName = (i: number, j: number): boolean => (across && i === top) || (down && j === side);
  const named = range.map((row, i) =>
    row.map((cell, j) =>
      isName(i, j) && typeof cell === "number" && cell ? `sector ${cell}` : cell,
    ),
  );
  return named.flat().some(isCode) ? range : named;
}

export function readCorrelation(argument: string, range: Range, settings: TableSettings): Grid {
  const grid = readGrid(argument, withCodesAsNames(range), settings);
  const odd = grid.rows.flat().find((value) => Math.abs(value) > 1);
  if (odd === undefined) return grid;
  throw wrongInput(
    argument,
    `found ${shown(odd)}, but a correlation is at most 1. Write 20% as 0.2.`,
  );
}

function placesOf(sectors: string[], names: string[] | undefined): number[] {
  if (!names)
    throw wrongInput(
      "correlation",
      "several values need the names of their sectors. Select those too.",
    );
  if (sectors[0] === "")
    throw wrongInput(
      "loans",
      'correlation names sectors, but no column is called sector. Add "sector_column=" and its header.',
    );
  const keys = names.map((name) => nameKey(name).replace(/^sector(?=\d)/, ""));
  return sectors.map((sector) => {
    const key = nameKey(sector).replace(/^sector(?=\d)/, "");
    const place = keys.indexOf(key);
    if (place >= 0 && keys.lastIndexOf(key) === place) return place;
    throw wrongInput(
      "correlation",
      `the sector ${shown(sector)} is ${place < 0 ? "missing" : "named twice"} among ${listed(names)}. Name each sector once.`,
    );
  });
}

/** In the order of the sectors. One triangle is enough. */
function matrixOf({ rows, rowNames, columnNames }: Grid, sectors: string[]): number[][] {
  const down = placesOf(sectors, rowNames ?? columnNames);
  const across = placesOf(sectors, columnNames ?? rowNames);
  return sectors.map((one, s) =>
    sectors.map((other, t) => {
      const pair = [rows[down[s]][across[t]], rows[down[t]][across[s]]];
      const [first, second = first] = pair.filter((value) => !Number.isNaN(value));
      if (Math.abs(first - second) <= 1e-9) return (first + second) / 2;
      const problem =
        first === undefined
          ? "blank. Fill it in"
          : `${shown(first)} on one side of the diagonal and ${shown(second)} on the other. Make the matrix symmetric`;
      throw wrongInput(
        "correlation",
        `the entry for ${shown(one)} and ${shown(other)} is ${problem}.`,
      );
    }),
  );
}

interface Dependence extends Pick<Book, "factors"> {
  /** The asset correlation within each sector; NaN where the loans must have their own. */
  within: number[];
}

function fromMatrix(matrix: number[][]): Dependence {
  const diagonal = matrix.map((row, s) => row[s]);
  const ofFactors = diagonal.every((value) => value === 1);
  const scaled = matrix.map((row, s) =>
    row.map((value, t) => (s === t ? 1 : value && value / Math.sqrt(diagonal[s] * diagonal[t]))),
  );
  const factors = scaled.flat().every(Number.isFinite) && factorRoot(scaled);
  if (factors) return { factors, within: ofFactors ? diagonal.map(() => NaN) : diagonal };
  throw wrongInput(
    "correlation",
    "no factors have these correlations: the matrix is not positive semidefinite. Lower the entries between sectors.",
  );
}

function dependenceOf(grid: Grid, sectors: string[], common: number | undefined): Dependence {
  const { rows, rowNames, columnNames } = grid;
  const [height, width] = [rows.length, rows[0].length];
  if (height > 1 && width > 1) {
    if (height !== width)
      throw wrongInput(
        "correlation",
        `found ${counted(height, "row")} and ${counted(width, "column")}. Select one number, one for each sector, or a square.`,
      );
    if (common !== undefined)
      throw wrongInput(
        "factor_correlation",
        "the matrix already says how the sectors are linked. Leave it out.",
      );
    return fromMatrix(matrixOf(grid, sectors));
  }
  if (common !== undefined && sectors.length === 1)
    throw wrongInput(
      "factor_correlation",
      'the loans have only one sector. Leave it out, or add "sector_column=".',
    );
  const values = rows.flat();
  const places =
    values.length === 1
      ? sectors.map(() => 0)
      : placesOf(sectors, width === 1 ? rowNames : columnNames);
  const within = places.map((place) => values[place]);
  const blank = within.findIndex(Number.isNaN);
  if (blank >= 0)
    throw wrongInput("correlation", `the entry for ${shown(sectors[blank])} is blank. Fill it in.`);
  return { factors: { common: common ?? 1 }, within };
}

/** The book without its copula, and the names of its sectors. */
export function linkLoans(
  rows: LoanRow[],
  grid: Grid,
  common: number | undefined,
): { book: Omit<Book, "df">; sectors: string[]; warnings: string[] } {
  const keys = rows.map(({ sector }) => labelKey(sector));
  const spelling = new Map(keys.map((key, i): [string, string] => [key, rows[i].sector]).reverse());
  const ordered = [...spelling.keys()].sort();
  const sectors = ordered.map((key) => spelling.get(key) ?? key);
  if (sectors.length > MOST_SECTORS)
    throw wrongInput(
      "loans",
      `found ${counted(sectors.length, "sector")}, but the limit is ${MOST_SECTORS}.`,
    );
  const { factors, within } = dependenceOf(grid, sectors, common);
  const odd = within.find((value) => value < 0 || value === 1);
  if (odd !== undefined)
    throw wrongInput(
      "correlation",
      `found ${shown(odd)}, but the asset correlation within a sector is from 0 to below 1.`,
    );
  const places = new Map(ordered.map((key, s) => [key, s]));
  const loans = rows.map(({ pd, exposure, lgd, correlation: own, count }, i) => {
    const sector = places.get(keys[i]) ?? 0;
    const correlation = Number.isNaN(own) ? within[sector] : own;
    return { pd, loss: exposure * lgd, correlation, sector, count };
  });
  if (loans.some(({ correlation }) => Number.isNaN(correlation))) {
    throw wrongInput(
      "correlation",
      "a matrix with ones on its diagonal links the sectors' factors, so every loan needs its own asset correlation in a column called correlation. Or give asset correlations, with those within each sector on the diagonal.",
    );
  }
  const warnings = [
    "common" in factors &&
      common === undefined &&
      sectors.length > 1 &&
      'All sectors share one factor, so spreading loans over them gains nothing. To change that, give a matrix or add "factor_correlation=".',
    !Number.isNaN(within[0]) &&
      rows.every(({ correlation }) => !Number.isNaN(correlation)) &&
      "Every loan has its own asset correlation, which replaces that of its sector.",
  ].filter((warning) => warning !== false);
  return { book: { loans, sectors: sectors.length, factors }, sectors, warnings };
}
