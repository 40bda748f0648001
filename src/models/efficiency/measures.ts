import { NoAnswer } from "../../numerics/failure";
import {
  isOriented,
  SAME_SCORE,
  type Model,
  type Point,
  type Sample,
  type Subject,
} from "./technology";

// What the convex and the free disposal hull share: how slacks are weighed, and why scores fail.

export interface Spread {
  /** The largest value of each variable without its sign, or 1. The second stage weighs slacks by it. */
  sizes: Float64Array;
  ranges: Float64Array;
}

export function spreadOf({ points }: Sample): Spread {
  const [lowest, highest] = [points[0].slice(), points[0].slice()];
  for (const point of points) {
    for (let k = 0; k < point.length; k++) {
      lowest[k] = Math.min(lowest[k], point[k]);
      highest[k] = Math.max(highest[k], point[k]);
    }
  }
  return {
    sizes: highest.map((high, k) => Math.max(high, -lowest[k]) || 1),
    ranges: highest.map((high, k) => high - lowest[k]),
  };
}

/**
 * What a unit of each slack counts for in the range-adjusted measure of Cooper, Park and Pastor
 * (1999), or in Tone's (2001) slacks-based measure. A term that would divide by zero is left out.
 */
export function slackWeights(
  point: Point,
  inputs: number,
  model: Model,
  { ranges }: Spread,
): Float64Array {
  if (model.measure === "additive")
    return ranges.map((range) => range && 1 / (point.length * range));
  return point.map((value, k) =>
    value > 0 && isOriented(model, inputs, k)
      ? 1 / (value * (k < inputs ? inputs : point.length - inputs))
      : 0,
  );
}

export function slackScore(
  slacks: Float64Array,
  weights: Float64Array,
  inputs: number,
  { measure }: Model,
): number {
  let excess = 0;
  let shortfall = 0;
  for (let k = 0; k < inputs; k++) excess += weights[k] * slacks[k];
  for (let k = inputs; k < slacks.length; k++) shortfall += weights[k] * slacks[k];
  if (measure === "additive") return 1 - excess - shortfall;
  return Math.max(0, 1 - excess) / (1 + shortfall);
}

/** An efficient unit scores exactly 1, so that a formula can test for it. */
export function settled(efficiency: number): number {
  return Math.abs(efficiency - 1) <= SAME_SCORE ? 1 : efficiency;
}

/** Refuses a point with nothing on the side that is to be scaled. */
export function checkScalable(point: Point, inputs: number, model: Model): void {
  if (model.measure === "additive") return;
  if (model.orientation !== "output" && !point.some((value, k) => k < inputs && value > 0))
    throw new NoAnswer("This unit uses no input, so it has none to save.");
  if (model.orientation !== "input" && !point.some((value, k) => k >= inputs && value > 0))
    throw new NoAnswer("This unit has no output, so no factor brings it to the frontier.");
}

export function infeasible({ leftOut }: Subject, { orientation, returns, hull }: Model): NoAnswer {
  const units = leftOut ? "other" : "reference";
  const nobody = hull === "free" ? `no ${units} unit` : `no mix of the ${units} units`;
  const fails =
    orientation === "input"
      ? "reaches this unit's outputs with the kinds of input that it uses"
      : "makes this unit's kinds of output within its inputs";
  const mend = returns === "constant" ? "" : ' Try the other orientation, or "returns=constant".';
  return new NoAnswer(`Infeasible: ${nobody} ${fails}.${mend}`);
}
