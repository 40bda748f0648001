import { sum } from "../../../numerics/statistics";
import type { GhLaw } from "./law";

/**
 * The most likely skew Laplace law, which is the hyperbolic with δ = 0. Its likelihood has a kink
 * at every value, where Newton's method cannot settle; but the best μ is one of the values, and
 * the two rates follow from it in closed form. Undefined with under three distinct values.
 */
export function fitLaplace(ascending: Float64Array): GhLaw | undefined {
  const n = ascending.length;
  let [below, above] = [0, sum(ascending.map((x) => x - ascending[0]))];
  let best: { mu: number; left: number; right: number } | undefined;
  for (let i = 1; ascending[i] < ascending[n - 1]; i++) {
    const gap = ascending[i] - ascending[i - 1];
    below += i * gap;
    above -= (n - i) * gap;
    const [left, right] = [Math.sqrt(below / n), Math.sqrt(above / n)];
    if (left > 0 && right > 0 && (!best || left + right < best.left + best.right))
      best = { mu: ascending[i], left, right };
  }
  if (!best) return undefined;
  const { mu, left, right } = best;
  const [leftRate, rightRate] = [left, right].map((side) => 1 / (side * (left + right)));
  const [alpha, beta] = [(leftRate + rightRate) / 2, (leftRate - rightRate) / 2];
  return { lambda: 1, alpha, beta, delta: 0, mu };
}
