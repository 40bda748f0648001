import { Basis, type Solved } from "./basis";
import { HeadStart } from "./head-start";
import type { Space } from "./loops";
import { GAINFUL, Pricing } from "./pricing";
import { LostAccuracy, relativeCost, uneven, type Pivoter, type Programme } from "./programme";

// Each tolerance is a share of the terms of the sum that it judges, so none depends on units.
const PIVOT = 1e-12;
const FEASIBLE = 1e-13;
const CERTIFIED = 1e-12;
const RESIDUAL = 1e-14;
const NEAR_TIE = 1e-6;
/** How far a minimum may magnify those tolerances. It counts as at least 1 in size. */
const CONDITION = 2e3;

/** The revised simplex method in floating point. It checks each answer, and throws if in doubt. */
export class FloatingPivoter implements Pivoter {
  /** Whether every step refines its solutions, and not only the last. */
  private careful = false;
  private space!: Space;
  private pricing!: Pricing;

  private readonly basis: Basis;
  private readonly headStart: HeadStart;
  private readonly work: Float64Array;
  private readonly primal: Solved;
  private readonly dual: Solved;
  private readonly direction: Solved;
  /**
   * An infinitesimal addition to the basic values, which breaks ties (Wolfe 1963). Without it the
   * method wanders long at a corner where many of them are zero.
   */
  private readonly tilt: Float64Array;
  private readonly shares: Float64Array;
  private readonly rates: Float64Array;
  private seekingFeasible = false;

  constructor(private readonly programme: Programme) {
    const { rows, values, duals } = programme;
    this.basis = new Basis(rows);
    this.work = new Float64Array(rows);
    this.tilt = new Float64Array(rows);
    this.shares = this.tilt.map((_, i) => uneven(i));
    this.headStart = new HeadStart(programme, this.basis, this.tilt, this.shares);
    this.rates = new Float64Array(rows);
    this.primal = { values, scales: new Float64Array(rows) };
    this.dual = { values: duals, scales: new Float64Array(rows) };
    this.direction = { values: new Float64Array(rows), scales: new Float64Array(rows) };
  }

  /** Comes before each run of steps. */
  prepare(space: Space, careful: boolean): void {
    this.space = space;
    this.careful = careful;
  }

  findFeasible(): boolean {
    const { rows, right } = this.programme;
    for (let i = 0; i < rows; i++) this.work[i] = right[i] < 0 ? -1 : 1;
    this.basis.reset(this.work);
    this.pricing = new Pricing(this.programme, this.space);
    this.seekingFeasible = true;
    this.iterate();
    const feasible = this.isFeasible();
    if (feasible) this.checkPrimal();
    else this.checkInfeasible();
    this.seekingFeasible = false;
    return feasible;
  }

  minimise(): boolean {
    const { rows, basic, values } = this.programme;
    this.iterate();
    const sensitivity = this.checkPrimal();
    this.checkDual();
    let minimum = 0;
    for (let i = 0; i < rows; i++) minimum += this.costOf(basic[i]) * values[i];
    if (!(sensitivity <= CONDITION * Math.max(1, Math.abs(minimum)))) throw new LostAccuracy();
    return true;
  }

  barCostly(): void {
    const { programme, dual } = this;
    const { rows, count, barred, costs, duals } = programme;
    // A slack's reduced cost is its dual alone, so noise in place of a zero would bar it.
    this.solveDuals(true);
    for (let i = 0; i < rows; i++) if (Math.abs(duals[i]) <= GAINFUL * dual.scales[i]) duals[i] = 0;
    this.checkDual();
    for (let j = 0; j < count; j++) {
      const cost = barred[j] ? 0 : relativeCost(programme, j, costs[j]);
      // Among near ties, a gain too small to matter to the minimum can lead to another face.
      if (cost < -RESIDUAL || (cost > GAINFUL && cost < NEAR_TIE)) throw new LostAccuracy();
      if (cost > GAINFUL) barred[j] = 1;
    }
  }

  /** Valid until `work` is used again. */
  private basicCosts(): Float64Array {
    const { rows, basic } = this.programme;
    for (let i = 0; i < rows; i++) this.work[i] = this.costOf(basic[i]);
    return this.work;
  }

  private solveDuals(refined: boolean): void {
    this.basis.solveTransposed(this.basicCosts(), this.dual, refined);
  }

  /** A change to a quick step must be made in simd/simplex.ts too. */
  private iterate(): void {
    const { basis, work, direction, primal, tilt, shares, pricing, headStart, careful } = this;
    const { rows, basic, columns, right } = this.programme;
    pricing.refresh();
    const most = 1000 + 100 * rows;
    const ahead = careful
      ? 0
      : headStart.run(pricing, this.basicCosts(), this.seekingFeasible, most);
    for (let step = ahead, stalled = ahead > 0 && headStart.stalled; step < most; step++) {
      basis.solve(right, primal, careful);
      if (this.seekingFeasible && this.isFeasible()) return;
      this.solveDuals(careful);
      const entering = pricing.entering();
      if (entering < 0) return;
      for (let i = 0; i < rows; i++) work[i] = columns[entering * rows + i];
      basis.solve(work, direction, careful);
      if (!stalled) for (let i = 0; i < rows; i++) tilt[i] = (primal.scales[i] || 1) * shares[i];
      const place = this.ratioTest();
      // Only exact arithmetic may call a programme unbounded.
      if (place < 0) break;
      stalled = basic[place] >= 0 && primal.values[place] <= FEASIBLE * primal.scales[place];
      if (stalled) this.moveTilt(place);
      basis.exchange(place, work, direction.values);
      basic[place] = entering;
    }
    throw new LostAccuracy();
  }

  private moveTilt(place: number): void {
    const { tilt, direction } = this;
    const length = tilt[place] / direction.values[place];
    for (let i = 0; i < tilt.length; i++) tilt[i] -= length * direction.values[i];
    tilt[place] = length;
  }

  private costOf(variable: number): number {
    const { costs, right } = this.programme;
    if (variable >= 0) return costs[variable];
    return this.seekingFeasible ? 1 / (Math.abs(right[-1 - variable]) || 1) : 0;
  }

  private isFeasible(): boolean {
    const { rows, basic } = this.programme;
    const { values, scales } = this.primal;
    for (let i = 0; i < rows; i++) {
      if (basic[i] < 0 && values[i] > FEASIBLE * scales[i]) return false;
    }
    return true;
  }

  /** How fast a place of the basis nears its bound, or 0 if that is too slow to pivot on. */
  private rate(place: number): number {
    const value = this.direction.values[place];
    // An artificial variable that is left in the basis must stay at zero.
    const rate = this.programme.basic[place] < 0 && !this.seekingFeasible ? Math.abs(value) : value;
    return rate > PIVOT * this.direction.scales[place] ? rate : 0;
  }

  /** Harris's (1973) two passes: among near ties, the place that the tilt empties first. */
  private ratioTest(): number {
    const { rows } = this.programme;
    const { values, scales } = this.primal;
    const { rates } = this;
    let limit = Infinity;
    for (let i = 0; i < rows; i++) {
      const rate = (rates[i] = this.rate(i));
      if (rate > 0) limit = Math.min(limit, (Math.max(values[i], 0) + FEASIBLE * scales[i]) / rate);
    }
    let place = -1;
    let best = -Infinity;
    for (let i = 0; i < rows; i++) {
      const rate = rates[i];
      if (rate === 0 || values[i] / rate > limit) continue;
      const merit = -this.tilt[i] / rate;
      if (merit <= best) continue;
      best = merit;
      place = i;
    }
    return place;
  }

  /**
   * The point as it is handed out, with nothing negative or artificial, must meet every row.
   * Returns how strongly the minimum answers to relative changes in the rows.
   */
  private checkPrimal(): number {
    const { rows, basic, values, columns, right, duals } = this.programme;
    this.basis.solve(right, this.primal, true);
    for (let i = 0; i < rows; i++) if (basic[i] < 0 || values[i] < 0) values[i] = 0;
    let sensitivity = 0;
    for (let k = 0; k < rows; k++) {
      let left = right[k];
      let terms = Math.abs(left);
      for (let i = 0; i < rows; i++) {
        const term = basic[i] < 0 ? 0 : columns[basic[i] * rows + k] * values[i];
        left -= term;
        terms += Math.abs(term);
      }
      if (!(Math.abs(left) <= RESIDUAL * terms)) throw new LostAccuracy();
      sensitivity += Math.abs(duals[k]) * terms;
    }
    return sensitivity;
  }

  /** Pricing has cleared the other columns, so this closes the gap between primal and dual. */
  private checkDual(): void {
    const { programme } = this;
    for (let i = 0; i < programme.rows; i++) {
      const variable = programme.basic[i];
      const cost = variable < 0 ? 0 : relativeCost(programme, variable, programme.costs[variable]);
      if (!(Math.abs(cost) <= CERTIFIED)) throw new LostAccuracy();
    }
  }

  /** By Farkas's lemma, the duals must part the right-hand side from every column. */
  private checkInfeasible(): void {
    const { rows, right, duals } = this.programme;
    this.checkDual();
    let margin = 0;
    let terms = 0;
    for (let k = 0; k < rows; k++) {
      margin += duals[k] * right[k];
      terms += Math.abs(duals[k] * right[k]);
    }
    if (!(margin > CONDITION * CERTIFIED * terms)) throw new LostAccuracy();
  }
}
