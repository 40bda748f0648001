import { evenlySpaced } from "../../../numerics/elementary";
import type { Job } from "../../../numerics/job";
import { countBelow, fitLine, type Line } from "../../../numerics/statistics";
import { ZigguratRandom } from "../../../numerics/ziggurat";
import { standardised } from "./description";

// Hurst's analysis, as in section 14.2 of Blaskowitz and Schmidt (2002).

export const SHORTEST_BLOCK = 10;

/** Two lengths for each doubling, evenly spaced in logarithms. */
export function blockLengths(shortest: number, longest: number): Float64Array {
  const count = Math.max(2, 1 + Math.round(2 * Math.log2(longest / shortest)));
  const logs = evenlySpaced(Math.log(shortest), Math.log(longest), count);
  return Float64Array.from(new Set(logs.map((log) => Math.round(Math.exp(log)))));
}

/** The mean R/S of the blocks of one length. A block in which nothing moves has none. */
function meanRescaledRange(steps: Float64Array, path: Float64Array, length: number): number {
  let total = 0;
  let blocks = 0;
  for (let start = 0; start + length <= steps.length; start += length) {
    const slope = (path[start + length] - path[start]) / length;
    let height = 0;
    let top = 0;
    let bottom = 0;
    let square = 0;
    for (let t = start; t < start + length; t++) {
      const step = steps[t] - slope;
      square += step * step;
      height += step;
      if (height > top) top = height;
      if (height < bottom) bottom = height;
    }
    if (square < 1e-20 * length) continue;
    total += (top - bottom) / Math.sqrt(square / length);
    blocks++;
  }
  return total / blocks;
}

/** Of steps of order one. */
function rescaledRanges(steps: Float64Array, lengths: Float64Array): Float64Array {
  const path = new Float64Array(steps.length + 1);
  for (let t = 0; t < steps.length; t++) path[t + 1] = path[t] + steps[t];
  return lengths.map((length) => meanRescaledRange(steps, path, length | 0));
}

export interface HurstSettings {
  lengths: Float64Array;
  /** The series without memory: the data in random order, or the steps of a Brownian motion. */
  benchmark: "shuffled" | "brownian";
  replications: number;
  seed: number;
}

export interface HurstAnalysis {
  lengths: Float64Array;
  ranges: Float64Array;
  /** Of log R/S on log length. Its slope is the Hurst coefficient. */
  line: Line;
  /** The mean R/S of the series without memory, and their ascending coefficients. */
  benchmarkRanges: Float64Array;
  benchmarks: Float64Array;
  /** Two-sided. */
  p: number;
}

/** Undefined if at some length no block moves. */
export function hurstAnalysis(
  values: Float64Array,
  { lengths, benchmark, replications, seed }: HurstSettings,
  job: Job,
): HurstAnalysis | undefined {
  const steps = standardised(values);
  const logLengths = lengths.map(Math.log);
  const lineOf = (ranges: Float64Array): Line => fitLine(logLengths, ranges.map(Math.log));
  const ranges = rescaledRanges(steps, lengths);
  const line = lineOf(ranges);
  if (Number.isNaN(line.slope)) return undefined;

  const random = new ZigguratRandom(seed);
  const benchmarkRanges = new Float64Array(lengths.length);
  const benchmarks = new Float64Array(replications);
  for (let done = 0; done < replications;) {
    job.progress(done / replications, "Simulating series without memory");
    if (benchmark === "shuffled") shuffle(steps, random);
    else for (let t = 0; t < steps.length; t++) steps[t] = random.normal();
    const simulated = rescaledRanges(steps, lengths);
    // The data's own order passed this condition, so the others must too.
    if (simulated.some(Number.isNaN)) continue;
    simulated.forEach((range, k) => (benchmarkRanges[k] += range / replications));
    benchmarks[done++] = lineOf(simulated).slope;
  }
  benchmarks.sort();
  // Ties, which a series of few distinct values has, count against rejecting.
  const below = countBelow(benchmarks, line.slope + 1e-12);
  const above = replications - countBelow(benchmarks, line.slope - 1e-12);
  const p = Math.min(1, (2 * (1 + Math.min(below, above))) / (replications + 1));
  return { lengths, ranges, line, benchmarkRanges, benchmarks, p };
}

function shuffle(values: Float64Array, random: ZigguratRandom): void {
  for (let i = values.length - 1; i > 0; i--) {
    const j = Math.floor(random.uniform() * (i + 1));
    const held = values[i];
    values[i] = values[j];
    values[j] = held;
  }
}
