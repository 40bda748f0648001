import { hypergeometric } from "../../../numerics/discrete";
import type { Job } from "../../../numerics/job";
import type { Random } from "../../../numerics/random";
import { sum } from "../../../numerics/statistics";
import { addRows, countSampler, type Rows } from "./migration-rates";

// Whether transition probabilities are the same in every period: Höse, Huschens and Wania, section 4.2.2.

/** A cell's term. One that nobody reached has none in Neyman's statistic, which would divide by 0. */
export const STATISTICS = {
  pearson: (count: number, expected: number): number => (count - expected) ** 2 / expected,
  neyman: (count: number, expected: number): number => count && (count - expected) ** 2 / count,
  likelihood_ratio: (count: number, expected: number): number =>
    count && 2 * count * Math.log(count / expected),
};

export interface Homogeneity {
  statistic: number;
  /** Without the periods and columns that are empty. */
  df: number;
  /** With them, as in the chapter. */
  fullDf: number;
  /** The share of simulated statistics that are as large. */
  p: number;
}

interface Design {
  test: keyof typeof STATISTICS;
  correlation: number;
  draws: number;
}

function statisticOf(periods: Rows, test: Design["test"]): number {
  const term = STATISTICS[test];
  const pooled = addRows(periods);
  const total = sum(pooled);
  let statistic = 0;
  for (const row of periods) {
    const share = sum(row) / total;
    for (let k = 0; k < row.length; k++)
      if (share > 0 && pooled[k] > 0) statistic += term(row[k], share * pooled[k]);
  }
  return statistic;
}

/** Deals the same moves out to the periods at random. Under independence that makes the test exact. */
function reshuffled(periods: Rows, random: Random): Rows {
  const left = addRows(periods);
  return periods.map((row) => {
    let pool = sum(left);
    let places = sum(row);
    return left.map((marked, k) => {
      const dealt = hypergeometric(random, pool, marked, places);
      pool -= marked;
      places -= dealt;
      left[k] -= dealt;
      return dealt;
    });
  });
}

/** One test for each rating, and last the joint one. */
export function homogeneityTests(
  ratings: Rows[],
  { test, correlation, draws }: Design,
  random: Random,
  job: Job,
): Homogeneity[] {
  const withSum = (values: number[]): number[] => [...values, sum(values)];
  const statisticsOf = (sample: Rows[]): number[] =>
    withSum(sample.map((periods) => statisticOf(periods, test)));
  const observed = statisticsOf(ratings);
  const sample =
    correlation > 0
      ? countSampler(ratings, correlation, random)
      : (): Rows[] => ratings.map((periods) => reshuffled(periods, random));
  const asLarge = observed.map(() => 1);
  for (let draw = 0; draw < draws; draw++) {
    if (draw % 50 === 0) job.progress(draw / draws, "Testing");
    statisticsOf(sample()).forEach((statistic, j) => {
      // Equal statistics can round differently.
      if (statistic >= observed[j] - 1e-9 * (1 + observed[j])) asLarge[j]++;
    });
  }
  const free = (totals: number[]): number =>
    Math.max(totals.filter((total) => total > 0).length - 1, 0);
  const df = withSum(ratings.map((periods) => free(periods.map(sum)) * free(addRows(periods))));
  const fullDf = withSum(ratings.map((periods) => (periods.length - 1) * (periods[0].length - 1)));
  return observed.map((statistic, j) => ({
    statistic,
    df: df[j],
    fullDf: fullDf[j],
    p: asLarge[j] / (draws + 1),
  }));
}
