import type { Job } from "../../../numerics/job";
import { countBelow, sum } from "../../../numerics/statistics";
import { tailSize, type Risk } from "../../risk/measures";
import type { Book } from "./book";
import { quickChance } from "./chance-table";
import type { Scenarios } from "./scenarios";

// Euler's allocation: a loan's mean loss in the tail, and at the value at risk. A small loan defaults
// in few of those scenarios, so counting them is noisy. Instead each scenario is credited with the
// loan's chance of default in that economy, if the others' loss plus its own would reach the tail.

/** For each loan of the book. */
export interface Contributions {
  shortfall: Float64Array;
  shortfallError: Float64Array;
  valueAtRisk: Float64Array;
}

/** The value at risk is split over this share of the tail's scenarios on either side of it. */
const WINDOW = 0.25;
/** A loan is small up to this share of the mean excess over the value at risk. */
const SMALL = 0.5;
/** Equal sums of losses can round differently. */
const ROUNDING = 1e-11;

interface Weights {
  /** No lower loss has any weight. */
  least: number;
  /** One beyond the value at risk, and at it the share that fills the tail. */
  inTail: (loss: number) => number;
  nearEdge: (loss: number) => number;
}

function weightsOf(ascending: Float64Array, { valueAtRisk, level }: Risk): Weights {
  const draws = ascending.length;
  const slack = ROUNDING * valueAtRisk;
  const [low, high] = [valueAtRisk - slack, valueAtRisk + slack];
  const upToEdge = countBelow(ascending, high, true);
  const atEdge = Math.max(upToEdge - draws * level, 0) / (upToEdge - countBelow(ascending, low));
  const size = tailSize(draws, level);
  const reach = Math.min(Math.floor(WINDOW * size), draws - size);
  const from = ascending[draws - size - reach] - slack;
  const to = ascending[draws - size + reach] + slack;
  return {
    least: from,
    inTail: (loss) => (loss > high ? 1 : loss >= low ? atEdge : 0),
    nearEdge: (loss) => (loss >= from && loss <= to ? 1 : 0),
  };
}

/** Sums over the scenarios, for each loan in the order of the scenarios. */
class Sums {
  /** Its loss, weighted for the tail and for the window, as it fell. */
  readonly countedTail: Float64Array;
  readonly countedEdge: Float64Array;
  /** The same, for a small loan from its chances. */
  readonly tail: Float64Array;
  readonly edge: Float64Array;
  /** For the error: the squares of the terms of `tail`, and their products with the weight. */
  readonly squares: Float64Array;
  readonly products: Float64Array;
  weightSquares = 0;
  nearEdge = 0;

  constructor(size: number) {
    [this.countedTail, this.countedEdge, this.tail, this.edge, this.squares, this.products] =
      Array.from({ length: 6 }, () => new Float64Array(size));
  }
}

function replay(
  book: Book,
  scenarios: Scenarios,
  totals: Float64Array,
  { least, inTail, nearEdge }: Weights,
  small: number,
  job: Job,
): Sums {
  const { order, thresholds, loadings, losses, factors } = scenarios;
  const sectors = Int32Array.from(order, (i) => book.loans[i].sector);
  const counts = Int32Array.from(order, (i) => book.loans[i].count);
  const reach = losses.reduce((most, loss) => (loss <= small ? Math.max(most, loss) : most), 0);
  const defaults = new Int32Array(order.length);
  const sums = new Sums(order.length);
  const { countedTail, countedEdge, tail, edge, squares, products } = sums;
  for (let scenario = 0; scenario < totals.length; scenario++) {
    if (scenario % 1000 === 0) job.progress(scenario / totals.length, "Splitting the risk");
    const total = totals[scenario];
    if (total + reach < least) continue;
    scenarios.play(scenario, defaults.fill(0));
    const { scale } = scenarios;
    const weight = inTail(total);
    const near = nearEdge(total);
    sums.weightSquares += weight * weight;
    sums.nearEdge += near;
    for (let k = 0; k < order.length; k++) {
      const loss = losses[k];
      const fallen = defaults[k];
      let ofTail = fallen * loss * weight;
      let ofEdge = fallen * loss * near;
      if (fallen > 0) {
        countedTail[k] += ofTail;
        countedEdge[k] += ofEdge;
      }
      if (loss <= small) {
        const chance = quickChance(thresholds[k] * scale - loadings[k] * factors[sectors[k]]);
        const standing = (counts[k] - fallen) * loss;
        ofTail = chance * (ofTail + standing * inTail(total + loss));
        ofEdge = chance * (ofEdge + standing * nearEdge(total + loss));
      }
      tail[k] += ofTail;
      edge[k] += ofEdge;
      squares[k] += ofTail * ofTail;
      products[k] += ofTail * weight;
    }
  }
  return sums;
}

/** `totals` are the scenarios' losses in their own order. Each kind of part adds up to its measure. */
export function riskContributions(
  book: Book,
  scenarios: Scenarios,
  { totals, ascending }: { totals: Float64Array; ascending: Float64Array },
  risk: Risk,
  job: Job,
): Contributions {
  const { order, losses } = scenarios;
  const small = SMALL * (risk.shortfall - risk.valueAtRisk);
  const sums = replay(book, scenarios, totals, weightsOf(ascending, risk), small, job);
  // The small loans together keep what they lost, and only share it out by their chances.
  const sharedOut = (expected: Float64Array, counted: Float64Array): Float64Array => {
    const ofSmall = (terms: Float64Array): number =>
      terms.reduce((total, term, k) => (losses[k] <= small ? total + term : total), 0);
    const ratio = ofSmall(counted) / ofSmall(expected) || 0;
    return expected.map((term, k) => (losses[k] <= small ? ratio * term : term));
  };
  const tailDraws = totals.length * (1 - risk.level);
  const shortfall = sharedOut(sums.tail, sums.countedTail).map((term) => term / tailDraws);
  const atEdge = sharedOut(sums.edge, sums.countedEdge).map((term) => term / sums.nearEdge);
  const toMeasure = risk.valueAtRisk / sum(atEdge) || 0;
  const shortfallError = atEdge.map((edge, k) => {
    // The edge of the tail is estimated too, which takes off the loan's mean loss there.
    const squares = sums.squares[k] - 2 * edge * sums.products[k] + edge ** 2 * sums.weightSquares;
    const total = sums.tail[k] - edge * tailDraws;
    return Math.sqrt(Math.max(squares - total ** 2 / totals.length, 0)) / tailDraws;
  });
  const inBookOrder = (values: Float64Array): Float64Array => {
    const placed = new Float64Array(book.loans.length);
    order.forEach((i, k) => (placed[i] = values[k]));
    return placed;
  };
  return {
    shortfall: inBookOrder(shortfall),
    shortfallError: inBookOrder(shortfallError),
    valueAtRisk: inBookOrder(atEdge.map((part) => part * toMeasure)),
  };
}
