import { clamp, evenlySpaced, roundStep } from "../../numerics/elementary";
import { gaussLegendre } from "../../numerics/quadrature";
import { rootOrEnd } from "../../numerics/roots";
import { countBelow, sorted } from "../../numerics/statistics";

/**
 * A density at ascending strikes. Between two of them it is the parabola that holds the mass by
 * which the cdf rises, and so a line where the cdf comes from the trapezoid rule. Beyond, it is zero.
 */
export interface DensityTable {
  strikes: Float64Array;
  density: Float64Array;
  cdf: Float64Array;
}

export interface Moments {
  mean: number;
  sd: number;
  skewness: number;
  kurtosis: number;
}

const RULE = gaussLegendre(4);

/** By the trapezoid rule. */
export function cumulativeMass(
  strikes: Float64Array,
  density: Float64Array,
  below = 0,
): Float64Array {
  let total = below;
  return strikes.map((strike, i) =>
    i ? (total += ((density[i - 1] + density[i]) * (strike - strikes[i - 1])) / 2) : total,
  );
}

export function tableMass({ cdf }: DensityTable): number {
  return cdf[cdf.length - 1] - cdf[0];
}

interface Place {
  cell: number;
  width: number;
  /** From 0 at the cell's left end to 1 at its right. */
  t: number;
  /** The mean height of the parabola over the line. */
  bulge: number;
}

function placeOf({ strikes, density, cdf }: DensityTable, price: number): Place {
  const cell = clamp(countBelow(strikes, price, true) - 1, 0, strikes.length - 2);
  const width = strikes[cell + 1] - strikes[cell];
  const bulge = (cdf[cell + 1] - cdf[cell]) / width - (density[cell] + density[cell + 1]) / 2;
  return { cell, width, t: clamp((price - strikes[cell]) / width, 0, 1), bulge };
}

function heightAt({ density }: DensityTable, { cell, bulge }: Place, t: number): number {
  return density[cell] * (1 - t) + density[cell + 1] * t + 6 * bulge * t * (1 - t);
}

export function densityAt(table: DensityTable, price: number): number {
  const { strikes, density } = table;
  if (price < strikes[0] || price > strikes[strikes.length - 1]) return 0;
  const place = placeOf(table, price);
  const height = heightAt(table, place, place.t);
  // A dip between two entries that are not negative comes from rounding in the cdf.
  return density[place.cell] >= 0 && density[place.cell + 1] >= 0 ? Math.max(height, 0) : height;
}

export function cdfAt(table: DensityTable, price: number): number {
  const { cell, width, t, bulge } = placeOf(table, price);
  const [left, right] = [table.density[cell], table.density[cell + 1]];
  return table.cdf[cell] + width * t * (left + t * ((right - left) / 2 + bulge * (3 - 2 * t)));
}

/** The lowest price at which the cdf reaches a probability, or the end of the table. */
export function quantileAt(table: DensityTable, probability: number): number {
  const { strikes, cdf } = table;
  const reached = cdf.findIndex((value) => value >= probability);
  if (reached <= 0) return strikes[reached === 0 ? 0 : strikes.length - 1];
  const shortfall = (price: number): number => cdfAt(table, price) - probability;
  return rootOrEnd(shortfall, strikes[reached - 1], strikes[reached], 0);
}

/** The integral of a payoff, exact if that is a polynomial of up to degree five between its kinks. */
export function expectation(
  table: DensityTable,
  payoff: (price: number) => number,
  kinks: readonly number[] = [],
): number {
  const { strikes } = table;
  const inside = kinks.filter((kink) => kink > strikes[0] && kink < strikes[strikes.length - 1]);
  const edges = inside.length ? sorted([...strikes, ...inside]) : strikes;
  let total = 0;
  for (let i = 1; i < edges.length; i++) {
    const radius = (edges[i] - edges[i - 1]) / 2;
    const place = placeOf(table, edges[i - 1]);
    for (let n = 0; n < RULE.nodes.length; n++) {
      const offset = radius * (1 + RULE.nodes[n]);
      const height = heightAt(table, place, place.t + offset / place.width);
      total += radius * RULE.weights[n] * height * payoff(edges[i - 1] + offset);
    }
  }
  return total;
}

/** Of the table scaled to mass one. */
export function tableMoments(table: DensityTable): Moments {
  const mass = tableMass(table);
  const mean = expectation(table, (price) => price) / mass;
  const central = (order: number): number =>
    expectation(table, (price) => (price - mean) ** order) / mass;
  const variance = central(2);
  return {
    mean,
    sd: Math.sqrt(variance),
    skewness: central(3) / variance ** 1.5,
    kurtosis: central(4) / variance ** 2,
  };
}

/** The step of a grid for a density with this implied σ√T. */
export function gridStep(forward: number, deviation: number): number {
  return roundStep((deviation * forward * Math.exp(-1.6 * deviation - deviation ** 2 / 2)) / 15);
}

/** Both ends and the multiples of the step between them; or even ratios where those would not do. */
export function gridBetween(from: number, to: number, step: number, most: number): Float64Array {
  const first = Math.ceil(from / step + 0.01);
  const count = Math.max(0, Math.floor(to / step - 0.01) - first + 1);
  const between =
    count + 2 > most || step > from
      ? evenlySpaced(Math.log(from), Math.log(to), most).map(Math.exp).subarray(1, -1)
      : Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(12)));
  return Float64Array.of(from, ...between, to);
}
