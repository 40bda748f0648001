import { clamp, evenlySpaced } from "../../numerics/elementary";
import { partOf, unwatched, type Job } from "../../numerics/job";
import { dot } from "../../numerics/statistics";
import { impliedTree, treeDensity, type TreeLevel, type TreeMethod } from "../surfaces/tree";
import { densityAt, tableMoments, type DensityTable } from "./density-table";
import { estimateOfTable, type Expiry, type Fitted } from "./estimate";
import { requoted, type Observation } from "./observations";
import { fitSpline, refitSpline, type SplineDensity } from "./spline-density";
import { densityMoments, pricedAt } from "./spline-table";
import { deviationOf, quotedRange } from "./targets";

export interface TreeSettings {
  method: TreeMethod;
  steps: number;
}

/** The smile is tabulated at these deviations from the forward, and is flat beyond. */
const SCORES = evenlySpaced(-9, 4.5, 271);
const WORTHLESS = 1e-13;

/** Implied σ√T by log-moneyness. */
function smileOf(density: SplineDensity): (logMoneyness: number) => number {
  const { forward, deviation } = density;
  const strikes = SCORES.map((z) => Math.exp(deviation * z));
  const { values } = pricedAt(
    density,
    strikes.map((strike) => forward * strike),
  );
  const priced = (value: number, i: number): boolean => value > WORTHLESS * Math.min(1, strikes[i]);
  const [first, last] = [values.findIndex(priced), values.findLastIndex(priced)];
  const deviations = values.map((value, i) =>
    i < first || i > last ? NaN : deviationOf({ strike: strikes[i], value }),
  );
  return (logMoneyness) => {
    const place = clamp(
      (logMoneyness / deviation - SCORES[0]) / (SCORES[1] - SCORES[0]),
      first,
      last,
    );
    const left = Math.min(Math.floor(place), last - 1);
    return deviations[left] + (place - left) * (deviations[left + 1] - deviations[left]);
  };
}

/** One expiry says nothing of earlier ones, so they get the same volatility at the same moneyness. */
function lastLevel(
  { spot, forward, discount, maturity }: Expiry,
  density: SplineDensity,
  settings: TreeSettings,
  job: Job,
): TreeLevel {
  const smile = smileOf(density);
  const forwardAt = (time: number): number => spot * (forward / spot) ** (time / maturity);
  const market = {
    forward: forwardAt,
    discount: (time: number) => discount ** (time / maturity),
    volatility: (strike: number, time: number) =>
      smile(Math.log(strike / forwardAt(time))) / Math.sqrt(maturity),
  };
  return impliedTree(market, { ...settings, maturity }, job)[settings.steps];
}

/** Spreading the nodes' probabilities moves the mean and adds variance, which is taken back. */
function tableOf(level: TreeLevel): DensityTable {
  const { prices, probabilities } = level;
  const spread = treeDensity(level);
  const { mean, sd } = tableMoments(spread);
  const forward = dot(probabilities, prices);
  const squares = prices.map((price) => (price - forward) ** 2);
  const factor = Math.min(Math.sqrt(dot(probabilities, squares)) / sd, forward / mean);
  return {
    strikes: spread.strikes.map((strike) => forward + factor * (strike - mean)),
    density: spread.density.map((value) => value / factor),
    cdf: spread.cdf,
  };
}

/** The last level of an implied binomial tree. A tree needs a smooth smile, which the spline gives. */
export function fitTree(
  expiry: Expiry,
  list: Observation[],
  settings: TreeSettings,
  job: Job,
): Fitted {
  const spline = fitSpline(expiry.quotes, expiry, partOf(job, 0, 0.5));
  const { deviation, outliers } = spline.density;
  const level = lastLevel(expiry, spline.density, settings, partOf(job, 0.5, 1));
  const overridden = dot(level.probabilities, level.overridden);
  const estimate = estimateOfTable(
    tableOf(level),
    expiry,
    deviation,
    quotedRange(spline.problem.targets),
  );
  const { kurtosis } = densityMoments(spline.density);
  const notes: string[] = [];
  if (overridden > 0.01) {
    notes.push(
      `Nodes with ${Math.round(100 * overridden)}% of the mass could not follow the smile. Fewer steps may help.`,
    );
  }
  if (estimate.moments.kurtosis > 1.25 * kurtosis) {
    notes.push(
      `The outer nodes ran far, and inflate the kurtosis. That of the smile is ${Number(kurtosis.toPrecision(3))}.`,
    );
  }
  return {
    estimate: { ...estimate, outliers, notes },
    again(values, at) {
      const density = refitSpline(spline, requoted(expiry, list, values), expiry);
      const table = tableOf(lastLevel(expiry, density, settings, unwatched));
      return at.map((strike) => densityAt(table, strike));
    },
  };
}
