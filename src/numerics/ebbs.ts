import { leastSquares } from "./least-squares";
import {
  gridPoints,
  localFit,
  type LocalModel,
  type Observations,
  type Powers,
} from "./local-polynomial";
import { standardDeviation, sum } from "./statistics";

// Ruppert's (1997) empirical-bias bandwidth selector, for local polynomials.

export interface EbbsSettings {
  /** One bandwidth for all points, or one for each. */
  scope: "global" | "local";
  /** The derivative whose error is minimised; the function itself if left out. */
  orders?: Powers;
  /** Ascending, in standard deviations of each regressor. The last two only serve the bias. */
  candidates?: readonly number[];
}

export interface Bandwidths {
  /** For each of `gridPoints(axes)`, its bandwidth in each regressor's own units. */
  bandwidths: number[][];
  /** The same in standard deviations, which all regressors share. */
  standardised: Float64Array;
  /** With a global scope, the choice. Points with too few observations that near have a wider one. */
  global?: number;
  /** The estimated variance, at each point, of an observation of weight one. */
  noise: Float64Array;
}

const EBBS_CANDIDATES: readonly number[] = [
  ...Array.from({ length: 10 }, (_, i) => (35 + 10 * i) / 100),
  ...Array.from({ length: 15 }, (_, i) => (14 + 2 * i) / 10),
];

/** Powers of the bandwidth in the model of the bias, which is fitted to one more bandwidth. */
const BIAS_TERMS = 2;
/** Errors and bandwidths are averaged over a point and two neighbours on each side. */
const BINOMIAL = [1, 4, 6, 4, 1];

/** Undefined if some point has too few observations even within the widest candidates. */
export function ebbsBandwidths(
  data: Observations,
  model: LocalModel,
  axes: ArrayLike<number>[],
  { scope, orders, candidates = EBBS_CANDIDATES }: EbbsSettings,
): Bandwidths | undefined {
  const points = gridPoints(axes);
  const scales = data.x.map((values) => standardDeviation(values) || 1);
  const widths = candidates.map((h) => scales.map((scale) => h * scale));
  const noise = noiseVariances(data, model, points, widths);
  const firstPower = Math.max(...model.terms.map(sum)) + 1 - sum(orders ?? []);
  const contrasts = biasContrasts(candidates, firstPower);
  const errors = points.map((point, p) => {
    const fits = widths.map((width) => localFit(data, model, point, width));
    const estimates = fits.map((fit) => fit?.estimate(orders) ?? NaN);
    return contrasts.map((contrast, j) => {
      const bias = sum(contrast.map((weight, k) => weight * estimates[j + k]));
      return bias ** 2 + noise[p] * (fits[j]?.variance(orders) ?? NaN);
    });
  });
  const narrowest = errors.map((curve) => curve.findIndex(Number.isFinite));
  if (narrowest.includes(-1)) return undefined;
  // A point that cannot use a bandwidth is given the narrowest that it can, and so has that one's error.
  const byCandidate = contrasts.map((_, j) =>
    Float64Array.from(errors, (curve, p) => curve[Math.max(j, narrowest[p])]),
  );
  const global = scope === "global" ? candidates[firstMinimum(byCandidate.map(sum))] : undefined;
  const chosen = global
    ? noise.map(() => global)
    : localChoices(byCandidate, narrowest, candidates, axes);
  const standardised = chosen.map((h, p) => Math.max(h, candidates[narrowest[p]]));
  const bandwidths = Array.from(standardised, (h) => scales.map((scale) => h * scale));
  return { bandwidths, standardised, global, noise };
}

function localChoices(
  byCandidate: Float64Array[],
  narrowest: number[],
  candidates: readonly number[],
  axes: ArrayLike<number>[],
): Float64Array {
  const smoothed = byCandidate.map((errors) => smoothOverGrid(errors, axes));
  const choices = Float64Array.from(narrowest, (from, p) => {
    const curve = smoothed.slice(from).map((errors) => errors[p]);
    return candidates[from + firstMinimum(curve)];
  });
  return smoothOverGrid(choices, axes);
}

/** Not the lowest: at wide bandwidths the fit stops changing, and the bias seems to vanish. */
function firstMinimum(curve: number[]): number {
  const rise = curve.findIndex((value, j) => curve[j + 1] > value);
  return rise < 0 ? curve.length - 1 : rise;
}

/** For each candidate, the weights on its estimate and the next ones that give its bias. */
function biasContrasts(candidates: readonly number[], firstPower: number): Float64Array[] {
  return candidates.slice(0, -BIAS_TERMS).map((h, j) => {
    const ratios = Float64Array.from(candidates.slice(j, j + BIAS_TERMS + 1), (wider) => wider / h);
    const powers = Array.from({ length: BIAS_TERMS }, (_, t) =>
      ratios.map((ratio) => ratio ** (firstPower + t)),
    );
    const units = Array.from(ratios, (_, k) => ratios.map((_, i) => Number(i === k)));
    const fit = leastSquares([ratios.map(() => 1), ...powers], units);
    if (!fit) throw new Error("The candidate bandwidths must differ.");
    return Float64Array.from(fit.coefficients, (terms) => sum(terms.subarray(1)));
  });
}

function smoothOverGrid(values: Float64Array, axes: ArrayLike<number>[]): Float64Array {
  let stride = 1;
  for (const { length } of axes) {
    const [before, step] = [values, stride];
    values = before.map((_, p) => {
      const place = Math.floor(p / step) % length;
      const weights = BINOMIAL.map((w, k) => (place + k >= 2 && place + k - 2 < length ? w : 0));
      return sum(weights.map((w, k) => w && w * before[p + (k - 2) * step])) / sum(weights);
    });
    stride *= length;
  }
  return values;
}

/** More residuals than this add cost, and little else. */
const MOST_RESIDUALS = 300;
/** A residual must keep this share of its observation's variance to say anything of it. */
const LEAST_FREEDOM = 0.25;
const FEWEST_NEIGHBOURS = 12;

/**
 * The variance function of Ruppert, Wand, Holst and Hössjer (1997): squared residuals of the
 * narrowest fits, over the share of the variance that they keep. Both are averaged over the
 * nearest fifth of the observations, which keeps the ratio positive.
 */
function noiseVariances(
  data: Observations,
  model: LocalModel,
  points: number[][],
  widths: number[][],
): Float64Array {
  const { x, y, weights } = data;
  const residuals: { at: number[]; square: number; freedom: number }[] = [];
  const count = Math.min(y.length, MOST_RESIDUALS);
  for (let n = 0; n < count; n++) {
    const i = Math.floor((n * y.length) / count);
    const at = x.map((values) => values[i]);
    const weight = weights?.[i] ?? 1;
    for (const width of widths) {
      const fit = localFit(data, model, at, width);
      const freedom = fit ? 1 - 2 * fit.smoother()[i] + weight * fit.variance() : 0;
      if (!fit || !(freedom >= LEAST_FREEDOM)) continue;
      residuals.push({ at, square: weight * (y[i] - fit.estimate()) ** 2, freedom });
      break;
    }
  }
  const neighbours = Math.max(FEWEST_NEIGHBOURS, residuals.length / 5);
  return Float64Array.from(points, (point) => {
    const distances = Float64Array.from(residuals, ({ at }) =>
      Math.hypot(...at.map((value, d) => (value - point[d]) / widths[0][d])),
    );
    const reach = distances.slice().sort()[Math.floor(neighbours)] ?? Infinity;
    const near = residuals.filter((_, n) => distances[n] <= reach);
    return sum(near.map(({ square }) => square)) / (sum(near.map(({ freedom }) => freedom)) || 1);
  });
}
