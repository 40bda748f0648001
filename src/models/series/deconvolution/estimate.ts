import { evenlySpaced } from "../../../numerics/elementary";
import { gaussLegendre } from "../../../numerics/quadrature";
import { bracketIncreasing, findRoot } from "../../../numerics/roots";
import { dot, mean, standardDeviation } from "../../../numerics/statistics";
import type { Noise } from "./noise";

// Deconvolution kernel estimates, after Franke, Holzberger and Müller (2002), section 17.1.

/** The Fourier transform of the kernel, and up to a factor the kernel of the ordinary smoothing. */
export function taper(u: number): number {
  const past = Math.abs(u) - 0.5;
  if (past <= 0) return 1 - u * u;
  if (past >= 0.5) return 0;
  const bend = past * past * past * past * (-220 + past * (1136 + past * (-1968 + past * 1152)));
  return 0.75 - past - past * past + bend;
}

/** By how much deconvolution with this bandwidth magnifies chance, at most. */
export function amplification(noise: Noise, bandwidth: number): number {
  return 1 / Math.hypot(...noise.transform(1 / bandwidth));
}

/**
 * The bandwidth that magnifies chance by the root of the count. For log Z² that is about π / log n,
 * as the theory asks. Where the noise is small, it is a bandwidth of ordinary smoothing instead.
 */
export function usualBandwidth(noise: Noise, count: number, deviation: number): number {
  const excess = (log: number): number =>
    Math.log(count) / 2 - Math.log(amplification(noise, noise.deviation * Math.exp(log)));
  const log = findRoot(excess, bracketIncreasing(excess, -1, 0.25), 1e-12);
  return Math.max(noise.deviation * Math.exp(log), 0.5 * deviation * count ** -0.2);
}

/** The points of the grids on which densities are summed. */
export const FINE = 250;

/** Where the hidden variable is looked for: 1.5 n^(1/6) deviations of its estimate around its mean. */
export function hiddenGrid(values: Float64Array, noise: Noise, bandwidth: number): Float64Array {
  const variance = Math.max(0, standardDeviation(values) ** 2 - noise.deviation ** 2);
  const reach = 1.5 * values.length ** (1 / 6) * Math.sqrt(variance + 2 * bandwidth ** 2);
  const centre = mean(values) - noise.mean;
  return evenlySpaced(centre - reach, centre + reach, FINE);
}

/** Beyond this many bandwidths from the grid, the kernel is as good as zero. */
const REACH = 200;

/** Stores (a + bi)(c + di). */
function setProduct(
  out: Float64Array,
  at: number,
  a: number,
  b: number,
  c: number,
  d: number,
): void {
  out[at] = a * c - b * d;
  out[at + 1] = a * d + b * c;
}

/** Kernel sums over a grid, taken in the frequency domain, so that nothing is binned. */
export class Deconvolution {
  /** For each point of the grid, what a unit of cos ωX and of sin ωX adds there. */
  private readonly basis: Float64Array[];
  /** The frequencies lie this far on both sides of the middles of the taper's two pieces. */
  private readonly offsets: Float64Array;
  private readonly centre: number;
  private readonly farthest: number;

  /** `values` are all that will be added. */
  constructor(
    noise: Noise,
    private readonly bandwidth: number,
    grid: Float64Array,
    values: Float64Array,
  ) {
    const radius = (grid[grid.length - 1] - grid[0]) / 2;
    const centre = (this.centre = grid[0] + radius);
    const distance = values.reduce((most, x) => Math.max(most, Math.abs(x - centre)), radius);
    this.farthest = Math.min(distance, radius + REACH * bandwidth) + bandwidth;
    // Fine enough for the fastest wave.
    const turning = (this.farthest + radius + noise.deviation) / bandwidth / 2;
    const half = 2 * Math.ceil(turning / 12) + 6;
    const { nodes, weights } = gaussLegendre(2 * half);
    this.offsets = nodes.slice(half).map((node) => node / 4);
    const factors = Array.from(this.offsets).flatMap((offset, k) =>
      [0.25 + offset, 0.25 - offset, 0.75 + offset, 0.75 - offset].map((place) => {
        const [real, imaginary] = noise.transform(place / bandwidth);
        const weight = (weights[half + k] * taper(place)) / (4 * Math.PI * bandwidth);
        return [real, imaginary].map((part) => (weight * part) / (real ** 2 + imaginary ** 2));
      }),
    );
    this.basis = Array.from(grid, (point) => {
      const row = this.empty();
      this.wavesOf(point, row);
      factors.forEach((factor, m) =>
        setProduct(row, 2 * m, row[2 * m], row[2 * m + 1], factor[0], factor[1]),
      );
      return row;
    });
  }

  /** Room for the waves of one value, or for a weighted sum of them. */
  empty(): Float64Array {
    return new Float64Array(8 * this.offsets.length);
  }

  /** Fills `waves` with cos ωx and sin ωx. Four frequencies share one sine, which is the costly part. */
  wavesOf(value: number, waves: Float64Array): void {
    const { offsets } = this;
    if (Math.abs(value - this.centre) > this.farthest) return void waves.fill(0);
    const x = (value - this.centre) / this.bandwidth;
    const lowCos = Math.cos(0.25 * x);
    const lowSin = Math.sin(0.25 * x);
    const highCos = Math.cos(0.75 * x);
    const highSin = Math.sin(0.75 * x);
    for (let k = 0; k < offsets.length; k++) {
      const cos = Math.cos(offsets[k] * x);
      const sin = Math.sin(offsets[k] * x);
      setProduct(waves, 8 * k, lowCos, lowSin, cos, sin);
      setProduct(waves, 8 * k + 2, lowCos, lowSin, cos, -sin);
      setProduct(waves, 8 * k + 4, highCos, highSin, cos, sin);
      setProduct(waves, 8 * k + 6, highCos, highSin, cos, -sin);
    }
  }

  /** Σ weight × K((u − x) / h) / h at each point u of the grid, from that sum of waves. */
  kernelSums(waves: Float64Array): Float64Array {
    return Float64Array.from(this.basis, (row) => dot(row, waves));
  }
}

export function addWaves(total: Float64Array, waves: Float64Array, weight: number): void {
  for (let k = 0; k < total.length; k++) total[k] += weight * waves[k];
}

/**
 * The density of the hidden variable on the grid, which may dip below zero. With `responses`, also
 * their regression on it (Fan and Truong 1993).
 */
export function deconvolve(
  values: Float64Array,
  noise: Noise,
  bandwidth: number,
  grid: Float64Array,
  responses?: Float64Array,
): { density: Float64Array; regression?: Float64Array } {
  const sums = new Deconvolution(noise, bandwidth, grid, values);
  const [waves, plain, weighted] = [sums.empty(), sums.empty(), sums.empty()];
  values.forEach((value, t) => {
    sums.wavesOf(value, waves);
    addWaves(plain, waves, 1 / values.length);
    if (responses) addWaves(weighted, waves, responses[t] / values.length);
  });
  const density = sums.kernelSums(plain);
  const regression = responses && sums.kernelSums(weighted).map((total, i) => total / density[i]);
  return { density, regression };
}
