import { normalCdf, normalQuantile } from "../../numerics/normal";
import {
  correlation,
  countBelow,
  mean,
  sorted,
  standardDeviation,
} from "../../numerics/statistics";

// The verification of probability forecasts, after Härdle, Hlávka and Stahl (2006), section 3.

/** One day's forecast of the profit, and the profit that came. */
export interface ForecastLaw {
  profit: number;
  deviation: number;
  /** The chance of a profit under x. Ties count half. */
  below(x: number): number;
}

/** The law (35) that a value at risk implies when the profit is normal around zero. */
export function impliedNormal(profit: number, valueAtRisk: number, level: number): ForecastLaw {
  const deviation = valueAtRisk / normalQuantile(level);
  return { profit, deviation, below: (x) => normalCdf(x / deviation) };
}

export function scenarioLaw(profit: number, ascending: Float64Array): ForecastLaw {
  return {
    profit,
    deviation: standardDeviation(ascending),
    below: (x) =>
      (countBelow(ascending, x) + countBelow(ascending, x, true)) / (2 * ascending.length),
  };
}

/** The forecasts whose probability lies in one tenth of the unit interval. */
export interface ProbabilityBin {
  from: number;
  to: number;
  forecasts: number;
  meanProbability: number;
  /** How many of them came true. */
  successes: number;
}

export interface Calibration {
  /** Each profit over its forecast deviation, (28). */
  scores: Float64Array;
  kappa: number;
  /** Each profit's place in its forecast law, (27), ascending. */
  transformed: Float64Array;
  /** Their mean squared distance from the diagonal of the P-P plot. */
  meanSquaredDeviation: number;
  cuts: number[];
  brier: number;
  skill: number;
  bins: ProbabilityBin[];
}

const BINS = 10;
/** The paper cuts at ±320 and ±500 a profit whose deviation is about 400. */
const CUTS = [-1.25, -0.8, 0.8, 1.25];

function binned(probabilities: Float64Array, events: Float64Array): ProbabilityBin[] {
  const bins = Array.from({ length: BINS }, (_, k) => ({
    ...{ from: k / BINS, to: (k + 1) / BINS },
    ...{ forecasts: 0, meanProbability: 0, successes: 0 },
  }));
  probabilities.forEach((probability, i) => {
    const bin = bins[Math.min(BINS - 1, Math.floor(probability * BINS))];
    bin.meanProbability += (probability - bin.meanProbability) / ++bin.forecasts;
    bin.successes += events[i];
  });
  return bins;
}

/** The events are that the profit falls between neighbouring `cuts`, which ascend, or beyond them. */
export function calibrate(laws: ForecastLaw[], givenCuts?: number[]): Calibration {
  const unit = standardDeviation(Float64Array.from(laws, ({ profit }) => profit));
  const cuts = givenCuts ?? CUTS.map((cut) => cut * unit);
  const intervals = cuts.length + 1;
  const probabilities = new Float64Array(laws.length * intervals);
  const events = new Float64Array(probabilities.length);
  laws.forEach((law, t) => {
    const edges = [0, ...cuts.map((cut) => law.below(cut)), 1];
    for (let k = 0; k < intervals; k++)
      probabilities[t * intervals + k] = Math.max(0, edges[k + 1] - edges[k]);
    events[t * intervals + countBelow(cuts, law.profit, true)] = 1;
  });
  const scores = Float64Array.from(laws, ({ profit, deviation }) => profit / deviation);
  const transformed = sorted(laws.map((law) => law.below(law.profit)));
  return {
    ...{ scores, transformed, cuts },
    kappa: standardDeviation(scores),
    meanSquaredDeviation: mean(transformed.map((u, i) => (u - (i + 0.5) / laws.length) ** 2)),
    brier: intervals * mean(probabilities.map((p, i) => (p - events[i]) ** 2)),
    skill: correlation(probabilities, events) ** 2,
    bins: binned(probabilities, events),
  };
}
