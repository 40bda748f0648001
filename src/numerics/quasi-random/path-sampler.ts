import type { Job } from "../job";
import { normalQuantile } from "../normal";
import { Random } from "../random";
import { mean, standardDeviation } from "../statistics";
import { brownianBridge } from "./brownian-bridge";
import { haltonPoints } from "./halton";
import { sobolPoints, type Points } from "./sobol";

export interface Sampling {
  sampling: "sobol" | "halton" | "random";
  bridge: boolean;
  paths: number;
  seed: number;
}

/** Independent batches give the standard error. Quasi-random ones are better the longer they are. */
const BATCHES = { sobol: 16, halton: 16, random: 256 };

/** Further coordinates are pseudo-random, since these sequences are no more even there. */
const DIMENSIONS = { sobol: 64, halton: 32, random: 0 };

export function pathCount({ sampling, paths }: Sampling): number {
  return BATCHES[sampling] * Math.ceil(paths / BATCHES[sampling]);
}

/** A stream of its own, for draws that must not disturb the others. */
export function branch(random: Random): Random {
  return new Random(Math.floor(random.uniform() * 2 ** 32));
}

/**
 * The means of several functions of Brownian paths: for each function, one mean per batch.
 * `visit` gets each factor's standard normal steps, and adds each function's value to `sums`.
 */
export function batchMeans(
  settings: Sampling,
  { factors, steps, outputs }: { factors: number; steps: number; outputs: number },
  visit: (shocks: Float64Array[], sums: Float64Array) => void,
  job: Job,
): Float64Array[] {
  const { sampling, seed } = settings;
  const random = new Random(seed);
  const batches = BATCHES[sampling];
  const size = pathCount(settings) / batches;
  const point = new Float64Array(Math.min(factors * steps, DIMENSIONS[sampling]));
  const shocks = Array.from({ length: factors }, () => new Float64Array(steps));
  const bridge = settings.bridge && sampling !== "random" ? brownianBridge(steps) : undefined;
  const means = Array.from({ length: outputs }, () => new Float64Array(batches));
  for (let batch = 0; batch < batches; batch++) {
    const next: Points =
      sampling === "sobol"
        ? sobolPoints(point.length, random)
        : haltonPoints(point.map(() => random.uniform()));
    const sums = new Float64Array(outputs);
    for (let path = 0; path < size; path++) {
      if (path % 128 === 0) job.progress((batch + path / size) / batches, "Simulating");
      next(point);
      for (let factor = 0; factor < factors; factor++) {
        const own = shocks[factor];
        let t = 0;
        for (let at = factor; at < point.length; at += factors)
          own[t++] = normalQuantile(point[at]);
        while (t < steps) own[t++] = random.normal();
        bridge?.(own);
      }
      visit(shocks, sums);
    }
    sums.forEach((sum, k) => (means[k][batch] = sum / size));
  }
  return means;
}

export interface Estimate {
  value: number;
  error: number;
}

/** A single value was not sampled, and has no error. */
export function estimateOf(batches: Float64Array): Estimate {
  const error = batches.length > 1 ? standardDeviation(batches) / Math.sqrt(batches.length) : 0;
  return { value: mean(batches), error };
}
