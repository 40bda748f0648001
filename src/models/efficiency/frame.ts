import type { Job } from "../../numerics/job";
import { Envelopment } from "./envelopment";
import { spreadOf } from "./measures";
import { canonicalOrder, type Returns, type Sample } from "./technology";

/** Units that make much of little come first, so that they rule out the others early. */
function byPromise(sample: Sample, sizes: Float64Array): number[] {
  const promise = sample.points.map((point) => {
    let used = 0;
    let made = 0;
    for (let k = 0; k < sample.inputs; k++) used += Math.abs(point[k]) / sizes[k];
    for (let k = sample.inputs; k < point.length; k++) made += point[k] / sizes[k];
    return made / (used || 1);
  });
  return canonicalOrder(sample).sort((a, b) => promise[b] - promise[a]);
}

/**
 * The units that span the convex technology. Each is kept unless those kept before it envelop it,
 * and then those that later ones envelop are dropped, so no programme has many more columns than
 * the frontier has units.
 */
export function convexFrame(sample: Sample, returns: Returns, job: Job): number[] {
  const { inputs, points } = sample;
  const { sizes } = spreadOf(sample);
  const kept = new Envelopment(inputs, sizes, returns, points.length);
  byPromise(sample, sizes).forEach((unit, done) => {
    if (done % 256 === 0) job.progress(done / points.length, "Finding the frontier");
    if (!kept.contains(points[unit])) kept.add(unit, points[unit]);
  });
  return kept.units.filter((unit, place) => {
    if (!kept.contains(points[unit], place)) return true;
    kept.drop(place);
    return false;
  });
}
