import { ebbsBandwidths } from "../../numerics/ebbs";
import { clamp, evenlySpaced } from "../../numerics/elementary";
import { NoAnswer } from "../../numerics/failure";
import {
  localFit,
  polynomialTerms,
  type LocalModel,
  type Observations,
} from "../../numerics/local-polynomial";
import { normalPdf } from "../../numerics/normal";
import { countBelow, median, sorted } from "../../numerics/statistics";
import type { Market, MergedQuote } from "../options/chain";
import { gridBetween, gridStep } from "./density-table";
import { estimateOfTable, type Expiry, type Fitted, type SmileTable } from "./estimate";
import { refuseFewStrikes, requoted, type Observation } from "./observations";
import { allowsArbitrage, impliedBySmile, withoutArbitrage, type Implied } from "./local-fit";
import { withTails } from "./tails";
import { deviationOf, pricingTargets } from "./targets";

export interface SmileSettings {
  /** Each local fit must be free of arbitrage. */
  constrained: boolean;
  /** In moneyness, or the scope in which EBBS chooses it. */
  bandwidth: number | "global" | "local";
}

/** Implied σ√T by moneyness. */
interface Smile extends Observations {
  strikes: Float64Array;
  deviation: number;
}

const FEWEST_STRIKES = 5;
/** A volatility whose error is a hundred times the least says nothing. */
const LEAST_WEIGHT = 1e-4;
const EBBS_POINTS = 21;
/** In standard deviations of the strikes. On a finer grid, noise makes an early minimum of the error. */
const CANDIDATES = Array.from({ length: 10 }, (_, j) => 0.45 * 1.4 ** j);
const ORDERS = [[0], [1], [2]];

function smileOf(quotes: MergedQuote[], market: Market): Smile {
  const { targets, deviation } = pricingTargets(quotes, market);
  const all = targets
    .filter(({ capOnly, value, strike }) => !capOnly && value < Math.min(1, strike))
    .map((target) => {
      const y = deviationOf(target);
      const vega = normalPdf(-Math.log(target.strike) / y + y / 2);
      return { x: target.strike, y, weight: (vega / target.noise) ** 2 };
    });
  const most = all.reduce((largest, { weight }) => Math.max(largest, weight), 0);
  const points = all.filter(({ weight }) => weight > LEAST_WEIGHT * most);
  return {
    x: [Float64Array.from(points, ({ x }) => x)],
    y: Float64Array.from(points, ({ y }) => y),
    weights: Float64Array.from(points, ({ weight }) => weight / most),
    strikes: Float64Array.from(new Set(points.map(({ x }) => x))),
    deviation,
  };
}

/** A global one is chosen where the mass lies, since the errors of the wings would outweigh it. */
function chooseBandwidth(
  smile: Smile,
  model: LocalModel,
  scope: "global" | "local",
): (moneyness: number) => number {
  const { strikes, deviation } = smile;
  const [first, last] = [strikes[0], strikes[strikes.length - 1]];
  const [from, to] = [-2, 2].map((k) => clamp(Math.exp(k * deviation), first, last));
  const axis =
    scope === "global" && to > from
      ? evenlySpaced(from, to, EBBS_POINTS)
      : evenlySpaced(first, last, EBBS_POINTS);
  const chosen = ebbsBandwidths(smile, model, [axis], { scope, candidates: CANDIDATES });
  if (!chosen)
    throw new NoAnswer('chain: too few quotes to choose a bandwidth. Give "bandwidth=".');
  const widths = chosen.bandwidths.map(([width]) => width);
  const { global, standardised } = chosen;
  if (global) return () => (global * widths[0]) / standardised[0];
  return (moneyness) => {
    const place = clamp((moneyness - first) / (axis[1] - first), 0, EBBS_POINTS - 1);
    const left = Math.min(Math.floor(place), EBBS_POINTS - 2);
    return widths[left] + (place - left) * (widths[left + 1] - widths[left]);
  };
}

/** A window is widened until it holds four strikes, and one on each side. */
function narrowestWindow(strikes: Float64Array, moneyness: number): number {
  const right = clamp(countBelow(strikes, moneyness), 1, strikes.length - 1);
  const near = strikes.subarray(Math.max(right - 4, 0), right + 4);
  const distances = sorted(near.map((strike) => Math.abs(strike - moneyness)));
  const fourth = distances[Math.min(3, near.length - 1)];
  return 1.25 * Math.max(fourth, strikes[right] - strikes[right - 1]);
}

interface LocalEstimate extends Implied {
  deviation: number;
  bandwidth: number;
  arbitrage: boolean;
}

/** The local quadratic smile of Rookley (1997), or with its constraints that of Benko et al. (2007). */
export function fitLocalSmile(
  expiry: Expiry,
  list: Observation[],
  settings: SmileSettings,
): Fitted {
  const { forward } = expiry;
  const { constrained, bandwidth: rule } = settings;
  const given = smileOf(expiry.quotes, expiry);
  refuseFewStrikes(given.strikes.length, FEWEST_STRIKES);
  const model: LocalModel = {
    terms: polynomialTerms(2, [2]),
    kernel: constrained ? "epanechnikov" : "quartic",
  };
  const chosen = typeof rule === "number" ? () => rule : chooseBandwidth(given, model, rule);
  const estimateAt = (smile: Smile, strike: number): LocalEstimate => {
    const moneyness = strike / forward;
    const bandwidth = Math.max(chosen(moneyness), narrowestWindow(smile.strikes, moneyness));
    const fit = localFit(smile, model, [moneyness], [bandwidth]);
    const free = Float64Array.from(ORDERS, (orders) => fit?.estimate(orders) ?? NaN);
    if (!fit || !(free[0] > 0)) {
      throw new NoAnswer(
        `chain: the smile has no positive fit at strike ${Number(strike.toPrecision(6))}. Check the quotes there, or give another "bandwidth=".`,
      );
    }
    const arbitrage = allowsArbitrage(moneyness, free);
    const point =
      constrained && arbitrage ? withoutArbitrage(moneyness, free, fit.inverseGram(ORDERS)) : free;
    const implied = impliedBySmile(moneyness, point);
    const density = (constrained ? Math.max(implied.density, 0) : implied.density) / forward;
    return { ...implied, density, deviation: point[0], bandwidth, arbitrage };
  };

  const [from, to] = [0, given.strikes.length - 1].map((i) =>
    Number((forward * given.strikes[i]).toPrecision(12)),
  );
  const strikes = gridBetween(from, to, gridStep(forward, given.deviation), 1200);
  const points = Array.from(strikes, (strike) => estimateAt(given, strike));
  const density = Float64Array.from(points, (point) => point.density);
  let mass = 0;
  const cdf = strikes.map((strike, i) => {
    if (i === 0) return 0;
    const middle = estimateAt(given, (strikes[i - 1] + strike) / 2).density;
    return (mass += ((strike - strikes[i - 1]) * (density[i - 1] + 4 * middle + density[i])) / 6);
  });
  const [first, last] = [points[0], points[points.length - 1]];
  const table = withTails(
    { strikes, density, cdf },
    [
      { mass: first.below, value: forward * first.put },
      { mass: last.above, value: forward * last.call },
    ],
    forward,
    given.deviation,
  );
  const sloped = !constrained && points.some(({ below, above }) => Math.min(below, above) < -1e-6);
  return {
    estimate: {
      ...estimateOfTable(table, expiry, given.deviation, [from, to]),
      smile: smileTable(expiry, strikes, points),
      bandwidth: median(strikes.map((strike) => chosen(strike / forward))),
      notes: sloped
        ? ["The fitted smile is so steep that a call or put spread has a negative price."]
        : [],
    },
    again(values, at) {
      const smile = smileOf(requoted(expiry, list, values), expiry);
      return at.map((strike) => estimateAt(smile, strike).density);
    },
  };
}

/** The greeks are those of calls, with a smile that moves with the spot. */
function smileTable(expiry: Expiry, strikes: Float64Array, points: LocalEstimate[]): SmileTable {
  const { forward, discount, spot, maturity } = expiry;
  return {
    strikes,
    volatility: strikes.map((_, i) => points[i].deviation / Math.sqrt(maturity)),
    bandwidth: strikes.map((_, i) => points[i].bandwidth),
    delta: strikes.map(
      (strike, i) => (discount * (forward * points[i].call + strike * points[i].above)) / spot,
    ),
    gamma: strikes.map((strike, i) => discount * (strike / spot) ** 2 * points[i].density),
  };
}
