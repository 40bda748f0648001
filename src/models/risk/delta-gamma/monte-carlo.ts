import { partOf, unwatched, type Job } from "../../../numerics/job";
import { normalQuantile } from "../../../numerics/normal";
import { Random } from "../../../numerics/random";
import { rootOrEnd } from "../../../numerics/roots";
import { dot, mean, sorted, standardDeviation } from "../../../numerics/statistics";
import type { Risk, TailRisk } from "../measures";
import { cumulantFunction, cumulantSlope, tiltAt, type QuadraticLoss } from "./quadratic-loss";

// Section 1.5 of Jaschke and Jiang (2002), in terms of the standardised loss X.

export const SAMPLINGS = [
  "importance",
  "plain",
  "antithetic",
  "control_variate",
  "moment_matching",
  "stratified",
  "latin_hypercube",
] as const;
export type Sampling = (typeof SAMPLINGS)[number];

/** The draws of one run are not independent under most samplings, so its error comes from further runs. */
const FURTHER_RUNS = 30;

interface Run {
  loss: QuadraticLoss;
  level: number;
  sampling: Sampling;
  draws: number;
  random: Random;
}

/** One draw from each of equally likely strata, in random order. */
function stratify(z: Float64Array, random: Random): void {
  for (let i = 0; i < z.length; i++) {
    const other = Math.floor(random.uniform() * (i + 1));
    z[i] = z[other];
    z[other] = normalQuantile(Math.min((i + random.uniform()) / z.length, 1 - 1e-16));
  }
}

function drawFactor(z: Float64Array, { sampling, random }: Run, isLeading: boolean): void {
  if (sampling === "latin_hypercube" || (sampling === "stratified" && isLeading))
    return stratify(z, random);
  for (let i = 0; i < z.length; i++)
    z[i] = sampling === "antithetic" && i % 2 ? -z[i - 1] : random.normal();
  if (sampling !== "moment_matching") return;
  const [centre, spread] = [mean(z), standardDeviation(z)];
  for (let i = 0; i < z.length; i++) z[i] = (z[i] - centre) / spread;
}

/** The ω of (1.58), with the threshold l = κ′(ω) at the saddle-point estimate of the quantile. */
function tiltFor({ loss, level }: Run): number {
  const rate = normalQuantile(level) ** 2 / 2;
  const gap = (y: number): number => {
    const s = tiltAt(loss, y);
    return s * cumulantSlope(loss, s, 0)[0] - cumulantFunction(loss, s, 0)[0] - rate;
  };
  return tiltAt(loss, rootOrEnd(gap, -10, 20, 1e-6));
}

/**
 * The control is the event that a simpler loss passes its own known quantile: the delta term, or
 * the shortest gamma term if that is larger. For an event, the best β of (1.52) gives these weights.
 */
function controlWeights(control: Float64Array, threshold: number, level: number): Float64Array {
  const hits = control.filter((value) => value > threshold).length;
  if (hits === 0) return control.fill(1 / control.length);
  return control.map((value) =>
    value > threshold ? (1 - level) / hits : level / (control.length - hits),
  );
}

function simulate(run: Run, job: Job): Risk {
  const { loss, level, sampling, draws } = run;
  const { slopes, curvatures } = loss;
  const tilt = sampling === "importance" ? tiltFor(run) : 0;
  const variances = slopes.map((b, j) => b * b + curvatures[j] ** 2 / 2);
  const leading = variances.indexOf(Math.max(...variances));
  const shortest = curvatures.indexOf(Math.max(...curvatures));
  const linearSize = Math.sqrt(dot(slopes, slopes));
  const byDelta = linearSize >= curvatures[shortest];
  const [z, losses, control] = [0, 0, 0].map(() => new Float64Array(draws));
  curvatures.forEach((c, j) => {
    job.progress(j / curvatures.length, "Simulating");
    drawFactor(z, run, j === leading);
    const b = slopes[j];
    const spread = 1 / Math.sqrt(1 - tilt * c);
    const shift = tilt * b * spread * spread;
    for (let i = 0; i < draws; i++) {
      const factor = shift + spread * z[i];
      losses[i] += b * factor + (c * (factor * factor - 1)) / 2;
      control[i] += byDelta ? b * factor : j === shortest ? Math.abs(factor) : 0;
    }
  });
  if (sampling === "control_variate") {
    const threshold = byDelta
      ? linearSize * normalQuantile(level)
      : normalQuantile((1 + level) / 2);
    return weightedRisk(losses, controlWeights(control, threshold, level), level);
  }
  // The likelihood ratio of (1.59), which is one without a tilt.
  const [logScale] = cumulantFunction(loss, tilt, 0);
  const weights = losses.map((x) => Math.exp(logScale - tilt * x) / draws);
  return weightedRisk(losses, weights, level);
}

/** The least loss that is exceeded by a weight of at most 1 − level. */
function weightedRisk(losses: Float64Array, weights: Float64Array, level: number): Risk {
  const ascending = sorted(losses);
  const over = (x: number, of: (excess: number) => number): number => {
    let total = 0;
    for (let i = 0; i < losses.length; i++)
      if (losses[i] > x) total += weights[i] * of(losses[i] - x);
    return total;
  };
  let [low, high] = [0, losses.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (over(ascending[middle], () => 1) <= (1 - level) * (1 + 1e-9)) high = middle;
    else low = middle + 1;
  }
  const valueAtRisk = ascending[low];
  const shortfall = valueAtRisk + over(valueAtRisk, (excess) => excess) / (1 - level);
  return { level, valueAtRisk, shortfall };
}

/** Each further run is this long, and their spread is scaled by the root of the draws. */
function furtherDraws(draws: number, level: number): number {
  return Math.min(
    draws,
    Math.max(2000, Math.ceil(draws / FURTHER_RUNS), Math.ceil(20 / (1 - level))),
  );
}

export function totalDraws(draws: number, level: number): number {
  return draws + FURTHER_RUNS * furtherDraws(draws, level);
}

export function simulatedRisk(
  loss: QuadraticLoss,
  level: number,
  { sampling, draws, seed }: { sampling: Sampling; draws: number; seed: number },
  job: Job,
): TailRisk {
  const run = { loss, level, sampling, draws, random: new Random(seed) };
  const risk = simulate(run, partOf(job, 0, 0.5));
  const shorter = { ...run, draws: furtherDraws(draws, level) };
  const others = Array.from({ length: FURTHER_RUNS }, (_, k) => {
    job.progress(0.5 + k / (2 * FURTHER_RUNS), "Finding the error");
    return simulate(shorter, unwatched);
  });
  const scale = Math.sqrt(((shorter.draws / draws) * FURTHER_RUNS) / (FURTHER_RUNS - 1));
  const errorOf = (measure: "valueAtRisk" | "shortfall"): number =>
    scale * standardDeviation(Float64Array.from(others, (other) => other[measure]));
  return {
    ...risk,
    valueAtRiskError: errorOf("valueAtRisk"),
    shortfallError: errorOf("shortfall"),
  };
}
