import type { Constraint } from "../../numerics/quadratic/quadratic";
import type { StrikeGroups } from "./observations";
import type { SobolevBasis } from "./sobolev-basis";
import { longestTail } from "./tails";

/** The call over the forward, as a function of the strike on a scale from 0 to 1. */
export interface Problem {
  basis: SobolevBasis;
  groups: StrikeGroups;
  /** Of each strike. */
  rows: Float64Array[];
  scaled: (moneyness: number) => number;
  deviation: number;
}

/** (11), (12) and (14), and no negative price at either end. */
export function noArbitrage({ basis, groups: { strikes }, deviation }: Problem): Constraint[] {
  const width = strikes[strikes.length - 1] - strikes[0];
  const [value, slope] = [basis.row(0), basis.row(0, 1)];
  const [lastValue, lastSlope] = [basis.row(1), basis.row(1, 1)];
  const below = longestTail(-1, strikes[0], deviation);
  const above = longestTail(1, strikes[strikes.length - 1], deviation);
  return [
    ...Array.from(value, (_, j) => ({ row: value.map((_, c) => Number(c === j)), bound: 0 })),
    { row: value, bound: 1 - strikes[0] },
    // The outer options are worth no more than the mass beyond them can pay.
    {
      row: slope.map((entry, c) => (below * entry) / width - value[c]),
      bound: strikes[0] - 1 - below,
    },
    { row: lastSlope.map((entry, c) => (-above * entry) / width - lastValue[c]), bound: 0 },
  ];
}

/** The density rises up to one coefficient of its spline, and falls from another. */
export function slopes({ basis }: Problem, risesTo: number, fallsFrom: number): Constraint[] {
  return Array.from({ length: basis.cubic.size - 1 }).flatMap((_, j) => {
    const sign = j < risesTo ? 1 : j >= fallsFrom ? -1 : 0;
    const row = new Float64Array(basis.size);
    [row[j], row[j + 1]] = [-sign, sign];
    return sign ? [{ row, bound: 0 }] : [];
  });
}

/** The moneyness within which the mode may be. */
function modeRange(deviation: number): [number, number] {
  return [Math.exp(-deviation * (1 + 1.5 * deviation)), Math.exp(deviation)];
}

/** Over the outer five strikes, but not where the mode may be. */
export function tailSlopes(problem: Problem): Constraint[] {
  const { basis, groups, scaled, deviation } = problem;
  const { strikes } = groups;
  const left = scaled(Math.min(strikes[4], modeRange(deviation)[0]));
  const right = scaled(Math.max(strikes[strikes.length - 5], modeRange(deviation)[1]));
  const places = basis.cubic.quadratic(0, 1, 0);
  const fallsFrom = places.findIndex((x) => x >= right);
  const risesTo = places.findLastIndex((x) => x <= left);
  return slopes(problem, risesTo, fallsFrom < 0 ? Infinity : fallsFrom);
}

/** In deviations. */
const TAIL_LENGTHS = Array.from({ length: 18 }, (_, j) => 0.05 * 1.3 ** j);
/** The least density times price over squared mass of a tail that falls like a normal's. */
const FALLING = 0.65;

/**
 * The density can go on falling beyond the outer strikes. Otherwise the fit may leave a lump of mass
 * just outside them. These are tangents to the cone price ≥ FALLING·mass² / density.
 */
export function fallingBeyond({ basis, groups: { strikes }, deviation }: Problem): Constraint[] {
  const ends = [strikes[0], strikes[strikes.length - 1]];
  const width = ends[1] - ends[0];
  const [left, right] = modeRange(deviation);
  return [0, 1].flatMap((x) => {
    if (x ? ends[1] < right : ends[0] > left) return [];
    const [value, slope, curvature] = [0, 1, 2].map((order) => basis.row(x, order));
    return TAIL_LENGTHS.map((deviations) => {
      const length = deviations * deviation * ends[x];
      const step = (x ? length : -length) / width;
      const row = value.map(
        (v, c) => v + step * slope[c] + (step ** 2 * curvature[c]) / (4 * FALLING),
      );
      return { row, bound: x ? 0 : 1 - ends[0] + length };
    });
  });
}
