import type { Random } from "../../../numerics/random";
import { bracketIncreasing, findRoot } from "../../../numerics/roots";
import { iotaOf, type GhLaw } from "./law";

/**
 * Draws μ + βW + √W·Z. The density of log W is log-concave, so a flat top with two exponential
 * flanks covers it tightly for all parameters (Devroye 2014).
 */
export function ghSampler(law: GhLaw, random: Random): () => number {
  const { lambda, beta, delta, mu } = law;
  const [order, iota] = [Math.abs(lambda), iotaOf(law)];
  const total = Math.hypot(order, delta * iota) + order;
  // For a negative λ, 1/W has the law of the positive one with δ and ι swapped.
  const [rootMode, power] =
    lambda < 0 ? [delta / Math.sqrt(total), -0.5] : [Math.sqrt(total) / iota, 0.5];
  const root = (delta * iota) / Math.sqrt(total);
  /** How far the log density at s from the mode lies below its top. */
  const drop = (s: number): number =>
    order * (Math.expm1(s) - s) + (root && 2 * (root * Math.sinh(s / 2)) ** 2);

  const [left, right] = [-1, 1].map((sign) => {
    const offset = (logReach: number): number => drop(sign * Math.exp(logReach)) - 1;
    const reach = Math.exp(findRoot(offset, bracketIncreasing(offset, 0, 0.25)));
    const slope = sign * order * Math.expm1(sign * reach) + root * (root * Math.sinh(reach));
    return { sign, start: reach - 1 / slope, width: 1 / slope };
  });
  const flat = left.start + right.start;

  return () => {
    for (;;) {
      const place = random.uniform() * (flat + left.width + right.width);
      const flank = place < flat ? undefined : place < flat + left.width ? left : right;
      const depth = flank ? random.exponential() : 0;
      const s = flank ? flank.sign * (flank.start + flank.width * depth) : place - left.start;
      if (random.exponential() < drop(s) - depth) continue;
      const deviation = rootMode * Math.exp(power * s);
      return mu + deviation * (beta * deviation + random.normal());
    }
  };
}
