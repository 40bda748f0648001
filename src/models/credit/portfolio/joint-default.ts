import { clamp } from "../../../numerics/elementary";
import { bracketIncreasing, bracketOf, findRoot } from "../../../numerics/roots";
import type { CopulaLaw } from "../../copulas/copula";
import { copulaCdf, dependenceOf } from "../../copulas/law";

// Two borrowers, each of whom defaults when its driver is low: Kiesel and Kleinow, section 5.3.

export const PAIR_COPULAS = ["gaussian", "t", "gumbel", "survival_gumbel"] as const;

export interface Pair {
  first: number;
  second: number;
  copula: (typeof PAIR_COPULAS)[number];
  /** Of the t copula. */
  df?: number;
}

export const isGumbel = ({ copula }: Pair): boolean => copula.endsWith("gumbel");

function lawOf({ copula, df = Infinity }: Pair, parameter: number): CopulaLaw {
  if (copula === "gumbel" || copula === "survival_gumbel")
    return { family: "gumbel", rotation: copula === "gumbel" ? 0 : 180, theta: parameter };
  const correlation = Float64Array.of(1, parameter, parameter, 1);
  return { family: copula, df: copula === "t" ? df : Infinity, correlation };
}

/** The least and the greatest joint probability that the copula reaches. */
export function jointRange(pair: Pair): [number, number] {
  const { first, second } = pair;
  const least = isGumbel(pair) ? first * second : Math.max(first + second - 1, 0);
  return [least, Math.min(first, second)];
}

/** The parameter is the asset correlation, or Gumbel's θ. */
export function jointDefault(pair: Pair, parameter: number): number {
  const { first, second, copula } = pair;
  if (copula === "gaussian" && parameter === 0) return first * second;
  const [least, greatest] = jointRange(pair);
  if (!isGumbel(pair) && Math.abs(parameter) === 1) return parameter < 0 ? least : greatest;
  return copulaCdf(lawOf(pair, parameter))(Float64Array.of(first, second)).value;
}

const spreadOf = ({ first, second }: Pair): number =>
  Math.sqrt(first * (1 - first)) * Math.sqrt(second * (1 - second));

/** Equation (5.2). */
export function defaultCorrelation(pair: Pair, joint: number): number {
  return clamp((joint - pair.first * pair.second) / spreadOf(pair), -1, 1);
}

export function jointAtCorrelation(pair: Pair, correlation: number): number {
  return pair.first * pair.second + correlation * spreadOf(pair);
}

/** For a joint probability within `jointRange`, and under Gumbel's copula below its top. */
export function parameterAtJoint(pair: Pair, joint: number): number {
  const gap = (parameter: number): number => jointDefault(pair, parameter) / joint - 1;
  if (!isGumbel(pair)) return joint === 0 ? -1 : findRoot(gap, bracketOf(gap, -1, 1), 1e-13);
  return gap(1) >= 0 ? 1 : findRoot(gap, bracketIncreasing(gap, 1, 1), 1e-13);
}

/** Equation (5.5). */
export function lowerTailDependence(pair: Pair, parameter: number): number {
  if (!isGumbel(pair) && Math.abs(parameter) === 1) return Math.max(parameter, 0);
  return dependenceOf(lawOf(pair, parameter), [[0, 1]])[0].lowerTail;
}
