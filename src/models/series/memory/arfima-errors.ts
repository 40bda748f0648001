import { cholesky, solveCholesky } from "../../../numerics/cholesky";
import { jacobian, type Box } from "../../../numerics/marquardt";
import { minimise } from "../../../numerics/minimise";
import { dot, mean, sum } from "../../../numerics/statistics";
import type { Arfima } from "./arfima";
import type { Predictor } from "./arfima-likelihood";
import { modelAt, profile, scaledResiduals, type Orders, type Profile } from "./arfima-search";

/** Nearer to a bound than this, the curvature cannot be measured. */
const MARGIN = 3e-4;

export interface Summit {
  model: Arfima;
  /** NaN for a parameter on a bound, for the rest of its polynomial, and where the summit is flat. */
  errors: Arfima;
  onBound: Record<keyof Arfima, boolean>;
}

/** Finishes the search by Newton's method, whose curvature gives the standard errors. */
export function summitNear(
  predict: Predictor,
  orders: Orders,
  box: Box,
  start: number[],
  robust: boolean,
): Summit {
  const isInside = (at: number, i: number, margin: number): boolean =>
    at > box.lowest[i] + margin && at < box.highest[i] - margin;
  const free = start.flatMap((at, i) => (isInside(at, i, MARGIN) ? [i] : []));
  const whole = (part: number[]): number[] => start.map((at, i) => part[free.indexOf(i)] ?? at);
  const residuals = (part: number[]): Float64Array => scaledResiduals(predict, orders, whole(part));
  const objective = (part: number[]): number => {
    if (!part.every((at, k) => isInside(at, free[k], 0))) return Infinity;
    const scaled = residuals(part);
    return 0.5 * scaled.length * Math.log(dot(scaled, scaled));
  };
  const first = free.map((i) => start[i]);
  const { x, hessian, converged } = free.length
    ? minimise(objective, first, { tolerance: 1e-6, step: 5e-5 })
    : { x: first, hessian: [], converged: true };
  const lower = converged ? cholesky(Float64Array.from(hessian.flat()), x.length) : undefined;

  const freeBox = {
    lowest: free.map((i) => box.lowest[i]),
    highest: free.map((i) => box.highest[i]),
  };
  const coefficients = (part: number[]): Float64Array => {
    const { d, ar, ma } = modelAt(whole(part), orders);
    return Float64Array.of(d, ...ar, ...ma);
  };
  const slopes = jacobian(coefficients, x, coefficients(x), freeBox);
  const fitAt = (part: number[]): Profile | undefined =>
    profile(predict, modelAt(whole(part), orders));
  const scores = robust ? scoresOf(fitAt, x, freeBox) : undefined;
  const errors = start.map((_, i) => {
    if (!lower) return NaN;
    const gradient = slopes.map((column) => column[i]);
    const direction = solveCholesky(lower, gradient);
    if (!scores) return Math.sqrt(dot(direction, gradient));
    return Math.sqrt(sum(scores.map((score) => dot(score, direction) ** 2)));
  });

  const parts = { d: [0, 1], ar: [1, 1 + orders.p], ma: [1 + orders.p, start.length] };
  const held = start.map((_, i) => !free.includes(i));
  const isHeld = (name: keyof Arfima): boolean => held.slice(...parts[name]).includes(true);
  const errorsOf = (name: keyof Arfima): number[] =>
    errors.slice(...parts[name]).map((error) => (isHeld(name) ? NaN : error));
  return {
    model: modelAt(whole(x), orders),
    errors: { d: errorsOf("d")[0], ar: errorsOf("ar"), ma: errorsOf("ma") },
    onBound: { d: isHeld("d"), ar: isHeld("ar"), ma: isHeld("ma") },
  };
}

/** Each row's part of the likelihood's slope. */
function scoresOf(fitAt: (x: number[]) => Profile | undefined, x: number[], box: Box): number[][] {
  const errorsOf = (fit?: Profile): Float64Array =>
    fit?.regression.residuals[0] ?? Float64Array.of(NaN);
  const variance = mean(errorsOf(fitAt(x)).map((error) => error * error));
  const losses = (at: number[]): Float64Array => {
    const fit = fitAt(at);
    return errorsOf(fit).map(
      (e, t) => Math.log(fit?.deviations[t] ?? NaN) + (e * e) / (2 * variance),
    );
  };
  const here = losses(x);
  const columns = jacobian(losses, x, here, box);
  return Array.from(here, (_, t) => columns.map((column) => column[t]));
}
