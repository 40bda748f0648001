import { bracketIncreasing, findRoot } from "../../numerics/roots";
import { countBelow, mean, standardDeviation, sum } from "../../numerics/statistics";
import { flagsAt, indices, valuesAt } from "./firms";
import { fitLogit, logistic, logit } from "./linear-models";
import { interpolate } from "./power";

export const CALIBRATIONS = ["monotone", "logistic"] as const;

/** The default probability as a function of the score. It never falls as the score rises. */
export type Calibration =
  | { kind: "monotone"; scores: Float64Array; pds: Float64Array }
  | { kind: "logistic"; slope: number; intercept: number };

const MOST_KNOTS = 400;

export function probabilityOf(calibration: Calibration, score: number): number {
  return calibration.kind === "monotone"
    ? interpolate(calibration.scores, calibration.pds, score)
    : logistic(calibration.intercept + calibration.slope * score);
}

/** The weighted least-squares fit that never falls, by pooling adjacent violators. */
export function poolViolators(values: Float64Array, weights: Float64Array): Float64Array {
  const blocks: { start: number; level: number; weight: number }[] = [];
  values.forEach((value, i) => {
    let block = { start: i, level: value, weight: weights[i] };
    for (let last = blocks.at(-1); last && last.level > block.level; last = blocks.at(-1)) {
      const weight = last.weight + block.weight;
      const level = (last.level * last.weight + block.level * block.weight) / weight;
      block = { start: last.start, level, weight };
      blocks.pop();
    }
    blocks.push(block);
  });
  const fitted = new Float64Array(values.length);
  blocks.forEach(({ start, level }, k) => fitted.fill(level, start, blocks[k + 1]?.start));
  return fitted;
}

function distanceToNeighbour(ascending: Float64Array, x: number, neighbours: number): number {
  let right = countBelow(ascending, x);
  let left = right - 1;
  let distance = 0;
  for (let found = 0; found < neighbours; found++) {
    const below = left >= 0 ? x - ascending[left] : Infinity;
    const above = right < ascending.length ? ascending[right] - x : Infinity;
    distance = Math.min(below, above);
    if (below < above) left--;
    else right++;
  }
  return distance;
}

/**
 * Equation (11) of Härdle, Moro and Schäfer. Half a default and half a sound firm are added to each
 * window, since a stretch without defaults does not prove a probability of zero.
 */
function smoothedRate(ascending: Float64Array, defaulted: Uint8Array, x: number): number {
  const neighbours = Math.ceil(ascending.length ** (2 / 3) - 1e-9);
  const bandwidth = distanceToNeighbour(ascending, x, neighbours) / 2;
  let [defaults, firms] = [0.5, 1];
  const end = countBelow(ascending, x + 8 * bandwidth, true);
  for (let i = countBelow(ascending, x - 8 * bandwidth); i < end; i++) {
    const weight = bandwidth > 0 ? Math.exp(-0.5 * ((ascending[i] - x) / bandwidth) ** 2) : 1;
    defaults += weight * defaulted[i];
    firms += weight;
  }
  return defaults / firms;
}

function monotoneCurve(scores: Float64Array, defaulted: Uint8Array): Calibration {
  const order = indices(scores.length).sort((a, b) => scores[a] - scores[b]);
  const [ascending, flags] = [valuesAt(scores, order), flagsAt(defaulted, order)];
  const steps = Math.min(MOST_KNOTS, scores.length) - 1;
  const counts = new Map<number, number>();
  for (let k = 0; k <= steps; k++) {
    const knot = ascending[Math.round((k * (scores.length - 1)) / steps)];
    counts.set(knot, (counts.get(knot) ?? 0) + 1);
  }
  const knots = Float64Array.from(counts.keys());
  const rates = knots.map((knot) => smoothedRate(ascending, flags, knot));
  const pds = poolViolators(rates, Float64Array.from(counts.values()));
  return { kind: "monotone", scores: knots, pds };
}

/** Platt's curve, whose softened targets keep the slope finite when the classes do not overlap. */
function logisticCurve(scores: Float64Array, defaulted: Uint8Array): Calibration {
  const defaults = sum(defaulted);
  const targets = Float64Array.from(defaulted, (flag) =>
    flag ? (defaults + 1) / (defaults + 2) : 1 / (scores.length - defaults + 2),
  );
  const [centre, spread] = [mean(scores), standardDeviation(scores) || 1];
  const values = scores.map((score) => (score - centre) / spread);
  const { slopes, intercept } = fitLogit({ count: scores.length, width: 1, values }, targets, 1e-9);
  const slope = Math.max(slopes[0], 0) / spread;
  return { kind: "logistic", slope, intercept: intercept - slope * centre };
}

function shifted(curve: Calibration, logOdds: number): Calibration {
  return curve.kind === "monotone"
    ? { ...curve, pds: curve.pds.map((pd) => logistic(logit(pd) + logOdds)) }
    : { ...curve, intercept: curve.intercept + logOdds };
}

/** Weights that add up to one and give the defaults the share `rate`. */
export function populationWeights(defaulted: Uint8Array, rate: number): Float64Array {
  const defaults = sum(defaulted);
  return Float64Array.from(defaulted, (flag) =>
    flag ? rate / defaults : (1 - rate) / (defaulted.length - defaults),
  );
}

/** Fits the curve, and moves its odds until it averages `rate` among firms that default at that rate. */
export function calibrate(
  scores: Float64Array,
  defaulted: Uint8Array,
  kind: Calibration["kind"],
  rate = mean(defaulted),
): Calibration {
  const curve = (kind === "monotone" ? monotoneCurve : logisticCurve)(scores, defaulted);
  const weights = populationWeights(defaulted, rate);
  const excess = (logOdds: number): number => {
    const moved = shifted(curve, logOdds);
    return scores.reduce((total, x, i) => total + weights[i] * probabilityOf(moved, x), -rate);
  };
  const bayes = logit(rate) - logit(mean(defaulted));
  return shifted(curve, findRoot(excess, bracketIncreasing(excess, bayes, 0.25), 1e-12));
}
