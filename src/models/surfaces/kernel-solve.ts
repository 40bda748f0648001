import { invertInPlace } from "../../numerics/symmetric";
import { packed, type FunctionSystem } from "./design";
import { bridgeGaps } from "./gaps";

/** A difference between neighbouring points of the grid counts as this many quotes. */
const NEIGHBOUR_WEIGHT = 0.02;

/**
 * Equation (15), with each point drawn weakly to its neighbours. That decides what the quotes
 * leave open, and is solved by Gauss-Seidel sweeps, which only the points with few quotes need.
 */
export function solvePoints(
  system: FunctionSystem,
  width: number,
  coefficients: Float64Array,
): void {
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
