import { evolve, spreadOut } from "../../numerics/differential-evolution";
import { clamp } from "../../numerics/elementary";
import { NoAnswer } from "../../numerics/failure";
import type { Job } from "../../numerics/job";
import { leastSquares } from "../../numerics/least-squares";
import {
  jacobian,
  minimiseSquares,
  type Residuals,
  type SquaresMinimum,
} from "../../numerics/marquardt";
import { Random } from "../../numerics/random";
import { dot, median } from "../../numerics/statistics";
import { impliedDeviation } from "./black";
import { JUMP_KINDS, searchSpace, type ModelKind, type SearchSpace } from "./calibration-space";
import type { TargetString } from "./calibration-targets";
import type { Dynamics } from "./dynamics";
import { modelTimeValues, RESOLUTION } from "./fourier";

export type Difference = "absolute_price" | "relative_price" | "absolute_vol" | "relative_vol";

/** The root of the weighted sum of the squared differences. */
export interface Objective {
  strings: TargetString[];
  difference: Difference;
  weights: number[];
}

export interface SearchSettings extends ModelKind {
  generations: number;
  seed: number;
}

export interface Calibration {
  dynamics: Dynamics;
  /** Missing at a limit of the search, and where the quotes do not determine the parameters. */
  errors: Partial<Dynamics>;
  atLimit: (keyof Dynamics)[];
}

/** The global search only ranks candidates, so its prices may be this rough. */
const ROUGH = 1e-7;

export function modelVolatility(moneyness: number, maturity: number, value: number): number {
  const ceiling = Math.exp(-Math.abs(moneyness) / 2);
  const kept = clamp(value, RESOLUTION, ceiling - RESOLUTION);
  return (
    impliedDeviation(Math.abs(moneyness), Math.log(kept), ceiling - kept) / Math.sqrt(maturity)
  );
}

/** Each target's difference, times the root of its weight. */
export function residualsOf(
  { strings, difference, weights }: Objective,
  model: Dynamics,
  tolerance = RESOLUTION,
): Float64Array {
  const inPrices = difference.endsWith("price");
  const relative = difference.startsWith("relative");
  const residuals = new Float64Array(weights.length);
  let at = 0;
  for (const { maturity, targets } of strings) {
    let values;
    for (const target of targets) {
      if (weights[at++] === 0) continue;
      values ??= modelTimeValues(model, maturity, tolerance);
      const value = values(target.moneyness);
      const gap = inPrices
        ? target.unit * (value - target.timeValue)
        : modelVolatility(target.moneyness, maturity, value) - target.volatility;
      const scale = relative ? (inPrices ? target.price : target.volatility) : 1;
      residuals[at - 1] = (Math.sqrt(weights[at - 1]) * gap) / scale;
    }
  }
  return residuals;
}

export function errorOf(objective: Objective, model: Dynamics): number {
  const residuals = residualsOf(objective, model);
  return Math.sqrt(dot(residuals, residuals));
}

const lowestOf = (minima: SquaresMinimum[]): SquaresMinimum =>
  minima.reduce((best, next) => (next.value < best.value ? next : best));

/** Differential evolution, then least squares from several of its survivors. */
export function calibrate(objective: Objective, settings: SearchSettings, job: Job): Calibration {
  const targets = objective.strings.flatMap((string) => string.targets);
  const space = searchSpace(settings, median(targets.map(({ volatility }) => volatility)) ** 2);
  const { generations, seed, jumps } = settings;
  const population = evolve(
    (x) => {
      const residuals = residualsOf(objective, space.dynamics(x), ROUGH);
      return dot(residuals, residuals);
    },
    {
      ...space.likely,
      size: 5 + 3 * space.keys.length,
      generations,
      onGeneration: (done) => job.progress((0.4 * done) / generations, "Searching widely"),
    },
    new Random(seed),
  );

  const residuals: Residuals = (x) => residualsOf(objective, space.dynamics(x));
  const unit = objective.difference === "absolute_price" ? targets[0].unit : 1;
  const local = { ...space, floor: (1e-10 * unit) ** 2 };
  const bestFrom = (starts: number[][], done: number): SquaresMinimum =>
    lowestOf(
      starts.map((start, i) => {
        job.progress(done + (0.25 * i) / starts.length, "Refining");
        return minimiseSquares(residuals, start, { ...local, iterations: 50 });
      }),
    );
  let leader = bestFrom(spreadOut(population, 2), 0.4);
  if (jumps) {
    const diffusion = leader.x.slice(0, -3);
    leader = lowestOf([
      leader,
      bestFrom(
        JUMP_KINDS.map((kind) => [...diffusion, ...kind]),
        0.65,
      ),
    ]);
  }
  const { x, converged } = leader.converged
    ? leader
    : minimiseSquares(residuals, leader.x, { ...local, iterations: 1000 });
  if (!converged) {
    throw new NoAnswer(
      "quotes: the fit did not converge, as the quotes leave some parameters open. Add maturities or strikes, or choose a smaller model.",
    );
  }
  const inside = x.map(
    (entry, j) => Math.min(entry - space.lowest[j], space.highest[j] - entry) > 1e-4,
  );
  return {
    dynamics: space.dynamics(x),
    errors: standardErrors(residuals, x, space, inside),
    atLimit: space.keys.filter((_, j) => !inside[j]),
  };
}

/** White's sandwich, since the weights are a choice and not the quotes' precisions. */
function standardErrors(
  f: Residuals,
  x: number[],
  space: SearchSpace,
  inside: boolean[],
): Partial<Dynamics> {
  const residuals = f(x);
  const isFree = (_: unknown, j: number): boolean => inside[j];
  const columns = jacobian(f, x, residuals, space).filter(isFree);
  const inverse = leastSquares(columns, [])?.inverseGram;
  const count = residuals.filter((_, i) => columns.some((column) => column[i] !== 0)).length;
  if (!inverse || count <= columns.length) return {};
  const keys = space.keys.filter(isFree);
  const parameters: Residuals = (at) => Float64Array.from(keys, (key) => space.dynamics(at)[key]);
  const slopes = jacobian(parameters, x, parameters(x), space).filter(isFree);
  const errors = keys.map((key, k): [string, number] => {
    const slope = slopes.map((column) => column[k]);
    const pull = inverse.map((row) => dot(row, slope));
    const effects = residuals.map(
      (residual, i) =>
        residual *
        dot(
          pull,
          columns.map((c) => c[i]),
        ),
    );
    return [key, Math.sqrt((dot(effects, effects) * count) / (count - columns.length))];
  });
  return Object.fromEntries(errors);
}
