import { clamp, evenlySpaced, roundStep } from "../../numerics/elementary";
import { CubicBasis, splineValue } from "../../numerics/spline";
import { countBelow, dot } from "../../numerics/statistics";
import { intrinsicValue, type Market, type Quote } from "../options/chain";
import type { DensityTable, Moments } from "./density-table";
import type { DensityEstimate, Expiry } from "./estimate";
import type { SplineDensity, SplineFit } from "./spline-density";
import { SplinePricer, type Candidate } from "./spline-pricer";
import { quotedRange } from "./targets";

/** The mass that the grid may leave out on each side. */
const NEGLIGIBLE = 1e-8;
const MOST_POINTS = 2001;

export function splineEstimate({ density, problem }: SplineFit, expiry: Expiry): DensityEstimate {
  const { deviation, freedom, outliers } = density;
  return {
    table: densityTable(density),
    moments: densityMoments(density),
    prices: densityPrices(density, expiry.quotes, expiry),
    quoted: quotedRange(problem.targets),
    deviation,
    freedom,
    outliers,
  };
}

export function pricedAt(
  density: SplineDensity,
  strikes: Float64Array,
): { pricer: SplinePricer } & Candidate {
  const relative = strikes.map((strike) => strike / density.forward);
  const pricer = new SplinePricer(new CubicBasis(density.knots), density.deviation, relative);
  const candidate = pricer.candidate(density.coefficients);
  if (!candidate) throw new Error("A fitted density lost its mean.");
  return { pricer, ...candidate };
}

/** Model prices of quotes that are ordered by strike. */
function densityPrices(density: SplineDensity, quotes: Quote[], market: Market): Float64Array {
  const { values } = pricedAt(
    density,
    Float64Array.from(quotes, ({ strike }) => strike),
  );
  const unit = market.forward * market.discount;
  return values.map((value, i) => unit * value + intrinsicValue(quotes[i], market));
}

export function densityMoments(density: SplineDensity): Moments {
  const { pricer, masses } = pricedAt(density, new Float64Array());
  const moment = (order: number): number =>
    dot(
      masses,
      pricer.gains.map((gain) => gain ** order),
    );
  const variance = moment(2);
  return {
    mean: density.forward * (1 + moment(1)),
    sd: density.forward * Math.sqrt(variance),
    skewness: moment(3) / variance ** 1.5,
    kurtosis: moment(4) / variance ** 2,
  };
}

function densityTable(density: SplineDensity): DensityTable {
  const { forward, deviation } = density;
  const strikes = strikeGrid(density);
  const { pricer, masses, coefficients } = pricedAt(density, strikes);
  const { basis, nodes } = pricer;
  const ks = strikes.map((strike) => Math.log(strike / forward) / deviation);
  const [from, to] = [basis.breaks[0], basis.breaks[basis.breaks.length - 1]];
  const cumulative = runningSum(masses);
  return {
    strikes,
    density: ks.map((k, i) =>
      k < from || k > to
        ? 0
        : Math.exp(splineValue(basis.at(k), coefficients)) / (deviation * strikes[i]),
    ),
    cdf: ks.map((k) => Math.min(1, cumulative[countBelow(nodes, k) - 1] ?? 0)),
  };
}

function runningSum(values: Float64Array): Float64Array {
  let total = 0;
  return values.map((value) => (total += value));
}

/** Round, even steps; or even ratios where the tails are too long for that. */
function strikeGrid(density: SplineDensity): Float64Array {
  const { forward, deviation } = density;
  const { pricer, masses } = pricedAt(density, new Float64Array());
  const { gains } = pricer;
  const priceAt = (node: number): number => forward * (1 + gains[clamp(node, 0, gains.length - 1)]);
  const below = runningSum(masses);
  const meanBelow = runningSum(masses.map((mass, n) => mass * (1 + gains[n])));
  const from = priceAt(countBelow(below, NEGLIGIBLE) - 1);
  const to = priceAt(countBelow(meanBelow, 1 - NEGLIGIBLE) + 1);
  const step = roundStep((deviation * priceAt(countBelow(below, 0.05))) / 15);
  const first = Math.max(1, Math.floor(from / step));
  const count = Math.ceil(to / step) - first + 1;
  const massLeftOut = below[countBelow(gains, (first * step) / forward - 1)];
  if (count > MOST_POINTS || massLeftOut > 100 * NEGLIGIBLE) {
    return evenlySpaced(Math.log(from), Math.log(to), MOST_POINTS).map(Math.exp);
  }
  return Float64Array.from({ length: count }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  );
}
