import { adaptiveIntegral, refineIntegral } from "../../numerics/adaptive-integral";
import { clamp, logAddExp } from "../../numerics/elementary";
import { generatorOf, isIndependence, logCdf, type Archimedean } from "./archimedean";
import type { Generator } from "./family";
import { logComplement } from "./log-forms";

export interface Probability {
  value: number;
  /** Where the value is not exact to rounding: a bound, or three standard errors. */
  error?: number;
}

/** A difference that keeps less than this share of its terms is found as an integral instead. */
const CANCELLED = 1e-3;

/** For two or more coordinates strictly between 0 and 1. */
export function archimedeanCdf(copula: Archimedean): (u: Float64Array) => Probability {
  const { family, rotation, theta } = copula;
  if (isIndependence(family, theta)) return (u) => ({ value: u.reduce((all, x) => all * x) });
  const generator = generatorOf(family, theta);
  return (u) => {
    if (rotation === 0) return { value: Math.exp(logCdf(generator, u.map(Math.log))) };
    if (u.length > 2) return jointSurvival(generator, u);
    if (rotation === 180)
      return { value: bothReflected(generator, Math.min(...u), Math.max(...u)) };
    const [reflected, plain] = rotation === 90 ? u : u.toReversed();
    return { value: oneReflected(generator, reflected, plain) };
  };
}

/** ∫ f over q from 0 to u, given log φ(1 − q). Strong dependence crowds the action against q = u. */
function overTopShare(generator: Generator, u: number, f: (logT: number) => number): number {
  const integrand = (x: number): number =>
    Math.exp(-x) * f(generator.logPhi(logComplement(Math.log(u) - x)));
  const breakpoints = [0, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4, 0.01, 0.3, 3, 12, 36];
  return u * adaptiveIntegral(integrand, breakpoints, 1e-10);
}

/** P(U > 1 − u, V ≤ v). */
function oneReflected(generator: Generator, u: number, v: number): number {
  const logV = Math.log(v);
  const share = -Math.expm1(logCdf(generator, Float64Array.of(Math.log1p(-u), logV)) - logV);
  if (share > CANCELLED) return v * share;
  const slope = generator.logDerivative(1);
  const other = generator.logPhi(logV);
  return overTopShare(generator, u, (logT) =>
    Math.exp(slope(logAddExp(logT, other)) - slope(logT)),
  );
}

/** P(U > 1 − u, V > 1 − v), for u ≤ v. */
function bothReflected(generator: Generator, u: number, v: number): number {
  const corner = logCdf(generator, Float64Array.of(Math.log1p(-u), Math.log1p(-v)));
  if (corner === -Infinity) return Math.max(v - 1 + u, 0);
  const direct = u + v + Math.expm1(corner);
  if (direct > CANCELLED * v) return direct;
  const [slope, bend] = [1, 2].map(generator.logDerivative);
  const other = generator.logPhi(Math.log1p(-v));
  // Given U, the chance is 1 − ψ′(t + other) / ψ′(t). A ratio near one is the integral of ψ″/ψ′.
  return overTopShare(generator, u, (logT) => {
    const width = logAddExp(0, other - logT);
    const fall = slope(logT) - slope(logT + width);
    if (fall > CANCELLED) return -Math.expm1(-fall);
    const hazard = (x: number): number => Math.exp(bend(logT + x) - slope(logT + x) + logT + x);
    // Few panels, since where rounding blurs the hazard, nested searches would take minutes.
    const total = refineIntegral(hazard, [0, width], 1e-7, 0, 16).value;
    return -Math.expm1(-total);
  });
}

/** By inclusion and exclusion, whose 2ᵈ terms cancel where the result is small. */
function jointSurvival({ logPhi, logPsi }: Generator, u: Float64Array): Probability {
  const parts = u.map((x) => logPhi(Math.log1p(-x)));
  let size = 0;
  const subsets = (j: number, logT: number): number => {
    if (j < parts.length) return subsets(j + 1, logT) - subsets(j + 1, logAddExp(logT, parts[j]));
    const term = logT === -Infinity ? 0 : Math.expm1(logPsi(logT));
    size -= term;
    return term;
  };
  const value = clamp(subsets(0, -Infinity), 0, Math.min(...u));
  return { value, error: 1e-14 * size };
}
