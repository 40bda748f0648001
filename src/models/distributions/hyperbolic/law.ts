import { logReducedBesselK, reducedBesselKTable } from "../../../numerics/bessel";
import { SQRT_2PI } from "../../../numerics/normal";

/**
 * The generalised hyperbolic law, as in (3) of Chen, Härdle and Jeong (2008): that of
 * μ + βW + √W·Z, for a normal Z and a generalised inverse Gaussian W.
 * Its edges are included: δ = 0 for λ > 0, and |β| = α for λ < 0.
 */
export interface GhLaw {
  lambda: number;
  alpha: number;
  beta: number;
  delta: number;
  mu: number;
}

export const GH_SUBFAMILIES = ["nig", "hyperbolic"] as const;
export type GhSubfamily = (typeof GH_SUBFAMILIES)[number];
export const LAMBDA_OF: Record<GhSubfamily, number> = { nig: -0.5, hyperbolic: 1 };

/** The law of `location + scale·X`. */
export function rescaledGh(law: GhLaw, location: number, scale: number): GhLaw {
  return {
    lambda: law.lambda,
    alpha: law.alpha / scale,
    beta: law.beta / scale,
    delta: law.delta * scale,
    mu: location + law.mu * scale,
  };
}

/** The paper's ι = √(α² − β²). */
export function iotaOf({ alpha, beta }: GhLaw): number {
  return Math.sqrt(alpha - beta) * Math.sqrt(alpha + beta);
}

/** log((δ/ι)^order · K_order(δι) · e^δι), which normalises the density of W. */
function logMixingConstant(law: GhLaw, order: number): number {
  const iota = iotaOf(law);
  const power = order === 0 ? 0 : 2 * order * (order > 0 ? -Math.log(iota) : Math.log(law.delta));
  return power + logReducedBesselK(order, law.delta * iota);
}

/** Where |β| = α, either may be infinite. */
export function ghMoments(law: GhLaw): { mean: number; deviation: number } {
  const unit = law.delta || 1 / law.alpha;
  const standard = rescaledGh(law, 0, 1 / unit);
  const [constant, ...higher] = [0, 1, 2].map((k) => logMixingConstant(standard, law.lambda + k));
  const [first, second] = higher.map((value) => Math.exp(value - constant));
  const { beta } = standard;
  return {
    mean: law.mu + unit * (beta && beta * first),
    deviation: unit * Math.sqrt(first + (beta && beta * beta * (second - first * first))),
  };
}

/** The log density without its exponential factor, as a function of log √(δ² + (x − μ)²). */
export function logAlgebraicPart(law: GhLaw): (logRadius: number) => number {
  const order = law.lambda - 0.5;
  const bessel = reducedBesselKTable(order);
  const logAlpha = Math.log(law.alpha);
  const constant = -Math.log(SQRT_2PI) - logMixingConstant(law, law.lambda);
  if (order < 0)
    return (logRadius) => constant + 2 * order * logRadius + bessel(logAlpha + logRadius);
  return (logRadius) => constant - 2 * order * logAlpha + bessel(logAlpha + logRadius);
}

export function ghLogDensity(law: GhLaw): (x: number) => number {
  const { alpha, beta, delta, mu } = law;
  const algebraic = logAlgebraicPart(law);
  const [right, left] = [Math.sqrt((alpha - beta) / 2), Math.sqrt((alpha + beta) / 2)];
  return (x) => {
    const away = Math.abs(x - mu);
    const square = delta * delta + away * away;
    const radius = square > 1e-280 && square < 1e280 ? Math.sqrt(square) : Math.hypot(delta, away);
    // α·radius − β(x − μ) − δι as a square, since its terms cancel in a law close to the normal.
    const sum = radius + away;
    const gap = x > mu ? right * sum - left * delta : left * sum - right * delta;
    return algebraic(Math.log(radius)) - (gap && gap * (gap / sum));
  };
}
