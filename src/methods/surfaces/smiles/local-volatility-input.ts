import { counted, shown, wrongInput, type Range } from "../../../cells/cell";
import { CHAIN_ROLES } from "../../../cells/chain-columns";
import { numbersOf } from "../../../cells/column-values";
import { maturitySlip } from "../../../cells/market-options";
import {
  blankRowsWithout,
  columnList,
  findColumn,
  readTable,
  wrongCell,
  type Column,
  type Table,
  type TableSettings,
} from "../../../cells/table";
import type { LocalVolatilityGrid } from "../../../models/surfaces/smiles/local-volatility-grid";
import { median } from "../../../numerics/statistics";

const HEADERS = {
  maturity: [...CHAIN_ROLES.maturity[1], "time"],
  strike: [...CHAIN_ROLES.strike[1], "spot"],
  volatility: ["localvolatility", "localvol", "lv"],
};
const SOURCE = 'Use the table of VOL_SURFACE with "output=local_volatility"';

function columnsOf(table: Table): Column[] {
  const columns = Object.entries(HEADERS).flatMap(
    ([role, headers]) => findColumn(table, role, undefined, headers) ?? [],
  );
  if (columns.length === 3) return columns;
  throw wrongInput(
    table.argument,
    `the columns maturity, strike and local_volatility are needed, but there are ${columnList(table)}. ${SOURCE}, and its header.`,
  );
}

/**
 * Reads the table `local_volatility` of VOL_SURFACE, or any with its three columns. Each maturity may
 * have its own strikes, and may lack values at its ends. `localVolatilityFunction` takes the result.
 */
export function readLocalVolatility(
  argument: string,
  range: Range,
  settings: Partial<TableSettings> = {},
): LocalVolatilityGrid {
  const table = readTable(argument, range, { layout: undefined, decimal: undefined, ...settings });
  const columns = columnsOf(table);
  blankRowsWithout(table, columns[1]);
  const [times, prices, values] = columns.map((column) => numbersOf(table, column));
  const byTime = new Map<number, number[]>();
  values.forEach((value, row) => {
    if (Number.isNaN(value) && Number.isNaN(times[row] + prices[row])) return;
    if (!(times[row] >= 0) || maturitySlip(times[row]))
      throw wrongCell(table, columns[0], row, "but maturities are years.");
    if (!(prices[row] > 0))
      throw wrongCell(table, columns[1], row, "but strikes must be positive.");
    if (value < 0) throw wrongCell(table, columns[2], row, "but volatilities cannot be negative.");
    if (!byTime.has(times[row])) byTime.set(times[row], []);
    byTime.get(times[row])?.push(row);
  });
  const typical = median(values.filter((value) => value > 0));
  if (!(typical < 5)) {
    throw wrongInput(
      argument,
      Number.isNaN(typical)
        ? `no row has a local volatility above zero. ${SOURCE}.`
        : `the local volatilities lie around ${shown(typical)}. Write 20% as 0.2.`,
    );
  }
  const known = (row: number): boolean => !Number.isNaN(values[row]);
  return [...byTime]
    .filter(([, rows]) => rows.some(known))
    .sort(([a], [b]) => a - b)
    .map(([time, all]) => {
      all.sort((a, b) => prices[a] - prices[b]);
      const rows = all.slice(all.findIndex(known), all.findLastIndex(known) + 1);
      rows.forEach((row, i) => {
        if (!known(row))
          throw wrongCell(
            table,
            columns[2],
            row,
            'a hole where the surface allows arbitrage. Fit it with "method=arbitrage_free".',
          );
        if (i > 0 && prices[row] === prices[rows[i - 1]])
          throw wrongCell(table, columns[1], row, "which this maturity has twice. Keep one.");
      });
      const of = (source: Float64Array): Float64Array =>
        Float64Array.from(rows, (row) => source[row]);
      return { time, prices: of(prices), volatilities: of(values) };
    });
}

export function describeLocalVolatility(grid: LocalVolatilityGrid): string {
  const count = grid.reduce((total, { prices }) => total + prices.length, 0);
  return `${counted(count, "local volatility", "local volatilities")} at ${counted(grid.length, "maturity", "maturities")}`;
}
