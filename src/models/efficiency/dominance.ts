import type { Job } from "../../numerics/job";
import { canonicalOrder, type Point, type Sample } from "./technology";

/** Some units of a sample, laid out so that a point is quickly compared with them all. */
export class Rivals {
  readonly units: number[] = [];
  /** Inputs, and outputs negated, so that less is better throughout. */
  private readonly values: Float64Array;

  constructor(
    private readonly sample: Sample,
    capacity: number,
  ) {
    this.values = new Float64Array(capacity * sample.points[0].length);
  }

  add(unit: number): void {
    const point = this.sample.points[unit];
    this.values.set(this.signed(point), this.units.length * point.length);
    this.units.push(unit);
  }

  /** The first of those that are at least as good as the point in every variable. */
  dominating(point: Point, most = Infinity): number[] {
    const { values, units } = this;
    const own = this.signed(point);
    const found: number[] = [];
    for (let i = 0, at = 0; i < units.length && found.length < most; i++) {
      // Stopping early would cost more in mispredicted branches than it saves.
      let worse = 0;
      for (let k = 0; k < own.length; k++, at++) worse |= +(values[at] > own[k]);
      if (worse === 0) found.push(units[i]);
    }
    return found;
  }

  private signed(point: Point): Float64Array {
    return point.map((value, k) => (k < this.sample.inputs ? value : -value));
  }
}

/** The units that no other matches or beats in every variable, and one of each set of equals. */
export function undominated(sample: Sample, job: Job): number[] {
  const { points } = sample;
  const kept = new Rivals(sample, points.length);
  canonicalOrder(sample).forEach((unit, done) => {
    if (done % 256 === 0) job.progress(done / points.length, "Finding the frontier");
    if (kept.dominating(points[unit], 1).length === 0) kept.add(unit);
  });
  return kept.units;
}
