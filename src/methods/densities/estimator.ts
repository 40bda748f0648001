import { counted, wrongInput } from "../../cells/cell";
import { choiceOption, type Settings } from "../../cells/option";
import type { DensityEstimate, Expiry } from "../../models/densities/estimate";
import { fitSplineDensity } from "../../models/densities/spline-density";
import { densityMoments, densityPrices, densityTable } from "../../models/densities/spline-table";
import type { Job } from "../../numerics/job";

/** The options of every function that estimates densities from chains. */
export const estimatorOptions = {
  method: choiceOption(["spline"], { help: "The estimator.", default: "spline" }),
};

export type EstimatorSettings = Settings<typeof estimatorOptions>;

const MOST_STRIKES = 2000;

/** The density of one expiry, such as `priceChain` or `priceExpiries` returns, by any method. */
export function estimateDensity(
  expiry: Expiry,
  _settings: EstimatorSettings,
  job: Job,
): DensityEstimate {
  const strikes = new Set(expiry.quotes.map(({ strike }) => strike)).size;
  if (strikes > MOST_STRIKES) {
    throw wrongInput(
      "chain",
      `found ${counted(strikes, "strike")} for this expiry, but the limit is ${counted(MOST_STRIKES, "strike")}.`,
    );
  }
  const density = fitSplineDensity(expiry.quotes, expiry, job);
  return {
    table: densityTable(density),
    moments: densityMoments(density),
    prices: densityPrices(density, expiry.quotes, expiry),
    deviation: density.deviation,
    freedom: density.freedom,
    outliers: density.outliers,
  };
}
