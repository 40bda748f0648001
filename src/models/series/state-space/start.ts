import { Matrix } from "ml-matrix";
import { blocksOf, isColumn, isUnknown, type StartKind, type System } from "./system";

/**
 * The mean and variance that the transition leaves unchanged (section 13.5.3), by doubling the
 * number of steps. Undefined unless its roots lie inside the unit circle.
 */
export function stationaryLaw(
  transition: number[][],
  constant: number[] = transition.map(() => 0),
  shocks: number[][] = transition.map(() => constant.map(() => 0)),
): { mean: number[]; variance: number[][] } | undefined {
  let power = new Matrix(transition);
  const [mean, variance] = [Matrix.columnVector(constant), new Matrix(shocks)];
  for (let doubling = 0; doubling < 34; doubling++) {
    if (power.norm() < 1e-18) return { mean: mean.to1DArray(), variance: variance.to2DArray() };
    mean.add(power.mmul(mean));
    variance.add(power.mmul(variance).mmul(power.transpose()));
    power = power.mmul(power);
  }
  return undefined;
}

/** A state is stationary by default if all that it depends on is, with the unknowns at their guesses or 0. */
export function startKinds({ matrices: { transition }, starts, unknowns }: System): StartKind[] {
  const { blocks, reaches } = blocksOf(transition);
  const guessed = (i: number, j: number): number => {
    const term = transition[i][j];
    return isUnknown(term) ? (unknowns[term.unknown].guess ?? 0) : isColumn(term) ? NaN : term;
  };
  const wandering = blocks
    .filter(
      (block) =>
        block.some((i) => (starts[i] ?? "stationary") !== "stationary") ||
        !stationaryLaw(block.map((i) => block.map((j) => guessed(i, j)))),
    )
    .flat();
  return starts.map(
    (kind, i) => kind ?? (wandering.some((j) => reaches[i][j]) ? "diffuse" : "stationary"),
  );
}
