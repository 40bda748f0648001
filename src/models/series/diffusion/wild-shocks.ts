import type { Random } from "../../../numerics/random";

/**
 * The wild bootstrap: at each time the shock itself or its mirror image, so that turbulent times
 * stay turbulent. The image is the shock of the opposite rank, since a change of sign would lose
 * the skewness, and tests on skewed noise would reject twice too often.
 */
export function wildShocks(shocks: Float64Array, random: Random): (t: number) => number {
  const order = Array.from(shocks.keys()).sort((a, b) => shocks[a] - shocks[b]);
  const images = new Float64Array(shocks.length);
  order.forEach((t, rank) => (images[t] = shocks[order[order.length - 1 - rank]]));
  return (t) => (random.uniform() < 0.5 ? shocks[t] : images[t]);
}
