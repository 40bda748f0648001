import { bracketIncreasing, findRoot } from "../../../numerics/roots";
import { chiSquareTail } from "../../../numerics/test-tails";

/** Garwood's (1936) exact interval for the yearly rate of a Poisson process. */
export function rateInterval(events: number, years: number, level: number): [number, number] {
  const outside = (1 - level) / 2;
  // The chance of fewer than `count` events is a chi-square tail.
  const rateAt = (count: number, chance: number): number => {
    const gap = (logMean: number): number =>
      chance - chiSquareTail(2 * Math.exp(logMean), 2 * count);
    const bracket = bracketIncreasing(gap, Math.log(count), 2 / Math.sqrt(count));
    return Math.exp(findRoot(gap, bracket, 1e-13)) / years;
  };
  return [events === 0 ? 0 : rateAt(events, 1 - outside), rateAt(events + 1, outside)];
}
