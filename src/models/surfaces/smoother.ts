import { InputError } from "../../numerics/failure";
import { basisSize } from "./basis";
import type { Design } from "./design";
import type { Axis, Grid } from "./grid";
import { KERNEL_PEAK, kernelDesign, lengthInBandwidths, type Bandwidth } from "./kernel-design";
import type { Panel } from "./panel";
import { splineDesign } from "./spline-design";

/** Kernels at the points of a grid, or without a bandwidth, splines with their knots there. */
export interface Smoother {
  grid: Grid;
  bandwidth?: Bandwidth;
}

export const MOST_POINTS = 101;

export function designOf(panel: Panel, { grid, bandwidth }: Smoother): Design {
  return bandwidth ? kernelDesign(panel, grid, bandwidth) : splineDesign(panel, grid);
}

/** The number of parameters in one function. */
export function freedomOf({ grid, bandwidth }: Smoother): number {
  if (!bandwidth) return basisSize({ ...grid, degree: 3 });
  return (
    KERNEL_PEAK ** 2 *
    lengthInBandwidths(grid.moneyness, bandwidth.moneyness) *
    lengthInBandwidths(grid.maturity, bandwidth.shortest)
  );
}

/** Local bandwidths of so many steps of the grid. */
export function kernelOfSteps(grid: Grid, across: number, along: number): Smoother {
  const step = (axis: Axis): number => lengthInBandwidths(axis, 1) / (axis.points - 1);
  const shortest = along * step(grid.maturity);
  const moneyness = across * step(grid.moneyness);
  return { grid, bandwidth: { moneyness, shortest, longest: shortest * grid.maturity.growth } };
}

/** The grid follows a given bandwidth: its steps grow alike, and are no wider, or quotes get lost. */
export function kernelOfBandwidth(grid: Grid, bandwidth: Bandwidth): Smoother {
  const refined = (name: string, axis: Axis, first: number): Axis => {
    const needed = Math.ceil(lengthInBandwidths(axis, first) - 1e-9) + 1;
    if (needed > MOST_POINTS) {
      const least = (1.01 * first * (needed - 1)) / (MOST_POINTS - 1);
      throw new InputError(
        `bandwidth: ${first} is too narrow for a ${name} from ${axis.from.toFixed(2)} to ` +
          `${axis.to.toFixed(2)}. Give at least ${least.toPrecision(3)}, or lower "max_${name}".`,
      );
    }
    return { ...axis, points: Math.max(axis.points, needed) };
  };
  const growth = bandwidth.longest / bandwidth.shortest;
  return {
    grid: {
      moneyness: refined("moneyness", grid.moneyness, bandwidth.moneyness),
      maturity: refined("maturity", { ...grid.maturity, growth }, bandwidth.shortest),
    },
    bandwidth,
  };
}
