import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { cholesky, solveCholesky, whiten } from "../../../numerics/cholesky";
import type { Job } from "../../../numerics/job";
import { minimise } from "../../../numerics/minimise";
import { dot } from "../../../numerics/statistics";

// Maximum likelihood by Fisher's scoring, which needs only first differences of the forecast errors
// and minds no units, and then by Newton's method, which also gives the standard errors.

/** Takes a forecast error and one over its variance. `count` equal terms may come as one. */
export type TermSink = (error: number, weight: number, count?: number) => void;

/** A free number of order one, behind one or more parameters. */
export interface Coordinate {
  /** The nearest point at which the parameters touch their bound and fold back. */
  edge?: (x: number) => number;
  /** It moves only the means, so any step is safe. */
  linear?: boolean;
}

export interface Problem {
  coordinates: Coordinate[];
  parameters(x: number[]): number[];
  /** −∞ outside the domain. */
  logLikelihood(parameters: number[], sink?: TermSink): number;
}

export interface Maximum {
  estimates: number[];
  /** NaN on a bound, and where the data do not determine the parameter. */
  errors: number[];
  undetermined: boolean[];
}

interface Point {
  x: number[];
  value: number;
}

/** Below this share of its unit a deviation moves like its coordinate, and above like its exponential. */
const KNEE = 1e-3;

/** A standard deviation as a coordinate: a logarithm that can still reach 0. */
export const DEVIATION = {
  coordinate: { edge: () => 0 } satisfies Coordinate,
  toShare: (x: number): number => KNEE * Math.sinh(x),
  toFree: (share: number): number => Math.asinh(share / KNEE),
};

const DIFFERENCE = 1e-6;
/** A gain in log likelihood that means nothing. */
const NEGLIGIBLE = 1e-7;
/** Standard errors in one unit of Newton's coordinates. */
const SPAN = 4;

const pointAt = (problem: Problem, x: number[]): Point => ({
  x,
  value: problem.logLikelihood(problem.parameters(x)),
});

/** The gradient and Fisher's information (Harvey 1989, section 3.4.5). */
function scoresAt(problem: Problem, x: number[]): { gradient: number[]; information: number[][] } {
  const [errors, weights, counts]: number[][] = [[], [], []];
  problem.logLikelihood(problem.parameters(x), (error, weight, count = 1) => {
    errors.push(error);
    weights.push(weight);
    counts.push(count);
  });
  const gradient = x.map(() => 0);
  const slopes = x.map((_, i) => {
    const slope = new Float64Array(2 * errors.length);
    for (const step of [DIFFERENCE, -DIFFERENCE]) {
      let [n, total] = [0, 0];
      const value = problem.logLikelihood(problem.parameters(x.with(i, x[i] + step)), (v, w) => {
        if (weights[n] > 0 && w > 0) {
          const ofError = (v - errors[n]) / step;
          const ofWeight = (w / weights[n] - 1) / step;
          const pull = errors[n] * weights[n];
          total += counts[n] * ((ofWeight * (1 - pull * errors[n])) / 2 - pull * ofError);
          slope[2 * n] = ofError * Math.sqrt(counts[n] * weights[n]);
          slope[2 * n + 1] = ofWeight * Math.sqrt(counts[n] / 2);
        }
        n++;
      });
      if (value === -Infinity) continue;
      gradient[i] = total;
      return slope;
    }
    return slope.fill(0);
  });
  const lower = slopes.map((a, i) => slopes.slice(0, i + 1).map((b) => dot(a, b)));
  const information = x.map((_, i) => x.map((_, j) => (j <= i ? lower[i][j] : lower[j][i])));
  return { gradient, information };
}

function score(
  problem: Problem,
  from: Point,
  iterations: number,
  leastGain: number,
  tick: () => void,
): Point {
  let point = from;
  for (let iteration = 0; iteration < iterations; iteration++) {
    tick();
    const { x } = point;
    const { gradient, information } = scoresAt(problem, x);
    // The information vanishes on an edge, so each coordinate is held to a reach that ends there.
    problem.coordinates.forEach(({ edge, linear }, i) => {
      const ahead = edge ? (edge(x[i]) - x[i]) * Math.sign(gradient[i]) : 0;
      const reach = linear ? Infinity : ahead > 0 ? Math.min(ahead, 2) : 2;
      information[i][i] += 1e-9 * information[i][i] + 1e-12 + Math.abs(gradient[i]) / reach;
    });
    const factor = cholesky(Float64Array.from(information.flat()), x.length);
    if (!factor) break;
    const direction = solveCholesky(factor, gradient);
    const along = (length: number): Point =>
      pointAt(
        problem,
        x.map((entry, i) => entry + length * direction[i]),
      );
    // The information is the curvature only if the model is true, so the length is sought both ways.
    let [length, next] = [1, along(1)];
    const achieved = (next.value - point.value) / (dot(gradient, direction) / 2);
    for (const factor of Math.abs(achieved - 1) < 0.3 ? [] : [0.5, 2]) {
      while (length > 1e-9 && length < 4) {
        const trial = along(length * factor);
        if (trial.value <= next.value && (next.value > point.value || factor > 1)) break;
        [length, next] = [length * factor, trial];
      }
      if (length !== 1) break;
    }
    const gain = next.value - point.value;
    if (gain > 0) point = next;
    if (!(gain > leastGain)) break;
  }
  return point;
}

/** Puts coordinates on their edges where that loses nothing. */
function ontoEdges(problem: Problem, from: Point): Point {
  return problem.coordinates.reduce((point, { edge }, i) => {
    if (!edge || edge(point.x[i]) === point.x[i]) return point;
    const trial = pointAt(problem, point.x.with(i, edge(point.x[i])));
    return trial.value > point.value - NEGLIGIBLE ? trial : point;
  }, from);
}

/** An edge is a stationary point whether or not it is a maximum, so look beyond it. */
function offEdges(problem: Problem, from: Point): Point | undefined {
  const trials = problem.coordinates.flatMap(({ edge }, i) =>
    edge?.(from.x[i]) === from.x[i]
      ? [0.01, 0.1, 0.5, 1, 2, 3, 4, 5, 6, 7].map((away) =>
          pointAt(problem, from.x.with(i, from.x[i] + away)),
        )
      : [],
  );
  const [best] = trials.sort((a, b) => b.value - a.value);
  return best?.value > from.value + 10 * NEGLIGIBLE ? best : undefined;
}

/** Directions off the edges: those that the data determine, scaled by `SPAN`, and the flat ones. */
function axesAt(problem: Problem, x: number[]): { firm: number[][]; flat: number[][] } {
  const { information } = scoresAt(problem, x);
  const free = [...x.keys()].filter((i) => problem.coordinates[i].edge?.(x[i]) !== x[i]);
  const felt = free.filter((i) => information[i][i] > 1e-10);
  const flat = free.filter((i) => !felt.includes(i)).map((i) => x.map((_, j) => Number(i === j)));
  const firm: number[][] = [];
  if (felt.length === 0) return { firm, flat };
  const scales = felt.map((i) => 1 / Math.sqrt(information[i][i]));
  const scaled = felt.map((i, a) => felt.map((j, b) => information[i][j] * scales[a] * scales[b]));
  const eigen = new EigenvalueDecomposition(new Matrix(scaled), { assumeSymmetric: true });
  eigen.realEigenvalues.forEach((curvature, k) => {
    const axis = x.map(() => 0);
    felt.forEach((i, a) => (axis[i] = eigen.eigenvectorMatrix.get(a, k) * scales[a]));
    const bent = axis.filter((_, i) => !problem.coordinates[i].linear);
    const length = 1 / Math.max(Math.sqrt(Math.abs(curvature)) / SPAN, Math.hypot(...bent) / 2);
    if (curvature > 1e-9) firm.push(axis.map((entry) => entry * length));
    else flat.push(axis.map((entry) => entry / Math.hypot(...axis)));
  });
  return { firm, flat };
}

/** By the delta method, from the curvature along the firm axes. */
function withErrors(
  problem: Problem,
  x: number[],
  { firm, flat }: ReturnType<typeof axesAt>,
  hessian: number[][],
): Maximum {
  const slopesAlong = (axis: number[]): number[] => {
    const [up, down] = [1e-5, -1e-5].map((step) =>
      problem.parameters(x.map((entry, i) => entry + step * axis[i])),
    );
    return up.map((value, k) => (value - down[k]) / 2e-5);
  };
  const [firmSlopes, flatSlopes] = [firm, flat].map((axes) => axes.map(slopesAlong));
  const ownSlopes = x.map((_, i) => slopesAlong(x.map((_, j) => Number(i === j))));
  const estimates = problem.parameters(x);
  const sizeOf = (slopes: number[][], k: number): number =>
    Math.hypot(...slopes.map((slope) => slope[k]));
  const undetermined = estimates.map((_, k) => sizeOf(flatSlopes, k) > 1e-3 * sizeOf(ownSlopes, k));
  const factor = cholesky(Float64Array.from(hessian.flat()), firm.length);
  const errors = estimates.map((_, k) => {
    if (!factor || undetermined[k]) return NaN;
    return (
      Math.sqrt(
        whiten(
          factor,
          Float64Array.from(firmSlopes, (slope) => slope[k]),
        ),
      ) || NaN
    );
  });
  return { estimates, errors, undetermined };
}

/** The best maximum from several starts. Undefined if the search does not settle. */
export function maximise(problem: Problem, starts: number[][], job: Job): Maximum | undefined {
  let ticks = 0;
  const tick = (): void => job.progress(1 - 40 / (40 + ticks++), "Maximising the likelihood");
  // With many unknowns, only the most promising start is followed to its end.
  const trial = problem.coordinates.length > 10 ? 8 : 60;
  let [point] = starts
    .map((x) => pointAt(problem, x))
    .filter(({ value }) => value > -Infinity)
    .map((start) => score(problem, start, trial, 3e-3, tick))
    .sort((a, b) => b.value - a.value);
  for (let round = 0; point && round < 8; round++) {
    const { x, value } = ontoEdges(problem, score(problem, point, 200, 1e-4, tick));
    const axes = axesAt(problem, x);
    const moved = (by: number[]): number[] =>
      x.map((entry, i) => axes.firm.reduce((total, axis, k) => total + by[k] * axis[i], entry));
    const origin = axes.firm.map(() => 0);
    const newton = origin.length
      ? minimise((by) => -pointAt(problem, moved(by)).value, origin, {
          tolerance: NEGLIGIBLE,
          step: 1e-3,
          onIteration: tick,
        })
      : { x: origin, value: -value, hessian: [], converged: true };
    const end = { x: moved(newton.x), value: -newton.value };
    point = ontoEdges(problem, end);
    const better = offEdges(problem, point);
    if (better) point = better;
    // After a long way the axes no longer fit the curvature.
    else if (point === end && end.value - value < 0.5)
      return newton.converged ? withErrors(problem, end.x, axes, newton.hessian) : undefined;
  }
  return undefined;
}
