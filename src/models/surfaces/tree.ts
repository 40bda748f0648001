import { NoAnswer } from "../../numerics/failure";
import { unwatched, type Job } from "../../numerics/job";
import { blackScholesPrice, type OptionSign } from "../options/black-scholes";
import { binomialPrice } from "./tree-binomial";
import { nextPrices } from "./tree-level";

export const TREE_METHODS = ["barle_cakici", "derman_kani"] as const;
export type TreeMethod = (typeof TREE_METHODS)[number];

export interface TreeMarket {
  /** At maturity zero it is the spot. */
  forward(maturity: number): number;
  discount(maturity: number): number;
  /** The implied volatility. It must be positive, also far beyond the quotes. */
  volatility(strike: number, maturity: number): number;
}

export interface TreeLevel {
  time: number;
  discount: number;
  /** Ascending. */
  prices: Float64Array;
  /** Of reaching each node. Times the discount factor, these are the Arrow-Debreu prices. */
  probabilities: Float64Array;
  /** 1 where the smile asked for a node that allows arbitrage, and another took its place. */
  overridden: Uint8Array;
  /** The probability of going up from each node. Empty at the last level. */
  up: Float64Array;
}

export interface TreeSettings {
  method: TreeMethod;
  maturity: number;
  steps: number;
}

/**
 * The implied binomial tree of Derman and Kani (1994) or of Barle and Cakici (1998), after Härdle
 * and Zheng (2002), whose (7.13) and (7.14) are misprinted. Returns its steps + 1 levels.
 */
export function impliedTree(
  market: TreeMarket,
  { method, maturity, steps }: TreeSettings,
  job: Job = unwatched,
): TreeLevel[] {
  const spot = market.forward(0);
  const levels = [levelAt(market, 0, Float64Array.of(spot), Float64Array.of(1), new Uint8Array(1))];
  for (let step = 1; step <= steps; step++) {
    const last = levels[step - 1];
    const time = (maturity * step) / steps;
    const forward = market.forward(time);
    const growth = forward / market.forward(last.time);
    const forwards = last.prices.map((price) => price * growth);
    const onForwards = method === "barle_cakici";
    const value = (type: OptionSign, strike: number): number => {
      const volatility = market.volatility(strike, time);
      if (!(volatility > 0))
        throw new NoAnswer(`The smile has no positive volatility at strike ${strike}.`);
      const contract = { type, strike, maturity: time, rate: 0, dividend: 0 };
      return onForwards
        ? blackScholesPrice({ ...contract, spot: forward }, volatility)
        : binomialPrice({ ...contract, spot, forward }, volatility, step);
    };
    const { prices, overridden } = nextPrices({
      forwards,
      probabilities: last.probabilities,
      strikes: onForwards ? forwards : last.prices,
      centre: onForwards ? forward : spot,
      keepsSpacing: !onForwards,
      value,
    });
    last.up = forwards.map((mean, i) => (mean - prices[i]) / (prices[i + 1] - prices[i]));
    if (!last.up.every((p) => p >= 0 && p <= 1))
      throw new NoAnswer(`steps: the tree breaks down at step ${step}. Use fewer steps.`);
    levels.push(levelAt(market, time, prices, carriedForward(last), overridden));
    job.progress((step / steps) ** 2, "Growing the tree");
  }
  return levels;
}

function levelAt(
  market: TreeMarket,
  time: number,
  prices: Float64Array,
  probabilities: Float64Array,
  overridden: Uint8Array,
): TreeLevel {
  const discount = market.discount(time);
  return { time, discount, prices, probabilities, overridden, up: new Float64Array() };
}

function carriedForward({ probabilities, up }: TreeLevel): Float64Array {
  const next = new Float64Array(up.length + 1);
  up.forEach((p, i) => {
    next[i] += probabilities[i] * (1 - p);
    next[i + 1] += probabilities[i] * p;
  });
  return next;
}

/** The annual volatility of the step from each node of a level to the next level. */
export function treeLocalVolatilities(level: TreeLevel, next: TreeLevel): Float64Array {
  return level.up.map(
    (p, i) =>
      Math.sqrt((p * (1 - p)) / (next.time - level.time)) *
      Math.log(next.prices[i + 1] / next.prices[i]),
  );
}

/** The undiscounted price of a European option that expires at a level. */
export function treeValue(level: TreeLevel, type: OptionSign, strike: number): number {
  return level.prices.reduce(
    (total, price, i) => total + level.probabilities[i] * Math.max(type * (price - strike), 0),
    0,
  );
}

/**
 * Spreads each node's probability over a triangle that reaches its neighbours, with a further node
 * at each end. The density is linear between the strikes, and its mass is one.
 */
export function treeDensity({
  prices,
  probabilities,
}: TreeLevel): Record<"strikes" | "density" | "cdf", Float64Array> {
  const last = prices.length - 1;
  const beyond = (end: number, inner: number): number => prices[end] ** 2 / prices[inner];
  const strikes = Float64Array.of(beyond(0, 1), ...prices, beyond(last, last - 1));
  const heights = probabilities.map((mass, i) => (2 * mass) / (strikes[i + 2] - strikes[i]));
  const density = Float64Array.of(0, ...heights, 0);
  let total = 0;
  const cdf = strikes.map((strike, i) => {
    if (i > 0) total += ((density[i - 1] + density[i]) * (strike - strikes[i - 1])) / 2;
    return Math.min(total, 1);
  });
  return { strikes, density, cdf };
}
