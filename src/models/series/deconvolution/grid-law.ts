import { clamp } from "../../../numerics/elementary";
import { countBelow } from "../../../numerics/statistics";

/** A distribution function on an even grid. */
export class GridLaw {
  private constructor(
    private readonly from: number,
    private readonly step: number,
    private readonly levels: Float64Array,
  ) {}

  /**
   * Scaled to a mass of one. A deconvolved density dips below zero, so its integral is rearranged to
   * rise, which can only bring it nearer to the truth. Undefined without a positive mass.
   */
  static of(grid: Float64Array, density: Float64Array): GridLaw | undefined {
    let mass = 0;
    const levels = density.map((value, i) => (mass += i && value + density[i - 1]));
    if (!(mass > 0)) return undefined;
    return new GridLaw(grid[0], grid[1] - grid[0], levels.map((level) => level / mass).sort());
  }

  probability(x: number): number {
    return interpolated(this.levels, (x - this.from) / this.step);
  }

  /** For p inside (0, 1). */
  quantile(p: number): number {
    const { from, step, levels } = this;
    const above = countBelow(levels, p);
    return from + step * (above - (levels[above] - p) / (levels[above] - levels[above - 1]));
  }
}

/** Linearly between the values, whose positions count from zero. */
export function interpolated(values: Float64Array, position: number): number {
  const place = clamp(position, 0, values.length - 1);
  const below = Math.min(Math.floor(place), values.length - 2);
  return values[below] + (place - below) * (values[below + 1] - values[below]);
}
