import { SparseBuilder } from "../../numerics/sparse";
import { invertInPlace } from "../../numerics/symmetric";
import { dailyCounts, packed, type Design, type FunctionSystem } from "./design";
import { bridgeGaps } from "./gaps";
import { pointsOf, type Axis, type Grid } from "./grid";
import { endOfRun, type Panel } from "./panel";

/** That of the maturity runs linearly from the shortest maturity of the grid to the longest. */
export interface Bandwidth {
  moneyness: number;
  shortest: number;
  longest: number;
}

/** The quartic kernel at zero. */
export const KERNEL_PEAK = 15 / 16;

/** A difference between neighbouring points of the grid counts as this many quotes. */
const NEIGHBOUR_WEIGHT = 0.02;

/** The length of an axis, counted in a bandwidth that is `first` at its start and grows with it. */
export function lengthInBandwidths({ from, to, growth }: Axis, first: number): number {
  return ((to - from) / first) * (growth === 1 ? 1 : Math.log(growth) / (growth - 1));
}

/** The quartic kernel around each point of an axis, times the point's step in a Riemann sum. */
class AxisKernel {
  readonly weights: Float64Array;
  /** The points that the last call of `at` reached. */
  first = 0;
  end = 0;
  private readonly points: Float64Array;
  private readonly inverseWidths: Float64Array;
  private readonly height: number;

  constructor(axis: Axis, bandwidth: number) {
    const { from, to, growth } = axis;
    this.points = pointsOf(axis);
    this.inverseWidths = this.points.map(
      (point) => 1 / (bandwidth * (1 + ((growth - 1) * (point - from)) / (to - from))),
    );
    // Steps and bandwidths grow alike, so their ratio is the same everywhere.
    this.height = (KERNEL_PEAK * lengthInBandwidths(axis, bandwidth)) / (axis.points - 1);
    this.weights = new Float64Array(axis.points);
  }

  /** Calls must come with ascending x, after `first` was set to zero. */
  at(x: number): void {
    const { points, inverseWidths, weights, height } = this;
    let i = this.first;
    while (i < points.length && (x - points[i]) * inverseWidths[i] >= 1) i++;
    this.first = i;
    for (; i < points.length; i++) {
      const distance = (x - points[i]) * inverseWidths[i];
      if (distance <= -1) break;
      const bump = 1 - distance * distance;
      weights[i] = height * bump * bump;
    }
    this.end = i;
  }
}

/** The sums (9) and (10) of Fengler, Härdle and Mammen (2007), taken one string at a time. */
export function kernelDesign(panel: Panel, grid: Grid, bandwidth: Bandwidth): Design {
  const { starts, moneyness, maturity, logVolatility } = panel;
  const across = new AxisKernel(grid.moneyness, bandwidth.moneyness);
  const along = new AxisKernel(grid.maturity, bandwidth.shortest);
  const width = grid.moneyness.points;
  const size = width * grid.maturity.points;
  const [gram, cross] = [new SparseBuilder(size), new SparseBuilder(size)];
  const [density, weighted] = [new Float64Array(width), new Float64Array(width)];
  const squares = new Float64Array(starts.length - 1);
  for (let day = 0; day < squares.length; day++) {
    along.first = 0;
    for (let from = starts[day], to: number; from < starts[day + 1]; from = to) {
      to = endOfRun(panel, from, starts[day + 1]);
      let square = 0;
      across.first = 0;
      for (let q = from; q < to; q++) {
        across.at(moneyness[q]);
        const y = logVolatility[q];
        for (let i = across.first; i < across.end; i++) {
          const weight = across.weights[i];
          density[i] += weight;
          weighted[i] += weight * y;
          square += weight * y * y;
        }
      }
      along.at(maturity[from]);
      for (let j = along.first; j < along.end; j++) {
        const weight = along.weights[j];
        squares[day] += weight * square;
        for (let i = 0; i < across.end; i++) {
          gram.row[j * width + i] += weight * density[i];
          cross.row[j * width + i] += weight * weighted[i];
        }
      }
      density.fill(0);
      weighted.fill(0);
    }
    gram.endRow();
    cross.endRow();
  }
  const points = Int32Array.from({ length: size }, (_, point) => point);
  return {
    basis: { ...grid, degree: 1 },
    counts: dailyCounts(starts),
    squares,
    cross: cross.finish(),
    gram: gram.finish(),
    pairs: { first: points, second: points },
    solve: (system, coefficients) => solvePoints(system, width, coefficients),
  };
}

/**
 * Equation (15), with each point drawn weakly to its neighbours. That decides what the quotes
 * leave open, and is solved by Gauss-Seidel sweeps, which only the points with few quotes need.
 */
function solvePoints(system: FunctionSystem, width: number, coefficients: Float64Array): void {
  const { size, blocks, right } = system;
  const pull = NEIGHBOUR_WEIGHT * system.stiffness;
  const count = right.length / size;
  const triangle = packed(size, 0);
  const inverses = new Float64Array(count * size * size);
  const thin: number[] = [];
  const sums = new Float64Array(size);
  const update = (point: number): void => {
    const column = point % width;
    for (let l = 0, at = point * size; l < size; l++, at++) {
      let around = 0;
      if (column > 0) around += coefficients[at - size];
      if (column < width - 1) around += coefficients[at + size];
      if (point >= width) around += coefficients[at - width * size];
      if (point < count - width) around += coefficients[at + width * size];
      sums[l] = right[at] + pull * around;
    }
    for (let l = 0, at = point * size; l < size; l++, at++) {
      let value = 0;
      for (let k = 0; k < size; k++) value += inverses[at * size + k] * sums[k];
      coefficients[at] = value;
    }
  };

  for (let point = 0; point < count; point++) {
    const column = point % width;
    const neighbours =
      (column > 0 && column < width - 1 ? 2 : 1) +
      (point >= width && point < count - width ? 2 : 1);
    const at = point * size * size;
    for (let l = 0; l < size; l++) {
      for (let k = 0; k < size; k++)
        inverses[at + l * size + k] = blocks[point * triangle + packed(l, k)];
      inverses[at + l * size + l] += pull * neighbours;
    }
    invertInPlace(inverses, size, at);
    update(point);
    let openness = 0;
    for (let l = 0; l < size; l++) openness += pull * neighbours * inverses[at + l * size + l];
    if (openness > 0.1) thin.push(point);
  }
  for (let sweep = 0; sweep < (system.thorough ? 300 : 2); sweep++) thin.reverse().forEach(update);
  if (!system.thorough) return;
  // Between fixed tenors the pull from all sides would flatten the smile.
  const known = Array.from({ length: count }, (_, point) => blocks[point * triangle] > pull);
  bridgeGaps(coefficients, size, width, known);
}
