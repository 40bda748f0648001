import { Simplex } from "../../numerics/simplex/simplex";
import { Likeness } from "./likeness";
import type { Multipliers, Point, Returns } from "./technology";

/**
 * The constraints that all convex models share: Σ λ x ≤ x₀, −Σ λ y ≤ −y₀, and a row for Σ λ.
 * Two columns belong to the programme at hand, and the rest to the units that have been added.
 */
export class Envelopment {
  readonly simplex: Simplex;
  /** The variable of the radial factor. */
  readonly factor: number;
  /** The variable of one further point, such as the one that is assessed. */
  readonly guest: number;
  /** The unit behind each variable after the guest. */
  readonly units: number[] = [];
  private readonly variables: number;
  private readonly likeness: Likeness;
  private readonly sumSign: number;
  private readonly column: Float64Array;

  constructor(
    private readonly inputs: number,
    sizes: Float64Array,
    returns: Returns,
    capacity: number,
  ) {
    const variables = (this.variables = sizes.length);
    const rows = variables + (returns === "constant" ? 0 : 1);
    const equalities = returns === "variable" ? [variables] : [];
    this.likeness = new Likeness(rows, sizes, returns === "constant");
    this.simplex = new Simplex(rows, capacity + 2, equalities, this.likeness);
    [this.factor, this.guest] = [rows, rows + 1];
    this.sumSign = returns === "increasing" ? -1 : 1;
    this.column = new Float64Array(rows);
    this.simplex.setColumn(this.guest, this.column);
  }

  /** A point in the form of the rows, with each part multiplied. Valid until the next call. */
  rowsOf(point: Point, inputsBy = 1, outputsBy = 1, sumBy = 1): Float64Array {
    const { column, inputs, variables } = this;
    for (let k = 0; k < variables; k++) column[k] = point[k] * (k < inputs ? inputsBy : -outputsBy);
    if (column.length > variables) column[variables] = this.sumSign * sumBy;
    return column;
  }

  add(unit: number, point: Point): void {
    const column = this.rowsOf(point);
    this.simplex.setColumn(this.guest + this.units.push(unit), column);
    this.likeness.add(column);
  }

  /** The peers of the next programmes are likely to be near this point. */
  lookNear(point: Point): void {
    this.likeness.aimAt(this.rowsOf(point));
  }

  /** Takes out the unit in this place of `units`, and leaves a column that can never enter. */
  drop(place: number): void {
    this.simplex.setColumn(this.guest + 1 + place, this.column.fill(0));
  }

  /** Whether the units, less the one in the place `without`, can do what the point does. */
  contains(point: Point, without?: number): boolean {
    const omitted = without === undefined ? -1 : this.guest + 1 + without;
    this.lookNear(point);
    return this.simplex.run(() => this.simplex.start(this.rowsOf(point), omitted));
  }

  multipliers(): Multipliers {
    const { duals } = this.simplex;
    return {
      weights: duals.slice(0, this.variables).map((dual) => Math.max(0, -dual)),
      intercept: this.sumSign * (duals[this.variables] ?? 0),
    };
  }
}
