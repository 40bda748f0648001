import { placeInBlocks } from "../../../numerics/simd/blocks";
import compiled from "../../../numerics/simd/compiled/svm";
import { defineLoops, padded, type Workspace } from "../../../numerics/simd/workspace";
import type { Points } from "../firms";

// The SVM's inner loops. Each has a twin in simd/svm.ts, which must give the same bits.

export type Row = Float32Array | Float64Array;

export function inBlocks({ count, width, values }: Points): Float64Array {
  const blocks = new Float64Array(padded(count) * width);
  for (let i = 0; i < count; i++) {
    for (let f = 0; f < width; f++) blocks[placeInBlocks(i, width) + 8 * f] = values[i * width + f];
  }
  return blocks;
}

/** `out` must be padded. Only the plain twins of this and the next can write doubles. */
function squaredDistances(
  x: Float64Array,
  width: number,
  blocks: Float64Array,
  out: Row,
  count: number,
): void {
  for (let i = 0; i < count; i += 4) {
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let f = 0, at = placeInBlocks(i, width); f < width; f++, at += 8) {
      const own = x[f];
      const a = own - blocks[at];
      const b = own - blocks[at + 1];
      const c = own - blocks[at + 2];
      const d = own - blocks[at + 3];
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
}

function innerProducts(
  x: Float64Array,
  width: number,
  blocks: Float64Array,
  out: Row,
  count: number,
): void {
  for (let i = 0; i < count; i++) {
    let total = 0;
    for (let f = 0, at = placeInBlocks(i, width); f < width; f++, at += 8) {
      total += x[f] * blocks[at];
    }
    out[i] = total;
  }
}

/** exp(−rate × distance), by a cubic from a table of e⁻ˣ at the middle of each step. */
function decay(
  table: Float64Array,
  last: number,
  step: number,
  rate: number,
  distances: Float32Array,
  out: Float32Array,
  count: number,
): void {
  const perStep = rate / step;
  for (let i = 0; i < count; i++) {
    const place = perStep * distances[i];
    if (place < last) {
      const k = place | 0;
      const r = (k + 0.5 - place) * step;
      out[i] = table[k] * (1 + r * (1 + r * (0.5 + r * (1 / 6))));
    } else out[i] = table[last];
  }
}

function addMultiple(out: Float64Array, factor: number, row: Float32Array, count: number): void {
  for (let t = 0; t < count; t++) out[t] += factor * row[t];
}

function gather(from: Float32Array, places: Int32Array, out: Float32Array, count: number): void {
  for (let t = 0; t < count; t++) out[t] = from[places[t]];
}

/**
 * Moves the residuals by a step of SMO. `extremes` gets the highest among the firms that can rise
 * and the lowest among those that can fall, and the firm with the highest is returned.
 */
function advance(
  residual: Float64Array,
  move: number,
  raised: Float32Array,
  lowered: Float32Array,
  atLower: Float64Array,
  atUpper: Float64Array,
  extremes: Float64Array,
  count: number,
): number {
  let rising = -1;
  let highest = -Infinity;
  let lowest = Infinity;
  for (let t = 0; t < count; t++) {
    const value = (residual[t] -= move * (raised[t] - lowered[t]));
    if (value - atUpper[t] > highest) {
      highest = value;
      rising = t;
    }
    if (value + atLower[t] < lowest) lowest = value;
  }
  extremes[0] = highest;
  extremes[1] = lowest;
  return rising;
}

/** The firm that gains most by falling, or −1. `highest`, `row` and `own` are the rising firm's. */
function partner(
  residual: Float64Array,
  highest: number,
  row: Float32Array,
  diagonal: Float64Array,
  own: number,
  tiny: number,
  atLower: Float64Array,
  count: number,
): number {
  let best = -1;
  let bestGain = 0;
  for (let t = 0; t < count; t++) {
    const slope = highest - residual[t] - atLower[t];
    // Rounding may leave the curvature between like firms just under zero.
    const curvature = Math.abs(own + diagonal[t] - 2 * row[t]) + tiny;
    if (slope * Math.abs(slope) > bestGain * curvature) {
      best = t;
      bestGain = (slope * slope) / curvature;
    }
  }
  return best;
}

export const plainLoops = {
  squaredDistances,
  innerProducts,
  decay,
  addMultiple,
  gather,
  advance,
  partner,
};

export type Space = Workspace<typeof plainLoops>;

export const withSpace = defineLoops(compiled, plainLoops);
