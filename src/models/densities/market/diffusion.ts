import { clamp, evenlySpaced } from "../../../numerics/elementary";
import { minimiseOnGrid } from "../../../numerics/minimise-scalar";
import type { Random } from "../../../numerics/random";

/** The diffusion coefficient σ(S) of dS = μ S dt + σ(S) dW, a year being the unit of time. */
export interface Diffusion {
  /** Evenly spaced, from the lowest price seen to the highest. */
  prices: Float64Array;
  sigmas: Float64Array;
  bandwidth: number;
}

/** Beyond the prices seen: a constant σ(S) / S, or σ along its last slope. */
export type Extrapolation = "proportional" | "linear";

const POINTS = 101;
/** As shares of the range of the prices. */
const BANDWIDTHS = { lowest: 0.03, highest: 3 };

/**
 * The estimator of Florens-Zmirou (1993): a Gaussian kernel regression of the squared changes on
 * the price. Without a bandwidth, generalised cross-validation chooses one.
 */
export function fitDiffusion(history: Float64Array, step: number, given?: number): Diffusion {
  const levels = history.subarray(0, -1);
  const lowest = history.reduce((a, b) => Math.min(a, b));
  const range = history.reduce((a, b) => Math.max(a, b)) - lowest;
  const places = levels.map((level) => ((level - lowest) / range) * (POINTS - 1));
  // In units of the range, so that no square overflows.
  const squares = levels.map((level, t) => ((history[t + 1] - level) / range) ** 2 / step);
  const binned = (value: (t: number) => number): Float64Array => {
    const bins = new Float64Array(POINTS);
    places.forEach((place, t) => {
      const i = Math.min(Math.floor(place), POINTS - 2);
      bins[i] += (i + 1 - place) * value(t);
      bins[i + 1] += (place - i) * value(t);
    });
    return bins;
  };
  const [counts, sums, fourths] = [
    () => 1,
    (t: number) => squares[t],
    (t: number) => squares[t] ** 2,
  ].map(binned);
  const smoothed = (bins: Float64Array, share: number): Float64Array => {
    // The floor lets the mean of all stand in where no price is near.
    const kernel = bins.map((_, d) => Math.exp(-0.5 * (d / (POINTS - 1) / share) ** 2) + 1e-200);
    return bins.map((_, i) => bins.reduce((all, bin, j) => all + bin * kernel[Math.abs(i - j)], 0));
  };
  const criterion = (logShare: number): number => {
    const [weights, totals] = [counts, sums].map((bins) => smoothed(bins, Math.exp(logShare)));
    let [errors, freedom] = [0, 0];
    weights.forEach((weight, i) => {
      const fitted = totals[i] / weight;
      errors += fourths[i] - 2 * fitted * sums[i] + fitted * fitted * counts[i];
      freedom += counts[i] / weight;
    });
    return freedom < levels.length ? errors / (1 - freedom / levels.length) ** 2 : Infinity;
  };
  const grid = evenlySpaced(Math.log(BANDWIDTHS.lowest), Math.log(BANDWIDTHS.highest), 13);
  const share = given ? given / range : Math.exp(minimiseOnGrid(criterion, grid, 1e-3).x);
  const weights = smoothed(counts, share);
  return {
    prices: evenlySpaced(lowest, lowest + range, POINTS),
    sigmas: smoothed(sums, share).map((total, i) => range * Math.sqrt(total / weights[i])),
    bandwidth: share * range,
  };
}

/** Milstein's step of the log price, which unlike that of the price cannot pass zero. */
export function diffusionStep(
  { prices, sigmas }: Diffusion,
  extrapolation: Extrapolation,
  { drift, step }: { drift: number; step: number },
  random: Random,
): (logPrice: number) => number {
  const last = prices.length - 1;
  const width = prices[1] - prices[0];
  const root = Math.sqrt(step);
  return (logPrice) => {
    const price = Math.exp(logPrice);
    const place = (price - prices[0]) / width;
    const i = clamp(Math.floor(place), 0, last - 1);
    const slope = (sigmas[i + 1] - sigmas[i]) / width;
    let volatility = (sigmas[i] + slope * (price - prices[i])) / price;
    let bend = slope - volatility;
    if (extrapolation === "proportional" && (place < 0 || place > last)) {
      const end = place < 0 ? 0 : last;
      [volatility, bend] = [sigmas[end] / prices[end], 0];
    } else if (!(volatility > 0 && volatility * root < 1)) {
      // A line runs below zero, or towards a price of zero makes the volatility endless.
      [volatility, bend] = [volatility > 0 ? 1 / root : 0, 0];
    }
    const noise = root * random.normal();
    const correction = 0.5 * volatility * bend * (noise * noise - step);
    return (
      logPrice + (drift - (volatility * volatility) / 2) * step + volatility * noise + correction
    );
  };
}
