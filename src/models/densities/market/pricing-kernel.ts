import { evenlySpaced } from "../../../numerics/elementary";
import { bracketOf, findRoot } from "../../../numerics/roots";
import { fitLine } from "../../../numerics/statistics";
import { cumulativeMass, densityAt, expectation, type DensityTable } from "../density-table";

export interface PricingKernel {
  strikes: Float64Array;
  implied: Float64Array;
  historical: Float64Array;
  kernel: Float64Array;
  /** −S M′ / M, which is S (p′/p − q′/q). */
  riskAversion: Float64Array;
  /** The integral of the kernel from the first strike. */
  utility: Float64Array;
}

/**
 * The discounted ratio of two densities, at strikes where both are positive. Its slope is that of a
 * local line through log M against log S, with a Gaussian kernel of `bandwidth` in log S: simulated
 * densities are too rough to differentiate, and under power utility that line is exact.
 */
export function pricingKernel(
  tables: { implied: DensityTable; historical: DensityTable },
  given: Float64Array,
  { discount, bandwidth }: { discount: number; bandwidth: number },
): PricingKernel {
  const ratioAt = (strike: number): number =>
    densityAt(tables.implied, strike) / densityAt(tables.historical, strike);
  const positive = (strike: number): boolean =>
    densityAt(tables.implied, strike) > 0 && densityAt(tables.historical, strike) > 0;
  const strikes = given.filter(positive);
  const [implied, historical] = [tables.implied, tables.historical].map((table) =>
    strikes.map((strike) => densityAt(table, strike)),
  );
  const kernel = strikes.map((strike) => discount * ratioAt(strike));
  // Slopes come from a grid of their own, so that they do not depend on the rows of a table.
  const x = evenlySpaced(Math.log(strikes[0]), Math.log(strikes[strikes.length - 1]), 401).filter(
    (log) => positive(Math.exp(log)),
  );
  const y = x.map((log) => Math.log(ratioAt(Math.exp(log))));
  const width = Math.max(bandwidth, x[1] - x[0]);
  const aversionAt = (strike: number): number => {
    const weights = x.map((log) => Math.exp(-0.5 * ((log - Math.log(strike)) / width) ** 2));
    return -fitLine(x, y, weights).slope;
  };
  return {
    ...{ strikes, implied, historical, kernel },
    riskAversion: strikes.map(aversionAt),
    utility: cumulativeMass(strikes, kernel),
  };
}

const MOST_AVERSION = 1000;

/**
 * The γ for which the kernel S^−γ turns the historical mean into the implied one, both taken
 * between two prices. Undefined if there is none.
 */
export function powerAversion(
  { implied, historical }: { implied: DensityTable; historical: DensityTable },
  [from, to]: [number, number],
): number | undefined {
  const tiltedMean = (table: DensityTable, aversion: number): number => {
    // Powers are taken of shares of the price that weighs most, so that none overflows.
    const { strikes } = table;
    const unit =
      aversion > 0 ? Math.max(from, strikes[0]) : Math.min(to, strikes[strikes.length - 1]);
    const weight = (price: number): number =>
      price < from || price > to ? 0 : (price / unit) ** -aversion;
    return (
      expectation(table, (price) => price * weight(price), [from, to]) /
      expectation(table, weight, [from, to])
    );
  };
  const forward = tiltedMean(implied, 0);
  const gap = (aversion: number): number => forward - tiltedMean(historical, aversion);
  for (let reach = 4; reach < MOST_AVERSION; reach *= 4) {
    const bracket = bracketOf(gap, -reach, reach);
    if (bracket.fa < 0 && bracket.fb > 0) return findRoot(gap, bracket, 1e-10);
  }
  return undefined;
}
