import { NoAnswer } from "../../../numerics/failure";
import { findRoot } from "../../../numerics/roots";
import { dot, sum } from "../../../numerics/statistics";
import { chainOf, meanRunLengths, type Chain } from "./chain";
import { hasTwoSums, type Chart, type Scheme } from "./chart";

// Run lengths on independent normal scores. When one sum of a two-sided CUSUM signals, the other is
// at zero. So the laws of the two sums alone give every result, and no chain of pairs is needed.

/** For each chain of a chart, the chance of each state, given that there was no alarm yet. */
export type Position = Float64Array[];

/** By quadrature, or with `intervals` by the chain of Brook and Evans. */
export function chainsOf(chart: Chart, shift: number, intervals?: number): Chain[] {
  const sides = hasTwoSums(chart) ? (["upper", "lower"] as const) : [chart.side];
  return sides.map((side) => chainOf({ ...chart, side }, shift, intervals));
}

function startOf(chains: Chain[]): Position {
  return chains.map(({ exits }) => exits.map((_, i) => Number(i === 0)));
}

/** From the start, and from any position. For two sums this is the formula of Lucas and Crosier. */
export function averageRunLength(chains: Chain[]): (position?: Position) => number {
  const lengths = chains.map(meanRunLengths);
  const rate = sum(lengths.map(([fromStart]) => 1 / fromStart));
  return (position = startOf(chains)) => {
    const saved = lengths.map((each, i) =>
      each[0] === Infinity ? 0 : 1 - dot(position[i], each) / each[0],
    );
    return (1 - sum(saved)) / rate;
  };
}

export function highestCritical({ kind }: Scheme): number {
  return kind === "cusum" || kind === "crosier" ? 60 : 8;
}

const LOWEST_CRITICAL = 0.01;

/** The critical value at which false alarms are `target` steps apart; undefined if none is. */
export function criticalValue(
  scheme: Scheme,
  target: number,
  intervals?: number,
): number | undefined {
  const excess = (critical: number): number =>
    Math.log(averageRunLength(chainsOf({ ...scheme, critical }, 0, intervals))() / target);
  const highest = highestCritical(scheme);
  let [a, fa] = [2, excess(2)];
  while (a > LOWEST_CRITICAL && a < highest) {
    const b = fa < 0 ? Math.min(2 * a, highest) : a / 2;
    const fb = excess(b);
    if (fa * fb <= 0) return findRoot(excess, { a, b, fa, fb }, 1e-13);
    [a, fa] = [b, fb];
  }
  return undefined;
}

/** One step on. The first state takes what the others leave, which removes the other sum's alarms. */
function advance(chains: Chain[], position: Position): { hazard: number; next: Position } {
  const hazard = Math.min(sum(chains.map(({ exits }, i) => dot(position[i], exits))), 1);
  const next = chains.map(({ moves }, c) => {
    const after = new Float64Array(moves.length);
    moves.forEach((row, i) => {
      const chance = position[c][i];
      for (let j = 0; j < row.length; j++) after[j] += chance * row[j];
    });
    if (chains.length > 1) after[0] = 1 - hazard - sum(after.subarray(1));
    const total = sum(after);
    return after.map((chance) => chance / total);
  });
  return { hazard, next };
}

const MOST_STEPS = 200_000;

/** The chance of an alarm in each step if there was none before. The last one holds for ever. */
export type Hazards = Float64Array;

/** Follows the chart until its position settles, or the chance to get that far is under `least`. */
function follow(chains: Chain[], least: number): { hazards: Hazards; position: Position } {
  const hazards: number[] = [];
  let position = startOf(chains);
  let survival = 1;
  while (hazards.length < MOST_STEPS) {
    const { hazard, next } = advance(chains, position);
    const settled =
      Math.abs(hazard - hazards[hazards.length - 1]) <= 1e-12 * hazard &&
      next.every((law, c) => law.every((chance, i) => Math.abs(chance - position[c][i]) < 1e-13));
    hazards.push(hazard);
    survival *= 1 - hazard;
    if (settled || survival < least) return { hazards: Float64Array.from(hazards), position };
    position = next;
  }
  throw new NoAnswer("chart: its statistic does not settle. Try a larger lambda or k.");
}

/** Where a chart stands after long running without an alarm: the leading left eigenvector. */
export function steadyPosition(inControl: Chain[]): Position {
  return follow(inControl, 0).position;
}

export function hazardsOf(chains: Chain[]): Hazards {
  return follow(chains, 1e-15).hazards;
}

/** P(L = n) and P(L ≤ n) for n from one to `count`. */
export function runLengthLaw(
  hazards: Hazards,
  count: number,
): { probability: Float64Array; cumulative: Float64Array } {
  const probability = new Float64Array(count);
  const cumulative = new Float64Array(count);
  let logSurvival = 0;
  for (let n = 0; n < count; n++) {
    const hazard = hazards[Math.min(n, hazards.length - 1)];
    probability[n] = Math.exp(logSurvival) * hazard;
    logSurvival += Math.log1p(-hazard);
    cumulative[n] = -Math.expm1(logSurvival);
  }
  return { probability, cumulative };
}

/** The least n with P(L ≤ n) ≥ p. */
export function runLengthQuantile(hazards: Hazards, p: number): number {
  let left = Math.log1p(-p);
  for (let n = 0; n < hazards.length; n++) {
    left -= Math.log1p(-hazards[n]);
    if (left >= 0) return n + 1;
  }
  return hazards.length + Math.ceil(left / Math.log1p(-hazards[hazards.length - 1]));
}
