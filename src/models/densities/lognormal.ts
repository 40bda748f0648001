import { evenlySpaced } from "../../numerics/elementary";
import { minimiseOnGrid } from "../../numerics/minimise-scalar";
import { normalCdf, normalPdf } from "../../numerics/normal";
import { timeValue } from "../options/black";
import { intrinsicValue, type Market, type MergedQuote } from "../options/chain";
import { gridBetween, gridStep } from "./density-table";
import type { Expiry, Fitted } from "./estimate";
import { requoted, type Observation } from "./observations";
import { pricingTargets, quotedRange } from "./targets";

export function lognormalDensity(forward: number, deviation: number, strike: number): number {
  return normalPdf(Math.log(strike / forward) / deviation + deviation / 2) / (deviation * strike);
}

const valueAt = (moneyness: number, deviation: number): number =>
  Math.sqrt(moneyness) * timeValue(Math.abs(Math.log(moneyness)), deviation);

function bestDeviation(quotes: MergedQuote[], market: Market): number {
  const { targets, deviation } = pricingTargets(quotes, market);
  const misfit = (logDeviation: number): number =>
    targets.reduce((total, { strike, value, noise, capOnly }) => {
      const residual = (valueAt(strike, Math.exp(logDeviation)) - value) / noise;
      return total + (capOnly && residual < 0 ? 0 : residual ** 2);
    }, 0);
  const centre = Math.log(deviation);
  return Math.exp(minimiseOnGrid(misfit, evenlySpaced(centre - 1.5, centre + 1.5, 7), 1e-9).x);
}

/** Black and Scholes's density, with the one volatility that fits all quotes best. */
export function fitLognormal(expiry: Expiry, list: Observation[]): Fitted {
  const { forward, discount, quotes } = expiry;
  const deviation = bestDeviation(quotes, expiry);
  const [from, to] = [-5.7, 5.7 + deviation].map(
    (z) => forward * Math.exp(deviation * (z - deviation / 2)),
  );
  const strikes = gridBetween(from, to, gridStep(forward, deviation), 2001).slice(1, -1);
  const spread = Math.expm1(deviation ** 2);
  const growth = 1 + spread;
  return {
    estimate: {
      table: {
        strikes,
        density: strikes.map((strike) => lognormalDensity(forward, deviation, strike)),
        cdf: strikes.map((strike) =>
          normalCdf(Math.log(strike / forward) / deviation + deviation / 2),
        ),
      },
      moments: {
        mean: forward,
        sd: forward * Math.sqrt(spread),
        skewness: (growth + 2) * Math.sqrt(spread),
        kurtosis: growth ** 4 + 2 * growth ** 3 + 3 * growth ** 2 - 3,
      },
      deviation,
      prices: Float64Array.from(
        quotes,
        (quote) =>
          discount * forward * valueAt(quote.strike / forward, deviation) +
          intrinsicValue(quote, expiry),
      ),
      quoted: quotedRange(pricingTargets(quotes, expiry).targets),
      freedom: 1,
    },
    again(values, at) {
      const found = bestDeviation(requoted(expiry, list, values), expiry);
      return at.map((strike) => lognormalDensity(forward, found, strike));
    },
  };
}
