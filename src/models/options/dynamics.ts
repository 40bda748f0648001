import type { Complex } from "../../numerics/fourier-integral";

/** Bates's model. Without jumps it is Heston's, and with a constant variance Merton's. */
export interface Dynamics {
  v0: number;
  kappa: number;
  theta: number;
  sigma: number;
  rho: number;
  /** Jumps a year. */
  lambda: number;
  /** The mean of a jump, as a share of the price. */
  jumpMean: number;
  /** The standard deviation of log(1 + jump), which is normal. */
  jumpSd: number;
}

export const NO_JUMPS = { lambda: 0, jumpMean: 0, jumpSd: 0 };

export function constantVolatility(volatility: number): Dynamics {
  const variance = volatility * volatility;
  return { v0: variance, kappa: 0, theta: variance, sigma: 0, rho: 0, ...NO_JUMPS };
}

export function meanLogJump({ jumpMean, jumpSd }: Dynamics): number {
  return Math.log1p(jumpMean) - (jumpSd * jumpSd) / 2;
}

/** ∫₀ᵗ exp(−κs) ds. */
export function decayTime(kappa: number, time: number): number {
  return kappa * time > 1e-17 ? -Math.expm1(-kappa * time) / kappa : time;
}

/** The expected integral of the variance, without the jumps. */
export function meanVariance({ v0, kappa, theta }: Dynamics, maturity: number): number {
  const early = decayTime(kappa, maturity);
  return v0 * early + theta * Math.max(maturity - early, 0);
}

/**
 * Writes log E[(S/F)^(power + iu)] for the diffusion. This is the form in exp(−dT), which stays on
 * one branch of the logarithm, arranged so that nothing is divided by σ or κ.
 */
export function diffusionExponent(
  { v0, kappa, theta, sigma, rho }: Dynamics,
  maturity: number,
  power: number,
  u: number,
  into: Complex,
): void {
  // a = z² + iz and b = κ − iρσz at z = u − i·power, and d = √(b² + σ²a).
  const aRe = u * u + power * (1 - power);
  const aIm = u * (1 - 2 * power);
  const bRe = kappa - rho * sigma * power;
  const bIm = -rho * sigma * u;
  const s2 = sigma * sigma;
  const squareRe = bRe * bRe + s2 * (power * (1 - power) + u * u * (1 - rho) * (1 + rho));
  const squareIm = 2 * bRe * bIm + s2 * aIm;
  const d2 = Math.sqrt(squareRe * squareRe + squareIm * squareIm);
  if (d2 < 1e-100) {
    into.re = (-aRe * v0 * maturity) / 2;
    into.im = (-aIm * v0 * maturity) / 2;
    return;
  }
  const root = Math.sqrt((d2 + Math.abs(squareRe)) / 2);
  const dRe = squareRe >= 0 ? root : Math.abs(squareIm) / (2 * root);
  const dIm = squareRe >= 0 ? squareIm / (2 * root) : squareIm < 0 ? -root : root;

  // g = 1 − exp(−dT), and e = g / d.
  const fall = Math.expm1(-dRe * maturity);
  const sine = Math.sin((dIm * maturity) / 2);
  const gRe = 2 * (1 + fall) * sine * sine - fall;
  const gIm = 2 * (1 + fall) * sine * Math.cos((dIm * maturity) / 2);
  const eRe = (gRe * dRe + gIm * dIm) / d2;
  const eIm = (gIm * dRe - gRe * dIm) / d2;

  // q = (b − d) / σ² = −a / (b + d), and y = σ²qe / 2.
  const sumRe = bRe + dRe;
  const sumIm = bIm + dIm;
  const sum2 = sumRe * sumRe + sumIm * sumIm;
  const qRe = -(aRe * sumRe + aIm * sumIm) / sum2;
  const qIm = -(aIm * sumRe - aRe * sumIm) / sum2;
  const qeRe = qRe * eRe - qIm * eIm;
  const qeIm = qRe * eIm + qIm * eRe;
  const yRe = (s2 * qeRe) / 2;
  const yIm = (s2 * qeIm) / 2;

  // The exponent is κθ(qT − 2·log(1 + y) / σ²) − v₀ae / (2 + 2y).
  const growth = yRe * (2 + yRe) + yIm * yIm;
  const linear = Math.abs(yRe) + Math.abs(yIm) < 1e-17;
  const logRe = linear ? qeRe : Math.log1p(growth) / s2;
  const logIm = linear ? qeIm : (2 * Math.atan2(yIm, 1 + yRe)) / s2;
  const aeRe = aRe * eRe - aIm * eIm;
  const aeIm = aRe * eIm + aIm * eRe;
  const scale = v0 / (2 * ((1 + yRe) * (1 + yRe) + yIm * yIm));
  into.re = kappa * theta * (qRe * maturity - logRe) - scale * (aeRe * (1 + yRe) + aeIm * yIm);
  into.im = kappa * theta * (qIm * maturity - logIm) - scale * (aeIm * (1 + yRe) - aeRe * yIm);
}

/** Adds the jumps' part of the same. With `envelope`, a bound on its real part that falls with u. */
export function addJumpExponent(
  model: Dynamics,
  maturity: number,
  power: number,
  u: number,
  into: Complex,
  envelope = false,
): void {
  const count = model.lambda * maturity;
  if (count === 0) return;
  const mean = meanLogJump(model);
  const variance = model.jumpSd * model.jumpSd;
  const size = Math.exp(mean * power + (variance * (power * power - u * u)) / 2);
  const phase = envelope ? 0 : u * (mean + variance * power);
  into.re += count * (size * Math.cos(phase) - 1 - model.jumpMean * power);
  into.im += count * (size * Math.sin(phase) - model.jumpMean * u);
}

/** log E[(S/F)^power] for a power above one. Infinite after the time that Andersen and Piterbarg give. */
export function logMoment(model: Dynamics, maturity: number, power: number): number {
  const pull = model.rho * model.sigma * power - model.kappa;
  const square = pull * pull - model.sigma ** 2 * power * (power - 1);
  const root = Math.sqrt(Math.abs(square));
  let explosion = Infinity;
  if (square < 0) explosion = (2 * Math.atan2(root, pull)) / root;
  else if (pull > 0) explosion = root > 0 ? (2 * Math.atanh(root / pull)) / root : 2 / pull;
  if (maturity >= explosion) return Infinity;
  const exponent = { re: 0, im: 0 };
  // Just off the real axis, where d cannot vanish by chance.
  diffusionExponent(model, maturity, power, 1e-8, exponent);
  addJumpExponent(model, maturity, power, 0, exponent);
  return exponent.re;
}
