import { cholesky, whiten } from "../../../numerics/cholesky";
import { NoAnswer } from "../../../numerics/failure";
import type { Job } from "../../../numerics/job";
import type { Random } from "../../../numerics/random";
import { dot } from "../../../numerics/statistics";
import { misfit } from "./density";
import { BekkStep, type Bekk } from "./model";

/** A simulated path of the model, one row at a time. */
export class BekkPath {
  /** Of the shock to come. */
  readonly covariance: Float64Array;
  /** The last shock, and the sum of all since the start. */
  readonly shock: Float64Array;
  readonly total: Float64Array;
  private readonly lower: Float64Array;
  private readonly drift: Float64Array;
  private readonly recursion: BekkStep;

  constructor(
    private readonly model: Bekk,
    private readonly random: Random,
  ) {
    const { size } = model;
    [this.covariance, this.lower] = [0, 1].map(() => new Float64Array(size * size));
    [this.shock, this.total, this.drift] = [0, 1, 2].map(() => new Float64Array(size));
    this.recursion = new BekkStep(model);
  }

  start(covariances: Float64Array, offset = 0): void {
    const { covariance, total } = this;
    for (let k = 0; k < covariance.length; k++) covariance[k] = covariances[offset + k];
    for (let i = 0; i < total.length; i++) total[i] = 0;
  }

  step(): void {
    this.draw();
    this.take();
  }

  /**
   * A step of a bridge that is to reach the sum `target` in so many `steps`. Returns the logarithm
   * of its weight: the model's density of the shock, over the one that it was drawn from.
   */
  stepTowards(target: ArrayLike<number>, steps: number): number {
    const { shock, drift, total } = this;
    const { size, df } = this.model;
    this.draw();
    for (let i = 0; i < size; i++) drift[i] = (target[i] - total[i]) / steps;
    whiten(this.lower, drift);
    const narrowing = Math.sqrt(1 - 1 / steps);
    const drawn = misfit(dot(shock, shock), df, size);
    for (let i = 0; i < size; i++) shock[i] = drift[i] + narrowing * shock[i];
    const taken = misfit(dot(shock, shock), df, size);
    this.take();
    return size * Math.log(narrowing) + (drawn - taken) / 2;
  }

  /** Factors the covariance, and draws a shock that has the identity for its own. */
  private draw(): void {
    const { shock, random } = this;
    const { size, df } = this.model;
    if (!cholesky(this.covariance, size, this.lower)) {
      throw new NoAnswer(
        "horizon: the fitted model is not stationary, and its simulated covariances degenerate. Use a shorter horizon.",
      );
    }
    const mixing = df === undefined ? 1 : Math.sqrt((df - 2) / (2 * random.gamma(df / 2)));
    for (let i = 0; i < size; i++) shock[i] = mixing * random.normal();
  }

  private take(): void {
    const { covariance, shock, total, lower } = this;
    const { size } = this.model;
    for (let i = size - 1; i >= 0; i--) {
      let value = 0;
      for (let k = 0; k <= i; k++) value += lower[i * size + k] * shock[k];
      shock[i] = value;
      total[i] += value;
    }
    this.recursion.advance(covariance, shock);
  }
}

/** Draws of the sum of the coming returns, by step and series, for the steps from `first` on. */
export function simulateTotals(
  model: Bekk,
  nextCovariance: Float64Array,
  { first, horizon, draws }: { first: number; horizon: number; draws: number },
  random: Random,
  job: Job,
): Float64Array[][] {
  const { size, mu } = model;
  const totals = Array.from({ length: horizon - first + 1 }, () =>
    Array.from(mu, () => new Float64Array(draws)),
  );
  const path = new BekkPath(model, random);
  for (let draw = 0; draw < draws; draw++) {
    if (draw % 256 === 0) job.progress(draw / draws, "Simulating");
    path.start(nextCovariance);
    for (let step = 1; step <= horizon; step++) {
      path.step();
      if (step < first) continue;
      for (let i = 0; i < size; i++) totals[step - first][i][draw] = step * mu[i] + path.total[i];
    }
  }
  return totals;
}
