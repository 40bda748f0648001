import { countBelow } from "../../numerics/statistics";

/** Grades from best to worst, with the highest default probability of each. The last limit is one. */
export interface Scale {
  names: string[];
  limits: number[];
}

/** Table 10.1 of Härdle, Moro and Schäfer (2005): one-year default probabilities. */
export const DEFAULT_SCALE: Scale = {
  names: ["AAA", "AA", "A+", "A", "A-", "BBB", "BB", "B+", "B", "B-", "CCC"],
  limits: [0.0001, 0.0004, 0.0005, 0.0008, 0.0011, 0.004, 0.0195, 0.032, 0.07, 0.13, 1],
};

export function gradeIndex({ limits }: Scale, pd: number): number {
  return countBelow(limits, pd);
}

/** Firms taken together. The mean and the rate are those of the population that the weights describe. */
export interface Bucket {
  firms: number;
  defaults: number;
  meanScore: number;
  meanPd: number;
  defaultRate: number;
}

export interface RatedSample {
  scores: Float64Array;
  pds: Float64Array;
  defaulted: Uint8Array;
  weights: Float64Array;
}

/** An empty bucket has NaN for its means. */
export function buckets(
  { scores, pds, defaulted, weights }: RatedSample,
  count: number,
  bucketOf: (firm: number) => number,
): Bucket[] {
  const members = Array.from({ length: count }, (): number[] => []);
  scores.forEach((_, i) => members[bucketOf(i)].push(i));
  return members.map((rows) => {
    const total = rows.reduce((sum, i) => sum + weights[i], 0);
    const meanOf = (values: ArrayLike<number>): number =>
      rows.reduce((sum, i) => sum + weights[i] * values[i], 0) / total;
    return {
      firms: rows.length,
      defaults: rows.filter((i) => defaulted[i]).length,
      meanScore: meanOf(scores),
      meanPd: meanOf(pds),
      defaultRate: meanOf(defaulted),
    };
  });
}
