export const RETURNS = ["variable", "constant", "increasing", "decreasing"] as const;
export const MEASURES = ["radial", "super", "additive", "sbm"] as const;

export type Returns = (typeof RETURNS)[number];
export type Measure = (typeof MEASURES)[number];
export type Orientation = "input" | "output" | "none";

/** A unit's inputs and then its outputs. */
export type Point = Float64Array;

export interface Sample {
  /** How many of each point's values are inputs. */
  inputs: number;
  points: Point[];
}

export interface Model {
  hull: "convex" | "free";
  returns: Returns;
  measure: Measure;
  orientation: Orientation;
}

export interface Peer {
  unit: number;
  weight: number;
}

/** No unit has weighted outputs plus intercept above its weighted inputs. */
export interface Multipliers {
  weights: Float64Array;
  intercept: number;
}

export interface Projection {
  efficiency: number;
  /** What is left to save or to add after the radial step, if the measure takes one. */
  slacks: Float64Array;
  target: Point;
  peers: Peer[];
}

/** Which point is assessed: a unit of the sample, perhaps against the others only, or a new one. */
export interface Subject {
  point: Point;
  unit?: number;
  leftOut?: boolean;
}

/** What the sample shows to be possible. Its methods throw `NoAnswer` where there is no score. */
export interface Technology {
  /** The units that span it. */
  frame: number[];
  score(subject: Subject): number;
  project(subject: Subject): Projection;
  /** Only a convex technology has them. */
  multipliers?(subject: Subject): Multipliers;
}

/** Scores this close are the same score. */
export const SAME_SCORE = 1e-10;

/** The least and the most that the weights of the peers may add up to. */
export const WEIGHT_SUMS: Record<Returns, [number, number]> = {
  variable: [1, 1],
  constant: [0, Infinity],
  increasing: [1, Infinity],
  decreasing: [0, 1],
};

export function isRadial({ measure }: Model): boolean {
  return measure === "radial" || measure === "super";
}

/** Whether a variable is on the side that the orientation changes. */
export function isOriented({ orientation }: Model, inputs: number, variable: number): boolean {
  return orientation === "none" || (orientation === "input") === variable < inputs;
}

/** The point after the radial step that this efficiency stands for. */
export function radialStep(point: Point, inputs: number, model: Model, efficiency: number): Point {
  if (!isRadial(model)) return point;
  return model.orientation === "input"
    ? point.map((value, k) => (k < inputs ? value * efficiency : value))
    : point.map((value, k) => (k < inputs ? value : value / efficiency));
}

/**
 * The units by their values, less input and more output first, so that none comes after one that it
 * dominates. Working in this order makes results independent of the order of rows.
 */
export function canonicalOrder({ inputs, points }: Sample): number[] {
  return points
    .map((_, unit) => unit)
    .sort((a, b) => {
      const first = points[a];
      const second = points[b];
      for (let k = 0; k < first.length; k++) {
        if (first[k] !== second[k]) return first[k] < second[k] === k < inputs ? -1 : 1;
      }
      return 0;
    });
}
