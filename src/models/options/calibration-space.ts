import type { Box } from "../../numerics/marquardt";
import { constantVolatility, NO_JUMPS, type Dynamics } from "./dynamics";

/** The coordinates in which a model is searched for, each of order one. */
export interface SearchSpace extends Box {
  /** The parameter that each coordinate moves. */
  keys: (keyof Dynamics)[];
  /** Where the global search looks. The local one may leave it. */
  likely: Box;
  dynamics(x: number[]): Dynamics;
}

export interface ModelKind {
  stochastic: boolean;
  jumps: boolean;
  /** Holds σ² ≤ 2κθ. */
  feller: boolean;
}

/** A lowest value, the likely range, and a highest value. */
type Limits = [number, number, number, number];

/**
 * Each kind of jump is a valley of its own, which a short global search may miss: frequent ones up,
 * frequent ones down, crashes, and wide ones. As the last three coordinates.
 */
export const JUMP_KINDS = [
  [Math.log(1.5), 0.1, 0.03],
  [Math.log(1.5), -0.1, 0.03],
  [Math.log(0.1), -0.4, 0.1],
  [Math.log(0.15), 0, 0.35],
];

const logs = (...limits: Limits): Limits => limits.map(Math.log) as Limits;

/** `variance` is typical of the quotes. */
export function searchSpace(
  { stochastic, jumps, feller }: ModelKind,
  variance: number,
): SearchSpace {
  const typical = Math.min(Math.max(variance, 1e-4), 2);
  const level = logs(1e-6, typical / 8, 4 * typical, 9);
  const axes: [keyof Dynamics, Limits][] = [["v0", level]];
  if (stochastic) {
    axes.push(
      ["kappa", logs(1e-3, 0.2, 10, 100)],
      ["theta", level],
      // Under Feller's condition this is σ as a share of the most that it may be.
      ["sigma", feller ? logs(1e-3, 0.2, 1, 1) : logs(1e-3, 0.1, 3, 20)],
      ["rho", [-1, -0.95, 0.6, 1]],
    );
  }
  if (jumps) {
    axes.push(
      ["lambda", logs(1e-4, 0.03, 3, 20)],
      ["jumpMean", [-0.95, -0.5, 0.25, 1]],
      ["jumpSd", [0, 0.02, 0.4, 1.5]],
    );
  }
  const [lowest, from, to, highest] = [0, 1, 2, 3].map((k) => axes.map(([, limits]) => limits[k]));
  return {
    keys: axes.map(([key]) => key),
    ...{ lowest, highest, likely: { lowest: from, highest: to } },
    dynamics(x) {
      // Rounding must not carry a value past the limit that the pricing functions accept.
      const [v0, kappa, theta, size] = x.map((entry) => Math.exp(entry) * (1 - 1e-15));
      const sigma = feller ? size * Math.min(Math.sqrt(2 * kappa * theta), 20) : size;
      const diffusion = stochastic
        ? { v0, kappa, theta, sigma, rho: x[4], ...NO_JUMPS }
        : constantVolatility(Math.sqrt(v0));
      if (!jumps) return diffusion;
      const [intensity, jumpMean, jumpSd] = x.slice(-3);
      return { ...diffusion, lambda: Math.exp(intensity), jumpMean, jumpSd };
    },
  };
}
