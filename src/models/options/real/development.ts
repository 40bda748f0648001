import { bracketOf, findRoot } from "../../../numerics/roots";

// Land as a perpetual option to build, after Brenner, Schulz and Härdle, equations (3) to (8).

export interface Site {
  /** The yearly net income of the building, were it there now. */
  income: number;
  cost: number;
  /** The income over the building's value. */
  capRate: number;
  rate: number;
  volatility: number;
}

export interface Development {
  value: number;
  /** The income from which building beats waiting. */
  trigger: number;
  alpha: number;
}

type Terms = Omit<Site, "volatility">;

export function residualValue({ income, cost, capRate }: Terms): number {
  return Math.max(income / capRate - cost, 0);
}

/** α − 1 from a quadratic of its own, which keeps its digits as α nears one; and that quadratic's slope there. */
function exponent({ capRate, rate, volatility }: Site): { excess: number; slope: number } {
  const variance = volatility ** 2;
  const middle = variance / 2 + rate - capRate;
  const slope = Math.sqrt(middle ** 2 + 2 * variance * capRate);
  const excess = middle > 0 ? (2 * capRate) / (middle + slope) : (slope - middle) / variance;
  return { excess, slope };
}

export function development(site: Site): Development {
  const { income, cost, capRate } = site;
  const { excess } = exponent(site);
  const alpha = 1 + excess;
  const trigger = capRate * cost * (1 + 1 / excess);
  const value =
    income < trigger ? (cost / excess) * (income / trigger) ** alpha : residualValue(site);
  return { value, trigger, alpha };
}

/** The relative change in value over a relative rise `bump` of the driver; for none, the limit. */
export function elasticity(site: Site, driver: "capRate" | "volatility", bump: number): number {
  const { value, trigger, alpha } = development(site);
  if (bump > 0) {
    const bumped = development({ ...site, [driver]: site[driver] * (1 + bump) });
    return (bumped.value / value - 1) / bump;
  }
  if (site.income >= trigger) return driver === "capRate" ? -site.income / site.capRate / value : 0;
  // The trigger is optimal, so its own shift changes nothing to first order.
  const { excess, slope } = exponent(site);
  const throughAlpha = (Math.log(site.income / trigger) * alpha) / slope;
  return driver === "capRate"
    ? site.capRate * throughAlpha - alpha
    : -(site.volatility ** 2) * excess * throughAlpha;
}

const CALMEST = 1e-8;

/** The values that the volatilities up to `highest` span. */
export function valueRange(terms: Terms, highest: number): number[] {
  return [CALMEST, highest].map((volatility) => development({ ...terms, volatility }).value);
}

/** For a price strictly inside `valueRange`. */
export function impliedVolatility(terms: Terms, price: number, highest: number): number {
  const gap = (volatility: number): number => development({ ...terms, volatility }).value - price;
  return findRoot(gap, bracketOf(gap, CALMEST, highest));
}
