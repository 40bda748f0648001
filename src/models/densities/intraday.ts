import { addOuterProduct, cholesky, solveCholesky } from "../../numerics/cholesky";
import { evenlySpaced } from "../../numerics/elementary";
import { NoAnswer } from "../../numerics/failure";
import { minimiseOnGrid } from "../../numerics/minimise-scalar";
import { normalCdf, normalPdf } from "../../numerics/normal";
import type { Random } from "../../numerics/random";
import { dot, median, sum } from "../../numerics/statistics";
import { valuesOf, type Observation, type StrikeGroups } from "./observations";

// The model (28) and (33) of Härdle and Hlávka: the log probabilities walk at random through the
// day. Its state is the call at each strike, less its intrinsic value, and then the forward's move.

export interface Walk {
  /** The inverse covariance of the state at the last trade, up to a factor. */
  precision: Float64Array;
  /** Its generalised least-squares estimate, if the observations had these values. */
  state: (values: Float64Array) => Float64Array;
  errors: (random: Random) => Float64Array;
}

interface Trades {
  list: Observation[];
  places: Int32Array;
  /** By time. */
  order: number[];
  /** Since the trade before, as a share of the day. */
  gaps: number[];
  /** The strikes and the forward. */
  size: number;
}

interface Gains {
  covariance: Float64Array;
  gains: Float64Array[];
  /** Of each trade's surprise. */
  variances: number[];
}

/** The variance before any trade, over that of the noisiest one. */
const DIFFUSE = 1e6;
const SCORES = evenlySpaced(-4, 4, 33);

/** How the state moves with the log probability of each piece of a lognormal. */
function shapeShocks(strikes: Float64Array, deviation: number): Float64Array[] {
  const prices = SCORES.map((z) => Math.exp(deviation * (z - deviation / 2)));
  const heights = SCORES.map(normalPdf);
  const masses = heights.map((height) => height / sum(heights));
  const payoffs = [...strikes, 0].map((strike) => prices.map((x) => Math.max(x - strike, 0)));
  return Array.from(masses, (mass, l) =>
    Float64Array.from(payoffs, (payoff) => (mass * (payoff[l] - dot(payoff, masses))) / deviation),
  );
}

/** The deltas. Without this shock, a move of the underlying would pass for a wild change of shape. */
function levelShock(strikes: Float64Array, deviation: number): Float64Array {
  const deltas = strikes.map((strike) => normalCdf(deviation / 2 - Math.log(strike) / deviation));
  return Float64Array.of(...deltas, 1);
}

/** What a trade sees of a state. A put is the call less the forward's move. */
function seen({ list, places, size }: Trades, state: Float64Array, i: number): number {
  return state[places[i]] - (list[i].type < 0 ? state[size - 1] : 0);
}

/** The gains do not depend on the prices, so one pass serves every bootstrap sample. */
function kalmanGains(trades: Trades, shocks: Float64Array[]): Gains {
  const { list, places, order, gaps, size } = trades;
  const drift = new Float64Array(size * size);
  shocks.forEach((shock) => addOuterProduct(drift, shock, 1));
  const prior = DIFFUSE * list.reduce((most, { noise }) => Math.max(most, noise ** 2), 0);
  const covariance = drift.map((_, at) => (at % (size + 1) ? 0 : prior));
  const entry = (a: number, b: number): number => covariance[a > b ? a * size + b : b * size + a];
  const variances: number[] = [];
  const gains = order.map((i, n) => {
    const gap = gaps[n];
    for (let at = 0; gap > 0 && at < drift.length; at++) covariance[at] += gap * drift[at];
    const cross = new Float64Array(size);
    for (let j = 0; j < size; j++)
      cross[j] = entry(j, places[i]) - (list[i].type < 0 ? entry(j, size - 1) : 0);
    variances[n] = seen(trades, cross, i) + list[i].noise ** 2;
    addOuterProduct(covariance, cross, -1 / variances[n]);
    for (let j = 0; j < size; j++) cross[j] /= variances[n];
    return cross;
  });
  return { covariance, gains, variances };
}

/** The state at the last trade, and the factor that all variances share. */
function filter(
  trades: Trades,
  { gains, variances }: Gains,
  values: Float64Array,
): { state: Float64Array; variance: number } {
  const { order, size } = trades;
  const state = new Float64Array(size);
  let squares = 0;
  order.forEach((i, n) => {
    const surprise = values[i] - seen(trades, state, i);
    squares += surprise ** 2 / variances[n];
    for (let j = 0; j < size; j++) state[j] += gains[n][j] * surprise;
  });
  return { state, variance: squares / (order.length - size) };
}

/** The shocks, with the size of each kind by maximum likelihood. */
function likeliestShocks(trades: Trades, kinds: Float64Array[][]): Float64Array[] {
  const observed = valuesOf(trades.list);
  const sized = (logs: number[]): Float64Array[] =>
    kinds.flatMap((shocks, k) => shocks.map((shock) => shock.map((x) => x * Math.exp(logs[k]))));
  const deviance = (logs: number[]): number => {
    const pass = kalmanGains(trades, sized(logs));
    const { variance } = filter(trades, pass, observed);
    const spare = observed.length - trades.size;
    return spare * Math.log(variance + 1e-30) + sum(pass.variances.map(Math.log));
  };
  const typical = Math.log(median(trades.list.map(({ noise }) => noise)));
  const logs = kinds.map(() => typical);
  const wide = evenlySpaced(typical - 4, typical + 8, 5);
  for (const k of [0, 1])
    logs[k] = minimiseOnGrid((log) => deviance(logs.with(k, log)), wide, 0.15).x;
  const near = [logs[0] - 1, logs[0], logs[0] + 1];
  logs[0] = minimiseOnGrid((log) => deviance(logs.with(0, log)), near, 0.15).x;
  return sized(logs);
}

/**
 * A Kalman filter stands in for the n × n covariance (29). Each trade also has an error of its own,
 * without which two at one time could not differ.
 */
export function fitWalk(
  list: Observation[],
  { strikes, places }: StrikeGroups,
  deviation: number,
): Walk {
  const size = strikes.length + 1;
  const order = [...list.keys()].sort((a, b) => list[a].time - list[b].time);
  const span = list[order[order.length - 1]].time - list[order[0]].time;
  const gaps = order.map((i, n) => (n ? (list[i].time - list[order[n - 1]].time) / span : 0));
  const trades = { list, places, order, gaps, size };
  const shocks = likeliestShocks(trades, [
    [levelShock(strikes, deviation)],
    shapeShocks(strikes, deviation),
  ]);
  const pass = kalmanGains(trades, shocks);
  const lower = cholesky(pass.covariance, size);
  if (!lower) throw new NoAnswer('chain: the trades fit no walk. Add "covariance=independent".');
  const scale = Math.sqrt(filter(trades, pass, valuesOf(list)).variance);
  const units = Array.from({ length: size }, (_, j) => shocks[0].map((_, i) => Number(i === j)));
  return {
    precision: Float64Array.from(units.flatMap((unit) => [...solveCholesky(lower, unit)])),
    state: (values) => filter(trades, pass, values).state,
    errors(random) {
      const errors = new Float64Array(list.length);
      const path = new Float64Array(shocks.length);
      for (let n = order.length - 1; n >= 0; n--) {
        const i = order[n];
        const walked = shocks.reduce(
          (total, shock, l) => total + path[l] * seen(trades, shock, i),
          0,
        );
        errors[i] = scale * (walked + list[i].noise * random.normal());
        for (let l = 0; l < path.length; l++) path[l] += Math.sqrt(gaps[n]) * random.normal();
      }
      return errors;
    },
  };
}
