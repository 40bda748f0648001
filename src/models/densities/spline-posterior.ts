import { solveCholesky } from "../../numerics/cholesky";
import { NoAnswer } from "../../numerics/failure";
import type { Random } from "../../numerics/random";
import { splineValue } from "../../numerics/spline";
import { dot } from "../../numerics/statistics";
import { fitPenalised } from "./penalised-fit";
import { pricedCount, type SplineFit } from "./spline-density";
import { SplinePricer } from "./spline-pricer";

/** Densities that could have given the quotes, as first-order changes to one fit. */
export interface Posterior {
  /** The fit's density at the strikes, and its option values at the moneyness, that were asked for. */
  density: Float64Array;
  values: Float64Array;
  /** The share of the quotes' errors that its residuals keep. */
  kept: number;
  draw(random: Random): { density: Float64Array; values: Float64Array };
}

/** The criterion smooths more than is likely, to keep humps out. Bands must allow for rougher truths. */
const UNDERSMOOTHING = 5;

export const chiSquare = (random: Random, freedom: number): number =>
  2 * Math.exp(random.logGamma(freedom / 2));

/** Wahba's (1983) reading of the penalty as a prior. `moneyness` must ascend. */
export function splinePosterior(
  { problem, fit: chosen, density: { forward, deviation }, leastError }: SplineFit,
  strikes: Float64Array,
  moneyness: Float64Array,
): Posterior {
  const fit = fitPenalised(problem, chosen.candidate, chosen.lambda / UNDERSMOOTHING);
  const { basis } = problem.shape;
  const pricer = new SplinePricer(basis, deviation, moneyness);
  const candidate = pricer.candidate(fit.candidate.coefficients);
  const { lower } = fit;
  if (!candidate || !lower) throw new NoAnswer("output: these quotes are too few for bands.");
  const correct = pricer.corrector(candidate);
  const valueRows = pricer.gradients(candidate).map((row) => correct(row, 1));
  const ks = strikes.map((strike) => Math.log(strike / forward) / deviation);
  const density = ks.map(
    (k, i) => Math.exp(splineValue(basis.at(k), candidate.coefficients)) / (deviation * strikes[i]),
  );
  const densityRows = Array.from(ks, (k, i) => correct(basis.row(k), density[i]));
  const count = pricedCount(problem);
  const spare = Math.max(count - fit.freedom, 1);
  return {
    density,
    values: candidate.values,
    kept: spare / count,
    draw(random) {
      const scale = Math.max(Math.sqrt(fit.misfit / chiSquare(random, spare)), leastError);
      const normals = candidate.coefficients.map(() => scale * random.normal());
      const { size } = basis;
      const change = solveCholesky(
        lower,
        normals.map((_, i) => dot(normals, lower.subarray(i * size, (i + 1) * size))),
      );
      return {
        density: density.map((value, i) => value + dot(densityRows[i], change)),
        values: candidate.values.map((value, j) => value + dot(valueRows[j], change)),
      };
    },
  };
}
