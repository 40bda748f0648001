import type { Range } from "../../../cells/cell";
import { Random } from "../../../numerics/random";
import { rounded, weekday } from "../../example-data";

/** A made-up weekly rate in percent, with a speed of 2, a mean of 4 and a volatility of 1.2 √Z. */
export function exampleRates(): Range {
  const random = new Random(5);
  const rows: Range = [["date", "rate"]];
  let rate = 4;
  for (let week = 0; week < 624; week++) {
    rows.push([weekday(5 * week - 2600), rounded(rate, 3)]);
    rate += (2 * (4 - rate)) / 52 + 1.2 * Math.sqrt(rate / 52) * random.normal();
  }
  return rows;
}
