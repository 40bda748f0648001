import type { Range } from "../cells/cell";
import { isoDate } from "../cells/date-text";
import { ellipticalSampler } from "../models/copulas/elliptical";
import { studentFromScore } from "../numerics/student";
import { Random } from "../numerics/random";

/** The serial number of Monday, 3 January 2022. */
const FIRST_DAY = 44_564;

export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}

export function weekday(index: number): string {
  return isoDate(FIRST_DAY + index + 2 * Math.floor(index / 5));
}

/** Daily prices of three made-up assets, with t margins and a t copula. */
export function examplePrices(days: number): Range {
  const correlation = Float64Array.of(1, 0.6, 0.15, 0.6, 1, 0.3, 0.15, 0.3, 1);
  const draw = ellipticalSampler({ correlation, df: 5 }, new Random(7));
  const scales = [0.009, 0.013, 0.007];
  const scores = new Float64Array(3);
  let prices = [84.2, 131.5, 47.9];
  const rows: Range = [["date", "Equity", "Energy", "Gold"]];
  for (let day = 0; day < days; day++) {
    rows.push([weekday(day), ...prices.map((price) => rounded(price, 2))]);
    draw(scores);
    prices = prices.map(
      (price, j) => price * Math.exp(0.0003 + scales[j] * studentFromScore(scores[j], 4)),
    );
  }
  return rows;
}
