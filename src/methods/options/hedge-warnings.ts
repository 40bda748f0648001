import type { FactorHedge } from "../../models/options/exotic/factor-hedge";
import type { Deal } from "../../models/options/exotic/price";
import type { Dsfm } from "../../models/surfaces/dsfm";
import { supportedRange } from "../../models/surfaces/support";
import { fewPayingWarning } from "./exotic-options";

/** In volatility. */
const NOTABLE_ERROR = 0.005;

export function reachWarnings(
  { support, grid }: Dsfm,
  { product, spots, dividends, rate, maturity }: Deal,
): string[] {
  const forward = spots[0] * Math.exp((rate - dividends[0]) * maturity);
  const [lowest, highest] = supportedRange(support, grid, maturity) ?? [1, 1];
  return (["strike", "barrier"] as const)
    .filter((level) => product[level] < lowest * forward || product[level] > highest * forward)
    .map(
      (level) => `The ${level} lies beyond the model's quotes, where the surface is extrapolated.`,
    );
}

export function hedgeWarnings(hedge: FactorHedge & { notes: string[] }): string[] {
  const { smoothingError, repricingError, factors, risk, portfolios } = hedge;
  const points = (error: number): string =>
    `${Math.abs(100 * error).toFixed(1)} points of volatility`;
  const noise = Math.hypot(...factors.map(({ sensitivity, move }) => sensitivity.error * move));
  const gross = portfolios.flatMap(({ legs, ratio }) =>
    legs.map(
      (leg) => Math.abs(ratio.value * leg.quantity * leg.sensitivities[0]) * factors[0].move,
    ),
  );
  return [
    ...hedge.notes,
    ...fewPayingWarning(hedge.paying),
    smoothingError > NOTABLE_ERROR
      ? `Smoothing moved the surface by ${points(smoothingError)}.`
      : "",
    Math.abs(repricingError) > NOTABLE_ERROR
      ? `Local volatility misses the option at the money by ${points(repricingError)}, a sign that the surface allows arbitrage.`
      : "",
    noise > 0.1 * risk.before
      ? 'The sensitivities have a sampling error of over 10%. Raise "paths=" or "bump=".'
      : "",
    Math.max(...gross) > 20 * risk.before
      ? 'The hedge is large beside the risk, as its portfolios respond nearly alike. Name others with "hedges=".'
      : "",
  ].filter(Boolean);
}
