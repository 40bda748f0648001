import { padded } from "../simd/workspace";
import type { Space } from "./loops";
import { relativeCost, type Programme } from "./programme";

/** A reduced cost counts if it is over this share of its terms. */
export const GAINFUL = 1e-12;
/** Under this it may be the rounding of a basic variable's. */
const CLEARLY_GAINFUL = 1e-6;

export function pricingBytes({ rows, count }: Programme): number {
  return 8 * (rows + 3) * padded(count) + 8 * rows;
}

/** Chooses the entering variable, among the columns as they were when it was made. */
export class Pricing {
  readonly blocks: Float64Array;
  readonly duals: Float64Array;
  readonly costs: Float64Array;
  readonly appeal: Float64Array;
  readonly merits: Float64Array;

  constructor(
    private readonly programme: Programme,
    readonly space: Space,
  ) {
    const { rows, count, blocks, guide } = programme;
    const length = padded(count);
    this.blocks = space.copyOf(blocks.subarray(0, length * rows));
    this.duals = space.take(Float64Array, rows);
    this.costs = space.take(Float64Array, length);
    this.appeal = space.take(Float64Array, length);
    this.merits = space.take(Float64Array, length);
    if (guide) {
      this.duals.set(guide.vector);
      space.loops.columnProducts(this.blocks, rows, this.duals, this.appeal, count);
      guide.toAppeal(this.appeal);
    } else this.appeal.fill(1);
    for (let j = count; j < length; j++) this.appeal[j] = 0;
  }

  /** Takes up the present costs and bars. */
  refresh(): void {
    const { count, costs, barred } = this.programme;
    this.costs.set(costs.subarray(0, count));
    for (let j = 0; j < count; j++) if (barred[j]) this.appeal[j] = 0;
  }

  /** −1 at an optimum. */
  entering(): number {
    const { blocks, duals, costs, appeal, merits, programme } = this;
    const { rows, count } = programme;
    for (let i = 0; i < rows; i++) duals[i] = programme.duals[i];
    const best = this.space.loops.bestColumn(blocks, rows, duals, costs, appeal, merits, count);
    return best >= 0 && this.isGainful(best) ? best : this.bestGainful();
  }

  /** The lowest merit may be rounding, or have underflowed. Only one above zero clears a column. */
  private bestGainful(): number {
    const { merits } = this;
    let best = -1;
    for (let j = 0, { count } = this.programme; j < count; j++) {
      if (merits[j] > 0 || (best >= 0 && merits[j] >= merits[best])) continue;
      if (this.isGainful(j)) best = j;
    }
    return best;
  }

  private isGainful(variable: number): boolean {
    const { barred, costs, basic } = this.programme;
    if (barred[variable]) return false;
    const cost = relativeCost(this.programme, variable, costs[variable]);
    return cost < -GAINFUL && (cost < -CLEARLY_GAINFUL || !basic.includes(variable));
  }
}
