import { SparseBuilder } from "../../numerics/sparse";
import { solveBanded } from "../../numerics/symmetric";
import { basisSize, splineCount, splinesAt, type Basis } from "./basis";
import { dailyCounts, packed, type Design, type FunctionSystem } from "./design";
import type { Grid } from "./grid";
import { endOfRun, type Panel } from "./panel";

/** Differences between neighbouring coefficients, each with the number of quotes it counts as. */
const ROUGHNESS = [
  { stencil: [1, -1], weight: 0.005 },
  { stencil: [1, -2, 1], weight: 0.05 },
];

/** The sums for least squares on products of cubic B-splines (Giacomini, Härdle and Krätschmer). */
export function splineDesign(panel: Panel, grid: Grid): Design {
  const { starts, moneyness, maturity, logVolatility } = panel;
  const basis: Basis = { ...grid, degree: 3 };
  const [width, size] = [splineCount(grid.moneyness, 3), basisSize(basis)];
  const { pairs, pairAt } = overlappingPairs(width, size);
  const [gram, cross] = [new SparseBuilder(pairs.first.length), new SparseBuilder(size)];
  const [across, along] = [new Float64Array(4), new Float64Array(4)];
  const [smileGram, smileCross] = [new Float64Array(width * width), new Float64Array(width)];
  const squares = new Float64Array(starts.length - 1);

  const addString = (band: number, lowest: number, highest: number): void => {
    for (let j = 0; j < 4; j++) {
      for (let i = lowest; i <= highest; i++) {
        const first = (band + j) * width + i;
        cross.row[first] += along[j] * smileCross[i];
        for (let otherJ = 0; otherJ <= j; otherJ++) {
          const last = otherJ === j ? i : Math.min(i + 3, highest);
          for (let otherI = Math.max(i - 3, lowest); otherI <= last; otherI++) {
            gram.row[pairAt[first * size + (band + otherJ) * width + otherI]] +=
              along[j] * along[otherJ] * smileGram[i * width + otherI];
          }
        }
      }
    }
    smileGram.fill(0);
    smileCross.fill(0);
  };

  for (let day = 0; day < squares.length; day++) {
    for (let from = starts[day], to: number; from < starts[day + 1]; from = to) {
      to = endOfRun(panel, from, starts[day + 1]);
      const lowest = splinesAt(grid.moneyness, 3, moneyness[from], across);
      let first = lowest;
      for (let q = from; q < to; q++) {
        first = splinesAt(grid.moneyness, 3, moneyness[q], across);
        squares[day] += logVolatility[q] ** 2;
        for (let i = 0; i < 4; i++) {
          smileCross[first + i] += across[i] * logVolatility[q];
          for (let k = 0; k < 4; k++)
            smileGram[(first + i) * width + first + k] += across[i] * across[k];
        }
      }
      addString(splinesAt(grid.maturity, 3, maturity[from], along), lowest, first + 3);
    }
    gram.endRow();
    cross.endRow();
  }
  const roughness = roughnessOf(width, size, pairAt, pairs.first.length);
  return {
    basis,
    counts: dailyCounts(starts),
    squares,
    cross: [cross.finish()],
    gram: [gram.finish()],
    pairs,
    solve: (system, coefficients) => solvePairs(system, pairs, roughness, width, coefficients),
  };
}

/** The pairs of splines that overlap, the later one first, and the number of each pair. */
function overlappingPairs(
  width: number,
  size: number,
): Pick<Design, "pairs"> & { pairAt: Int32Array } {
  const first: number[] = [];
  const second: number[] = [];
  const pairAt = new Int32Array(size * size);
  for (let a = 0; a < size; a++) {
    for (let b = 0; b <= a; b++) {
      const apart = Math.floor(a / width) - Math.floor(b / width);
      if (apart > 3 || Math.abs((a % width) - (b % width)) > 3) continue;
      pairAt[a * size + b] = first.length;
      first.push(a);
      second.push(b);
    }
  }
  return { pairs: { first: Int32Array.from(first), second: Int32Array.from(second) }, pairAt };
}

/** The matrix of the roughness penalty, by pair. */
function roughnessOf(width: number, size: number, pairAt: Int32Array, count: number): Float64Array {
  const roughness = new Float64Array(count);
  for (const { stencil, weight } of ROUGHNESS) {
    const reach = stencil.length - 1;
    for (let start = 0; start < size; start++) {
      const steps = [
        ...((start % width) + reach < width ? [1] : []),
        ...(start + reach * width < size ? [width] : []),
      ];
      for (const step of steps) {
        for (let i = 0; i <= reach; i++) {
          for (let k = 0; k <= i; k++) {
            const pair = pairAt[(start + i * step) * size + start + k * step];
            roughness[pair] += weight * stencil[i] * stencil[k];
          }
        }
      }
    }
  }
  return roughness;
}

function solvePairs(
  { size, blocks, right, stiffness }: FunctionSystem,
  { first, second }: Design["pairs"],
  roughness: Float64Array,
  width: number,
  coefficients: Float64Array,
): void {
  const unknowns = right.length;
  const triangle = packed(size, 0);
  const matrix = new Float64Array(unknowns * unknowns);
  for (let pair = 0; pair < first.length; pair++) {
    for (let l = 0; l < size; l++) {
      const at = (first[pair] * size + l) * unknowns + second[pair] * size;
      for (let k = 0; k < size; k++) matrix[at + k] = blocks[pair * triangle + packed(l, k)];
      matrix[at + l] += stiffness * roughness[pair];
    }
  }
  coefficients.set(right);
  solveBanded(matrix, (3 * width + 4) * size, coefficients);
}
