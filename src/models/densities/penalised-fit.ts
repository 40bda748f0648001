import { addOuterProduct, cholesky, solveCholesky, whiten } from "../../numerics/cholesky";
import { dot } from "../../numerics/statistics";
import type { Candidate, SplinePricer } from "./spline-pricer";
import type { Restriction, SplineShape } from "./spline-shape";
import type { Target } from "./targets";

export interface Problem {
  pricer: SplinePricer;
  shape: SplineShape;
  targets: Target[];
  /** From one for a trusted target to zero for an outlier. */
  trust: Float64Array;
}

export interface PenalisedFit {
  candidate: Candidate;
  /** Model less target, in units of its noise. */
  residuals: Float64Array;
  /** The weighted sum of their squares. */
  misfit: number;
  /** The trace of the hat matrix: how many parameters the fit really used. */
  freedom: number;
  converged: boolean;
  lambda: number;
  /** The Cholesky factor of the last step's matrix. */
  lower?: Float64Array;
}

/** Cost of breaking a restriction, relative to that of roughness. */
const STIFFNESS = 1e3;

function residualsOf({ targets }: Problem, { values }: Candidate): Float64Array {
  return values.map((value, i) => {
    const residual = (value - targets[i].value) / targets[i].noise;
    return targets[i].capOnly ? Math.max(residual, 0) : residual;
  });
}

function misfitOf({ trust }: Problem, residuals: Float64Array): number {
  return residuals.reduce((total, r, i) => total + trust[i] * r * r, 0);
}

function objective(problem: Problem, candidate: Candidate, lambda: number): number {
  const { coefficients } = candidate;
  let cost = 0;
  for (const row of problem.shape.roughness) cost += dot(row, coefficients) ** 2;
  for (const { row, limit } of problem.shape.restrictions) {
    cost += STIFFNESS * Math.max(dot(row, coefficients) - limit, 0) ** 2;
  }
  return misfitOf(problem, residualsOf(problem, candidate)) + lambda * cost;
}

/** Minimises misfit + λ·roughness by damped Gauss-Newton steps. */
export function fitPenalised(problem: Problem, start: Candidate, lambda: number): PenalisedFit {
  let candidate = start;
  let value = objective(problem, candidate, lambda);
  for (let iteration = 0; ; iteration++) {
    const step = gaussNewtonStep(problem, candidate, lambda);
    const before = value;
    for (let share = 1; step && share > 1e-3 && value === before; share /= 2) {
      const moved = candidate.coefficients.map((c, j) => c + share * step.direction[j]);
      const trial = problem.pricer.candidate(moved);
      const trialValue = trial ? objective(problem, trial, lambda) : Infinity;
      if (trial && trialValue < value) [candidate, value] = [trial, trialValue];
    }
    const settled = before - value <= 1e-4 * value;
    if (settled || iteration === 60) {
      const residuals = residualsOf(problem, candidate);
      const misfit = misfitOf(problem, residuals);
      return {
        candidate,
        residuals,
        misfit,
        freedom: step?.freedom() ?? NaN,
        converged: settled && !!step,
        lambda,
        lower: step?.lower,
      };
    }
  }
}

function gaussNewtonStep(
  problem: Problem,
  candidate: Candidate,
  lambda: number,
): { direction: Float64Array; lower: Float64Array; freedom: () => number } | undefined {
  const { pricer, shape, targets, trust } = problem;
  const { coefficients } = candidate;
  const size = coefficients.length;
  const correct = pricer.corrector(candidate);
  const residuals = residualsOf(problem, candidate);
  const hessian = shape.penalty.map((entry) => lambda * entry);
  const descent = new Float64Array(size);
  const pull = (target: Float64Array, row: Float64Array, amount: number): void => {
    for (let j = 0; j < size; j++) target[j] -= amount * row[j];
  };
  shape.roughness.forEach((row) => pull(descent, row, lambda * dot(row, coefficients)));

  const rows = pricer.gradients(candidate).flatMap((gradient, i) => {
    if (targets[i].capOnly && residuals[i] === 0) return [];
    const root = Math.sqrt(trust[i]);
    const row = correct(gradient, root / targets[i].noise);
    addOuterProduct(hessian, row, 1);
    pull(descent, row, root * residuals[i]);
    return [row];
  });
  // A shift or a tilt changes nothing, so the matrix is singular without these two.
  for (const fixed of [shape.basis.row(0), shape.basis.row(0, 1)])
    addOuterProduct(hessian, fixed, lambda);

  // Which restrictions bind depends on the step, so the two are found in turn.
  const linear = shape.restrictions.map(({ row, limit }): Restriction => ({
    row: correct(row.slice(), 1),
    limit: limit - dot(row, coefficients),
  }));
  let binding = linear.filter(({ limit }) => limit < 0);
  for (let round = 0; ; round++) {
    const matrix = hessian.slice();
    const side = descent.slice();
    for (const { row, limit } of binding) {
      addOuterProduct(matrix, row, STIFFNESS * lambda);
      pull(side, row, -STIFFNESS * lambda * limit);
    }
    const lower = cholesky(matrix, size);
    if (!lower) return undefined;
    const direction = solveCholesky(lower, side);
    const broken = linear.filter(({ row, limit }) => dot(row, direction) > limit);
    const same = broken.length === binding.length && broken.every((r, i) => r === binding[i]);
    if (same || round === 30) {
      return {
        direction,
        lower,
        freedom: () => rows.reduce((sum, row) => sum + whiten(lower, row), 0),
      };
    }
    binding = broken;
  }
}
