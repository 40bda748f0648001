import { SQRT_2PI } from "./normal";
import { countBelow, quantile, standardDeviation } from "./statistics";

/** Beyond this many bandwidths the kernel is under 1e-17 of its peak. */
const REACH = 9;

/** Silverman's rule of thumb for the Gaussian kernel, which outliers do not widen. */
export function silvermanBandwidth(ascending: Float64Array): number {
  const quartiles = (quantile(ascending, 0.75) - quantile(ascending, 0.25)) / 1.34;
  const deviation = standardDeviation(ascending);
  return 0.9 * Math.min(deviation, quartiles || deviation) * ascending.length ** -0.2;
}

/** The Gaussian kernel density at the points `at`. The bandwidth is the kernel's deviation. */
export function kernelDensity(
  ascending: Float64Array,
  at: ArrayLike<number>,
  bandwidth = silvermanBandwidth(ascending),
): Float64Array {
  return Float64Array.from(at, (x) => {
    const end = countBelow(ascending, x + REACH * bandwidth, true);
    let total = 0;
    for (let i = countBelow(ascending, x - REACH * bandwidth); i < end; i++) {
      const z = (x - ascending[i]) / bandwidth;
      total += Math.exp(-0.5 * z * z);
    }
    return total / (ascending.length * bandwidth * SQRT_2PI);
  });
}
