import { relativeCost, uneven, type Pivoter, type Programme } from "./programme";

/** Rounded duals give the sign of a reduced cost that is at least this share of its terms. */
const CLEAR = 1e-13;

/** A power of two that makes these numbers whole. */
function wholePower(count: number, valueAt: (index: number) => number): number {
  let smallest = 2 ** 52;
  for (let i = 0; i < count; i++) smallest = Math.min(smallest, Math.abs(valueAt(i)) || smallest);
  return Math.min(1074, 53 - Math.floor(Math.log2(smallest)));
}

/** value × 2^power, which must be whole. */
function whole(value: number, power: number): bigint {
  let [digits, left] = [value, power];
  for (; !Number.isInteger(digits); left -= 32) digits *= 2 ** 32;
  return BigInt(digits) << BigInt(left);
}

/** The nearest double to top / bottom × 2^power, within an ulp. */
function quotient(top: bigint, bottom: bigint, power = 0): number {
  if (top === 0n) return 0;
  const shift = 80 + 4 * (bottom.toString(16).length - top.toString(16).length);
  return Number((top << BigInt(shift)) / bottom) * 2 ** -80 * 2 ** (power - shift + 80);
}

const dot = (x: bigint[], y: bigint[]): bigint =>
  x.reduce((total, value, i) => total + value * y[i], 0n);

/**
 * The simplex method without rounding. Doubles are fractions over powers of two, so each row scales
 * to integers, and Edmonds's (1967) pivoting keeps the inverse as integers over one determinant.
 */
export class ExactPivoter implements Pivoter {
  private powers: number[] = [];
  private costPower = 0;
  private right: bigint[] = [];
  private inverse: bigint[][] = [];
  private determinant = 1n;
  /** Times the determinant, as are all the solutions here. */
  private duals: bigint[] = [];

  constructor(private readonly programme: Programme) {}

  findFeasible(): boolean {
    const { rows, count, columns, right, basic, values } = this.programme;
    this.powers = Array.from(right, (side, i) =>
      wholePower(count + 1, (j) => (j < count ? columns[j * rows + i] : side)),
    );
    this.right = this.powers.map((power, i) => whole(right[i], power));
    this.determinant = this.powers.reduce((product, power) => product << BigInt(power), 1n);
    this.inverse = this.powers.map((power, i) => {
      const entry = (right[i] < 0 ? -this.determinant : this.determinant) >> BigInt(power);
      return this.powers.map((_, k) => (k === i ? entry : 0n));
    });
    this.iterate(true);
    return basic.every((variable, place) => variable >= 0 || values[place] === 0);
  }

  minimise(): boolean {
    return this.iterate(false);
  }

  barCostly(): void {
    const { count, barred } = this.programme;
    for (let j = 0; j < count; j++) if (this.reducedCost(j) > 0) barred[j] = 1;
  }

  private iterate(seekingFeasible: boolean): boolean {
    const { programme } = this;
    const { basic, costs, count, values, duals } = programme;
    this.costPower = wholePower(count, (j) => costs[j]);
    const costOf = (variable: number): bigint =>
      whole(variable < 0 ? Number(seekingFeasible) : costs[variable], this.costPower);
    // A tilt of the right-hand side that raises every basic value, to break ties.
    const tilt = this.powers.map(() => 0n);
    basic.forEach((variable, place) => {
      const share = BigInt(Math.round(1e6 * uneven(place)));
      this.column(variable).forEach((entry, i) => (tilt[i] += share * entry));
    });
    for (let stalled = 0; ;) {
      const { inverse, determinant, powers } = this;
      const point = inverse.map((row) => dot(row, this.right));
      const basicCosts = Array.from(basic, costOf);
      this.duals = powers.map((_, k) =>
        basicCosts.reduce((total, cost, i) => total + cost * inverse[i][k], 0n),
      );
      powers.forEach((power, i) => {
        values[i] = quotient(point[i], determinant);
        duals[i] = quotient(this.duals[i], determinant, power - this.costPower);
      });
      if (seekingFeasible && dot(basicCosts, point) === 0n) return true;
      // Bland's rule is slow, but cannot cycle.
      const bland = stalled > 100 * programme.rows;
      const entering = this.price(bland);
      if (entering < 0) return true;
      const column = this.column(entering);
      const direction = inverse.map((row) => dot(row, column));
      const tilted = inverse.map((row) => (bland ? 0n : dot(row, tilt)));
      const place = this.ratioTest(point, tilted, direction, seekingFeasible);
      if (place < 0) return false;
      stalled = point[place] === 0n ? stalled + 1 : 0;
      this.exchange(place, direction);
      basic[place] = entering;
    }
  }

  private column(variable: number): bigint[] {
    const { rows, columns, right } = this.programme;
    const artificial = (i: number): number => (i === -1 - variable ? Math.sign(right[i]) || 1 : 0);
    return this.powers.map((power, i) =>
      whole(variable < 0 ? artificial(i) : columns[variable * rows + i], power),
    );
  }

  /** Its sign is exact, and its size a guide. */
  private reducedCost(variable: number): number {
    const cost = this.programme.costs[variable];
    const rough = relativeCost(this.programme, variable, cost);
    if (Math.abs(rough) > CLEAR) return rough;
    const exact =
      whole(cost, this.costPower) * this.determinant - dot(this.duals, this.column(variable));
    return exact === 0n ? 0 : exact > 0n ? CLEAR : -CLEAR;
  }

  private price(bland: boolean): number {
    const { count, barred, basic } = this.programme;
    let entering = -1;
    let lowest = 0;
    for (let j = 0; j < count && !(bland && entering >= 0); j++) {
      const cost = barred[j] || basic.includes(j) ? 0 : this.reducedCost(j);
      if (cost < lowest) [lowest, entering] = [cost, j];
    }
    return entering;
  }

  private ratioTest(
    point: bigint[],
    tilted: bigint[],
    direction: bigint[],
    seekingFeasible: boolean,
  ): number {
    const { basic } = this.programme;
    let place = -1;
    for (let i = 0; i < point.length; i++) {
      // An artificial variable that is left in the basis must stay at zero.
      if (basic[i] < 0 && !seekingFeasible && direction[i] !== 0n) return i;
      if (direction[i] <= 0n) continue;
      const lead = (values: bigint[]): bigint =>
        values[place] * direction[i] - values[i] * direction[place];
      const ahead = place < 0 ? 1n : lead(point) || lead(tilted);
      if (ahead > 0n || (ahead === 0n && basic[i] < basic[place])) place = i;
    }
    return place;
  }

  private exchange(place: number, direction: bigint[]): void {
    const { inverse, determinant } = this;
    const pivot = direction[place];
    const sign = pivot < 0n ? -1n : 1n;
    this.inverse = inverse.map((row, i) =>
      row.map((entry, k) =>
        i === place
          ? sign * entry
          : (sign * (pivot * entry - direction[i] * inverse[place][k])) / determinant,
      ),
    );
    this.determinant = sign * pivot;
  }
}
