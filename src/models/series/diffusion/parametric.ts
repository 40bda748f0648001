import { NoAnswer } from "../../../numerics/failure";
import type { Random } from "../../../numerics/random";
import { dot, mean, sum } from "../../../numerics/statistics";
import { wildShocks } from "./wild-shocks";

// Mean-reverting diffusions seen at equal steps, with one step as the unit of time:
//   ou            dZ = speed (mean − Z) dt + volatility dW
//   geometric_ou  the same for log Z
//   cir           dZ = speed (mean − Z) dt + volatility √Z dW

export const DIFFUSION_MODELS = ["ou", "geometric_ou", "cir"] as const;
export type DiffusionKind = (typeof DIFFUSION_MODELS)[number];

/** With x for Z or its logarithm, the mean of the next x is intercept + persistence × x. */
export interface DiffusionModel {
  kind: DiffusionKind;
  intercept: number;
  persistence: number;
  volatility: number;
}

export interface Estimate {
  value: number;
  error?: number;
}

export interface ParametricFit {
  model: DiffusionModel;
  speed: Estimate;
  /** Undefined without mean reversion. */
  mean?: Estimate;
  volatility: Estimate;
  /** One for each step, with variance one. */
  shocks: Float64Array;
  /** Of Dickey and Fuller. */
  unitRootRatio: number;
}

export function changesOf(x: Float64Array): Float64Array {
  const changes = new Float64Array(x.length - 1);
  for (let t = 0; t < changes.length; t++) changes[t] = x[t + 1] - x[t];
  return changes;
}

/** The exact variance of the next x, at a volatility of one. */
function unitVariance(model: Omit<DiffusionModel, "volatility">): (x: number) => number {
  const { kind, intercept, persistence } = model;
  const fading = persistence === 1 ? 1 : (persistence - 1) / Math.log(persistence);
  return kind === "cir"
    ? (x) => fading * (persistence * x + Math.max(intercept, 0) / 2)
    : () => (fading * (1 + persistence)) / 2;
}

/** The exact mean and variance of the change of Z over one step. */
export function stepMoments(
  model: DiffusionModel,
): Record<"mean" | "variance", (z: number) => number> {
  const { kind, intercept, persistence, volatility } = model;
  const unit = unitVariance(model);
  const shift = (x: number): number => intercept + (persistence - 1) * x;
  if (kind !== "geometric_ou") return { mean: shift, variance: (z) => volatility ** 2 * unit(z) };
  const spread = volatility ** 2 * unit(0);
  const change = (z: number): number => z * Math.expm1(shift(Math.log(z)) + spread / 2);
  return { mean: change, variance: (z) => (z + change(z)) ** 2 * Math.expm1(spread) };
}

/** The regression of each x on the one before, about the weighted means or a known mean. */
interface Autoregression {
  model: DiffusionModel;
  x: Float64Array;
  weights: Float64Array;
  centre: number;
  /** The weighted sum of squares about the centre. */
  square: number;
  residuals: Float64Array;
}

/**
 * The martingale estimating function of Bibby and Sørensen (1995). For the two Ornstein-Uhlenbeck
 * models it is the exact likelihood given the first value.
 */
export function regress(z: Float64Array, kind: DiffusionKind, knownMean?: number): Autoregression {
  const scale = kind === "geometric_ou" ? Math.log : Number;
  const all = kind === "geometric_ou" ? z.map(Math.log) : z;
  const [x, next] = [all.subarray(0, -1), all.subarray(1)];
  const n = x.length;
  const weights = new Float64Array(n);
  for (let t = 0; t < n; t++) weights[t] = kind === "cir" ? 1 / x[t] : 1;
  const [centre, nextCentre] = [x, next].map((values) =>
    knownMean === undefined ? dot(weights, values) / sum(weights) : scale(knownMean),
  );
  let [square, product] = [0, 0];
  for (let t = 0; t < n; t++) {
    square += weights[t] * (x[t] - centre) * (x[t] - centre);
    product += weights[t] * (x[t] - centre) * (next[t] - nextCentre);
  }
  const persistence = product / square;
  const drift = { kind, persistence, intercept: nextCentre - persistence * centre };
  const unit = unitVariance(drift);
  const residuals = new Float64Array(n);
  let variance = 0;
  for (let t = 0; t < n; t++) {
    residuals[t] = next[t] - nextCentre - persistence * (x[t] - centre);
    variance += (residuals[t] * residuals[t]) / (n * unit(x[t]));
  }
  const model = { ...drift, volatility: Math.sqrt(variance) };
  return { model, x, weights, centre, square, residuals };
}

/** The standard errors sum each step's influence, so they hold under heavy tails too. */
export function fitParametric(
  z: Float64Array,
  kind: DiffusionKind,
  knownMean?: number,
): ParametricFit {
  const { model, x, weights, centre, square, residuals } = regress(z, kind, knownMean);
  const { intercept, persistence: rho, volatility } = model;
  if (!(rho > 0)) {
    throw new NoAnswer(
      "series: a value is no closer to the one before than to any other, so this is no diffusion. Give levels such as yields or prices, not returns.",
    );
  }
  const noise = mean(residuals.map((e, t) => weights[t] * e * e));
  if (!(noise * x.length > 1e-20 * square))
    throw new NoAnswer("series: it follows a curve without any noise, so this is no diffusion.");
  const unit = unitVariance(model);
  const shocks = residuals.map((e, t) => e / (volatility * Math.sqrt(unit(x[t]))));
  const length = (influence: Float64Array): number => Math.sqrt(dot(influence, influence));

  const onRho = residuals.map((e, t) => (weights[t] * (x[t] - centre) * e) / square);
  const level = intercept / (1 - rho);
  const total = sum(weights);
  const onLevel = residuals.map(
    (e, t) => ((weights[t] * e) / total + (level - centre) * onRho[t]) / (1 - rho),
  );
  // The derivative of the logarithm of the unit variance, whose terms cancel near one.
  const bend =
    Math.abs(1 - rho) < 1e-6 ? 1 : (2 * rho) / (rho * rho - 1) - 1 / (rho * Math.log(rho));
  const onVariance = shocks.map((shock, t) => (shock * shock - 1) / x.length - bend * onRho[t]);
  const [value, slope] = kind === "geometric_ou" ? [Math.exp(level), Math.exp(level)] : [level, 1];
  const longRun =
    knownMean === undefined ? { value, error: slope * length(onLevel) } : { value: knownMean };
  return {
    model,
    speed: { value: -Math.log(rho), error: length(onRho) / rho },
    mean: rho < 1 ? longRun : undefined,
    volatility: { value: volatility, error: (volatility * length(onVariance)) / 2 },
    shocks,
    unitRootRatio: (rho - 1) / Math.sqrt(noise / square),
  };
}

/** Draws paths of the model from `start`, driven by the fit's own shocks. */
export function wildPaths(
  { model, shocks }: ParametricFit,
  start: number,
  random: Random,
): () => Float64Array {
  const { kind, intercept, persistence, volatility } = model;
  const unit = unitVariance(model);
  // With a known mean, the shocks need not average zero.
  const centre = mean(shocks);
  const shock = wildShocks(
    shocks.map((each) => volatility * (each - centre)),
    random,
  );
  const path = new Float64Array(shocks.length + 1);
  path[0] = kind === "geometric_ou" ? Math.log(start) : start;
  return () => {
    for (let t = 0; t < shocks.length; t++) {
      const next = intercept + persistence * path[t] + Math.sqrt(unit(path[t])) * shock(t);
      path[t + 1] = kind === "cir" ? Math.abs(next) : next;
    }
    return kind === "geometric_ou" ? path.map(Math.exp) : path;
  };
}
