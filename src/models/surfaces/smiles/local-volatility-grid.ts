import { countBelow } from "../../../numerics/statistics";

/** The local volatilities of one time, by ascending price of the underlying. */
export interface LocalVolatilityRow {
  time: number;
  prices: Float64Array;
  volatilities: Float64Array;
}

/** By ascending time. Plain data, so it can cross threads. */
export type LocalVolatilityGrid = LocalVolatilityRow[];

function alongRow({ prices, volatilities }: LocalVolatilityRow, spot: number): number {
  const right = countBelow(prices, spot);
  if (right === 0) return volatilities[0];
  if (right === prices.length) return volatilities[right - 1];
  const share = (spot - prices[right - 1]) / (prices[right] - prices[right - 1]);
  return volatilities[right - 1] + share * (volatilities[right] - volatilities[right - 1]);
}

/** Linear in the spot and in time, and constant beyond the grid. */
export function localVolatilityFunction(
  grid: LocalVolatilityGrid,
): (spot: number, time: number) => number {
  const times = Float64Array.from(grid, ({ time }) => time);
  return (spot, time) => {
    const late = countBelow(times, time);
    if (late === 0) return alongRow(grid[0], spot);
    const before = alongRow(grid[late - 1], spot);
    if (late === times.length) return before;
    const share = (time - times[late - 1]) / (times[late] - times[late - 1]);
    return before + share * (alongRow(grid[late], spot) - before);
  };
}
