import { padded } from "../simd/workspace";
import type { Basis } from "./basis";
import type { Pricing } from "./pricing";
import type { Programme } from "./programme";

/** The padded columns of the state that `runAhead` works on. The inverse's are followed by scratch. */
const [RIGHT, SHARES, COSTS, BASIC, TILT, INVERSE] = [0, 1, 2, 3, 4, 5];
const SCRATCH = 6;

function stateLength(rows: number): number {
  return (INVERSE + rows + SCRATCH) * padded(rows);
}

export function headStartBytes({ rows }: Programme): number {
  return 8 * stateLength(rows);
}

/** Has the compiled loop take the pivoter's clear steps, as the pivoter would have taken them. */
export class HeadStart {
  /** Whether the last of them left the point where it was. */
  stalled = false;

  constructor(
    private readonly programme: Programme,
    private readonly basis: Basis,
    private readonly tilt: Float64Array,
    private readonly shares: Float64Array,
  ) {}

  /** Returns the number of steps. */
  run(
    pricing: Pricing,
    basicCosts: Float64Array,
    seekingFeasible: boolean,
    mostSteps: number,
  ): number {
    const { space } = pricing;
    return space.briefly(() => {
      const { basis, tilt, shares } = this;
      const { rows, count, right, basic, columns } = this.programme;
      const { blocks, duals, costs, appeal, merits } = pricing;
      const state = space.take(Float64Array, stateLength(rows));
      const { inverse, matrix } = basis;
      const stride = padded(rows);
      for (let i = 0; i < rows; i++) {
        state[RIGHT * stride + i] = right[i];
        state[SHARES * stride + i] = shares[i];
        state[COSTS * stride + i] = basicCosts[i];
        state[BASIC * stride + i] = basic[i];
        for (let k = 0; k < rows; k++) state[(INVERSE + k) * stride + i] = inverse[i * rows + k];
      }
      const steps = space.loops.runAhead(
        blocks,
        rows,
        duals,
        costs,
        appeal,
        merits,
        count,
        state,
        +seekingFeasible,
        mostSteps,
      );
      this.stalled = steps < 0;
      if (steps === 0) return 0;
      for (let i = 0; i < rows; i++) {
        basic[i] = state[BASIC * stride + i];
        const variable = basic[i];
        tilt[i] = state[TILT * stride + i];
        for (let k = 0; k < rows; k++) {
          inverse[i * rows + k] = state[(INVERSE + k) * stride + i];
          if (variable >= 0) matrix[i * rows + k] = columns[variable * rows + k];
        }
      }
      return Math.abs(steps);
    });
  }
}
