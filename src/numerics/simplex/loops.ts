import { placeInBlocks } from "../simd/blocks";
import compiled from "../simd/compiled/simplex";
import { defineLoops, type Workspace } from "../simd/workspace";

// The passes over all columns. Each has a twin in simd/simplex.ts, which must give the same bits.
// They run to the end of the last block, so their arrays are padded.

/** The inner product of each column with a vector. */
function columnProducts(
  blocks: Float64Array,
  rows: number,
  vector: Float64Array,
  out: Float64Array,
  count: number,
): void {
  for (let j = 0; j < count; j += 4) {
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let i = 0, at = placeInBlocks(j, rows); i < rows; i++, at += 8) {
      const weight = vector[i];
      first += weight * blocks[at];
      second += weight * blocks[at + 1];
      third += weight * blocks[at + 2];
      fourth += weight * blocks[at + 3];
    }
    out[j] = first;
    out[j + 1] = second;
    out[j + 2] = third;
    out[j + 3] = fourth;
  }
}

/**
 * A column's merit is its reduced cost times its appeal. Returns the first with the lowest merit,
 * or −1 if none is below zero. The padding must have no merit.
 */
function bestColumn(
  blocks: Float64Array,
  rows: number,
  duals: Float64Array,
  costs: Float64Array,
  appeal: Float64Array,
  merits: Float64Array,
  count: number,
): number {
  columnProducts(blocks, rows, duals, merits, count);
  let best = -1;
  let lowest = 0;
  for (let j = 0; j < count; j++) {
    const merit = (merits[j] = (costs[j] - merits[j]) * appeal[j]);
    if (merit < lowest) {
      best = j;
      lowest = merit;
    }
  }
  return best;
}

/**
 * Takes the simplex's steps while each is clearly gainful, and returns their number, negated if the
 * last one stalled. The plain twin takes none: it leaves them to `FloatingPivoter`.
 */
const runAhead: (
  blocks: Float64Array,
  rows: number,
  duals: Float64Array,
  costs: Float64Array,
  appeal: Float64Array,
  merits: Float64Array,
  count: number,
  state: Float64Array,
  seekingFeasible: number,
  mostSteps: number,
) => number = () => 0;

export const plainLoops = { columnProducts, bestColumn, runAhead };

export type Space = Workspace<typeof plainLoops>;

export const withSpace = defineLoops(compiled, plainLoops);
