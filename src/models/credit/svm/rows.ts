import { padded } from "../../../numerics/simd/workspace";
import { pointAt, type Points } from "../firms";
import { applyKernel, measureOf, type Kernel } from "./kernel";
import { inBlocks, type Space } from "./loops";

const CACHE_BYTES = 200e6;

const STEP = 1 / 64;
/** Single precision reaches down to e⁻¹⁰⁴. */
const LAST = 104 / STEP;
/** With a cubic it is good to 2e-10: beyond single precision, and much faster than Math.exp. */
const DECAY = new Float64Array(LAST + 1).map((_, k) =>
  k < LAST ? Math.exp(-(k + 0.5) * STEP) : 0,
);

type Fill = (index: number, row: Float32Array) => void;

export interface CacheSize {
  /** Of each row. */
  length: number;
  capacity: number;
}

/** Room for all the rows that may be asked for, or for as many as fit. */
export function cacheSize(rows: number, length: number, bytes = CACHE_BYTES): CacheSize {
  // A step of SMO holds two rows at once.
  return { length, capacity: Math.max(2, Math.min(rows, Math.floor(bytes / (4 * length)))) };
}

export function cacheBytes({ length, capacity }: CacheSize): number {
  return 4 * padded(length) * capacity;
}

/** Rows of a matrix, computed when asked for. The least recently used one gives way to a new one. */
export class RowCache {
  private readonly rows = new Map<number, Float32Array>();
  private readonly store: Float32Array;

  /** `fill` gets a padded row, and so does whoever asks for one. */
  constructor(
    readonly space: Space,
    private readonly shape: CacheSize,
    private readonly fill: Fill,
  ) {
    this.store = space.take(Float32Array, cacheBytes(shape) / 4);
  }

  get size(): number {
    return this.rows.size;
  }

  /** Its memory is used again, so it is good only until two more rows have been asked for. */
  row(index: number): Float32Array {
    let row = this.rows.get(index);
    if (row) this.rows.delete(index);
    else this.fill(index, (row = this.vacancy()));
    this.rows.set(index, row);
    return row;
  }

  private vacancy(): Float32Array {
    const stride = padded(this.shape.length);
    if (this.size < this.shape.capacity)
      return this.store.subarray(this.size * stride, (this.size + 1) * stride);
    const [[oldest, row]] = this.rows;
    this.rows.delete(oldest);
    return row;
  }
}

function measuring(space: Space, kind: Kernel["kind"], points: Points): Fill {
  const blocks = space.copyOf(inBlocks(points));
  const x = space.take(Float64Array, points.width);
  return (i, row) => {
    x.set(pointAt(points, i));
    space.loops[measureOf(kind)](x, points.width, blocks, row, points.count);
  };
}

export function measureRows(
  space: Space,
  kind: Kernel["kind"],
  points: Points,
  size: CacheSize,
): RowCache {
  return new RowCache(space, size, measuring(space, kind, points));
}

/** `measures` lets kernels of several widths share the distances. */
export function kernelRows(
  space: Space,
  kernel: Kernel,
  points: Points,
  size: CacheSize,
  measures?: RowCache,
): RowCache {
  const measure = measures ? undefined : measuring(space, kernel.kind, points);
  const table = space.copyOf(DECAY);
  return new RowCache(space, size, (i, row) => {
    measure?.(i, row);
    const measured = measures?.row(i) ?? row;
    if (kernel.kind !== "gaussian") applyKernel(kernel, measured, row);
    else space.loops.decay(table, LAST, STEP, kernel.gamma, measured, row, points.count);
  });
}

/** What `kernelRows` and `measureRows` take between them, beside their caches. */
export function rowsBytes({ count, width }: Points): number {
  return 8 * (padded(count) + 1) * width + DECAY.byteLength;
}
