import type { Range } from "../../cells/cell";
import { logistic } from "../../models/credit/linear-models";
import { Random } from "../../numerics/random";
import { rounded } from "../example-data";

const SECTORS = ["industry", "trade", "building"];

/** Made-up firms with their default flag in the last column. Growth is risky at both extremes. */
export function exampleFirms(count: number, seed = 3): Range {
  const random = new Random(seed);
  const rows = Array.from({ length: count }, (_, i) => {
    const [profit, debt, growth, cash] = [0, 0, 0, 0].map(() => random.normal());
    const sector = Math.floor(3 * random.uniform());
    const leverage = 0.8 * debt - 0.4 * profit;
    const risk = -6 - 1.3 * profit + 1.8 * leverage + 1.5 * growth ** 2 + 0.6 * sector;
    return [
      `Firm ${i + 1}`,
      rounded(0.04 + 0.03 * Math.sinh(1.2 * profit), 4),
      rounded(0.6 * Math.exp(0.25 * leverage), 4),
      rounded(0.05 + 0.15 * growth, 4),
      i % 12 === 7 ? null : rounded(0.002 + 0.06 * Math.exp(0.9 * cash), 4),
      SECTORS[sector],
      Number(random.uniform() < logistic(risk)),
    ];
  });
  return [["firm", "ni_ta", "tl_ta", "sales_growth", "cash_ta", "sector", "default"], ...rows];
}

export function exampleSample(count: number, seed?: number): { ratios: Range; defaults: Range } {
  const table = exampleFirms(count, seed);
  return {
    ratios: table.map((row) => row.slice(0, -1)),
    defaults: table.map((row) => row.slice(-1)),
  };
}
