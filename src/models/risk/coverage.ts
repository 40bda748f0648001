import betainc from "@stdlib/math-base-special-betainc";
import { sum } from "../../numerics/statistics";
import { chiSquareTail } from "../../numerics/test-tails";

// Tests of a series of exceedances, oldest first: 1 for a loss beyond the value at risk, else 0.

export interface TestResult {
  statistic: number;
  pValue: number;
}

function chiSquareTest(statistic: number, df: number): TestResult {
  // A likelihood ratio of exactly one can come out a rounding error above it.
  return { statistic: Math.max(0, statistic), pValue: chiSquareTail(statistic, df) };
}

/** Twice the log likelihood ratio of the observed rate against `rate`. */
function deviance(hits: number, count: number, rate: number): number {
  const term = (observed: number, expected: number): number =>
    observed && observed * Math.log(observed / expected);
  return 2 * (term(hits, count * rate) + term(count - hits, count * (1 - rate)));
}

/** Kupiec (1995): is the share of exceedances one minus the level? */
export function kupiecTest(hits: number, count: number, level: number): TestResult {
  return chiSquareTest(deviance(hits, count, 1 - level), 1);
}

/** Christoffersen (1998): is an exceedance as likely after another as after a quiet day? */
function independenceTest(exceeded: Float64Array): TestResult {
  const [counts, hits] = [
    [0, 0],
    [0, 0],
  ];
  for (let t = 1; t < exceeded.length; t++) {
    if (Number.isNaN(exceeded[t - 1] + exceeded[t])) continue;
    counts[exceeded[t - 1]]++;
    hits[exceeded[t - 1]] += exceeded[t];
  }
  const rate = sum(hits) / sum(counts);
  return chiSquareTest(deviance(hits[0], counts[0], rate) + deviance(hits[1], counts[1], rate), 1);
}

export type Zone = "green" | "yellow" | "red";

/** The Basel Committee's (1996) zones, by the chance that a right model has no more exceedances. */
export function trafficLight(hits: number, count: number, level: number): Zone {
  if (hits === 0) return "green";
  const more = hits < count ? betainc(1 - level, hits + 1, count - hits, true, false) : 0;
  return more > 0.05 ? "green" : more > 0.0001 ? "yellow" : "red";
}

export const BASEL_DAYS = 250;
const PLUS_FACTORS = [0, 0, 0, 0, 0, 0.4, 0.5, 0.65, 0.75, 0.85];

export interface Coverage {
  level: number;
  days: number;
  exceedances: number;
  kupiec: TestResult;
  independence: TestResult;
  /** Christoffersen's conditional coverage: both of the above at once. */
  conditional: TestResult;
  /** In the latest 250 days. */
  recentExceedances: number;
  zone: Zone;
  /** What the supervisor adds to the capital multiplier. It is defined for 250 days at 99% only. */
  plusFactor: number | undefined;
}

/** NaN marks a day without a forecast. */
export function testCoverage(exceeded: Float64Array, level: number): Coverage {
  const known = exceeded.filter((hit) => !Number.isNaN(hit));
  const recent = known.subarray(-BASEL_DAYS);
  const kupiec = kupiecTest(sum(known), known.length, level);
  const independence = independenceTest(exceeded);
  const isBasel = recent.length === BASEL_DAYS && level === 0.99;
  return {
    ...{ level, kupiec, independence },
    days: known.length,
    exceedances: sum(known),
    conditional: chiSquareTest(kupiec.statistic + independence.statistic, 2),
    recentExceedances: sum(recent),
    zone: trafficLight(sum(recent), recent.length, level),
    plusFactor: isBasel ? (PLUS_FACTORS[sum(recent)] ?? 1) : undefined,
  };
}

export interface Period {
  /** Its first and last day with a forecast. */
  first: number;
  last: number;
  days: number;
  exceedances: number;
  /** The binomial deviations by which the count is above what the level expects. */
  score: number;
}

/** Splits the days wherever `periodOf` changes, as in table 2 of Härdle, Hlávka and Stahl (2006). */
export function byPeriod(
  exceeded: Float64Array,
  level: number,
  periodOf: (day: number) => number,
): Period[] {
  const periods = new Map<number, number[]>();
  exceeded.forEach((hit, t) => {
    if (Number.isNaN(hit)) return;
    const period = periodOf(t);
    if (!periods.get(period)?.push(t)) periods.set(period, [t]);
  });
  return Array.from(periods.values(), (places) => {
    const days = places.length;
    const exceedances = sum(places.map((t) => exceeded[t]));
    const score = (exceedances - days * (1 - level)) / Math.sqrt(days * level * (1 - level));
    return { first: places[0], last: places[days - 1], days, exceedances, score };
  });
}

/** Pearson's test that every period has the rate that the level promises. */
export function periodTest(periods: Period[]): TestResult {
  return chiSquareTest(sum(periods.map(({ score }) => score * score)), periods.length);
}

/** The loss function of quantile regression, which the true value at risk minimises on average. */
export function quantileLoss(profit: number, valueAtRisk: number, level: number): number {
  const excess = -profit - valueAtRisk;
  return excess * (excess > 0 ? level : level - 1);
}
