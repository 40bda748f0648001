import { Matrix, EigenvalueDecomposition } from "ml-matrix";
import type { Random } from "../../../numerics/random";
import { dot } from "../../../numerics/statistics";

// The factor model of Kiesel and Kleinow, equations (5.1) and (5.6). A loan's driver is
// (√ρ Z + √(1 − ρ) ε) / W, with Z the factor of its sector, and W one or the root of a χ² over its df.

export interface Loan {
  pd: number;
  /** The exposure less the recovery. */
  loss: number;
  /** ρ, its asset correlation with a like loan of its sector. */
  correlation: number;
  sector: number;
  /** It stands for this many like loans, each with its own ε. */
  count: number;
}

/** How the sectors' factors are correlated: all alike, or through a root of their matrix. */
export type Factors = { common: number } | { root: Float64Array[] };

export interface Book {
  loans: Loan[];
  sectors: number;
  factors: Factors;
  /** Infinity for the Gaussian copula. */
  df: number;
}

/** Undefined where the matrix is not one of correlations. It may be singular. */
export function factorRoot(correlations: number[][]): Factors | undefined {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    new Matrix(correlations),
    { assumeSymmetric: true },
  );
  if (Math.min(...realEigenvalues) < -1e-8 * correlations.length) return undefined;
  const scales = Float64Array.from(realEigenvalues, (value) => Math.sqrt(Math.max(value, 0)));
  return {
    root: correlations.map((_, s) => scales.map((x, k) => x * eigenvectorMatrix.get(s, k))),
  };
}

/** Fills `values` with each sector's Z, and returns W. */
export function economySampler({
  sectors,
  factors,
  df,
}: Book): (random: Random, values: Float64Array) => number {
  const shocks = new Float64Array(sectors);
  return (random, values) => {
    for (let s = 0; s < sectors; s++) shocks[s] = random.normal();
    if ("common" in factors) {
      const [shared, own] = [
        Math.sqrt(factors.common) * random.normal(),
        Math.sqrt(1 - factors.common),
      ];
      for (let s = 0; s < sectors; s++) values[s] = shared + own * shocks[s];
    } else {
      for (let s = 0; s < sectors; s++) values[s] = dot(factors.root[s], shocks);
    }
    return df === Infinity ? 1 : Math.sqrt((2 * random.gamma(df / 2)) / df);
  };
}
