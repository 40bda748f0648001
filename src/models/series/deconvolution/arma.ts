import { evenlySpaced } from "../../../numerics/elementary";
import { standardDeviation } from "../../../numerics/statistics";
import {
  addWaves,
  Deconvolution,
  deconvolve,
  FINE,
  hiddenGrid,
  taper,
  usualBandwidth,
} from "./estimate";
import { GridLaw, interpolated } from "./grid-law";
import type { Noise } from "./noise";

// X′ = f(X, e) + e′ with f monotone in e, after Franke, Holzberger and Müller (2002), section 17.2.

export interface Bandwidths {
  /** b: of the ordinary smoothing over X. */
  smoothing: number;
  /** h: of the deconvolution of X′ given X. */
  conditional: number;
  /** h*: of the deconvolution of all X. */
  marginal: number;
}

/** No estimate is given for a shock that is this rare on its side, given X. */
const RARE = 0.05;
/** Nor from fewer neighbours than this. */
const FEWEST_NEIGHBOURS = 20;

/** Those that are not given follow the rates of Holzberger (2001), for `count` pairs. */
export function armaBandwidths(
  values: Float64Array,
  count: number,
  noise: Noise,
  given: Partial<Bandwidths>,
): Bandwidths {
  const deviation = standardDeviation(values);
  const smoothing = given.smoothing ?? 2 * deviation * count ** -0.2;
  const conditional = given.conditional ?? usualBandwidth(noise, count, deviation);
  return { smoothing, conditional, marginal: given.marginal ?? conditional };
}

/** f at the i-th of the places and a shock; NaN where the data says too little. */
export type ArmaEstimate = (i: number, shock: number) => number;

/**
 * Matches the quantiles of f(x, e) given X = x with those of e: f = Q⁻¹(P), or Q⁻¹(1 − P) where f
 * falls. Each of `next` is the value that followed the one in `current`.
 */
export function estimateArma(
  { current, next }: { current: Float64Array; next: Float64Array },
  places: Float64Array,
  noise: Noise,
  bandwidths: Bandwidths,
  direction: "increasing" | "decreasing",
): ArmaEstimate {
  const { smoothing, conditional, marginal } = bandwidths;
  const grid = hiddenGrid(current, noise, marginal);
  const { density } = deconvolve(current, noise, marginal, grid);
  const step = grid[1] - grid[0];

  const shockLaws = Array.from(places, (x) => {
    const from = Math.max(x - grid[FINE - 1], noise.range[0]);
    const to = Math.min(x - grid[0], noise.range[1]);
    if (from >= to) return undefined;
    const shocks = evenlySpaced(from, to, FINE);
    const joint = (v: number): number =>
      interpolated(density, (x - v - grid[0]) / step) * noise.density(v);
    return GridLaw.of(shocks, shocks.map(joint));
  });

  const nextGrid = hiddenGrid(next, noise, conditional);
  const sums = new Deconvolution(noise, conditional, nextGrid, next);
  const waves = sums.empty();
  const totals = Array.from(places, () => sums.empty());
  const neighbours = new Float64Array(places.length);
  for (let t = 0; t < next.length; t++) {
    sums.wavesOf(next[t], waves);
    for (let i = 0; i < places.length; i++) {
      const weight = taper((places[i] - current[t]) / smoothing);
      if (weight === 0) continue;
      addWaves(totals[i], waves, weight);
      neighbours[i] += weight;
    }
  }
  const nextLaws = totals.map((total, i) =>
    neighbours[i] < FEWEST_NEIGHBOURS ? undefined : GridLaw.of(nextGrid, sums.kernelSums(total)),
  );

  return (i, shock) => {
    const p = shockLaws[i]?.probability(shock) ?? NaN;
    if (!(p >= RARE && p <= 1 - RARE)) return NaN;
    return nextLaws[i]?.quantile(direction === "increasing" ? p : 1 - p) ?? NaN;
  };
}
