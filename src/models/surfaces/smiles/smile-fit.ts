import { gaussLegendre } from "../../../numerics/quadrature";
import { CubicBasis, splineValue, type LocalBasis } from "../../../numerics/spline";
import { dot, median, sum } from "../../../numerics/statistics";
import { invertInPlace } from "../../../numerics/symmetric";
import { centralDeviation, MARKET_ERROR, type QuotedSmile } from "./quoted-smile";
import { smileKnots, type SmileSpline } from "./smile-spline";

/** A smile on its own, which may allow arbitrage. */
export interface SmileFit extends SmileSpline {
  /** Other coefficients c fit worse by (c − coefficients)ᵀ·this·(c − coefficients), as a χ². */
  precision: Float64Array;
  /** The places of the quotes that were given little weight, because the others contradict them. */
  outliers: number[];
}

interface Problem {
  rows: LocalBasis[];
  /** log(σ²τ), whose errors are twice the relative errors of σ. */
  targets: Float64Array;
  roughness: Float64Array;
  prior: Float64Array;
  size: number;
  leastVariance: number;
}

interface Smoothed {
  coefficients: Float64Array;
  hessian: Float64Array;
  residuals: Float64Array;
  variance: number;
  criterion: number;
}

const RULE = gaussLegendre(3);
/** The weights of the first, second and third derivative. Beyond the quotes a smile levels off. */
const ROUGHNESS = { quoted: [0, 0, 1], beyond: [0.2, 0.3, 0.01] };
/** The same as a χ², which holds however small the penalty is. */
const PRIOR = { quoted: [0, 0, 0.2], beyond: [0.5, 0.5, 0.02] };
const PENALTIES = Array.from({ length: 21 }, (_, i) => 10 ** (1 - i / 2));
/** Residuals beyond this many robust deviations lose weight, and at some times that all of it. */
const OUTLYING = 4;
const HOPELESS = 4;
const ROUNDS = 6;

/**
 * A penalised spline through one expiry's volatilities, which reaches to a log moneyness of ±reach.
 * The penalty is `smoothing` times that of the lowest Bayesian information criterion.
 */
export function fitSmile(smile: QuotedSmile, reach: number, smoothing = 1): SmileFit {
  const { maturity, weights } = smile;
  const deviation = centralDeviation(smile);
  const places = smile.moneyness.map((moneyness) => Math.asinh(Math.log(moneyness) / deviation));
  const quoted: [number, number] = [places[0], places[places.length - 1]];
  const basis = new CubicBasis(smileKnots(quoted, Math.asinh(reach / deviation)));
  const problem: Problem = {
    rows: Array.from(places, (u) => basis.at(u)),
    targets: smile.volatility.map((volatility) => Math.log(volatility ** 2 * maturity)),
    roughness: roughnessOf(basis, quoted, ROUGHNESS),
    prior: roughnessOf(basis, quoted, PRIOR),
    size: basis.size,
    leastVariance: (2 * smile.leastError) ** 2,
  };
  let trust = weights.map(() => 1);
  for (let round = 1; ; round++) {
    const smooth = smoother(problem, weights, trust);
    const criteria = PENALTIES.map((penalty) => smooth(penalty).criterion);
    const penalty = PENALTIES[criteria.indexOf(Math.min(...criteria))];
    const sizes = smooth(penalty).residuals.map((r, i) => Math.abs(r) * Math.sqrt(weights[i]));
    const bound = OUTLYING * Math.max(1.5 * median(sizes), 2 * MARKET_ERROR);
    const next = sizes.map((size) =>
      size > HOPELESS * bound ? 0 : Math.min(1, (bound / size) ** 2),
    );
    if (round < ROUNDS && next.some((value, i) => Math.abs(value - trust[i]) > 0.2 * trust[i])) {
      trust = next;
      continue;
    }
    const { coefficients, hessian, variance } = smooth(smoothing * penalty);
    // Even exact quotes must be able to give way where they allow arbitrage.
    const scale = Math.max(variance, MARKET_ERROR ** 2);
    return {
      ...{ maturity, deviation, knots: basis.knots, coefficients },
      precision: hessian.map((entry, at) => entry / scale + problem.prior[at]),
      outliers: Array.from(trust.keys()).filter((i) => trust[i] < 0.25),
    };
  }
}

function addSquare(matrix: Float64Array, size: number, row: LocalBasis, weight: number): void {
  const { first, values } = row;
  for (let i = 0; i < 4; i++)
    for (let j = 0; j < 4; j++)
      matrix[(first + i) * size + first + j] += weight * values[i] * values[j];
}

function roughnessOf(
  basis: CubicBasis,
  [from, to]: [number, number],
  weights: Record<"quoted" | "beyond", number[]>,
): Float64Array {
  const { breaks, size } = basis;
  const matrix = new Float64Array(size * size);
  for (let k = 1; k < breaks.length; k++) {
    const [centre, half] = [(breaks[k] + breaks[k - 1]) / 2, (breaks[k] - breaks[k - 1]) / 2];
    weights[centre > from && centre < to ? "quoted" : "beyond"].forEach((weight, d) => {
      if (weight === 0) return;
      RULE.nodes.forEach((node, n) => {
        const row = basis.at(centre + half * node, d + 1);
        addSquare(matrix, size, row, weight * half * RULE.weights[n]);
      });
    });
  }
  return matrix;
}

function smoother(
  { rows, targets, roughness, prior, size, leastVariance }: Problem,
  precisions: Float64Array,
  trust: Float64Array,
): (penalty: number) => Smoothed {
  const weights = precisions.map((weight, i) => weight * trust[i]);
  // The penalty is blind to the level, and taking that off keeps a flat smile exact.
  const level = median(targets);
  const gram = new Float64Array(size * size);
  const side = new Float64Array(size);
  rows.forEach((row, i) => {
    addSquare(gram, size, row, weights[i]);
    row.values.forEach(
      (value, k) => (side[row.first + k] += weights[i] * value * (targets[i] - level)),
    );
  });
  const count = sum(trust);
  return (penalty) => {
    const hessian = gram.map(
      (entry, at) => entry + penalty * roughness[at] + leastVariance * prior[at],
    );
    const inverse = hessian.slice();
    invertInPlace(inverse, size);
    const coefficients = side.map((_, i) => level + dot(side, inverse.subarray(i * size)));
    const residuals = targets.map((target, i) => target - splineValue(rows[i], coefficients));
    const misfit = sum(residuals.map((r, i) => weights[i] * r * r));
    const freedom = dot(inverse, gram);
    const variance = Math.max(misfit / Math.max(count - freedom, 0.5), leastVariance);
    const criterion =
      misfit / variance + count * Math.log(variance) + Math.log(count + 4) * freedom;
    return { coefficients, hessian, residuals, variance, criterion };
  };
}
