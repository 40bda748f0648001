import { adaptiveIntegral } from "../../numerics/adaptive-integral";
import { cholesky, logDeterminant, whiten } from "../../numerics/cholesky";
import { NoAnswer } from "../../numerics/failure";
import { normalCdf, normalQuantile } from "../../numerics/normal";
import { gaussLegendre } from "../../numerics/quadrature";
import { studentFromScore, studentLogConstant, studentToScore } from "../../numerics/student";
import { studentScoreMap } from "../distributions/margin";
import type { Elliptical } from "./copula";

// The Gaussian and t copulas, through the "latent" normal or t variables behind them.

export function sizeOf({ correlation }: Elliptical): number {
  return Math.round(Math.sqrt(correlation.length));
}

export function factorOf(correlation: Float64Array): Float64Array {
  const lower = cholesky(correlation, Math.round(Math.sqrt(correlation.length)));
  if (!lower) throw new NoAnswer("The copula's correlation matrix is not positive definite.");
  return lower;
}

/** From a normal score, by a table that is good to ten digits. */
export function latentTable(df: number): (score: number) => number {
  return df === Infinity ? (score) => score : studentScoreMap(df).fromScore;
}

export function latentQuantile(u: number, df: number): number {
  if (df === Infinity) return normalQuantile(u);
  if (u < 1e-100) throw new NoAnswer("u: a t copula is computed only down to 1E-100.");
  return studentFromScore(normalQuantile(u), df);
}

export function latentCdf(x: number, df: number): number {
  return normalCdf(df === Infinity ? x : studentToScore(x, df));
}

/** The copula's log density at a point of latent variables. */
export function latentLogDensity(copula: Elliptical): (latent: Float64Array) => number {
  const { df } = copula;
  const size = sizeOf(copula);
  const lower = factorOf(copula.correlation);
  const ratio = df === Infinity ? 0 : studentLogConstant(df, size) - size * studentLogConstant(df);
  const constant = ratio - logDeterminant(lower, size) / 2;
  const deviance = (square: number, dimension: number): number =>
    df === Infinity ? square : (df + dimension) * Math.log1p(square / df);
  const scratch = new Float64Array(size);
  return (latent) => {
    scratch.set(latent);
    let total = -deviance(whiten(lower, scratch), size);
    for (let j = 0; j < size; j++) total += deviance(latent[j] ** 2, 1);
    return constant + total / 2;
  };
}

/**
 * P(X ≤ x, Y ≤ y) less its value at ρ = −1, as the integral of its derivative in ρ (Plackett 1954;
 * Genz 2004 for t). The variable is atanh ρ, and every term is positive, so far tails keep their digits.
 */
export function aboveLowerBound(x: number, y: number, rho: number, df: number): number {
  const [along, across] = [(x + y) ** 2 / 4, (x - y) ** 2 / 4];
  const integrand = (s: number): number => {
    const odds = Math.exp(s);
    const square = along * (1 + 1 / (odds * odds)) + across * (1 + odds * odds);
    const deviance = df === Infinity ? square : df * Math.log1p(square / df);
    return Math.exp(-deviance / 2) / (odds + 1 / odds);
  };
  const end = Math.atanh(rho);
  const peak = Math.min(Math.max(Math.log(along / across) / 4 || 0, -20), end);
  const start = Math.min(peak, 0);
  const breakpoints = [start - 36, start - 10, start - 2, peak, ...(peak < end ? [end] : [])];
  return adaptiveIntegral(integrand, breakpoints, 1e-10) / Math.PI;
}

/** The coefficient of both tails. */
export function ellipticalTail(rho: number, df: number): number {
  if (df === Infinity) return 0;
  return 2 * latentCdf(-Math.sqrt(((df + 1) * (1 - rho)) / (1 + rho)), df + 1);
}

const QUICK_RULE = gaussLegendre(20);

/**
 * A pair's distribution function at normal scores, within about 2e-5 and ten times as fast: the same
 * integral from the nearer of ρ = ±1, by one fixed rule. It serves comparisons with a sample.
 */
export function quickPairCdf(scores: Float64Array[], df: number): (rho: number) => Float64Array {
  const toLatent = latentTable(df);
  const latent = scores.map((row) => row.map(toLatent));
  const uniform = scores.map((row) => row.map(normalCdf));
  return (rho) => {
    const sign = rho < 0 ? -1 : 1;
    const span = Math.acos(Math.abs(rho));
    // The angle is span·w², which crowds the nodes where the integrand turns.
    const roots = QUICK_RULE.nodes.map((node) => (1 + node) / 2);
    const weights = roots.map((w, k) => (QUICK_RULE.weights[k] * w * span) / (2 * Math.PI));
    const odds = roots.map((w) => Math.tan((span * w * w) / 2) ** 2);
    return new Float64Array(scores.length).map((_, i) => {
      const along = (latent[i][0] + sign * latent[i][1]) ** 2 / 4;
      const across = (latent[i][0] - sign * latent[i][1]) ** 2 / 4;
      let gap = 0;
      for (let k = 0; k < odds.length; k++) {
        const square = (along + across / odds[k]) * (1 + odds[k]);
        gap +=
          weights[k] * Math.exp(-(df === Infinity ? square : df * Math.log1p(square / df)) / 2);
      }
      const [u, v] = [uniform[i][0], uniform[i][1]];
      return rho < 0 ? Math.max(u + v - 1, 0) + gap : Math.min(u, v) - gap;
    });
  };
}
