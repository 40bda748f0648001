import { NoAnswer } from "../../../numerics/failure";
import { gridInterpolant } from "../../../numerics/grid-interpolant";
import { rootOrEnd } from "../../../numerics/roots";
import { quantile } from "../../../numerics/statistics";
import type { StableLaw } from "./law";
import { StandardStable } from "./standard";

/** No estimator searches below this α. */
export const LOWEST_FITTED_ALPHA = 0.2;

export interface QuantileShape {
  /** McCulloch's ν_α: the 90% range over the interquartile range. */
  spread: number;
  /** McCulloch's ν_β. */
  skew: number;
  interquartile: number;
  median: number;
}

function shapeOf(quantileAt: (p: number) => number): QuantileShape {
  const [q05, q25, median, q75, q95] = [0.05, 0.25, 0.5, 0.75, 0.95].map(quantileAt);
  const interquartile = q75 - q25;
  return {
    spread: (q95 - q05) / interquartile,
    skew: (q95 + q05 - 2 * median) / (q95 - q05),
    interquartile,
    median,
  };
}

/** The entries of McCulloch's tables at any α and β, from the standard S0 law's own quantiles. */
export function mccullochEntry(alpha: number, beta: number): QuantileShape {
  const law = new StandardStable(alpha, beta);
  return shapeOf((p) => law.quantile(Math.log(p), "S0", "lower"));
}

const tables = gridInterpolant(
  (alpha, beta) => {
    const { spread, skew, interquartile, median } = mccullochEntry(alpha, beta);
    return [Math.log(spread), skew, Math.log(interquartile), median / interquartile];
  },
  { from: LOWEST_FITTED_ALPHA, to: 2, steps: 90 },
  { from: 0, to: 1, steps: 20 },
);

/** The same entries to about 1e-4, for many fits in a row. */
export function tabulatedEntry(alpha: number, beta: number): QuantileShape {
  const [logSpread, skew, logRange, median] = tables(alpha, Math.abs(beta));
  const [interquartile, sign] = [Math.exp(logRange), Math.sign(beta)];
  return {
    spread: Math.exp(logSpread),
    skew: sign * skew,
    interquartile,
    median: sign * median * interquartile,
  };
}

/** McCulloch's (1986) estimator. The tables are inverted by root finding, not by interpolation. */
export function fitMcCulloch(ascending: Float64Array, entry = mccullochEntry): StableLaw {
  const sample = shapeOf((p) => quantile(ascending, p));
  const betaAt = (alpha: number): number => {
    if (alpha === 2) return 0;
    const offset = (beta: number): number => entry(alpha, beta).skew - Math.abs(sample.skew);
    return Math.sign(sample.skew) * rootOrEnd(offset, 0, 1, 1e-9);
  };
  // Reciprocals are close to linear in α.
  const offset = (alpha: number): number =>
    1 / entry(alpha, betaAt(alpha)).spread - 1 / sample.spread;
  const alpha = rootOrEnd(offset, LOWEST_FITTED_ALPHA, 2, 1e-9);
  if (alpha === LOWEST_FITTED_ALPHA) throw tooHeavy();
  const beta = betaAt(alpha);
  const standard = entry(alpha, beta);
  const sigma = sample.interquartile / standard.interquartile;
  return { alpha, beta, sigma, mu: sample.median - sigma * standard.median, form: "S0" };
}

export function tooHeavy(): NoAnswer {
  return new NoAnswer(
    `No stable law with alpha above ${LOWEST_FITTED_ALPHA} fits this sample. ` +
      "Look for many equal values or for wrong entries.",
  );
}
