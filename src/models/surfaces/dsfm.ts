import { withProducts } from "../../numerics/sparse-product";
import { combine, factorsAt, type Factors } from "./basis";
import { packed } from "./design";
import type { Grid } from "./grid";
import type { Bandwidth } from "./kernel-design";
import { dailyLoadings, mapLoadings, substitute, type Substitution } from "./loadings";
import type { Panel } from "./panel";
import { designOf } from "./smoother";
import { supports, type Support } from "./support";

/** A fitted dynamic semiparametric factor model: log σₜ = m₀ + Σ zₜₗ mₗ. */
export interface Dsfm {
  factors: Factors;
  /** Left out for splines. */
  bandwidth?: Bandwidth;
  /** Where the factors are tabulated, and the weights there under which they are orthonormal. */
  grid: Grid;
  weights: Float64Array;
  support: Support;
  dates: Float64Array;
  /** One row per date. */
  loadings: Float64Array;
  /** Before a day's quotes are seen, its loadings are this image of standard normal ones. */
  prior: Substitution;
  noise: number;
}

export function loadingsOn({ loadings, factors: { count } }: Dsfm, day: number): Float64Array {
  return loadings.subarray(day * count, (day + 1) * count);
}

/** m₀, m₁, … at a point, if the data supports it. */
export function supportedFactors(
  model: Dsfm,
  moneyness: number,
  maturity: number,
): Float64Array | undefined {
  return supports(model.support, model.grid, moneyness, maturity)
    ? factorsAt(model.factors, moneyness, maturity)
    : undefined;
}

/** NaN where the data does not support it. */
export function volatilityAt(
  model: Dsfm,
  loadings: ArrayLike<number>,
  moneyness: number,
  maturity: number,
): number {
  const values = supportedFactors(model, moneyness, maturity);
  return values ? Math.exp(combine(values, loadings)) : NaN;
}

/** The loadings of other days under the model's factors. Their quotes must lie on its grid. */
export function loadingsFor(model: Dsfm, panel: Panel): Float64Array {
  const { factors, bandwidth, prior, noise } = model;
  const design = designOf(panel, { grid: factors.basis, bandwidth });
  const { gram, cross } = design;
  const { loadings } = withProducts({ gram, cross }, packed(factors.count + 1, 0), (times) =>
    dailyLoadings(design, times, substitute(factors, prior), noise),
  );
  return mapLoadings(loadings, prior);
}
