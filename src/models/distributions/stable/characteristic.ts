import { clamp } from "../../../numerics/elementary";
import { bracketIncreasing, findRoot } from "../../../numerics/roots";
import { countBelow, fitLine, mean } from "../../../numerics/statistics";
import { rescaled, tanHalfPi, type StableLaw } from "./law";
import { LOWEST_FITTED_ALPHA } from "./mcculloch";

// Estimators that regress on the sample's characteristic function. Each takes a first estimate,
// by which it standardises the sample. All work in S0, so they hold across α = 1.

type Standardisation = Pick<StableLaw, "sigma" | "mu">;

function multiples(step: number, count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, k) => step * (k + 1));
}

/** Press's (1972) method of moments, at the points that Koutrouvelis (1980) suggests. */
export function fitMoments(sample: Float64Array, first: Standardisation): StableLaw {
  return regress(sample, first, Float64Array.of(0.2, 0.8), Float64Array.of(0.1, 0.4));
}

/** Kogon and Williams (1998): one pass over ten fixed points. */
export function fitKogonWilliams(sample: Float64Array, first: Standardisation): StableLaw {
  const points = multiples(0.1, 10);
  return regress(sample, first, points, points);
}

// Koutrouvelis's numbers of points for the two regressions, by α and by sample size.
const TABLE_ALPHAS = [0.3, 0.5, 0.7, 0.9, 1.1, 1.3, 1.5, 1.9];
const TABLE_SIZES = [200, 800, 1600];
const MODULUS_POINTS = [
  [134, 86, 30, 28, 24, 22, 11, 9],
  [124, 68, 24, 22, 18, 16, 11, 9],
  [118, 56, 20, 18, 15, 14, 11, 10],
];
const PHASE_POINTS = [
  [70, 40, 24, 14, 16, 14, 12, 9],
  [68, 38, 16, 14, 18, 16, 14, 10],
  [66, 36, 16, 14, 17, 16, 15, 11],
];

function between(knots: number[], values: number[], x: number): number {
  const i = clamp(countBelow(knots, x), 1, knots.length - 1);
  const share = clamp((x - knots[i - 1]) / (knots[i] - knots[i - 1]), 0, 1);
  return values[i - 1] + share * (values[i] - values[i - 1]);
}

/** Koutrouvelis (1980): the regressions, repeated until the standardised sample has scale one. */
export function fitKoutrouvelis(sample: Float64Array, first: StableLaw): StableLaw {
  const count = (table: number[][]): number => {
    const bySize = table.map((row) => between(TABLE_ALPHAS, row, first.alpha));
    return Math.round(between(TABLE_SIZES, bySize, sample.length));
  };
  const modulusPoints = multiples(Math.PI / 25, count(MODULUS_POINTS));
  const phasePoints = multiples(Math.PI / 50, count(PHASE_POINTS));
  const scaledBy = (logScale: number): Standardisation => ({
    sigma: first.sigma * Math.exp(logScale),
    mu: first.mu,
  });
  // Plain repetition can cycle under heavy tails; a bracket always reaches the fixed point.
  const offset = (logScale: number): number =>
    -regressModulus(standardise(sample, scaledBy(logScale)), modulusPoints).logSigma;
  const logScale = findRoot(offset, bracketIncreasing(offset, 0, 0.02), 1e-10);
  return regress(sample, scaledBy(logScale), modulusPoints, phasePoints);
}

function regress(
  sample: Float64Array,
  by: Standardisation,
  modulusPoints: Float64Array,
  phasePoints: Float64Array,
): StableLaw {
  const standard = standardise(sample, by);
  const { alpha, logSigma } = regressModulus(standard, modulusPoints);
  const sigma = Math.exp(logSigma);
  const { beta, mu } = regressPhase(standard, phasePoints, alpha, sigma);
  return rescaled({ alpha, beta, sigma, mu, form: "S0" }, by.mu, by.sigma);
}

function standardise(sample: Float64Array, { sigma, mu }: Standardisation): Float64Array {
  return sample.map((x) => (x - mu) / sigma);
}

/** At ascending multiples of the first point, where each wave is a power of the first one. */
function characteristic(
  sample: Float64Array,
  points: Float64Array,
): { real: Float64Array; imaginary: Float64Array } {
  const multiple = (t: number): number => Math.round(t / points[0]);
  const count = multiple(points[points.length - 1]);
  const real = new Float64Array(count);
  const imaginary = new Float64Array(count);
  for (let i = 0; i < sample.length; i++) {
    const cos = Math.cos(points[0] * sample[i]);
    const sin = Math.sin(points[0] * sample[i]);
    for (let k = 0, re = cos, im = sin; k < count; k++) {
      real[k] += re;
      imaginary[k] += im;
      const next = re * cos - im * sin;
      im = re * sin + im * cos;
      re = next;
    }
  }
  const means = (sums: Float64Array): Float64Array =>
    points.map((t) => sums[multiple(t) - 1] / sample.length);
  return { real: means(real), imaginary: means(imaginary) };
}

/** log(−log |φ(t)|) = α log σ + α log t. */
function regressModulus(
  sample: Float64Array,
  points: Float64Array,
): { alpha: number; logSigma: number } {
  const x = points.map(Math.log);
  const { real, imaginary } = characteristic(sample, points);
  const y = real.map((re, k) => Math.log(-Math.log(Math.hypot(re, imaginary[k]))));
  const alpha = clamp(fitLine(x, y).slope, LOWEST_FITTED_ALPHA, 2);
  return { alpha, logSigma: mean(y) / alpha - mean(x) };
}

/** arg φ(t) = μt + β tan(πα/2) ((σt)^α − σt), by least squares. */
function regressPhase(
  sample: Float64Array,
  points: Float64Array,
  alpha: number,
  sigma: number,
): { beta: number; mu: number } {
  let phase = 0;
  const { real, imaginary } = characteristic(sample, points);
  const y = points.map((t, k) => {
    const principal = Math.atan2(imaginary[k], real[k]);
    phase = principal + 2 * Math.PI * Math.round((phase - principal) / (2 * Math.PI));
    return phase / t;
  });
  const x = points.map((t) => {
    const logT = Math.log(sigma * t);
    const bend =
      alpha === 1 ? (-2 / Math.PI) * logT : tanHalfPi(alpha) * Math.expm1((alpha - 1) * logT);
    return sigma * bend;
  });
  // Both sides were divided by t, which these weights undo.
  const weights = points.map((t) => t * t);
  const beta = alpha === 2 ? 0 : clamp(fitLine(x, y, weights).slope, -1, 1);
  return {
    beta,
    mu: mean(y.map((value, k) => weights[k] * (value - beta * x[k]))) / mean(weights),
  };
}
