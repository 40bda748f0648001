import type { Random } from "../../numerics/random";

/** One variable for every firm, with NaN for a gap. A category holds the indices of its levels. */
export interface Ratio {
  name: string;
  values: Float64Array;
  levels?: string[];
}

export interface Firms {
  ratios: Ratio[];
  /** One for a default, else zero. */
  defaulted: Uint8Array;
}

/** Firms as vectors of features, one after the other. */
export interface Points {
  count: number;
  width: number;
  values: Float64Array;
}

export function pointAt({ width, values }: Points, index: number): Float64Array {
  return values.subarray(index * width, (index + 1) * width);
}

export function pickPoints(points: Points, rows: readonly number[]): Points {
  const values = new Float64Array(rows.length * points.width);
  rows.forEach((row, i) => values.set(pointAt(points, row), i * points.width));
  return { count: rows.length, width: points.width, values };
}

export function indices(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}

export function valuesAt(values: ArrayLike<number>, rows: readonly number[]): Float64Array {
  const picked = new Float64Array(rows.length);
  rows.forEach((row, i) => (picked[i] = values[row]));
  return picked;
}

export function flagsAt(defaulted: Uint8Array, rows: readonly number[]): Uint8Array {
  return new Uint8Array(valuesAt(defaulted, rows));
}

export function firmAt(ratios: Ratio[], row: number): Float64Array {
  const firm = new Float64Array(ratios.length);
  ratios.forEach(({ values }, j) => (firm[j] = values[row]));
  return firm;
}

export function byClass(
  defaulted: Uint8Array,
  rows: readonly number[],
): [sound: number[], defaults: number[]] {
  return [rows.filter((row) => !defaulted[row]), rows.filter((row) => defaulted[row])];
}

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  const order = [...items];
  for (let i = order.length - 1; i > 0; i--) {
    const j = Math.floor(random.uniform() * (i + 1));
    [order[i], order[j]] = [order[j], order[i]];
  }
  return order;
}

/** At most `most` of the items, evenly spread over them. */
export function thinned<T>(items: readonly T[], most: number): T[] {
  const count = Math.min(most, items.length);
  return indices(count).map((i) => items[Math.floor((i * items.length) / count)]);
}
