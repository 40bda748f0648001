import { clamp } from "../../numerics/elementary";
import { partOf, type Job } from "../../numerics/job";
import { orReason, type OrReason } from "./assess";
import { ConvexHull } from "./convex-hull";
import { convexFrame } from "./frame";
import { checkScalable } from "./measures";
import {
  canonicalOrder,
  type Model,
  type Multipliers,
  type Point,
  type Sample,
} from "./technology";

/** A point's radial score against one face of the frontier; NaN if the face gives it no weight. */
function appraisal(point: Point, inputs: number, input: boolean, face: Multipliers): number {
  const { weights, intercept } = face;
  let used = 0;
  let made = 0;
  for (let k = 0; k < inputs; k++) used += weights[k] * point[k];
  for (let k = inputs; k < point.length; k++) made += weights[k] * point[k];
  const divisor = input ? used : used - intercept;
  if (divisor <= 1e-10 * Math.abs(used)) return NaN;
  return clamp((input ? made + intercept : made) / divisor, 0, 1);
}

/** Each unit's mean score under the benevolent multipliers of every unit, itself included. */
export function crossEfficiencies(sample: Sample, model: Model, job: Job): OrReason<number>[] {
  const { inputs, points } = sample;
  const frame = convexFrame(sample, model.returns, partOf(job, 0, 0.1));
  const hull = new ConvexHull(sample, model, frame);
  const order = canonicalOrder(sample);
  // A little worse than the mean, which rounding could put outside the technology.
  const mean = points[0].map((_, k) => {
    const value = order.reduce((total, unit) => total + points[unit][k], 0) / points.length;
    return value + (k < inputs ? 1e-10 : -1e-10) * Math.abs(value);
  });
  const input = model.orientation === "input";
  const totals = new Float64Array(points.length);
  const counts = new Float64Array(points.length);
  const reasons = new Map<number, string>();
  order.forEach((unit, done) => {
    if (done % 64 === 0) job.progress(0.1 + (0.9 * done) / order.length, "Appraising the units");
    const face = orReason(() => {
      checkScalable(points[unit], inputs, model);
      return hull.benevolentMultipliers({ point: points[unit], unit }, mean);
    });
    if (typeof face === "string") return void reasons.set(unit, face);
    for (let other = 0; other < points.length; other++) {
      const score = appraisal(points[other], inputs, input, face);
      if (Number.isNaN(score)) continue;
      totals[other] += score;
      counts[other]++;
    }
  });
  return points.map((_, unit) => reasons.get(unit) ?? totals[unit] / counts[unit]);
}
