import { NoAnswer } from "../../numerics/failure";
import { mean, sorted, sum } from "../../numerics/statistics";
import { curveWeights, discountFactor, paymentsOf, type Bond, type Compounding } from "./bonds";
import type { Scenarios } from "./historical";

// Historical simulation of bonds, after Frisch and Knöchlein (2002), sections 3.4 and 3.5.

export const RISK_FACTORS = [
  "yield",
  "benchmark",
  "spread",
  "simultaneous",
  "conservative",
] as const;
export type RiskFactor = (typeof RISK_FACTORS)[number];
type Curve = "yield" | "benchmark" | "spread";

export interface Curves {
  /** In years, ascending. */
  maturities: number[];
  /** For each maturity, its history from the oldest row on. */
  yields: Float64Array[];
  benchmark: Float64Array[];
}

export interface SpreadSettings {
  /** The number of scenarios. */
  window: number;
  horizon: number;
  relative: boolean;
  /** The decay of the EWMA by which changes are rescaled, or undefined to take them as they were. */
  lambda: number | undefined;
  zeroMean: boolean;
  compounding: Compounding;
}

/** The volatility by which the oldest scenario is rescaled rests on at least this many changes. */
const FEWEST_IN_VOLATILITY = 30;

/** The rows that a simulation needs besides one for each scenario. */
export function extraRows({ horizon, lambda }: Pick<SpreadSettings, "horizon" | "lambda">): number {
  return lambda === undefined ? horizon : 2 * horizon + FEWEST_IN_VOLATILITY - 1;
}

/** One point of one curve over time. */
class Factor {
  /** Over the horizon, by the row in which each ends. */
  private readonly changes: Float64Array;
  private readonly volatilities: (number | undefined)[];

  constructor(
    private readonly name: string,
    readonly levels: Float64Array,
    private readonly settings: SpreadSettings,
  ) {
    this.volatilities = new Array<undefined>(levels.length);
    this.changes = levels.map((level, row) => {
      const before = levels[row - settings.horizon];
      if (!settings.relative) return level - before;
      return level > 0 && before > 0 ? level / before - 1 : NaN;
    });
  }

  /** (3.10), over as many earlier changes as there are, up to the window. */
  private volatility(row: number, lambda: number): number {
    const { window, horizon } = this.settings;
    let [total, weights] = [0, 0];
    for (let k = 0, weight = 1; k < window && row - k >= horizon && weight > 1e-17; k++) {
      total += weight * this.changes[row - k] ** 2;
      weights += weight;
      weight *= lambda;
    }
    return Math.sqrt(total / weights);
  }

  /** How far the level moves from this row in each scenario, oldest first. */
  moves(row: number): Float64Array {
    const { window, horizon, lambda, zeroMean, relative } = this.settings;
    const first = row - window + 1;
    const moves = this.changes.slice(first, row + 1);
    if (lambda !== undefined) {
      const at = (when: number): number =>
        (this.volatilities[when] ??= this.volatility(when, lambda));
      for (let k = 0; k < window; k++) {
        if (moves[k] === 0) continue;
        const scale = at(row) / at(first + k - horizon);
        if (scale > 1000) {
          throw new NoAnswer(
            `volatility: the ${this.name} stands still for so long that its volatility falls to nothing. Use "volatility=constant".`,
          );
        }
        moves[k] *= scale;
      }
    }
    const centre = mean(moves);
    if (Number.isNaN(centre)) {
      throw new NoAnswer(
        `changes: the ${this.name} is zero or negative in the rows used, so it has no relative changes. Add "changes=absolute".`,
      );
    }
    const unit = relative ? this.levels[row] : 1;
    return moves.map((move) => unit * (zeroMean ? move - centre : move));
  }
}

/** Bonds on a row of the history, and how many years before the latest row that is for them. */
export interface BondDay {
  bonds: Bond[];
  row: number;
  yearsAgo: number;
}

export class SpreadSimulation {
  private readonly factors: Record<Curve, Factor[]>;

  constructor(
    private readonly curves: Curves,
    private readonly settings: SpreadSettings,
  ) {
    const { maturities, yields, benchmark } = curves;
    const factorsOf = (curve: Curve, levels: Float64Array[]): Factor[] =>
      levels.map(
        (history, j) =>
          new Factor(`${Number(maturities[j].toPrecision(3))}-year ${curve}`, history, settings),
      );
    const spreads = yields.map((history, j) => history.map((y, row) => y - benchmark[j][row]));
    this.factors = {
      yield: factorsOf("yield", yields),
      benchmark: factorsOf("benchmark", benchmark),
      spread: factorsOf("spread", spreads),
    };
  }

  private yieldAt(row: number, time: number): number {
    const { maturities, yields } = this.curves;
    return sum(curveWeights(maturities, time).map(([j, weight]) => weight * yields[j][row]));
  }

  values({ bonds, row, yearsAgo }: BondDay): number[] {
    const { compounding } = this.settings;
    return bonds.map((bond) =>
      sum(
        paymentsOf(bond, yearsAgo).map(
          ({ time, amount }) => amount * discountFactor(this.yieldAt(row, time), time, compounding),
        ),
      ),
    );
  }

  /** Each bond's loss under each of `count` moves of the curve's points. Maturities do not shorten. */
  private revalue(
    day: BondDay,
    count: number,
    movesOf: (point: number) => Float64Array,
  ): Scenarios {
    const { compounding } = this.settings;
    const moves: (Float64Array | undefined)[] = [];
    const total = new Float64Array(count);
    const rates = new Float64Array(count);
    const byAsset = day.bonds.map((bond) => {
      const losses = new Float64Array(count);
      for (const { time, amount } of paymentsOf(bond, day.yearsAgo)) {
        const rate = this.yieldAt(day.row, time);
        rates.fill(rate);
        for (const [j, weight] of curveWeights(this.curves.maturities, time)) {
          const move = (moves[j] ??= movesOf(j));
          for (let k = 0; k < count; k++) rates[k] += weight * move[k];
        }
        const now = discountFactor(rate, time, compounding);
        for (let k = 0; k < count; k++)
          losses[k] += amount * (now - discountFactor(rates[k], time, compounding));
      }
      for (let k = 0; k < count; k++) total[k] += losses[k];
      return losses;
    });
    if (total.every(Number.isFinite)) return { byAsset, total };
    throw new NoAnswer('changes: a scenario takes a yield below −100%. Try "changes=absolute".');
  }

  /** One set of scenarios, or for the conservative approach two, whose ordered losses are added. */
  scenarios(day: BondDay, factor: RiskFactor): Scenarios[] {
    if (factor === "conservative")
      return [...this.scenarios(day, "benchmark"), ...this.scenarios(day, "spread")];
    const movesOf = (j: number): Float64Array => {
      if (factor !== "simultaneous") return this.factors[factor][j].moves(day.row);
      const spread = this.factors.spread[j].moves(day.row);
      return this.factors.benchmark[j].moves(day.row).map((move, k) => move + spread[k]);
    };
    return [this.revalue(day, this.settings.window, movesOf)];
  }

  /** The mark-to-model loss (3.23) over the horizon, from the factors that are simulated. */
  realisedLoss(day: BondDay, factor: RiskFactor): number {
    const factors = this.factors[factor === "benchmark" || factor === "spread" ? factor : "yield"];
    const movesOf = (j: number): Float64Array => {
      const { levels } = factors[j];
      return Float64Array.of(levels[day.row + this.settings.horizon] - levels[day.row]);
    };
    return this.revalue(day, 1, movesOf).total[0];
  }
}

export function ascendingLosses(sets: Scenarios[]): Float64Array {
  return sets
    .map(({ total }) => sorted(total))
    .reduce((all, losses) => all.map((loss, k) => loss + losses[k]));
}
