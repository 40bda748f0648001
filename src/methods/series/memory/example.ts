import type { Range } from "../../../cells/cell";
import { armaFilter } from "../../../models/series/memory/arfima";
import { FractionalNoise } from "../../../models/series/memory/arfima-likelihood";
import { Random } from "../../../numerics/random";
import { rounded, weekday } from "../../example-data";

/** A made-up daily series with long memory, and with the autoregression `ar` on top. */
export function exampleFactor(days: number, d: number, ar: number[], seed: number): Range {
  const random = new Random(seed);
  const shocks = Float64Array.from({ length: days }, () => 0.1 * random.normal());
  const values = armaFilter(ar, [], new FractionalNoise(d, days).colour(shocks));
  return [
    ["date", "factor"],
    ...Array.from(values, (value, day) => [weekday(day), rounded(value, 5)]),
  ];
}
