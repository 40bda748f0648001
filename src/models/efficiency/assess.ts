import { NoAnswer } from "../../numerics/failure";
import { partOf, type Job } from "../../numerics/job";
import { ConvexHull } from "./convex-hull";
import { undominated } from "./dominance";
import { convexFrame } from "./frame";
import { FreeHull } from "./free-hull";
import {
  canonicalOrder,
  type Model,
  type Multipliers,
  type Point,
  type Projection,
  type Sample,
  type Subject,
  type Technology,
} from "./technology";

/** A result, or the reason why this one unit has none. */
export type OrReason<T> = T | string;

function spannedBy(sample: Sample, model: Model, frame: number[]): Technology {
  return model.hull === "free"
    ? new FreeHull(sample, model, frame)
    : new ConvexHull(sample, model, frame);
}

export function technologyOf(sample: Sample, model: Model, job: Job): Technology {
  const frame =
    model.hull === "free" ? undominated(sample, job) : convexFrame(sample, model.returns, job);
  return spannedBy(sample, model, frame);
}

export function orReason<T>(compute: () => T): OrReason<T> {
  try {
    return compute();
  } catch (error) {
    if (error instanceof NoAnswer) return error.message;
    throw error;
  }
}

/** Assesses the sample's own units, or else the given points against the sample. */
function assessEach<T>(
  sample: Sample,
  model: Model,
  job: Job,
  others: Point[] | undefined,
  assess: (technology: Technology, subject: Subject) => T,
): OrReason<T>[] {
  const technology = technologyOf(sample, model, partOf(job, 0, 0.3));
  const leftOut = model.measure === "super" && !others;
  // Leaving out a unit of the frame can expose any other (Andersen and Petersen 1993).
  const spanning = new Set(leftOut ? technology.frame : []);
  const everyone = leftOut ? spannedBy(sample, model, canonicalOrder(sample)) : technology;
  return (others ?? sample.points).map((point, unit, { length }) => {
    if (unit % 256 === 0) job.progress(0.3 + (0.7 * unit) / length, "Scoring the units");
    const subject = others ? { point } : { point, unit, leftOut };
    return orReason(() => assess(spanning.has(unit) ? everyone : technology, subject));
  });
}

export function scoreUnits(
  sample: Sample,
  model: Model,
  job: Job,
  others?: Point[],
): OrReason<number>[] {
  return assessEach(sample, model, job, others, (technology, subject) => technology.score(subject));
}

export function weighUnits(
  sample: Sample,
  model: Model,
  job: Job,
  others?: Point[],
): OrReason<Multipliers | undefined>[] {
  return assessEach(sample, model, job, others, (technology, subject) =>
    technology.multipliers?.(subject),
  );
}

export function projectUnits(
  sample: Sample,
  model: Model,
  job: Job,
  others?: Point[],
): OrReason<Projection>[] {
  return assessEach(sample, model, job, others, (technology, subject) => {
    const projection = technology.project(subject);
    const { point, unit, leftOut } = subject;
    const efficient = projection.efficiency === 1 && projection.slacks.every((slack) => !slack);
    // An efficient unit has nobody to copy, even if a twin or a mix of others does just as well.
    return efficient && unit !== undefined && !leftOut
      ? { ...projection, target: point, peers: [{ unit, weight: 1 }] }
      : projection;
  });
}
