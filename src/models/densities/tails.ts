import { clamp, roundStep } from "../../numerics/elementary";
import { millsRatio, normalCdf, normalPdf, normalQuantile } from "../../numerics/normal";
import { rootOrEnd } from "../../numerics/roots";
import { gridBetween, gridStep, type DensityTable } from "./density-table";

/** What a fit says of everything beyond its last strike on one side. */
export interface Edge {
  mass: number;
  /** The undiscounted option that is struck there and pays beyond. */
  value: number;
}

interface Tail {
  /** From the edge outwards, without the edge. */
  strikes: number[];
  density: number[];
  /** The mass further out than each strike. */
  beyond: number[];
  mass: number;
}

const NEGLIGIBLE = 1e-9;
const MOST_POINTS = 400;
/** Where the density jumps at an edge, a second strike stands this close to it. */
const JUMP = 1e-6;

/** The most that a tail's mean may lie from its edge, in logarithms. */
const longestReach = (side: number, deviation: number): number => (side < 0 ? 4 : 2) * deviation;

/** The most that an edge's option may be worth for each unit of its mass. */
export function longestTail(side: 1 | -1, edge: number, deviation: number): number {
  return edge * Math.abs(Math.expm1(side * longestReach(side, deviation)));
}

/**
 * Completes a density that is known between two strikes, and whose cdf starts there at zero. Each
 * tail is a piece of a lognormal with the edge's mass and option price, so mass and mean are kept.
 */
export function withTails(
  inner: DensityTable,
  [below, above]: [Edge, Edge],
  forward: number,
  deviation: number,
): DensityTable {
  const last = inner.strikes.length - 1;
  const step = gridStep(forward, deviation);
  const left = tailOf(-1, inner.strikes[0], inner.density[0], below, deviation, step);
  const right = tailOf(1, inner.strikes[last], inner.density[last], above, deviation, step);
  const mass = left.mass + inner.cdf[last] + right.mass;
  return {
    strikes: Float64Array.from([...left.strikes.reverse(), ...inner.strikes, ...right.strikes]),
    density: Float64Array.from([...left.density.reverse(), ...inner.density, ...right.density]),
    cdf: Float64Array.from([
      ...left.beyond.reverse(),
      ...inner.cdf.map((value) => left.mass + value),
      ...right.beyond.map((value) => mass - value),
    ]),
  };
}

/** The log price is the edge's plus side·scale·(Z − cut), for a standard normal Z above the cut. */
function tailOf(
  side: 1 | -1,
  edge: number,
  height: number,
  { mass, value }: Edge,
  deviation: number,
  step: number,
): Tail {
  const beside = edge * (1 + side * JUMP);
  if (!(mass > 10 * NEGLIGIBLE)) return { strikes: [beside], density: [0], beyond: [0], mass: 0 };
  // A price that would need a tail of almost no mass very far out is not met.
  const wanted = side * Math.log(Math.max(1 + (side * value) / (mass * edge), 0));
  const reach = clamp(wanted, 0.02 * deviation, longestReach(side, deviation));
  const scaleAt = (cut: number): number =>
    rootOrEnd(
      (scale) => side * Math.log(millsRatio(side * scale - cut) / millsRatio(-cut)) - reach,
      0,
      30,
      1e-13,
    );
  const heightAt = (cut: number): number => mass / (millsRatio(-cut) * scaleAt(cut) * edge);
  const cut = rootOrEnd((trial) => heightAt(trial) - height, -2, 4, 1e-9);
  const scale = scaleAt(cut);
  const share = mass / normalCdf(-cut);
  const furthest = -normalQuantile(NEGLIGIBLE / share) + (side > 0 ? Math.min(scale, 2) : 0);
  const end = edge * Math.exp(side * Math.min(scale * (furthest - cut), 30));
  const fine = Math.min(step, roundStep(Math.abs(end - edge) / 40));
  const grid = [...gridBetween(Math.min(edge, end), Math.max(edge, end), fine, MOST_POINTS)];
  const outwards = (side > 0 ? grid : grid.reverse()).slice(1, -1);
  const jumps =
    Math.abs(heightAt(cut) - height) > 1e-3 * height && side * (outwards[0] - beside) > 0;
  const strikes = jumps ? [beside, ...outwards] : outwards;
  const scores = strikes.map((strike) => cut + (side * Math.log(strike / edge)) / scale);
  return {
    strikes,
    density: scores.map((z, i) => (share * normalPdf(z)) / (scale * strikes[i])),
    beyond: scores.map((z) => share * normalCdf(-z)),
    mass,
  };
}
