import { InputError } from "../../../numerics/failure";
import { normalCdf, normalPdf } from "../../../numerics/normal";
import { gaussLegendre } from "../../../numerics/quadrature";
import { limitOf, unitOf, type Chart } from "./chart";

// A chart's statistic as a finite Markov chain. Each chart forms u = (1 − λ) x + λ z or u = x + z
// from its statistic x and the new score z, and u decides the next state or the alarm.

export interface Chain {
  /** One row for each state. The chart starts in the first. */
  moves: Float64Array[];
  /** The chance of an alarm in the next step. */
  exits: Float64Array;
}

/** A value of the statistic, reached when u falls in an interval, or as a node of a quadrature. */
type State = { value: number } & ({ from: number; to: number } | { at: number; weight: number });

const MOST_STATES = 500;

/** Gauss-Legendre nodes, dense enough for a normal density of deviation `step` to 13 digits. */
function nodesOn(from: number, to: number, step: number, offset = 0): State[] {
  const half = (to - from) / 2;
  const { nodes, weights } = gaussLegendre(Math.ceil((4 * half) / step) + 12);
  return Array.from(nodes, (node, j) => {
    const value = from + half * (1 + node);
    return { value, at: value + offset, weight: half * weights[j] };
  });
}

/** Nyström's discretisation of the integral equation of the run length. */
function quadratureStates(chart: Chart): State[] {
  const { kind, side, lambda, k } = chart;
  const limit = limitOf(chart);
  if (kind === "ewma") {
    const start = { value: 0, from: 0, to: 0 };
    if (side === "both") return [start, ...nodesOn(-limit, limit, lambda)];
    const floor = -chart.border * unitOf(chart);
    return [start, { value: floor, from: -Infinity, to: floor }, ...nodesOn(floor, limit, lambda)];
  }
  const above = nodesOn(0, limit, 1, k);
  if (kind === "cusum") return [{ value: 0, from: -Infinity, to: k }, ...above];
  return [{ value: 0, from: -k, to: k }, ...above, ...nodesOn(-limit, 0, 1, -k)];
}

/** The intervals of Brook and Evans (1972), on the grids that give the tables of Knoth (2002). */
function intervalStates(chart: Chart, r: number): State[] {
  const { kind, side } = chart;
  const highest = kind === "cusum" ? r - 1 : r;
  const width = limitOf(chart) / (highest + 0.5);
  const reach = kind === "cusum" ? 0 : Math.round((chart.border * unitOf(chart)) / width);
  const lowest = side === "both" ? -r : -reach;
  if (highest - lowest >= MOST_STATES) {
    throw new InputError(
      `states: this chart would have over ${MOST_STATES} in all. Give fewer, or leave the option out, which is more exact.`,
    );
  }
  const k = kind === "ewma" ? 0 : chart.k;
  const edge = (place: number): number => place * width + Math.sign(place) * k;
  return Array.from({ length: highest - lowest + 1 }, (_, j) => lowest + j)
    .sort((a, b) => Math.abs(a) - Math.abs(b))
    .map((i) => ({
      value: i * width,
      from: i === lowest && side !== "both" ? -Infinity : edge(i - 0.5),
      to: edge(i + 0.5),
    }));
}

function normalBetween(from: number, to: number): number {
  return from > 0 ? normalCdf(-from) - normalCdf(-to) : normalCdf(to) - normalCdf(from);
}

/** Of any chart with one statistic, when the scores have the mean `shift`. */
export function chainOf(chart: Chart, shift: number, intervals?: number): Chain {
  const { kind, side, lambda } = chart;
  if (side === "lower") return chainOf({ ...chart, side: "upper" }, -shift, intervals);
  const top = limitOf(chart) + (kind === "cusum" || kind === "crosier" ? chart.k : 0);
  const bottom = side === "both" ? -top : -Infinity;
  const states: State[] =
    kind === "shewhart"
      ? [{ value: 0, from: bottom, to: top }]
      : intervals
        ? intervalStates(chart, intervals)
        : quadratureStates(chart);
  const [memory, step] = kind === "ewma" ? [1 - lambda, lambda] : [1, 1];
  const score = (u: number, { value }: State): number => (u - memory * value) / step - shift;
  return {
    moves: states.map((state) =>
      Float64Array.from(states, (next) =>
        "at" in next
          ? (next.weight / step) * normalPdf(score(next.at, state))
          : normalBetween(score(next.from, state), score(next.to, state)),
      ),
    ),
    exits: Float64Array.from(
      states,
      (state) => normalCdf(-score(top, state)) + normalCdf(score(bottom, state)),
    ),
  };
}

/**
 * The mean steps to the alarm from each state: (I − Q) L = 1. The elimination of Grassmann, Taksar
 * and Heyman never subtracts, so a run length of 10²⁰ is as accurate as one of 10.
 */
export function meanRunLengths(chain: Chain): Float64Array {
  const moves = chain.moves.map((row) => row.slice());
  const exits = chain.exits.slice();
  const steps = exits.map(() => 1);
  const leaving = new Float64Array(exits.length);
  for (let last = exits.length - 1; last >= 0; last--) {
    const onward = moves[last];
    leaving[last] = exits[last];
    for (let j = 0; j < last; j++) leaving[last] += onward[j];
    for (let i = 0; i < last; i++) {
      const row = moves[i];
      const visits = row[last] / leaving[last];
      if (visits === 0) continue;
      for (let j = 0; j < last; j++) row[j] += visits * onward[j];
      exits[i] += visits * exits[last];
      steps[i] += visits * steps[last];
    }
  }
  moves.forEach((row, i) => {
    for (let j = 0; j < i; j++) steps[i] += row[j] * steps[j];
    steps[i] /= leaving[i];
  });
  // Where every way to the alarm underflows, the run has no end.
  return steps.every(Number.isFinite) ? steps : steps.fill(Infinity);
}
