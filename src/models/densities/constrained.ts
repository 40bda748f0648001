import { InputError } from "../../numerics/failure";
import { solveQuadratic, type Constraint } from "../../numerics/quadratic/quadratic";
import { countBelow, dot } from "../../numerics/statistics";
import { cumulativeMass, densityAt, type DensityTable } from "./density-table";
import { estimateOfTable, type Expiry, type Fitted } from "./estimate";
import { fitWalk } from "./intraday";
import { groupByStrike, valuesOf, type Observation, type Observations } from "./observations";
import { longestTail, withTails } from "./tails";

export type Covariance = "independent" | "intraday";

const FEWEST_STRIKES = 4;
const MOST_STRIKES = 400;
/** The filter takes trades times strikes squared steps. */
const MOST_STEPS = 5e7;

/** Why the intraday covariance cannot be used, if so. */
function obstacle(list: Observation[], strikes: number): string | undefined {
  if (list.some(({ time }) => Number.isNaN(time)))
    return 'needs the time of every trade. Add a column "time", or "time_column="';
  if (list.every(({ time }) => time === list[0].time)) return "needs trades at different times";
  if (list.length < 2 * strikes + 10)
    return `needs repeated trades, but there are ${list.length} at ${strikes} strikes`;
  if (list.length * strikes ** 2 > MOST_STEPS)
    return `takes at most ${Math.floor(MOST_STEPS / strikes ** 2)} trades at ${strikes} strikes. Select the latest`;
  return undefined;
}

/** On the state: the call at each strike less its intrinsic value, and then the forward's move. */
function noArbitrage(strikes: Float64Array, deviation: number): Constraint[] {
  const last = strikes.length - 1;
  const intrinsic = Float64Array.of(...strikes.map((strike) => Math.max(1 - strike, 0)), 0);
  const onCalls = (bound: number, ...terms: [place: number, weight: number][]): Constraint => {
    const row = new Float64Array(last + 2);
    terms.forEach(([place, weight]) => (row[place] += weight));
    return { row, bound: bound - dot(row, intrinsic) };
  };
  const slope = (j: number, sign: number): [number, number][] => {
    const weight = sign / (strikes[j + 1] - strikes[j]);
    return [
      [j + 1, weight],
      [j, -weight],
    ];
  };
  const below = longestTail(-1, strikes[0], deviation);
  const above = longestTail(1, strikes[last], deviation);
  return [
    ...Array.from({ length: last - 1 }, (_, j) => onCalls(0, ...slope(j + 1, 1), ...slope(j, -1))),
    onCalls(0, [last, 1]),
    onCalls(1 - strikes[0], [0, 1], [last + 1, -1]),
    // The outer options are worth no more than the mass beyond them can pay.
    onCalls(0, ...slope(last - 1, -above), [last, -1]),
    onCalls(strikes[0] - 1 - below, ...slope(0, below), [0, -1], [last + 1, 1]),
  ];
}

/** Each strike's probability is spread over a triangle that reaches its neighbours. */
function tableOf(
  strikes: Float64Array,
  calls: Float64Array,
  forward: number,
  deviation: number,
): DensityTable {
  const gaps = strikes.subarray(1).map((strike, j) => strike - strikes[j]);
  const slopes = gaps.map((gap, j) => (calls[j + 1] - calls[j]) / gap);
  const inner = strikes.slice(1, -1);
  const density = inner.map((_, j) => {
    const mass = slopes[j + 1] - slopes[j];
    // What is left of a binding constraint is rounding.
    return mass < 1e-11 ? 0 : (2 * mass) / (gaps[j] + gaps[j + 1]);
  });
  const last = gaps.length - 1;
  const [left, right] = [density[0] * gaps[0], density[last - 1] * gaps[last]];
  return withTails(
    { strikes: inner, density, cdf: cumulativeMass(inner, density) },
    [
      {
        mass: 1 + slopes[0] + left / 2,
        value: calls[1] - forward + strikes[1] + (left * gaps[0]) / 6,
      },
      { mass: right / 2 - slopes[last], value: calls[last] + (right * gaps[last]) / 6 },
    ],
    forward,
    deviation,
  );
}

/** Härdle and Hlávka's least squares on calls and puts, with one probability for each strike. */
export function fitConstrained(
  expiry: Expiry,
  { list, deviation }: Observations,
  wanted: Covariance | undefined,
): Fitted {
  const { forward, discount } = expiry;
  const groups = groupByStrike(list, () => true, FEWEST_STRIKES);
  const count = groups.strikes.length;
  if (count > MOST_STRIKES) {
    throw new InputError(
      `chain: found ${count} strikes, but the limit is ${MOST_STRIKES} for this method. Use "method=sobolev".`,
    );
  }
  const problem = obstacle(list, count);
  if (wanted === "intraday" && problem) throw new InputError(`covariance: intraday ${problem}.`);
  const covariance = wanted ?? (problem ? "independent" : "intraday");
  const walk = covariance === "intraday" ? fitWalk(list, groups, deviation) : undefined;
  const size = count + 1;
  const hessian = walk?.precision ?? new Float64Array(size * size);
  if (!walk) [...groups.weights, 1].forEach((weight, j) => (hessian[j * (size + 1)] = weight));
  const paired = [1, -1].every((sign) => list.some(({ type }) => type === sign));
  const moves = walk && paired && expiry.forwardFromParity;
  const still = { row: hessian.slice(0, size).map((_, j) => Number(j === count)), bound: 0 };
  const inequalities = noArbitrage(groups.strikes, deviation);
  const strikes = groups.strikes.map((strike) => Number((forward * strike).toPrecision(12)));

  const solve = (values: Float64Array): { calls: Float64Array; close: number } => {
    const free = walk ? walk.state(values) : Float64Array.of(...groups.means(values), 0);
    const linear = free.map((_, j) => -dot(free, hessian.subarray(j * size, (j + 1) * size)));
    const { x } = solveQuadratic({
      hessian,
      linear,
      inequalities,
      equalities: moves ? [] : [still],
    });
    return {
      calls: strikes.map((strike, j) => forward * x[j] + Math.max(forward - strike, 0)),
      close: forward * (1 + x[count]),
    };
  };

  const { calls, close } = solve(valuesOf(list));
  const table = tableOf(strikes, calls, close, deviation);
  const estimate = estimateOfTable(table, expiry, deviation, [strikes[1], strikes[count - 2]]);
  // The triangles add a little to every price, so a strike that was fitted shows the fit itself.
  const prices = estimate.prices.map((price, i) => {
    const { strike, type } = expiry.quotes[i];
    const j = countBelow(strikes, strike * (1 - 1e-10));
    if (!(strikes[j] < strike * (1 + 1e-10))) return price;
    return discount * Math.max(calls[j] - (type < 0 ? close - strike : 0), 0);
  });
  const notes = moves
    ? [
        `The density is that of the last trade, when the forward was ${Number(close.toPrecision(6))}.`,
      ]
    : [];
  return {
    estimate: { ...estimate, prices, covariance, notes },
    intraday: walk && { forward: close, errors: walk.errors },
    again(values, at) {
      const found = solve(values);
      const redrawn = tableOf(strikes, found.calls, found.close, deviation);
      return at.map((strike) => densityAt(redrawn, strike));
    },
  };
}
