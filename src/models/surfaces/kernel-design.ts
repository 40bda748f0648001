import { SparseBuilder, type Sparse } from "../../numerics/sparse";
import { countBelow, sum } from "../../numerics/statistics";
import { dailyCounts, type Design } from "./design";
import { pointsOf, type Axis, type Grid } from "./grid";
import { solvePoints } from "./kernel-solve";
import { endOfRun, type Panel } from "./panel";

/** That of the maturity runs linearly from the shortest maturity of the grid to the longest. */
export interface Bandwidth {
  moneyness: number;
  shortest: number;
  longest: number;
}

/** The quartic kernel at zero. */
export const KERNEL_PEAK = 15 / 16;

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
  readonly points: Float64Array;
  readonly inverseWidths: Float64Array;
  readonly height: number;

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

/** Adds a string's kernel sums in moneyness to the two arrays, and returns that of its squares. */
function sumString(
  { moneyness, logVolatility }: Panel,
  [from, to]: [number, number],
  { points, inverseWidths, height }: AxisKernel,
  density: Float64Array,
  weighted: Float64Array,
): number {
  let square = 0;
  // The quotes ascend, so each point has a run of them, and its sums stay in registers.
  for (let i = 0, first = from; i < points.length && first < to; i++) {
    const point = points[i];
    const inverseWidth = inverseWidths[i];
    while (first < to && (moneyness[first] - point) * inverseWidth <= -1) first++;
    let ofOne = 0;
    let ofValue = 0;
    let ofSquare = 0;
    for (let q = first; q < to; q++) {
      const distance = (moneyness[q] - point) * inverseWidth;
      if (distance >= 1) break;
      const bump = 1 - distance * distance;
      const weight = bump * bump;
      const y = logVolatility[q];
      ofOne += weight;
      ofValue += weight * y;
      ofSquare += weight * y * y;
    }
    density[i] += height * ofOne;
    weighted[i] += height * ofValue;
    square += height * ofSquare;
  }
  return square;
}

/** The maturities in their order, if so many days share each that it pays to smooth them once. */
function sharedMaturities(panel: Panel, along: AxisKernel): number[] | undefined {
  const { starts, maturity } = panel;
  const days = starts.length - 1;
  const reaches = new Map<number, number>();
  let saved = 0;
  for (let day = 0; day < days; day++) {
    along.first = along.end = 0;
    for (let q = starts[day]; q < starts[day + 1]; q = endOfRun(panel, q, starts[day + 1])) {
      const reached = along.end;
      along.at(maturity[q]);
      saved += along.end - Math.max(along.first, reached) - 1;
      reaches.set(maturity[q], along.end - along.first);
      if (reaches.size > days * along.weights.length) return undefined;
    }
  }
  return saved > sum([...reaches.values()]) ? [...reaches.keys()].sort((a, b) => a - b) : undefined;
}

/** From a smile at each of the maturities to the points of the grid. */
function maturitySmoother(maturities: number[], along: AxisKernel, width: number): Sparse {
  const smoother = new SparseBuilder(width * along.weights.length, 1);
  along.first = 0;
  for (const maturity of maturities) {
    along.at(maturity);
    for (let i = 0; i < width; i++) {
      for (let j = along.first; j < along.end; j++) {
        smoother.row[0] = along.weights[j];
        smoother.place(j * width + i);
      }
      smoother.endRow();
    }
  }
  return smoother.finish();
}

/** The sums (9) and (10) of Fengler, Härdle and Mammen (2007), taken one string at a time. */
export function kernelDesign(panel: Panel, grid: Grid, bandwidth: Bandwidth): Design {
  const { starts, maturity } = panel;
  const across = new AxisKernel(grid.moneyness, bandwidth.moneyness);
  const along = new AxisKernel(grid.maturity, bandwidth.shortest);
  const width = grid.moneyness.points;
  const size = width * grid.maturity.points;
  const shared = sharedMaturities(panel, along);
  const builder = (): SparseBuilder =>
    shared ? new SparseBuilder(width * shared.length, width) : new SparseBuilder(size);
  const [gram, cross] = [builder(), builder()];
  const [density, weighted] = shared
    ? [gram.row, cross.row]
    : [new Float64Array(width), new Float64Array(width)];
  const squares = new Float64Array(starts.length - 1);
  for (let day = 0; day < squares.length; day++) {
    along.first = 0;
    for (let from = starts[day], to: number; from < starts[day + 1]; from = to) {
      to = endOfRun(panel, from, starts[day + 1]);
      const square = sumString(panel, [from, to], across, density, weighted);
      along.at(maturity[from]);
      for (let j = along.first; j < along.end; j++) squares[day] += along.weights[j] * square;
      if (shared) {
        const column = width * countBelow(shared, maturity[from]);
        gram.place(column);
        cross.place(column);
        continue;
      }
      for (let i = 0; i < width; i++) {
        if (density[i] === 0) continue;
        for (let j = along.first; j < along.end; j++) {
          gram.row[j * width + i] += along.weights[j] * density[i];
          cross.row[j * width + i] += along.weights[j] * weighted[i];
        }
        density[i] = weighted[i] = 0;
      }
    }
    gram.endRow();
    cross.endRow();
  }
  const smoother = shared ? [maturitySmoother(shared, along, width)] : [];
  const points = Int32Array.from({ length: size }, (_, point) => point);
  return {
    basis: { ...grid, degree: 1 },
    counts: dailyCounts(starts),
    squares,
    cross: [cross.finish(), ...smoother],
    gram: [gram.finish(), ...smoother],
    pairs: { first: points, second: points },
    solve: (system, coefficients) => solvePoints(system, width, coefficients),
  };
}
