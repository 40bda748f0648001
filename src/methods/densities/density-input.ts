import { counted, shown, wrongInput, type Range } from "../../cells/cell";
import { numbersOf } from "../../cells/column-values";
import {
  blankRowsWithout,
  columnList,
  findColumn,
  readTable,
  tableOptions,
  wrongCell,
  type Column,
  type Table,
  type TableSettings,
} from "../../cells/table";
import { cumulativeMass, tableMass, type DensityTable } from "../../models/densities/density-table";

// Reads a table of strike, density and perhaps cdf, as SPD returns it.

export const densityOptions = tableOptions;

export interface GivenDensity extends DensityTable {
  /** The table starts, or stops, where there still is mass. */
  cutBelow: boolean;
  cutAbove: boolean;
  /** The cdf was given. Otherwise it starts at zero. */
  hasCdf: boolean;
}

const FEWEST_ROWS = 3;
/** Local smoothers miss a mass of one by some percent. More than this is another kind of table. */
const MASS_TOLERANCE = 0.2;
/** An end above this share of the peak is not the end of the density. */
const OPEN_END = 2e-3;

export const roughly = (x: number): string => shown(Number(x.toPrecision(4)));

function findColumns(table: Table): { strike: Column; density: Column; cdf?: Column } {
  const [strike, density, cdf, ...more] = table.hasHeader
    ? [
        findColumn(table, "strike", undefined, ["strike", "strikes", "price", "level", "k", "x"]),
        findColumn(table, "density", undefined, ["density", "pdf", "spd", "rnd"]),
        findColumn(table, "cdf", undefined, ["cdf", "cumulative"]),
      ]
    : table.columns;
  if (strike && density && more.length === 0) return { strike, density, cdf };
  throw wrongInput(
    table.argument,
    `it needs the columns strike, density and perhaps cdf, as SPD returns them, but has ${columnList(table)}.`,
  );
}

function readDensity(argument: string, range: Range, settings: TableSettings): GivenDensity {
  const table = readTable(argument, range, settings);
  const columns = findColumns(table);
  blankRowsWithout(table, columns.strike);
  const used = [columns.strike, columns.density, ...(columns.cdf ? [columns.cdf] : [])];
  const values = used.map((column) => numbersOf(table, column));
  // A grid may start at a price of zero, which reads as a blank and holds no mass.
  const rows = Array.from(values[0].keys()).filter((row) => !Number.isNaN(values[0][row]));
  rows.sort((a, b) => values[0][a] - values[0][b]);
  values[0].forEach((strike, row) => {
    const blank = Number.isNaN(strike) ? -1 : values.findIndex((list) => Number.isNaN(list[row]));
    if (blank >= 0) throw wrongCell(table, used[blank], row, "but that row has a strike.");
    if (Number.isNaN(strike) && values[1][row])
      throw wrongCell(table, used[0], row, "but that row has a density. Give a strike above zero.");
    if (strike < 0) throw wrongCell(table, used[0], row, "but strikes must be positive.");
  });
  const repeated = rows.find((row, i) => values[0][row] === values[0][rows[i - 1]]);
  if (repeated !== undefined)
    throw wrongCell(table, used[0], repeated, "which comes twice. Keep one row for each strike.");
  if (rows.length < FEWEST_ROWS) {
    throw wrongInput(
      argument,
      `found ${counted(rows.length, "strike")}, but a density needs at least ${FEWEST_ROWS}. Select the whole table.`,
    );
  }
  const [strikes, density, cdf] = values.map((list) => Float64Array.from(rows, (row) => list[row]));
  return checked(argument, strikes, density, cdf);
}

function checked(
  argument: string,
  strikes: Float64Array,
  density: Float64Array,
  given: Float64Array | undefined,
): GivenDensity {
  const integral = cumulativeMass(strikes, density, given?.[0]);
  const table = { strikes, density, cdf: given ?? integral };
  const apart = integral.findIndex((value, i) => Math.abs(value - table.cdf[i]) > 0.02);
  if (apart >= 0) {
    throw wrongInput(
      argument,
      `at strike ${roughly(strikes[apart])} the cdf is ${roughly(table.cdf[apart])}, but the density adds up to ${roughly(integral[apart])}. Mend it, or select strike and density alone.`,
    );
  }
  const peak = density.reduce((most, value) => Math.max(most, value), 0);
  const last = strikes.length - 1;
  const mass = tableMass(table);
  const whole = Math.abs(mass - 1) < 1e-4;
  const cutBelow = !whole && (given ? given[0] > 1e-4 : density[0] > OPEN_END * peak);
  const cutAbove = !whole && density[last] > OPEN_END * peak;
  if (!(mass > (cutBelow || cutAbove ? 0 : 1 - MASS_TOLERANCE) && mass < 1 + MASS_TOLERANCE)) {
    throw wrongInput(
      argument,
      `its mass is ${roughly(mass)}, not 1. If these are probabilities, divide them by the distance between strikes.`,
    );
  }
  return { ...table, cutBelow, cutAbove, hasCdf: given !== undefined };
}

function describeDensity(table: GivenDensity): string {
  const { strikes } = table;
  return `${counted(strikes.length, "strike")} from ${roughly(strikes[0])} to ${roughly(strikes[strikes.length - 1])}, mass ${roughly(tableMass(table))}`;
}

export const densityInput = { read: readDensity, describe: describeDensity };

/** What a result that rests on the whole table should say of it. */
export function densityWarnings(table: GivenDensity): string[] {
  const mass = tableMass(table);
  return [
    ...(Math.abs(mass - 1) > 0.002 ? [`The table's mass is ${roughly(mass)}, not 1.`] : []),
    ...(table.density.some((value) => value < 0) ? ["The density is negative in places."] : []),
  ];
}
