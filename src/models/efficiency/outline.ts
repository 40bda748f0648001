import { unwatched } from "../../numerics/job";
import { technologyOf } from "./assess";
import { WEIGHT_SUMS, type Model, type Point } from "./technology";

// The frontier of two variables, as a line to draw.

export type Vertex = [x: number, y: number];

const GRID = 200;

function corners(
  pairs: Vertex[],
  model: Model,
  toPoint: (pair: Vertex) => Point,
  inputs: number,
): Vertex[] {
  const { frame } = technologyOf({ inputs, points: pairs.map(toPoint) }, model, unwatched);
  return frame.map((unit) => pairs[unit]).sort(([a], [b]) => a - b);
}

function extent(pairs: Vertex[]): { right: number; top: number; bottom: number } {
  const most = (value: (pair: Vertex) => number): number =>
    pairs.reduce((highest, pair) => Math.max(highest, value(pair)), -Infinity);
  return { right: most(([x]) => x), top: most(([, y]) => y), bottom: -most(([, y]) => -y) };
}

/** Joins corners by steps, which go across first or else up and down first. */
function stairs(vertices: Vertex[], acrossFirst: boolean): Vertex[] {
  return vertices.flatMap(([x, y], i): Vertex[] => {
    if (i === 0) return [[x, y]];
    return [acrossFirst ? [x, vertices[i - 1][1]] : [vertices[i - 1][0], y], [x, y]];
  });
}

/** With a scaled peer the free hull is made of rays, and is traced on a grid. */
function rays(vertices: Vertex[], right: number, { returns }: Model): Vertex[] {
  const [least, most] = WEIGHT_SUMS[returns];
  const height = (at: number): number =>
    vertices.reduce(
      (best, [x, y]) => (at / x >= least ? Math.max(best, y * Math.min(most, at / x)) : best),
      0,
    );
  const grid = Array.from({ length: GRID + 1 }, (_, i) => (right * i) / GRID);
  return [...grid, ...vertices.flatMap(([x]) => [x * (1 - 1e-9), x])]
    .sort((a, b) => a - b)
    .map((x) => [x, height(x)]);
}

/** The most of one output that each amount of one input can make. */
export function productionOutline(all: Vertex[], model: Model): Vertex[] {
  const [least, most] = WEIGHT_SUMS[model.returns];
  // Other inputs are out of sight here, so a zero would make the frontier vertical.
  const pairs = most === Infinity ? all.filter(([x]) => x > 0) : all;
  const vertices = pairs.length ? corners(pairs, model, (pair) => Float64Array.from(pair), 1) : [];
  if (vertices.length === 0) return [];
  const { right, top, bottom } = extent(pairs);
  const free = model.hull === "free";
  if (free && least !== most) return rays(vertices, right, model);
  const [x, y] = vertices[vertices.length - 1];
  const reach = Math.min(right / x, top / y || 1);
  return [
    least === 0 ? [0, 0] : [vertices[0][0], Math.min(0, bottom)],
    ...(free ? stairs(vertices, true) : vertices),
    most === Infinity ? [x * reach, y * reach] : [right, y],
  ];
}

/** The best mixes of two inputs per unit of output, or of two outputs per unit of input. */
export function mixOutline(pairs: Vertex[], ofInputs: boolean, model: Model): Vertex[] {
  if (pairs.length === 0) return [];
  const vertices = corners(
    pairs,
    { ...model, returns: "variable" },
    (pair) => Float64Array.from(ofInputs ? [...pair, 1] : [1, ...pair]),
    ofInputs ? 2 : 1,
  );
  const { right, top, bottom } = extent(pairs);
  const [first, last] = [vertices[0], vertices[vertices.length - 1]];
  return [
    ofInputs ? [first[0], top] : [Math.min(0, first[0]), first[1]],
    ...(model.hull === "free" ? stairs(vertices, ofInputs) : vertices),
    ofInputs ? [right, last[1]] : [last[0], Math.min(0, bottom)],
  ];
}
