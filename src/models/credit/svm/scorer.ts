import { padded } from "../../../numerics/simd/workspace";
import { dot } from "../../../numerics/statistics";
import { indices } from "../firms";
import { applyKernel, measureOf } from "./kernel";
import { inBlocks, plainLoops } from "./loops";
import type { Machine } from "./machine";

/** Scores a point, and then points near it at the cost of only the features that differ. */
export class Scorer {
  private point: Float64Array = new Float64Array(0);
  private readonly measures: Float64Array;
  private readonly work: Float64Array;
  private readonly blocks: Float64Array;

  constructor(private readonly machine: Machine) {
    this.measures = new Float64Array(padded(machine.centres.count));
    this.work = new Float64Array(padded(machine.centres.count));
    this.blocks = inBlocks(machine.centres);
  }

  score(point: Float64Array): number {
    this.point = point;
    this.measure(point, this.measures);
    return this.total(this.measures);
  }

  /** The score of a variant of the point that was last scored. */
  variant(other: Float64Array): number {
    const { point, work } = this;
    const { kernel, centres } = this.machine;
    const { count, width, values } = centres;
    const changed = indices(width).filter((f) => other[f] !== point[f]);
    // Taking a wild value out of a sum would leave only its rounding error.
    if (changed.length > width / 3 || changed.some((f) => Math.abs(point[f]) > 1e3)) {
      this.measure(other, work);
      return this.total(work);
    }
    work.set(this.measures);
    for (const f of changed) {
      const change = other[f] - point[f];
      const isDistance = kernel.kind === "gaussian";
      const constant = isDistance ? change * (other[f] + point[f]) : 0;
      const slope = isDistance ? -2 * change : change;
      for (let k = 0; k < count; k++) work[k] += constant + slope * values[k * width + f];
    }
    return this.total(work);
  }

  private measure(point: Float64Array, out: Float64Array): void {
    const { kernel, centres } = this.machine;
    plainLoops[measureOf(kernel.kind)](point, centres.width, this.blocks, out, centres.count);
  }

  private total(measures: Float64Array): number {
    const { kernel, weights, bias } = this.machine;
    applyKernel(kernel, measures, this.work);
    return bias + dot(weights, this.work);
  }
}
