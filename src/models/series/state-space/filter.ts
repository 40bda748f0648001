import { GrowingRegression } from "../../../numerics/growing-regression";
import { Belief } from "./belief";
import { multiply, sandwich, type Observations, type StateSpace, type Transition } from "./model";

// The recursions of section 13.5.3, one observation at a time (Koopman and Durbin 2000), so that a
// missing one is simply passed over.

/** One observation's step. Its arrays are overwritten by the next. */
export interface Update {
  /** The covariance of the state with the innovation, given the diffuse states. */
  covariance: Float64Array;
  /** The innovation of each column of the means. */
  innovations: Float64Array;
  variance: number;
}

export interface Watcher {
  predicted?(period: number, belief: Belief): void;
  updated?(update: Update): void;
  /** The forecast error (13.10) and one over its variance, which is 0 if it settles a diffuse state. */
  error?(error: number, weight: number): void;
  filtered?(period: number, belief: Belief): void;
}

export interface Filtering {
  /** (13.9) with its constant, given the observations that settle the diffuse states. */
  logLikelihood: number;
  /** That of all observations, with a flat density of one on the diffuse states. */
  diffuseLogLikelihood: number;
  /** The observations in `logLikelihood`. */
  counted: number;
  last: Belief;
}

/** An innovation with less than this share of its states' squared units has no variance. */
const NO_VARIANCE = 1e-14;
/** A faded dependence on the start is cut here, since arithmetic is slow near underflow. */
const FADED = 1e-30;

function startingBelief({ start, units }: StateSpace): Belief {
  const belief = new Belief(units, new GrowingRegression(start.diffuse.filter(Boolean).length));
  const { size, width, means, variance } = belief;
  variance.set(start.variance);
  for (let i = 0, k = 0; i < size; i++) {
    means[i * width + width - 1] = start.mean[i];
    if (!start.diffuse[i]) continue;
    means[i * width + k++] = units[i];
    // A flat law stays flat under added noise, and so observations without noise need no special case.
    variance[i * size + i] += units[i] ** 2;
  }
  return belief;
}

class Filter {
  readonly belief: Belief;
  readonly update: Update;
  private spareMeans: Float64Array;
  private readonly spareVariance: Float64Array;

  constructor(model: StateSpace) {
    const { size, width, means, variance } = (this.belief = startingBelief(model));
    this.spareMeans = means.slice();
    this.spareVariance = variance.slice();
    this.update = {
      covariance: new Float64Array(size),
      innovations: new Float64Array(width),
      variance: 0,
    };
  }

  predict({ constant, matrix, variance }: Transition): void {
    const { belief } = this;
    const { size, width, units } = belief;
    const next = this.spareMeans;
    multiply(matrix, belief.means, width, next);
    for (let i = 0; i < size; i++) {
      const last = i * width + width - 1;
      next[last] += constant[i];
      for (let at = i * width; at < last; at++)
        if (Math.abs(next[at]) < FADED * units[i]) next[at] = 0;
    }
    this.spareMeans = belief.means;
    belief.means = next;
    sandwich(matrix, belief.variance, variance, size, this.spareVariance);
  }

  /** False if the model leaves the observation no variance. */
  observe({ values, loadings, variances }: Observations, n: number): boolean {
    const { size, width, means, variance, units } = this.belief;
    const { covariance, innovations } = this.update;
    for (let i = 0; i < size; i++) covariance[i] = 0;
    for (let k = 0; k < width; k++) innovations[k] = 0;
    innovations[width - 1] = values[n];
    let unit = 0;
    for (let i = 0; i < size; i++) {
      const loading = loadings[n * size + i];
      if (loading === 0) continue;
      unit += loading * loading * units[i] * units[i];
      for (let j = 0; j < size; j++) covariance[j] += loading * variance[i * size + j];
      for (let k = 0; k < width; k++) innovations[k] -= loading * means[i * width + k];
    }
    let total = variances[n];
    for (let i = 0; i < size; i++) total += loadings[n * size + i] * covariance[i];
    if (!(total > NO_VARIANCE * unit && total < Infinity)) return false;
    const weight = 1 / total;
    for (let i = 0; i < size; i++) {
      const gain = covariance[i] * weight;
      if (gain === 0) continue;
      for (let k = 0; k < width; k++) means[i * width + k] += gain * innovations[k];
      for (let j = 0; j <= i; j++)
        variance[j * size + i] = variance[i * size + j] -= gain * covariance[j];
    }
    this.update.variance = total;
    return true;
  }
}

/** Undefined if some observation has no variance, or one beyond the range of numbers. */
export function filter(model: StateSpace, watcher: Watcher = {}): Filtering | undefined {
  const steps = new Filter(model);
  const { belief, update } = steps;
  const { diffuse } = belief;
  let counted = 0;
  // A logarithm costs as much as a small model's step, so weights are multiplied first.
  let product = 1;
  let logWeights = 0;
  for (let t = 0; t < model.periods; t++) {
    if (t > 0) steps.predict(model.transitionInto(t));
    watcher.predicted?.(t, belief);
    const observations = model.observations(t);
    for (let n = 0; n < observations.count; n++) {
      if (!steps.observe(observations, n)) return undefined;
      watcher.updated?.(update);
      const weight = diffuse.add(update.innovations, 1 / update.variance);
      watcher.error?.(update.innovations[diffuse.size], weight);
      if (weight === 0) continue;
      counted++;
      product *= weight;
      if (product > 1e-100 && product < 1e100) continue;
      logWeights += Math.log(product);
      product = 1;
    }
    watcher.filtered?.(t, belief);
  }
  logWeights += Math.log(product);
  const logLikelihood =
    (logWeights - diffuse.residualSquares - counted * Math.log(2 * Math.PI)) / 2;
  if (!Number.isFinite(logLikelihood)) return undefined;
  const logUnits = model.units.reduce(
    (total, unit, i) => (model.start.diffuse[i] ? total + Math.log(unit) : total),
    0,
  );
  const diffuseLogLikelihood = logLikelihood - diffuse.logPivots + logUnits;
  return { logLikelihood, diffuseLogLikelihood, counted, last: belief };
}
