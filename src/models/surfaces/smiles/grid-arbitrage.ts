import { timeValue } from "../../options/black";
import type { SmilePoint } from "./smile-point";

/** Of the forward. Smaller gains are rounding. */
const NEGLIGIBLE = 1e-9;

/** Undiscounted, in units of the forward. */
function callValue({ moneyness, maturity, volatility }: SmilePoint): number {
  const time = timeValue(Math.abs(Math.log(moneyness)), volatility * Math.sqrt(maturity));
  return Math.max(1 - moneyness, 0) + Math.sqrt(moneyness) * time;
}

/**
 * How many points of a grid, with a row for each maturity, allow arbitrage against their neighbours.
 * This goes by the prices that the volatilities give, and trusts no estimated derivative.
 */
export function gridArbitrage(rows: (SmilePoint | undefined)[][]): {
  strike: number;
  calendar: number;
} {
  const calls = rows.map((row) => row.map((point) => (point ? callValue(point) : NaN)));
  const counts = { strike: 0, calendar: 0 };
  rows.forEach((row, j) =>
    row.forEach((point, i) => {
      if (!point) return;
      const [left, call, right] = [calls[j][i - 1], calls[j][i], calls[j][i + 1]];
      const before = point.moneyness - (row[i - 1]?.moneyness ?? NaN);
      const after = (row[i + 1]?.moneyness ?? NaN) - point.moneyness;
      const butterfly = call - (after * left + before * right) / (before + after);
      if ([call - left, left - call - before, butterfly].some((gain) => gain > NEGLIGIBLE))
        counts.strike++;
      if (j > 0 && calls[j - 1][i] - call > NEGLIGIBLE) counts.calendar++;
    }),
  );
  return counts;
}
