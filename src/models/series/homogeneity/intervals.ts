import type { Job } from "../../../numerics/job";

// Intervals of homogeneity by sections 15.1.1, 15.1.2 and 15.2.2 of Mercurio (2002).

export interface Grid {
  /** The chapter's m₀. */
  step: number;
  /** No interval grows beyond this. */
  longest: number;
}

/** The thresholds of (15.6): λ counts the deviations of the part, and μ those of the whole interval. */
export interface Pair {
  lambda: number;
  mu: number;
}

/** A model whose coefficients are taken to be constant over an interval. */
export interface LocalModel {
  observations: number;
  coefficients: number;
  /**
   * Writes a record for each interval of 1 to `steps` steps that ends before `end`: its estimates,
   * their deviations per unit of noise, and its noise. Estimates that it leaves open are NaN.
   */
  fit(end: number, steps: number, records: Float64Array): void;
  /** The error in forecasting an observation by the record at `at`. */
  error(observation: number, records: Float64Array, at: number): number;
}

export const recordLength = ({ coefficients }: LocalModel): number => 2 * coefficients + 1;

export function pairsOf(lambdas: number[], mus: number[]): Pair[] {
  const descending = (values: number[]): number[] => [...new Set(values)].sort((a, b) => b - a);
  return descending(lambdas).flatMap((lambda) => descending(mus).map((mu) => ({ lambda, mu })));
}

/** Every end that has a whole step before it, with those that share their steps in a row. */
export function* endsOf({ observations }: LocalModel, { step }: Grid): Iterable<number> {
  for (let first = step; first < 2 * step; first++)
    for (let end = first; end <= observations; end += step) yield end;
}

/**
 * The least μ at which no part meets (15.6) with this λ. `history[k]` holds the records of the
 * intervals that end k steps before this one does.
 */
function criticalMu(history: Float64Array[], steps: number, size: number, lambda: number): number {
  const length = 2 * size + 1;
  const own = history[0];
  const whole = (steps - 1) * length;
  const noise = own[whole + 2 * size];
  const allowed = lambda * noise;
  let critical = 0;
  for (let i = 0; i < size; i++) {
    const estimate = own[whole + i];
    let excess = 0;
    for (let k = 1, at = i; k < steps; k++, at += length) {
      const older = history[steps - k];
      const late = Math.abs(own[at] - estimate) - allowed * own[at + size];
      const early = Math.abs(older[at] - estimate) - allowed * older[at + size];
      if (late > excess) excess = late;
      if (early > excess) excess = early;
    }
    if (excess > 0) critical = Math.max(critical, excess / (noise * own[whole + size + i]));
  }
  return critical;
}

/** For each pair, the steps of the last interval before the first that is rejected. */
function acceptedSteps(
  history: Float64Array[],
  most: number,
  size: number,
  pairs: Pair[],
): number[] {
  const accepted = pairs.map(() => most);
  const length = 2 * size + 1;
  for (let steps = 2, open = pairs.length; steps <= most && open > 0; steps++) {
    // An interval that gives no estimate must grow.
    let before = 0;
    for (let i = 0; i < size; i++) before += history[0][(steps - 2) * length + i];
    if (Number.isNaN(before)) continue;
    for (let k = 0, lambda = NaN, critical = 0; k < pairs.length; k++) {
      if (accepted[k] < most) continue;
      if (pairs[k].lambda !== lambda)
        critical = criticalMu(history, steps, size, (lambda = pairs[k].lambda));
      if (critical <= pairs[k].mu) continue;
      accepted[k] = steps - 1;
      open--;
    }
  }
  return accepted;
}

export interface Tuning {
  pairs: Pair[];
  /** An estimate is judged by its forecast of the observation this far after its last. */
  horizon: number;
  /** The number of latest forecasts that choose the pair. */
  memory: number;
}

export interface Homogeneity {
  /** Entry t is for the interval that ends before observation t; 0 where there is none yet. */
  lengths: Int32Array;
  /** The place among the pairs of the one that gave it. */
  chosen: Int32Array;
  /** The mean squared forecast error of each pair over the whole sample. */
  forecastErrors: number[];
}

/** At each time the pair with the least past errors; of equal ones the first, which rejects least. */
function choosePairs(squares: Float64Array[], memory: number): Int32Array {
  const totals = squares.map((errors) => {
    const running = new Float64Array(errors.length + 1);
    errors.forEach((square, t) => (running[t + 1] = running[t] + (square || 0)));
    return running;
  });
  return new Int32Array(totals[0].length).map((_, end) => {
    const recent = totals.map((running) => running[end] - running[Math.max(0, end - memory)]);
    // Equal sums differ by the rounding of the running totals.
    const least = Math.min(...recent) + 1e-13 * totals[0][end];
    return recent.findIndex((total) => total <= least);
  });
}

export function findIntervals(
  model: LocalModel,
  grid: Grid,
  tuning: Tuning,
  job: Job,
): Homogeneity {
  const { observations, coefficients } = model;
  const { pairs, horizon, memory } = tuning;
  const length = recordLength(model);
  const stepsBefore = (end: number): number => Math.floor(Math.min(end, grid.longest) / grid.step);
  const most = stepsBefore(observations);
  const history = Array.from({ length: most }, () => new Float64Array(most * length));
  const steps = pairs.map(() => new Int32Array(observations + 1));
  const squares = pairs.map(() => new Float64Array(observations).fill(NaN));
  let done = 0;
  for (const end of endsOf(model, grid)) {
    if (done++ % 1024 === 0) job.progress(done / observations, "Testing the intervals");
    history.unshift(...history.splice(-1));
    model.fit(end, stepsBefore(end), history[0]);
    const target = end - 1 + horizon;
    acceptedSteps(history, stepsBefore(end), coefficients, pairs).forEach((count, k) => {
      steps[k][end] = count;
      if (target < observations)
        squares[k][target] = model.error(target, history[0], (count - 1) * length) ** 2;
    });
  }
  const chosen = choosePairs(squares, memory);
  const forecastErrors = squares.map((all) => {
    const known = all.filter((square) => square >= 0);
    return known.reduce((total, square) => total + square, 0) / known.length;
  });
  return { lengths: chosen.map((k, end) => steps[k][end] * grid.step), chosen, forecastErrors };
}
