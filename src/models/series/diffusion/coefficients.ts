import { clamp } from "../../../numerics/elementary";

// The drift and squared diffusion of a path by local lines with a Gaussian kernel, formulas (31)
// and (32) of Härdle, Kleinow, Korostelev, Logeay and Platen. The values are shared out between the
// points of a grid first, so that the time does not grow with the bandwidth.

export interface Coefficients {
  /** The mean and the variance of the change over one step. */
  drift: Float64Array;
  variance: Float64Array;
  /** The standard error of a local mean of values that have variance one. */
  spread: Float64Array;
}

/** In bandwidths. */
const REACH = 5;

/** Reads between the points of a table, and holds its ends beyond them. */
export function tableAt(table: Float64Array, place: number): number {
  const inside = clamp(place, 0, table.length - 1);
  const i = Math.min(Math.floor(inside), table.length - 2);
  return table[i] + (inside - i) * (table[i + 1] - table[i]);
}

/** Of the values, or without them of ones. Places beyond the grid are out of the kernel's reach. */
function binned(places: Float64Array, size: number, values?: Float64Array): Float64Array {
  const bins = new Float64Array(size);
  for (let t = 0; t < places.length; t++) {
    const i = Math.floor(places[t]);
    if (i < 0 || i >= size - 1) continue;
    const value = values ? values[t] : 1;
    bins[i] += (i + 1 - places[t]) * value;
    bins[i + 1] += (places[t] - i) * value;
  }
  return bins;
}

/** Around each point, the sums of weight × bin × distance to the powers 0, 1 and 2. */
function localMoments(bins: Float64Array, weights: Float64Array): Float64Array[] {
  const [zeroth, first, second] = [0, 1, 2].map(() => new Float64Array(bins.length));
  for (let i = 0; i < bins.length; i++) {
    zeroth[i] = weights[0] * bins[i];
    for (let d = 1; d < weights.length; d++) {
      const below = i >= d ? bins[i - d] : 0;
      const above = i + d < bins.length ? bins[i + d] : 0;
      zeroth[i] += weights[d] * (above + below);
      first[i] += weights[d] * d * (above - below);
      second[i] += weights[d] * d * d * (above + below);
    }
  }
  return [zeroth, first, second];
}

/** At the ascending levels `at`, with `fineness` grid points to a bandwidth. NaN where no value is near. */
export function estimateCoefficients(
  path: Float64Array,
  at: Float64Array,
  bandwidth: number,
  fineness: number,
): Coefficients {
  const n = path.length - 1;
  const from = at[0] - REACH * bandwidth;
  const perUnit = fineness / bandwidth;
  const size = Math.ceil((at[at.length - 1] - from) * perUnit) + REACH * fineness + 1;
  const places = new Float64Array(n);
  const responses = new Float64Array(n);
  for (let t = 0; t < n; t++) {
    places[t] = (path[t] - from) * perUnit;
    responses[t] = path[t + 1] - path[t];
  }
  const kernel = new Float64Array(REACH * fineness + 1).map((_, d) =>
    Math.exp(-0.5 * (d / fineness) ** 2),
  );
  const counts = binned(places, size);
  const [s0, s1, s2] = localMoments(counts, kernel);
  // A value at distance d has the weight kernel × (level + tilt × d). Too few values fix no tilt.
  const tilt = s0.map((mass, i) => {
    const determinant = mass * s2[i] - s1[i] ** 2;
    return determinant > (0.1 * fineness * mass) ** 2 ? -s1[i] / determinant : 0;
  });
  const level = s0.map((mass, i) => (1 - tilt[i] * s1[i]) / mass);

  const [changes, changeMoments] = localMoments(binned(places, size, responses), kernel);
  const drift = changes.map((total, i) => level[i] * total + tilt[i] * changeMoments[i]);
  for (let t = 0; t < n; t++) responses[t] = (responses[t] - tableAt(drift, places[t])) ** 2;
  const [squares, squareMoments] = localMoments(binned(places, size, responses), kernel);
  // Where values are few, a line can dip below zero, which their plain average cannot.
  const variance = squares.map((total, i) =>
    Math.max(level[i] * total + tilt[i] * squareMoments[i], total / (4 * s0[i])),
  );
  const [q0, q1, q2] = localMoments(
    counts,
    kernel.map((weight) => weight * weight),
  );
  const spread = level.map((a, i) =>
    Math.sqrt(a * a * q0[i] + 2 * a * tilt[i] * q1[i] + tilt[i] ** 2 * q2[i]),
  );
  const read = (table: Float64Array): Float64Array =>
    at.map((z) => tableAt(table, (z - from) * perUnit));
  return { drift: read(drift), variance: read(variance), spread: read(spread) };
}
