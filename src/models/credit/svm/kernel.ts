import { pointAt, type Points } from "../firms";

/** The anisotropic kernel is the Gaussian one on whitened features. */
export type Kernel =
  | { kind: "gaussian"; gamma: number }
  | { kind: "polynomial"; gamma: number; degree: number }
  | { kind: "linear" };

type Row = Float32Array | Float64Array;

// Four points at a time, so that each number of x is loaded once and the sums run side by side.
function squaredDistances(x: Float64Array, { count, width, values }: Points, out: Row): void {
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let f = 0, at = i * width; f < width; f++, at++) {
      const own = x[f];
      const a = own - values[at];
      const b = own - values[at + width];
      const c = own - values[at + 2 * width];
      const d = own - values[at + 3 * width];
      first += a * a;
      second += b * b;
      third += c * c;
      fourth += d * d;
    }
    out[i] = first;
    out[i + 1] = second;
    out[i + 2] = third;
    out[i + 3] = fourth;
  }
  for (; i < count; i++) {
    let total = 0;
    for (let f = 0; f < width; f++) total += (x[f] - values[i * width + f]) ** 2;
    out[i] = total;
  }
}

function innerProducts(x: Float64Array, { count, width, values }: Points, out: Row): void {
  for (let i = 0; i < count; i++) {
    let total = 0;
    for (let f = 0, at = i * width; f < width; f++, at++) total += x[f] * values[at];
    out[i] = total;
  }
}

/** What the kernel is a function of, between x and every point: squared distance or inner product. */
export function measure(kind: Kernel["kind"], x: Float64Array, points: Points, out: Row): void {
  if (kind === "gaussian") squaredDistances(x, points, out);
  else innerProducts(x, points, out);
}

const STEPS = 64;
/** e⁻ˣ at the middle of each step, as far as single precision reaches, and then zero. */
const DECAY = Float64Array.from({ length: 104 * STEPS }, (_, k) => Math.exp(-(k + 0.5) / STEPS));

/** A table and a cubic, good to 2e-10: beyond single precision, and much faster than Math.exp. */
function gaussianSingles(gamma: number, distances: Float32Array, out: Float32Array): void {
  for (let i = 0; i < out.length; i++) {
    const steps = gamma * STEPS * distances[i];
    if (steps < DECAY.length) {
      const k = steps | 0;
      const r = (k + 0.5 - steps) * (1 / STEPS);
      out[i] = DECAY[k] * (1 + r * (1 + r * (0.5 + r * (1 / 6))));
    } else out[i] = 0;
  }
}

export function applyKernel(kernel: Kernel, measures: Row, out: Row): void {
  if (kernel.kind === "gaussian") {
    const rate = -kernel.gamma;
    for (let i = 0; i < out.length; i++) out[i] = Math.exp(rate * measures[i]);
  } else if (kernel.kind === "polynomial") {
    const { gamma, degree } = kernel;
    for (let i = 0; i < out.length; i++) {
      const base = gamma * measures[i] + 1;
      let power = base;
      for (let k = 1; k < degree; k++) power *= base;
      out[i] = power;
    }
  } else out.set(measures);
}

export function kernelDiagonal(kernel: Kernel, points: Points): Float64Array {
  const diagonal = new Float64Array(points.count);
  if (kernel.kind !== "gaussian") {
    points.values.forEach((x, at) => (diagonal[Math.floor(at / points.width)] += x * x));
  }
  applyKernel(kernel, diagonal, diagonal);
  return diagonal;
}

export const CACHE_BYTES = 200e6;

/** Rows of a matrix, computed when asked for. The least recently used one gives way to a new one. */
export class RowCache {
  private readonly rows = new Map<number, Float32Array>();
  private readonly capacity: number;

  constructor(
    private readonly length: number,
    private readonly fill: (index: number, row: Float32Array) => void,
    bytes = CACHE_BYTES,
  ) {
    // A step of SMO holds two rows at once.
    this.capacity = Math.max(2, Math.floor(bytes / (4 * length)));
  }

  get size(): number {
    return this.rows.size;
  }

  /** Its memory is used again, so it is good only until two more rows have been asked for. */
  row(index: number): Float32Array {
    let row = this.rows.get(index);
    if (row) this.rows.delete(index);
    else {
      row = this.rows.size < this.capacity ? new Float32Array(this.length) : this.evict();
      this.fill(index, row);
    }
    this.rows.set(index, row);
    return row;
  }

  private evict(): Float32Array {
    const [[oldest, row]] = this.rows;
    this.rows.delete(oldest);
    return row;
  }
}

export function measureRows(kind: Kernel["kind"], points: Points): RowCache {
  return new RowCache(points.count, (i, row) => measure(kind, pointAt(points, i), points, row));
}

/** `measures` lets kernels of several widths share the distances. */
export function kernelRows(
  kernel: Kernel,
  points: Points,
  measures?: RowCache,
  bytes?: number,
): RowCache {
  const fill = (i: number, row: Float32Array): void => {
    if (!measures) measure(kernel.kind, pointAt(points, i), points, row);
    const measured = measures?.row(i) ?? row;
    if (kernel.kind === "gaussian") gaussianSingles(kernel.gamma, measured, row);
    else applyKernel(kernel, measured, row);
  };
  return new RowCache(points.count, fill, bytes);
}
