import { Random } from "../../src/numerics/random";
import reference from "../reference/credit_portfolio.json";

/** The book whose exact law is in the reference, with its factors' correlations. */
export const exactBook = [
  [
    ["sector", "pd", "exposure", "recovery", "correlation", "count"],
    ...reference.book.map(([sector, pd, loss, rho, count]) => [
      ["x", "y"][sector],
      pd,
      2 * loss,
      0.5,
      rho,
      count,
    ]),
  ],
  [
    [null, "x", "y"],
    ["x", 1, 0.4],
    ["y", 0.4, 1],
  ],
];

/** Each loan with its own probability (2% on average), exposure, recovery and one of ten sectors. */
export function simulatedBook(size: number): any[][] {
  const random = new Random(1);
  const rows = Array.from({ length: size }, () => [
    Math.min(0.01 * Math.exp(1.2 * random.normal()), 0.5),
    1000 * Math.exp(random.normal()),
    0.2 + 0.5 * random.uniform(),
    `S${Math.floor(10 * random.uniform())}`,
  ]);
  return [["pd", "exposure", "recovery", "sector"], ...rows];
}
