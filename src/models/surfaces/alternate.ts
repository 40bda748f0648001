import { cholesky } from "../../numerics/cholesky";
import { Extrapolation } from "../../numerics/extrapolation";
import { NoAnswer } from "../../numerics/failure";
import { transposeChain, type SparseChain } from "../../numerics/sparse";
import { withProducts, type Product } from "../../numerics/sparse-product";
import { sum } from "../../numerics/statistics";
import { basisSize, type Factors } from "./basis";
import { packed, type Design } from "./design";
import { dailyLoadings, priorWeight, substitute, type DailyLoadings } from "./loadings";

/** How strongly loadings are drawn to their mean, and functions to their neighbouring values. */
export interface Shrinkage {
  noise: number;
  stiffness: number;
}

export interface Stopping {
  /** On the relative change of the criterion in a cycle. */
  tolerance: number;
  cycles: number;
  /** Gives up once the criterion, at its present pace, would not get below this in time. */
  rival?: number;
  /** Whether to leap along the path of the cycles, which near a minimum can be hundreds long. */
  leaps?: boolean;
}

export interface Solution extends DailyLoadings {
  factors: Factors;
  cycles: number;
  converged: boolean;
}

export type Start = Pick<Solution, "loadings"> & Partial<Pick<Solution, "doubt" | "factors">>;

type SumName = "gram" | "cross" | "gramByPair" | "crossByElement";
type Times = Record<SumName, Product>;

/** The first cycles say little about the pace of the later ones. */
const GRACE = 10;
/** The criterion leaves out the functions' roughness, so it may rise a little toward the solution. */
const LEAP_SLACK = 1e-4;
/** After so many cycles the plain ones, which are slow but sure, finish alone. */
const LAST_LEAP = 300;

/**
 * The alternating least squares of Fengler, Härdle and Mammen (2007). With a prior on the loadings
 * it is the EM algorithm of a factor model, whose prior is estimated anew in each cycle.
 */
export class Alternation {
  private readonly sums: Record<SumName, SparseChain>;
  /** Each day's share in the prior. */
  private readonly shares: Float64Array;

  constructor(readonly design: Design) {
    const { gram, cross } = design;
    const [gramByPair, crossByElement] = [transposeChain(gram), transposeChain(cross)];
    this.sums = { gram, cross, gramByPair, crossByElement };
    const weights = Float64Array.from(design.counts, (quotes) => priorWeight(1, quotes));
    const total = sum(weights);
    this.shares = weights.map((weight) => weight / total);
  }

  run(start: Start, shrinkage: Shrinkage, stopping: Stopping): Solution {
    return this.withTimes(start, (times) => this.cycle(times, start, shrinkage, stopping));
  }

  /** One more cycle, in which the places without quotes settle too. */
  settle(solution: Solution, shrinkage: Shrinkage): Solution {
    return this.withTimes(solution, (times) => {
      const factors = this.fitFunctions(times, solution.factors, solution, shrinkage, true);
      const days = dailyLoadings(this.design, times, factors, shrinkage.noise);
      return { ...solution, factors, ...days };
    });
  }

  private withTimes({ loadings }: Start, use: (times: Times) => Solution): Solution {
    const count = loadings.length / this.design.counts.length;
    return withProducts(this.sums, packed(count + 1, 0), use);
  }

  private cycle(times: Times, start: Start, shrinkage: Shrinkage, stopping: Stopping): Solution {
    const { design } = this;
    const count = start.loadings.length / design.counts.length;
    let factors = start.factors ?? this.flatFactors(times, count);
    let days: DailyLoadings = {
      loadings: start.loadings,
      doubt: start.doubt ?? new Float64Array(start.loadings.length * count),
      criterion: Infinity,
    };
    // Below this, changes are the rounding of sums of squares.
    const rounding = 1e-13 * sum(design.squares);
    let [cycles, calm] = [0, 0];
    const extrapolation = new Extrapolation();
    const leapTo = (coefficients: Float64Array): boolean => {
      const there = dailyLoadings(design, times, { ...factors, coefficients }, shrinkage.noise);
      if (!(there.criterion < days.criterion * (1 + LEAP_SLACK))) return false;
      [factors, days] = [{ ...factors, coefficients }, there];
      return true;
    };
    while (calm < 2 && cycles < stopping.cycles) {
      factors = this.standardise(this.fitFunctions(times, factors, days, shrinkage), days);
      const previous = days.criterion;
      days = dailyLoadings(design, times, factors, shrinkage.noise);
      const small =
        Math.abs(previous - days.criterion) <= stopping.tolerance * days.criterion + rounding;
      calm = small ? calm + 1 : 0;
      cycles++;
      const reach = days.criterion - (previous - days.criterion) * (stopping.cycles - cycles);
      if (cycles >= GRACE && reach > (stopping.rival ?? Infinity)) break;
      if (stopping.leaps && !small && cycles < LAST_LEAP)
        extrapolation.follow(factors.coefficients, leapTo);
    }
    return { ...days, factors, cycles, converged: calm === 2 };
  }

  private flatFactors(times: Times, count: number): Factors {
    const { basis, counts } = this.design;
    const ones = new Float64Array(basisSize(basis)).fill(1);
    const level = sum(times.cross(ones, 1)) / sum(counts);
    const coefficients = new Float64Array(basisSize(basis) * (count + 1));
    for (let at = 0; at < coefficients.length; at += count + 1) coefficients[at] = level;
    return { basis, count, coefficients };
  }

  /** Equations (13) to (15). */
  private fitFunctions(
    times: Times,
    old: Factors,
    { loadings, doubt }: DailyLoadings,
    { stiffness }: Shrinkage,
    thorough = false,
  ): Factors {
    const { count } = old;
    const size = count + 1;
    const days = this.design.counts.length;
    const extended = new Float64Array(days * size);
    const moments = new Float64Array(days * packed(size, 0));
    for (let day = 0, at = 0; day < days; day++) {
      const row = day * size;
      for (let l = 0; l < size; l++) {
        extended[row + l] = l === 0 ? 1 : loadings[day * count + l - 1];
        for (let k = 0; k <= l; k++) {
          const open = k === 0 ? 0 : doubt[(day * count + l - 1) * count + k - 1];
          moments[at++] = extended[row + l] * extended[row + k] + open;
        }
      }
    }
    const blocks = times.gramByPair(moments, packed(size, 0));
    const right = times.crossByElement(extended, size);
    const coefficients = old.coefficients.slice();
    this.design.solve({ size, blocks, right, stiffness, thorough }, coefficients);
    return { basis: this.design.basis, count, coefficients };
  }

  /** Moves the loadings' mean and covariance into the functions, so the prior stays standard. */
  private standardise(factors: Factors, { loadings, doubt }: DailyLoadings): Factors {
    const { count } = factors;
    const { shares } = this;
    const shift = new Float64Array(count);
    const covariance = new Float64Array(count * count);
    for (let day = 0; day < shares.length; day++) {
      for (let l = 0; l < count; l++) shift[l] += shares[day] * loadings[day * count + l];
    }
    for (let day = 0; day < shares.length; day++) {
      const row = day * count;
      for (let l = 0; l < count; l++) {
        for (let k = 0; k <= l; k++) {
          const product = (loadings[row + l] - shift[l]) * (loadings[row + k] - shift[k]);
          covariance[l * count + k] += shares[day] * (product + doubt[(row + l) * count + k]);
        }
      }
    }
    const matrix = cholesky(covariance, count);
    if (!matrix) throw tooManyFactors(count);
    return substitute(factors, { shift, matrix });
  }
}

export function tooManyFactors(count: number): NoAnswer {
  return new NoAnswer(
    count === 1
      ? "quotes: the surface does not move from day to day, so it has no factors."
      : `factors: the surface does not move in ${count} independent ways. Ask for fewer factors.`,
  );
}
