import betainc from "@stdlib/math-base-special-betainc";
import gammaln from "@stdlib/math-base-special-gammaln";
import { normalCdf, normalQuantile } from "./normal";

/** Logarithm of the constant of Student's t density in the given dimension. */
export function studentLogConstant(df: number, dimension = 1): number {
  return gammaln((df + dimension) / 2) - gammaln(df / 2) - (dimension / 2) * Math.log(df * Math.PI);
}

/** P(T > t) for t ≥ 0. */
function upperTail(t: number, df: number): number {
  const square = t * t;
  return square < df
    ? 0.5 * betainc(square / (df + square), 0.5, df / 2, true, true)
    : 0.5 * betainc(df / (df + square), df / 2, 0.5, true, false);
}

/** The normal quantile with the same probability as t. Unlike a probability, it suits both tails. */
export function studentToScore(t: number, df: number): number {
  return -Math.sign(t) * normalQuantile(upperTail(Math.abs(t), df));
}

/** The inverse of `studentToScore`, for df ≥ 1, by Newton's method on log P against asinh t. */
export function studentFromScore(score: number, df: number): number {
  const z = Math.abs(score);
  const target = Math.log(normalCdf(-z));
  const constant = studentLogConstant(df);
  // Wallace's approximation, or far out the Pareto limit, is close enough for a few steps to finish.
  const stretched = (z * (8 * df + 3)) / (8 * df + 1);
  const pareto = Math.exp((constant + ((df - 1) / 2) * Math.log(df) - target) / df);
  let y = Math.asinh(Math.min(Math.sqrt(df * Math.expm1((stretched * stretched) / df)), pareto));
  for (let i = 0; i < 50; i++) {
    const t = Math.sinh(y);
    const logTail = Math.log(upperTail(t, df));
    const logDensity = constant - ((df + 1) / 2) * Math.log1p((t * t) / df);
    const step = ((logTail - target) * Math.exp(logTail - logDensity)) / Math.cosh(y);
    y = Math.max(0, y + step);
    if (Math.abs(step) < 1e-8) break;
  }
  return Math.sign(score) * Math.sinh(y);
}
