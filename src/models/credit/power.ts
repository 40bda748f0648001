import { evenlySpaced } from "../../numerics/elementary";
import { countBelow, mean, sum } from "../../numerics/statistics";
import { indices } from "./firms";

// The power of a score to tell defaults from sound firms. A higher score is riskier.

export interface Power {
  auc: number;
  accuracyRatio: number;
  /** DeLong's standard error of the AUC. NaN with one firm in a class. */
  aucError: number;
}

/** From the origin, one point for each distinct score, so that ties are joined by a straight line. */
export interface PowerCurve {
  /** The lowest score among the firms counted so far. NaN at the origin. */
  scores: number[];
  firms: number[];
  defaults: number[];
  sound: number[];
}

/** For each value the share of the others below it, where a tie counts half. */
function placements(values: Float64Array, others: Float64Array): Float64Array {
  return values.map(
    (x) => (countBelow(others, x) + countBelow(others, x, true)) / (2 * others.length),
  );
}

function varianceOfMean(values: Float64Array): number {
  const centre = mean(values);
  return sum(values.map((x) => (x - centre) ** 2)) / (values.length * (values.length - 1));
}

export function ratingPower(scores: Float64Array, defaulted: Uint8Array): Power {
  const defaults = scores.filter((_, i) => defaulted[i]).sort();
  const sound = scores.filter((_, i) => !defaulted[i]).sort();
  const beaten = placements(defaults, sound);
  const auc = mean(beaten);
  const variance = varianceOfMean(beaten) + varianceOfMean(placements(sound, defaults));
  return { auc, accuracyRatio: 2 * auc - 1, aucError: Math.sqrt(variance) };
}

export function accuracyRatio(scores: Float64Array, defaulted: Uint8Array): number {
  return ratingPower(scores, defaulted).accuracyRatio;
}

export function powerCurve(scores: Float64Array, defaulted: Uint8Array): PowerCurve {
  const order = indices(scores.length).sort((a, b) => scores[b] - scores[a]);
  const total = sum(defaulted);
  const curve: PowerCurve = { scores: [NaN], firms: [0], defaults: [0], sound: [0] };
  let found = 0;
  order.forEach((row, i) => {
    found += defaulted[row];
    if (scores[order[i + 1]] === scores[row]) return;
    curve.scores.push(scores[row]);
    curve.firms.push((i + 1) / order.length);
    curve.defaults.push(found / total);
    curve.sound.push((i + 1 - found) / (order.length - total));
  });
  return curve;
}

/** The broken line through the points at x, flat beyond its ends. The knots ascend strictly. */
export function interpolate(
  knots: ArrayLike<number>,
  heights: ArrayLike<number>,
  x: number,
): number {
  const next = countBelow(knots, x, true);
  if (next === 0) return heights[0];
  if (next === knots.length) return heights[next - 1];
  const share = (x - knots[next - 1]) / (knots[next] - knots[next - 1]);
  return heights[next - 1] + share * (heights[next] - heights[next - 1]);
}

export const FIRM_SHARES = evenlySpaced(0, 1, 101);

/** The share of the defaults that is found within each of FIRM_SHARES. */
export function defaultsFound(scores: Float64Array, defaulted: Uint8Array): Float64Array {
  const curve = powerCurve(scores, defaulted);
  return FIRM_SHARES.map((share) => interpolate(curve.firms, curve.defaults, share));
}
