import { fractionalWeights } from "../../../numerics/fractional";
import { convolver } from "../../../numerics/spectrum";
import { dot, mean } from "../../../numerics/statistics";

export const LONG_FORMS = ["figarch", "hygarch"] as const;
export type LongForm = (typeof LONG_FORMS)[number];

/**
 * A return is mu + e, with the variance h. Past squared shocks have the weights
 * λ(L) = 1 − (1 − phi L) (1 + amplitude ((1 − L)ᵈ − 1)) / (1 − beta L), none of which is cut off.
 * - figarch, in the form of Chung (1999): h = σ² + λ(L) (e² − σ²), with an amplitude of one;
 * - hygarch (Davidson 2004): h = ω / (1 − beta) + λ(L) e².
 */
export interface LongGarch {
  form: LongForm;
  mu: number;
  /** σ² or ω. */
  constant: number;
  phi: number;
  beta: number;
  d: number;
  amplitude: number;
  /** Of Student's t; undefined for normal errors. */
  df: number | undefined;
}

type Memory = Pick<LongGarch, "beta" | "d" | "amplitude">;

/** λ at the lags from zero, where it is zero. */
export function lagWeights({ phi, beta, d, amplitude }: LongGarch, count: number): Float64Array {
  const fractional = fractionalWeights(d, count);
  const weights = new Float64Array(count);
  for (let lag = 1, before = 1; lag < count; lag++) {
    const current = beta * before + amplitude * fractional[lag];
    weights[lag] = phi * before - current;
    before = current;
  }
  return weights;
}

/** λ(1) */
export function totalWeight({ phi, beta, d, amplitude }: LongGarch): number {
  return 1 - ((1 - phi) * (d > 0 ? 1 - amplitude : 1)) / (1 - beta);
}

const MOST_LAGS = 100_000;

/**
 * The values of phi for which no weight is negative. With π(L) = (1 − λ(L)) / (1 − phi L), a weight
 * is phi πⱼ₋₁ − πⱼ. The π are first positive, which bounds phi from below, and then negative.
 */
export function phiRange({ beta, d, amplitude }: Memory): [lowest: number, highest: number] {
  if (amplitude * d === 0) return [beta, 1];
  let [lowest, highest] = [beta - amplitude * d, Infinity];
  let [before, fractional] = [lowest, -d];
  for (let lag = 2; lag < MOST_LAGS && Math.abs(before) - fractional > 1e-250; lag++) {
    fractional *= (lag - 1 - d) / lag;
    const current = beta * before + amplitude * fractional;
    const ratio = current / before;
    if (before > 0) lowest = Math.max(lowest, ratio);
    if (before < 0) {
      // These ratios fall at first, and then rise towards one.
      if (ratio > highest) break;
      highest = ratio;
    }
    before = current;
  }
  return [lowest, Math.min(highest, 1)];
}

/**
 * What stands for every squared shock before the first return, and the variance that these lead to.
 * That is σ² in figarch, and the shocks' mean square in hygarch.
 */
export function restingLevels(
  model: LongGarch,
  meanSquare: number,
): { square: number; variance: number } {
  const { form, constant, beta } = model;
  if (form === "figarch") return { square: constant, variance: constant };
  return { square: meanSquare, variance: constant / (1 - beta) + totalWeight(model) * meanSquare };
}

/** Σⱼ gⱼ xₜ₋ⱼ over j ≥ 1, where (1 − L)ᵈ = 1 − Σ gⱼ Lʲ, for x the squared returns, the returns and one. */
interface PastSums {
  d: number;
  squares: Float64Array;
  returns: Float64Array;
  ones: Float64Array;
}

/** Differences around one point need this many values of d. */
const KEPT = 5;

/**
 * The variance of each return, and lastly of the one to come. The result is overwritten by the next
 * call. Only a new d costs Fourier transforms, since e² is linear in a return and its square.
 */
export function longFilter(given: Float64Array): (model: LongGarch) => Float64Array {
  const centre = mean(given);
  const returns = given.map((value) => value - centre);
  const spread = dot(returns, returns) / returns.length;
  const count = returns.length + 1;
  const [ofSquares, ofReturns] = [returns.map((x) => x * x), returns].map((x) =>
    convolver(x, count),
  );
  const variances = new Float64Array(count);
  let kept: PastSums[] = [];
  const sumsAt = (d: number): PastSums => {
    const weights = fractionalWeights(d, count);
    const ones = new Float64Array(count);
    weights[0] = 0;
    for (let j = 1; j < count; j++) ones[j] = ones[j - 1] + (weights[j] = -weights[j]);
    return { d, squares: ofSquares(weights), returns: ofReturns(weights), ones };
  };
  return (model) => {
    const sums = kept.find(({ d }) => d === model.d) ?? sumsAt(model.d);
    kept = [sums, ...kept.filter((other) => other !== sums)].slice(0, KEPT);
    const mu = model.mu - centre;
    const { square, variance } = restingLevels(model, spread + mu * mu);
    const terms = Float64Array.of(mu, square, variance, model.phi, model.beta, model.amplitude);
    fillVariances(returns, sums, terms, variances);
    return variances;
  };
}

function fillVariances(
  returns: Float64Array,
  sums: PastSums,
  terms: Float64Array,
  variances: Float64Array,
): void {
  const mu = terms[0];
  const square = terms[1];
  const resting = terms[2];
  const phi = terms[3];
  const beta = terms[4];
  const amplitude = terms[5];
  let excess = 0;
  let before = 0;
  variances[0] = resting;
  for (let t = 1; t < variances.length; t++) {
    const shock = returns[t - 1] - mu;
    const past = sums.squares[t] - 2 * mu * sums.returns[t] + (mu * mu - square) * sums.ones[t];
    const news = (phi - beta) * (shock * shock - square) + amplitude * (past - phi * before);
    excess = news + beta * excess;
    variances[t] = resting + excess;
    before = past;
  }
}

/** The same model for the returns times `factor`. */
export function rescaledLong(model: LongGarch, factor: number): LongGarch {
  return { ...model, mu: model.mu * factor, constant: model.constant * factor * factor };
}
